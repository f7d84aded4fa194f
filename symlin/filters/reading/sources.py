"""Tells what kind of source this is, and hands it to its reader."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from symlin.filters.reading import arrays, containers, formulas, memories, tools
from symlin.filters.reading.expressions import mentions_z, normalised, parse_taps
from symlin.filters.reading.languages import without_comments
from symlin.filters.reading.literals import Code
from symlin.filters.reading.programs import Program
from symlin.filters.reading.tables import table_candidates
from symlin.filters.reading.taps import Candidate, Taps, choose
from symlin.filters.reading.words import with_width
from symlin.model import limits
from symlin.model import text as files
from symlin.model.errors import LimitError, SymlinError

_TOOLS = (
    tools.json_candidates,
    memories.mif_candidates,
    tools.coe_candidates,
    tools.fcf_candidates,
    tools.gnuradio_candidates,
)
_MACRO_LIST = re.compile(r"(?m)^#[ \t]*define +(\w+)((?:[ \t]|\\\n)++[-+.\d][\w.+-]*+,(?:\\\n|[^\n/])*+)")
_DIALECTS = (
    (r"(?<=[\d.])\*\^(?=[-+]?\d)", "e"),  # Mathematica's exponent
    (r"\(/([^()/]*+)/\)", r"[\1]"),  # Fortran's list
    (r"(?<=[,\[]) *& *\n", "\n"),  # and its continued line
    # A book's table of mirrored taps: h(0) = h(6) = 0.1 becomes h(0) = 0.1 = h(6).
    (r"(?m)^( *(\w) ?[\[(]\d+[\])] *=) *(-?\2 ?[\[(]\d+[\])]) *=([^=;\n]+)$", r"\1\4 = \3"),
)
_BINARY = {
    rb"\x93NUMPY": arrays.npy_candidates,
    rb"(?s)PK\x03\x04.*xl/workbook\.xml": containers.xlsx_candidates,
    rb"PK(?:\x03\x04|\x05\x06)": arrays.npz_candidates,
    rb"MATLAB \d\.\d MAT-file": containers.mat_candidates,
    rb"(?s)(?:RIF[FX]|RF64)....WAVE": containers.wav_candidates,
}
_FILE_NAME = re.compile(
    r"(?:[\w~.:\\/ -]*[\w-])?\.(?![eEdD][-+]?\d|[ijf]$)[A-Za-z]\w{0,5}|[~.]{0,2}/[\w/.-]*[A-Za-z]{3}[\w/.-]*"
)


def read_taps(
    source: Any, *, select: str | int | None = None, width: int | None = None, length: int | None = None
) -> Taps:
    """Exact taps from a path, from text, or from a sequence, an array or a SymPy polynomial in 1/z.

    `select` picks one of several lists by name or number. `width` is the word length of two's complement numbers.
    `length` is the number of taps, for a formula in N.
    """
    if isinstance(source, Taps):
        return _of_length(with_width(source, width), length)
    if isinstance(source, os.PathLike):
        return read_bytes_as_taps(
            files.read_bytes(Path(source)), str(source), select=select, width=width, length=length
        )
    if isinstance(source, str):
        if len(source) < 300 and _FILE_NAME.fullmatch(source):
            raise SymlinError(f"there is no file named {source}, and it is not a list of taps")
        files.bounded(source.encode(errors="replace"), "the text")
        return _read(partial(_text_candidates, source, "", width, length), None, select, width, length)
    return _read(partial(arrays.object_candidates, source), None, select, width, length)


def read_bytes_as_taps(
    data: bytes, name: str, *, select: str | int | None = None, width: int | None = None, length: int | None = None
) -> Taps:
    """The same from a file's contents. Its format is told from them, whatever its name."""
    if reader := next((reader for start, reader in _BINARY.items() if re.match(start, data)), None):
        return _read(partial(reader, data), name, select, width, length)
    return _read(partial(_text_candidates, files.decode(data, name), name, width, length), name, select, width, length)


