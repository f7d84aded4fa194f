"""The zeros that a worked example lists."""

import sympy

from symlin.checking.scope.facts import signal
from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.messages import show
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules.registry import rule
from symlin.latex.reading.expressions import read_alone
from symlin.latex.scope import Example
from symlin.model.stock import to_sympy

_CLOSE = 0.02  # of the taps' size, as zeros are often rounded


@rule("warning")
def not_a_zero(site: Site, step: Step, bench: Bench) -> Outcome | None:
    r"""A number is given as a zero, and is none of the filter in hand.

    Example:
        The filter $H(z) = 1 - 2z^{-1} + z^{-2}$ has a double zero at $z = -1$.
    """
    sides = step.statement.terms
    name = sides[0].lone
    if not site.words.of_zeros or step.statement.relations != ("=",) or name.text != "z" or name.sup:
        return None
    fact = next(iter(bench.facts.around(signal("h"), site)[0]), None)
    found = read_alone(sides[1], site.settings)
    point = to_sympy(found[0]) if found else None
    if (
        not fact
        or fact.reach <= site.rank
        or not isinstance(fact.value, Example)
        or point is None
        or not point.is_number
    ):
        return None
    taps = list(fact.value.taps)
    if not all(tap.is_number for tap in taps) or (point == 0 and fact.value.first < 0):
        return None
    parts = [tap * point**power for power, tap in enumerate(reversed(taps))]
    if abs(sympy.N(sum(parts))) <= _CLOSE * sum(abs(sympy.N(part)) for part in parts):
        return None
    value = (
        "has a pole"
        if point == 0
        else f"is {show(sympy.expand(sum(parts) * point ** (1 - len(taps) - fact.value.first)))}"
    )
    note = f"assumed: the taps [{', '.join(map(show, taps))}] ({fact.origin})"
    return Outcome.warning("not-a-zero", f"H(z) {value} at z = {show(point)}", (sides[0].start, sides[1].end), (note,))
