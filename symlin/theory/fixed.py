"""What a type forces on a filter: its zeros at 1 and -1, and the factor Q that holds them."""

from collections.abc import Sequence
from math import prod

import sympy

from symlin.filters.response import fixed_factor
from symlin.model.claims import Setting
from symlin.model.filters import FilterType
from symlin.model.terms import Cos, Named, NamedSequence, Quotient, k, n, omega, z
from symlin.theory import moves
from symlin.theory.moves.algebra import taken_out
from symlin.theory.shapes import plus, power, times, total, turn, without

ENDS = {1: sympy.S.Zero, -1: sympy.pi}  # the real points of the unit circle, and their frequencies
Q, P, Q_0, P_0 = Named("Q", z), Named("P", z), Named("Q_0", omega), Named("P_0", omega)


def p(index: sympy.Expr) -> NamedSequence:
    return NamedSequence("p", index)


def convolved(*rows: Sequence[sympy.Expr | int]) -> tuple[sympy.Expr, ...]:
    result = [sympy.S.One]
    for row in rows:
        parts: list[list[sympy.Expr]] = [[] for _ in range(len(result) + len(row) - 1)]
        for i, a in enumerate(result):
            for shift, b in enumerate(row):
                parts[i + shift].append(a * b)
        result = [sympy.expand(sympy.Add(*part)) for part in parts]
    return tuple(result)


def fixed_delay(kind: FilterType) -> sympy.Expr:
    return sympy.Rational(len(kind.forced_zeros), 2)


def centred_factor(kind: FilterType) -> sympy.Expr:
    """Q on the unit circle, with its delay taken out."""
    waves = (times(tap, turn(-omega * at)) for at, tap in enumerate(fixed_factor(kind)))
    return taken_out(plus(*waves), turn(-omega * fixed_delay(kind)))


def fixed_amplitude(kind: FilterType) -> sympy.Expr:
    centred = centred_factor(kind)
    paired = next((each.term for each in moves.euler.match(centred, Setting())), centred)
    return without(paired, turn(kind.filter().beta), turn(-omega * fixed_delay(kind)))


def quotient_length(kind: FilterType) -> sympy.Expr:
    return kind.filter().length - len(kind.forced_zeros)


def quotient_tap(kind: FilterType) -> sympy.Expr:
    """p[n] from the taps: their convolution with the series of 1/Q, which partial fractions give."""
    points, tap = kind.forced_zeros, kind.filter().tap
    if not points:
        return tap(n)
    weights = [prod(1 - sympy.Rational(other, point) for other in points if other != point) for point in points]
    common = sympy.ilcm(1, *weights)
    series = plus(*(times(common / sympy.S(w), power(point, n - k)) for point, w in zip(points, weights, strict=True)))
    return total(times(series if common == 1 else Quotient(series, common), tap(k)), k, 0, n)


def tap_from_quotient(kind: FilterType) -> sympy.Expr:
    return plus(*(times(weight, p(n - i)) for i, weight in enumerate(fixed_factor(kind))))


def quotient_amplitude(kind: FilterType) -> sympy.Expr:
    middle = (quotient_length(kind) - 1) / 2
    return plus(p(middle), total(times(2, p(middle - k), Cos(omega * k)), k, 1, middle))


def factored_setting(kind: FilterType) -> Setting:
    """A filter of the type, with p, Q_0 and P_0 defined."""
    setting = Setting((kind.filter(),)).defining(p(n), quotient_tap(kind))
    return setting.defining(Q_0, fixed_amplitude(kind)).defining(P_0, quotient_amplitude(kind))
