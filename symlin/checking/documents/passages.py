"""A document as the checker sees it: headings, prose, formulas and directives, in reading order."""

from dataclasses import dataclass
from typing import Protocol

ASIDE_LEVEL = 9  # of an example, an exercise or a line in bold: below that of every sectioning command


@dataclass(frozen=True)
class Place:
    """Lines and columns count from 1. In a notebook, `line` counts within `cell`."""

    file: str
    line: int
    column: int
    source_line: str
    cell: int | None = None


class Locator(Protocol):
    def place(self, offset: int) -> Place:
        """Where this offset of a formula's `source` stands in its file."""

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """The part of a formula's `source` from which `latex[start:end]` came."""

    def rewrite(self, latex: str) -> str:
        """The `source` that expands to this edited `latex`. Only macros that the edit reaches into are written out."""

    def obstacle(self, latex: str) -> str | None:
        """Why that `source` cannot simply take the place of the present one in its file."""


@dataclass(frozen=True)
class Heading:
    text: str
    level: int  # 1 is the outermost
    place: Place


@dataclass(frozen=True)
class SectionEnd:
    """Closes the latest heading of this level where no other follows it, as `\\end{example}` does."""

    level: int


@dataclass(frozen=True)
class Prose:
    """Running text up to the next formula, inline ones included, or the end of its paragraph, item or cell."""

    text: str
    place: Place
    starts_paragraph: bool


@dataclass(frozen=True)
class Formula:
    """`source` is as the author typed it, without `$` or `\\[` but with any `\\begin{align}` ... `\\end{align}`.

    `latex` is the same with macros expanded and comments blanked. `problem` says why that could not be done.
    """

    source: str
    latex: str
    locator: Locator
    display: bool
    starts_paragraph: bool = False
    in_table: bool = False
    problem: str | None = None
    guesses: tuple[tuple[str, str], ...] = ()  # the undefined macros in it, and how they were read
    row: int = 0  # of a table, counted through the document
    column: int = 0


@dataclass(frozen=True)
class Directive:
    """What follows `symlin:` in a comment."""

    text: str
    place: Place


Passage = Heading | SectionEnd | Prose | Formula | Directive
