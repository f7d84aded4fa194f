"""The prover, asked once for each claim, and only after a glance at one point has found nothing against it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import islice

import sympy

from symlin.model import terms
from symlin.model.claims import Claim, Setting
from symlin.proof import Verdict, decide
from symlin.proof.arithmetic import CannotEvaluate
from symlin.proof.calculator import NotInteger
from symlin.proof.comparing import compare, is_defined
from symlin.proof.points import SMALL_SIZES, Points

_GLANCE_DIGITS = 15
_GLANCE_SIZES = (6, 7, 0)
_SHORT_SIZES = (2, 3, 6, 0)  # for sums within sums, which are slow to evaluate
_FIRST_INDICES = 4
_REMEMBERED = 2_000


def fails_at(claim: Claim, sizes: Iterable[int], *, once: bool = False) -> bool | None:
    """At the first of these sizes that the claim allows, whether it certainly fails. None if it allows none."""
    points = Points(claim)
    try:
        for size in sizes:
            choices = list(islice(points.of_size(size), 4))[1:] or list(islice(points.of_size(size), 1))
            tried = [point for integers in choices[:: 4 if once else 2] if (point := points.at(integers, 0))]
            if tried:
                return any(compare(claim, p, _GLANCE_DIGITS).fails for p in tried)
    except CannotEvaluate:
        return False
    return None


def _is_nested(claim: Claim) -> bool:
    binders = (each for side in (claim.left, claim.right) for each in side.atoms(terms.Binder))
    return any(isinstance(each, terms.Integration) or each.args[0].has(terms.Binder) for each in binders)


def is_undefined_somewhere(claim: Claim) -> bool:
    """Whether a denominator vanishes at some small indices that the claim allows, at a length that is not the least."""
    points = Points(claim)
    choices = (
        integers for size in (0, *_GLANCE_SIZES[:2]) for integers in islice(points.of_size(size), _FIRST_INDICES)
    )
    try:
        return any((point := points.at(each, 0)) and not is_defined(claim, point, _GLANCE_DIGITS) for each in choices)
    except (CannotEvaluate, NotInteger):
        return False


def is_possible(claim: Claim) -> bool:
    """Whether the lengths can meet the hypotheses at all: "N odd" rules out Type II."""
    filters, sizes, conditions = claim.setting.filters, set(claim.setting.sizes), claim.setting.conditions
    for filter in filters:
        if filter.length.is_number and filter.values is None:
            shortest = 2 if filter.symmetry.sign < 0 else 1
            if not filter.length.is_Integer or filter.length < shortest or filter.parity == (filter.length + 1) % 2:
                return False
    return not sizes or _has_lengths(
        replace(claim.setting, conditions=tuple(c for c in conditions if c.free_symbols <= sizes))
    )


@lru_cache(maxsize=256)
def _has_lengths(setting: Setting) -> bool:
    points = Points(Claim(sympy.S.Zero, sympy.S.Zero, setting))
    return any(next(points.of_size(size), None) is not None for size in (*SMALL_SIZES, *points.far_sizes()))


class Oracle:
    def __init__(self, digits: int) -> None:
        self.digits = digits
        self._glances: dict[Claim, bool] = {}
        self._proofs: dict[Claim, Verdict] = {}
        self._verdicts: dict[Claim, Verdict] = {}

    def glance_refutes(self, claim: Claim) -> bool:
        if len(self._glances) > _REMEMBERED:
            for memory in (self._glances, self._proofs, self._verdicts):
                memory.clear()
        if claim not in self._glances:
            self._glances[claim] = bool(
                fails_at(claim, _SHORT_SIZES, once=True) if _is_nested(claim) else fails_at(claim, _GLANCE_SIZES)
            )
        return self._glances[claim]

    def proves(self, claim: Claim) -> bool:
        return not self.glance_refutes(claim) and self.attempt(claim).status == "proved"

    def attempt(self, claim: Claim) -> Verdict:
        """The verdict that needs no search for a counterexample."""
        if claim not in self._proofs:
            self._proofs[claim] = decide(claim, digits=self.digits, search=False)
        return self._proofs[claim]

    def refutes(self, claim: Claim) -> bool:
        return self.glance_refutes(claim) or (not self.proves(claim) and self.verdict(claim).status == "refuted")

    def verdict(self, claim: Claim) -> Verdict:
        if claim not in self._verdicts:
            self._verdicts[claim] = decide(claim, digits=self.digits)
        return self._verdicts[claim]
