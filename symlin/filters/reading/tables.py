"""Plain text and spreadsheets: blocks of numbers, with the titles, headings and labels around them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from symlin.filters.reading.arithmetic import DECIMAL, decimal
from symlin.filters.reading.expressions import NOT_FINITE, is_mathematical, is_number, is_symbol, parse_taps
from symlin.filters.reading.grids import Row, grid_candidates, is_index
from symlin.filters.reading.taps import Candidate, Taps, check_count, quoted
from symlin.model import limits
from symlin.model.errors import SymlinError

_RULE = re.compile(r"[\s,;\"]*|[\s|:+]*[-=_*]{3}[-=_*\s|:+]*|```\w*")
_NUMERAL = re.compile(rf"0[xX][0-9a-fA-F]+|{DECIMAL}")
_WORD = re.compile(r"[^\W\d_]\w*(?:\[\d+\])?")
_DATE = re.compile(r"\b\d{1,4}([-/.])\d{1,2}\1\d{2,4}\b|\b\d\d?:\d\d:\d\d")
_LABEL = re.compile(r"\"?([^\W\d][^,;:=\t\"]{0,60}?)\"? *([,;:=\t]| (?= *[-+.]?\d+(?:$|[\s.,;eE])))[\s,;:=]*(.+)")
_NUMBERED = re.compile(r"(\D*?)[\[({ _]*([0-9]{1,6}) *[\])}]?")
_CONSOLE = re.compile(r"Columns? \d+(?: (?:through|and|to) \d+)?:?")
_SCALE = re.compile(rf"({DECIMAL}) +\*")
# A whole cell with both a mark between thousands and a different decimal mark: "1,234.5", or ;1.234,5;
_GROUPED = re.compile(r"(?<=[\";\t])(-?[1-9]\d{0,2}(?:([.,])\d{3})+)(?!\2)[.,](\d+)(?=[\";\t]|$)")
_QUOTED_COMMA = re.compile(r'"[-+]?[0-9.]+(?:,[0-9]+)+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"')
_BULLET = re.compile(r"- +(?=\S)")
_FOOTER = re.compile(r"(?:Name: .*, )?dtype: \w+")  # under a pandas Series
_COMMA_NUMBER = re.compile(r"[-+]?([0-9]+),([0-9]+)([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class _Line:
    number: int
    text: str
    after_gap: bool


@dataclass
class _Block:
    """Lines of values, and the line of text above them."""

    heading: str | None
    name: str | None = None
    lines: list[_Line] = field(default_factory=list)
    wrapped: bool = False
    scale: str | None = None


def table_candidates(text: str) -> list[Candidate]:
    lines = list(_lines(text))
    if len(lines) == 1 and re.fullmatch(r"(?:n|k|index) *[,;\t] *[a-jl-mo-z]\w*", lines[0].text):
        raise SymlinError("it has the headings of a table, and no taps")
    items = _without_bullets(lines)
    blocks, passed_over = _blocks(items or lines)
    if not blocks and lines:
        # The parser names the first thing that it cannot read.
        return [Candidate("taps", 0, partial(parse_taps, "\n".join(line.text for line in lines)))]
    notes = [f"Line {line.number}, {quoted(line.text)}, was taken for text." for line in passed_over]
    notes[3:] = [f"So were {len(notes) - 3} more lines."] if len(notes) > 4 else notes[3:]
    notes += ["The dash that starts each line was taken for a bullet."] * bool(items)
    if len(blocks) > 1 and blocks[0].name in ("n", "k", "index") and is_index(_cells(blocks[0].lines[0].text), "n"):
        blocks, notes = blocks[1:], [*notes, "The first row is an index."]
    candidates = []
    for block in blocks:
        found = _block_candidates(block)
        title = block.name or block.heading or f"line {block.lines[0].number}"
        for candidate in found:
            name = title if len(found) == 1 else f"{title}: {candidate.name}" if len(blocks) > 1 else candidate.name
            candidates.append(Candidate(name, candidate.size, partial(_finished, candidate.read, block.scale, notes)))
    return candidates


def _finished(read: Callable[[], Taps], scale: str | None, notes: list[str]) -> Taps:
    taps = read().noting(*notes)
    return replace(taps, values=tuple(decimal(scale) * value for value in taps.values)) if scale else taps


def _lines(text: str) -> Iterator[_Line]:
    after_gap, count = True, 0
    for number, line in enumerate(text.split("\n"), 1):
        limits.check_time()
        if not line or _RULE.fullmatch(line) or _FOOTER.fullmatch(line):
            after_gap = True
            continue
        check_count((count := count + 1) // 2)
        # Tabs at the start are empty cells.
        yield _Line(number, line.strip(" |").rstrip(), after_gap)
        after_gap = False


def _kind(text: str) -> Literal["numbers", "symbols", "text"]:
    if _DATE.search(text) and not re.search(r"[,;\t]", text):
        return "text"
    words = [word for word in _WORD.findall(_NUMERAL.sub(" ", text)) if not is_mathematical(word)]
    if not words:
        return "numbers" if re.search(r"\d|pi|π|\bj\b", text) or len(text) < 3 else "text"
    fields = [cell for cell in _cells(text) if cell]
    if fields and all(NOT_FINITE.fullmatch(cell) or is_number(cell) for cell in fields):
        return "numbers"
    if all(is_symbol(word) for word in words) and not re.search("[=:]", text):
        return "symbols"
    numbers = sum(map(is_number, fields))
    delimited = len(re.split(r"[,;\t]", text)) > 1 and is_number(re.split(r"[,;\t]", text)[0].strip('" '))
    starts_as_value = bool(fields) and re.match(r"[-+]?\.?\d", fields[0])
    return "numbers" if starts_as_value and (delimited or len(fields) == 1 or 2 * numbers > len(fields)) else "text"


def _blocks(lines: list[_Line]) -> tuple[list[_Block], list[_Line]]:
    lines = _without_running_labels(lines)
    kinds = [_kind(line.text) for line in lines]
    labelled = [_is_labelled_row(line.text) for line in lines]
    if sum(labelled) > 1 and all(is_row or kind == "text" for is_row, kind in zip(labelled, kinds, strict=True)):
        kinds = ["text"] * len(lines)
    if "numbers" in kinds and "symbols" not in kinds[kinds.index("numbers") :]:
        # Letters above numbers are headings.
        kinds = [
            "text" if kind == "symbols" and not re.match(r"[-+.\d]", line.text) else kind
            for line, kind in zip(lines, kinds, strict=True)
        ]
    if kinds.count("symbols") == 1 and kinds.count("numbers") > 2:
        stray = next(line for line in lines if _kind(line.text) == "symbols")
        raise SymlinError(f"line {stray.number}: {quoted(stray.text)} is not a number")
    blocks: list[_Block] = []
    passed_over: list[_Line] = []
    block = _Block(None)
    for line, kind in zip(lines, kinds, strict=True):
        label = _LABEL.fullmatch(line.text.strip()) if kind == "text" else None
        if _CONSOLE.fullmatch(line.text.strip()):
            block.wrapped = True
        elif not block.lines and (scale := _SCALE.fullmatch(line.text.strip())):
            block.scale = scale[1]
        elif label and _is_list(label[3], label[2]):
            blocks.append(_Block(None, label[1], [replace(line, text=label[3])], wrapped=label[2] in ":="))
            block = blocks[-1] if label[2] in ":=" else _Block(None)
        elif kind != "text":
            blocks += [] if block.lines else [block]
            block.lines.append(line)
        elif block.lines and not line.after_gap and not line.text.endswith((":", "=")) and not (block.name and label):
            raise SymlinError(f"line {line.number}: {quoted(line.text)} is not a number")
        else:
            block = _Block(line.text.rstrip(" :="))
            passed_over.append(line)
    return blocks, passed_over


def _is_labelled_row(text: str) -> bool:
    label = _LABEL.fullmatch(text)
    return bool(label and _is_list(label[3], label[2]))


def _is_list(text: str, separator: str) -> bool:
    cells = [cell for cell in _cells(text) if cell]
    if separator in ":=" and _kind(text) == "symbols":
        return len(cells) > 1
    is_one_number = len(cells) == 2 and separator != "," and _COMMA_NUMBER.fullmatch(text.strip('" ;'))
    return len(cells) > 1 and not is_one_number and _kind(text) == "numbers" and all(re.search(r"\d", c) for c in cells)


def _without_bullets(lines: list[_Line]) -> list[_Line] | None:
    """A list in YAML or Markdown. If some line of values has no dash and space before it, they are minus signs."""
    marks = [_BULLET.match(line.text) for line in lines]
    unmarked = (line for line, mark in zip(lines, marks, strict=True) if not mark)
    if sum(map(bool, marks)) < 2 or any(_kind(line.text) != "text" for line in unmarked):
        return None
    return [
        replace(line, text=line.text[mark.end() :]) if mark else replace(line, after_gap=True)
        for line, mark in zip(lines, marks, strict=True)
    ]


def _without_running_labels(lines: list[_Line]) -> list[_Line]:
    """Takes h0, h1, ... or 0:, 1:, ... or R's [1], [7], ... off the lines that carry them."""
    if all(re.match(r"\s*\[\d+\] ", line.text) for line in lines):
        return [replace(line, text=line.text.partition("]")[2].strip() + ",") for line in lines]
    labelled: dict[int, tuple[str, int, str]] = {}
    for n, line in enumerate(lines):
        label = re.fullmatch(
            r"\s*\"?([^,;:=\t\"]{1,30}?)\"?(?: *[,;:=\t]+\s*|(?<=[\d\])]) +)([-+(\"]*\.?\d.*)", line.text
        )
        numbered = label and _NUMBERED.fullmatch(label[1])
        if label and numbered and (re.match(r"[^\W\d]", label[1]) or re.match(r"\s*\d+ *[:=]", line.text)):
            labelled[n] = (numbered[1], int(numbered[2]), label[2])
    found = list(labelled.values())
    if len(found) < 2 or any(len(_cells(rest)) > 2 for _, _, rest in found):
        return lines
    if [(stem, index) for stem, index, _ in found] != [(found[0][0], found[0][1] + k) for k in range(len(found))]:
        return lines
    return [replace(line, text=labelled[n][2]) if n in labelled else line for n, line in enumerate(lines)]


