"""Puts a repair into the bytes of a file, and leaves every other byte as it is."""

import json
import re
from collections.abc import Sequence
from itertools import takewhile
from json.decoder import scanstring  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from typing import Any, NamedTuple

from symlin.checking.documents.notebook import cells_in, source_of
from symlin.checking.documents.source import differences
from symlin.checking.findings import Finding
from symlin.model.errors import SymlinError
from symlin.model.text import encoding_of

_ESCAPED = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.|.", re.DOTALL)
_LINE_END = re.compile(r"\r\n?|\n")
_RULED = re.compile(r"\s*(?:\+[-=:+]{3,}\+|=+(?: +=+)+)\s*")
_NEARBY = 10_000  # characters

Splice = tuple[int, int, str]


class _Text(NamedTuple):
    """A text, and where each of its characters starts and ends in the file."""

    characters: str
    starts: Sequence[int]
    ends: Sequence[int]


class _Literal(str):
    """A string of a notebook, and where it stands between its quotes."""

    span: tuple[int, int]


class Draft:
    """A file with repairs pending. Places refer to the file as it was."""

    def __init__(self, data: bytes) -> None:
        self._encoding = encoding_of(data)
        self._errors = "surrogateescape" if self._encoding == "utf-8" else "replace"
        self._raw = data.decode(self._encoding, self._errors)
        self._faithful = self._raw.encode(self._encoding, self._errors) == data
        self._top = len(self._raw) - len(self._raw.lstrip("\ufeff"))
        self._splices: list[Splice] = []

    @property
    def data(self) -> bytes:
        pieces, done = [], 0
        for start, end, text in sorted(self._splices):
            pieces += [self._raw[done:start], text]
            done = end
        return "".join([*pieces, self._raw[done:]]).encode(self._encoding, self._errors)

    def repair(self, finding: Finding) -> None:
        """Raises SymlinError, and changes nothing, if it cannot be done exactly."""
        if not self._faithful:
            raise SymlinError(f"the file would not be the same if saved again as {self._encoding}")
        place, suggestion = finding.start, finding.suggestion or ""
        text = self._whole() if place.cell is None else self._cell(place.cell)
        at = _offsets(text.characters, place.line, place.column, len(finding.formula))
        present = [text.characters[start] for start in at[:-1]]
        if len(present) != len(finding.formula) or not all(map(_stands_for, present, finding.formula)):
            raise SymlinError("the formula is not written in the file as it is read")
        if len(suggestion) != len(finding.formula) and _is_aligned(text.characters, at[0], place.file):
            raise SymlinError("it would put the table or the title in which it stands out of line")
        ending = next(iter(_LINE_END.findall(text.characters, at[0], at[-1])), "\n")
        found = []
        for old, part in differences(finding.formula, suggestion):
            first, last, new = old.start, old.stop, suggestion[part]
            if any(present[index] == ">" != finding.formula[index] for index in range(first, last)):
                raise SymlinError("the repair crosses the margin of a quotation")
            start, end = at[first], at[last]
            where = text.starts[start] if start < len(text.starts) else text.ends[start - 1]
            found.append((where, where, self._spelt(new.replace("\n", ending), quoted=place.cell is not None)))
            found += [(text.starts[index], text.ends[index], "") for index in range(start, end)]
        self._splices += found

    def _spelt(self, text: str, *, quoted: bool) -> str:
        text = json.dumps(text, ensure_ascii=self._raw.isascii())[1:-1] if quoted else text
        try:
            text.encode(self._encoding)
        except UnicodeError:
            raise SymlinError(f"the repair cannot be written in {self._encoding}") from None
        return text

    def _whole(self) -> _Text:
        size = len(self._raw)
        return _Text(self._raw[self._top :], range(self._top, size), range(self._top + 1, size + 1))

    def _cell(self, number: int) -> _Text:
        decoder: Any = json.JSONDecoder()
        decoder.parse_string = _literal
        decoder.scan_once = py_make_scanner(decoder)
        try:
            notebook = decoder.raw_decode(self._raw, self._raw.index("{"))[0]
        except (ValueError, RecursionError):
            raise SymlinError("the notebook's JSON is nested too deeply") from None
        source = source_of((cells_in(notebook) or [])[number - 1])
        literals = source if isinstance(source, list) else [source]
        spans = [match.span() for each in literals for match in _ESCAPED.finditer(self._raw, *each.span)]
        return _Text("".join(literals), [start for start, _ in spans], [end for _, end in spans])


def _literal(text: str, start: int, strict: bool) -> tuple[str, int]:
    value, end = scanstring(text, start, strict)
    literal = _Literal(value)
    literal.span = start, end - 1
    return literal, end


def _offsets(text: str, line: int, column: int, count: int) -> list[int]:
    """Of `count` characters from this place on, and of their end. A line's end counts as one character."""
    starts = [0, *(match.end() for match in _LINE_END.finditer(text))]
    found = [starts[line - 1] + column - 1 if line <= len(starts) else len(text)]
    while len(found) <= count and found[-1] < len(text):
        found.append(found[-1] + 1 + text.startswith("\r\n", found[-1]))
    return found


def _is_aligned(text: str, offset: int, file: str) -> bool:
    """Whether it is in a table that is drawn with rules, or in a title of reStructuredText."""
    before, after = (
        _LINE_END.split(part) for part in (text[max(0, offset - _NEARBY) : offset], text[offset:][:_NEARBY])
    )
    titled = file.lower().endswith((".rst", ".rest")) and after[1:] and re.fullmatch(r"([^\w\s])\1{2,}\s*", after[1])
    return bool(titled) or all(
        any(map(_RULED.fullmatch, takewhile(str.strip, side))) for side in (before[-2::-1], after[1:])
    )


def _stands_for(written: str, read: str) -> bool:
    stray_byte = "\udc80" <= written <= "\udcff"
    return written == read or stray_byte or (read.isspace() and (written.isspace() or written == ">"))
