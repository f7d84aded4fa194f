"""Reads the text cells of a Jupyter notebook."""

import json
import re
from typing import Any

from symlin.checking.documents.macros import Macros
from symlin.checking.documents.markdown import MarkdownReader
from symlin.checking.documents.passages import Passage
from symlin.checking.documents.source import Source
from symlin.model.errors import SymlinError

_TEXT_MAGIC = re.compile(r"\s*%%(latex|markdown)\b")


def read_notebook(text: str, name: str, macros: Macros) -> list[Passage]:
    """Cells count from 1, code cells included."""
    reader = MarkdownReader(macros)
    for number, cell in enumerate(_cells(text, name), 1):
        kind, content = cell.get("cell_type"), source_of(cell)
        if isinstance(content, list) and all(isinstance(line, str) for line in content):
            content = "".join(content)
        if not isinstance(content, str):
            raise SymlinError(f"{name} is not a Jupyter notebook: the source of cell {number} is not text")
        content = re.sub(r"\r\n?", "\n", content)
        if kind == "heading" and cell.get("level") in range(1, 7):
            reader.read(Source("#" * int(cell["level"]) + " " + content, name, number))
        elif (
            kind == "markdown"
            or (kind == "raw" and _is_latex(cell, content))
            or (kind == "code" and _TEXT_MAGIC.match(content))
        ):
            reader.read(Source(content, name, number))
    return reader.passages


def _is_latex(cell: dict[str, Any], content: str) -> bool:
    """A raw cell is, if it says so or says nothing."""
    metadata = cell.get("metadata")
    said = metadata.get("raw_mimetype") or metadata.get("format") if isinstance(metadata, dict) else None
    return (
        "tex" in str(said).removeprefix("text/") if said else bool(re.search(r"\\(?:begin\{|\[|newcommand)", content))
    )


def _cells(text: str, name: str) -> list[dict[str, Any]]:
    try:
        notebook = json.loads(text)
    except json.JSONDecodeError as error:
        raise SymlinError(f"{name} is not a Jupyter notebook: its JSON breaks off at line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise SymlinError(f"{name} is not a Jupyter notebook: its JSON is too deep or a number too long") from None
    if (cells := cells_in(notebook)) is None:
        raise SymlinError(f"{name} is not a Jupyter notebook: it has no list of cells")
    return cells


def source_of(cell: dict[str, Any]) -> Any:
    return cell.get("source", cell.get("input", ""))


def cells_in(notebook: Any) -> list[dict[str, Any]] | None:
    match notebook:
        case {"cells": list(cells)}:
            sheets: list[Any] = [cells]
        case {"worksheets": [*listed]}:
            sheets = [each.get("cells") if isinstance(each, dict) else None for each in listed]
        case _:
            sheets = []
    if sheets and all(isinstance(each, list) and all(isinstance(cell, dict) for cell in each) for each in sheets):
        return [cell for each in sheets for cell in each]
    return None
