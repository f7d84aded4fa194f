"""The closed form of the amplitude, the phase and the group delay, and the amplitude's symmetry and period."""

import sympy

from symlin.model.document import Block, Figure, Reference, Relation, Section, listed, text
from symlin.model.filters import Filter, FilterType
from symlin.model.terms import (
    Cases,
    Cos,
    ImaginaryPart,
    N,
    Named,
    NamedSequence,
    Quotient,
    Sin,
    Slope,
    beta,
    k,
    n,
    omega,
)
from symlin.theory import examples, moves
from symlin.theory.lesson import Cell, Draft, Lesson, equals, setting_of
from symlin.theory.moves.symmetries import opposite_tap
from symlin.theory.shapes import factors, members, plus, put, times, total, turn, without


def _response(lesson: Lesson, kind: FilterType) -> Draft:
    filter = kind.filter()
    draft = (
        lesson.derive(f"amplitude:{kind.name}:response", filter.response(), setting_of(filter))
        .by(moves.unfold)
        .reindexing(moves.split)
    )
    if kind.parity and kind.sign < 0:
        draft.by(moves.zero_tap, main=False)
    return (
        draft.reindexing(moves.reindex(N - 1 - n).on(-1))
        .by(moves.symmetry, main=False)
        .by(moves.pair)
        .by(moves.factor(turn(-omega * filter.delay)), saying="take out the delay")
        .by(moves.euler)
    )


def _closed_form(lesson: Lesson, kind: FilterType, response: Draft) -> Draft:
    filter = kind.filter()
    real = without(response.term, turn(filter.beta), turn(-omega * filter.delay))
    return (
        lesson.derive(f"amplitude:{kind.name}:closed-form", filter.amplitude(), setting_of(filter))
        .then(real, "by {}", Reference(response.label))
        .reindexing(moves.reindex((N - kind.parity) / 2 - k, k))
    )


def closed_form_of(lesson: Lesson, kind: FilterType) -> sympy.Expr:
    return _closed_form(lesson, kind, _response(lesson, kind)).term


def _series(closed_form: sympy.Expr, name: NamedSequence) -> tuple[sympy.Expr, sympy.Expr]:
    """Writes a closed form as the sum of name[k] times a sinusoid: that sum, and what name[k] must be."""
    *lone, last = members(closed_form)
    *front, summation = factors(last)
    body, index, lower, upper = summation.args
    wave = next(factor for factor in factors(body) if isinstance(factor, Cos | Sin))
    coefficient = times(*front, without(body, wave))
    if lone:
        coefficient = Cases(plus(*lone), sympy.Eq(index, lower - 1), coefficient, sympy.true)
    return total(times(name, wave), index, lower - len(lone), upper), coefficient


def _of_type(lesson: Lesson, kind: FilterType) -> tuple[Section, list[Cell]]:
    filter, label = kind.filter(), f"amplitude:{kind.name}"
    setting, response = setting_of(filter), _response(lesson, kind)
    proved_response, closed_form = response.chain(), _closed_form(lesson, kind, response)
    name = NamedSequence("abcd"[kind.number - 1], k)
    series, coefficient = _series(closed_form.term, name)
    named = setting.defining(name, coefficient)
    wave = "cosines" if series.has(Cos) else "sines"
    blocks: list[Block] = [
        lesson.say(
            f"Since {{}}, each tap joins its mirror image to make one of the {wave}:",
            equals(filter.tap(n), opposite_tap(filter, n)),
        ),
        proved_response,
        lesson.say(
            "The constant phase is thus {}, and what follows the delay is the amplitude:", equals(beta, filter.beta)
        ),
        closed_form.chain(),
        lesson.say("With the coefficients"),
        lesson.define(f"{label}:coefficients", name, named).chain(),
        lesson.say("it is a plain series of {}:", wave),
        lesson.derive(f"{label}:series", filter.amplitude(), named).then(series, "name the coefficients").chain(),
    ]
    turned = filter.amplitude(omega + 2 * sympy.pi)
    evenness, repeat = (lesson.sign(other, filter.amplitude(), setting) for other in (filter.amplitude(-omega), turned))
    period = sympy.pi * (2 if repeat > 0 else 4)
    lesson.require(filter.amplitude(omega + period), filter.amplitude(), setting)
    symmetry = "even" if evenness > 0 else "odd"
    blocks += [
        lesson.say(f"So the amplitude is {symmetry}:"),
        lesson.derive(f"{label}:reflected", filter.amplitude(-omega), setting)
        .then(times(evenness, filter.amplitude()), f"{wave} are {symmetry}")
        .chain(),
        lesson.say(
            "Its terms have whole frequencies, so it repeats after {}:"
            if repeat > 0
            else "Its terms have half-integer frequencies, so one turn negates it, and it repeats after {}:",
            period,
        ),
        lesson.derive(f"{label}:turned", turned, setting)
        .then(times(repeat, filter.amplitude()), "term by term")
        .chain(),
    ]
    section = lesson.section(
        label, (kind,), blocks, beta=filter.beta, delay=filter.delay, period=period, evenness=evenness
    )
    return section, [kind, series, _in_words(name, coefficient), symmetry, period]


