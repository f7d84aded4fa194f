"""Looks from both sides of an identity for a short path of moves, and has the prover decide each step of it.

Two terms meet if they have the same fingerprint, as plain algebra then joins them.
"""

import cmath
import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Claim, Setting
from symlin.model.document import Basis, Step, text
from symlin.proof import decide
from symlin.theory import moves
from symlin.theory.bridge import bridge, outline
from symlin.theory.fingerprint import are_alike, fingerprint
from symlin.theory.moves.ranges import sums_in
from symlin.theory.shapes import places

# What a step costs. A cheap move is one that a derivation nearly always needs where it applies.
_COSTS = {
    **dict.fromkeys((moves.unfold, moves.write_out, moves.conjugate, moves.zero_tap, moves.trim), 0.6),
    **dict.fromkeys((moves.sift, moves.choose_case, moves.orthogonality), 0.6),
    **dict.fromkeys((moves.split, moves.reindex, moves.symmetry, moves.parity, moves.modulus, moves.geometric), 1.0),
    **dict.fromkeys((moves.euler, moves.trigonometry, moves.swap), 1.2),
    **dict.fromkeys((moves.distribute, moves.constants_out, moves.on_circle), 1.6),
}
_DEAR = 1.6
_GROWTH = 0.02  # what each further part of a term costs
_BUDGET, _PATIENCE = 220, 12  # terms that are explored in all, and after the first meeting
_LARGEST = 400  # parts of a term


@dataclass(frozen=True)
class _Reached:
    term: sympy.Expr
    cost: float = 0.0
    before: "_Reached | None" = None
    by: moves.Rewrite | None = None

    def history(self) -> Iterator[tuple[sympy.Expr, moves.Rewrite]]:
        """Each rewriting with the term that it was applied to, the latest first."""
        if self.before and self.by:
            yield self.before.term, self.by
            yield from self.before.history()


def path(claim: Claim, digits: int, budget: int = _BUDGET) -> list[Step] | None:
    """Proved steps from its left side to its right, if any are found among this many terms."""
    return _Search(claim, digits).run(budget)


class _Search:
    def __init__(self, claim: Claim, digits: int) -> None:
        self.claim, self.costs = claim, _COSTS | dict.fromkeys(_suggested(claim), _DEAR)
        if all(any(side.has(node) for side in (claim.left, claim.right)) for node in (terms.Modulus, terms.Amplitude)):
            self.costs[moves.linear_phase] = min(_COSTS.values())
        self.reached: tuple[dict[object, _Reached], ...] = ({}, {})
        self.waiting: list[tuple[float, int, int, _Reached]] = []
        self.meetings: list[tuple[float, int, _Reached, _Reached]] = []
        self.serial = count()
        self.is_proved = cache(partial(_is_proved, setting=claim.setting, digits=digits))

    def run(self, budget: int) -> list[Step] | None:
        for side, term in enumerate((self.claim.left, self.claim.right)):
            self._reach(side, _Reached(term))
        patience = _PATIENCE
        for left in range(budget, -1, -1):
            patience -= bool(self.meetings)
            done = not (left and self.waiting)
            while self.meetings and (done or patience <= 0):
                if steps := self._proved(*heapq.heappop(self.meetings)[2:]):
                    return steps
            if done:
                break
            self._explore(*heapq.heappop(self.waiting)[2:])
        return None

    def _explore(self, side: int, reached: _Reached) -> None:
        limits.check_time()
        for move, cost in self.costs.items():
            for found in move.match(reached.term, self.claim.setting):
                self._reach(side, _Reached(found.term, reached.cost + cost, reached, found))

    def _reach(self, side: int, new: _Reached) -> None:
        key, size = outline(new.term), len(places(new.term))
        if key in self.reached[side] or size > _LARGEST or cmath.isnan(fingerprint(new.term)):
            return
        self.reached[side][key] = new
        heapq.heappush(self.waiting, (new.cost + _GROWTH * size, next(self.serial), side, new))
        for other in (each for each in self.reached[1 - side].values() if are_alike(each.term, new.term)):
            left, right = (other, new) if side else (new, other)
            # A derivation reads best if it works on its left side, and meets the right with little algebra.
            cost = left.cost + 1.05 * right.cost + 0.5 * (outline(other.term) != key)
            heapq.heappush(self.meetings, (cost, next(self.serial), left, right))

    def _proved(self, left: _Reached, right: _Reached) -> list[Step] | None:
        steps = [found.step() for _, found in reversed(list(left.history()))]
        steps += bridge(left.term, right.term, self.claim.setting)
        steps += [found.back_to(term) for term, found in right.history()]
        steps = steps or [Step(right.term, text("the same terms"), Basis.PROVED, move="rearrange")]
        steps[-1] = _ending_in(steps[-1], self.claim.right)
        befores = [self.claim.left, *(step.term for step in steps)]
        return (
            steps
            if all(self.is_proved(before, step.term) for before, step in zip(befores, steps, strict=False))
            else None
        )


def _is_proved(left: sympy.Expr, right: sympy.Expr, setting: Setting, digits: int) -> bool:
    """Equal values have equal powers and moduli, and those are far more work to compare."""
    alike = (
        left.func is right.func and isinstance(left, terms.Power | terms.Modulus) and left.args[1:] == right.args[1:]
    )
    inner = alike and _is_proved(left.args[0], right.args[0], setting, digits)
    return inner or decide(Claim(left, right, setting), digits=digits, search=False).status == "proved"


def _ending_in(step: Step, term: sympy.Expr) -> Step:
    """The term is the step's own, but for the order of its parts and the letter of an index."""
    old, new = ([each.args[1] for each in sums_in(whole)][:1] for whole in (step.term, term))
    if step.move != moves.reindex.name or not (old and new):
        return replace(step, term=term)
    words, value, *rest = step.reason
    return replace(step, term=term, reason=(words, sympy.S(value).xreplace({old[0]: new[0]}), *rest))


def _suggested(claim: Claim) -> Iterator[moves.Move]:
    """Moves that are worth trying only for some claims."""
    sides = claim.left, claim.right
    if any(side.has(terms.Modulus) for side in sides):
        yield moves.factor
    ranges = list(dict.fromkeys(each.args[2:] for side in sides for each in sums_in(side)))
    if len(ranges) > 1:
        cuts = {cut for lower, upper in ranges for cut in (lower, lower + 1, upper, upper + 1) if cut.is_finite}
        yield from (moves.split(cut) for cut in sorted(cuts, key=str))
