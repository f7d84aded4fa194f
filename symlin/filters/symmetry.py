"""Finds a filter's symmetry: exactly, or for floating taps within a tolerance."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import add, sub

import sympy
from flint import acb, arb, ctx

from symlin.filters.algebraic import is_zero
from symlin.filters.numbers import ball, combination, conjugate, fraction_of_pi, real_and_imaginary
from symlin.filters.polynomials import Values
from symlin.model.errors import SymlinError
from symlin.model.filters import Symmetry

_DUST, _STEP = 1e-14, 1e-7  # of the largest tap, and of a neighbour


@dataclass(frozen=True)
class Mismatch:
    """The first mirrored pair that breaks the symmetry. Indices count from the first tap given."""

    indices: tuple[int, int]
    values: tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Classified:
    """`taps` start at `offset` and have no zero at either end. They have the symmetry exactly.

    `defect` is the largest mismatch of a mirrored pair as given, relative to the largest tap, where that is known.
    """

    taps: Values
    offset: int
    symmetry: Symmetry
    beta: sympy.Expr | None = None
    exact: bool = True
    defect: sympy.Float | None = None
    mismatch: Mismatch | None = None
    dust: tuple[int, ...] = ()  # the places of the taps that were taken for 0


def classify(given: Values, *, tolerance: float) -> Classified:
    """With a tolerance above 0, rounding dust is 0, and taps that are nearly symmetric become the nearest that are."""
    found = _classified(given, tolerance)
    if not tolerance or not all(tap.is_number for tap in given):
        return found
    with ctx.workprec(128):
        sizes = [abs(ball(tap)).mid() for tap in given]
        allowed = [max(sizes) * arb(repr(each)) for each in (min(tolerance, _DUST), tolerance)]
        # A larger tap is set aside only at an end, and only if it is all that stands in the way of a symmetry.
        significant = [n for n, size in enumerate(sizes) if size > allowed[1]] or [0, len(given)]
        ends = [n for n in range(len(given)) if not significant[0] <= n <= significant[-1]]
        inner = [n for n, size in enumerate(sizes) if size < allowed[0] and _stands_out(sizes, n)]
        for dust in (inner, inner + ends) if found.beta is None else (inner,):
            dust = sorted({n for n in dust if sizes[n] != 0})
            # End taps that mirror each other stay, so that the design keeps its length.
            kept = () if found.beta is None else (found.offset, found.offset + len(found.taps) - 1)
            swept = dust and _classified(
                tuple(sympy.S.Zero if n in dust and n not in kept else tap for n, tap in enumerate(given)), tolerance
            )
            if swept and swept.beta is not None:
                size = sympy.Float((max(sizes[n] for n in dust) / max(sizes)).mid().str(3, radius=False), 3)
                return replace(swept, exact=False, defect=max(size, swept.defect or 0), dust=tuple(dust))
    return found


def _stands_out(sizes: Sequence[arb], at: int) -> bool:
    """Dust is far smaller than a tap beside it. The tail of a window is small too, but falls smoothly."""
    return any(sizes[at] < size * arb(repr(_STEP)) for size in sizes[max(0, at - 3) : at + 4])


def _classified(given: Values, tolerance: float) -> Classified:
    taps, offset = _trimmed(given)
    real = all(tap.is_Rational or is_zero(real_and_imaginary(tap)[1]) for tap in taps)
    if real:
        taps = tuple(real_and_imaginary(tap)[0] for tap in taps)
        breaks = {Symmetry.SYMMETRIC: _first_break(taps, sub), Symmetry.ANTISYMMETRIC: _first_break(taps, add)}
    else:
        first, last = -taps[0], conjugate(taps[-1])
        breaks = {
            Symmetry.COMPLEX: _first_break(taps[::-1], lambda a, b: combination((a, last), (first, conjugate(b))))
        }
    for symmetry, broken in breaks.items():
        if broken is None:
            return Classified(taps, offset, symmetry, _beta(taps))
    broken, defect = max(n for n in breaks.values() if n is not None), None
    if tolerance and not any(tap.free_symbols for tap in taps):
        with ctx.workprec(128):
            fits = list(_fits(given, offset, len(taps), real, tolerance))
        for fit in fits:
            if fit.broken is None:
                nearest = _classified((sympy.S.Zero,) * fit.start + fit.nearest(given), 0)
                return replace(nearest, exact=False, defect=fit.defect(given))
        own = [fit for fit in fits if (fit.start, fit.length) == (offset, len(taps))]
        broken, defect = max(fit.broken or 0 for fit in own), min(fit.defect(given) for fit in own)
    mirror = len(taps) - 1 - broken
    mismatch = Mismatch((offset + broken, offset + mirror), (taps[broken], taps[mirror]))
    symmetry = Symmetry.GENERAL if real else Symmetry.GENERAL_COMPLEX
    return Classified(taps, offset, symmetry, defect=defect, mismatch=mismatch)


def _trimmed(given: Values) -> tuple[Values, int]:
    start = next((n for n, tap in enumerate(given) if not is_zero(tap)), None)
    if start is None:
        raise SymlinError("every tap is zero, so there is no filter to analyse")
    end = next(n for n in range(len(given), 0, -1) if not is_zero(given[n - 1]))
    return given[start:end], start


def _first_break(taps: Values, difference: Callable[[sympy.Expr, sympy.Expr], sympy.Expr]) -> int | None:
    """The outermost pair that differs. Given one pair's relation and the ends', its mirror's follows."""
    return next((n for n in range((len(taps) + 1) // 2) if not is_zero(difference(taps[n], taps[-1 - n]))), None)


def _beta(taps: Values) -> sympy.Expr:
    """The sum of two mirrored taps has the angle beta, and their difference is at right angles to it."""
    total = taps[0] + taps[-1]
    across, up = real_and_imaginary(sympy.expand(sympy.I * taps[0]) if is_zero(total) else total)
    if is_zero(up):
        return sympy.S.Zero
    cotangent = sympy.cancel(across / up)
    if cotangent.is_number:
        turn = fraction_of_pi(math.atan2(1, float(ball(cotangent).real)), 720)
        if turn is not None and 0 < turn < 1:
            angle = turn * sympy.pi
            if is_zero(up * sympy.cos(angle) - across * sympy.sin(angle), unless_unknown=True):
                return angle
        return sympy.atan(1 / cotangent) if cotangent > 0 else sympy.pi - sympy.atan(-1 / cotangent)
    return sympy.pi / 2 - sympy.atan(cotangent)


@dataclass(frozen=True)
class _Fit:
    """An attempt at h[n] = unit h*[N-1-n] on a window of the taps, and the first pair that is out of tolerance."""

    start: int
    length: int
    unit: sympy.Expr
    broken: int | None
    largest: arb

    def _mixed(self, given: Values, own: sympy.Expr, mirrored: sympy.Expr, count: int) -> Iterator[sympy.Expr]:
        window, weight = given[self.start : self.start + self.length], sympy.expand_mul(mirrored * self.unit)
        return (combination((window[n], own), (conjugate(window[-1 - n]), weight)) for n in range(count))

    def nearest(self, given: Values) -> Values:
        return tuple(self._mixed(given, sympy.S.Half, sympy.S.Half, self.length))

    def defect(self, given: Values) -> sympy.Float:
        differences = self._mixed(given, sympy.S.One, sympy.S.NegativeOne, (self.length + 1) // 2)
        return sympy.Float((_largest(list(map(ball, differences))) / self.largest).mid().str(3, radius=False), 3)


def _largest(values: Sequence[acb]) -> arb:
    return max(abs(value).mid() for value in values)


def _fits(given: Values, offset: int, length: int, real: bool, tolerance: float) -> Iterator[_Fit]:
    balls = [ball(tap) for tap in given]
    largest = _largest(balls)
    allowed = largest * arb(repr(tolerance))
    windows = [(offset, length)]
    # One end may have been rounded to exactly zero, and the other not quite.
    significant = [n for n, value in enumerate(balls) if abs(value) > allowed]
    if significant:
        doubled_centre = significant[0] + significant[-1]
        start = min(offset, doubled_centre - (offset + length - 1))
        if start >= 0 and doubled_centre - start < len(given) and doubled_centre != 2 * offset + length - 1:
            windows.append((start, doubled_centre - 2 * start + 1))
    for start, size in windows:
        window = balls[start : start + size]
        for unit in (sympy.S.One, sympy.S.NegativeOne) if real else _likely_units(window):
            turn = ball(unit)
            excess = (n for n in range((size + 1) // 2) if abs(window[n] - turn * window[-1 - n].conjugate()) > allowed)
            yield _Fit(start, size, unit, next(excess, None), largest)


def _likely_units(window: Sequence[acb]) -> Iterator[sympy.Expr]:
    """e^{2j beta} is the direction of the taps' correlation with their mirror image. A round value is tried first."""
    correlation = sum((a * b for a, b in zip(window, reversed(window), strict=True)), acb(0))
    angle = float(correlation.mid().arg())
    yield sympy.I ** round(2 * angle / math.pi)
    slope = sympy.Rational(Fraction(math.tan(angle / 4)).limit_denominator(10**9))
    yield sympy.expand((1 + sympy.I * slope) ** 4 / (1 + slope**2) ** 2)
