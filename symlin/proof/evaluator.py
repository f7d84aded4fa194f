"""Evaluates terms at one point, straight from their definitions. It shares no code with the kernel."""

import math
import operator
import weakref
import zlib
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Setting
from symlin.proof import approaching, effort, integrals, roots_of_unity, series
from symlin.proof.arithmetic import Arithmetic, CannotEvaluate, Dual, Exact, Number, Pair, Undefined, expanded
from symlin.proof.calculator import EXACT, Calculator, Scope, bits, timed
from symlin.proof.verdict import Point

_EXACT_STEPS = 200
_LARGEST_FACTORIAL = 5_000
_FUNCTIONS: dict[type, str] = {
    terms.Exp: "exp",
    terms.Cos: "cos",
    terms.Sin: "sin",
    terms.Log: "log",
    terms.Angle: "arg",
    terms.ArcTan: "atan",
}
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_fraction = lru_cache(maxsize=1 << 12)(Fraction)


class _Samples(Sequence[Number]):
    """A signal has samples far out, of which a claim uses few. Each is evaluated when first asked for."""

    def __init__(self, samples: Sequence[sympy.Expr], calculator: Calculator) -> None:
        self._samples, self._calculator = samples, weakref.proxy(calculator)  # no cycle, so that both go at once
        self._values: dict[int, Number] = {}

    def __len__(self) -> int:
        return len(self._samples)

    def __getitem__(self, index: Any) -> Number:
        if index not in self._values:
            self._values[index] = self._calculator.value(self._samples[index], self._calculator.free)
        return self._values[index]


