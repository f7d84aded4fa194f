"""The taps from samples of the response, and from real samples of the amplitude."""

import sympy

from symlin.model.claims import Setting
from symlin.model.document import Block, Reference, Relation, Section, listed
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.signals import Signal
from symlin.model.terms import N, NamedSample, Quotient, Tap, k, n, omega
from symlin.theory import moves
from symlin.theory.grids import OFFSETS, Grid
from symlin.theory.lesson import EVERY_TAP, Cell, Lesson, conditions_of, equals, setting_of
from symlin.theory.shapes import factors, is_coefficient, put, times, total, turn, without

omega_0, m = sympy.Symbol("omega_0", real=True), sympy.Symbol("m", integer=True)


def _per_tap(term: sympy.Expr) -> sympy.Expr:
    numbers = [factor for factor in factors(term) if is_coefficient(factor)]
    return times(Quotient(times(*numbers), N), without(term, *numbers))


def _inverse(lesson: Lesson) -> Section:
    filter, point = Filter(Symmetry.GENERAL_COMPLEX), NamedSample("nu", k)
    setting = setting_of(filter).defining(point, 2 * sympy.pi * k / N + omega_0)

    def mean(body: sympy.Expr) -> sympy.Expr:
        return _per_tap(total(body, k, 0, N - 1))

    blocks: list[Block] = [
        lesson.say("Take equally spaced frequencies, {} in all, with any offset {}:", N, omega_0),
        lesson.define("sampling:frequencies", point, setting).chain(),
        lesson.say("The samples of the response there give back the taps of any filter, by a modified inverse DFT:"),
        lesson.derive("sampling:inverse", mean(times(filter.response(point), turn(point * n))), setting, EVERY_TAP)
        .by(moves.unfold(filter.response(point)), saying="write out the response")
        .by(moves.unfold, moves.swap, saying="swap the sums", main=False)
        .by(moves.orthogonality, saying="roots of unity cancel")
        .by(moves.sift)
        .chain(),
    ]
    return lesson.section("sampling:general", "The modified inverse DFT", blocks)


def _prove_interpolation(lesson: Lesson, grid: Grid) -> None:
    """Whatever the free samples are, the taps made from them have the type's symmetry and give those samples back."""
    filter, sample = grid.kind.filter(), Tap("s", k)
    setting = Setting(conditions=filter.conditions, signals=(Signal(sample.name, real=True),))
    tap = _per_tap(grid.folded(sample))
    lesson.require(put(tap, n, N - 1 - n), times(grid.kind.sign, tap), setting)
    free = [(index, index) for index in grid.ends.values() if index not in grid.forced]
    for first, last in (grid.paired, *free):
        at = m if first != last else first
        frequency = grid.frequency.subs(k, at)
        amplitude = total(times(tap, turn(frequency * (filter.delay - n) - filter.beta)), n, 0, N - 1)
        within = conditions_of(Relation((first, "<=", m, "<=", last))) if at == m else ()
        if not (at == m and lesson.length is not None and lesson.spelt(last - first) < 0):
            lesson.require(amplitude, put(sample, k, at), setting.assuming(*within))


def _on_grid(lesson: Lesson, grid: Grid) -> tuple[list[Block], list[Cell]]:
    filter, sample = grid.kind.filter(), NamedSample("A", k)
    label = f"sampling:{grid.kind.name}:{grid.name}"
    setting = setting_of(filter).defining(sample, filter.amplitude(grid.frequency))
    partner = put(sample, k, grid.partner)
    for index in grid.forced:
        lesson.require(put(sample, k, index), 0, setting)
    reflection = lesson.stated(filter.amplitude(2 * sympy.pi - omega), times(grid.sign, filter.amplitude()), setting)
    _prove_interpolation(lesson, grid)
    whole = times(sample, turn(filter.beta), turn(grid.frequency * (n - filter.delay)))
    blocks: list[Block] = [
        lesson.say("On the grid with offset {} the samples are", grid.offset),
        lesson.define(f"{label}:samples", sample, setting).chain(),
        lesson.say(
            "Since {}, beyond {} they repeat in reverse order{},",
            reflection,
            sympy.pi,
            " and negated" * (grid.sign < 0),
        ),
        lesson.derive(f"{label}:symmetry", partner, setting)
        .by(moves.unfold, saying="the mirrored frequency", main=False)
        .then(times(grid.sign, sample), "symmetry and period")
        .chain(),
        lesson.say("so the inverse transform folds into a real sum over half of them:"),
        lesson.derive(f"{label}:taps", filter.tap(n), setting, EVERY_TAP)
        .then(_per_tap(total(whole, k, 0, N - 1)), "by {}", Reference("sampling:inverse"), main=False)
        .then(_per_tap(total(times(sample, grid.wave), k, 0, N - 1)), "the taps are real")
        .then(_per_tap(grid.folded(sample)), "pair the samples")
        .chain(),
    ]
    zero = [put(sample, k, index) for index in grid.forced]
    return blocks, [grid.kind, grid.offset, equals(partner, times(grid.sign, sample)), listed(zero) if zero else "none"]


def _of_type(lesson: Lesson, kind: FilterType) -> tuple[Section, list[list[Cell]]]:
    parts = [_on_grid(lesson, Grid(kind, name)) for name in OFFSETS]
    blocks = [block for blocks, _ in parts for block in blocks]
    return lesson.section(f"sampling:{kind.name}", (kind,), blocks), [row for _, row in parts]


def develop(lesson: Lesson) -> Section:
    inverse = _inverse(lesson)
    sections, rows = zip(*(_of_type(lesson, kind) for kind in lesson.types), strict=True)
    summary: list[Block] = [
        lesson.say(
            "For real linear-phase taps it is enough to know the real amplitude. Two grids are symmetric about {}, "
            "those with the offsets {}. On them about half of the samples follow from the others, and any that falls "
            "on a forced zero must vanish ({}). The rest may be any real numbers: the formulas below then give taps of "
            "the type whose amplitude passes through them.",
            *(sympy.pi, listed([Grid(FilterType.I, name).offset for name in OFFSETS]), Reference("sampling:table")),
        ),
        lesson.table(
            "sampling:table",
            lesson.text("What each type demands of the samples of its amplitude."),
            ["Filter", "Offset", "Symmetry", "Must be zero"],
            [row for pair in rows for row in pair],
        ),
    ]
    blocks: list[Block] = [
        lesson.say("A filter is fixed by its response at as many points of the unit circle as it has taps."),
        inverse,
        lesson.section("sampling:real", "Samples of the amplitude", summary),
        *sections,
    ]
    return lesson.section("sampling", "Frequency sampling", blocks)
