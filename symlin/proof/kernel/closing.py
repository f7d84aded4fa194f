"""Closed forms for sums and integrals of exponential polynomials.

These rules divide by quantities that are shown to be nonzero for all but a nowhere dense set of the real and
complex variables. For fixed integers, both sides of a claim are continuous in those variables wherever they are
defined, so an identity that holds off that set holds on it too.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import factorial

from symlin.proof.kernel import division, regions
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.regions import Region
from symlin.proof.kernel.ring import (
    J_PI,
    ONE,
    ZERO,
    Monomial,
    Poly,
    Powers,
    Rational,
    as_monomial,
    can_be_named,
    divided_out,
    exp,
    factorial_of,
    logarithm,
)
from symlin.proof.kernel.sums import Term

_MOST_LEFT_OUT = 8


def _has_base(poly: Poly) -> bool:
    return any(atom.sort is Sort.LOG and getattr(atom.parts[0], "sort", None) is Sort.BASE for atom in poly.atoms)


def _components(poly: Poly) -> tuple[dict[Powers, Poly], Poly]:
    """Writes a flat polynomial as sum(key * component) / divisor, with components and divisor in integers alone.

    The keys admitted are linearly independent over the rationals: monomials in variables, their logarithms, j and
    the transcendental pi; and 1, j, pi, j pi and the logarithms of primes (Baker's theorem).
    """
    inverses = [atom for atom in poly.atoms if atom.sort is Sort.INVERSE]
    divisor = inverses[0].parts[0] if len(inverses) == 1 else ONE
    groups: dict[Powers, list[tuple[Powers, Rational]]] = {}
    for (powers, exponent), value in divided_out(poly * divisor).items.items():
        key = tuple(item for item in powers if item[0].sort is not Sort.INTEGER)
        varying = [atom for atom, _ in key if atom.sort is not Sort.CONSTANT]
        generic = varying and all(a.variables and (a.is_variable or a.sort is Sort.LOG) for a in varying)
        logged = len(key) == 1 and key[0][0].sort is Sort.LOG and key[0][1] == 1
        if exponent or _has_base(poly) or not (generic or logged or key in ((), ((J, 1),), ((PI, 1),), J_PI)):
            raise Unsupported("it cannot tell where a frequency or a ratio vanishes")
        groups.setdefault(key, []).append((tuple(item for item in powers if item not in key), value))
    return {key: Poly.flat(items) for key, items in groups.items()}, divisor


def _all_zero(components: dict[Powers, Poly]) -> list[Region]:
    if any(component.number is not None for component in components.values()):
        return []
    return [regions.region(c for component in components.values() for c in regions.equal_to_zero(component))]


def where_zero(poly: Poly) -> list[Region]:
    """The integers at which a flat polynomial is zero for all values of the other variables."""
    return _all_zero(_components(poly)[0])


def _is_generic(poly: Poly) -> bool:
    """Is it seen not to be identically zero, whatever the integers are?"""
    unfolded = poly.unfolded()
    return bool(unfolded.items) and can_be_named(unfolded)


def _where_ratio_is_one(slope: Poly, known: Region) -> list[Region]:
    """The points of `known` at which exp(slope) = 1: the slope is 2 pi j times an integer."""
    if _has_base(slope) and _is_generic(exp(slope) - 1):
        return []
    components, divisor = _components(slope)
    turns = components.pop(J_PI, ZERO) * Fraction(1, 2)
    on_circle = _all_zero(components)
    if not on_circle:
        return []
    if divisor == ONE:
        regions.whole_coefficients(turns)
        return on_circle if turns.is_whole else []
    return regions.both(regions.both(on_circle, division.multiples(turns, divisor, known)), [known])


def _by_slope(term: Term, variable: Atom) -> dict[Poly, Poly]:
    """Writes the top as the sum of  polynomial * exp(slope * variable)."""
    if term.divisors_hold(variable) or any(variable in a.variables for a in term.top.atoms - {variable}):
        raise Unsupported("a sum or an integral has its variable in a denominator or inside a function")
    groups: dict[Poly, list[Poly]] = {}
    for coefficient, exponent in term.top.pieces():
        in_coefficient = {dict(powers).get(variable, 0) for powers, _ in coefficient.items}
        in_exponent = {dict(powers).get(variable, 0) for powers, _ in exponent.items}
        if min(in_coefficient) < 0 or not in_exponent <= {0, 1}:
            raise Unsupported("a sum or an integral is not of a polynomial times an exponential")
        rest = exponent.substitute(variable, ZERO)
        groups.setdefault(exponent.substitute(variable, ONE) - rest, []).append(coefficient * exp(rest))
    return {slope: Poly.sum(parts) for slope, parts in groups.items()}


def _across(primitive: Poly, variable: Atom, start: Poly, stop: Poly) -> Poly:
    return primitive.substitute(variable, stop) - primitive.substitute(variable, start)


def _differences(polynomial: Poly, index: Atom) -> list[Poly]:
    found = [polynomial]
    while index in found[-1].variables:
        found.append(found[-1].substitute(index, Poly.of(index) + 1) - found[-1])
    return found


def summed(term: Term, index: Atom, lower: Poly, upper: Poly, known: Region) -> Iterator[Term]:
    """The sum of p(k) r^k over a range that is not empty, as F(upper + 1) - F(lower).

    With D the forward difference, F(k) is the sum over i of  r^k (-r)^i D^i p(k) / (r - 1)^(i+1)  where r != 1,
    and of  D^i p(0) binomial(k, i + 1)  where r = 1. Orthogonality of roots of unity is a case of this.
    """
    if any(atom.sort is Sort.FACTORIAL and index in atom.variables for atom in term.top.atoms):
        yield from _binomial_sum(term, index, lower, upper)
        return
    k = Poly.of(index)
    for slope, polynomial in _by_slope(term, index).items():
        ratio, ones, differences = exp(slope), _where_ratio_is_one(slope, known), _differences(polynomial, index)
        binomial, others = ONE, regions.both(regions.complement(ones), [known])
        for i, difference in enumerate(differences):
            binomial *= (k - i) * Fraction(1, i + 1)
            top = _across(difference.substitute(index, ZERO) * binomial, index, lower, upper + 1)
            yield from (term._replace(top=top).within(part) for part in ones)
            top = _across(difference * (-ratio) ** i * exp(slope * k), index, lower, upper + 1)
            yield from (term._replace(top=top).over(*[ratio - 1] * (i + 1)).within(part) for part in others)


def series(term: Term, index: Atom, end: Poly, direction: int) -> Iterator[tuple[Term, Poly]]:
    """The sum from `end` to plus or minus infinity, each part with a number whose real part must be negative.

    That makes |r^k| fall geometrically, so r != 1, and the F of `summed` tends to zero.
    """
    k, start = Poly.of(index), end if direction > 0 else end + 1
    for slope, polynomial in _by_slope(term, index).items():
        ratio = exp(slope)
        if (ratio * ratio.conjugate() - 1).vanishes():
            raise Unsupported("it has an infinite sum whose terms do not fall geometrically")
        for i, difference in enumerate(_differences(polynomial, index)):
            top = (difference * (-ratio) ** i * exp(slope * k)).substitute(index, start) * -direction
            yield term._replace(top=top).over(*[ratio - 1] * (i + 1)), slope * direction


def whole_power(base: Poly, power: Poly) -> list[Term]:
    """b^n = exp(n log b) for a whole n and any logarithm. 0^n is 1 at n = 0, and else zero or undefined."""
    if base.vanishes():
        return [Term(ONE, guards=regions.equal_to_zero(power))]
    return [Term(exp(logarithm(as_monomial(base)) * power))]


def _binomial_sum(term: Term, index: Atom, lower: Poly, upper: Poly) -> Iterator[Term]:
    """The binomial theorem, for a summand p(i) r^i / (i! (n - i)!) in which i is the index plus a constant.

    Newton's series is p(i) = sum over d of D^d p(0) i! / (d! (i - d)!), so the sum over i = 0..n is that over d <= n
    of D^d p(0) r^d (1 + r)^(n-d) / (d! (n - d)!). The few terms that the limits leave out are then taken away.
    """
    groups: dict[Powers, list[tuple[Monomial, Rational]]] = {}
    for (powers, exponent), value in term.top.items.items():
        key = tuple(item for item in powers if item[0].sort is Sort.FACTORIAL and index in item[0].variables)
        groups.setdefault(key, []).append(((tuple(item for item in powers if item not in key), exponent), value))
    for key, items in groups.items():
        counts = {atom.parts[0].derivative(index).number: atom.parts[0] for atom, power in key if power == -1}
        if len(key) != 2 or counts.keys() != {1, -1}:
            raise Unsupported("a sum has factorials, and is no case of the binomial theorem")
        n, offset = counts[1] + counts[-1], counts[1] - index
        missing = [(lower + offset).number, (n - upper - offset).number]
        if any(count is None or not 0 <= count <= _MOST_LEFT_OUT for count in missing):
            raise Unsupported("a sum of binomial coefficients stops short of their range")
        rest = term._replace(top=Poly(items).substitute(index, Poly.of(index) - offset))
        for i in [*map(Poly.of, range(int(missing[0] or 0))), *(n - i for i in range(int(missing[1] or 0)))]:
            yield term._replace(top=-rest.top.substitute(index, i) * (factorial_of(i) * factorial_of(n - i)) ** -1)
        for slope, polynomial in _by_slope(rest, index).items():
            for d, difference in enumerate(_differences(polynomial, index)):
                top = difference.substitute(index, ZERO) * exp(slope * d) * (factorial_of(n - d) * factorial(d)) ** -1
                for power in whole_power(exp(slope) + 1, n - d):
                    yield term._replace(top=top * power.top).within([*power.guards, regions.at_least_zero(n - d)])


def integrated(term: Term, variable: Atom, lower: Poly, upper: Poly) -> Iterator[Term]:
    """The integral of p(t) exp(s t): by parts where s != 0, and from p's Taylor series at 0 where s = 0."""
    t = Poly.of(variable)
    for slope, polynomial in _by_slope(term, variable).items():
        if any(atom.sort is Sort.INVERSE for atom in slope.atoms):
            raise Unsupported("an integral's frequency has a symbolic denominator")
        zeros, derivatives, power = where_zero(slope), [polynomial], ONE
        while variable in derivatives[-1].variables:
            derivatives.append(derivatives[-1].derivative(variable))
        for i, derivative in enumerate(derivatives):
            power *= t * Fraction(1, i + 1)
            top = _across(derivative.substitute(variable, ZERO) * power, variable, lower, upper)
            yield from (term._replace(top=top).within(part) for part in zeros)
            top = _across(derivative * (-1) ** i * exp(slope * t), variable, lower, upper)
            yield from (term._replace(top=top).over(*[slope] * (i + 1)).within(p) for p in regions.complement(zeros))
