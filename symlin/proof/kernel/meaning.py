"""What each term means: its translation into guarded sums.

Symbols are looked up in a scope and bound ones get fresh variables, so nothing is substituted and no name can be
captured. The taps of a class are written through unconstrained numbers u, in a way that reaches every member:
u[n] + s u[N-1-n] for a symmetry of sign s, and e^{j beta} (u[n] + u*[N-1-n]) for complex linear phase.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import product

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Setting
from symlin.model.filters import Filter, Symmetry
from symlin.proof.kernel import closing, regions
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.functions import ARITHMETIC, POINTWISE, exponent_of, raised, remainder, whole
from symlin.proof.kernel.regions import EVERYWHERE, NeedResidues, Region
from symlin.proof.kernel.ring import ONE, ZERO, Poly, exp
from symlin.proof.kernel.sums import Term, Value, fresh, merged

Scope = dict[sympy.Basic, Value]
Excluded = frozenset[tuple[Atom, Poly]]
_J, _HALF = Poly.of(J), Fraction(1, 2)
_CONSTANTS = {type(sympy.I): _J, type(sympy.pi): Poly.of(PI), type(sympy.E): exp(ONE)}
_FEW_TERMS = 3


def sort_of(symbol: sympy.Symbol) -> Sort:
    return Sort.INTEGER if symbol.is_integer else Sort.REAL if symbol.is_real else Sort.COMPLEX


class NeedValue(Exception):
    """Asks for two translations: one with this value for a free real or complex variable, and one with any other."""

    def __init__(self, variable: Atom, value: Poly) -> None:
        self.variable, self.value = variable, value


class Meaning:
    """Translates the terms of one claim, given a value for each of its free symbols.

    A translation need only be right within `known`: what the hypotheses and the enclosing sums say of the integers.
    Nor need it be right where a variable takes a value that is `excluded`.
    """

    def __init__(self, setting: Setting, free: Scope, excluded: Excluded) -> None:
        self.setting, self.free, self.excluded, self.known = setting, free, excluded, EVERYWHERE
        self.variables = {s: x for s, v in free.items() if not s.is_integer and (x := v.poly().variable)}
        # Only these have a principal logarithm that their own atom can stand for.
        self.principal = {Poly.of(x) for s, x in self.variables.items() if x.sort is Sort.COMPLEX or s.is_positive}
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
        if node in POINTWISE:
            return self._by_pieces(POINTWISE[node], self.value(args[0], scope))
        if node is terms.Remainder:
            modulus = self.value(args[1], scope)
            return self._by_pieces(lambda x: remainder(x, modulus, self.known), self.value(args[0], scope))
        if node is terms.Power:
            return self._power(args[0], args[1], scope)
        if node is terms.Cases:
            return self._cases(term, scope)
        if node is terms.Slope:
            return self._slope(args[0], args[1], scope)
        if node is terms.At:
            return self.value(args[0], {**scope, args[1]: self.value(args[2], scope)})
        if node is terms.Summation:
            lower = None if args[2] == -sympy.oo else whole(self.value(args[2], scope))
            upper = None if args[3] == sympy.oo else whole(self.value(args[3], scope))
            return self._sum(lambda index: self.value(args[0], {**scope, args[1]: Value.of(index)}), lower, upper)
        if node is terms.Integration:
            t, ends = fresh(Sort.REAL), [self.value(end, scope).poly() for end in args[2:]]
            if any(end != end.conjugate() for end in ends):
                raise Unsupported("an integral has a limit that is not real")
            body = self.value(args[0], {**scope, args[1]: Value.of(Poly.of(t))})
            return Value(merged(p for x in body.whole_terms(t) for p in closing.integrated(x, t, *ends)), body.bottom)
        if isinstance(term, terms.Named):
            return self._named(term, [self.value(operand, scope) for operand in term.operands])
        if isinstance(term, terms.Applied):
            filter = self.setting.filter_named(term.name)
            return self._by_pieces(lambda x: self._of_filter(node, filter, x), self.value(args[1], scope))
        raise Unsupported(f"it has no rule for {type(term).__name__}")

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
                compare = regions.at_least_zero if sign in (">=", "<=") else regions.above_zero
                holds = [regions.region([compare(poly if sign in (">=", ">") else -poly)])]
            found += regions.both([place], regions.complement(holds) if sign == "!=" else holds)
        return found

    def _zeros(self, poly: Poly) -> list[Region]:
        for variable, sign in product(self.variables.values(), (1, -1)):
            value = Poly.of(variable) - poly * sign
            if (variable, value) in self.excluded:
                return []
            if not value.variables:
                raise NeedValue(variable, value)
        return [regions.equal_to_zero(poly)]

    def _by_pieces(self, function: Callable[[Value], Value], argument: Value) -> Value:
        """A function of a value that is given by cases, as |n| is, is the function of each case."""
        if not any(term.guards for term in argument.terms):
            return function(argument)
        pieces = (piece for piece in argument.pieces() if not regions.is_empty(regions.region(piece[0] | self.known)))
        return Value.sum(function(there).within([place]) for place, there in pieces)

    def _power(self, base_term: sympy.Basic, exponent_term: sympy.Basic, scope: Scope) -> Value:
        exponent = self.value(exponent_term, scope)
        number = exponent_of(exponent).number if exponent.is_plain else None
        if terms.kind(base_term) is terms.Modulus and number is not None and number % 2 == 0:
            inner = self.value(base_term.args[0], scope)
            return (inner * inner.conjugate()) ** int(number // 2)
        base = self.value(base_term, scope)
        return self._by_pieces(lambda x: raised(base, x, self.principal), exponent)

    def _cases(self, term: terms.Cases, scope: Scope) -> Value:
        """Where no case applies the value is an unknown that cancels with nothing."""
        rest, parts = [EVERYWHERE], []
        for value, condition in term.branches:
            holds = self.condition(condition, scope)
            if here := regions.both(rest, holds):
                parts.append(self.value(value, scope).within(here))
            rest = regions.both(rest, regions.complement(holds))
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
        variable = fresh(Sort.INTEGER)

        def over(index: Poly) -> Value:
            ends = ([] if lower is None else [index - lower]) + ([] if upper is None else [upper - index])
            inside, outer = [regions.at_least_zero(end) for end in ends], self.known
            self.known = regions.region([*outer, *inside])
            try:
                parts = body(index).whole_terms()
                return Value(merged(term.within(inside)._replace(bound=(*term.bound, variable)) for term in parts))
            except NeedResidues as need:
                if need.variable != variable:
                    raise
                images = need.images()
            finally:
                self.known = outer
            return Value.sum(over(index.substitute(variable, image)) for image in images)

        return over(Poly.of(variable))

    def _named(self, term: terms.Named, operands: list[Value]) -> Value:
        definition = self.setting.definition_of(term)
        if definition is None:
            name = f"{type(term).__name__} {term.name}"
            return Value.of(Poly.of(Atom(Sort.CALL, name, "plain", *map(exponent_of, operands))))
        return self.value(definition.body, {**self.free, **dict(zip(definition.head.operands, operands, strict=True))})

    def _of_filter(self, node: type, filter: Filter, argument: Value) -> Value:
        last = whole(self.value(filter.length, self.free)) - 1
        if node is terms.Tap:
            return self._tap(filter, whole(argument), last)
        if node is terms.Transform:
            return self._sum(lambda n: self._tap(filter, n, last) * raised(argument, Value.of(-n), set()), ZERO, last)
        angle, phase = exponent_of(argument) * _J, ZERO
        if node is terms.Amplitude:
            if filter.beta is None:
                raise Unsupported("taps without symmetry have no amplitude")
            phase = angle * last * _HALF - exponent_of(self.value(filter.beta, self.free)) * _J
        return self._sum(lambda n: self._tap(filter, n, last) * Value.of(exp(phase - angle * n)), ZERO, last)

    def _tap(self, filter: Filter, index: Poly, last: Poly) -> Value:
        support = regions.between(ZERO, index, last)
        if regions.is_empty(support):
            return Value([])
        if last.number is not None and last.number < limits.TERMS and index.number is None:
            each = (Poly.of(i) for i in range(int(last.number) + 1))
            return Value.sum(self._tap(filter, i, last).within([regions.equal_to_zero(index - i)]) for i in each)
        if filter.values is not None:
            if index.number is None or last.number != len(filter.values) - 1:
                raise Unsupported("a filter has too many given taps, or not as many as its length")
            return self.value(filter.values[int(index.number)], self.free)
        real = filter.symmetry not in (Symmetry.COMPLEX, Symmetry.GENERAL_COMPLEX)

        def free(place: Poly) -> Value:
            written_out = last.number is not None and last.number < limits.TERMS
            label = ("taps", filter.name, int(place.number or 0) if written_out else None)
            atom = Atom(Sort.REAL, label) if real else Atom(Sort.COMPLEX, label, False)
            return Value([Term(Poly.of(atom)) if written_out else Term(ONE, guards=support, taps=((atom, place),))])

        if filter.symmetry is Symmetry.COMPLEX:
            phase = exponent_of(self.value(filter.phase, self.free))
            return (free(index) + free(last - index).conjugate()) * Value.of(exp(phase * _J))
        return free(index) + free(last - index) * Value.of(ONE * filter.symmetry.sign)


def _alone(term: Term, point: Poly) -> bool:
    """Renaming the fresh variable to this one cannot make a divisor vanish if no divisor holds it already."""
    return not any(term.divisors_hold(variable) for variable in point.variables)
