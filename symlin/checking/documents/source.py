"""The text of one file or notebook cell, its tokens, and the way back from an expanded formula to both."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from symlin.checking.documents.passages import Place

Span = tuple[int, int]

_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+\Z")
_ATOM = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)


def atoms(latex: str) -> list[str]:
    """The commands and single characters, in which two formulas are compared."""
    return _ATOM.findall(latex)


def differences(old: str, new: str) -> list[tuple[slice, slice]]:
    """The parts of `old` that change, each with the part of `new` that takes its place."""
    before, after = atoms(old), atoms(new)
    at, to = ([0, *accumulate(map(len, each))] for each in (before, after))
    opcodes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    return [(slice(at[i], at[j]), slice(to[k], to[m])) for kind, i, j, k, m in opcodes if kind != "equal"]


class Source:
    def __init__(self, text: str, file: str, cell: int | None = None) -> None:
        # Text pasted from the web or a word processor has no-break spaces where its author sees plain ones.
        self.text, self.file, self.cell = text.replace("\xa0", " "), file, cell
        self._lines = self.text.split("\n")
        self._starts = [0, *accumulate(len(line) + 1 for line in self._lines[:-1])]

    def place(self, offset: int) -> Place:
        row = bisect_right(self._starts, offset) - 1
        return Place(self.file, row + 1, offset - self._starts[row] + 1, self._lines[row], self.cell)


class Token(NamedTuple):
    """A command, a special character or a run of others.

    `call` is the span of the outermost macro call that made it. One that is not `typed` came from a macro's body,
    and has the span of that macro. A `frozen` command has the meaning it had before any definition.
    """

    text: str
    start: int
    end: int
    call: Span | None = None
    typed: bool = True
    frozen: bool = False

    @property
    def extent(self) -> Span:
        return self.call or (self.start, self.end)

    def split(self, count: int) -> tuple["Token", "Token"]:
        head, tail = self._replace(text=self.text[:count]), self._replace(text=self.text[count:])
        if not self.typed:
            return head, tail
        return head._replace(end=self.start + count), tail._replace(start=self.start + count)


class Expansion:
    """The locator of a formula that was typed at `span` of `origin` as `source`, and expands to `tokens`."""

    def __init__(self, origin: Source, span: Span, source: str, tokens: Sequence[Token], encoded: bool = False) -> None:
        self._origin, self._start, self.source, self._encoded = origin, span[0], source, encoded
        self._tokens: list[Token] = []
        for token in tokens:
            if self._tokens and token.text[:1].isalpha() and _ENDS_IN_COMMAND.match(self._tokens[-1].text):
                self._tokens.append(Token(" ", token.start, token.start, token.call, typed=False))
            self._tokens.append(token)
        self._offsets = [0, *accumulate(len(token.text) for token in self._tokens)]
        self.latex = "".join(token.text for token in self._tokens)

    def place(self, offset: int) -> Place:
        return self._origin.place(self._start + self._clip(offset))

    def source_span(self, start: int, end: int) -> Span:
        if not self._tokens or start >= len(self.latex):
            return len(self.source), len(self.source)
        spans = [self._part(index, start, end) for index in self._touched(start, end)]
        first = self._clip(min(a for a, _ in spans) - self._start)
        return first, first if end <= start else self._clip(max(b for _, b in spans) - self._start)

    def rewrite(self, latex: str) -> str:
        return latex if self.latex == self.source else self._retyped(self._edited(latex))

    def obstacle(self, latex: str) -> str | None:
        if self._encoded:
            return "the formula is part of a picture's address or description"
        opened = self._opened(self._edited(latex)) if self.latex != self.source else set()
        names = sorted(atoms(self._origin.text[start:end])[0] for start, end in opened)
        return f"the slip may be in the definition of {names[0]}" if names else None

    def _edited(self, latex: str) -> list[str]:
        old, new = atoms(self.latex), atoms(latex)
        at = [0, *accumulate(map(len, old))]
        # The edited text of each token: an insertion goes to the token that it follows.
        edited = [""] * len(self._tokens)
        for kind, i, j, k, m in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
            if kind == "equal":
                for index in range(i, j):
                    edited[self._index(at[index])] += old[index]
            else:
                edited[self._index(at[i] if j > i else at[i] - 1)] += "".join(new[k:m])
        return edited

    def _changed(self, edited: list[str]) -> list[tuple[Token, str]]:
        return [(token, text) for token, text in zip(self._tokens, edited, strict=True) if text != token.text]

    def _opened(self, edited: list[str]) -> set[Span]:
        """The calls of macros that must be written out."""
        uses = Counter(token.start for token in self._tokens if token.typed)
        changed = (token for token, _ in self._changed(edited))
        return {token.call for token in changed if token.call and not (token.typed and uses[token.start] == 1)}

    def _retyped(self, edited: list[str]) -> str:
        opened = self._opened(edited)
        edits = {(token.start, token.end): text for token, text in self._changed(edited) if token.call not in opened}
        for token, text in zip(self._tokens, edited, strict=True):
            if token.call and token.call in opened:
                edits[token.call] = edits.get(token.call, "") + text
        pieces, done = [], 0
        for (start, end), text in sorted(edits.items()):
            pieces += [self.source[done : self._clip(start - self._start)], text]
            done = max(done, self._clip(end - self._start))
        result = ""
        for piece in [*pieces, self.source[done:]]:
            result += " " * bool(piece[:1].isalpha() and _ENDS_IN_COMMAND.search(result)) + piece
        return result

    def _clip(self, offset: int) -> int:
        return max(0, min(offset, len(self.source)))

    def _index(self, offset: int) -> int:
        return max(0, min(bisect_right(self._offsets, offset), len(self._tokens)) - 1)

    def _touched(self, start: int, end: int) -> range:
        return range(self._index(start), self._index(max(start, end - 1)) + 1)

    def _part(self, index: int, start: int, end: int) -> Span:
        token, offset = self._tokens[index], self._offsets[index]
        if not token.typed:
            return token.start, token.end
        return token.start + max(0, start - offset), min(token.end, token.start + end - offset)
