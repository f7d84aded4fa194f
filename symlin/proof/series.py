"""Evaluates sums. An infinite one is its first terms, and a tail that is summed in closed form or bounded."""

import math
from collections.abc import Iterator
from fractions import Fraction

import flint
import sympy

from symlin.model import limits, terms
from symlin.proof import effort
from symlin.proof.arithmetic import Balls, CannotEvaluate, Diverges, Dual, Mirrored, Number, Pair, Undefined
from symlin.proof.calculator import EXACT, Calculator, Scope, timed
from symlin.proof.support import support
from symlin.proof.tails import NeedStride, Tail, Wave

_TAIL_STEPS = 20
_WORTH_CLIPPING = 40
_LONGEST_HEAD = 400  # terms taken only to make a bound on the tail smaller


def indices(lower: float, upper: float) -> Iterator[int]:
    if upper >= lower + limits.TERMS:
        raise CannotEvaluate(f"a sum in it has more than {limits.TERMS:,} terms")
    effort.spend(1 + max(0, int(upper - lower)))
    return timed(range(int(lower), int(upper) + 1) if lower <= upper else range(0))


def summed(calculator: Calculator, term: terms.Summation, scope: Scope) -> Number:
    limits.check_time()
    body, index, *ends = term.args
    lower, upper = (float(end) if end.is_infinite else calculator.integer(end, scope, "limit") for end in ends)
    if upper >= lower + _WORTH_CLIPPING:
        first, last = support(calculator, body, index, scope)
        lower, upper = max(lower, first), min(upper, last)
    if upper < lower or lower == math.inf or upper == -math.inf:
        return 0
    tails = []
    if upper == math.inf:
        upper, tail = _tail(calculator, body, index, scope, 1, lower)
        tails.append(tail)
    if lower == -math.inf:
        end, tail = _tail(calculator, body, index, scope, -1, -upper)
        lower = -end
        tails.append(tail)
    return calculator.total([*(calculator.value(body, scope | {index: i}) for i in indices(lower, upper)), *tails])


