"""How the write-up of one filter shows its numbers, its long lists and its equations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import sympy
from flint import ctx

from symlin.filters.algebraic import size_of
from symlin.filters.numbers import ball, rounded
from symlin.filters.polynomials import Values
from symlin.filters.response import Wave
from symlin.model import limits, terms
from symlin.model.claims import Claim, Setting
from symlin.model.document import Basis, Block, Chain, Paragraph, Relation, Row, Step, Table, Text, text
from symlin.model.errors import InternalError, LimitError
from symlin.model.terms import omega, z
from symlin.proof import decide

Show = Callable[[sympy.Expr], sympy.Expr]
Steps = list[tuple[sympy.Expr, str]]
_Item = TypeVar("_Item")

_LONGEST_EXACT = 10**24
_LARGEST_EXACT = 30  # nodes of an expression
_PROOF_SECONDS = 1.0
_BRIEF_ITEMS = 12
_ROW_LENGTH = 65
_LINE = 80  # characters across a table
DERIVED_LENGTH = 12  # results for a longer filter are stated, not derived step by step


@dataclass(frozen=True)
class Presenter:
    """`decimals` says that the taps came as decimals, and `brief` that long lists are cut short."""

    setting: Setting
    digits: int
    decimals: bool
    brief: bool

    def number(self, value: sympy.Expr) -> sympy.Expr:
        """As it is if that is easy to read, and otherwise as a decimal."""
        numbers = value.atoms(sympy.Rational)
        is_long = size_of(value) > _LARGEST_EXACT or any(
            max(abs(number.p), number.q) >= _LONGEST_EXACT for number in numbers
        )
        if value.has(sympy.Float):
            return self.decimal(value)
        if not (is_long or (self.decimals and not all(number.is_Integer for number in numbers))):
            return value
        if not value.is_number or (value / sympy.pi).is_Rational:
            return value
        with ctx.workprec(4 * self.digits + 64):
            return rounded(ball(value), self.digits)

    def decimal(self, value: sympy.Expr) -> sympy.Expr:
        """A decimal of more digits, cut to those shown."""
        return value.xreplace(
            {each: sympy.Float(str(each.n(self.digits)), self.digits) for each in value.atoms(sympy.Float)}
        )

    def is_shown_exactly(self, value: sympy.Expr) -> bool:
        shown = self.number(value)
        return shown.xreplace({number: sympy.Rational(str(number)) for number in shown.atoms(sympy.Float)}) == value

    def equals(self, name: sympy.Expr, value: sympy.Expr) -> Relation:
        return Relation((name, "=" if self.is_shown_exactly(value) else "~", self.number(value)))

    def are_small(self, values: Values) -> bool:
        return all(self.is_shown_exactly(value) and len(str(self.number(value)).rstrip("0")) < 9 for value in values)

    def _fits_a_row(self, values: Values) -> bool:
        return len(values) <= DERIVED_LENGTH or (len(values) <= _ROW_LENGTH and self.are_small(values))

    def row(self, values: Values) -> Text:
        if self._fits_a_row(values):
            return (Row(tuple(map(self.number, values))),)
        return text("{} and {} more", Row(tuple(map(self.number, values[:2]))), f"{len(values) - 2:,}")

    def overflow(self, label: str, name: sympy.Expr, values: Values) -> Iterator[Table]:
        """For a full report, the taps that `row` cuts short."""
        if not self.brief and not self._fits_a_row(values) and len(values) <= limits.LOCATED_TAPS:
            yield self.columns(label, text("The taps {}, row by row.", name), name, values)

    def columns(self, label: str, caption: Text, name: sympy.Expr, values: Sequence[sympy.Expr]) -> Table:
        """A long list, several values to a row."""
        cells: list[Text] = [(self.number(value),) for value in values]
        count = max(1, min(8, _LINE // (3 + max(len(str(cell[0])) for cell in cells))))
        cells += [()] * (-len(cells) % count)
        rows = tuple(tuple(cells[start : start + count]) for start in range(0, len(cells), count))
        return Table(label, caption, ((name,),) * count, rows)

    def some(self, items: Sequence[_Item], noun: str) -> tuple[Sequence[_Item], str]:
        """The items to show, and a sentence on those left out."""
        if len(items) <= (_BRIEF_ITEMS if self.brief else limits.LOCATED_TAPS // 2):
            return items, ""
        kept = items[: _BRIEF_ITEMS // 2]
        whole = "-o and --json give" if len(items) <= limits.LOCATED_TAPS // 2 else "--json gives"
        return kept, f" These are the first {len(kept)} of {len(items):,} {noun}; {whole} them all."

    def equation(self, label: str, start: sympy.Expr, build: Callable[[Show], Steps]) -> Block:
        """A chain if every number in it can be shown exactly and the prover confirms each link; else its two ends."""
        used: list[sympy.Expr] = []

        def recorded(value: sympy.Expr) -> sympy.Expr:
            used.append(value)
            return value

        exact, shown = build(recorded), build(self.number)
        is_exact = all(map(self.is_shown_exactly, used))
        if is_exact and self._holds(label, [start, *(term for term, _ in exact)]):
            return Chain(label, start, tuple(Step(term, (why,), Basis.PROVED) for term, why in shown), self.setting)
        return Paragraph((Relation((start, "=" if is_exact else "~", shown[-1][0])),))

    def _holds(self, label: str, links: list[sympy.Expr]) -> bool:
        for before, after in zip(links, links[1:], strict=False):
            try:
                with limits.time_limit(_PROOF_SECONDS):
                    status = decide(Claim(before, after, self.setting)).status
            except LimitError:
                return False
            if status == "refuted":
                raise InternalError(f"a step of {label} is false: {before} = {after}")
            if status != "proved":
                return False
        return True


def added(parts: Sequence[sympy.Expr]) -> sympy.Expr:
    return parts[0] if len(parts) == 1 else terms.Terms(*parts)


def times(*parts: sympy.Expr) -> sympy.Expr:
    kept = [part for part in parts if not (part.is_Number and part - 1 == 0)] or [sympy.S.One]
    return kept[0] if len(kept) == 1 else terms.Factors(*kept)


def series(weights: Sequence[sympy.Expr], basis: Callable[[int], sympy.Expr], show: Show) -> sympy.Expr:
    """The sum of weight n times basis(n), in that order. Basis 0 is 1."""
    return added([times(show(w), basis(n) if n else sympy.S.One) for n, w in enumerate(weights) if w != 0])


def in_z(taps: Values, show: Show) -> sympy.Expr:
    return series(taps, lambda n: terms.Power(z, -n), show)


def wave_term(wave: Wave, show: Show) -> sympy.Expr:
    shape = terms.Cos if wave.shape == "cos" else terms.Sin
    return times(show(wave.weight), shape(wave.rate * omega) if wave.rate else sympy.S.One)


def in_waves(waves: Sequence[Wave], show: Show) -> sympy.Expr:
    return added([wave_term(wave, show) for wave in waves])


def phasor(rate: sympy.Expr) -> sympy.Expr:
    return terms.Exp(sympy.I * rate * omega) if rate else sympy.S.One


def counted(count: int, noun: str) -> str:
    return f"{count or 'no':{',' if count else ''}} {noun}{'s' * (count != 1)}"
