"""A formula that counts the taps otherwise than the words before it."""

from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules.registry import rule
from symlin.checking.verdict.trial import Trial
from symlin.latex.links import Link


@rule("warning")
def length_or_order(proof: Outcome, link: Link, trial: Trial) -> Outcome | None:
    r"""It holds only if the letter that the text calls the order is the length.

    Where several formulas of a section use the letter so, they overrule the word.

    Example:
        A symmetric filter of order $L$ has $$h[n] = h[L-1-n].$$
    """
    size = proof.scene.size if proof.scene and proof.readings[0].has_taps else None
    for stated in trial.scope.sizes if size and not size.origin else ():
        if size and stated.origin and stated.name == size.name and stated not in (size, *trial.custom.sizes):
            message = (
                f"it holds if {size.name} is the length, but {stated.origin} calls that the order, which is one less"
            )
            return Outcome.warning("length-or-order", message, link.span)
    return None
