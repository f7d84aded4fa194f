"""The elementary linear-phase sections, their cascades, and rounding."""

from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import sympy

from symlin.model.claims import Setting
from symlin.model.document import Block, Reference, Section
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.terms import Cos, N, Named, NamedSequence, Quotient, Remainder, Sin, beta, j, n, omega, z
from symlin.theory import moves
from symlin.theory.fixed import convolved
from symlin.theory.lesson import Cell, Lesson, setting_of
from symlin.theory.shapes import plus, polynomial, power, times, turn
from symlin.theory.topics.types import mirror_stated
from symlin.theory.topics.zero_symmetry import Polar, orbit, point, r, theta

L = sympy.Symbol("L", integer=True)


def _sinusoids(value: sympy.Expr) -> sympy.Expr:
    """A real sum of exponentials as a sum of cosines and sines, the fastest first."""
    weights: dict[sympy.Expr, sympy.Expr] = {}
    for term in sympy.Add.make_args(sympy.expand(value)):
        weight, wave = sympy.powsimp(term).as_independent(omega, theta, as_Add=False)
        angle = sympy.expand(wave.args[0] / j) if wave != 1 else sympy.S.Zero
        side = -1 if (angle.coeff(omega) or angle.coeff(theta)) < 0 else 1
        real, imaginary = weight.as_real_imag()
        for key, part in ((Cos(side * angle) if angle else sympy.S.One, real), (Sin(side * angle), -side * imaginary)):
            weights[key] = weights.get(key, 0) + part
    ordered = sorted(weights, key=lambda w: (0, 0, "") if w == 1 else (-w.args[0].coeff(omega), -1, str(w)))
    return plus(*(_scaled(weights[wave], wave) for wave in ordered))


def _scaled(weight: sympy.Expr, wave: sympy.Expr) -> sympy.Expr:
    number, rest = sympy.factor_terms(weight).as_coeff_Mul()
    top, bottom = sympy.fraction(sympy.together(rest))
    return times(number, top if bottom == 1 else Quotient(top, bottom), wave)


@dataclass(frozen=True)
class _Elementary:
    """The monic filter with these zeros."""

    zeros: list[Polar]

    @property
    def exact_taps(self) -> tuple[sympy.Expr, ...]:
        return convolved(*((1, -radius * sympy.exp(j * angle)) for radius, angle in self.zeros))

    @property
    def delay(self) -> sympy.Expr:
        return sympy.Rational(len(self.zeros), 2)

    @property
    def phase(self) -> sympy.Expr:
        """Half the angle of the last tap, which is the product of the negated zeros."""
        constant, rest = sympy.Add(*((sympy.pi + angle) / 2 for _, angle in self.zeros)).as_independent(
            theta, as_Add=True
        )
        return constant % sympy.pi + rest

    @property
    def amplitude(self) -> sympy.Expr:
        if len(self.zeros) > 2:  # the fixed phases of two pairs at opposite angles cancel
            angles = dict.fromkeys(angle for _, angle in self.zeros)
            return times(*(_Elementary([zero for zero in self.zeros if zero[1] == a]).amplitude for a in angles))
        waves = (tap * sympy.exp(j * omega * (self.delay - i)) for i, tap in enumerate(self.exact_taps))
        return _sinusoids(sympy.Add(*waves) * sympy.exp(-j * self.phase))

    def product(self, variable: sympy.Expr) -> sympy.Expr:
        return times(*(plus(1, times(-1, point(*zero), variable)) for zero in self.zeros))

    @property
    def response(self) -> sympy.Expr:
        return times(turn(self.phase), turn(-omega * self.delay), self.amplitude)


def _sections(lesson: Lesson) -> Section:
    cases = {
        "circle": ("A zero on the unit circle makes a first-order section with complex taps,", 1, theta, False),
        "pair": ("A conjugate-reciprocal pair makes one of the second order,", r, theta, False),
        "one": ("", 1, 0, True),
        "minus-one": ("", 1, sympy.pi, True),
        "circle-pair": ("", 1, theta, True),
        "real-pair": ("", r, 0, True),
        "quadruple": ("With real taps, a quadruple makes one of the fourth order,", r, theta, True),
    }
    blocks: list[Block] = []
    rows: list[list[Cell]] = []
    results: dict[str, sympy.Expr] = {}
    for name, (opening, radius, angle, real) in cases.items():
        section = _Elementary(orbit(radius, angle, real_taps=real))
        head, circle = Named(f"S_{len(section.zeros)}", z), turn(omega)
        setting = Setting().defining(head, section.product(power(z, -1)))
        lesson.require(Named(head.name, circle), section.response, setting)
        results |= {f"{name}:beta": section.phase, f"{name}:amplitude": section.amplitude}
        if real:
            taps = polynomial([_sinusoids(tap) for tap in section.exact_taps])
            lesson.require(head, taps, setting)
            results[f"{name}:transform"] = taps
            kind = FilterType.of(int(section.exact_taps[-1]), len(section.exact_taps))
            if not opening:
                rows.append([taps, kind, section.phase, section.amplitude])
        if opening:
            draft = lesson.define(f"sections:{name}", head, setting)
            blocks += [
                lesson.say(opening),
                (draft.then(taps, "multiply out") if real else draft).chain(),
                lesson.say("whose response has the delay {} and the fixed phase {}:", section.delay, section.phase),
                lesson.derive(f"sections:{name}:response", Named(head.name, circle), setting)
                .by(moves.unfold, saying="on the unit circle", main=False)
                .then(section.response, "Euler's formula")
                .chain(),
            ]
    blocks += [
        lesson.say(
            "{} lists the shorter real sections. Only a zero at {} leaves a fixed phase.",
            Reference("sections:table"),
            1,
        ),
        lesson.table(
            "sections:table",
            lesson.text("The real sections of the first and second order."),
            ["Section", "Type", beta, "Amplitude"],
            rows,
        ),
    ]
    return lesson.section("sections:elementary", "Elementary sections", blocks, **results)


