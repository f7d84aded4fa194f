"""Division by a symbolic integer M, as in decimation, circular shifts and sums of M-th roots of unity."""

from fractions import Fraction
from math import lcm

from symlin.proof.kernel import regions
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported, fresh
from symlin.proof.kernel.regions import Case, Constraint, NeedCases, Region
from symlin.proof.kernel.ring import ZERO, Poly

_MOST_PERIODS = 8
_QUOTIENT = "q"  # marks a variable that came of a division, so that none is divided for ever


class NeedDivision(NeedCases):
    """Where M >= 1, each integer is M q + r for exactly one q and one r in 0..M-1."""

    def __init__(self, variable: Atom, modulus: Poly) -> None:
        self.variable, self.modulus = variable, modulus

    def cases(self) -> list[Case]:
        q, r = fresh(Sort.INTEGER, _QUOTIENT), fresh(Sort.INTEGER, _QUOTIENT)
        return [
            Case(self.modulus * q + r, (r, q), regions.between(ZERO, Poly.of(r), self.modulus - 1)),
            Case(Poly.of(self.variable), (self.variable,), regions.region([regions.at_least_zero(-self.modulus)])),
        ]


def _periods(known: Region, top: Poly, modulus: Poly) -> int | None:
    """A number t with |top| < t * modulus throughout `known`. That makes the modulus positive."""
    for most in range(1, _MOST_PERIODS):
        if all(regions.implies(known, regions.above_zero(modulus * most + top * sign)) for sign in (1, -1)):
            return most
    return None


def divided(top: Poly, modulus: Poly, known: Region) -> list[tuple[Region, Poly]]:
    """floor(top / modulus) on each of some disjoint regions, which cover `known`. The modulus is positive there.

    With top = modulus * u + v for a whole u, it is u + t where t * modulus <= v < (t + 1) * modulus.
    """
    lead, weight = min(modulus.affine()[0].items())
    multiple = Poly.flat(
        (tuple(item for item in powers if item[0] != lead), Fraction(value) / weight)
        for (powers, _), value in top.items.items()
        if len(powers) == 2 and (lead, 1) in powers
    )
    rest = top - modulus * multiple
    loose = sorted(rest.affine()[0].keys() - modulus.variables)
    most = _periods(known, rest, modulus) if multiple.is_whole else None
    if most is not None:
        sides = ((rest - modulus * t, t) for t in range(-most, most))
        cases = ((regions.region([regions.at_least_zero(v), regions.above_zero(modulus - v)]), t) for v, t in sides)
        return [(place, multiple + t) for place, t in cases if not regions.is_empty(regions.region(place | known))]
    if modulus.is_whole and regions.implies(known, regions.above_zero(modulus)):
        for variable in loose:
            if not variable.parts[0].endswith(_QUOTIENT) and _periods(known, Poly.of(variable), modulus) is None:
                raise NeedDivision(variable, modulus)
    raise Unsupported(
        "it divides by an integer that is not seen to be positive, or that may be small beside a constant"
    )


def multiples(top: Poly, modulus: Poly, known: Region) -> list[Region]:
    """Disjoint regions that hold exactly those points of `known` at which top / modulus is an integer."""
    scale = lcm(*(value.denominator for value in modulus.items.values()))
    top, modulus = top * scale, modulus * scale
    return [regions.equal_to_zero(top - modulus * quotient) for _, quotient in divided(top, modulus, known)]


def without_product(guard: Constraint, variable: Atom, known: Region) -> list[Region]:
    """The guard within `known`, with the variable's factor M divided out: x >= 0 exactly where floor(x / M) >= 0."""
    poly = regions.as_poly(guard)
    factor = poly.derivative(variable)
    if variable in factor.variables:
        raise Unsupported("a limit, an index or a condition holds the square of an index")
    modulus = factor if regions.implies(known, regions.at_least_zero(factor)) else -factor
    found = divided(poly, modulus, known)
    linear = [regions.region([*place, regions.at_least_zero(quotient)]) for place, quotient in found]
    if any(variable in atom.variables for part in linear for each in part for atom in regions.products(each)):
        raise Unsupported("a limit, an index or a condition is not of the first degree in integers")
    return linear
