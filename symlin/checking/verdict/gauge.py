"""Numbers before proofs: what single edits do to a link at one point shows which wider ones are worth a proof."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations, islice

from symlin.checking.verdict.edits import Change, Editor
from symlin.latex.syntax.trees import Tree
from symlin.model.claims import Claim
from symlin.proof import Point, effort
from symlin.proof.arithmetic import CannotEvaluate, Undefined
from symlin.proof.calculator import NotInteger
from symlin.proof.comparing import enclosures
from symlin.proof.points import Points

_SIZES = (4, 5, 0)
_EDITS, _NUMBERS, _PAIRS = 60, 16, 4
_CLOSE = 1e-9
_DENOMINATOR = 1_000


class Gauge:
    """`claim_after` gives the claim of the link after some changes, or None if it then has none."""

    def __init__(self, claim_after: Callable[[Sequence[Change]], Claim | None], steps: int | None) -> None:
        self._claim_after, self._steps = claim_after, steps
        self._gaps: dict[Sequence[Change], complex | None] = {}
        self._point: Point | None = None
        self.gap = self._first_gap()

    def rules_out(self, changes: Sequence[Change]) -> bool:
        """Whether the sides still differ, or the edit cannot be read."""
        return (
            self.gap is not None
            and (after := self._gap(changes)) is not None
            and not abs(after) < _CLOSE * abs(self.gap)
        )

    def promising(self, side: Tree, editor: Editor) -> Iterator[tuple[tuple[Change, ...], int]]:
        """Changes after which the sides agree at that point, each with the number of slips that it undoes."""
        if not (gap := self.gap):
            return
        numbers = [
            tree for tree in side.walk() if tree.kind == "number" and not tree.sup and editor.text(tree) == tree.text
        ]
        for tree in numbers[:_NUMBERS]:
            yield from ((((tree.start, tree.end, text),), 1) for text in self._solved(tree, gap))
        edits = islice(
            (edit for edit in sorted(editor.edits(side), key=lambda edit: edit.cost) if edit.cost < 5), _EDITS
        )
        moves = [(edit.changes, after - gap) for edit in edits if (after := self._gap(edit.changes)) is not None]
        pairs = (
            (a, b) for (a, one), (b, other) in combinations(moves, 2) if abs(gap + one + other) < _CLOSE * abs(gap)
        )
        yield from islice(((a + b, 2) for a, b in pairs if a[-1][1] <= b[0][0] or b[-1][1] <= a[0][0]), _PAIRS)

    def _first_gap(self) -> complex | None:
        if (claim := self._claim_after(())) is None or claim.period:
            return None
        points = Points(claim)
        for integers in chain(
            (each for size in _SIZES for each in islice(points.of_size(size), 1, 4)), points.first_choices()
        ):
            self._point = points.at(integers, 0)
            if (gap := self._measured(claim)) is not None and abs(gap) > _CLOSE:
                return gap
        return None

    def _gap(self, changes: Sequence[Change]) -> complex | None:
        if changes not in self._gaps:
            claim = self._claim_after(changes)
            self._gaps[changes] = complex("nan") if claim is None else self._measured(claim)
        return self._gaps[changes]

    def _measured(self, claim: Claim) -> complex | None:
        if self._point is None:
            return None
        try:
            with effort.allowing(self._steps):
                left, right, _ = enclosures(claim, self._point)
        except NotInteger:
            return complex("nan")
        except (CannotEvaluate, Undefined, KeyError, effort.Exhausted):
            return None
        return complex((left - right).mid()) if (left - right).is_finite() else None

    def _solved(self, number: Tree, gap: complex) -> Iterator[str]:
        """The number that closes the gap, if the gap is affine in it, in its reciprocal or in its root."""
        value = float(number.text)
        after = self._gap(((number.start, number.end, str(int(value) + 2)),))
        for power in (1, -1, 0.5) if value and after is not None and abs(after - gap) > _CLOSE * abs(gap) else ():
            root = value**power - gap * ((int(value) + 2) ** power - value**power) / ((after or 0) - gap)
            if abs(root.imag) > _CLOSE or not _CLOSE < root.real < 1 / _CLOSE:
                continue
            found = Fraction(root.real ** (1 / power)).limit_denominator(_DENOMINATOR)
            if found not in (0, 1) and abs(root.real ** (1 / power) - found) < _CLOSE:
                short = found.denominator == 1 or (_DENOMINATOR % found.denominator == 0 and "." in number.text)
                yield f"{float(found):.12g}" if short else rf"\frac{{{found.numerator}}}{{{found.denominator}}}"