def _cascade(lesson: Lesson) -> Section:
    cascade, order = Named("F", z), N + L - 2

    def setting(first: Filter, second: Filter) -> Setting:
        return setting_of(first, second).defining(cascade, times(first.transform(), second.transform()))

    mirrored = times(power(z, -order), Named(cascade.name, 1 / z))
    blocks: list[Block] = []
    for symmetries in combinations_with_replacement((Symmetry.SYMMETRIC, Symmetry.ANTISYMMETRIC), 2):
        first, second = Filter(symmetries[0]), Filter(symmetries[1], L, name="g")
        both = setting(first, second)
        if not blocks:
            opening = lesson.say(
                "Put a filter {} of length {} in cascade with another, {}, of length {}. The result has length {}. "
                "Each obeys a mirror identity, such as {}, with a minus if its taps are antisymmetric.",
                *(first.transform(), N, second.transform(), L, order + 1, mirror_stated(lesson, first)),
            )
            blocks += [opening, lesson.define("sections:product", cascade, both).chain()]
        names = [symmetry.value for symmetry in symmetries]
        blocks += [
            lesson.say(f"If both are {names[0]}," if names[0] == names[1] else "If only the second is antisymmetric,"),
            lesson.derive(f"sections:{'-'.join(names)}", cascade, both)
            .by(moves.unfold, moves.mirror, saying="mirror both")
            .then(times(lesson.sign(cascade, mirrored, both), mirrored), "collect the delays")
            .chain(),
        ]
    kinds: dict[tuple[FilterType, FilterType], FilterType] = {}
    for one, other in product(lesson.types, FilterType):
        both = setting(one.filter(), other.filter(L, "g"))
        kinds[one, other] = FilterType.of(lesson.sign(cascade, mirrored, both), one.shortest + other.shortest - 1)
        lesson.require(Remainder(order + 1, 2), kinds[one, other].parity, both)
    phases = sympy.symbols("beta_1 beta_2", real=True)
    first, second = Filter(Symmetry.COMPLEX, phase=phases[0]), Filter(Symmetry.COMPLEX, L, name="g", phase=phases[1])
    added = times(turn(sum(phases)), turn(-omega * order / 2), first.amplitude(), second.amplitude())
    lesson.require(Named(cascade.name, turn(omega)), added, setting(first, second))
    blocks += [
        lesson.say(
            "By {}, a mirror identity means the same symmetry of the taps. So a cascade of linear-phase filters has "
            "linear phase, and {} gives its type. For complex taps too the delays add, the fixed phases add, and the "
            "amplitudes multiply. Where the phases add up to {} or more, taking that off negates the amplitude.",
            *(Reference("lemma:uniqueness"), Reference("sections:types"), sympy.pi),
        ),
        lesson.table(
            "sections:types",
            lesson.text("The type of a cascade of two filters."),
            ["Times", *FilterType],
            [[one, *(kinds[one, other] for other in FilterType)] for one in lesson.types],
        ),
    ]
    results = {f"{one.name}:{other.name}": kind.number for (one, other), kind in kinds.items()}
    return lesson.section("sections:cascade", "Cascades", blocks, **results)


def _rounding(lesson: Lesson) -> Section:
    rounded = NamedSequence("q", n)
    blocks: list[Block] = []
    for filter, _ in lesson.classes:
        error = Filter(filter.symmetry, N, filter.parity, "g")
        setting = setting_of(filter, error).defining(rounded, plus(filter.tap(n), error.tap(n)))
        if not blocks:
            opening = lesson.say(
                "Rounding adds an error {} to each tap. If mirrored taps are rounded alike, the error has the symmetry "
                "of the taps, and so has the rounded filter. For antisymmetric taps, alike means that opposite numbers "
                "round to opposite numbers, which rounding down does not do.",
                error.tap(n),
            )
            blocks += [opening, lesson.define("sections:rounded", rounded, setting).chain()]
        blocks += [
            lesson.say(f"For {filter.symmetry.value} taps,"),
            lesson.derive(f"sections:rounded:{filter.symmetry.value}", rounded, setting)
            .by(moves.unfold, moves.symmetry(filter.tap(n), error.tap(n)), saying="symmetry of both")
            .then(times(filter.symmetry.sign, NamedSequence(rounded.name, N - 1 - n)), "recognise the rounded tap")
            .chain(),
        ]
    blocks.append(lesson.say("Rounding thus changes the amplitude, but the phase stays exactly linear."))
    return lesson.section("sections:rounding", "Rounding", blocks)


def develop(lesson: Lesson) -> Section:
    opening = lesson.say(
        "Each group of zeros makes a short linear-phase filter of its own. Up to a gain, and a delay where "
        "its first taps are zero, every linear-phase filter is a cascade of such sections."
    )
    blocks: list[Block] = [opening, _sections(lesson), _cascade(lesson), _rounding(lesson)]
    return lesson.section("sections", "Sections and cascades", blocks)
