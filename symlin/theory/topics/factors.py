"""H = Q P, with Q fixed by the type and P of Type I."""

import sympy

from symlin.filters.response import fixed_factor
from symlin.model.claims import Setting
from symlin.model.document import Block, Figure, Reference, Relation, Section, Table, listed
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.stock import to_sympy
from symlin.model.terms import N, Named, Quotient, beta, n, omega, z
from symlin.theory import examples, fixed, moves
from symlin.theory.fixed import ENDS, P_0, Q_0, P, Q, p
from symlin.theory.lesson import Cell, Lesson, equals, setting_of
from symlin.theory.moves.definitions import defining_sum
from symlin.theory.moves.symmetries import mirrored_transform
from symlin.theory.shapes import plus, polynomial, power, times, total, turn
from symlin.theory.topics.types import mirror_stated


def _division(lesson: Lesson, kind: FilterType, setting: Setting) -> list[Block]:
    filter, label, length = kind.filter(), f"factors:{kind.name}", fixed.quotient_length(kind)
    product = times(*(plus(1, times(-point, power(z, -1))) for point in kind.forced_zeros))
    zeros = [lesson.stated(filter.transform(point), 0, setting) for point in kind.forced_zeros]
    factor = lesson.derive(f"{label}:Q", Q, setting).by_definition(product)
    return [
        lesson.say("Since {}, the transform has the factor", listed(zeros)),
        (factor.by(moves.expand) if zeros[1:] else factor).chain(),
        lesson.say("Long division of {} by it gives the coefficients", filter.transform()),
        lesson.define(f"{label}:p", p(n), setting).chain(),
        lesson.say(
            "They are zero before the first tap. The division leaves no remainder, so it stops after {}:",
            lesson.counted(length, "coefficient"),
        ),
        lesson.derive(f"{label}:ends", p(n), setting, Relation((n, ">=", length))).then(0, "forced zeros").chain(),
        lesson.say("They give the taps back,"),
        lesson.derive(f"{label}:taps", filter.tap(n), setting)
        .then(fixed.tap_from_quotient(kind), "the sums telescope")
        .chain(),
        lesson.say("and so their transform"),
        lesson.define(f"{label}:P", P, setting).chain(),
        lesson.say("is the other factor:"),
        lesson.derive(f"{label}:product", times(Q, P), setting)
        .then(total(times(fixed.tap_from_quotient(kind), power(z, -n)), n, 0, N - 1), "collect powers of {}", z)
        .then(defining_sum(filter.transform(), filter), "by {}", Reference(f"{label}:taps"), main=False)
        .by(moves.recognise(filter.transform()))
        .chain(),
    ]


def _quotient_is_type_one(lesson: Lesson, kind: FilterType, setting: Setting) -> list[Block]:
    filter, label, length = kind.filter(), f"factors:{kind.name}", fixed.quotient_length(kind)
    mirrored_q = times(kind.sign, power(z, length - N), Named(Q.name, 1 / z))
    return [
        lesson.say(
            "The filter obeys the mirror identity {}, and {} obeys one with the same sign:",
            mirror_stated(lesson, filter),
            Q,
        ),
        lesson.derive(f"{label}:mirror", P, setting)
        .then(Quotient(filter.transform(), Q), "by {}", Reference(f"{label}:product"))
        .then(Quotient(mirrored_transform(filter), mirrored_q), "mirror both")
        .then(times(power(z, 1 - length), Named(P.name, 1 / z)), "the signs cancel")
        .chain(),
        lesson.say("So {} is of {}: it has an odd number of coefficients, and they are symmetric.", P, FilterType.I),
        lesson.derive(f"{label}:symmetric", p(n), setting).then(p(length - 1 - n), "compare coefficients").chain(),
    ]


def _zero_phase(lesson: Lesson, kind: FilterType, setting: Setting) -> list[Block]:
    filter, label = kind.filter(), f"factors:{kind.name}"
    circle, q_delay = turn(omega), turn(-omega * fixed.fixed_delay(kind))
    p_delay = turn(-omega * (fixed.quotient_length(kind) - 1) / 2)
    return [
        lesson.say("On the unit circle the fixed factor is a delay and a constant phase times a real function:"),
        lesson.derive(f"{label}:circle", Named(Q.name, circle), setting)
        .by(moves.unfold, saying=lesson.text("put {}", equals(z, circle)), main=False)
        .by(moves.factor(q_delay), saying="take out the delay")
        .by(moves.euler)
        .chain(),
        lesson.say("That function is"),
        lesson.define(f"{label}:Q0", Q_0, setting).chain(),
        lesson.say("and the other factor, being of {}, has the amplitude", FilterType.I),
        lesson.define(f"{label}:P0", P_0, setting).chain(),
        lesson.say("The two delays add up to that of the filter, so the amplitude factors too:"),
        lesson.derive(f"{label}:amplitude", filter.amplitude(), setting)
        .then(
            Quotient(times(Named(Q.name, circle), Named(P.name, circle)), times(turn(filter.beta), q_delay, p_delay)),
            "by {}",
            Reference(f"{label}:product"),
            main=False,
        )
        .then(times(Q_0, P_0), "cancel the phases")
        .chain(),
    ]


