"""Closed forms for sums and integrals of exponential polynomials.

These rules divide by quantities that are shown to be nonzero for all but a nowhere dense set of the real and
complex variables. For fixed integers, both sides of a claim are continuous in those variables wherever they are
defined, so an identity that holds off that set holds on it too.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from symlin.proof.kernel import regions
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.regions import EVERYWHERE, NeedResidues, Region
from symlin.proof.kernel.ring import J_PI, ONE, ZERO, Poly, Powers, Rational, divided_out, exp
from symlin.proof.kernel.sums import Term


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
        generic = varying and all(a.variables and a.sort not in (Sort.CALL, Sort.INVERSE) for a in varying)
        logarithm = len(key) == 1 and key[0][0].sort is Sort.LOG and key[0][1] == 1
        if exponent or not (generic or logarithm or key in ((), ((J, 1),), ((PI, 1),), J_PI)):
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


def _where_ratio_is_one(slope: Poly, known: Region) -> list[Region]:
    """The points of `known` at which exp(slope) = 1: the slope is 2 pi j times an integer."""
    components, divisor = _components(slope)
    turns = components.pop(J_PI, ZERO) * Fraction(1, 2)
    on_circle = _all_zero(components)
    if not on_circle:
        return []
    if divisor == ONE:
        regions.whole_coefficients(turns)
        return on_circle if turns.is_whole else []
    multiples = [regions.equal_to_zero(turns - divisor * t) for t in regions.quotients(known, turns, divisor)]
    return regions.both(regions.both(on_circle, multiples), [known])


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


def _summed(term: Term, index: Atom, lower: Poly, upper: Poly, known: Region) -> Iterator[Term]:
    """The sum of p(k) r^k over a range that is not empty, as F(upper + 1) - F(lower).

    With D the forward difference, F(k) is the sum over i of  r^k (-r)^i D^i p(k) / (r - 1)^(i+1)  where r != 1,
    and of  D^i p(0) binomial(k, i + 1)  where r = 1. Orthogonality of roots of unity is a case of this.
    """
    k = Poly.of(index)
    for slope, polynomial in _by_slope(term, index).items():
        ratio, ones = exp(slope), _where_ratio_is_one(slope, known)
        differences = [polynomial]
        while index in differences[-1].variables:
            differences.append(differences[-1].substitute(index, k + 1) - differences[-1])
        binomial, others = ONE, regions.both(regions.complement(ones), [known])
        for i, difference in enumerate(differences):
            binomial *= (k - i) * Fraction(1, i + 1)
            top = _across(difference.substitute(index, ZERO) * binomial, index, lower, upper + 1)
            yield from (term._replace(top=top).within(part) for part in ones)
            top = _across(difference * (-ratio) ** i * exp(slope * k), index, lower, upper + 1)
            yield from (term._replace(top=top).over(*[ratio - 1] * (i + 1)).within(part) for part in others)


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


def unbound(term: Term, known: Region) -> Iterator[Term]:
    """Terms without bound variables that add up to this one, which has no taps, at every point of `known`."""
    if not term.top.items or regions.is_empty(regions.region(term.guards | known)):
        return
    if not term.bound:
        yield term
        return
    try:
        smaller = list(_one_variable_fewer(term, known))
    except NeedResidues as need:
        if need.variable not in term.bound:
            raise
        smaller = [term.substitute(need.variable, image) for image in need.images()]
    for part in smaller:
        yield from unbound(part, known)


def _one_variable_fewer(term: Term, known: Region) -> Iterator[Term]:
    def without(variable: Atom) -> Term:
        return term._replace(bound=tuple(other for other in term.bound if other != variable))

    equations = [
        (abs(weight), variable, (linear, constant))
        for linear, constant in term.guards
        if regions.negation((linear, constant - 1)) in term.guards
        for variable, weight in linear
        if variable in term.bound
    ]
    if equations:
        _, variable, equation = min(equations)
        yield without(variable).substitute(variable, regions.solved_for(equation, variable))
        return
    index = term.bound[0]  # the innermost
    weights = {guard: dict(guard[0]).get(index, 0) for guard in sorted(term.guards)}
    lowers = [regions.solved_for(guard, index) for guard, weight in weights.items() if weight > 0]
    uppers = [regions.solved_for(guard, index) for guard, weight in weights.items() if weight < 0]
    if not lowers or not uppers:
        raise Unsupported("it has an infinite sum that the taps do not cut off")
    outer = without(index)._replace(guards=EVERYWHERE).within(guard for guard, weight in weights.items() if not weight)
    for (a, lower), (b, upper) in product(enumerate(lowers), enumerate(uppers)):
        part = outer.within(
            [
                regions.at_least_zero(upper - lower),
                *_first_greatest(lowers, a),
                *_first_greatest([-u for u in uppers], b),
            ]
        )
        if not regions.is_empty(here := regions.region(part.guards | known)):
            yield from _summed(part, index, lower, upper, here)


def _first_greatest(values: list[Poly], chosen: int) -> list[regions.Constraint]:
    return [
        (regions.above_zero if i < chosen else regions.at_least_zero)(values[chosen] - other)
        for i, other in enumerate(values)
    ]
