"""The form to which every term is brought: a list of guarded sums of products of taps."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from symlin.model import limits
from symlin.proof.kernel import regions
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported, fresh
from symlin.proof.kernel.regions import EVERYWHERE, Region
from symlin.proof.kernel.ring import ONE, Poly

_MOST_TAPS_IN_A_PRODUCT = 4


class Term(NamedTuple):
    """The sum of  top / product(divisors) * product(taps)  over the `bound` integers that satisfy `guards`.

    A tap is (sequence, index). The sequence is a real or complex atom, and stands for unconstrained numbers.
    """

    top: Poly
    divisors: tuple[Poly, ...] = ()
    guards: Region = EVERYWHERE
    taps: tuple[tuple[Atom, Poly], ...] = ()
    bound: tuple[Atom, ...] = ()

    def over(self, *divisors: Poly) -> "Term":
        if not divisors:
            return self
        top, kept = self.top, list(self.divisors)
        for divisor in divisors:
            if divisor.vanishes():
                raise Unsupported("it divides by zero")
            if divisor.is_unit:
                top *= divisor**-1
            else:
                kept.append(divisor)
        return self._replace(top=top, divisors=tuple(kept))

    def within(self, guards: Iterable[regions.Constraint]) -> "Term":
        return Term(self.top, self.divisors, regions.region([*self.guards, *guards]), self.taps, self.bound)

    def in_case(self, variable: Atom, case: regions.Case) -> "Term":
        """The part of the sum in which one of its bound variables is as this case has it."""
        bound = tuple(new for old in self.bound for new in (case.variables if old == variable else (old,)))
        return self.substitute(variable, case.image).within(case.where)._replace(bound=bound)

    def mapped(self, change: Callable[[Poly], Poly]) -> "Term":
        return Term(change(self.top), (), self.guards, self.taps, self.bound).over(*map(change, self.divisors))

    def substitute(self, variable: Atom, value: Poly) -> "Term":
        term = self.mapped(lambda poly: poly.substitute(variable, value))
        if variable.sort is not Sort.INTEGER:
            return term
        taps = tuple((sequence, index.substitute(variable, value)) for sequence, index in self.taps)
        return Term(term.top, term.divisors, regions.substituted(self.guards, variable, value), taps, self.bound)

    def conjugate(self) -> "Term":
        taps = tuple((sequence.conjugate(), index) for sequence, index in self.taps)
        return self.mapped(Poly.conjugate)._replace(taps=taps)

    def divisors_hold(self, variable: Atom) -> bool:
        return any(variable in divisor.variables for divisor in self.divisors)

    def holds(self, variable: Atom) -> bool:
        guarded = any(variable in atom.variables for linear, _ in self.guards for atom, _ in linear)
        polys = (self.top, *self.divisors, *(index for _, index in self.taps))
        return guarded or any(variable in poly.variables for poly in polys)

    def times(self, other: "Term") -> "Term":
        for clash in sorted(set(self.bound) & set(other.bound)) if self.bound and other.bound else ():
            new = fresh(Sort.INTEGER)
            bound = tuple(new if variable == clash else variable for variable in other.bound)
            other = other.substitute(clash, Poly.of(new))._replace(bound=bound)
        if len(self.taps + other.taps) > _MOST_TAPS_IN_A_PRODUCT:
            raise Unsupported(f"it multiplies more than {_MOST_TAPS_IN_A_PRODUCT} taps of symbolic length")
        guards = (
            regions.region(self.guards | other.guards) if self.guards and other.guards else self.guards or other.guards
        )
        top = other.top if self.top is ONE else self.top if other.top is ONE else self.top * other.top
        return Term(top, self.divisors + other.divisors, guards, self.taps + other.taps, self.bound + other.bound)


def merged(terms: Iterable[Term]) -> list[Term]:
    """Adds terms that differ only in `top`, and drops those that are nowhere or nothing."""
    groups: dict[tuple[Any, ...], list[Poly]] = {}
    for term in terms:
        limits.check_time()
        groups.setdefault(term[1:], []).append(term.top)
        if len(groups) > limits.TERMS:
            raise limits.LimitError(f"it has more than {limits.TERMS:,} terms")
    totals = (Term(tops[0] if len(tops) == 1 else Poly.sum(tops), *rest) for rest, tops in groups.items())
    return [term for term in totals if term.top.items and not (term.guards and regions.is_empty(term.guards))]


def common_denominator(terms: list[Term]) -> Term:
    """The sum of the terms' quotients alone, as one quotient."""
    if len(terms) == 1:
        return Term(terms[0].top, terms[0].divisors)
    common: Counter[Poly] = Counter()
    for term in terms:
        common |= Counter(term.divisors)
    tops = (prod((common - Counter(term.divisors)).elements(), start=term.top) for term in terms)
    return Term(Poly.sum(tops), tuple(common.elements()))


