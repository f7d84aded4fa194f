"""Gathers what a reader finds into passages, and keeps track of paragraphs."""

from dataclasses import replace

from symlin.checking.documents.passages import Formula, Passage, Prose
from symlin.checking.documents.source import Source


class Outline:
    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self._words: list[str] = []
        self._start: tuple[Source, int] | None = None
        self._fresh = True
        self._row = self._column = 0

    def prose(self, text: str, origin: Source, offset: int) -> None:
        if self._start is None and text.strip():
            self._start = origin, offset + len(text) - len(text.lstrip())
        self._words.append(text)

    def formula(self, formula: Formula | None, *, in_table: bool = False) -> None:
        if formula is not None:
            self._flush()
            row, column = (self._row, self._column) if in_table else (0, 0)
            self.passages.append(
                replace(formula, starts_paragraph=self._fresh, in_table=in_table, row=row, column=column)
            )
            self._fresh = False

    def add(self, passage: Passage) -> None:
        self._flush()
        self.passages.append(passage)

    def end_paragraph(self) -> None:
        self._flush()
        self._fresh = True

    def end_cell(self, *, last: bool = False) -> None:
        self.end_paragraph()
        self._row, self._column = (self._row + 1, 0) if last else (self._row, self._column + 1)

    def _flush(self) -> None:
        if self._start:
            origin, offset = self._start
            self.passages.append(Prose("".join(self._words).strip(), origin.place(offset), self._fresh))
            self._fresh = False
        self._words, self._start = [], None
