"""The zeros of a given filter that have a closed form. Numbers propose them, and the prover confirms them."""

import cmath
from collections.abc import Iterator

import sympy

from symlin.latex.tap_values import values_of
from symlin.model.claims import Setting
from symlin.model.document import Relation, Text, listed, text
from symlin.model.filters import FilterType
from symlin.model.terms import k, z
from symlin.theory.families.ratios import Ratio
from symlin.theory.families.working import Working, long_filter
from symlin.theory.lesson import conditions_of, equals
from symlin.theory.shapes import plain

_SAMPLED = (14, 20)  # sizes
_MOST_SKIPPED = 4  # points at either end of a grid
Grid = tuple[sympy.Expr, sympy.Expr]  # the number of points round the circle, and the offset in steps


def _grids(work: Working, ratio: Ratio | None) -> Iterator[tuple[Grid, sympy.Expr]]:
    """Each with the power of the factor that vanishes on it."""
    if ratio is None:
        yield from (
            ((work.filter.length + more, offset), sympy.S.One)
            for more in (-1, 0, 1)
            for offset in (sympy.S.Zero, sympy.S.Half)
        )
    for delays, exponent in ratio.parts if ratio else ():
        if len(delays) == 2 and abs(delays[1][1]) == 1 and not exponent.is_negative:
            yield (delays[1][0], sympy.Rational(int(delays[1][1] == 1), 2)), exponent


def _skipped(work: Working, grid: Grid, size: int) -> tuple[int, int] | None:
    """How many points at its start and its end are no zeros, if all between are."""
    long = long_filter(work.given, work.filter.parity, size)
    values = long.values
    letters = {x: sympy.Rational(3, 7) for x in work.given.formula.free_symbols if not x.is_integer and x != z}
    taps = [complex(each) for each in values_of(work.filter, values | letters)]
    count, scale = int(grid[0].xreplace(values)), sum(map(abs, taps))
    points = (cmath.exp(-2j * cmath.pi * float(at + grid[1]) / count) for at in range(count))
    zeros = [
        at for at, point in enumerate(points) if abs(sum(tap * point**i for i, tap in enumerate(taps))) < 1e-11 * scale
    ]
    if (
        not zeros
        or zeros != list(range(zeros[0], zeros[-1] + 1))
        or max(zeros[0], count - 1 - zeros[-1]) > _MOST_SKIPPED
    ):
        return None
    return zeros[0], count - 1 - zeros[-1]


def _on_grid(work: Working, grid: Grid) -> tuple[Text, sympy.Expr] | None:
    """The words for the zeros on it, and their number."""
    first, *others = (_skipped(work, grid, size) for size in _SAMPLED)
    if first is None or others != [first]:
        return None
    last = plain(grid[0] - 1 - first[1])
    frequency = sympy.pi * sympy.factor(2 * (k + grid[1])) / sympy.factor(grid[0])
    within = Relation((first[0], "<=", k, "<=", last))
    single = (more := work.lesson.spelt(last - first[0])) == 0
    if more.is_negative:
        return None
    left = work.filter.response(frequency.subs(k, last) if single else frequency)
    least = work.fact(left, sympy.S.Zero, *(() if single else conditions_of(within)))
    if least is None:
        return None
    where = () if single else work.lesson.text(" for {}", within)
    return work.lesson.text("{}{}{}", equals(left, 0), where, work.provided(least)), last + 1 - first[0]


def forced(work: Working, kind: FilterType) -> Text:
    filter = kind.filter(work.filter.length)
    for point in kind.forced_zeros:
        work.lesson.require(filter.transform(point), 0, Setting((filter,)))
    points = listed([equals(z, point) for point in kind.forced_zeros])
    return (
        text(f"{{}} forces {'zeros' if kind.forced_zeros[1:] else 'a zero'} at {{}}", kind, points)
        if points
        else text("{} forces no zero", kind)
    )


def on_circle(work: Working, ratio: Ratio | None) -> Text:
    grids = dict(_grids(work, ratio))
    found = {grid: each for grid in grids if (each := _on_grid(work, grid))}
    if not found:
        return ()
    words = text("On the unit circle, {}.", listed([words for words, _ in found.values()]))
    degree = sum(each[-1][0] * exponent for each, exponent in ratio.parts) if ratio else None
    if degree is None or plain(degree - sum(count * grids[grid] for grid, (_, count) in found.items())) != 0:
        return words
    orders = {grids[grid] for grid in found}
    if orders == {1}:
        return words + text(" There are no other zeros.")
    order = (
        text(f"{'Each' if sum(count for _, count in found.values()) != 1 else 'It'} is of order {{}}", orders.pop())
        if len(orders) == 1
        else text("Their orders are the powers of their factors")
    )
    return words + work.lesson.text(" {}, and there are no other zeros.", order)
