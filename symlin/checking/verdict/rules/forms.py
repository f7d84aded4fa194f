"""Definitions that are one slip from a standard form."""

from itertools import combinations

import sympy

from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules.registry import rule
from symlin.latex.reading import letters
from symlin.latex.reading.expressions import read_alone
from symlin.latex.syntax.symbols import base_letter

_PHASES = frozenset("βθΘφΦψΨ")
_LONG = 12  # parts of a term


@rule("warning")
def real_phase(site: Site, step: Step, _: Bench) -> Outcome | None:
    r"""In an exponent, the frequency has its j and a constant phase has none.

    Example:
        $$H(e^{j\omega}) = A(\omega) e^{-j\omega\tau + \phi}$$
    """
    powers = (tree for term in step.statement.terms for tree in term.walk() if tree.kind == "name" and tree.key == "e")
    for power in powers:
        found = read_alone(power.sup, site.settings) if power.sup else None
        parts = sympy.Add.make_args(sympy.expand(found[0])) if found else ()
        turning = any(
            part.has(sympy.I) and any(letters.is_frequency(x.name, site.settings) for x in part.free_symbols)
            for part in parts
        )
        for part in parts if turning else ():
            phase = part.as_coeff_Mul()[1]
            if phase.is_Symbol and base_letter(phase.name) in _PHASES:
                message = f"{phase} has no j here, so it scales the term and does not turn it"
                return Outcome.warning("real-phase", message, (power.start, power.end))
    return None


@rule("warning")
def group_delay_sign(site: Site, step: Step, _: Bench) -> Outcome | None:
    r"""The group delay is given as the slope of the phase, where it is minus that.

    Example:
        $$\tau_g(\omega) = \frac{d\phi(\omega)}{d\omega}$$
    """
    link = step.links[0] if step.links and step.links[0].first else None
    if link is None or not link.left.factors or base_letter(link.left.factors[0].text or " ") != "τ":
        return None
    first, *rest = link.right.factors or (link.right,)
    top, bottom = (each.factors for each in first.parts) if first.kind == "fraction" else ((), ())
    slope = [each.letter for each in (*top[:1], *bottom[:1])] == ["d", "d"] and len(bottom) == 2
    operand = [*top[1:], *rest]
    if not (slope and operand and letters.is_frequency(bottom[1].text or " ", site.settings)):
        return None
    if not (letters.is_angle(operand) or base_letter(operand[0].text or " ") in _PHASES) or site.words.lags:
        return None
    return Outcome.warning(
        "group-delay-sign", "the group delay is minus the slope of the phase, and this has no minus", link.span
    )


@rule("warning")
def cancelling_terms(site: Site, step: Step, _: Bench) -> Outcome | None:
    r"""A definition adds a long term and takes the very same one away, as if it had been copied and not changed.

    Example:
        $$g[n] = \delta[n] + \frac{\sin(\omega_1 n)}{\pi n} - \frac{\sin(\omega_1 n)}{\pi n}$$
    """
    body = step.statement.terms[-1]
    for one, other in combinations(
        body.parts if step.definition and body.kind == "sum" and len(body.parts) < 30 else (), 2
    ):
        spelt = ["".join(factor.spelling for factor in each.parts) for each in (one, other)]
        if spelt[0] == spelt[1] and [one.text, other.text].count("-") == 1 and len(list(one.walk())) > _LONG:
            return Outcome.warning(
                "cancelling-terms", "these two terms are the same, and cancel", (one.start, other.end)
            )
    return None
