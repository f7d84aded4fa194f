"""What is said of one statement, before it is placed in its file."""

from collections.abc import Iterator
from dataclasses import dataclass

from symlin.checking.findings import Status
from symlin.latex.kinds import Kind
from symlin.latex.links import Reading
from symlin.latex.reading.scene import Scene
from symlin.latex.syntax.trees import Unreadable


@dataclass(frozen=True)
class Outcome:
    """`scene`, `kinds` and `readings` say how a statement that holds was understood."""

    status: Status
    message: str
    span: tuple[int, int] | None = None
    notes: tuple[str, ...] = ()
    malformed: bool = False
    repairs: Iterator[str] | None = None  # formulas in which the failing link holds
    scene: Scene | None = None
    kinds: tuple[Kind, ...] = ()
    readings: tuple[Reading, ...] = ()

    @staticmethod
    def unreadable(error: Unreadable) -> "Outcome":
        return Outcome("skipped", str(error), (error.start, error.end), malformed=error.malformed)
