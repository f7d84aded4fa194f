"""What is known of the order of real variables, for cases such as |omega| <= omega_c.

Each monomial in reals counts as a free number, and 1 and pi as two more with 333/106 < pi < 355/113. The inequalities
are then homogeneous, so they have a real solution only if they have one in integers, and `regions` can decide them.
"""

from dataclasses import dataclass
from functools import lru_cache

from symlin.proof.kernel import regions
from symlin.proof.kernel.atoms import PI, Atom, Sort, Unsupported
from symlin.proof.kernel.regions import Constraint
from symlin.proof.kernel.ring import ONE, Poly

Fact = tuple[Poly, bool]  # it is at least zero, and whether strictly
_AXIOMS = ((ONE, True), (Poly.of(PI) * 106 - 333, True), (Poly.of(PI) * -113 + 355, True))


class NeedSign(Exception):
    """Asks whoever owns a variable of this real polynomial to start again for each sign that it can have."""

    def __init__(self, poly: Poly) -> None:
        self.poly = poly

    def root(self, variable: Atom) -> Poly | None:
        """The value of the variable at which the polynomial is zero, if it has a fixed slope in it."""
        slope = self.poly.derivative(variable)
        return Poly.of(variable) - self.poly * slope**-1 if slope.number else None


def is_real(poly: Poly) -> bool:
    """Is it a polynomial in pi and real variables, and more than a rational number?"""
    return poly.is_flat and bool(poly.atoms) and all(atom.sort is Sort.REAL or atom == PI for atom in poly.atoms)


@lru_cache(maxsize=1 << 10)
def _constraint(poly: Poly, strict: bool) -> Constraint:
    linear = Poly.sum(Poly.of(Atom(Sort.INTEGER, repr(Poly([(key, 1)])))) * value for key, value in poly.items.items())
    return (regions.above_zero if strict else regions.at_least_zero)(linear)


@dataclass(frozen=True)
class Order:
    """`owned` are the variables for which somebody will answer a `NeedSign`."""

    owned: frozenset[Atom] = frozenset()
    facts: tuple[Fact, ...] = ()

    def given(self, *facts: Fact, owning: Atom | None = None) -> "Order":
        return Order(self.owned | ({owning} if owning else set()), (*self.facts, *facts))

    def allows(self, *facts: Fact) -> bool:
        return not regions.is_empty(regions.region(_constraint(*fact) for fact in (*_AXIOMS, *self.facts, *facts)))

    def holds(self, poly: Poly, strict: bool) -> bool:
        """Whether poly >= 0, or poly > 0, where the facts settle that."""
        if poly.number is None and not is_real(poly):
            raise Unsupported("a condition mixes integers with other numbers, or holds a function")
        if not self.allows((-poly, not strict)):
            return True
        if not self.allows((poly, strict)):
            return False
        if not poly.variables or not poly.variables <= self.owned:
            raise Unsupported("it cannot tell the sign of a real number in a condition")
        raise NeedSign(poly)

    def sign(self, poly: Poly) -> int:
        return 1 if self.holds(poly, True) else -1 if self.holds(-poly, True) else 0