def _times(left: list[Term], right: list[Term]) -> list[Term]:
    return merged(a.times(b) for a in left for b in right)


@dataclass(frozen=True)
class Value:
    """sum(terms) / sum(bottom). There is a `bottom` only where a denominator holds sums, taps or cases."""

    terms: list[Term]
    bottom: list[Term] | None = None

    @staticmethod
    def of(poly: Poly) -> "Value":
        return Value([Term(poly)] if poly.items else [])

    @staticmethod
    def sum(values: Iterable["Value"]) -> "Value":
        plain, quotients = [], []
        for value in values:
            if value.bottom is None:
                plain += value.terms
            else:
                quotients.append((value.terms, value.bottom))
        terms, bottom = merged(plain), None
        for top, below in quotients:
            terms = merged(_times(terms, below) + (_times(top, bottom) if bottom else top))
            bottom = _times(bottom, below) if bottom else below
            if not bottom:
                raise Unsupported("it divides by zero")
        return Value(terms, bottom)

    def __mul__(self, other: "Value") -> "Value":
        if self.bottom is None or other.bottom is None:
            return Value(_times(self.terms, other.terms), other.bottom if self.bottom is None else self.bottom)
        return Value(_times(self.terms, other.terms), _times(self.bottom, other.bottom))

    def __add__(self, other: "Value") -> "Value":
        return Value.sum((self, other))

    def __sub__(self, other: "Value") -> "Value":
        return self + other * Value.of(-ONE)

    def mapped(self, change: Callable[[Term], Term]) -> "Value":
        return Value(merged(map(change, self.terms)), self.bottom and merged(map(change, self.bottom)))

    def conjugate(self) -> "Value":
        return self.mapped(Term.conjugate)

    @property
    def is_plain(self) -> bool:
        return self.bottom is None and not any(term.guards or term.taps or term.bound for term in self.terms)

    def quotient(self) -> Term:
        if not self.is_plain:
            raise Unsupported("a sum, a tap or a case stands inside an index, an exponent, a modulus or a function")
        return common_denominator(self.terms)

    def poly(self) -> Poly:
        quotient = self.quotient()
        if quotient.divisors:
            raise Unsupported("a symbolic denominator stands inside an index, a base, a modulus or a function")
        return quotient.top

    def inverse(self) -> "Value":
        if not self.terms:
            raise Unsupported("it divides by zero")
        if not self.is_plain:
            return Value([Term(ONE)] if self.bottom is None else self.bottom, self.terms)
        quotient = self.quotient()
        return Value([Term(prod(quotient.divisors, start=ONE)).over(quotient.top)])

    def __pow__(self, power: int) -> "Value":
        if power < 0:
            return self.inverse() ** -power
        if self.is_plain and len(self.terms) == 1 and not self.terms[0].divisors and self.terms[0].top.is_unit:
            return Value.of(self.terms[0].top ** power)
        if power > limits.EXPONENT:
            raise limits.LimitError(f"an exponent in it is above {limits.EXPONENT:,}")
        return prod([self] * power, start=Value.of(ONE))

    def within(self, union: list[Region]) -> "Value":
        """This value in a disjoint union of regions, and zero elsewhere."""
        return Value(merged(term.within(part) for part in union for term in self.whole_terms()))

    def pieces(self) -> list[tuple[Region, "Value"]]:
        """Disjoint regions that cover everything, each with the value there, free of guards if no sum needs them."""
        if self.bottom is not None or any(term.taps or term.bound for term in self.terms):
            return [(EVERYWHERE, self)]
        pieces: list[tuple[Region, list[Term]]] = [(EVERYWHERE, [])]
        for term in self.terms:
            inside, bare = [term.guards], term._replace(guards=EVERYWHERE)
            sides: list[tuple[list[Region], list[Term]]] = [(inside, [bare]), (regions.complement(inside), [])]
            pieces = [(r, old + new) for at, old in pieces for side, new in sides for r in regions.both([at], side)]
        return [(place, Value(merged(there))) for place, there in pieces]

    def whole_terms(self, variable: Atom | None = None) -> list[Term]:
        """The terms, provided that the bottom is absent or, given a variable, free of it."""
        if self.bottom is not None and (variable is None or any(term.holds(variable) for term in self.bottom)):
            raise Unsupported("a sum, a tap or a case stands in a denominator inside a sum, an integral or a case")
        return self.terms
