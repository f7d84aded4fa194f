"""What a term comes to for all large values of an index: a sum of powers times exponentials, and bounded remainders."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import flint
import sympy

from symlin.model import limits, terms
from symlin.proof.arithmetic import CannotEvaluate, Number
from symlin.proof.calculator import EXACT, Calculator, Scope, timed
from symlin.proof.support import support

_MOST_WAVES = 500
_ORDER = 6  # of the expansion of a reciprocal
_STEEP = 40  # 1/x! <= e^R R^-x for every R > 0
_EVENTUALLY = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Wave(NamedTuple):
    """size * m^degree * exp(slope * m); or, if it is not `exact`, anything of no greater modulus."""

    size: Number
    degree: int = 0
    slope: Number = 0
    exact: bool = True

    @property
    def is_power(self) -> bool:
        return type(self.slope) in EXACT and not self.slope


Waves = list[Wave]


class NeedStride(Exception):
    """Asks to take the values of the index apart, by their remainders."""

    def __init__(self, factor: int) -> None:
        self.factor = factor


def _unknown() -> CannotEvaluate:
    return CannotEvaluate("symlin cannot bound the terms of an infinite sum or a limit in it")


class Tail:
    """The index is step * m + offset. What is found holds for every m from `start` on, which rises as needed."""

    def __init__(self, calculator: Calculator, index: sympy.Symbol, step: int, offset: int) -> None:
        self.calculator, self.index, self.step, self.offset, self.start = calculator, index, step, offset, 1

    def waves(self, term: sympy.Basic, scope: Scope) -> Waves:
        limits.check_time()
        if self.index not in term.free_symbols:
            return self._merged([Wave(self.calculator.value(term, scope))])
        if term == self.index:
            return self._merged([Wave(self.step, 1), Wave(self.offset)])
        rule = _RULES.get(terms.kind(term))
        if rule is None:
            raise _unknown()
        return self._merged(rule(self, term, scope))

    def _merged(self, waves: Waves) -> Waves:
        powers: dict[int, list[Number]] = {}
        for wave in waves:
            if wave.exact and wave.is_power:
                powers.setdefault(wave.degree, []).append(wave.size)
        found = [Wave(self.calculator.total(sizes), degree) for degree, sizes in powers.items()]
        found += [wave for wave in waves if not (wave.exact and wave.is_power)]
        if len(found) > _MOST_WAVES:
            raise _unknown()
        return [wave for wave in found if type(wave.size) not in EXACT or wave.size]

    def _times(self, left: Waves, right: Waves) -> Waves:
        total, product = self.calculator.total, self.calculator.product
        pairs = ((a, b) for a in left for b in right)
        return self._merged(
            [
                Wave(product(a.size, b.size), a.degree + b.degree, total([a.slope, b.slope]), a.exact and b.exact)
                for a, b in pairs
            ]
        )

    def _line(self, term: sympy.Basic, scope: Scope) -> tuple[Number, Number]:
        """a and b, where the term is a m + b."""
        waves = self.waves(term, scope)
        if not all(wave.exact and wave.is_power and wave.degree in (0, 1) for wave in waves):
            raise _unknown()
        sizes = {wave.degree: wave.size for wave in waves}
        return sizes.get(1, 0), sizes.get(0, 0)

    def _rational_line(self, term: sympy.Basic, scope: Scope) -> tuple[Fraction, Fraction]:
        line = self._line(term, scope)
        if any(type(x) not in EXACT for x in line):
            raise _unknown()
        return Fraction(line[0]), Fraction(line[1])

    def _sign(self, term: sympy.Basic, scope: Scope, margin: int = 0) -> int:
        """The sign that it ends with. Unless it is constant, it is then more than `margin` from zero."""
        a, b = self._rational_line(term, scope)
        if a:
            self.start = max(self.start, math.floor((abs(b) + margin) / abs(a)) + 1)
        return ((a or b) > 0) - ((a or b) < 0)

    def _sum(self, term: sympy.Basic, scope: Scope) -> Waves:
        return [wave for arg in term.args for wave in self.waves(arg, scope)]

    def _product(self, term: sympy.Basic, scope: Scope) -> Waves:
        """One factor that ends at zero is enough."""
        factors, failure = [], None
        for arg in term.args:
            try:
                factors.append(self.waves(arg, scope))
            except CannotEvaluate as error:
                failure = error
                continue
            if not factors[-1]:
                return []
        if failure:
            raise failure
        return reduce(self._times, factors)

    def _quotient(self, term: sympy.Basic, scope: Scope) -> Waves:
        top = self.waves(term.args[0], scope)
        return top and self._times(top, self._reciprocal(term.args[1], scope))

    def _reciprocal(self, term: sympy.Basic, scope: Scope) -> Waves:
        """With D the leading wave and |x| <= 1/2, 1/(D (1 - x)) is (1 + x + ... + x^(K-1)) / D, to within 2 x^K / D."""
        calculator = self.calculator
        if terms.kind(term) is sympy.Mul:
            return reduce(self._times, (self._reciprocal(arg, scope) for arg in term.args))
        if terms.kind(term) is terms.Factorial and self._sign(term.args[0], scope) > 0:
            a, b = self._rational_line(term.args[0], scope)
            size = calculator.product(calculator.apply("exp", _STEEP), calculator.power(_STEEP, -b))
            return [Wave(size, 0, calculator.product(-a, calculator.apply("log", _STEEP)), False)]
        waves = self.waves(term, scope)
        if not waves or not all(wave.exact for wave in waves):
            raise _unknown()
        lead = waves[0] if len(waves) == 1 else max(waves, key=lambda w: (self._ball(w.slope).real.mid(), w.degree))
        inverse = [Wave(calculator.apply("inverse", lead.size), -lead.degree, calculator.product(-1, lead.slope))]
        small = self._times(
            [wave for wave in waves if wave is not lead],
            [inverse[0]._replace(size=calculator.product(-1, inverse[0].size))],
        )
        if not all(wave.degree <= 0 and self._ball(wave.slope).real <= 0 for wave in small):
            raise _unknown()
        while small and not sum(map(self._largest, small)) < 0.5:
            self.start *= 2
            if self.start > limits.TERMS:
                raise _unknown()
        found: Waves = []
        for _ in range(_ORDER if all(wave.is_power for wave in small) else 1):
            found, inverse = found + inverse, self._times(inverse, small)
        return found + [wave._replace(size=calculator.product(2, wave.size), exact=False) for wave in inverse]

    def _largest(self, wave: Wave) -> flint.arb:
        """The modulus of a falling wave at the start."""
        return (
            abs(self._ball(wave.size) * (self._ball(wave.slope) * self.start).exp())
            * flint.arb(self.start) ** wave.degree
        )

    def _ball(self, x: Number) -> flint.acb:
        if not isinstance(ball := self.calculator.lifted(x), flint.acb):
            raise _unknown()
        return ball

    def _power(self, term: sympy.Basic, scope: Scope) -> Waves:
        (base, exponent), calculator = term.args, self.calculator
        if self.index not in base.free_symbols:
            value, (a, b) = calculator.value(base, scope), self._line(exponent, scope)
            if type(value) in EXACT and value == 1:
                return [Wave(1)]
            if type(value) in EXACT and not value and self._sign(exponent, scope) > 0:
                return []
            return [Wave(calculator.power(value, b), 0, calculator.product(a, calculator.apply("log", value)))]
        varying, times = self._rational_line(exponent, scope)
        if varying or times.denominator != 1 or abs(times) > _MOST_WAVES:
            raise _unknown()
        if terms.kind(base) is terms.Modulus and times % 2 == 0:
            base, times = terms.Factors(base.args[0], terms.Conjugate(base.args[0])), times / 2
        factor = self.waves(base, scope) if times >= 0 else self._reciprocal(base, scope)
        return reduce(self._times, [factor] * abs(int(times)), [Wave(1)])

    def _exponential(self, term: sympy.Basic, scope: Scope) -> Waves:
        a, b = self._line(term.args[0], scope)
        return [Wave(self.calculator.apply("exp", b), 0, a)]

    def _conjugate(self, term: sympy.Basic, scope: Scope) -> Waves:
        apply, waves = self.calculator.apply, self.waves(term.args[0], scope)
        return [
            wave._replace(size=apply("conjugate", wave.size), slope=apply("conjugate", wave.slope)) for wave in waves
        ]

    def _modulus(self, term: sympy.Basic, scope: Scope) -> Waves:
        waves, calculator = self.waves(term.args[0], scope), self.calculator
        if len(waves) == 1:
            size, degree, slope, exact = waves[0]
            real = flint.acb(slope.real) if isinstance(slope, flint.acb) else calculator.real_part(slope)
            return [Wave(calculator.apply("modulus", size), degree, real, exact)]
        if all(wave.exact and wave.is_power and wave.degree in (0, 1) and type(wave.size) in EXACT for wave in waves):
            return self._times(waves, [Wave(self._sign(term.args[0], scope))])
        return [wave._replace(exact=False) for wave in waves]

    def _sample(self, term: sympy.Basic, scope: Scope) -> Waves:
        places = self.calculator.places(term.name) if isinstance(term, terms.Tap) else range(1)
        a, b = self._rational_line(term.args[-1], scope)
        if a:
            self._sign(term.args[-1], scope, max(abs(places.start), abs(places.stop)))
            return []
        return [Wave(self.calculator.value(term.func(*term.args[:-1], sympy.Rational(b)), scope))]

    def _floor(self, term: sympy.Basic, scope: Scope) -> Waves:
        a, b = self._rational_line(term.args[0], scope)
        if a.denominator != 1:
            raise NeedStride(a.denominator)
        return [Wave(a, 1), Wave(math.floor(b))]

    def _cases(self, term: terms.Cases, scope: Scope) -> Waves:
        for value, condition in term.branches:
            if self._holds(condition, scope):
                return self.waves(value, scope)
        raise _unknown()

    def _holds(self, condition: sympy.Basic, scope: Scope) -> bool:
        if self.index not in condition.free_symbols:
            return self.calculator.holds(condition, scope)
        if isinstance(condition, sympy.Rel):
            return bool(_EVENTUALLY[condition.rel_op](self._sign(terms.difference(*condition.args), scope), 0))
        parts = [self._holds(part, scope) for part in condition.args]
        return all(parts) if isinstance(condition, sympy.And) else any(parts) == isinstance(condition, sympy.Or)

    def _binomial(self, term: sympy.Basic, scope: Scope) -> Waves:
        top, bottom = term.args
        if self.index not in top.free_symbols and self._rational_line(bottom, scope)[0]:
            self._sign(bottom, scope, abs(self.calculator.integer(top, scope, "index")))
            return []
        for chosen in (bottom, terms.difference(top, bottom)):
            varying, count = self._rational_line(chosen, scope)
            if not varying and count.denominator == 1 and 0 <= count <= _ORDER**2 and self._sign(top, scope) > 0:
                factors = (terms.Quotient(terms.Terms(top, -i), i + 1) for i in range(int(count)))
                return self.waves(terms.Factors(1, *factors), scope)
        raise _unknown()

    def _inner_sum(self, term: terms.Summation, scope: Scope) -> Waves:
        """It needs finitely many terms, in a range that stands still or moves with the index."""
        body, k, lower, upper = term.args
        outside = {symbol: value for symbol, value in scope.items() if symbol != self.index}
        for shift in (sympy.S.Zero, self.index, -self.index):
            moved = terms.substitute(body, {k: k + shift})
            first, last = support(self.calculator, _collected(moved), k, outside)
            ends = [self._end(end, shift, scope) for end in (lower, upper)]
            margin = int(max((abs(x) for x in (first, last, *ends) if math.isfinite(x)), default=0))
            first, last = max(first, ends[0]), min(last, ends[1])
            if last < first or (math.isfinite(first + last) and last < first + limits.TERMS):
                for end in (end for end in (lower, upper) if not end.is_infinite):
                    self._sign(terms.difference(end, shift), scope, margin)
                chosen = range(int(first), int(last) + 1) if first <= last else range(0)
                return [wave for i in timed(chosen) for wave in self.waves(moved, scope | {k: i})]
        raise _unknown()

    def _end(self, end: sympy.Basic, shift: sympy.Basic, scope: Scope) -> float:
        if end.is_infinite:
            return float(end)
        a, b = self._rational_line(terms.difference(end, shift), scope)
        if b.denominator != 1 or a.denominator != 1:
            raise _unknown()
        return math.copysign(math.inf, a) if a else int(b)


def _collected(term: sympy.Basic) -> sympy.Basic:
    """With n - (k + n) as -k in each index, so that it is seen not to depend on n."""
    indices = {each.args[-1] for each in term.atoms(terms.Tap, terms.Delta)}
    return term.xreplace({index: sympy.expand(index) for index in indices if not index.has(terms.Node)})


def _rewritten(rewrite: Callable[..., sympy.Basic]) -> Callable[[Tail, sympy.Basic, Scope], Waves]:
    return lambda tail, term, scope: tail.waves(rewrite(*term.args), scope)


def _euler(x: sympy.Expr, sign: int) -> sympy.Expr:
    return terms.Terms(terms.Exp(terms.Factors(sympy.I, x)), terms.Factors(sign, terms.Exp(terms.Factors(-sympy.I, x))))


_RULES: dict[type, Callable[..., Waves]] = {
    sympy.Add: Tail._sum,
    sympy.Mul: Tail._product,
    terms.Quotient: Tail._quotient,
    terms.Power: Tail._power,
    terms.Exp: Tail._exponential,
    terms.Conjugate: Tail._conjugate,
    terms.Modulus: Tail._modulus,
    terms.Tap: Tail._sample,
    terms.Delta: Tail._sample,
    terms.Floor: Tail._floor,
    terms.Cases: Tail._cases,
    terms.Binomial: Tail._binomial,
    terms.Summation: Tail._inner_sum,
    terms.Cos: _rewritten(lambda x: terms.Quotient(_euler(x, 1), 2)),
    terms.Sin: _rewritten(lambda x: terms.Quotient(_euler(x, -1), 2 * sympy.I)),
    terms.Sinc: _rewritten(lambda x: terms.Quotient(terms.Sin(terms.Factors(sympy.pi, x)), terms.Factors(sympy.pi, x))),
    terms.RealPart: _rewritten(lambda x: terms.Quotient(terms.Terms(x, terms.Conjugate(x)), 2)),
    terms.ImaginaryPart: _rewritten(lambda x: terms.Quotient(terms.difference(x, terms.Conjugate(x)), 2 * sympy.I)),
    terms.Ceiling: _rewritten(lambda x: terms.negative(terms.Floor(terms.negative(x)))),
    terms.Remainder: _rewritten(lambda x, q: terms.difference(x, terms.Factors(q, terms.Floor(terms.Quotient(x, q))))),
    terms.At: _rewritten(lambda body, variable, value: terms.substitute(body, {variable: value})),
}
