"""What a topic is written with: the chosen types and length, and builders that prove whatever they are given."""

from dataclasses import dataclass, field, replace
from typing import Any

import sympy

from symlin.model.claims import Claim, Definition, Setting
from symlin.model.document import (
    Basis,
    Block,
    Chain,
    Inline,
    Paragraph,
    Reference,
    Relation,
    Section,
    Step,
    Table,
    Text,
    text,
)
from symlin.model.errors import InternalError
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.stock import to_sympy
from symlin.model.terms import Amplitude, Exp, Factors, N, Named, Tap, Transform, j, n, substitute, z
from symlin.proof import decide
from symlin.proof.chains import proved_chain, require
from symlin.theory.moves import Move
from symlin.theory.moves.move import filter_of
from symlin.theory.shapes import put, rewrite, times, written_out

EVERY_TAP = Relation((0, "<=", n, "<=", N - 1))
Cell = Inline | Text | int


@dataclass
class Tally:
    """How many equations have been proved for tables and sentences."""

    entries: int = 0


@dataclass(frozen=True)
class Lesson:
    """Topics always work with the symbol N. Given a `length`, all that they print is written out for it first."""

    types: tuple[FilterType, ...]
    length: int | None
    digits: int
    tally: Tally = field(default_factory=Tally)
    keeps_sums: bool = False  # a length is put in, but no sum is written term by term

    @property
    def classes(self) -> list[tuple[Filter, list[FilterType]]]:
        """The chosen types, grouped by symmetry."""
        groups = [[kind for kind in self.types if kind.symmetry is symmetry] for symmetry in Symmetry]
        return [(g[0].filter() if len(g) == 1 else Filter(g[0].symmetry), g) for g in groups if g]

    def allows(self, parity: int) -> bool:
        return self.length is None or self.length % 2 == parity

    def spelt(self, term: sympy.Basic) -> sympy.Basic:
        if self.length is None:
            return term
        return put(term, N, self.length) if self.keeps_sums else written_out(put(term, N, self.length))

    def spelt_setting(self, setting: Setting) -> Setting:
        if self.length is None:
            return setting
        return Setting(
            tuple(map(self._spelt_filter, setting.filters)),
            tuple(Definition(each.head, put(each.body, N, self.length)) for each in setting.definitions),
            tuple(condition.xreplace({N: sympy.Integer(self.length)}) for condition in setting.conditions),
            setting.signals,
        )

    def _spelt_filter(self, filter: Filter) -> Filter:
        formula = None if filter.formula is None else substitute(filter.formula, {N: self.length})
        given = filter.given and (filter.given[0], put(filter.given[1], N, self.length))
        return replace(filter, length=self.spelt(filter.length), formula=formula, given=given)

    def spelt_inline(self, part: Any) -> Any:
        if isinstance(part, Relation):
            return Relation(tuple(map(self.spelt_inline, part.parts)))
        return self.spelt(part) if isinstance(part, sympy.Basic) else part

    def text(self, template: str, *values: Cell) -> Text:
        return tuple(map(self.spelt_inline, text(template, *values)))

    def counted(self, count: sympy.Expr, noun: str) -> Text:
        return self.text(f"{{}} {noun}{'s' * (self.spelt(count) != 1)}", count)

    def say(self, template: str, *values: Cell) -> Paragraph:
        return Paragraph(self.text(template, *values))

    def table(self, label: str, caption: Text, header: list[Cell], rows: list[list[Cell]]) -> Table:
        def cells(row: list[Cell]) -> tuple[Text, ...]:
            return tuple(self.text("{}", cell) for cell in row)

        return Table(label, caption, cells(header), tuple(map(cells, rows)))

    def section(self, label: str, title: Text | str, blocks: list[Block], **named: sympy.Basic | int) -> Section:
        """Its results are the end of each chain under the chain's label, and the named ones under its own."""
        results = {block.label: block.result for block in blocks if isinstance(block, Chain)}
        results |= {f"{label}:{key.replace('_', '-')}": self.spelt(sympy.S(value)) for key, value in named.items()}
        stock = {name: to_sympy(value) for name, value in results.items()}
        return Section(label, text("{}", title), tuple(blocks), stock)

    def claim(self, left: sympy.Expr, right: sympy.Expr | int, setting: Setting) -> Claim:
        sides = (_meant(self.spelt(sympy.S(side)), setting) for side in (left, right))
        return Claim(next(sides), next(sides), self.spelt_setting(setting))

    def require(self, left: sympy.Expr, right: sympy.Expr | int, setting: Setting) -> None:
        """Proves an equation on which a table entry or a sentence rests."""
        require(self.claim(left, right, setting), "a table entry", digits=self.digits)
        self.tally.entries += 1

    def stated(self, left: sympy.Expr, right: sympy.Expr | int, setting: Setting) -> Relation:
        """An equation for a sentence or a table, once it is proved."""
        self.require(left, right, setting)
        return equals(left, right)

    def sign(self, left: sympy.Expr, right: sympy.Expr, setting: Setting) -> int:
        """The s for which left = s right is proved at every length: at one length, both sides may be zero."""
        for sign in (1, -1):
            claim = Claim(left, times(sign, right), setting)
            if decide(claim, digits=self.digits, search=False).status == "proved":
                return sign
        raise InternalError(f"{left} is neither plus nor minus {right}")

    def derive(self, label: str, start: sympy.Expr, setting: Setting, where: Relation | None = None) -> "Draft":
        setting = setting.assuming(*conditions_of(where)) if where else setting
        return Draft(self, label, start, setting, where)

    def define(self, label: str, head: Named, setting: Setting) -> "Draft":
        """Starts a chain with the definition that the setting gives a name."""
        definition = setting.definition_of(head)
        if definition is None:
            raise InternalError(f"{head} has no definition")
        return self.derive(label, head, setting).by_definition(definition.body)