def _cells(text: str, *, tabs_are_cells: bool = False) -> list[str]:
    text = re.sub(r"(?<=[\w.)]) +([-+]) +(?=[\w.(√])| ?([*/]) ?", r"\1\2", text.strip(" "))
    text = re.sub(r"^([-+]) +", r"\1", text)
    if pair := re.fullmatch(rf"\( *([-+]?{DECIMAL}) *, *([-+]?{DECIMAL}) *\),?", text):
        return [pair[1], pair[2]]
    if not tabs_are_cells:
        text = text.strip().replace("\t", " ")
    cells = re.split(r"[,;|\t]| ", re.sub(r" ?([,;|\t]) ?", r"\1", re.sub("  +", " ", text)), maxsplit=2 * limits.TAPS)
    cells = [re.sub(r"(?<=[\d.])[fF]$", "", cell.strip("\"'")) if cell[-1:] in "\"'fF" else cell for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _block_candidates(block: _Block) -> list[Candidate]:
    heading = block.heading or ""
    header = [name.strip("\"' ") for name in re.split(r"[,;|\t]" if re.search(r"[,;|\t]", heading) else " +", heading)]
    while len(header) > 1 and not header[-1]:
        header.pop()
    candidates = []
    block = replace(block, lines=_with_plain_numbers(block.lines))
    for reading, rewrite, note in _comma_readings(block):
        lines = [replace(line, text=rewrite(line.text)) for line in block.lines]
        found = _lines_candidates(lines, header if heading else None, block.wrapped)
        for candidate in found:
            name = reading if len(found) == 1 and reading else f"{reading} {candidate.name}".strip()
            read = partial(_finished, candidate.read, None, [note] if note else [])
            candidates.append(Candidate(name, candidate.size, read))
    return candidates


def _with_plain_numbers(lines: list[_Line]) -> list[_Line]:
    """Where numbers are quoted for the commas in them, every other comma separates, and becomes a semicolon."""
    if any(_QUOTED_COMMA.search(line.text) for line in lines):
        lines = [replace(line, text=re.sub(r'("[^"]*")|,', lambda m: m[1] or ";", line.text)) for line in lines]
    return [replace(line, text=_GROUPED.sub(_ungrouped, line.text)) for line in lines]


def _ungrouped(number: re.Match[str]) -> str:
    return number[1].replace(number[2], "") + {".": ",", ",": "."}[number[2]] + number[3]


def _lines_candidates(lines: list[_Line], header: list[str] | None, wrapped: bool) -> list[Candidate]:
    if len(lines) == 1 and not re.search(r"[\"']|[\d.][fF]\b", lines[0].text):
        text = lines[0].text.strip(",;\t ").replace("|", " ")
        return [Candidate("taps", len(_cells(text)), partial(parse_taps, text))]
    aligned = len({line.text.lstrip("\t").count("\t") for line in lines}) == 1 or any("\t\t" in x.text for x in lines)
    rows = [Row(f"line {line.number}", _cells(line.text, tabs_are_cells=aligned)) for line in lines]
    for row in rows:
        for cell in row.cells:
            if cell[:1] == "(" and cell[-1] == ")" and is_number(cell[1:-1]) and cell[1] != "-":
                raise SymlinError(f"{row.place}: {cell} may be a negative number; write it with a sign")
            if not is_number(cell) and _DATE.fullmatch(cell):
                raise SymlinError(f"{row.place}: {cell} is a date or a time, not a number")
    rows = [row for row in rows if row.cells]
    # A comma that ends each line but the last joins it to the next.
    joined = all(line.text.endswith(",") for line in lines[:-1]) and not lines[0].text.endswith(",,")
    if len(rows) == 2 and lines[-1].text.endswith(",") and len(rows[0].cells) == len(rows[1].cells):
        joined &= not is_index(rows[0].cells, None)
    return grid_candidates(rows, None if wrapped else header, wrapped=wrapped or joined) if rows else []


def _comma_readings(block: _Block) -> list[tuple[str, Callable[[str], str], str]]:
    """What the commas may be: separators, decimal points, or marks between thousands."""
    separators = ("", str, "")
    points = ("decimal-comma", partial(re.sub, r"(?<=\d),(?=\d)", "."), "Commas were read as decimal points.")
    thousands = ("thousands", partial(re.sub, r"(?<=\d),(?=\d)", ""), "Commas were read as marks between thousands.")
    rows = [re.findall(r"\"[^\"]*\"|[^\s;|\"]+", line.text) for line in block.lines]
    tokens = [token.strip('" ').removesuffix(",") for row in rows for token in row if token != ","]
    is_listed = any(token.endswith(",") and token != "," for row in rows for token in row)
    matches = [_COMMA_NUMBER.fullmatch(token) for token in tokens if "," in token]
    numbers = [match for match in matches if match]
    if len(tokens) < 2 or not numbers or len(numbers) < len(matches) or any("." in token for token in tokens):
        return [separators]
    alone = all(len(row) == 1 and row[0][0] != '"' for row in rows)
    paired = alone and all("," in token for token in tokens[:-1])
    if (
        paired
        and len(numbers) > 2
        and [m[1] for m in numbers] in ([str(n + k) for n in range(len(rows))] for k in (0, 1))
    ):
        return [separators]
    if paired and "," in (block.heading or "").strip(",") and " " not in (block.heading or "").replace(", ", ""):
        return [separators]
    if not is_listed and all(len(m[2]) == 3 and len(m[1]) <= 3 and m[1][0] != "0" and not m[3] for m in numbers):
        return [points, thousands, *([separators] if paired else [])]
    is_plain = all(m[1] == "0" for m in numbers) or any(
        m[3] or m[0][:3] == "-0," or re.match("0.", m[2]) for m in numbers
    )
    if is_listed:  # some commas do separate values
        return [points, separators] if is_plain and len(numbers) == len(tokens) else [separators]
    if paired and not is_plain and not any(m[1] == "0" and len(m[2]) > 1 for m in numbers):
        return [points, separators]
    return [("", *points[1:])]
