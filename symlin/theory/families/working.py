"""One case of a filter that the user gives, and builders that find from which length on a result holds."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.tap_values import value_at
from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import Block, Chain, Relation, Text
from symlin.model.filters import TAP_INDEX, Filter
from symlin.model.stock import to_sympy
from symlin.model.terms import n
from symlin.theory.families.given import Given
from symlin.theory.families.pieces import Long
from symlin.theory.lesson import Cell, Draft, Lesson
from symlin.theory.moves.move import holds
from symlin.theory.shapes import plain, put, tidied

_LEAST = range(1, 9)
_LONG = 120


class NoClosedForm(Exception):
    """The prover does not confirm the one that was worked out."""


def long_filter(given: Given, parity: int | None, beyond: int = _LONG) -> Long:
    size, length = given.size, given.filter.length
    if size is None:
        return Long({})
    values = ({size: sympy.Integer(value)} for value in (beyond, beyond + 1))
    return Long(next(each for each in values if parity in (None, length.xreplace(each) % 2)))


@dataclass
class Working:
    """`filter` has the symmetry and perhaps the parity of this case. `least` is the length that its results need."""

    lesson: Lesson
    given: Given
    filter: Filter
    label: str
    setting: Setting = field(init=False)
    blocks: list[Block] = field(default_factory=list)
    least: int = 1

    def __post_init__(self) -> None:
        self.setting = Setting((self.filter,), conditions=self.given.conditions)

    @property
    def long(self) -> Long:
        return long_filter(self.given, self.filter.parity)

    def say(self, template: str, *values: Cell) -> None:
        self.blocks.append(self.lesson.say(template, *values))

    def derive(self, name: str, start: sympy.Expr, where: Relation | None = None) -> Draft:
        return self.lesson.derive(f"{self.label}:{name}", start, self.setting, where)

    def least_for(self, is_true: Callable[[tuple[sympy.Basic, ...]], bool]) -> int | None:
        """The least value of the size from which on something is proved, given the condition that says so."""
        tried = (
            [each for each in _LEAST if each >= self.least]
            if self.given.size and self.lesson.length is None
            else [self.least]
        )
        if is_true(self.from_size(tried[0])):
            return tried[0]
        if not (tried[1:] and is_true(self.from_size(tried[-1]))):
            return None
        return next(each for each in tried[1:] if is_true(self.from_size(each)))

    def from_size(self, least: int) -> tuple[sympy.Basic, ...]:
        return (sympy.Ge(self.given.size, least, evaluate=False),) if least > 1 and self.given.size else ()

    def holds(self, left: sympy.Expr, right: sympy.Expr, setting: Setting) -> bool:
        claim = self.lesson.claim(left, right, setting)
        return holds(claim.left, claim.right, claim.setting)

    def proved(self, draft: Draft) -> Chain:
        befores = [draft.start, *(step.term for step in draft.steps)]
        links = list(zip(befores, befores[1:], strict=False))
        least = self.least_for(lambda longer: all(self.holds(*link, draft.setting.assuming(*longer)) for link in links))
        if least is None:
            raise NoClosedForm(draft.label)
        self.least = least
        self.blocks.append(chain := replace(draft, setting=draft.setting.assuming(*self.from_size(least))).chain())
        return chain

    def fact(self, left: sympy.Expr, right: sympy.Expr, *conditions: sympy.Basic) -> int | None:
        """Proves an equation for a sentence if it can, and gives the least size that it needs."""
        setting = self.setting.assuming(*conditions)
        least = self.least_for(lambda longer: self.holds(left, right, setting.assuming(*longer)))
        if least is not None:
            self.lesson.require(left, right, setting.assuming(*self.from_size(least)))
        return least

    def provided(self, least: int) -> Text:
        """Words for the end of a sentence that needs a longer filter than the rest do."""
        return self.lesson.text(", for {}", *self.from_size(least)) if least > self.least else ()


def _with_middle_tap(given: Given, kind: Kind) -> Filter:
    """A middle tap that is 0/0 is taken as its limit."""
    filter = replace(given.filter, symmetry=kind.symmetry, parity=kind.parity)
    if kind.parity != 1 or given.function is not None or filter.formula is None:
        return filter
    middle = plain(filter.delay)
    if not to_sympy(put(given.formula, n, middle)).has(sympy.nan, sympy.zoo):
        return filter
    whole = terms.Cases(tidied(value_at(given.formula, n, middle)), sympy.Eq(n, middle), given.formula, sympy.true)
    return replace(filter, formula=terms.substitute(whole, {n: TAP_INDEX}), given=(filter.tap(n), whole))


def working_for(lesson: Lesson, given: Given, kind: Kind, label: str) -> Working:
    filter = _with_middle_tap(given, kind)
    return Working(lesson, replace(given, filter=filter), filter, label, least=1 if lesson.length else given.least)
