"""Files that design tools write: Xilinx .coe, MATLAB .fcf, GNU Radio's taps file, and JSON.

Each reader gives None for text that is not in its format.
"""

import json
import math
import re
import struct
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import sympy

from symlin.filters.reading.expressions import is_number, parse_cells, parse_taps
from symlin.filters.reading.grids import Row, grid_candidates
from symlin.filters.reading.taps import Candidate, Taps, check_count, quoted
from symlin.filters.reading.words import Format, Word, decoded
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError

_COE_DATA = re.compile(r"(?im)(?:^|;)[ \t]*(?:coefdata|memory_initialization_vector)\s*=([^;]*)")
_FCF_PART = re.compile(r"(?im)^[ \t]*(numerator|denominator|sos matrix)[ \t]*:[ \t]*$")
_IIR = "it describes a recursive (IIR) filter, and symlin analyses FIR filters"


def coe_candidates(text: str, width: int | None) -> list[Candidate] | None:
    # A semicolon ends a statement, and what follows it on the line is a comment unless it is another statement.
    text = re.sub(r"(?m)^[ \t]*;[ \t]*(?:[^\s;].*)$|#.*|//.*", "", text)
    text = re.sub(
        r"(?m)(?<=;)[ \t]*[A-Za-z](?![\w \t]*=[ \t]*(?:[-\w.]*[ \t]*(?:[,;]|$)|[-\d.]+ +[-\d]))[^\n]*", "", text
    )
    data = list(_COE_DATA.finditer(text))
    if not data or re.match(r"\s*[\[{]", data[0][1]):
        return None

    def setting(name: str) -> int | None:
        match = re.search(rf"(?im)(?:^|;)[ \t]*(?:{name})\s*=\s*([0-9]{{1,6}})\b", text)
        return int(match[1]) if match else None

    radix = setting("radix|memory_initialization_radix")
    if radix not in (2, 10, 16):
        raise SymlinError("a .coe file must state its radix, as 2, 10 or 16")
    body, after = data[0][1].strip().rstrip(","), text[data[0].end() :]
    if len(data) > 1 or re.search(
        r"(?m)^[ \t]*[-+.]?[0-9][0-9a-fA-F.]*[ \t]*[,;]?[ \t]*$|\A;[ \t]*-?[\d.]+[,;]", after
    ):
        raise SymlinError("there are more numbers after the semicolon that ends the coefficients")
    line = text.count("\n", 0, data[0].start(1)) + 1
    rows = enumerate(data[0][1].split("\n"), line) if body else ()
    cells = [(f"line {number}", word) for number, row in rows for word in re.findall(r"[^\s,]+", row)]
    if gap := re.search(r",\s*,", body):
        raise SymlinError(f"line {line + data[0][1].count(chr(10), 0, data[0][1].index(gap[0]))}: a value is missing")
    if radix == 10 and not all(re.fullmatch(r"[-+]?\d+", word) for _, word in cells):
        if stray := [(place, word) for place, word in cells if not is_number(word)]:
            raise SymlinError(f"{stray[0][0]}: {quoted(stray[0][1])} is not a number in radix 10")
        return [Candidate("coefdata", len(cells), partial(parse_cells, cells))]
    bits = setting("coefficient_width")
    # A tool quantises decimal coefficients to the stated width itself.
    declared = Format(bits, signed=True) if bits is not None and radix != 10 else Format()
    words = [Word.of(word, radix, place) for place, word in cells]
    return [Candidate("coefdata", len(words), partial(decoded, words, declared, width, filling=True))] if words else []


def fcf_candidates(text: str, width: int | None) -> list[Candidate] | None:
    header, *parts = _FCF_PART.split(text)
    if not parts:
        return None
    bodies = [re.sub(r"%.*", "", body).strip() for body in parts[1::2]]
    candidates: list[Candidate] = []
    for name, body in zip(parts[::2], bodies, strict=True):
        read = partial(_fcf_taps, header, body, width)
        if name.lower() == "numerator":
            label = f"stage {len(candidates) + 1}" if len(bodies) > 1 else "numerator"
            candidates.append(Candidate(label, len(body.splitlines()), read))
        elif name.lower() != "denominator" or [tap for tap in read().values if tap != 0] != [1]:
            raise SymlinError(_IIR)
    stated = re.findall(r"(?i)filter length *: *([0-9]{1,9})", header)
    if len(bodies) == 1 and len(stated) == 1:
        return [replace(candidates[0], read=partial(_of_length, candidates[0], int(stated[0])))] if candidates else []
    return candidates