def setting_for(kind: FilterType) -> Setting:
    setting = fixed.factored_setting(kind).defining(Q, polynomial(fixed_factor(kind)))
    return setting.defining(P, total(times(p(n), power(z, -n)), n, 0, fixed.quotient_length(kind) - 1))


def _of_type(lesson: Lesson, kind: FilterType) -> Section:
    filter, length = kind.filter(), fixed.quotient_length(kind)
    factor = polynomial(fixed_factor(kind))
    setting = setting_for(kind)
    if kind.forced_zeros:
        parts = (_division, _quotient_is_type_one, _zero_phase)
        blocks = [block for part in parts for block in part(lesson, kind, setting)]
        named = {}
    else:
        lesson.require(times(Q, P), filter.transform(), setting)
        lesson.require(times(Q_0, P_0), filter.amplitude(), setting)
        blocks = [
            lesson.say("No zero is forced, so the fixed factor is {} and the other is the filter itself.", factor)
        ]
        named = {"Q": factor, "Q0": fixed.fixed_amplitude(kind), "P0": fixed.quotient_amplitude(kind)}
        named |= {"p": fixed.quotient_tap(kind), "taps": fixed.tap_from_quotient(kind)}
    named |= {"length": length, "free": (length + 1) / 2, "beta": filter.beta}
    return lesson.section(f"factors:{kind.name}", (kind,), blocks, **named)


def _figure(lesson: Lesson) -> Figure:
    panels = tuple(
        {
            "title": (kind,),
            "taps": examples.of_type(kind, examples.SMOOTH),
            "amplitude": to_sympy(fixed.fixed_amplitude(kind) * examples.centred_amplitude(examples.SMOOTH)),
            "nulls": tuple(ENDS[point] for point in kind.forced_zeros),
        }
        for kind in lesson.types
    )
    caption = lesson.text(
        "An example of {} under each {}: the taps and the amplitude. Forced nulls are circled.", P_0, Q_0
    )
    return Figure("factors:figure", caption, "factors", {"panels": panels})


def table(lesson: Lesson, label: str) -> Table:
    filter = Filter(Symmetry.GENERAL)
    factors: list[list[Cell]] = []
    for kind in lesson.types:
        length = fixed.quotient_length(kind)
        lesson.require(sympy.Mod(length, 2, evaluate=False), 1, setting_of(kind.filter()))
        factor = polynomial(fixed_factor(kind))
        factors.append([kind, factor, length, fixed.tap_from_quotient(kind), (length + 1) / 2])
    header: list[Cell] = ["Filter", Q, lesson.text("Length of {}", P), filter.tap(n), "Free coefficients"]
    return lesson.table(label, lesson.text("The fixed factor, and what it leaves."), header, factors)


def develop(lesson: Lesson) -> Section:
    blocks: list[Block] = [
        lesson.say(
            "Gather the zeros that a type forces into a fixed factor {}, and call what is left {}. We show that {} is "
            "always of {}, and that the amplitude splits in the same way into a fixed {} and a free {}. {} and {} "
            "collect the results, and {} shows them at work. Half of the symmetric coefficients of {}, with the middle "
            "one, may be chosen freely.",
            *(Q, P, P, FilterType.I, Q_0, P_0),
            *(Reference("factors:table"), Reference("factors:zero-phase"), Reference("factors:figure"), P),
        ),
        table(lesson, "factors:table"),
        lesson.table(
            "factors:zero-phase",
            lesson.text("The constant phase and the fixed part of the amplitude."),
            ["Filter", beta, Q_0],
            [[kind, kind.filter().beta, fixed.fixed_amplitude(kind)] for kind in lesson.types],
        ),
        _figure(lesson),
        *(_of_type(lesson, kind) for kind in lesson.types),
    ]
    return lesson.section("factors", "Fixed factors", blocks)
