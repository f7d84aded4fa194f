"""What stands in for a derivation where no path of moves is found: the coefficient of one tap on each side."""

import sympy

from symlin.model.claims import Claim, Setting
from symlin.model.filters import Filter
from symlin.model.terms import Applied, Delta, Tap
from symlin.proof import decide
from symlin.theory import moves
from symlin.theory.moves.move import fresh_index, holds
from symlin.theory.shapes import changed, plain, plus, times, total

_MOST_MOVES = 12


def _exhausted(term: sympy.Expr, setting: Setting, *allowed: moves.Move) -> sympy.Expr:
    for _ in range(_MOST_MOVES):
        term = next((found.term for move in allowed for found in move.match(term, setting)), term)
    return term


def compared(claim: Claim) -> tuple[Tap, Claim] | None:
    """A free tap, and the proved equality of its coefficients. None unless each side is linear in one filter's taps."""
    setting = claim.setting
    filter = setting.filters[0] if len(setting.filters) == 1 else None
    sides = [_exhausted(side, setting, moves.unfold, moves.conjugate) for side in (claim.left, claim.right)]
    if not (filter and filter.is_arbitrary) or {each.name for side in sides for each in side.atoms(Applied)} != {"h"}:
        return None
    index = fresh_index(setting, (), *(each for side in sides for each in side.atoms(sympy.Symbol)))
    within = setting.assuming(sympy.Le(0, index), sympy.Le(index, filter.length - 1))
    weights = [_weight(side, filter, index, within) for side in sides]
    # Each pair of mirrored taps is met twice as the index runs through them all.
    share = sympy.Rational(1, 1 + abs(filter.symmetry.sign))
    linear = all(
        holds(side, total(times(share, filter.tap(index), weight), index, 0, filter.length - 1), setting)
        for side, weight in zip(sides, weights, strict=True)
    )
    equality = Claim(weights[0], weights[1], within)
    return (filter.tap(index), equality) if linear and decide(equality, search=False).status == "proved" else None


def _weight(side: sympy.Expr, filter: Filter, index: sympy.Symbol, setting: Setting) -> sympy.Expr:
    def impulses(part: sympy.Expr, _: object) -> sympy.Expr | None:
        if not isinstance(part, Tap):
            return None
        at, opposite = part.operands[0], filter.length - 1 - index
        return plus(Delta(plain(at - index)), times(filter.symmetry.sign, Delta(plain(at - opposite))))

    return _exhausted(changed(side, impulses), setting, moves.sift, moves.distribute, moves.expand)