def _fcf_taps(header: str, body: str, width: int | None) -> Taps:
    stated = re.search(r"(?i)coefficient format *: *(hex|bin)", header)
    words = body.split()
    if not words:
        return Taps(())
    if not stated and not all(re.fullmatch(r"[0-9a-fA-F]{16}", word) for word in words):
        return parse_taps(body)
    fixed = re.search(r"(?i)numerator *: *([su])([0-9]{1,4}),(-?[0-9]{1,4})", header)
    radix = 2 if stated and stated[1].lower() == "bin" else 16
    if not fixed:
        return _ieee(words, radix)
    integers = decoded([Word.of(word, radix) for word in words], Format(int(fixed[2]), fixed[1].lower() == "s"), width)
    return replace(
        integers, values=tuple(value / sympy.Integer(2) ** int(fixed[3]) for value in integers.values), floating=True
    )


def _ieee(words: list[str], radix: int) -> Taps:
    check_count(len(words))
    values = []
    for word in words:
        size = len(word) * (radix.bit_length() - 1) / 8
        if size not in (4, 8) or not re.fullmatch("[01]+" if radix == 2 else "[0-9a-fA-F]+", word):
            raise SymlinError(f"{quoted(word)} is not an IEEE single or double in radix {radix}")
        (value,) = struct.unpack(">f" if size == 4 else ">d", int(word, radix).to_bytes(int(size), "big"))
        if not math.isfinite(value):
            raise SymlinError(f"{word} is {value}: NaN and infinity cannot be taps")
        values.append(sympy.Rational(*value.as_integer_ratio()))
    return Taps(tuple(values), floating=True)


def _of_length(candidate: Candidate, stated: int) -> Taps:
    taps = candidate.read()
    if len(taps.values) != stated:
        raise SymlinError(f"it says that the filter has {stated} taps, but holds {len(taps.values)}")
    return taps


def gnuradio_candidates(text: str, width: int | None) -> list[Candidate] | None:
    rows = {key.strip(): rest.strip(", ") for key, _, rest in (line.partition(",") for line in text.splitlines())}
    if "restype" not in rows:
        return None
    if rows["restype"] == "iir":
        raise SymlinError(_IIR)
    cells = rows["taps"].split(",") if "taps" in rows else []
    found = Candidate("taps", len(cells), partial(parse_cells, [(f"tap {n}", c.strip()) for n, c in enumerate(cells)]))
    # ntaps may be the length that was asked for, which the design is free to change.
    return [found] if cells else []


def json_candidates(text: str, width: int | None) -> list[Candidate] | None:
    if not text.lstrip().startswith(("[", "{")):
        return None
    try:
        # Numbers stay text, so that they are read exactly and within the limits. Keys may repeat.
        tree = json.loads(text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=tuple)
    except ValueError:
        return None
    except RecursionError:
        raise LimitError(f"it is nested deeper than the limit of {limits.NESTING}") from None
    candidates = list(_json_lists(tree, "", 0))
    return [candidate for candidate in candidates if candidate.size > 1] or candidates


def _json_lists(node: Any, path: str, depth: int) -> Iterator[Candidate]:
    """An object is a tuple of pairs, and an array a list."""
    if depth > limits.NESTING:
        raise LimitError(f"it is nested deeper than the limit of {limits.NESTING}")
    limits.check_time()
    if isinstance(node, tuple) and len(node) > 1 and [key for key, _ in node] == [str(n) for n in range(len(node))]:
        node = [value for _, value in node]
    if isinstance(node, tuple):
        for key, value in node:
            yield from _json_lists(value, f"{path}.{key}" if path else key, depth + 1)
    elif isinstance(node, list) and node:
        if (records := _records(node)) is not None:
            header, rows = records
            for candidate in grid_candidates(rows, header):
                yield replace(candidate, name=f"{path} {candidate.name}".strip())
        elif any(isinstance(item, str) and not re.fullmatch(r"[A-Za-z_][\w .]{3,}", item) for item in node):
            cells = [
                (f"{path}[{n}]", item if isinstance(item, str) else json.dumps(item)) for n, item in enumerate(node)
            ]
            yield Candidate(path or "taps", len(cells), partial(parse_cells, cells))
        else:
            for n, item in enumerate(node):
                yield from _json_lists(item, f"{path}[{n}]", depth + 1)


def _records(items: list[Any]) -> tuple[list[str] | None, list[Row]] | None:
    """A list of like objects, or of short arrays, is a table with a tap in each row."""
    if all(isinstance(item, tuple) for item in items) and len({tuple(key for key, _ in item) for item in items}) == 1:
        header, rows = [key for key, _ in items[0]], [[value for _, value in item] for item in items]
    elif all(isinstance(item, list) and len(item) == len(items[0]) < min(len(items), 3) for item in items):
        header, rows = None, items
    else:
        return None
    if not rows[0] or not all(isinstance(cell, str) for row in rows for cell in row):
        return None
    return header, [Row(f"item {n}", row) for n, row in enumerate(rows)]
