"""The state of one reading, which every part of the reader shares."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.reading import arithmetic, letters
from symlin.latex.reading.scene import Alternative, Domain, Scene, Usage
from symlin.latex.scope import Form, Scope
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree
from symlin.model import limits, terms
from symlin.model.errors import LimitError

_Read = TypeVar("_Read")
Row = tuple[Tree, ...]
_COUNTING = frozenset("DIJKPQR")  # letters that are real unless declared, and often meant as integers


class Reader(ABC):
    """Reads in one scene, for one kind of filter, and notes in `usage` what it relied on.

    `sign` is what ± stands for. `frequency` names the formula's frequency variable, if it has one.
    """

    def __init__(self, scope: Scope, scene: Scene, kind: Kind, *, sign: int = 1) -> None:
        self.scope, self.scene, self.kind, self.sign = scope, scene, kind, sign
        self.usage = Usage()
        self.values = {name: value.number for name, value in scope.values.items()} | dict(scene.values)
        self.integers = scope.integers | {symbol.name for symbol in scene.size.length.free_symbols}
        self.domains: dict[str, Domain] = {}  # as an earlier pass over the formula found them
        self.bound: dict[str, sympy.Expr] = {}
        self.expanding: list[tuple[str, Form]] = []
        self.frequency: str | None = None
        self.phase_known, self.has_moduli, self.has_sums = scope.literal, False, False
        self.bare: set[str] = set()  # names that stand somewhere in the link with no bracket after them
        self.beside: list[Tree] = []  # the conditions that no part of the link has taken for its own
        self.unwritten: dict[int, int] = {}  # numbers the trees that imply an integer of their own
        self.indexed: set[str] = set()  # names that stand before a square bracket
        self.names: set[str] = set()  # all that stand in the link
        self.subscripted: set[str] = set()  # letters that stand for sequences, as a does in a sum over a_k
        self.sums: list[tuple[sympy.Expr, ...]] = []  # the index and the limits of each sum that is being read
        self.circle: bool | None = None  # whether z is e^{jω}; None if that is only conceivable
        self.in_phase = self.in_index = self.in_sum = self.in_argument = False

    def prefers(self, topic: str, description: str, *, excuses: bool = False) -> bool:
        """Offers a second reading, and says whether this scene takes it."""
        alternative = Alternative(topic, description, excuses)
        self.usage.alternatives[alternative] = None
        if alternative in self.scene.alternatives:
            self.usage.taken.append(alternative)
        return alternative in self.scene.alternatives

    def is_scalar(self, name: str) -> bool:
        known = name in self.values or name in self.integers or (name, "plain") in self.scope.meanings
        return known or letters.is_index(name, self.scope) or letters.is_variable(name, self.scope)

    def is_counter(self, name: str) -> bool:
        defined = name.isupper() and (name, "plain") in self.scope.meanings
        return defined or name in self.integers or letters.is_index(name, self.scope)

    def symbol(self, name: str, place: Tree) -> sympy.Symbol:
        if not self.expanding:
            self.usage.places.setdefault(name, place)
            if self.in_sum:
                self.usage.in_sums.setdefault(name, place)
        variable = base_letter(name) == "z" or letters.is_frequency(name, self.scope)
        customary = name in self.integers or letters.is_index(name, self.scope)
        guessed = (
            self.in_phase
            and (name in _COUNTING or (name in ("p", "q", "r") and ("", "plain") in self.expanding))
            and not (self.in_index or customary or name in self.domains)
        )
        if (self.in_index and not (variable or customary)) or (
            guessed and self.prefers("integer", f"{name} as an integer", excuses=True)
        ):
            self.usage.domains.setdefault(name, "integer")
        domain = "complex" if name in self.scope.complexes else self.domains.get(name)
        domain = domain or ("complex" if base_letter(name) == "z" else "integer" if customary else "real")
        return terms.symbol(name, domain)

    def fresh(self, name: str, **assumptions: bool) -> sympy.Symbol:
        """A variable to bind, renamed where it would capture a symbol of an argument or of the length."""
        taken = {symbol.name for key, value in self.bound.items() if key != name for symbol in value.free_symbols}
        while name in taken or name == self.scene.size.name:
            name += "′"
        return sympy.Symbol(name, **assumptions)

    @contextmanager
    def binding(self, values: dict[str, sympy.Expr], *, summing: bool = False) -> Iterator[None]:
        outside = self.bound, self.in_sum
        self.bound, self.in_sum = self.bound | values, self.in_sum or summing
        try:
            yield
        finally:
            self.bound, self.in_sum = outside

    @contextmanager
    def expansion(self, key: tuple[str, Form]) -> Iterator[None]:
        if len(self.expanding) > limits.DEFINITION_NESTING:
            raise LimitError(f"its definitions are nested more than {limits.DEFINITION_NESTING} deep")
        in_phase, self.in_phase = self.in_phase, False
        self.expanding.append(key)
        try:
            yield
        finally:
            self.expanding.pop()
            self.in_phase = in_phase

    def within(self, read: Callable[[], sympy.Expr], *, index: bool = False) -> sympy.Expr:
        outside = self.in_phase, self.in_index
        self.in_phase, self.in_index = True, index
        try:
            return arithmetic.tidy(read())
        finally:
            self.in_phase, self.in_index = outside

    def either_sign(self, read: Callable[[], _Read]) -> list[_Read]:
        """Reads something once for each sign of its ±, which then says nothing of the rest of the formula."""
        outside, signs = self.sign, set(self.usage.signs)
        try:
            found = []
            for self.sign in (1, -1):
                found.append(read())
            return found
        finally:
            self.sign, self.usage.signs = outside, signs

    def variable(self, name: str, place: Tree) -> sympy.Expr:
        """What a letter that the formula leaves unwritten, as 𝒵{x[n]} does z, stands for here."""
        return self.term(Tree("name", place.start, place.end, name))

    def index(self, tree: Tree) -> sympy.Expr:
        """A limit or an index. Its letters are integers."""
        return self.within(lambda: self.term(tree), index=True)

    def derivative(self, name: str, order: int, read: Callable[[], sympy.Expr]) -> sympy.Expr:
        outer = self.bound.get(name)
        variable = self.fresh(name + "′" * (outer is not None), **({} if name == "z" else {"real": True}))
        with self.binding({name: variable}):
            value = read()
        if not value.has(variable) and (self.usage.unknown or not self.scope.literal or value.free_symbols):
            self.usage.obstacles.append(f"what is differentiated does not show how it depends on {name}")
            return terms.Named(f"d/d{name}", value)
        for _ in range(order):
            value = terms.Slope(value, variable)
        return value if outer is None else terms.At(value, variable, outer)

    @abstractmethod
    def term(self, tree: Tree) -> sympy.Expr: ...

    @abstractmethod
    def product(self, row: Row) -> sympy.Expr: ...

    @abstractmethod
    def unit(self, row: Row, at: int) -> tuple[sympy.Expr, int]:
        """The factor that starts here, with whatever it applies to, and where the next one starts."""

    @abstractmethod
    def raised(self, value: sympy.Expr, tree: Tree) -> sympy.Expr:
        """The value under the tree's superscript."""

    @abstractmethod
    def applied(self, function: str, value: sympy.Expr) -> sympy.Expr: ...
