"""Decides whether the difference of two sides vanishes, and makes the only `Theorem`s.

The difference is a polynomial in unconstrained taps, so it vanishes if the coefficient of each product of taps
does. That coefficient is a piecewise exponential polynomial in the indices and the lengths. It is split into
cells, and on each it must reduce to zero; a cell that is thin in some direction is cut into slices first.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import InitVar, dataclass, field, replace
from itertools import permutations

import sympy

from symlin.model import limits, terms
from symlin.model.claims import Claim
from symlin.proof.kernel import binding, regions
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported, fresh, numbering
from symlin.proof.kernel.convergence import Symbols, region_of
from symlin.proof.kernel.meaning import Excluded, Meaning, NeedValue, sort_of
from symlin.proof.kernel.order import NeedSign
from symlin.proof.kernel.regions import EVERYWHERE, NeedCases, Region
from symlin.proof.kernel.ring import ONE, Poly
from symlin.proof.kernel.signs import is_evident, without_moduli
from symlin.proof.kernel.sums import Term, Value, common_denominator, merged

_SEAL = object()
_MOST_SLICES = 2_000


@dataclass(frozen=True)
class Theorem:
    """The claim holds at every point of its setting at which both sides are defined, and `convergence` holds."""

    claim: Claim
    seal: InitVar[object] = None
    convergence: tuple[sympy.Basic, ...] = ()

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
    convergence: set[sympy.Basic] = set()
    gap = next(gaps(claim, convergence), None)
    return gap or Theorem(claim, _SEAL, tuple(sorted(convergence, key=sympy.default_sort_key)))


def gaps(claim: Claim, convergence: set[sympy.Basic]) -> Iterator[Gap]:
    """Everything that stands between the claim and its proof. What its infinite sums need goes into `convergence`."""
    context, found = numbering(), _gaps(claim, convergence)
    while (gap := context.run(next, found, None)) is not None:
        yield gap


def _gaps(claim: Claim, convergence: set[sympy.Basic]) -> Iterator[Gap]:
    try:
        if not is_evident(claim):
            symbols = {symbol: Poly.of(fresh(sort_of(symbol))) for symbol in claim.symbols}
            yield from _Case(_as_equation(claim), symbols, convergence).gaps()
    except Unsupported as error:
        yield Gap(str(error))
    except RecursionError:
        yield Gap("it is nested too deeply, or a definition refers to itself")


def _as_equation(claim: Claim) -> Claim:
    """A comparison holds where a term that is 1 there, and 0 elsewhere, equals 1."""
    if claim.relation == "=":
        return without_moduli(claim)
    comparison = sympy.Rel(claim.left, claim.right, claim.relation, evaluate=False)
    return Claim(terms.where(sympy.S.One, comparison), sympy.S.One, claim.setting)


@dataclass(frozen=True)
class _Case:
    """The claim with these values for its symbols, on a region of the integers, where some reals are `positive`."""

    claim: Claim
    symbols: Symbols
    convergence: set[sympy.Basic]
    region: Region = EVERYWHERE
    excluded: Excluded = frozenset()
    positive: tuple[Poly, ...] = ()

    def substitute(self, variable: Atom, value: Poly, where: Region = EVERYWHERE) -> "_Case":
        region = regions.substituted(self.region, variable, value) if variable.sort is Sort.INTEGER else self.region
        return replace(
            self,
            symbols=_substituted(self.symbols, variable, value),
            region=regions.region(region | where),
            positive=tuple(poly.substitute(variable, value) for poly in self.positive),
        )

    def gaps(self) -> Iterator[Gap]:
        try:
            goals = self._goals()
        except NeedCases as need:
            cases = [self.substitute(need.variable, case.image, case.where) for case in need.cases()]
        except NeedValue as need:
            apart = replace(self, excluded=self.excluded | {(need.variable, need.value)})
            cases = [apart, self.substitute(need.variable, need.value)]
        except NeedSign as need:
            roots = [(x, root) for x in sorted(need.poly.variables) if (root := need.root(x)) is not None]
            if not roots:
                raise Unsupported("a condition is not of the first degree in any real variable") from None
            cases = [replace(self, positive=(*self.positive, need.poly * sign)) for sign in (1, -1)]
            cases.append(self.substitute(*roots[0]))
        else:
            yield from (gap for goal in goals for gap in goal.gaps())
            return
        yield from (gap for case in cases for gap in case.gaps())

    def _goals(self) -> "Iterator[_Goal]":
        """Proving the claim without a hypothesis proves it with one, so one that the kernel cannot use is left out."""
        free = {symbol: Value.of(poly) for symbol, poly in self.symbols.items()}
        meaning, cells = Meaning(self.claim.setting, free, self.excluded), regions.both([self.region], [EVERYWHERE])
        meaning.order = meaning.order.given(*((poly, True) for poly in self.positive))
        hypotheses = [part for whole in self.claim.setting.hypotheses for part in terms.conjuncts(whole)]
        for hypothesis in sorted(hypotheses, key=lambda each: each.has(terms.Remainder)):
            if not cells:
                return iter(())
            meaning.known = cells[0].intersection(*cells)
            with suppress(Unsupported, NeedSign):
                meaning.assume(hypothesis)
            with suppress(Unsupported, NeedSign):
                cells = regions.both(cells, meaning.condition(hypothesis, free))
        if not cells or not meaning.order.allows():
            return iter(())
        meaning.known = cells[0].intersection(*cells)
        difference = meaning.value(self.claim.left, free) - meaning.value(self.claim.right, free)
        coefficients = _coefficients(difference.terms)
        return (_Goal(parts, cell, self.symbols, self.convergence) for parts in coefficients for cell in cells)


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
    convergence: set[sympy.Basic]

    def substitute(self, variable: Atom, value: Poly, where: Region = EVERYWHERE) -> "_Goal":
        cell = regions.region(regions.substituted(self.cell, variable, value) | where)
        parts = [] if regions.is_empty(cell) else [part.substitute(variable, value) for part in self.parts]
        return _Goal(parts, cell, _substituted(self.symbols, variable, value), self.convergence)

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
                except NeedCases as need:
                    pending.append(iter([item.substitute(need.variable, c.image, c.where) for c in need.cases()]))

    def _reduced(self) -> "Iterator[_Goal | Gap]":
        """Simpler goals that together imply this one."""
        decays: set[Poly] = set()
        parts = merged(
            term._replace(guards=frozenset(g for g in term.guards if not regions.implies(self.cell, g)))
            for part in self.parts
            for term in binding.unbound(part, self.cell, decays)
        )
        self.convergence.update(region_of(decay, self.symbols) for decay in decays)
        if guard := next((min(part.guards) for part in parts if part.guards), None):
            sides = (guard, regions.negation(guard))
            return (replace(self, parts=parts, cell=regions.region([*self.cell, side])) for side in sides)
        total = common_denominator(parts)
        if total.top.vanishes():
            return iter(())
        bounds = (
            (regions.upper_bound(self.cell, regions.as_poly(wall)), wall)
            for wall in self.cell
            if not regions.products(wall)
        )
        width, wall = min(((width, wall) for width, wall in bounds if width is not None), default=(None, None))
        if width is None or wall is None or width > _MOST_SLICES:
            return iter([Gap("the two sides do not reduce to the same form", self.cell, self.symbols)])
        variable = min(wall[0], key=lambda item: abs(item[1]))[0]
        start = regions.solved_for(wall, variable)
        step = ONE * dict(wall[0])[variable]
        rest = replace(self, parts=[total])
        return (rest.substitute(variable, start + step * offset) for offset in range(width + 1))
