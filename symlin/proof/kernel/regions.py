"""Sets of integer points cut out by linear inequalities.

Fourier-Motzkin elimination, with each inequality tightened to the integers, derives only true consequences. So
"empty" and "bounded by b" are always right, though an empty region may go unnoticed. A product of two
integers counts as one more integer, free of its factors, which only makes a region seem larger.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from symlin.model import limits
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported
from symlin.proof.kernel.ring import Poly, Rational

Linear = tuple[tuple[Atom, int], ...]
Constraint = tuple[Linear, int]  # linear + constant >= 0
Region = frozenset[Constraint]  # all of them hold

EVERYWHERE: Region = frozenset()
_FALSE: Constraint = ((), -1)
_PROBE = Atom(Sort.INTEGER, "probe")


class Case(NamedTuple):
    """An integer is `image`, for one choice of the `variables` that satisfies `where`."""

    image: Poly
    variables: tuple[Atom, ...]
    where: Region = EVERYWHERE


class NeedCases(Exception):
    """Asks whoever owns an integer variable to start again in each of some cases, which cover every value once."""

    variable: Atom

    def cases(self) -> list[Case]:
        raise NotImplementedError


class NeedResidues(NeedCases):
    def __init__(self, variable: Atom, modulus: int) -> None:
        self.variable, self.modulus = variable, modulus

    def cases(self) -> list[Case]:
        if self.modulus > limits.RESIDUES or not self.variable.is_variable:
            raise Unsupported(f"it splits into more than {limits.RESIDUES} cases by remainder")
        return [Case(Poly.of(self.variable) * self.modulus + r, (self.variable,)) for r in range(self.modulus)]


def whole_coefficients(poly: Poly) -> None:
    """Asks for residues until only the constant of this affine polynomial can be a fraction."""
    for variable, value in sorted(poly.affine()[0].items()):
        if value.denominator != 1:
            raise NeedResidues(variable, value.denominator)


def _tight(coefficients: dict[Atom, int], constant: int) -> Constraint:
    common = gcd(*coefficients.values())
    if not common:
        return _FALSE if constant < 0 else ((), 0)
    return tuple(sorted((atom, value // common) for atom, value in coefficients.items() if value)), constant // common


def _coefficients(poly: Poly) -> tuple[dict[Atom, Rational], Rational]:
    products = {
        Atom(Sort.PRODUCT, Poly.flat([(powers, 1)])): value
        for (powers, exponent), value in poly.items.items()
        if not exponent and sum(power for _, power in powers) == 2 and all(a.sort is Sort.INTEGER for a, _ in powers)
    }
    for atom, value in products.items():
        poly -= atom.parts[0] * value
    coefficients, constant = poly.affine()
    return coefficients | products, constant


def products(constraint: Constraint) -> list[Atom]:
    return [atom for atom, _ in constraint[0] if atom.sort is Sort.PRODUCT]


@lru_cache(maxsize=1 << 12)
def at_least_zero(poly: Poly) -> Constraint:
    coefficients, constant = _coefficients(poly)
    scale = lcm(constant.denominator, *(value.denominator for value in coefficients.values()))
    return _tight({atom: int(value * scale) for atom, value in coefficients.items()}, int(constant * scale))


def negation(constraint: Constraint) -> Constraint:
    linear, constant = constraint
    return tuple((atom, -value) for atom, value in linear), -constant - 1


@lru_cache(maxsize=1 << 10)
def above_zero(poly: Poly) -> Constraint:
    return negation(at_least_zero(-poly))


@lru_cache(maxsize=1 << 11)
def as_poly(constraint: Constraint) -> Poly:
    linear, constant = constraint
    plain = Poly.flat([((), constant), *((((atom, 1),), value) for atom, value in linear if atom.is_variable)])
    return Poly.sum([plain, *(atom.parts[0] * value for atom, value in linear if not atom.is_variable)])


def region(constraints: Iterable[Constraint]) -> Region:
    """Keeps the strongest constraint in each direction."""
    strongest: dict[Linear, int] = {}
    for linear, constant in constraints:
        if (linear or constant < 0) and constant < strongest.setdefault(linear, constant):
            strongest[linear] = constant
    return frozenset(strongest.items())


@lru_cache(maxsize=1 << 10)
def between(lower: Poly, value: Poly, upper: Poly) -> Region:
    return region([at_least_zero(value - lower), at_least_zero(upper - value)])


@lru_cache(maxsize=1 << 10)
def equal_to_zero(poly: Poly) -> Region:
    return region([at_least_zero(poly), at_least_zero(-poly)])


def both(left: list[Region], right: list[Region]) -> list[Region]:
    """The intersection of two disjoint unions of regions."""
    return [joint for a in left for b in right if not is_empty(joint := region(a | b))]


def complement(union: list[Region]) -> list[Region]:
    """Everything else, as a disjoint union: outside each region, some first constraint fails."""
    rest = [EVERYWHERE]
    for part in union:
        ordered = sorted(part)
        rest = both(rest, [region([*ordered[:i], negation(failing)]) for i, failing in enumerate(ordered)])
    return rest


@lru_cache(maxsize=1 << 12)
def substituted(constraints: Region, variable: Atom, value: Poly) -> Region:
    """`value` has integer coefficients."""
    coefficients, offset = _coefficients(value)

    def image(linear: Linear, constant: int) -> Constraint:
        if any(variable in atom.variables for atom in products((linear, constant))):
            return at_least_zero(as_poly((linear, constant)).substitute(variable, value))
        result = dict(linear)
        weight = result.pop(variable, 0)
        for atom, coefficient in coefficients.items():
            result[atom] = result.get(atom, 0) + weight * int(coefficient)
        return _tight(result, constant + weight * int(offset))

    return region(image(*constraint) for constraint in constraints)


def _shadow(constraints: Region, kept: Atom | None) -> Region:
    """Consequences of the constraints in which no variable but `kept` appears."""
    while True:
        limits.check_time()
        signs: dict[Atom, list[int]] = {}
        for linear, _ in constraints:
            if not linear:
                return frozenset({_FALSE})
            for atom, value in linear:
                signs.setdefault(atom, [0, 0])[value > 0] += 1
        candidates = [(below * above, atom) for atom, (below, above) in signs.items() if atom != kept]
        if not candidates:
            return constraints
        variable = min(candidates)[1]
        lower, upper, result = [], [], []
        for constraint in constraints:
            coefficients = dict(constraint[0])
            weight = coefficients.get(variable, 0)
            if weight > 0:
                lower.append((weight, coefficients, constraint[1]))
            elif weight < 0:
                upper.append((-weight, coefficients, constraint[1]))
            else:
                result.append(constraint)
        for a, first, first_constant in lower:
            limits.check_time()
            for b, second, second_constant in upper:
                mixed = {atom: b * first.get(atom, 0) + a * second.get(atom, 0) for atom in first | second}
                result.append(_tight(mixed, b * first_constant + a * second_constant))
        constraints = region(result)


@lru_cache(maxsize=1 << 14)
def is_empty(constraints: Region) -> bool:
    return bool(_shadow(constraints, None))


@lru_cache(maxsize=1 << 12)
def implies(constraints: Region, consequence: Constraint) -> bool:
    return consequence in constraints or is_empty(region([*constraints, negation(consequence)]))


@lru_cache(maxsize=1 << 11)
def upper_bound(constraints: Region, poly: Poly) -> int | None:
    """A number that a whole affine polynomial does not exceed in the region, if one is found."""
    shadow = _shadow(region([*constraints, at_least_zero(poly - _PROBE)]), _PROBE)
    return next((constant for linear, constant in shadow if linear in ((), ((_PROBE, -1),))), None)


@lru_cache(maxsize=1 << 11)
def solved_for(constraint: Constraint, variable: Atom) -> Poly:
    """The value of the variable at which the constraint holds with equality. It is in none of its products."""
    coefficients = dict(constraint[0])
    weight = coefficients[variable]
    for other, value in constraint[0]:
        if value % weight:
            raise NeedResidues(other, abs(weight) // gcd(weight, value))
    # The coefficients have no common factor, so the weight is now 1 or -1.
    return Poly.of(variable) - as_poly(constraint) * weight
