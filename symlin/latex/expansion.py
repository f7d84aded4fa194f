"""Expands a transfer function or a frequency response into its taps. It only proposes: the caller has them proved."""

from collections.abc import Callable
from functools import reduce
from itertools import count, permutations
from typing import NamedTuple

import sympy

from symlin.model import limits, terms
from symlin.model.errors import SymlinError

Range = tuple[sympy.Symbol, sympy.Expr, sympy.Expr]
_REACH = sympy.Dummy("reach", integer=True)  # how far a geometric series is needed
_MOST_IMPULSES = 2_000


class NotFinite(SymlinError):
    """The formula is not seen to give finitely many taps."""


class _Impulse(NamedTuple):
    """weight * δ[n - delay], summed over some ranges."""

    weight: sympy.Expr
    delay: sympy.Expr = sympy.S.Zero
    ranges: tuple[Range, ...] = ()


class _Series(NamedTuple):
    impulses: list[_Impulse]
    first: sympy.Expr = sympy.S.Zero
    last: sympy.Expr = sympy.S.Zero


def eventually(term: sympy.Expr) -> sympy.Expr:
    """Its value for long filters, by which places are put in order."""
    value = term.xreplace(dict.fromkeys(term.free_symbols, sympy.Integer(10**6)))
    if not value.is_Rational:
        raise NotFinite("symlin cannot tell in which order its taps stand")
    return value


def taps_of(function: sympy.Expr, variable: sympy.Symbol, n: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr]:
    """The taps as a term in n, and the first and last index. The variable is z if it is complex, and else ω."""
    impulses, first, last = _Expander(variable).series(function)
    parts = []
    for weight, delay, ranges in impulses:
        part = terms.Factors(weight, terms.Delta(sympy.expand(n - delay)))
        parts.append(reduce(lambda body, over: terms.Summation(body, *over), ranges, part))
    return terms.Terms(*parts).xreplace({_REACH: sympy.expand(last - first)}), sympy.expand(first), sympy.expand(last)


def stages(product: sympy.Expr, variable: sympy.Symbol, index: Callable[[], sympy.Symbol]) -> list[sympy.Expr]:
    """Its factors, with each (1 - x^M)/(1 - x) as a finite sum, which is far less work than an endless one."""
    given = sympy.Mul.make_args(product)
    powers, sums = dict(factor.as_base_exp() for factor in given), []
    if len(powers) < len(given):
        return list(given)
    for top, bottom in permutations(list(powers), 2):
        (x, one), (y, other) = (sympy.expand(1 - each).as_base_exp() for each in (top, bottom))
        count = sympy.expand(one / other)
        if x == y == variable and count.is_integer and eventually(count) > 0:
            while powers[top].is_Integer and powers[bottom].is_Integer and powers[top] > 0 > powers[bottom]:
                powers[top], powers[bottom], k = powers[top] - 1, powers[bottom] + 1, index()
                sums.append(terms.Summation(x ** (other * k), k, 0, count - 1))
    return [*(base**exponent for base, exponent in powers.items()), *sums]


