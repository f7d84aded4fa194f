"""What each term means: its translation into guarded sums.

Symbols are looked up in a scope and bound ones get fresh variables, so nothing is substituted and no name can be
captured.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from math import prod

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Setting
from symlin.model.filters import TAP_INDEX, Filter
from symlin.proof.kernel import closing, functions, order, regions, samples
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported, fresh
from symlin.proof.kernel.functions import ARITHMETIC, POINTWISE, exponent_of, raised
from symlin.proof.kernel.order import NeedSign, Order
from symlin.proof.kernel.regions import EVERYWHERE, NeedCases, Region
from symlin.proof.kernel.ring import ONE, ZERO, Poly, exp
from symlin.proof.kernel.sums import Term, Value, merged

Scope = dict[sympy.Basic, Value]
Excluded = frozenset[tuple[Atom, Poly]]
_J, _HALF = Poly.of(J), Fraction(1, 2)
_CONSTANTS = {type(sympy.I): _J, type(sympy.pi): Poly.of(PI), type(sympy.E): exp(ONE)}
_NAMES: dict[type, str] = {terms.Limit: "a limit", terms.Product: "a product of symbolic length"}
_FEW_TERMS = 3
_FEW_PIECES = 12


def sort_of(symbol: sympy.Symbol) -> Sort:
    return Sort.INTEGER if symbol.is_integer else Sort.REAL if symbol.is_real else Sort.COMPLEX


class NeedValue(Exception):
    """Asks for two translations: one with this value for a free real or complex variable, and one with any other."""

    def __init__(self, variable: Atom, value: Poly) -> None:
        self.variable, self.value = variable, value


class Meaning:
    """Translates the terms of one claim, given a value for each of its free symbols.

    A translation need only be right within `known`: what the hypotheses and the enclosing sums say of the integers.
    Nor need it be right where a variable takes a value that is `excluded`, or where the facts of `order` fail.
    """

    def __init__(self, setting: Setting, free: Scope, excluded: Excluded) -> None:
        self.setting, self.free, self.excluded, self.known = setting, free, excluded, EVERYWHERE
        self.variables = {s: x for s, v in free.items() if not s.is_integer and (x := v.poly().variable)}
        # Only these have a principal logarithm that their own atom can stand for.
        self.principal = {Poly.of(x) for s, x in self.variables.items() if x.sort is Sort.COMPLEX or s.is_positive}
        self.order = Order(frozenset(self.variables.values()))
        self.writes_out = all(filter.length.is_Integer for filter in setting.filters)

    def value(self, term: sympy.Basic, scope: Scope) -> Value:
        limits.check_time()
        node, args = terms.kind(term), term.args
        if term.is_Symbol:
            return scope[term]
        if term.is_Rational:
            return Value.of(Poly.of(Fraction(int(term.p), int(term.q)) if term.q != 1 else int(term.p)))
        if node in _CONSTANTS:
            return Value.of(_CONSTANTS[node])
        if node in ARITHMETIC:
            return ARITHMETIC[node](*(self.value(arg, scope) for arg in args))
        if node in POINTWISE or node in (terms.Modulus, terms.Floor, terms.Ceiling, terms.Delta, terms.Factorial):
            return self._by_pieces(lambda x: self._pointwise(node, x), self.value(args[0], scope))
        if node is terms.Remainder:
            modulus = self.value(args[1], scope)
            return self._by_pieces(lambda x: functions.remainder(x, modulus, self.known), self.value(args[0], scope))
        if node is terms.Binomial:
            return functions.binomial(self._integer(args[0], scope), self._integer(args[1], scope))
        if node is terms.Power:
            return self._power(args[0], args[1], scope)
        if node is terms.Cases:
            return self._cases(term, scope)
        if node is terms.Slope:
            return self._slope(args[0], args[1], scope)
        if node is terms.At:
            return self.value(args[0], {**scope, args[1]: self.value(args[2], scope)})
        if node is terms.Summation:
            lower = None if args[2] == -sympy.oo else self._integer(args[2], scope)
            upper = None if args[3] == sympy.oo else self._integer(args[3], scope)
            return self._sum(lambda index: self.value(args[0], {**scope, args[1]: Value.of(index)}), lower, upper)
        if node is terms.Integration:
            ends = [self.value(end, scope).poly() for end in args[2:]]
            if any(end != end.conjugate() for end in ends):
                raise Unsupported("an integral has a limit that is not real")
            return self._integral(lambda t: self.value(args[0], {**scope, args[1]: Value.of(t)}), *ends)
        if isinstance(term, terms.Named):
            return self._named(term, [self.value(operand, scope) for operand in term.operands])
        if isinstance(term, terms.Applied):
            return self._by_pieces(lambda x: self._of_signal(node, term.name, x), self.value(args[1], scope))
        raise Unsupported(f"it has no rule for {_NAMES.get(node, 'a part of it')}")

    def _integer(self, term: sympy.Basic, scope: Scope) -> Poly:
        return functions.whole(self.value(term, scope), self.known)

    @contextmanager
    def _knowing(self, constraints: Iterable[regions.Constraint]) -> Iterator[None]:
        """For a value that the caller will confine to where these hold."""
        outer, self.known = self.known, regions.region([*self.known, *constraints])
        try:
            yield
        finally:
            self.known = outer

    def _pointwise(self, node: type, x: Value) -> Value:
        if node is terms.Modulus:
            quotient = x.quotient()
            if quotient.divisors:
                below = (self._pointwise(node, Value.of(divisor)).inverse() for divisor in quotient.divisors)
                return prod(below, start=self._pointwise(node, Value.of(quotient.top)))
            poly = quotient.top
            if poly.is_whole and regions.implies(self.known, regions.at_least_zero(poly)):
                return x
            linear = order.is_real(poly) and all(sum(abs(p) for _, p in powers) <= 1 for powers, _ in poly.items)
            if linear and poly.variables <= self.order.owned:
                return Value.of(poly * self.order.sign(poly))
            return functions.modulus(x)
        if node in (terms.Floor, terms.Ceiling):
            sign = Value.of(ONE if node is terms.Floor else -ONE)
            return sign * functions.floor_of(sign * x, self.known)
        if node is terms.Delta:
            return Value.of(ONE).within([regions.equal_to_zero(functions.whole(x, self.known))])
        return functions.factorial(x, self.known) if node is terms.Factorial else POINTWISE[node](x)

    def assume(self, hypothesis: sympy.Basic) -> None:
        """Notes an inequality of reals."""
        if isinstance(hypothesis, sympy.Le | sympy.Lt | sympy.Ge | sympy.Gt):
            excess = (self.value(hypothesis.gts, self.free) - self.value(hypothesis.lts, self.free)).poly()
            if order.is_real(excess):
                self.order = self.order.given((excess, isinstance(hypothesis, sympy.Lt | sympy.Gt)))

    def condition(self, condition: sympy.Basic, scope: Scope) -> list[Region]:
        """Where among the integers a condition holds, as a disjoint union."""
        if condition in (sympy.true, sympy.false):
            return [EVERYWHERE] if condition else []
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            parts, joint = [self.condition(part, scope) for part in condition.args], [EVERYWHERE]
            for part in parts:
                joint = regions.both(joint, part if isinstance(condition, sympy.And) else regions.complement(part))
            return regions.complement(joint) if isinstance(condition, sympy.Or) else joint
        if not isinstance(condition, sympy.Rel):
            raise Unsupported("a condition is not a comparison")
        excess = self.value(condition.lhs, scope) - self.value(condition.rhs, scope)
        sign, found = condition.rel_op, []
        for place, there in excess.pieces():
            poly = there.poly()
            if sign in ("==", "!="):
                holds = self._zeros(poly)
            else:
                holds = self._above(poly if sign in (">=", ">") else -poly, strict=sign in (">", "<"))
            found += regions.both([place], regions.complement(holds) if sign == "!=" else holds)
        return found

    def _above(self, poly: Poly, *, strict: bool) -> list[Region]:
        if order.is_real(poly):
            return [EVERYWHERE] if self.order.holds(poly, strict) else []
        return [regions.region([(regions.above_zero if strict else regions.at_least_zero)(poly)])]

    def _zeros(self, poly: Poly) -> list[Region]:
        for variable, sign in product(self.variables.values(), (1, -1)):
            value = Poly.of(variable) - poly * sign
            if (variable, value) in self.excluded:
                return []
            if not value.variables:
                raise NeedValue(variable, value)
        if order.is_real(poly):
            return [] if self.order.sign(poly) else [EVERYWHERE]
        return [regions.equal_to_zero(poly)]

    def _by_pieces(self, function: Callable[[Value], Value], argument: Value) -> Value:
        """A function of a value that is given by cases, as |n| is, is the function of each case."""
        if not any(term.guards for term in argument.terms):
            return function(argument)
        parts = []
        for place, there in argument.pieces():
            with self._knowing(place):
                if not regions.is_empty(self.known):
                    parts.append(function(there).within([place]))
        return Value.sum(parts)

    def _power(self, base_term: sympy.Basic, exponent_term: sympy.Basic, scope: Scope) -> Value:
        exponent = self.value(exponent_term, scope)
        number = exponent_of(exponent).number if exponent.is_plain else None
        if terms.kind(base_term) is terms.Modulus and number is not None and number % 2 == 0:
            inner = self.value(base_term.args[0], scope)
            return (inner * inner.conjugate()) ** int(number // 2)
        if number is None and exponent.is_plain and exponent_of(exponent).is_whole:
            # (ab)^n = a^n b^n and (a^k)^n = a^(kn) for whole n and k. Powers of sums meet only factor by factor.
            node, args = terms.kind(base_term), base_term.args
            if node is sympy.Mul:
                return prod((self._power(arg, exponent_term, scope) for arg in args), start=Value.of(ONE))
            if node is terms.Power and args[1].is_Integer:
                return self._power(args[0], terms.Factors(args[1], exponent_term), scope)
        base = self.value(base_term, scope)
        return self._by_pieces(lambda x: raised(base, x, self.principal), exponent)

    def _cases(self, term: terms.Cases, scope: Scope) -> Value:
        """Where no case applies the value is an unknown that cancels with nothing."""
        rest, parts = [EVERYWHERE], []
        for value, condition in term.branches:
            holds = self.condition(condition, scope)
            if here := [part for part in regions.both(rest, holds) if regions.both([part], [self.known])]:
                with self._knowing(here[0].intersection(*here)):
                    parts.append(self.value(value, scope).within(here))
            if not (rest := regions.both(rest, regions.complement(holds))):
                break
        integers = [v.poly() for v in scope.values() if v.is_plain and not v.quotient().divisors] if rest else []
        unknown = Atom(Sort.CALL, fresh(Sort.REAL), "plain", *integers)
        return Value.sum([*parts, Value.of(Poly.of(unknown)).within(rest)])

    def _slope(self, body: sympy.Basic, symbol: sympy.Basic, scope: Scope) -> Value:
        """Differentiates in a fresh variable, then gives that the symbol's value."""
        t, point = fresh(sort_of(symbol)), scope[symbol].poly()
        if t.sort is Sort.INTEGER or (t.sort is Sort.REAL and point != point.conjugate()):
            raise Unsupported("it differentiates by an integer, or by a real variable at a complex point")
        value = self.value(body, {**scope, symbol: Value.of(Poly.of(t))})
        generic = point.variable is not None and point.variable.sort is not Sort.INTEGER

        def derivative(parts: list[Term]) -> Value:
            found = []
            for part in parts:
                if t.sort is Sort.COMPLEX and part.holds(t.conjugate()):
                    raise Unsupported("it differentiates a conjugate")
                # A sinc brings a divisor that the claim does not have, and that may vanish at a special point.
                if part.divisors_hold(t) and not (generic and _alone(part, point)):
                    raise Unsupported("it differentiates a quotient at a special point")
                found.append(part._replace(top=part.top.derivative(t)))
                found += [part._replace(top=-part.top * d.derivative(t)).over(d) for d in part.divisors]
            return Value(merged(found))

        result = derivative(value.terms)
        if value.bottom is not None:
            bottom = Value(value.bottom)
            result = (result * bottom - Value(value.terms) * derivative(value.bottom)) * bottom**-2
        return result.mapped(lambda part: part.substitute(t, point))

    def _sum(self, body: Callable[[Poly], Value], lower: Poly | None, upper: Poly | None) -> Value:
        if lower is not None and upper is not None and (span := (upper - lower).number) is not None:
            fixed = self.writes_out and lower.number is not None
            if span < (limits.TERMS if fixed else _FEW_TERMS):
                return Value.sum(body(lower + i) for i in range(int(span) + 1))

        def over(index: Poly, bound: tuple[Atom, ...], where: Region) -> Value:
            ends = ([] if lower is None else [index - lower]) + ([] if upper is None else [upper - index])
            inside = [*where, *map(regions.at_least_zero, ends)]
            try:
                with self._knowing(inside):
                    value = Value([]) if regions.is_empty(self.known) else body(index)
            except NeedCases as need:
                if need.variable not in bound:
                    raise
                whole = Term(index, guards=where, bound=bound)
                parts = [whole.in_case(need.variable, case) for case in need.cases()]
            else:
                if len(ends) < 2 and value.bottom is None and len(value.terms) <= _FEW_PIECES:
                    # In u[n] - u[n - N] the two infinite parts cancel, and need not converge one by one.
                    value = Value.sum(there.within([place]) for place, there in value.pieces())
                summands = (term.within(inside) for term in value.whole_terms())
                return Value(merged(term._replace(bound=(*term.bound, *bound)) for term in summands))
            return Value.sum(over(part.top, part.bound, part.guards) for part in parts)

        variable = fresh(Sort.INTEGER)
        return over(Poly.of(variable), (variable,), EVERYWHERE)

    def _integral(self, body: Callable[[Poly], Value], lower: Poly, upper: Poly, *, rising: bool = False) -> Value:
        """Where the integrand has cases, the interval is cut at each point at which a comparison changes.

        `rising` says that lower < upper is known, and so that the variable lies between them.
        """
        t, outer = fresh(Sort.REAL), self.order
        inside = [(Poly.of(t) - lower, True), (upper - t, True)] if rising else []
        try:
            self.order = outer.given(*inside, owning=t)
            value = body(Poly.of(t))
            closed = (part for term in value.whole_terms(t) for part in closing.integrated(term, t, lower, upper))
            return Value(merged(closed), value.bottom)
        except NeedSign as need:
            if t not in need.poly.variables:
                raise
            cut = need.root(t)
        finally:
            self.order = outer
        if not rising:
            sign = outer.sign(upper - lower)
            ends = (lower, upper)[:: sign or 1]
            return self._integral(body, *ends, rising=True) * Value.of(ONE * sign) if sign else Value([])
        if cut is None or outer.sign(cut - lower) <= 0 or outer.sign(upper - cut) <= 0:
            raise Unsupported("it cannot tell where the cases of an integrand change")
        return self._integral(body, lower, cut, rising=True) + self._integral(body, cut, upper, rising=True)

    def _named(self, term: terms.Named, operands: list[Value]) -> Value:
        definition = self.setting.definition_of(term)
        if definition is None:
            name = f"{type(term).__name__} {term.name}"
            return Value.of(Poly.of(Atom(Sort.CALL, name, "plain", *map(exponent_of, operands))))
        return self.value(definition.body, {**self.free, **dict(zip(definition.head.operands, operands, strict=True))})

    def _of_signal(self, node: type, name: str, argument: Value) -> Value:
        """A sample, or one of the sums over all samples."""
        signal = self.setting.signal_named(name)
        filter = None if signal else self.setting.filter_named(name)
        last = ZERO if filter is None else self._integer(filter.length, self.free) - 1

        def sample(n: Poly) -> Value:
            if signal:
                return samples.of_signal(signal, n, lambda term: self._integer(term, self.free))
            return self._tap(self.setting.filter_named(name), n, last)

        ends = (None, None) if signal else (ZERO, last)
        if node is terms.Tap:
            return sample(functions.whole(argument, self.known))
        if node is terms.Transform:
            return self._sum(lambda n: sample(n) * raised(argument, Value.of(-n), set()), *ends)
        angle, phase = exponent_of(argument) * _J, ZERO
        if node is terms.Amplitude:
            if filter is None or filter.beta is None:
                raise Unsupported("taps without symmetry have no amplitude")
            phase = angle * last * _HALF - exponent_of(self.value(filter.beta, self.free)) * _J
        return self._sum(lambda n: sample(n) * Value.of(exp(phase - angle * n)), *ends)

    def _tap(self, filter: Filter, index: Poly, last: Poly) -> Value:
        support = regions.between(ZERO, index, last)
        if regions.is_empty(support):
            return Value([])
        if filter.formula is not None:
            with self._knowing(support):
                return self.value(filter.formula, {**self.free, TAP_INDEX: Value.of(index)}).within([support])
        if samples.is_written_out(last) and index.number is None:
            each = (Poly.of(i) for i in range(int(last.number or 0) + 1))
            return Value.sum(self._tap(filter, i, last).within([regions.equal_to_zero(index - i)]) for i in each)
        if filter.values is not None:
            if index.number is None or last.number != len(filter.values) - 1:
                raise Unsupported("a filter has too many given taps, or not as many as its length")
            return self.value(filter.values[int(index.number)], self.free)
        return samples.of_filter(filter, index, last, lambda: exponent_of(self.value(filter.phase, self.free)))


def _alone(term: Term, point: Poly) -> bool:
    """Renaming the fresh variable to this one cannot make a divisor vanish if no divisor holds it already."""
    return not any(term.divisors_hold(variable) for variable in point.variables)
