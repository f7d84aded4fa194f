"""Removes the bound variables of a term, one at a time, from the inside outwards."""

from collections.abc import Iterator
from itertools import product

from symlin.proof.kernel import closing, division, regions
from symlin.proof.kernel.atoms import Atom, Unsupported
from symlin.proof.kernel.regions import EVERYWHERE, Constraint, NeedCases, Region
from symlin.proof.kernel.ring import Poly
from symlin.proof.kernel.sums import Term


def unbound(term: Term, known: Region, decays: set[Poly]) -> Iterator[Term]:
    """Terms without bound variables that add up to this one, which has no taps, at every point of `known`.

    That is so wherever each number that this adds to `decays` has a negative real part.
    """
    if not term.top.items or regions.is_empty(regions.region(term.guards | known)):
        return
    if not term.bound:
        yield term
        return
    try:
        smaller = list(_simpler(term, known, decays))
    except NeedCases as need:
        if need.variable not in term.bound:
            raise
        if isinstance(need, division.NeedDivision) and need.modulus.variables & set(term.bound):
            raise Unsupported("it divides by the index of a sum") from None
        smaller = [term.in_case(need.variable, case) for case in need.cases()]
    for part in smaller:
        yield from unbound(part, known, decays)


def _in_product(variable: Atom, guard: Constraint) -> bool:
    return any(variable in atom.variables for atom in regions.products(guard))


def _without(term: Term, variable: Atom) -> Term:
    return term._replace(bound=tuple(other for other in term.bound if other != variable))


def _equation(term: Term) -> tuple[Atom, Constraint] | None:
    """A guard that leaves one value for a bound variable.

    Solving it for its innermost variable keeps the order of summation, on which an infinite sum may depend. With two
    variables in all, either leaves the same single sum.
    """
    found = []
    for guard in term.guards:
        if regions.negation((guard[0], guard[1] - 1)) in term.guards:
            weights = dict(guard[0])
            held = [variable for variable in term.bound if variable in weights or _in_product(variable, guard)]
            usable = held if len(term.bound) <= 2 else held[:1]
            found += [(abs(weights[each]), each, guard) for each in usable if not _in_product(each, guard)]
    return min(found)[1:] if found else None


def _simpler(term: Term, known: Region, decays: set[Poly]) -> Iterator[Term]:
    if equation := _equation(term):
        variable, guard = equation
        yield _without(term, variable).substitute(variable, regions.solved_for(guard, variable))
        return
    index = term.bound[0]  # the innermost
    if strided := next((guard for guard in sorted(term.guards) if _in_product(index, guard)), None):
        factor, everything = regions.as_poly(strided).derivative(index), regions.region(term.guards | known)
        signs = [each for each in map(regions.above_zero, (factor, -factor)) if regions.implies(everything, each)]
        others = term._replace(guards=term.guards - {strided}).within(signs)
        yield from map(others.within, division.without_product(strided, index, regions.region(others.guards | known)))
        return
    weights = {guard: dict(guard[0]).get(index, 0) for guard in sorted(term.guards)}
    lowers = [regions.solved_for(guard, index) for guard, weight in weights.items() if weight > 0]
    uppers = [regions.solved_for(guard, index) for guard, weight in weights.items() if weight < 0]
    if not lowers and not uppers:
        raise Unsupported("it has a sum over all integers whose terms do not fall in both directions")
    outer = _without(term, index)._replace(guards=EVERYWHERE).within(g for g, weight in weights.items() if not weight)
    for (lower, highest), (upper, lowest) in product(_tightest(lowers, 1), _tightest(uppers, -1)):
        filled = [] if lower is None or upper is None else [regions.at_least_zero(upper - lower)]
        part = outer.within([*filled, *highest, *lowest])
        if regions.is_empty(here := regions.region(part.guards | known)):
            continue
        if lower is not None and upper is not None:
            yield from closing.summed(part, index, lower, upper, here)
        for end, other, direction in ((lower, upper, 1), (upper, lower, -1)):
            for closed, decay in (
                closing.series(part, index, end, direction) if end is not None and other is None else ()
            ):
                decays.add(decay)
                yield closed


def _tightest(ends: list[Poly], sign: int) -> list[tuple[Poly | None, list[Constraint]]]:
    """Each end, with where it is the first of the greatest, or of the least. None stands for an infinite end."""
    return [
        (end, [(regions.above_zero if i < at else regions.at_least_zero)((end - x) * sign) for i, x in enumerate(ends)])
        for at, end in enumerate(ends)
    ] or [(None, [])]
