"""Turns the cells on which a proof failed into integers worth trying. Untrusted: the evaluator has the last word."""

from collections.abc import Iterator

from symlin.proof.kernel import Gap, regions
from symlin.proof.kernel.atoms import Sort
from symlin.proof.kernel.ring import Poly
from symlin.proof.points import Integers

_STEPS_INTO_A_CELL = (0, 1, 2, 3, 4, 5, 8, 13, 40)


def suspects(gap: Gap) -> Iterator[Integers]:
    """Points of the gap's cell, from the corner where the lengths are least."""
    if gap.cell is None:
        return
    symbols = {symbol: poly for symbol, poly in gap.symbols.items() if symbol.is_integer}
    variables = dict.fromkeys(v for poly in symbols.values() for v in sorted(poly.variables) if v.sort is Sort.INTEGER)
    for step in _STEPS_INTO_A_CELL:
        cell, values = gap.cell, symbols
        for variable in variables:
            most, least = (regions.upper_bound(cell, Poly.of(variable) * sign) for sign in (1, -1))
            choice = (min(step, most - step) if most is not None else step) if least is None else step - least
            chosen = Poly.of(choice if most is None else min(choice, most))
            cell = regions.substituted(cell, variable, chosen)
            values = {symbol: poly.substitute(variable, chosen) for symbol, poly in values.items()}
        yield {symbol: int(poly.number or 0) for symbol, poly in values.items()}
