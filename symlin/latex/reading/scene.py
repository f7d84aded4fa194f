"""One interpretation of a formula, and the record of what reading it relied on."""

from dataclasses import dataclass, field
from typing import Literal

import sympy

from symlin.latex.scope import Example, Meaning, Size
from symlin.latex.syntax.trees import Tree
from symlin.model.filters import Filter
from symlin.model.signals import Signal

Domain = Literal["integer", "real", "complex"]
Place = Literal["term", "exponent", "argument"]


@dataclass(frozen=True)
class Alternative:
    """A second way to read something. One that only `excuses` a formula stops a refutation, but proves nothing."""

    topic: str
    description: str
    excuses: bool = False


@dataclass(frozen=True)
class Scene:
    """`values` replace symbols, and `factor` multiplies the amplitude."""

    size: Size
    values: tuple[tuple[str, sympy.Expr], ...] = ()
    factor: sympy.Expr | None = None
    alternatives: frozenset[Alternative] = frozenset()
    excuse: str | None = None  # why a formula that holds in this scene is still not called proved


@dataclass
class Usage:
    filters: dict[str, Filter] = field(default_factory=dict)
    meanings: dict[str, Meaning] = field(default_factory=dict)
    examples: list[Example] = field(default_factory=list)
    signals: dict[str, Signal] = field(default_factory=dict)
    universal: set[str] = field(default_factory=set)  # letters for all values of which it is said to hold
    described: set[str] = field(default_factory=set)  # signals whose support or symmetry is stated
    unknown: dict[str, Tree] = field(default_factory=dict)  # functions and sequences that nothing defines
    places: dict[str, Tree] = field(default_factory=dict)  # where each free symbol first stands
    valued: set[str] = field(default_factory=set)  # the letters for which numbers were put in
    in_sums: dict[str, Tree] = field(default_factory=dict)  # the same, inside a sum
    alternatives: dict[Alternative, None] = field(default_factory=dict)
    taken: list[Alternative] = field(default_factory=list)
    readings: dict[str, None] = field(default_factory=dict)  # how each ambiguous piece was taken
    doubts: list[str] = field(default_factory=list)  # reasons not to refute in running text
    obstacles: list[str] = field(default_factory=list)  # reasons not to refute at all
    narrowings: list[str] = field(default_factory=list)  # reasons not to call it proved
    implied: dict[str, None] = field(default_factory=dict)  # what the formula takes for granted, in words
    stated: list[sympy.Basic] = field(default_factory=list)  # its conditions, as they were read
    assumed: dict[sympy.Basic, None] = field(default_factory=dict)  # and those that it implies
    ranges: list[sympy.Basic] = field(default_factory=list)  # where the definitions that it uses apply
    cases: list[tuple[sympy.Basic, ...]] = field(default_factory=list)  # the conditions of each list of cases in it
    domains: dict[str, Domain] = field(default_factory=dict)  # of letters, where the formula shows it
    decimal_places: int | None = None  # the most in any decimal
    bins: list[sympy.Expr] = field(default_factory=list)  # the indices of its DFTs
    dft_size: sympy.Expr | None = None
    angle: sympy.Expr | None = None  # the phase that it states
    transformed: bool = False  # it takes a transform to be the standard one
    amplitude: bool = False
    phase: bool = False
    by_type: bool = False  # it has cases that name types
    kinked: bool = False  # it has a modulus or a root, so it may hold on part of the axis only
    signs: set[Place] = field(default_factory=set)  # where a ± stands

    @property
    def two_signs(self) -> bool:
        return bool(self.signs)