class Evaluator(Calculator):
    def __init__(self, setting: Setting, point: Point, arithmetic: Arithmetic) -> None:
        super().__init__(setting, point, arithmetic)
        self._known: dict[tuple[object, ...], Number] = {}
        self._quick: dict[str, Callable[[Number], Number | None] | None] = {}
        self.free = {symbol: self.value(value, {}) for symbol, value in point.values.items()}
        self.taps = {
            name: _Samples(taps, self) if name in point.starts else [self.value(tap, self.free) for tap in taps]
            for name, taps in point.taps.items()
        }

    def number(self, term: sympy.Basic) -> Number:
        return self.lifted(self.value(term, self.free))

    def exactly(self, term: sympy.Basic, scope: Scope, unknown: Scope | None = None) -> sympy.Expr:
        bound = {x: value for x, value in scope.items() if value is not self.free.get(x) and x in term.free_symbols}
        if any(type(value) not in EXACT for x, value in bound.items() if x not in (unknown or {})):
            raise CannotEvaluate("it has no short exact value")
        effort.spend(_EXACT_STEPS)
        exact = Evaluator(self.setting, self.point, Exact())
        return exact.lifted(exact.value(term, exact.free | bound | (unknown or {})))

    def value(self, term: sympy.Basic, scope: Scope) -> Number:
        return _BY_TYPE[type(term)](self, term, scope)

    def _symbol(self, term: sympy.Basic, scope: Scope) -> Number:
        return scope[term]

    def _rational(self, term: sympy.Basic, scope: Scope) -> Number:
        return int(term.p) if term.q == 1 else _fraction(int(term.p), int(term.q))

    def _constant(self, term: sympy.Basic, scope: Scope) -> Number:
        return (
            self.arithmetic.j if term is sympy.I else self.arithmetic.pi if term is sympy.pi else self.apply("exp", 1)
        )

    def _sum(self, term: sympy.Basic, scope: Scope) -> Number:
        return self.total([_BY_TYPE[type(arg)](self, arg, scope) for arg in term._args])

    def _product(self, term: sympy.Basic, scope: Scope) -> Number:
        return self.product(*[_BY_TYPE[type(arg)](self, arg, scope) for arg in term._args])

    def _function(self, term: sympy.Basic, scope: Scope) -> Number:
        argument = term._args[0]
        return self.apply(_FUNCTIONS[terms.kind(term)], _BY_TYPE[type(argument)](self, argument, scope))

    def _cases(self, term: terms.Cases, scope: Scope) -> Number:
        for value, condition in term.branches:
            if self.holds(condition, scope):
                return self.value(value, scope)
        raise Undefined

    def _delta(self, term: sympy.Basic, scope: Scope) -> Number:
        return int(self.integer(term.args[0], scope, "index") == 0)

    def _tap(self, term: terms.Tap, scope: Scope) -> Number:
        taps = self.taps[term.name]
        index = self.integer(term._args[1], scope, "index") - self.point.starts.get(term.name, 0)
        return taps[index] if 0 <= index < len(taps) else 0

    def holds(self, condition: sympy.Basic, scope: Scope) -> bool:
        if condition is sympy.true or condition is sympy.false:
            return bool(condition)
        if isinstance(condition, sympy.And | sympy.Or):
            return (all if isinstance(condition, sympy.And) else any)(self.holds(c, scope) for c in condition.args)
        if isinstance(condition, sympy.Not):
            return not self.holds(condition.args[0], scope)
        if not isinstance(condition, sympy.Rel):
            raise CannotEvaluate("a condition is not a comparison")
        excess = self.total([self.value(condition.lhs, scope), self.product(-1, self.value(condition.rhs, scope))])
        if isinstance(excess, Pair):
            raise CannotEvaluate("cases on a variable are differentiated or integrated")
        if type(excess) not in EXACT:
            self.arithmetic.leave_analytic()
            equation = condition.rel_op in ("==", "!=")
            try:
                excess = self.arithmetic.sign(self.apply("modulus", excess) if equation else excess)
            except Undefined:
                if not self.is_zero(terms.difference(condition.lhs, condition.rhs), scope):
                    raise
                excess = 0
        return bool(_COMPARISONS[condition.rel_op](excess, 0))

    def is_zero(self, term: sympy.Basic, scope: Scope) -> bool:
        """Is it certainly zero? No enclosure can show that."""
        try:
            value = expanded(self.exactly(term, scope))
            return bool(value == 0) or roots_of_unity.cancel(value)
        except CannotEvaluate:
            return False

    def _power_term(self, term: sympy.Basic, scope: Scope) -> Number:
        base, exponent = term.args[0], self.value(term.args[1], scope)
        if terms.kind(base) is terms.Modulus and type(exponent) in EXACT and exponent % 2 == 0:
            inner = self.value(base.args[0], scope)
            return self.power(self.product(inner, self.apply("conjugate", inner)), exponent // 2)
        return self.power(self.value(base, scope), exponent)

    def _quotient(self, term: sympy.Basic, scope: Scope) -> Number:
        top, bottom = [_BY_TYPE[type(arg)](self, arg, scope) for arg in term._args]
        if type(bottom) is int and bottom and type(top) is int:
            return _fraction(top, bottom)
        return self.product(top, self.apply("inverse", bottom))

    def _other(self, term: sympy.Basic, scope: Scope) -> Number:
        node, values = terms.kind(term), [self.value(arg, scope) for arg in term.args]
        if node in (terms.Conjugate, terms.Modulus):
            return self.apply(node.__name__.lower(), values[0])
        if node in (terms.RealPart, terms.ImaginaryPart):
            return self.real_part(self.product(1 if node is terms.RealPart else self.arithmetic.j * -1, values[0]))
        if node is terms.Sinc:
            if type(values[0]) in EXACT and values[0].denominator == 1:
                return int(values[0] == 0)
            if not isinstance(values[0], Dual):
                return self.apply("sinc", values[0])
            angle = self.product(self.arithmetic.pi, values[0])
            return self.product(self.apply("sin", angle), self.apply("inverse", angle))
        if node in (terms.Floor, terms.Ceiling):
            sign = 1 if node is terms.Floor else -1
            return sign * self._floor(self.product(sign, values[0]))
        if node is terms.Remainder:
            times = self._floor(self.product(values[0], self.apply("inverse", values[1])))
            return self.total([values[0], self.product(-times, values[1])])
        if node in (terms.Factorial, terms.Binomial) and all(type(v) in EXACT and v.denominator == 1 for v in values):
            count, *chosen = map(int, values)
            if count < 0:
                raise Undefined
            if count <= _LARGEST_FACTORIAL:
                return math.factorial(count) if not chosen else math.comb(count, chosen[0]) if chosen[0] >= 0 else 0
        raise CannotEvaluate(f"it cannot evaluate {node.__name__} there")

    def _floor(self, x: Number) -> int:
        if isinstance(x, Pair):
            raise CannotEvaluate("a floor or a remainder is differentiated or integrated")
        return math.floor(x) if type(x) in EXACT else self.arithmetic.floor(x)

    def _argument(self, term: sympy.Basic, scope: Scope) -> Number:
        """A value that may be used many times, and so could double in size at each level of nesting."""
        limits.check_time()
        value = self.value(term, scope)
        if bits(value) > limits.NUMBER_BITS:
            raise CannotEvaluate("a number in it is too large")
        self.arithmetic.check_size(value)
        return value

    def _applied(self, term: terms.Applied, scope: Scope) -> Number:
        limits.check_time()
        operands = [self._argument(operand, scope) for operand in term.operands]
        compute = self._named if isinstance(term, terms.Named) else self._of_filter
        if not all(type(operand) in EXACT for operand in operands):
            return compute(term, operands)
        key = (type(term), term.name, *operands)
        if key not in self._known:
            self._known[key] = compute(term, operands)
        return self._known[key]

    def _named(self, term: terms.Applied, operands: list[Number]) -> Number:
        if definition := self.setting.definition_of(term):
            return self.value(definition.body, self.free | dict(zip(definition.head.operands, operands, strict=True)))
        # An arbitrary function: any one will do, so long as it has no symmetry.
        seed = Fraction(zlib.crc32(f"{type(term).__name__} {term.name}".encode()) % 1000 + 1, 997)
        mixed = self.total([seed, *(self.product(x, 1 / (seed + i + 1)) for i, x in enumerate(operands))])
        return self.total([2, self.apply("exp", self.product(self.arithmetic.j, mixed))])

    def _of_filter(self, term: terms.Applied, operands: list[Number]) -> Number:
        taps, j, (point,) = self.taps[term.name], self.arithmetic.j, operands
        if isinstance(term, terms.Transform):
            step = self.apply("inverse", point)
        else:
            step = self.apply("exp", self.product(-1, j, point))
        total = self._polynomial(term.name, self.lifted(step) if bits(step) * len(taps) > limits.NUMBER_BITS else step)
        if not isinstance(term, terms.Amplitude):
            return self.product(total, self.power(step, self.places(term.name).start))
        beta = self.setting.filter_named(term.name).beta
        if beta is None:
            raise CannotEvaluate("taps without symmetry have no amplitude")
        delay = self.product(point, Fraction(len(taps) - 1, 2))
        phase = self.total([delay, self.product(-1, self.value(beta, self.free))])
        return self.product(total, self.apply("exp", self.product(j, phase)))

    def _polynomial(self, name: str, x: Number) -> Number:
        taps = self.taps[name]
        if type(x) not in EXACT and len(taps) > 1:
            if name not in self._quick:
                self._quick[name] = self.arithmetic.polynomial(taps)
            if (quick := self._quick[name]) and (value := quick(x)) is not None:
                return value
        # Squaring keeps enclosures tight where Horner's rule would widen them at every tap.
        powers: list[Number] = [1, x]
        for n in timed(range(2, len(taps))):
            powers.append(self.product(powers[n // 2], powers[n - n // 2]))
        return self.total(self.product(taps[n], powers[n]) for n in timed(range(len(taps))) if taps[n] != 0)

    def _bound(self, term: sympy.Basic, scope: Scope) -> Number:
        if scope is not self.free:
            return self._bound_anew(term, scope)
        if (term,) not in self._known:
            self._known[term,] = self._bound_anew(term, scope)
        return self._known[term,]

    def _bound_anew(self, term: sympy.Basic, scope: Scope) -> Number:
        body, variable, *rest = term.args
        if isinstance(term, terms.At):
            return self.value(body, scope | {variable: self._argument(rest[0], scope)})
        if isinstance(term, terms.Summation):
            return series.summed(self, term, scope)
        if isinstance(term, terms.Product):
            lower, upper = (self.integer(end, scope, "limit") for end in rest)
            factors = (self.value(body, scope | {variable: i}) for i in series.indices(lower, upper))
            return self.product(*factors)
        if isinstance(term, terms.Integration):
            return integrals.integrated(self, term, scope)
        if isinstance(term, terms.Limit):
            return approaching.limit(self, term, scope)
        self.arithmetic.leave_analytic()
        if variable.is_integer:
            raise CannotEvaluate("it differentiates by an integer")
        point, before = Dual(self.lifted(scope[variable]), self.lifted(1)), self.holomorphic
        self.holomorphic = before or not variable.is_real
        try:
            return point.parts_of(self.value(body, scope | {variable: point}))[1]
        finally:
            self.holomorphic = before


_RULES: tuple[tuple[Any, Callable[[Evaluator, Any, Scope], Number]], ...] = (
    (sympy.Symbol, Evaluator._symbol),
    (sympy.Rational, Evaluator._rational),
    ((type(sympy.I), type(sympy.pi), type(sympy.E)), Evaluator._constant),
    (sympy.Add, Evaluator._sum),
    (sympy.Mul, Evaluator._product),
    (tuple(_FUNCTIONS), Evaluator._function),
    (terms.Quotient, Evaluator._quotient),
    (terms.Power, Evaluator._power_term),
    (terms.Tap, Evaluator._tap),
    (terms.Applied, Evaluator._applied),
    ((terms.Binder, terms.Slope), Evaluator._bound),
    (terms.Cases, Evaluator._cases),
    (terms.Delta, Evaluator._delta),
)


class _Rules(dict[type, Callable[[Evaluator, Any, Scope], Number]]):
    def __missing__(self, node: type) -> Callable[[Evaluator, Any, Scope], Number]:
        fitting = (rule for types, rule in _RULES if issubclass(terms.SYNONYMS.get(node, node), types))
        return self.setdefault(node, next(fitting, Evaluator._other))


_BY_TYPE = _Rules()
