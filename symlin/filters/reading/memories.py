"""The contents of a memory: an Intel .mif file, or an image with one word a line, as `$readmemh` reads."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from symlin.filters.reading.expressions import is_number, is_symbol
from symlin.filters.reading.taps import Candidate, Taps, check_count, quoted
from symlin.filters.reading.words import Format, Word, decoded
from symlin.model.errors import SymlinError

_RADICES = {"bin": 2, "oct": 8, "dec": 10, "uns": 10, "hex": 16}
_NAMES = {2: "binary", 10: "decimal", 16: "hexadecimal"}
_CONTENT = re.compile(r"(?is)\bcontent\s+begin\b(.*?)(?:\bend\b\s*;?(?P<after>.*))?\Z")
_ENTRY = re.compile(r"(?:\[\s*(\w+)\s*\.\.\s*(\w+)\s*\]|(\w+))\s*:\s*(\S.*)", re.DOTALL)
_PLAINLY_BINARY = 6  # digits


def mif_candidates(text: str, width: int | None) -> list[Candidate] | None:
    text = (
        re.sub(r"--[^\n]*|%[^%]*%", lambda match: "\n" * match[0].count("\n"), text)
        if re.search(r"(?i)\bcontent\b", text)
        else ""
    )
    if not (content := _CONTENT.search(text)):
        return None
    stated = {
        key.lower(): value.lower() for key, value in re.findall(r"(\w+)\s*=\s*(\w{1,9})\s*;", text[: content.start()])
    }
    radices = [_RADICES.get(stated.get(key, "hex")) for key in ("address_radix", "data_radix")]
    if radices[0] is None or radices[1] is None or not all(stated.get(key, "").isdigit() for key in ("width", "depth")):
        raise SymlinError("a .mif file states its WIDTH and DEPTH, and radices of BIN, OCT, DEC, UNS or HEX")
    if content["after"] is None or content["after"].strip():
        raise SymlinError("the contents of a .mif file end with END, and nothing follows that")
    line, words = text.count("\n", 0, content.start(1)) + 1, dict[int, Word]()
    for entry in content[1].split(";"):
        place = f"line {line + entry.count(chr(10), 0, len(entry) - len(entry.lstrip()))}"
        words |= dict(_entry(entry.strip(), place, radices[0], radices[1])) if entry.strip() else {}
        line += entry.count("\n")
    if sorted(words) != list(range(len(words))) or len(words) != int(stated["depth"]):
        raise SymlinError(f"its DEPTH is {stated['depth']}, but it does not give just the addresses below that")
    signed = {"dec": True, "uns": False}.get(stated.get("data_radix", ""))
    declared = Format(int(stated["width"]), signed, doubted=signed is False)
    return [Candidate("content", len(words), partial(decoded, [words[at] for at in sorted(words)], declared, width))]


def _entry(text: str, place: str, address_radix: int, radix: int) -> Iterator[tuple[int, Word]]:
    """A range of addresses repeats its values. A later entry overrules an earlier one."""
    if (match := _ENTRY.fullmatch(text)) is None:
        raise SymlinError(f"{place}: {quoted(text)} is not an address and its value")
    values, first = match[4].split(), Word(match[1] or match[3], address_radix, place).size
    last = Word(match[2], address_radix, place).size if match[2] else first + len(values) - 1
    check_count(last)
    return ((at, Word.of(values[(at - first) % len(values)], radix, place)) for at in range(first, last + 1))


def image_candidates(text: str, name: str, width: int | None) -> list[Candidate]:
    """Words marked 0x, or of one length and in no decimal form. Lines of text may stand above them."""
    lines = [(f"line {number}", line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    first = next(
        (at for at, (_, line) in enumerate(lines) if re.fullmatch(r"(?:(?:@|0[xX])?[\da-fA-F_]+[\s,;]*)++", line)),
        len(lines),
    )
    cells = [(place, cell) for place, line in lines[first:] for cell in re.split(r"[\s,;]+", line.strip(",;"))]
    words = [cell for _, cell in cells if not cell.startswith("@")]
    if (
        len(words) < 2
        or not all(re.fullmatch(r"(?:@|0[xX])?[\da-fA-F_]+", cell) for _, cell in cells)
        or any(re.match(r"[-+.\d]", line) for _, line in lines[:first])
    ):
        return []
    addressed, one_a_line = len(words) < len(cells), len(cells) == len(lines) - first
    radices = _radices(words, width, addressed or name.lower().endswith((".hex", ".mem", ".memh")))
    if not (one_a_line or addressed or all(word[:2].lower() == "0x" for word in words)):
        return []
    notes = [f"{place.capitalize()}, {quoted(line)}, was taken for text." for place, line in lines[:first][:3]]
    return [Candidate(_NAMES[radix], len(words), partial(_image, cells, radix, width, notes)) for radix in radices]


def _radices(words: list[str], width: int | None, named: bool) -> list[int]:
    """Those in which the words may be written. With none, they are ordinary numbers."""
    marked = [word[:2].lower() == "0x" for word in words]
    if any(marked):
        return [16] * all(marked)
    digits = {len(word.replace("_", "")) for word in words}
    size, padded = max(digits), any(re.match(r"0\w", word) for word in words)
    lettered = any(not word.replace("_", "").isdigit() for word in words)
    if (
        len(digits) == 1
        and size > 1
        and set("".join(words)) <= set("01_")
        and (width == size or (padded and size >= _PLAINLY_BINARY and width in (None, size)))
    ):
        return [2]
    if lettered:
        ordinary = all(is_number(word) or is_symbol(word) for word in words) and not (padded or named or width)
        return (
            [] if ordinary or (len(digits) > 1 and not (named or width)) or size == 1 and not (named or width) else [16]
        )
    fits = width is None or 4 * size - 4 < width <= 4 * size
    if not (named or (padded and len(digits) == 1)):
        return []
    possible = [2] * (set("".join(words)) <= set("01_") and (width is None or (size <= width and not fits))) + [16] * (
        fits or named
    )
    return possible + [10] * (not named) if possible else []


def _image(cells: list[tuple[str, str]], radix: int, width: int | None, notes: list[str]) -> Taps:
    words: list[Word] = []
    for place, cell in cells:
        if not cell.startswith("@"):
            words.append(Word.of(cell, radix, place))
        elif Word(cell[1:], 16, place).size != len(words):
            raise SymlinError(f"{place}: the address {cell} leaves a gap or goes back; the next is @{len(words):x}")
    taps = decoded(words, Format(), width, filling=True)
    return replace(taps, notes=(*notes, *taps.notes))
