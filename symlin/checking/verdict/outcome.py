"""What is said of one statement, before it is placed in its file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from symlin.checking.findings import Status
from symlin.latex.kinds import Kind
from symlin.latex.links import Link, Reading
from symlin.latex.reading.scene import Scene
from symlin.latex.scope import Scope
from symlin.latex.syntax.trees import Unreadable

_GRAVITY = ("refuted", "warning", "skipped", "tested", "proved", "definition")


class Repair(NamedTuple):
    latex: str
    kinds: Sequence[Kind]  # for which the link then holds
    slip: str  # the name of its rule
    cost: int
    sides: tuple[sympy.Expr, sympy.Expr]  # the same for two repairs that differ only in spelling
    edits: int = 1


@dataclass(frozen=True)
class Outcome:
    """The last five fields say how a statement that holds was understood. `readings` are for the first of `kinds`."""

    status: Status
    message: str
    span: tuple[int, int] | None = None
    notes: tuple[str, ...] = ()
    malformed: bool = False
    rule: str | None = None
    warns: bool = False
    repairs: Iterator[Repair] | None = None  # after which the failing link holds; the smallest first
    scene: Scene | None = None
    kinds: tuple[Kind, ...] = ()
    readings: tuple[Reading, ...] = ()
    links: tuple[Link, ...] = ()
    scope: Scope | None = None

    @staticmethod
    def skipped(rule: str, message: str, span: tuple[int, int] | None = None, notes: tuple[str, ...] = ()) -> "Outcome":
        return Outcome("skipped", message, span, notes, rule=rule)

    @staticmethod
    def warning(rule: str, message: str, span: tuple[int, int] | None = None, notes: tuple[str, ...] = ()) -> "Outcome":
        return Outcome("skipped", message, span, notes, rule=rule, warns=True)

    @staticmethod
    def unreadable(error: Unreadable) -> "Outcome":
        rule = (
            "malformed"
            if error.malformed
            else "out-of-scope"
            if "leaves" in str(error) or "matrices" in str(error)
            else "unreadable"
        )
        return Outcome("skipped", str(error), (error.start, error.end), (), error.malformed, rule, error.malformed)

    @property
    def gravity(self) -> int:
        """The gravest has the least."""
        return _GRAVITY.index("warning" if self.warns else self.status)
