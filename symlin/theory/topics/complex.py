"""Complex taps with linear phase: their symmetry, its patterns, and how to recover the constant phase."""

import sympy

from symlin.model.claims import Setting
from symlin.model.document import Block, LengthParity, Reference, Relation, Row, Section
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import (
    Conjugate,
    Cos,
    ImaginaryPart,
    Integration,
    Modulus,
    N,
    Named,
    Power,
    Quotient,
    RealPart,
    Sin,
    beta,
    n,
    omega,
)
from symlin.theory import moves
from symlin.theory.lesson import Cell, Lesson, equals, setting_of
from symlin.theory.moves.symmetries import opposite_tap
from symlin.theory.shapes import plus, times, total, turn
from symlin.theory.topics.types import mirror_identity, pattern

_LINEAR = Filter(Symmetry.COMPLEX)


def _pattern(lesson: Lesson, phase: sympy.Expr, real: bool, parity: int) -> Row:
    """The most general short filter with this constant phase. Every entry is proved to obey the symmetry."""
    outer = sympy.symbols("a b", real=True) if real else sympy.symbols("u v")
    front = None if phase.is_number else turn(phase)
    own = Filter(Symmetry.COMPLEX, phase=sympy.S.Zero if front else phase)
    middle = times(turn(own.phase), sympy.Symbol("c" if real else "r", real=True))
    taps = pattern(own, outer, (middle if not (real and middle.has(sympy.I)) else sympy.S.Zero,) * parity)
    whole = [times(front or 1, tap) for tap in taps]
    for tap, opposite in zip(whole, reversed(whole), strict=True):
        lesson.require(tap, times(turn(2 * phase), Conjugate(opposite)), Setting())
    return Row(taps, front)


def _patterns(lesson: Lesson) -> list[Block]:
    cardinal = (sympy.S.Zero, sympy.pi / 2)
    cases = [(beta, False), *((phase, real) for real in (False, True) for phase in cardinal)]
    rows: list[list[Cell]] = [
        ["real" if real else "complex", phase if phase.is_number else "any"]
        + [_pattern(lesson, phase, real, parity) for parity in (1, 0)]
        for phase, real in cases
    ]
    caption = lesson.text(
        "The patterns of linear-phase taps. The letters {} and {} are complex, and the others real.",
        *sympy.symbols("u v"),
    )
    return [
        lesson.say("{} shows what the symmetry demands of five taps and of four.", Reference("complex:table")),
        lesson.table("complex:table", caption, ["Taps", beta, "Odd length", "Even length"], rows),
    ]


def _middle_tap(lesson: Lesson) -> list[Block]:
    middle = times(turn(-beta), _LINEAR.tap(_LINEAR.delay))
    return [
        lesson.say("With {} there is a middle tap, and it is {} times a real number:", LengthParity(1), turn(beta)),
        lesson.derive("complex:middle", middle, setting_of(Filter(Symmetry.COMPLEX, parity=1)))
        .by(moves.symmetry, moves.expand)
        .then(RealPart(middle), "it is its own conjugate")
        .chain(),
    ]


def _recovery(lesson: Lesson) -> Section:
    tap, opposite, rho, twice = _LINEAR.tap(n), _LINEAR.tap(N - 1 - n), Named("rho"), turn(2 * beta)
    energy = total(Power(Modulus(tap), 2), n, 0, N - 1)
    setting = setting_of(_LINEAR).defining(rho, Quotient(total(times(tap, opposite), n, 0, N - 1), energy))
    cardinal = [part for phase in (sympy.S.Zero, sympy.pi / 2) for part in (phase, equals(rho, turn(2 * phase)))]
    blocks: list[Block] = [
        lesson.say(
            "Given taps that are not all zero, the constant phase follows from the correlation coefficient of {} and "
            "{}, two sequences of the same energy:",
            tap,
            Conjugate(opposite),
        ),
        lesson.define("complex:correlation", rho, setting)
        .by(moves.symmetry, moves.constants_out, main=False)
        .then(twice, "the sums are equal")
        .chain(),
        lesson.say("Half of its angle is found from"),
        lesson.derive("complex:cosine", Power(Cos(beta), 2), setting)
        .then(Quotient(plus(1, RealPart(twice)), 2), "half angle")
        .chain(),
        lesson.say("and the sign of the cosine from"),
        lesson.derive("complex:sign", times(2, Sin(beta), Cos(beta)), setting)
        .then(ImaginaryPart(twice), "double angle")
        .chain(),
        lesson.say(
            "For {} the sine is not negative, so the cosine takes the sign of {}. Where that is zero, {} is {} if {} "
            "and {} if {}. The other choice, {}, only negates the amplitude. The energy in the denominator is also "
            "that of the amplitude:",
            *(Relation((0, "<=", beta, "<", sympy.pi)), ImaginaryPart(rho), beta, *cardinal, beta + sympy.pi),
        ),
        lesson.derive("complex:energy", mean_over_period(Power(_LINEAR.amplitude(), 2)), setting_of(_LINEAR))
        .then(mean_over_period(Power(Modulus(_LINEAR.response()), 2)), "the phase drops out", main=False)
        .then(energy, "orthogonality")
        .chain(),
    ]
    return lesson.section("complex:phase", "Recovering the constant phase", blocks)


def mean_over_period(body: sympy.Expr) -> sympy.Expr:
    return times(Quotient(1, 2 * sympy.pi), Integration(body, omega, -sympy.pi, sympy.pi))


def develop(lesson: Lesson) -> Section:
    setting, tap = setting_of(_LINEAR), _LINEAR.tap(n)
    series = total(times(turn(-beta), tap, turn(omega * (_LINEAR.delay - n))), n, 0, N - 1)
    blocks: list[Block] = [
        lesson.say("Complex taps have linear phase when they have conjugate symmetry, with any constant phase:"),
        lesson.derive("complex:symmetry", tap, setting)
        .by_definition(opposite_tap(_LINEAR, n), "conjugate symmetry")
        .chain(),
        lesson.say("In the mirror identity, conjugating both the variable and the value conjugates only the taps:"),
        mirror_identity(lesson, "complex:mirror", _LINEAR),
        lesson.say("The amplitude is real, though it need not be even or odd:"),
        lesson.derive("complex:amplitude", Conjugate(_LINEAR.amplitude()), setting)
        .by(moves.unfold, moves.unfold, moves.conjugate, saying="conjugate each term")
        .reindexing(moves.reindex(N - 1 - n))
        .then(series, "symmetry of the taps")
        .then(_LINEAR.amplitude(), "recognise the amplitude")
        .chain(),
        *(_middle_tap(lesson) if lesson.allows(1) else []),
        *_patterns(lesson),
        _recovery(lesson),
    ]
    return lesson.section("complex", "Complex taps", blocks)
