"""Follows a table, so that a cell in the row of a type can be read as equal to its column's heading."""

import re
from collections.abc import Sequence

from symlin.checking.context import cues
from symlin.checking.context.state import Context
from symlin.checking.documents.passages import Formula
from symlin.latex.syntax.trees import Statement, Tree

_FORMULAS = re.compile(r"\$+[^$]+\$+|\\\(.*?\\\)|\\[|&]")
_OPENING = re.compile(r"(?:\$+`?|\\\()\s*$")
_CELL_END = re.compile(r"\s*(?:`?\$+|\\\))\s*(?:[|&]|\\\\|$)")
_TITLE = re.compile(r"(?:[\s*]|\\\w+\{?|amplitude|frequency|response|function|transfer|zero-phase)*", re.I)


class Columns:
    def __init__(self) -> None:
        self._headings: dict[int, Tree] = {}
        self._line = 0  # of the last formula in a table

    def heading_of(self, formula: Formula, parsed: Sequence[Statement], context: Context) -> Tree | None:
        """To be asked of each formula in turn. It answers for one that fills a cell and states no equation."""
        place = formula.locator.place(0)
        line, gap, self._line = place.source_line, place.line - self._line, place.line
        if not formula.in_table or not 0 <= gap <= 2:
            self._headings = {}
        if not formula.in_table or len(parsed) != 1 or parsed[0].relations or parsed[0].terms[0].error:
            return None
        before, term = line[: place.column - 1], parsed[0].terms[0]
        *cells, words = re.split(r"[|&]", _FORMULAS.sub("§", _OPENING.sub("", before)))
        if not _CELL_END.match(line, len(before) + len(formula.source)):
            return None
        if cues.row_types(line.replace("~", " ")):
            return None if words.strip() else self._headings.get(len(cells))
        named = any(context.role_of(tree) for tree in term.walk() if tree.kind == "name")
        if named and _TITLE.fullmatch(words) and not any(tree.kind == "summation" for tree in term.walk()):
            self._headings.setdefault(len(cells), term)
        return None
