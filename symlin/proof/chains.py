"""Makes a chain of steps, and refuses to unless every link holds."""

from collections.abc import Sequence

import sympy

from symlin.model.claims import Claim, Setting
from symlin.model.document import Basis, Chain, Relation, Step
from symlin.model.errors import InternalError
from symlin.model.terms import Terms
from symlin.proof.decision import DEFAULT_DIGITS, decide
from symlin.proof.verdict import Verdict


def require(claim: Claim, name: str, *, digits: int = DEFAULT_DIGITS) -> Verdict:
    """The verdict on a claim that symlin itself makes, which must be a proof that could be cross-checked."""
    verdict = decide(claim, digits=digits)
    if verdict.status != "proved" or not verdict.evaluated:
        outcome = "could not be cross-checked" if verdict.status == "proved" else f"is {verdict.status}"
        cause = verdict.counterexample or verdict.reason
        raise InternalError(f"{name} {outcome}: {claim.left} = {claim.right} ({cause})")
    return verdict


def proved_chain(
    label: str,
    start: sympy.Expr,
    steps: Sequence[Step],
    setting: Setting,
    *,
    where: Relation | None = None,
    vanishing: sympy.Expr = sympy.S.Zero,
    digits: int = DEFAULT_DIGITS,
) -> Chain:
    """Definitions are checked like any other link. So is a step by a lemma, but for the term that is `vanishing`."""
    lengths: set[int] = set()
    for number, (before, step) in enumerate(zip([start, *(step.term for step in steps)], steps, strict=False), 1):
        after = Terms(step.term, vanishing) if step.basis is Basis.LEMMA else step.term
        lengths.update(require(Claim(before, after, setting), f"step {number} of {label}", digits=digits).lengths)
    return Chain(label, start, tuple(steps), setting, where, tuple(sorted(lengths)))
