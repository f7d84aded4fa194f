"""Numbers before proofs: what single edits do to a link at one point shows which wider ones are worth a proof."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice

from symlin.checking.verdict.edits import Change, Editor
from symlin.latex.syntax.trees import Tree
from symlin.model.claims import Claim
from symlin.proof import Point
from symlin.proof.arithmetic import CannotEvaluate, Undefined
from symlin.proof.calculator import NotInteger
from symlin.proof.comparing import enclosures
from symlin.proof.points import Points

_SIZES = (6, 7, 0)
_EDITS, _NUMBERS, _PAIRS = 60, 16, 4
_CLOSE = 1e-9
_DENOMINATOR = 1_000


class Gauge:
    def __init__(self, claim_after: Callable[[Sequence[Change]], Claim | None]) -> None:
        self._claim_after = claim_after
        self._point: Point | None = None

    def promising(self, side: Tree, editor: Editor) -> Iterator[tuple[tuple[Change, ...], int]]:
        """Changes after which the sides agree at that point, each with the number of slips that it undoes."""
        if not (gap := self._first_gap()):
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
        if (claim := self._claim_after(())) is None:
            return None
        points = Points(claim)
        for integers in (each for size in _SIZES for each in islice(points.of_size(size), 1, 4) or ()):
            self._point = points.at(integers, 0)
            if (gap := self._gap(())) and abs(gap) > _CLOSE:
                return gap
        self._point = next((points.at(each, 0) for each in points.first_choices()), None)
        return gap if (gap := self._gap(())) and abs(gap) > _CLOSE else None

    def _gap(self, changes: Sequence[Change]) -> complex | None:
        claim = self._claim_after(changes)
        if claim is None or self._point is None or not set(claim.symbols) <= self._point.values.keys():
            return None
        try:
            left, right, _ = enclosures(claim, self._point)
        except (CannotEvaluate, NotInteger, Undefined, KeyError):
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
            if found and abs(root.real ** (1 / power) - found) < _CLOSE:
                short = found.denominator == 1 or (_DENOMINATOR % found.denominator == 0 and "." in number.text)
                yield f"{float(found):.12g}" if short else rf"\frac{{{found.numerator}}}{{{found.denominator}}}"