def _read(
    find: Callable[[], list[Candidate]],
    name: str | None,
    select: str | int | None,
    width: int | None,
    length: int | None,
) -> Taps:
    for option, value in (("width", width), ("length", length)):
        if value is not None and (not isinstance(value, int) or isinstance(value, bool) or value < 1):
            raise SymlinError(
                f"the {option} is a number of {'bits' if option == 'width' else 'taps'}, from 1 up, not {value!r}"
            )
    try:
        with limits.time_limit(limits.READING_SECONDS, "one filter"):
            taps = with_width(choose(find(), select), width)
        if not taps.values:
            raise SymlinError("there are no taps")
        return replace(_of_length(taps, length), source=name)
    except SymlinError as error:
        raise type(error)(f"{name}: {error}" if name else str(error)) from None


def _of_length(taps: Taps, length: int | None) -> Taps:
    lead = next((at for at, value in enumerate(taps.values) if value != 0), 0)
    if length is not None and not len(taps.values) - lead <= length <= len(taps.values):
        raise SymlinError(f"--length is {length}, but there are {len(taps.values)} taps")
    return taps


def _text_candidates(text: str, name: str, width: int | None, length: int | None) -> list[Candidate]:
    if len(text) < limits.FORMULA_CHARACTERS and (statement := formulas.formula_in(text)):
        return [Candidate("formula", 0, partial(formulas.taps_of, statement, length))]
    text = normalised(text.replace("\r\n", "\n").replace("\r", "\n"))
    # Long runs of one kind of character would make the searches below slow.
    text = re.sub(r"[ \t]{2,}", lambda run: run[0] if "\t" in run[0] and len(run[0]) < 200 else "  ", text)
    if re.search(rf"(?<!\w)\w{{{limits.TAP_BITS}}}", text):
        raise LimitError(f"a number or a word is longer than the limit of {limits.TAP_BITS:,} characters")
    for reader in _TOOLS:
        if (candidates := reader(text, width)) is not None:
            return candidates
    bare, language = without_comments(text, name)
    bare = _MACRO_LIST.sub(r"\1 = {\2}", bare)
    if not language and (image := memories.image_candidates(bare, name, width)):
        return image
    for spelling, usual in _DIALECTS:
        bare = re.sub(spelling, usual, bare)
    if not language and mentions_z(bare) and not re.search(r"[;,]|\n\s*[-+]?[\d.]+\s*\n", bare.strip(" ;\n")):
        return [Candidate("polynomial", 0, partial(parse_taps, bare))]
    lists, outside = Program(Code(bare, language, width)).candidates()
    if language and (lists or re.search("[=;]", bare)):
        return lists
    if not lists or re.fullmatch(r"(?:\s*+\([^(),\n]++,[^(),\n]++\),?(?=\n|$)){2,}\s*", bare):
        return _tables(bare, width)
    if len(lists) == 1 and not re.search(r"[^\W\d]{2}|[=:]|<-", outside) and re.search(r"\d|\)\W*\(", outside):
        # All that stands around the list is arithmetic or more values, and none of it may be passed over.
        return [replace(lists[0], read=partial(parse_taps, bare.strip(" ;\n")))]
    # Numbers on lines of their own beside a list are never passed over.
    loose = re.search(r"(?m)^[ \t,;]*[-+]?\.?\d[-+\d.eE \t,;]*$", outside)
    if not loose:
        return lists
    return [candidate for candidate in lists if not candidate.name.startswith("the list")] + _tables(bare, width)


def _tables(text: str, width: int | None) -> list[Candidate]:
    def read(candidate: Candidate) -> Taps:
        return with_width(candidate.read(), width, hexadecimal=bool(re.search(r"\b0[xX][0-9a-fA-F]", text)))

    return [replace(candidate, read=partial(read, candidate)) for candidate in table_candidates(text)]