def _in_words(name: NamedSequence, coefficient: sympy.Expr) -> Cell:
    """A brace cannot break, and would make the table too wide for a slide."""
    if not isinstance(coefficient, Cases):
        return equals(name, coefficient)
    (special, condition), (usual, _) = coefficient.branches
    return text("{}; otherwise {}", equals(put(name, *condition.args), special), equals(name, usual))


def _phase(lesson: Lesson, filter: Filter, kinds: list[FilterType]) -> list[Block]:
    label, theta = f"amplitude:{filter.symmetry.value}", Named("theta", omega)
    setting = setting_of(filter).defining(theta, plus(filter.beta, -omega * filter.delay))
    return [
        lesson.say("For {} the phase, apart from those jumps, is", listed(list(kinds))),
        lesson.define(f"{label}:phase", theta, setting).chain(),
        lesson.say("and the group delay, wherever the response is not zero, is"),
        lesson.derive(
            f"{label}:group-delay",
            times(-1, ImaginaryPart(Quotient(Slope(filter.response(), omega), filter.response()))),
            setting,
        )
        .then(times(-1, Slope(theta, omega)), "the amplitude is real")
        .then(filter.delay, "differentiate")
        .chain(),
    ]


def develop(lesson: Lesson) -> Section:
    sections, rows = zip(*(_of_type(lesson, kind) for kind in lesson.types), strict=True)
    first = lesson.types[0]
    amplitude, taps = first.filter().amplitude(), examples.of_type(first, examples.LOWPASS)
    panel = {"taps": taps, "delay": put(first.filter().delay, N, len(taps)), "beta": first.filter().beta}
    phase: list[Block] = [
        lesson.say(
            "The amplitude is signed, unlike the magnitude. Where {}, the phase of the response gains {}, so it jumps "
            "wherever the amplitude changes sign ({}). Between the jumps it is a straight line.",
            Relation((amplitude, "<", 0)),
            sympy.pi,
            Reference("amplitude:figure"),
        ),
        *(block for filter, kinds in lesson.classes for block in _phase(lesson, filter, kinds)),
        Figure(
            "amplitude:figure",
            lesson.text("The amplitude, the magnitude and the phase of a {} filter with {} taps.", first, len(taps)),
            "response",
            {"panels": (panel,)},
        ),
    ]
    blocks: list[Block] = [
        lesson.say(
            "The symmetry of the taps lets the frequency response be written as a delay and a constant phase times a "
            "real function, the amplitude {}. This is why the phase is linear. {} and {} collect the results.",
            *(amplitude, Reference("amplitude:table"), Reference("amplitude:periods")),
        ),
        lesson.table(
            "amplitude:table",
            lesson.text("The amplitude as a series."),
            ["Filter", amplitude, "Coefficients"],
            [[kind, series, coefficients] for kind, series, coefficients, _, _ in rows],
        ),
        lesson.table(
            "amplitude:periods",
            lesson.text("The symmetry of the amplitude, and a period. A particular filter may also repeat sooner."),
            ["Filter", "Symmetry", "Period"],
            [[kind, symmetry, period] for kind, _, _, symmetry, period in rows],
        ),
        *sections,
        lesson.section("amplitude:phase", "Phase and group delay", phase),
    ]
    return lesson.section("amplitude", "The amplitude response", blocks)
