"""Finds the files that a LaTeX document inputs, and bounds how many and how much."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from symlin.checking.documents.source import Source
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError
from symlin.model.ledger import identity, is_file
from symlin.model.text import decode, read_bytes


class Inputs:
    """`main` is None for a document that is no file. `checked` holds the files whose formulas it took in."""

    def __init__(self, main: Path | None) -> None:
        self.checked: set[Path] = set()
        self._open = [main] if main else []
        self.root: Path | None = None  # the folder of the file that inputs the main one
        self._count = self._size = 0

    @contextmanager
    def open(self, name: str | Path, extension: str, *, counted: bool) -> Iterator[Source]:
        path = name if isinstance(name, Path) else self._find(name, extension)
        if identity(path) in map(identity, self._open):
            raise SymlinError(f"{path} inputs itself")
        self._count += 1
        if len(self._open) > limits.NESTING or self._count > limits.INPUT_FILES:
            raise LimitError(f"the limit is {limits.INPUT_FILES:,} inputs, {limits.NESTING} deep; {path} is past it")
        if self._size > limits.FILE_BYTES:
            raise LimitError(f"{path} is past the limit of {limits.FILE_BYTES // 2**20} MB for all inputs together")
        data = read_bytes(path)
        self._size += len(data)
        source = Source(decode(data, str(path)), str(path))
        if counted:
            self.checked.add(identity(path))
        self._open.append(path)
        try:
            yield source
        finally:
            self._open.pop()

    def _find(self, name: str, extension: str) -> Path:
        # TeX looks where it was started, usually beside the main file; packages also look beside the current one.
        for folder in (*(path.parent for path in self._open[:1] + self._open[:0:-1]), self.root or Path(), Path()):
            for candidate in (name + extension, name):
                if is_file(folder / candidate):
                    return Path(os.path.normpath(folder / candidate))
        raise SymlinError(f"cannot find the input {name}, so it was not checked")
