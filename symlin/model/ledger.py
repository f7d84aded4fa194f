"""Every question to the file system goes through here, so that a piece of work can tell later if it is still valid."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from symlin.model import limits

Ledger = dict[tuple[str, str], str]  # a question and a path, and the answer
PathName = str | os.PathLike[str]

_ledger: ContextVar[Ledger | None] = ContextVar("ledger", default=None)
_drafts: ContextVar[Mapping[Path, bytes] | None] = ContextVar("drafts", default=None)


@contextmanager
def recording(ledger: Ledger) -> Iterator[None]:
    token = _ledger.set(ledger)
    try:
        yield
    finally:
        _ledger.reset(token)


@contextmanager
def pretending(drafts: Mapping[Path, bytes]) -> Iterator[None]:
    """These files, by their real paths, are read as if they had these contents."""
    token = _drafts.set(drafts)
    try:
        yield
    finally:
        _drafts.reset(token)


def contents(path: PathName) -> bytes:
    """One byte more than the limit, at most."""
    try:
        data = _read(path)
    except OSError:
        _note("contents", path, "")
        raise
    _note("contents", path, hashlib.sha256(data).hexdigest())
    return data


def is_file(path: PathName) -> bool:
    return bool(_ask("file", path))


def exists(path: PathName) -> bool:
    return bool(_ask("exists", path))


def identity(path: PathName) -> Path:
    return Path(_ask("identity", path))


def files_in(folder: Path, suffix: str) -> list[Path]:
    return [folder / name for name in _ask("listing", folder / f"*{suffix}").split("\0") if name]


def agrees(ledger: Ledger, path: PathName, data: bytes) -> bool:
    """Whether the file had these contents when it was read."""
    return ledger.get(("contents", os.fspath(path))) == hashlib.sha256(data).hexdigest()


def files_read(ledger: Ledger) -> set[Path]:
    return {
        Path(os.path.realpath(path)) for (question, path), found in ledger.items() if question == "contents" and found
    }


def answer(question: str, path: str) -> str:
    return _QUESTIONS[question](path)


def _ask(question: str, path: PathName) -> str:
    return _note(question, path, answer(question, os.fspath(path)))


def _note(question: str, path: PathName, found: str) -> str:
    ledger, key = _ledger.get(), (question, os.fspath(path))
    if ledger is not None:
        ledger[key] = found if ledger.get(key, found) == found else "changed meanwhile"
    return found


def _read(path: PathName) -> bytes:
    if (drafts := _drafts.get()) and (draft := drafts.get(Path(os.path.realpath(path)))) is not None:
        return draft
    with open(path, "rb") as file:
        return file.read(limits.FILE_BYTES + 1)


def _digest(path: str) -> str:
    """A pipe can be read only once, so it is never asked again."""
    try:
        return hashlib.sha256(_read(path)).hexdigest() if os.path.isfile(path) else ""
    except OSError:
        return ""


def _listing(pattern: str) -> str:
    try:
        return "\0".join(sorted(each.name for each in Path(pattern).parent.glob(Path(pattern).name)))
    except OSError:
        return ""


_QUESTIONS: dict[str, Callable[[str], str]] = {
    "contents": _digest,
    "file": lambda path: "yes" * os.path.isfile(path),
    "exists": lambda path: "yes" * os.path.exists(path),
    "identity": os.path.realpath,
    "listing": _listing,
}
