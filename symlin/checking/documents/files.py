"""From paths to documents: folders, standard input, and which reader a text needs."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from symlin.checking.documents.borrowing import borrow
from symlin.checking.documents.formulas import collect, formula, unreadable
from symlin.checking.documents.inputs import Inputs, identity
from symlin.checking.documents.markdown import MarkdownReader
from symlin.checking.documents.notebook import read_notebook
from symlin.checking.documents.passages import Formula, Passage
from symlin.checking.documents.source import Source
from symlin.checking.documents.stream import Stream
from symlin.checking.documents.tex import TexReader
from symlin.model.errors import SymlinError
from symlin.model.text import decode, read_bytes, read_standard_input

FORMATS = {
    **dict.fromkeys((".tex", ".ltx", ".latex"), "tex"),
    **dict.fromkeys((".md", ".markdown", ".myst", ".qmd", ".rmd", ".mdx"), "markdown"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    **dict.fromkeys((".rst", ".rest"), "rst"),
    ".txt": "text",
    ".ipynb": "notebook",
}
_NOT_THE_AUTHORS = {"node_modules", "site-packages", "__pycache__", "_build"}
_LATEX = re.compile(
    r"^[ \t]*\\(documentclass|usepackage|begin\{(document|frame|itemize|tabular)\}|chapter|(sub)*section|input|include"
    r"|(re)?newcommand|def)(?![A-Za-z])|^%",
    re.MULTILINE,
)


def read_text(text: str, format: str | None = None, name: str = "<text>") -> list[Passage]:
    """The passages of a "tex", "markdown", "rst", "html", "text" or "notebook" document, or of whichever it is."""
    return _passages(re.sub(r"\r\n?", "\n", text), format, name, None, Inputs(None), ())


def read_documents(
    paths: Iterable[str | os.PathLike[str]],
    *,
    read: set[Path] | None = None,
    macros: Iterable[str | os.PathLike[str]] = (),
) -> Iterator[list[Passage]]:
    """One list of passages for each document in these files and folders; "-" is standard input.

    A file that another inputs is part of that one only. Every file that was opened is added to `read`.
    """
    files: dict[Path | None, tuple[Path | None, bool]] = {}
    for given in paths:
        for path, named in _files(given):
            files.setdefault(path and identity(path), (path, named))
    borrowed = macro_files(macros)
    documents: dict[Path | None, list[Passage]] = {}
    taken_in: set[Path] = set()
    for key, (path, named) in files.items():
        if key in taken_in:
            continue
        inputs = Inputs(path)
        documents[key] = _document(path, inputs, borrowed, named=named)
        taken_in |= inputs.checked
        for part in inputs.checked:
            documents.pop(part, None)
        if read is not None:
            read |= inputs.read | ({key} if key else set())
    return iter(documents.values())


def _files(given: str | os.PathLike[str]) -> Iterator[tuple[Path | None, bool]]:
    """Each file, and whether it was named itself. None is standard input."""
    if given == "-":
        yield None, True
    elif not os.path.isdir(given):
        yield Path(given), True
    else:
        found = []
        for folder, folders, names in os.walk(given):
            folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _NOT_THE_AUTHORS)
            paths = (Path(folder, name) for name in sorted(names) if not name.startswith("."))
            found += [path for path in paths if path.suffix.lower() in FORMATS and os.path.isfile(path)]
        if not found:
            raise SymlinError(f"{os.fspath(given)} holds no .tex, .md, .rst, .html, .txt or .ipynb file")
        yield from ((path, False) for path in found)


def _document(path: Path | None, inputs: Inputs, given: Sequence[Path], *, named: bool) -> list[Passage]:
    if path is None:
        data = read_standard_input()
        return _passages(decode(data, "standard input"), None, "<stdin>", None, inputs, given)
    try:
        data = read_bytes(path)
        if data.startswith((b"%PDF-", b"PK\x03\x04", b"{\\rtf")):
            raise SymlinError(f"{path} is not a text file: give the LaTeX or Markdown that it was made from")
        return _passages(decode(data, str(path)), FORMATS.get(path.suffix.lower()), str(path), path, inputs, given)
    except SymlinError as error:
        if named:
            raise
        return [unreadable(Source("", str(path)), (0, 0), str(error))]


def _passages(
    text: str, format: str | None, name: str, path: Path | None, inputs: Inputs, given: Sequence[Path]
) -> list[Passage]:
    format = _guess(text) if format in (None, "text") else format
    if format not in FORMATS.values():
        raise SymlinError(f"the format must be tex, markdown, rst, html, text or notebook, not {format!r}")
    macros = borrow(path, text, is_tex=format == "tex", given=given, inputs=inputs)
    if format == "tex":
        return TexReader(inputs, macros).read(Source(text, name))
    if format == "notebook":
        return read_notebook(text, name, macros)
    return MarkdownReader(macros, format).read(Source(text, name))


def macro_files(names: Iterable[str | os.PathLike[str]] | str | os.PathLike[str]) -> list[Path]:
    paths = [Path(name) for name in ([names] if isinstance(names, str | os.PathLike) else names)]
    for path in paths:
        decode(read_bytes(path), str(path))  # a fault here is the option's, and not that of each document
    return paths


def typed_formula(latex: str, macros: Sequence[Path]) -> Formula | None:
    known = borrow(None, "", is_tex=True, given=macros, inputs=Inputs(None))
    return formula(Source(latex, "<formula>"), latex, collect(Stream(latex, known.allowance), known), display=True)


def _guess(text: str) -> str:
    if re.match(r'\s*\{\s*"(cells|metadata|nbformat)"', text):
        return "notebook"
    if re.match(r"\s*<(!doctype html|html)", text, re.IGNORECASE):
        return "html"
    if re.search(r"^[ \t]*\.\. math::", text, re.MULTILINE):
        return "rst"
    if re.search(r"^(#{1,6} |```|<!--)", text, re.MULTILINE) and r"\begin{document}" not in text:
        return "markdown"
    return "tex" if _LATEX.search(text) else "text"
