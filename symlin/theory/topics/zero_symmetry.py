"""Zeros come in conjugate-reciprocal pairs, and for real taps in quadruples."""

import sympy

from symlin.model.claims import Setting
from symlin.model.document import Block, Figure, LengthParity, Reference, Section, listed
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import Conjugate, Exp, Factors, N, Quotient, beta, j, omega, z
from symlin.theory import examples, moves
from symlin.theory.lesson import Cell, Lesson, equals, setting_of
from symlin.theory.shapes import conjugate, plus, power, times, turn
from symlin.theory.topics.types import mirror_stated

r, theta = sympy.symbols("r theta", real=True)
Polar = tuple[sympy.Expr, sympy.Expr]


def point(radius: sympy.Expr, angle: sympy.Expr) -> sympy.Expr:
    top, bottom = sympy.fraction(radius)
    return times(top if bottom == 1 else Quotient(top, bottom), turn(angle))


def orbit(radius: sympy.Expr | int, angle: sympy.Expr | int, *, real_taps: bool) -> list[Polar]:
    """A zero and those that it brings with it, each once."""
    radius, angle = sympy.S(radius), sympy.S(angle)
    images = [(size, side * angle) for size in (radius, 1 / radius) for side in ((1, -1) if real_taps else (1,))]
    return list({point(*image): image for image in reversed(images)}.values())[::-1]


def _prove_group(lesson: Lesson, zeros: list[Polar], *, real_taps: bool) -> None:
    """The symmetries lead from each of these zeros to the others, and a linear-phase filter needs no more."""
    for radius, angle in zeros:
        lesson.require(1 / Conjugate(point(radius, angle)), point(1 / radius, angle), Setting())
        if real_taps:
            lesson.require(Conjugate(point(radius, angle)), point(radius, -angle), Setting())

    def section(at: sympy.Expr) -> sympy.Expr:
        return times(*(plus(1, times(-1, point(*zero), power(at, -1))) for zero in zeros))

    last_tap = times(*(times(-1, point(*zero)) for zero in zeros))
    lesson.require(section(z), times(last_tap, power(z, -len(zeros)), Conjugate(section(1 / Conjugate(z)))), Setting())
    if real_taps:
        lesson.require(Conjugate(section(z)), section(Conjugate(z)), Setting())


def _groups(lesson: Lesson) -> Block:
    cases = [
        (False, "off the circle", r, theta),
        (False, "on the circle", 1, theta),
        (True, "off the circle, not real", r, theta),
        (True, "on the circle, not real", 1, theta),
        (True, "off the circle, real", r, 0),
        *((True, "on the circle, real", 1, angle) for angle in (0, sympy.pi)),
    ]
    rows: list[list[Cell]] = []
    for real, place, radius, angle in cases:
        zeros = orbit(radius, angle, real_taps=real)
        _prove_group(lesson, zeros, real_taps=real)
        group = [point(*image) for image in zeros]
        rows.append(["real" if real else "complex", place, listed(group), len(group)])
    caption = lesson.text("The groups in which the zeros of a linear-phase filter come.")
    return lesson.table("zero-symmetry:table", caption, ["Taps", "A zero", "Its group", "Size"], rows)


def _even_length(lesson: Lesson) -> list[Block]:
    filter, turned = Filter(Symmetry.COMPLEX, parity=0), omega + 2 * sympy.pi
    setting = setting_of(filter)
    sign = lesson.sign(filter.amplitude(turned), filter.amplitude(), setting)
    return [
        lesson.say(
            "By {} the filter has {}. Zeros off the circle pair up, so with {} an odd number lie on it, and hence at "
            "least one. The amplitude shows the same, for one turn of the circle negates it:",
            *(Reference("lemma:roots"), lesson.counted(N - 1, "zero"), LengthParity(0)),
        ),
        lesson.derive("zero-symmetry:turned", filter.amplitude(turned), setting)
        .then(times(turn(-beta), Exp(Factors(j, turned, filter.delay)), filter.response(turned)), "undo the phase")
        .then(times(sign, filter.amplitude()), "the delay is a half-integer")
        .chain(),
        lesson.say(
            "So by {} it passes through zero. For real taps the zeros on the circle pair up too, except at {} and {}, "
            "and so one of those two points is a zero.",
            *(Reference("lemma:intermediate"), equals(z, 1), equals(z, -1)),
        ),
    ]


def develop(lesson: Lesson) -> Section:
    linear, real, opposite = Filter(Symmetry.COMPLEX), Filter(Symmetry.GENERAL), 1 / Conjugate(z)
    blocks: list[Block] = [
        lesson.say(
            "Let the end taps not be zero. For complex taps with linear phase, the mirror identity, {}, gives",
            mirror_stated(lesson, linear),
        ),
        lesson.derive("zero-symmetry:reciprocal", linear.transform(opposite), setting_of(linear))
        .by(moves.mirror)
        .chain(),
        lesson.say(
            "So if {} is a zero, then {} is one too, of the same multiplicity: it has the same angle and the "
            "reciprocal radius. A zero on the unit circle is its own partner. Real taps add a second symmetry,",
            z,
            opposite,
        ),
        lesson.derive("zero-symmetry:conjugate", real.transform(Conjugate(z)), setting_of(real))
        .by(moves.unfold)
        .then(conjugate(real.transform()), "the taps are real")
        .chain(),
        lesson.say(
            "and so their zeros come in quadruples, which shrink to pairs on the circle and on the real axis, and to "
            "single zeros where those meet ({} and {}).",
            Reference("zero-symmetry:table"),
            Reference("zero-symmetry:figure"),
        ),
        _groups(lesson),
        Figure(
            "zero-symmetry:figure",
            lesson.text("Examples of zeros in their groups, with a quadruple linked and the forced zeros marked."),
            "zeros",
            {"panels": tuple(map(examples.zeros_panel, lesson.types))},
        ),
        *(_even_length(lesson) if any(kind.parity == 0 for kind in lesson.types) else []),
    ]
    quadruple = sympy.Tuple(*(point(*image) for image in orbit(r, theta, real_taps=True)))
    return lesson.section("zero-symmetry", "Symmetries of the zeros", blocks, quadruple=quadruple)
