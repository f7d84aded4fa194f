"""Finds the points at which an inequality comes closest to failing, which random points seldom hit.

The margins are rough numbers and only steer: each point is then judged like any other.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import flint
import sympy

from symlin.model import limits
from symlin.proof.arithmetic import CannotEvaluate, Undefined
from symlin.proof.calculator import NotInteger
from symlin.proof.comparing import enclosures, precision
from symlin.proof.points import Points, admissible
from symlin.proof.verdict import Point

_STEPS = 64  # across a range, and more for a long filter, whose lobes are narrow
_MOST_STEPS = 512
_DIPS = 3
_HALVINGS = 24
_TOUCHING = 1e-6  # of the margin one step away, which the halvings reach only at a zero
_DENOMINATOR = 256
_REACH = 2 * math.pi  # of a range that has no end


def tightest(points: Points, start: Point) -> Iterator[tuple[list[Point], bool]]:
    """For each deep dip, the start with one real symbol moved there, and whether the sides seem to meet."""
    steps = min(_MOST_STEPS, max([_STEPS, *(8 * len(taps) for taps in start.taps.values())]))
    for symbol in (each for each in points.others if each.is_real):

        def moved(value: sympy.Expr, symbol: sympy.Symbol = symbol) -> Point:
            return replace(start, values={**start.values, symbol: value})

        def margin(x: float) -> float:
            return _margin(points, moved(sympy.Rational(x)))

        ends = [float(edge[symbol].xreplace(start.values)) for edge in points.edges if _is_end(edge, symbol, start)]
        grid = _grid(margin, ends, steps)
        for x in _dips(margin, grid):
            near = [moved(value) for value in _exact_near(x)]
            allowed = [point for point in near if admissible(points.claim, point)]
            beside = [margin(x + side * (grid[1] - grid[0])) for side in (1, -1)]
            inside = allowed == near and max(beside) < math.inf
            yield allowed, inside and margin(x) < _TOUCHING * min(beside)


def _is_end(edge: dict[sympy.Symbol, sympy.Expr], symbol: sympy.Symbol, start: Point) -> bool:
    return symbol in edge and bool(edge[symbol].xreplace(start.values).is_real)


def _margin(points: Points, point: Point) -> float:
    """By how much the claim holds. Infinite where the point is not allowed, or a side has no value."""
    limits.check_time()
    claim = points.claim
    with flint.ctx.workprec(precision(0)), suppress(Undefined, CannotEvaluate, NotInteger):
        if admissible(claim, point):
            left, right, _ = enclosures(claim, point)
            excess = left - right if claim.relation[0] == ">" else right - left
            if excess.is_finite():
                return float((abs(excess) if claim.relation == "!=" else excess.real).mid())
    return math.inf


def _grid(margin: Callable[[float], float], ends: list[float], steps: int) -> list[float]:
    """Even steps between the ends that the conditions name, and past them on each side that they allow."""
    lower, upper = min(ends, default=0.0), max(ends, default=0.0)
    lower -= _REACH * (margin(lower - 1 / 3) < math.inf)
    upper += _REACH * (margin(upper + 1 / 3) < math.inf)
    return [lower + (upper - lower) * step / steps for step in range(steps + 1)] if lower < upper else []


def _dips(margin: Callable[[float], float], grid: list[float]) -> Iterator[float]:
    """The lowest local minima, each narrowed down by halving the step around it."""
    values = [math.inf, *map(margin, grid), math.inf]
    triples = zip(grid, values, values[1:], values[2:], strict=False)
    lows = [(value, x) for x, before, value, after in triples if before > value <= after]
    for value, x in sorted(lows, key=lambda low: (round(low[0], 9), low[1] < 0, abs(low[1])))[:_DIPS]:
        step = grid[1] - grid[0]
        for _ in range(_HALVINGS):
            step /= 2
            value, x = min((value, x), *((margin(near), near) for near in (x - step, x + step)))
        yield x


def _exact_near(x: float) -> Iterator[sympy.Expr]:
    """Simple values first. A margin that only touches zero can be refuted only at an exact one, such as 2π/7."""
    for most in (12, _DENOMINATOR):
        yield sympy.Rational(Fraction(x / math.pi).limit_denominator(most)) * sympy.pi
        yield sympy.Rational(Fraction(x).limit_denominator(most))
    yield sympy.Rational(round(x * 10**6), 10**6)