@dataclass
class Draft:
    """A chain being written. Nothing is printed from it until `chain` has proved it."""

    lesson: Lesson
    label: str
    start: sympy.Expr
    setting: Setting
    where: Relation | None
    steps: list[Step] = field(default_factory=list)
    vanishing: sympy.Expr = sympy.S.Zero
    term: sympy.Expr = field(init=False)

    def __post_init__(self) -> None:
        self.term = self.start

    def by(self, *moves: Move, saying: Text | str | None = None, main: bool = True) -> "Draft":
        """One step, computed by these moves in turn. Its reason is that of the first, unless another is given."""
        steps = []
        for move in moves:
            if (found := next(move.match(self.term, self.setting), None)) is None:
                raise InternalError(f"in {self.label}, {move.name} does not apply to {self.term}")
            self.term = found.term
            steps.append(found.step())
        basis = steps[0].basis if len({step.basis for step in steps}) == 1 else Basis.PROVED
        reason = self.lesson.text("{}", saying or steps[0].reason)
        self.steps.append(Step(self.term, reason, basis, main, steps[0].move))
        return self

    def reindexing(self, move: Move) -> "Draft":
        """A step that only rearranges sums, and so shows nothing once they are written out."""
        self.by(move, main=False)
        if self.lesson.length is not None:
            self.steps.pop()
        return self

    def then(self, term: sympy.Expr | int, reason: str, *values: Cell, main: bool = True) -> "Draft":
        """A step that no move makes: its term is stated, and then proved."""
        return self._add(term, self.lesson.text(reason, *values), Basis.PROVED, main)

    def by_definition(self, term: sympy.Expr, reason: str = "definition", *values: Cell) -> "Draft":
        return self._add(term, self.lesson.text(reason, *values), Basis.DEFINITION, True)

    def by_lemma(self, term: sympy.Expr, name: str, vanishing: sympy.Expr) -> "Draft":
        """The lemma says that `vanishing` is zero. It is proved to be all that this step drops."""
        self.vanishing = vanishing
        return self._add(term, (Reference(f"lemma:{name}"),), Basis.LEMMA, True)

    def _add(self, term: sympy.Expr | int, reason: Text, basis: Basis, main: bool) -> "Draft":
        self.term = sympy.S(term)
        self.steps.append(Step(self.term, reason, basis, main))
        return self

    def chain(self) -> Chain:
        lesson = self.lesson
        start, steps = lesson.spelt(self.start), [replace(s, term=lesson.spelt(s.term)) for s in self.steps]
        before = [start, *(step.term for step in steps)]
        steps = [step for step, term in zip(steps, before, strict=False) if step.term != term] or steps[:1]
        proved = proved_chain(
            self.label,
            _meant(start, self.setting),
            [replace(step, term=_meant(step.term, self.setting)) for step in steps],
            lesson.spelt_setting(self.setting),
            where=lesson.spelt_inline(self.where),
            vanishing=lesson.spelt(self.vanishing),
            digits=lesson.digits,
        )
        return replace(proved, start=start, steps=tuple(steps))


def _meant(term: sympy.Expr, setting: Setting) -> sympy.Expr:
    """With the polynomial in place of each transform of a filter that is known only by that."""

    def rule(part: sympy.Basic) -> sympy.Basic | None:
        filter = filter_of(part, setting)
        if filter is None or filter.polynomial is None or isinstance(part, Tap):
            return None
        (at,) = part.operands
        value = substitute(filter.polynomial, {z: at if isinstance(part, Transform) else Exp(j * at)})
        return Factors(Exp(j * (at * filter.delay - filter.beta)), value) if isinstance(part, Amplitude) else value

    return rewrite(term, rule) if any(each.polynomial is not None for each in setting.filters) else term


def conditions_of(relation: Relation) -> list[sympy.Basic]:
    sides, signs = relation.parts[::2], relation.parts[1::2]
    return [sympy.Rel(a, b, sign, evaluate=False) for sign, a, b in zip(signs, sides, sides[1:], strict=False)]


def setting_of(*filters: Filter) -> Setting:
    return Setting(filters)


def equals(*sides: sympy.Basic | int) -> Relation:
    return Relation(tuple(part for side in sides for part in ("=", side))[1:])
