"""A move is a named rewriting. It applies to a term or not, and its reason is true of the step that it makes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from inspect import cleandoc
from itertools import count
from typing import Any

import sympy

from symlin.model.claims import Claim, Setting
from symlin.model.document import Basis, Step, Text, text
from symlin.model.filters import Filter
from symlin.model.terms import Applied, Binder, Summation
from symlin.proof import kernel
from symlin.theory.shapes import Binders, members, plus

_INDICES = "nmklipqr"
_LONG = 10**6


@dataclass(frozen=True)
class Rewrite:
    """`undoing` is the reason for the same step read from right to left, if that is another."""

    term: sympy.Expr
    reason: Text | str
    undoing: Text | str | None = None
    basis: Basis = Basis.PROVED
    move: str = ""

    def step(self) -> Step:
        return Step(self.term, text("{}", self.reason), self.basis, move=self.move)

    def back_to(self, term: sympy.Expr) -> Step:
        return Step(term, text("{}", self.undoing or self.reason), self.basis, move=self.move)


Finder = Callable[..., Iterator[Rewrite]]


@dataclass(frozen=True, repr=False)
class Move:
    """Calling a move gives it values, as in `reindex(N - 1 - n)`. `on(-1)` confines it to the last term of a sum."""

    name: str
    find: Finder
    values: tuple[Any, ...] = ()
    member: int | None = None

    @property
    def summary(self) -> str:
        return cleandoc(self.find.__doc__ or "").partition("\n")[0]

    def __call__(self, *values: Any) -> "Move":
        return replace(self, values=values)

    def on(self, member: int) -> "Move":
        return replace(self, member=member)

    def match(self, term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
        """Each way in which it changes the term, the likeliest first."""
        parts, at = ([term], 0) if self.member is None else (list(members(term)), self.member)
        seen = {term}
        for found in self.find(parts[at], setting, *self.values) if -len(parts) <= at < len(parts) else ():
            whole = plus(*(found.term if place == at % len(parts) else part for place, part in enumerate(parts)))
            if whole not in seen:
                seen.add(whole)
                yield replace(found, term=whole, move=self.name)

    def __repr__(self) -> str:
        return f"<move {self.name}: {self.summary}>"


def move(find: Finder) -> Move:
    return Move(find.__name__.replace("_", "-"), find)


def filter_of(term: sympy.Basic, setting: Setting) -> Filter | None:
    return next((each for each in setting.filters if isinstance(term, Applied) and each.name == term.name), None)


def fresh_index(setting: Setting, around: Binders, *within: sympy.Basic) -> sympy.Symbol:
    """One that captures nothing here."""
    used = (*within, *setting.hypotheses, *(binder.args[1] for binder in around))
    taken = {x.name for each in used for x in each.free_symbols}
    taken |= {each.name for part in within for each in part.atoms(Applied)}
    names = (letter + f"_{rank}" * bool(rank) for rank in count() for letter in _INDICES)
    return sympy.Symbol(next(name for name in names if name not in taken), integer=True)


def eventual_sign(term: sympy.Expr, setting: Setting) -> int | None:
    """For long filters, if it depends on nothing but their lengths."""
    counts = [x for x in term.free_symbols if x in setting.sizes or (x.is_integer and x.name.isupper())]
    value = term.xreplace(dict.fromkeys(counts, sympy.Integer(_LONG)))
    return int(sympy.sign(value)) if value.is_comparable else None


def holds(left: sympy.Expr, right: sympy.Expr, setting: Setting, around: Binders = ()) -> bool:
    """Whether the kernel proves it, with each index within its range."""
    pairs = (pair for each in around if isinstance(each, Summation) for pair in _limits(each))
    ranges = (sympy.Le(*pair, evaluate=False) for pair in pairs if not any(end.is_infinite for end in pair))
    return isinstance(kernel.prove(Claim(left, right, setting.assuming(*ranges))), kernel.Theorem)


def _limits(binder: Binder) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
    _, index, lower, upper = binder.args
    return (lower, index), (index, upper)
