"""Reads text in the encodings and line ends that people save."""

import codecs
import re
import sys
import tomllib
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any

from symlin.model import ledger, limits
from symlin.model.errors import LimitError, SymlinError

# UTF-32 first, as its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(
    rb"^[ \t]*(?:\\usepackage\[([\w-]+)\]\{inputenc\}|% *!TEX encoding *= *([\w-]+))", re.MULTILINE | re.IGNORECASE
)
_STRAY = re.compile(r"[\udc80-\udcff]")
_NOT_TEXT = re.compile(r"[\x01-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_SAMPLE = 10_000  # characters that tell text from other data


def read_bytes(path: Path) -> bytes:
    try:
        return bounded(ledger.contents(path), str(path))
    except OSError as error:
        raise SymlinError(f"cannot read {path}: {error.strerror or error}") from None


def read_standard_input() -> bytes:
    return bounded(sys.stdin.buffer.read(limits.FILE_BYTES + 1), "standard input")


def bounded(data: bytes, source: str) -> bytes:
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"{source} is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    return data


def decode(data: bytes, source: str) -> str:
    """The text of `data`, with every line ended by a line feed."""
    encoding = encoding_of(data)
    text = data.decode(encoding, errors="surrogateescape" if encoding.startswith("utf-8") else "replace")
    text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", errors="replace"), text)
    if "\0" in text or len(_NOT_TEXT.findall(text, 0, _SAMPLE)) > 2 + min(len(text), _SAMPLE) / 20:
        raise SymlinError(f"{source} is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff")


def encoding_of(data: bytes) -> str:
    """A mark at the start is decoded too, so that the text can be encoded to the same bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4 and min(even, odd) <= len(data) / 100:
        return "utf-16-be" if even > odd else "utf-16-le"
    as_utf8 = data.decode("utf-8", errors="replace")
    faults = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    # Code pages hardly ever form valid sequences, so this is UTF-8 with a few bytes pasted in from Windows-1252.
    if len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore")) >= 2 * faults:
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    if declared := _DECLARED.search(data, 0, _SAMPLE):
        with suppress(LookupError):
            name = codecs.lookup((declared[1] or declared[2]).decode().replace("applemac", "mac-roman")).name
            if re.match("cp|iso8859|koi8|mac|gb|big5|euc|shift", name):
                return name
    from charset_normalizer import from_bytes

    guesses = from_bytes(data)
    best = guesses.best()
    # Short texts fit many code pages equally well; Windows-1252 is then by far the likeliest.
    if best is None or any("cp1252" in g.could_be_from_charset and g.chaos <= best.chaos for g in guesses):
        return "cp1252"
    return best.encoding


def toml_table(text: str, path: Path, example: str) -> dict[str, Any]:
    """`example` is a line with LaTeX in it, shown if a backslash in double quotes may be the fault."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = f"; LaTeX goes in single quotes, as in {example}" if re.search(r'"[^"]*\\', text) else ""
        raise SymlinError(f"{path} is not valid TOML: {error}{hint}") from None


def printable(text: str) -> str:
    """One line that a terminal shows and does not obey: control and direction characters are spelled out."""
    if text.isprintable():
        return text
    return "".join(" " if c in "\t\n\r" else c if _is_harmless(c) else f"<U+{ord(c):04X}>" for c in text)


def _is_harmless(character: str) -> bool:
    return character.isprintable() or unicodedata.category(character) == "Zs"
