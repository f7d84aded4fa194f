"""Decides whether the difference of two sides vanishes, and makes the only `Theorem`s.

The difference is a polynomial in unconstrained taps, so it vanishes if the coefficient of each product of taps
does. That coefficient is a piecewise exponential polynomial in the indices and the lengths. It is split into
cells, and on each it must reduce to zero; a cell that is thin in some direction is cut into slices first.
"""

from collections.abc import Iterator
from dataclasses import InitVar, dataclass, field
from itertools import permutations

import sympy

from symlin.model import limits
from symlin.model.claims import Claim
from symlin.proof.kernel import closing, regions
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported
from symlin.proof.kernel.meaning import Excluded, Meaning, NeedValue, sort_of
from symlin.proof.kernel.regions import EVERYWHERE, NeedResidues, Region
from symlin.proof.kernel.ring import ONE, Poly
from symlin.proof.kernel.signs import without_moduli
from symlin.proof.kernel.sums import Term, Value, common_denominator, fresh, merged

_SEAL = object()
_MOST_SLICES = 2_000
Symbols = dict[sympy.Symbol, Poly]


@dataclass(frozen=True)
class Theorem:
    """The claim holds at every point of its setting at which both sides are defined."""

    claim: Claim
    seal: InitVar[object] = None

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the kernel makes a Theorem")


@dataclass(frozen=True)
class Gap:
    """Why a proof failed. Where a coefficient did not vanish: on which cell, and the claim's symbols there."""

    reason: str
    cell: Region | None = None
    symbols: Symbols = field(default_factory=dict)


def prove(claim: Claim) -> Theorem | Gap:
    return next(gaps(claim), None) or Theorem(claim, _SEAL)


def gaps(claim: Claim) -> Iterator[Gap]:
    """Everything that stands between the claim and its proof."""
    try:
        symbols = {symbol: Poly.of(fresh(sort_of(symbol))) for symbol in claim.symbols}
        yield from _case_gaps(without_moduli(claim), symbols, frozenset())
    except Unsupported as error:
        yield Gap(str(error))
    except RecursionError:
        yield Gap("it is nested too deeply, or a definition refers to itself")


def _case_gaps(claim: Claim, symbols: Symbols, excluded: Excluded) -> Iterator[Gap]:
    free = {symbol: Value.of(poly) for symbol, poly in symbols.items()}
    meaning, cases = Meaning(claim.setting, free, excluded), [EVERYWHERE]
    try:
        for hypothesis in (part for whole in claim.setting.hypotheses for part in sympy.And.make_args(whole)):
            try:
                cases = regions.both(cases, meaning.condition(hypothesis, free))
            except Unsupported:
                continue  # Proving the claim without a hypothesis proves it with one.
            if not cases:
                return
        meaning.known = cases[0].intersection(*cases)
        difference = meaning.value(claim.left, free) - meaning.value(claim.right, free)
    except NeedResidues as need:
        for image in need.images():
            yield from _case_gaps(claim, _substituted(symbols, need.variable, image), excluded)
        return
    except NeedValue as need:
        yield from _case_gaps(claim, symbols, excluded | {(need.variable, need.value)})
        yield from _case_gaps(claim, _substituted(symbols, need.variable, need.value), excluded)
        return
    for coefficient in _coefficients(difference.terms):
        for case in cases:
            yield from _Goal(coefficient, case, symbols).gaps()


def _substituted(symbols: Symbols, variable: Atom, value: Poly) -> Symbols:
    return {symbol: poly.substitute(variable, value) for symbol, poly in symbols.items()}


def _coefficients(parts: list[Term]) -> Iterator[list[Term]]:
    """For each kind of product of taps, its coefficient as a function of fresh indices.

    Taps of one sequence commute, so every way of matching them to the indices counts.
    """
    groups: dict[tuple[Atom, ...], list[Term]] = {}
    for part in parts:
        groups.setdefault(tuple(sorted(sequence for sequence, _ in part.taps)), []).append(part)
    for sequences, members in groups.items():
        indices = [fresh(Sort.INTEGER) for _ in sequences]
        yield [
            part._replace(taps=()).within(
                c
                for (_, place), index in zip(order, indices, strict=True)
                for c in regions.equal_to_zero(place - index)
            )
            for part in members
            for order in permutations(part.taps)
            if tuple(sequence for sequence, _ in order) == sequences
        ]


@dataclass(frozen=True)
class _Goal:
    """To show that the terms, which have no taps, add up to zero at every point of the cell."""

    parts: list[Term]
    cell: Region
    symbols: Symbols

    def substitute(self, variable: Atom, value: Poly) -> "_Goal":
        cell = regions.substituted(self.cell, variable, value)
        parts = [] if regions.is_empty(cell) else [part.substitute(variable, value) for part in self.parts]
        return _Goal(parts, cell, _substituted(self.symbols, variable, value))

    def gaps(self) -> Iterator[Gap]:
        pending: list[Iterator[_Goal | Gap]] = [iter([self])]
        while pending:
            limits.check_time()
            item = next(pending[-1], None)
            if item is None:
                pending.pop()
            elif isinstance(item, Gap):
                yield item
            elif item.parts and not regions.is_empty(item.cell):
                try:
                    pending.append(item._reduced())
                except NeedResidues as need:
                    pending.append(iter([item.substitute(need.variable, image) for image in need.images()]))

    def _reduced(self) -> "Iterator[_Goal | Gap]":
        """Simpler goals that together imply this one."""
        parts = merged(
            term._replace(guards=frozenset(g for g in term.guards if not regions.implies(self.cell, g)))
            for part in self.parts
            for term in closing.unbound(part, self.cell)
        )
        if guard := next((min(part.guards) for part in parts if part.guards), None):
            sides = (guard, regions.negation(guard))
            return (_Goal(parts, regions.region([*self.cell, side]), self.symbols) for side in sides)
        total = common_denominator(parts)
        if total.top.vanishes():
            return iter(())
        bounds = ((regions.upper_bound(self.cell, regions.as_poly(wall)), wall) for wall in self.cell)
        width, wall = min(((width, wall) for width, wall in bounds if width is not None), default=(None, None))
        if width is None or wall is None or width > _MOST_SLICES:
            return iter([Gap("the two sides do not reduce to the same form", self.cell, self.symbols)])
        variable = min(wall[0], key=lambda item: abs(item[1]))[0]
        start = regions.solved_for(wall, variable)
        step = ONE * dict(wall[0])[variable]
        rest = _Goal([total], self.cell, self.symbols)
        return (rest.substitute(variable, start + step * offset) for offset in range(width + 1))
