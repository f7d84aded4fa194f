"""Taps that code gives one statement at a time."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from symlin.filters.reading.changes import ASSIGNED, change_to
from symlin.filters.reading.literals import Code
from symlin.filters.reading.taps import Candidate, Taps, check_count, quoted
from symlin.model import limits
from symlin.model.errors import SymlinError

_FORMS = (
    # h[3] = ..., and the listing H(1) = ... = H(N) of the Parks-McClellan program
    rf"(?<![\w.])(?P<name>[A-Za-z_]\w*)[ \t]*[\[(](?P<index>[^\[\]()\n:,]{{1,40}})[\])]{ASSIGNED}(?P<value>[^;=\n]+)",
    # the branches of a case statement
    r"(?i)(?:^[ \t]*|;[ \t]*|\bwhen\b[ \t]*)(?P<index>[\w'\"]{1,40})[ \t]*(?::|=>)[ \t]*(?:begin[ \t]+)?"
    rf"(?P<name>\w+){ASSIGNED}(?P<value>[^;\n]+)",
    # parameter coeff3 = ...
    r"(?i)(?P<type>(?:\b(?:parameter|localparam|constant|const|assign|wire)\b[^=;\n]*?|,)\s)\s*"
    rf"(?P<name>[a-z_]\w*?)(?P<index>\d+)(?P<more>[ \t]*:[^=;\n]*?)?{ASSIGNED}"
    r"(?P<value>(?:[^;,\n()]|\((?:[^()\n]|\([^()\n]*\))*\))+)",
    r"#[ \t]*define[ \t]+(?P<name>[A-Za-z_]\w*?)(?P<index>\d+)[ \t]+(?P<value>[^\n{]+)$",
)
_NUMERIC = re.compile(r"(?i)[-+(\s]*(?:\.?\d|'|[su]?[box]?\"|(?:to_|conv_|\$)\w+ *\(|std_|\w+\) *[-.\d])")


@dataclass(frozen=True)
class Element:
    index: int | None
    place: str
    value: str
    written: str = ""  # its index
    declaration: str = ""


def assigned_one_by_one(code: Code) -> Iterator[Candidate]:
    for rank, form in enumerate(_FORMS):
        series: dict[str, list[Element]] = defaultdict(list)
        line, counted = 1, 0
        for match in re.finditer(form, code.text, re.MULTILINE):
            limits.check_time()
            line, counted = line + code.text.count("\n", counted, match.start("value")), match.start("value")
            series[match["name"]] += _elements(match, f"line {line}", code)
        for name, elements in series.items():
            numeric = [each for each in elements if _NUMERIC.match(code.plain(each.value))]
            cleared = all(code.integer(each.value) == 0 for each in numeric)  # as a delay line is on a reset
            if 2 * len(numeric) > len(elements) > 1 + (rank > 1) and not cleared:
                doubt = change_to(name, code, 0, by_element=False)
                yield Candidate(name, len(elements), partial(_series, name, elements, code), doubt)


def _elements(match: re.Match[str], place: str, code: Code) -> Iterator[Element]:
    index, value, groups = match["index"].strip(), match["value"].strip(", \t"), match.groupdict()
    if index.lower() in ("default", "others"):
        yield from [Element(None, place, value, index)] * (
            code.integer(value) != 0 and bool(re.search(r"[1-9]", value.rpartition("'")[2]))
        )
        return
    if (
        re.search(r"\w[ \t]+$", match.string[max(0, match.start() - 30) : match.start()])
        and value.lstrip()[:1] in "{[("
        and "," in value
    ):
        return  # the declaration of a list
    yield Element(
        code.integer(index), place, value, index, f"{groups.get('type') or ''} {groups.get('more') or ''}".strip(", ")
    )
    mirror = re.compile(rf"= *(-?) *{re.escape(match['name'])} *[\[(] *([0-9]{{1,6}}) *[\])]").match(
        code.text, match.end()
    )
    if mirror and int(mirror[2]) != code.integer(index):
        yield Element(int(mirror[2]), place, f"{mirror[1]}({value})")


def _series(name: str, elements: list[Element], code: Code) -> Taps:
    declared = code.declared(name, elements[0].declaration if not elements[0].declaration.startswith("assign") else "")
    return code.taps(in_order(name, elements, code.indices(name, declared)), declared).noting(
        f"The taps are the values given to {name}."
    )


def in_order(name: str, elements: Sequence[Element], indices: range | None) -> list[tuple[str, str]]:
    """Each index must be given once, from the first to the last."""
    check_count(len(elements))
    if unknown := next((each for each in elements if each.index is None), None):
        raise SymlinError(f"{unknown.place}: symlin cannot tell which tap {quoted(f'{name}[{unknown.written}]')} is")
    ordered = sorted(elements, key=lambda each: each.index or 0)
    first = min(indices[0], indices[-1]) if indices else min(ordered[0].index or 0, 1)
    for expected, each in enumerate(ordered, first):
        if (each.index or 0) < expected:
            raise SymlinError(f"{each.place}: {name}[{each.index}] is given twice")
        if each.index != expected:
            raise SymlinError(f"{each.place}: {name}[{expected}] is not given")
    if indices and len(indices) != len(ordered):
        raise SymlinError(f"{name} is declared with {len(indices)} values, but {len(ordered)} are given")
    return [(each.place, each.value) for each in ordered]