class _Expander:
    def __init__(self, variable: sympy.Symbol) -> None:
        self.variable, self.serial = variable, count()

    def series(self, term: sympy.Expr) -> _Series:
        limits.check_time()
        variable = self.variable
        if variable not in term.free_symbols:
            return _Series([_Impulse(term)])
        if term == variable and not variable.is_real:
            return _delayed(sympy.S.One, -sympy.S.One)
        if term.is_Add:
            return _added([self.series(part) for part in term.args])
        if term.is_Mul:
            return reduce(_times, map(self.series, stages(term, variable, self._index)))
        if term.is_Pow and variable not in term.exp.free_symbols:
            return self._power(self.series(term.base), term.exp)
        if isinstance(term, terms.Cos | terms.Sin):
            up, down = (terms.Exp(sign * sympy.I * term.args[0]) for sign in (1, -1))
            return self.series((up + down) / 2 if isinstance(term, terms.Cos) else (down - up) * sympy.I / 2)
        if isinstance(term, terms.Exp) and variable.is_real:
            rest = term.args[0].xreplace({variable: 0})
            delay = sympy.expand(sympy.I * (term.args[0] - rest) / variable)
            if not delay.has(variable, sympy.I):
                return _delayed(terms.Exp(rest) if rest else sympy.S.One, delay)
        if isinstance(term, terms.Summation) and not any(end.is_infinite for end in term.args[2:]):
            body, own, *ends = term.args
            k = self._index()
            inner = self.series(terms.substitute(body, {own: k}))
            places = [each.xreplace({k: end}) for each in inner[1:] for end in ends]
            impulses = [each._replace(ranges=(*each.ranges, (k, *ends))) for each in inner.impulses]
            return _Series(impulses, min(places, key=eventually), max(places, key=eventually))
        raise NotFinite("it is no sum of delays")

    def _index(self) -> sympy.Symbol:
        return sympy.Symbol(f"i″{next(self.serial)}", integer=True)

    def _power(self, base: _Series, exponent: sympy.Expr) -> _Series:
        """By the binomial theorem or as a geometric series, if the base has two terms."""
        plain = not any(each.ranges for each in base.impulses)
        if plain and len(base.impulses) == 1:
            return _delayed(base.impulses[0].weight ** exponent, base.impulses[0].delay * exponent)
        if exponent.is_Integer and exponent > 0:
            return reduce(_times, [base] * int(exponent))
        if not plain or len(base.impulses) != 2:
            raise NotFinite("symlin expands only a sum of two terms to a negative or a symbolic power")
        early, late = sorted(base.impulses, key=lambda each: eventually(each.delay))
        if exponent.is_Integer and exponent < -1:
            return reduce(_times, [self._power(base, -sympy.S.One) for _ in range(-int(exponent))])
        k, geometric = self._index(), exponent == -1
        weight = (-1) ** k if geometric else terms.Binomial(exponent, k)
        weight *= early.weight**exponent * (late.weight / early.weight) ** k
        delay = early.delay * exponent + (late.delay - early.delay) * k
        ranges = ((k, sympy.S.Zero, _REACH if geometric else exponent),)
        return _Series([_Impulse(weight, delay, ranges)], early.delay * exponent, late.delay * exponent)


def _delayed(weight: sympy.Expr, delay: sympy.Expr) -> _Series:
    return _Series([_Impulse(weight, delay)], delay, delay)


def _added(parts: list[_Series]) -> _Series:
    first, last = min((p.first for p in parts), key=eventually), max((p.last for p in parts), key=eventually)
    return _Series(_collected([each for part in parts for each in part.impulses]), first, last)


def _times(left: _Series, right: _Series) -> _Series:
    if len(left.impulses) * len(right.impulses) > _MOST_IMPULSES:
        raise NotFinite("it has too many terms")
    pairs = ((a, _apart(b, a)) for a in left.impulses for b in right.impulses)
    impulses = [_Impulse(a.weight * b.weight, a.delay + b.delay, a.ranges + b.ranges) for a, b in pairs]
    return _Series(_collected(impulses), left.first + right.first, left.last + right.last)


def _apart(impulse: _Impulse, other: _Impulse) -> _Impulse:
    """With indices of its own, where a sum is multiplied by itself."""
    taken, new = {k for k, _, _ in other.ranges}, {}
    for k, _, _ in impulse.ranges:
        new[k] = k
        while new[k] in taken:
            new[k] = sympy.Symbol(f"{new[k].name}′", integer=True)
        taken.add(new[k])
    ranges = tuple((new[k], lower.xreplace(new), upper.xreplace(new)) for k, lower, upper in impulse.ranges)
    return _Impulse(impulse.weight.xreplace(new), impulse.delay.xreplace(new), ranges)


def _collected(impulses: list[_Impulse]) -> list[_Impulse]:
    weights: dict[tuple[sympy.Expr, tuple[Range, ...]], sympy.Expr] = {}
    for weight, delay, ranges in impulses:
        key = sympy.expand(delay), ranges
        weights[key] = weights.get(key, 0) + weight
    return [_Impulse(weight, *key) for key, weight in weights.items()]
