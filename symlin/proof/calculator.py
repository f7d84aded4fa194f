"""Arithmetic that stays in integers and fractions for as long as it can, and what the evaluator's parts share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Literal

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Setting
from symlin.proof.arithmetic import Arithmetic, CannotEvaluate, Dual, Number, Pair, Rational, Undefined
from symlin.proof.verdict import Point

Scope = dict[sympy.Basic, Number]
EXACT = frozenset({int, Fraction})  # tested by type: isinstance is slow for an abstract base class
_ENTIRE = frozenset({"exp", "cos", "sin"})


class NotInteger(Exception):
    def __init__(self, term: sympy.Basic, value: Fraction, role: Literal["limit", "index"]) -> None:
        self.term, self.value, self.role = term, value, role


class Calculator(ABC):
    """A value is an int or a Fraction for as long as it can be, and then a number of the arithmetic."""

    free: Scope
    taps: dict[str, Sequence[Number]]

    def __init__(self, setting: Setting, point: Point, arithmetic: Arithmetic) -> None:
        self.setting, self.point, self.arithmetic = setting, point, arithmetic
        self.divided = False  # by a number that rounding may have moved off zero
        self.holomorphic = False  # within a derivative by a complex variable

    @abstractmethod
    def value(self, term: sympy.Basic, scope: Scope) -> Number: ...

    @abstractmethod
    def holds(self, condition: sympy.Basic, scope: Scope) -> bool: ...

    @abstractmethod
    def exactly(self, term: sympy.Basic, scope: Scope, unknown: Scope | None = None) -> sympy.Expr:
        """The value as a SymPy expression, in which some variables may stay `unknown`."""

    def integer(self, term: sympy.Basic, scope: Scope, role: Literal["limit", "index"]) -> int:
        value = self.value(term, scope)
        if type(value) is int:
            return value
        if type(value) not in EXACT:
            raise CannotEvaluate(f"a {role} is not a rational number")
        if value.denominator != 1:
            raise NotInteger(term, Fraction(value), role)
        return int(value)

    def places(self, name: str) -> range:
        """The indices outside which a signal is zero."""
        first = self.point.starts.get(name, 0)
        return range(first, first + len(self.taps[name]))

    def real_part(self, x: Number) -> Number:
        return self.product(Fraction(1, 2), self.total([x, self.apply("conjugate", x)]))

    def lifted(self, x: Number) -> Number:
        return self.arithmetic.rational(x) if type(x) in EXACT else x

    def apply(self, name: str, x: Number) -> Number:
        if name in _ENTIRE and not isinstance(x, Pair):
            return self.arithmetic.function(name, self.arithmetic.rational(x) if type(x) in EXACT else x)
        if name in ("conjugate", "modulus", "arg") and self.holomorphic and isinstance(x, Dual):
            raise CannotEvaluate("a conjugate is differentiated by a complex variable")
        if type(x) in EXACT and name in ("conjugate", "modulus", "inverse"):
            if name == "inverse" and not x:
                raise Undefined
            return x if name == "conjugate" else abs(x) if name == "modulus" else Fraction(x.denominator, x.numerator)
        self.divided |= name in ("inverse", "log", "arg")
        return self.arithmetic.apply(name, self.lifted(x))

    def total(self, parts: Iterable[Number]) -> Number:
        exact: Rational = 0
        rest = None
        for part in parts:
            if type(part) in EXACT:
                exact = exact + part if exact else part
            else:
                rest = part if rest is None else rest + part
        return exact if rest is None else rest + self.arithmetic.rational(exact) if exact else rest

    def product(self, *parts: Number) -> Number:
        exact: Rational = 1
        rest = None
        for part in parts:
            if type(part) in EXACT:
                exact = part if exact == 1 else exact * part
            else:
                rest = part if rest is None else rest * part
        return exact if rest is None else rest if exact == 1 else rest * self.arithmetic.rational(exact)

    def power(self, base: Number, exponent: Number) -> Number:
        if type(exponent) not in EXACT or exponent.denominator != 1:
            if type(base) in EXACT and not base:
                if type(exponent) in EXACT and exponent > 0:
                    return 0
                raise Undefined
            return self.apply("exp", self.product(exponent, self.apply("log", base)))
        if exponent < 0:
            base = self.apply("inverse", base)
        times = abs(int(exponent))
        if max(bits(base), isinstance(base, Pair)) * times > limits.NUMBER_BITS or times.bit_length() > 100:
            raise CannotEvaluate("a power in it is too large")
        if isinstance(base, Pair):
            half = self.power(base, times // 2) if times > 1 else 1
            return self.product(half, half, *[base] * (times % 2))
        return base**times if type(base) in EXACT else self.arithmetic.power(base, times)


def bits(x: Number) -> int:
    return max(abs(x.numerator), x.denominator).bit_length() - 1 if type(x) in EXACT else 0


def timed(indices: range) -> Iterator[int]:
    for index in indices:
        if index % 8 == 7:
            limits.check_time()
        yield index


def is_affine(term: sympy.Basic, variable: sympy.Symbol) -> bool:
    node, varying = terms.kind(term), [arg for arg in term.args if variable in arg.free_symbols]
    scaled = len(varying) == 1 and (node is sympy.Mul or (node is terms.Quotient and varying[0] is term.args[0]))
    if node is sympy.Add or scaled:
        return all(is_affine(arg, variable) for arg in varying)
    return term == variable or variable not in term.free_symbols