def _tail(
    calculator: Calculator, body: sympy.Basic, index: sympy.Symbol, scope: Scope, direction: int, least: float
) -> tuple[int, Number]:
    """A number past `least`, and the sum of the terms whose index, times the direction, exceeds it."""
    calculator.arithmetic.leave_analytic()
    effort.spend(_TAIL_STEPS)
    stride = 1
    while True:
        tails = [Tail(calculator, index, direction * stride, direction * offset) for offset in range(stride)]
        try:
            waves = [tail.waves(body, scope) for tail in tails]
            break
        except NeedStride as need:
            stride *= need.factor
            if stride > limits.RESIDUES:
                raise CannotEvaluate("the terms of an infinite sum in it repeat only after a long period") from None
    start = max(math.ceil(max(least, 0) / stride) + 1, *(tail.start for tail in tails))
    if any(not wave.exact for each in waves for wave in each):
        start = max(start, _LONGEST_HEAD // stride)
    try:
        for each in waves:
            dies_out(calculator, each)
        total = calculator.total(_of_wave(calculator, wave, start) for each in waves for wave in each)
    except Undefined as error:
        if isinstance(error, Diverges) or not _vanishes(calculator, body, index, scope):
            raise
        total = 0
    return start * stride - 1, total


def _vanishes(calculator: Calculator, body: sympy.Basic, index: sympy.Symbol, scope: Scope) -> bool:
    """Is every term zero? At ω = π, sin(nω)/n is two waves that diverge, and no enclosure shows that they cancel."""
    try:
        return bool(calculator.exactly(body, scope, {index: sympy.Dummy(integer=True)}) == 0)
    except CannotEvaluate:
        return False


def _growth(calculator: Calculator, slope: Number) -> int:
    """The sign of the real part of a slope."""
    while isinstance(slope, Dual):
        slope = slope.first
    real = calculator.real_part(slope)
    real = real.first if isinstance(real, Mirrored) else real
    if type(real) in EXACT:
        return (real > 0) - (real < 0)
    if isinstance(slope, flint.acb) and slope.real.is_zero():
        return 0
    return calculator.arithmetic.sign(flint.acb(real.real) if isinstance(real, flint.acb) else real)


def dies_out(calculator: Calculator, waves: list[Wave]) -> None:
    """Raises unless the waves tend to zero. Those of different ratios or degrees cannot cancel one another."""
    growths = [_growth(calculator, wave.slope) for wave in waves]
    lasting = [
        (w, growth) for w, growth in zip(waves, growths, strict=True) if growth > 0 or (not growth and w.degree >= 0)
    ]
    if not lasting:
        return
    numbers = [calculator.lifted(x) for wave in waves for x in (wave.size, wave.slope)]
    if not all(wave.exact for wave in waves):
        raise CannotEvaluate("symlin cannot bound the terms of an infinite sum in it")
    for wave, growth in (
        sorted(lasting, key=lambda pair: -pair[1]) if all(isinstance(x, flint.acb) for x in numbers) else ()
    ):
        ratio = calculator.lifted(wave.slope).exp()
        rivals = (other for other in waves if other is not wave and other.degree == wave.degree)
        alone = not any(ratio.overlaps(calculator.lifted(other.slope).exp()) for other in rivals)
        if alone and not calculator.lifted(wave.size).contains(0):
            raise Diverges(growth > 0)
    raise Undefined


def _of_wave(calculator: Calculator, wave: Wave, start: int) -> Number:
    if wave.exact and wave.degree >= 0:
        return calculator.product(wave.size, _geometric(calculator, wave, start))
    balls = calculator.arithmetic
    if not isinstance(balls, Balls) or isinstance(wave.size, Pair) or isinstance(wave.slope, Pair):
        raise CannotEvaluate("an infinite sum that is not geometric is differentiated or integrated")
    size, slope, balls.rough = calculator.lifted(wave.size), calculator.lifted(wave.slope), True
    if wave.exact:
        return size * _lerch(slope, -wave.degree, start)
    majorant = Wave(1, wave.degree, flint.acb(slope.real))
    bound = _geometric(calculator, majorant, start) if wave.degree >= 0 else _lerch(majorant.slope, -wave.degree, start)
    return _disc(abs(size * bound))


def _geometric(calculator: Calculator, wave: Wave, start: int) -> Number:
    """The sum of m^d r^m from `start` on. Its differences in m, weighted by powers of r / (1 - r), give it."""
    ratio = calculator.apply("exp", wave.slope)
    over = calculator.apply("inverse", calculator.total([1, calculator.product(-1, ratio)]))
    values, parts = [Fraction(start + i) ** wave.degree for i in range(wave.degree + 1)], []
    for i in range(wave.degree + 1):
        parts.append(calculator.product(values[0], calculator.power(calculator.product(ratio, over), i)))
        values = [following - value for value, following in zip(values, values[1:], strict=False)]
    return calculator.product(calculator.power(ratio, start), over, calculator.total(parts))


def _lerch(slope: flint.acb, power: int, start: int) -> flint.acb:
    """The sum of r^m / m^power from `start` on, for |r| <= 1.

    Where r may be 1, |r^m - 1| <= 2 sqrt(m |r - 1|), and the sum of m^(-3/2) is below 3.
    """
    ratio = slope.exp()
    if not ratio.overlaps(flint.acb(1)):
        with flint.ctx.workprec(min(flint.ctx.prec, 100)):
            return ratio.lerch_phi(power, start) * (slope * start).exp()
    if power < 2:
        raise Undefined
    return flint.acb(power).zeta(start) + _disc(6 * abs(ratio - 1).upper().sqrt())


def _disc(radius: flint.arb) -> flint.acb:
    return flint.acb(radius * flint.arb(0, 1), radius * flint.arb(0, 1))
