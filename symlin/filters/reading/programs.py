"""Lists in source code: C, MATLAB, Python, VHDL and their like. What the code would compute is refused."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import sympy

from symlin.filters.reading.changes import change_to, computed_instead
from symlin.filters.reading.expressions import NOT_FINITE, is_symbol, parse_taps
from symlin.filters.reading.grids import Cell, Row, grid_candidates
from symlin.filters.reading.literals import TYPE, Code
from symlin.filters.reading.statements import Element, assigned_one_by_one, in_order
from symlin.filters.reading.tables import table_candidates
from symlin.filters.reading.taps import Candidate, Taps, check_count, quoted
from symlin.filters.reading.words import with_width
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError

_CONTEXT = 300  # characters before a list in which its name is sought
_WRAPPER = re.compile(
    r"(?:(?:\w+\.)*(?:(?:as)?array|tensor|Matrix|single|double|u?int\d+|float\d+|list|tuple)\s*\(\s*"
    r"|^[\w:<> ]*> *\w+ *\(\s*|new \w+ *\[\w*\]\s*|vec!|\[[\d.]*\]\w+|[&'])+$"
)
_VALUE = re.compile(
    r"(?:[-+\s√]|\(\)|[\w.$']{1,20} ?(?=\(\)))*(?:\.?\d|(?i:[su]?[box]?\"\w+\")|'[sS]?[bodh]|\w+ *=>|(?<=\))$)"
    r"|\[\]$|\{\}$"
)
_ASSIGNMENT = re.compile(r"(?<![=<>!])(?::=|<-|<=|=)(?![=>])|:(?!=)")


@dataclass
class _Group:
    """A pair of brackets, from `start` up to and including `end`."""

    start: int
    end: int = -1
    inner: list["_Group"] = field(default_factory=list)


class Program:
    def __init__(self, code: Code) -> None:
        self.code, self.text = code, code.text
        self.passed: list[tuple[str, _Group]] = []  # the lists that are arguments, each with its function

    def candidates(self) -> tuple[list[Candidate], str]:
        """The lists, and the text outside all brackets."""
        groups = self._groups()
        found = [pair for group in groups for pair in self._lists(group)]
        named = [candidate for candidate, has_name in found if has_name] + list(assigned_one_by_one(self.code))
        edges = [0, *(edge for group in groups for edge in (group.start, group.end + 1)), len(self.text)]
        outside = "()".join(self.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        if self.passed and not (named or found):
            function, group = self.passed[0]
            raise SymlinError(
                f"{self.code.place(group.start)}: the only list is an argument of {function}, and code is never run. "
                "Run it, and save the taps that it gives"
            )
        return named or [candidate for candidate, _ in found], outside

    def _groups(self) -> list[_Group]:
        stack = [_Group(-1)]
        for match in re.finditer(r"\"[^\"\n]*\"|[][(){}]", self.text):
            limits.check_time()
            if match[0] in "[({":
                stack.append(_Group(match.start()))
                stack[-2].inner.append(stack[-1])
                if len(stack) > limits.NESTING:
                    raise LimitError(f"brackets are nested deeper than the limit of {limits.NESTING}")
            elif match[0] in "])}" and len(stack) > 1:
                stack.pop().end = match.start()
        for group in stack[1:]:
            group.end = len(self.text)
        return stack[0].inner

    def _items(self, group: _Group) -> list[str]:
        """What the brackets hold, with inner brackets emptied."""
        edges = [group.start + 1, *(edge for part in group.inner for edge in (part.start + 1, part.end)), group.end]
        flat = "".join(self.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        return re.findall(r"[^\s,;]+" if "," not in flat else r"[^\s,;][^,;]*", flat)

    def _is_list(self, group: _Group) -> bool:
        items = [item.strip() for item in self._items(group) if item not in ("+", "-", "*", "/", "...")]
        items = [re.sub(r"(?m)^[#`].*\s*", "", item) for item in items]
        values = sum(
            bool(_VALUE.match(item))
            or is_symbol(item.lstrip("+-"))
            or item.lstrip("+-") in self.code.constants
            or bool(NOT_FINITE.fullmatch(item))
            for item in items
        )
        is_statements = self.text[group.start] == "{" and ";" in self.text[group.start : group.end]
        return len(items) > 1 and 2 * values > len(items) and not is_statements

    def _lists(self, group: _Group) -> Iterator[tuple[Candidate, bool]]:
        limits.check_time()
        name, declaration, prefix = self._context(group)
        rows = [part for part in group.inner if self._is_list(part) and not self._is_call(part)]
        if re.match(r"\s*=(?!=)", self.text[group.end + 1 : group.end + 20]):
            return  # a type, or the names that a statement assigns to
        if self._is_call(group):
            before = self.text[max(0, group.start - _CONTEXT) : group.start + 1]
            function = (
                None if _WRAPPER.search(before.rpartition("\n")[2]) else re.search(r"([A-Za-z_][\w.]*) *\($", before)
            )
            inner = [pair for part in group.inner for pair in self._lists(part)]
            self.passed += [(function[1], group)] if function and inner else []
            yield from () if function else inner
        elif rows and len(rows) == len(self._items(group)):
            yield from ((candidate, bool(name)) for candidate in self._rows(name, declaration, prefix, group, rows))
        elif not rows and self._is_list(group) and not self._is_one_value(group):
            yield from ((candidate, bool(name)) for candidate in self._list(name, declaration, prefix, group))
        else:
            for part in group.inner:
                yield from self._lists(part)

    def _is_call(self, group: _Group) -> bool:
        """Arguments or a subscript, not a list."""
        before = self.text[max(0, group.start - 20) : group.start]
        if self.text[group.start] == "(":
            return not re.search(r"(?:^|[=(\[,:]|\bc|[aA]rrayOf|<-|\)\s*\n)\s*$", before)
        return self.text[group.start] == "[" and bool(re.search(r"[\w\])]$", before))

    def _is_one_value(self, group: _Group) -> bool:
        return self.text[group.start] == "(" and bool(re.search(r"\s[-+]\s", self.text[group.start : group.end][:80]))

    def _context(self, group: _Group) -> tuple[str, str, str]:
        """The name that the list is given, its whole declaration, and what stands between the = and the list."""
        before = self.text[max(0, group.start - _CONTEXT) : group.start]
        *_, assignment = None, *_ASSIGNMENT.finditer(before)
        if assignment is None or re.search(r"[,;]|\S[ \t]*\n", re.sub(r"[(\[{]\s*", "(", before[assignment.end() :])):
            line = before.rpartition("\n")[2]
            declared = re.search(r"(?:#\s*define +|[>\w] +)(\w+)(?:\[\w*\])?\s*$", before)
            if declared and self.text[group.start] == "{":
                return declared[1], line, ""
            return "", "", line if re.search(r"(?:[*(]|^ *-)\s*$", line) else ""
        declaration = re.split(
            r"\n|[{}]|;(?! *\w+ *\])" if self.code.language != "vhdl" else ";", before[: assignment.start()].rstrip()
        )[-1]
        bare = re.sub(
            r"(?<!:):(?!:).*|__attribute__.*|\[.*|\bPROGMEM\b",
            "",
            re.sub(r"\[[^\]]*:[^\]]*\]", " ", declaration),
            flags=re.DOTALL,
        )
        names = re.findall(r"[^\W\d]\w*", bare)
        return names[-1] if names else "", declaration, before[assignment.end() :].strip()

    def _rows(self, name: str, declaration: str, prefix: str, group: _Group, rows: list[_Group]) -> list[Candidate]:
        if len(rows) == 1:
            return self._list(name, declaration, prefix, group)
        if len(rows) > 2 and all(len(self._items(row)) == 2 for row in rows):
            cells = [self.code.plain(self.text[row.start + 1 : row.end]).split(",") for row in rows]
            table = [Row(f"item {n}", [cell.strip() for cell in row if cell.strip()]) for n, row in enumerate(cells)]
            found = grid_candidates(table, None) if all(len(row.cells) == 2 for row in table) else []
        else:
            found = [c for n, row in enumerate(rows) for c in self._list(f"[{n}]", declaration.split("[")[0], "", row)]
        return [
            Candidate(
                name + (c.name if c.name[0] == "[" else f" {c.name}"), c.size, partial(self._scaled, c, prefix, group)
            )
            for c in found
        ]

    def _list(self, name: str, declaration: str, prefix: str, group: _Group) -> list[Candidate]:
        body = re.sub(r"\.\.\.[ \t]*\n|\\\n", " ", self.text[group.start + 1 : group.end])
        if ";" in body.strip("; \n") and not group.inner:
            found = table_candidates(body.replace(";", "\n"))
        else:
            found = [Candidate("", len(self._items(group)), partial(self._read, name, declaration, group, body))]
        label = name or f"the list on {self.code.place(group.start)}"
        known = name.isidentifier()
        return [
            Candidate(
                label if len(found) == 1 else f"{name} {each.name}".strip(),
                each.size,
                partial(self._scaled, each, prefix, group, *[f"The taps are the list named {name}."] * known),
                (change_to(name, self.code, group.end + 1) or computed_instead(name, self.code)) if known else None,
            )
            for each in found
        ]

    def _scaled(self, candidate: Candidate, prefix: str, group: _Group, *notes: str) -> Taps:
        """Applies the arithmetic around a list, as in [1 2 1]/4, or refuses what it cannot apply."""
        place = self.code.place(group.start)
        if group.end == len(self.text):
            raise SymlinError(f"the bracket on {place} is never closed")
        prefix = re.sub(r"(?:\bc|\w*[aA]rrayOf)$", "", prefix) if self.text[group.start] == "(" else prefix
        wrapper = _WRAPPER.search(prefix)
        before = (prefix[: wrapper.start()] if wrapper else prefix).strip().lstrip("{[")
        after = re.sub(r"(?:\\|\.\.\.)[ \t]*\n", " ", self.text[group.end + 1 : group.end + _CONTEXT])
        conjugated = after.startswith("'")
        wrapped = re.match(r"(?:\s*(?:,[^()]*)?\))*", after) if wrapper and "(" in wrapper[0] else None
        after = re.split(r"[;,\n\]}]", re.sub(r"^(?:\.?'|\.T\b)", "", after[wrapped.end() if wrapped else 0 :]))[
            0
        ].strip()
        after = after if re.match(r"\.?[-+*/^&]|[-+.\d\[]", after) else ""
        taps = with_width(candidate.read(), self.code.width).noting(*notes)
        if conjugated and any(each.has(sympy.I) for each in taps.values):
            raise SymlinError(f"{place}: the ' after the list conjugates it, and code is never run; .' would not")
        if (
            wrapper
            and re.search(r"\bu?int\d*\b", wrapper[0] + (wrapped[0] if wrapped else ""))
            and not all(x.is_Integer for x in taps.values)
        ):
            raise SymlinError(f"{place}: the list is rounded to integers by code, which is never run")
        if not before and not after:
            return taps
        if self.code.language == "python" and not wrapper:
            raise SymlinError(f"{place}: {quoted(f'{before} [...] {after}')} is computed by code, which is never run")
        if (factor := self.code.factor(before, after)) is None:
            raise SymlinError(
                f"{place}: {quoted(f'{before}[...]{after}')} is more than a list of numbers times a number"
            )
        return replace(
            taps, values=tuple(factor[0] * value for value in taps.values), floating=taps.floating or factor[1]
        )

    def _cells(self, group: _Group) -> list[Cell]:
        """What stands between its own commas."""
        edges = [group.start + 1, *(edge for part in group.inner for edge in (part.start, part.end)), group.end]
        outer = zip(edges[::2], edges[1::2], strict=True)
        commas = [match.start() for start, end in outer for match in re.compile(",").finditer(self.text, start, end)]
        check_count(len(commas))
        cells, line = [], self.text.count("\n", 0, group.start) + 1
        for start, end in zip([group.start, *commas], [*commas, group.end], strict=True):
            piece = self.text[start + 1 : end].replace("\\\n", " \n").replace("...\n", "\n")
            cells.append((f"line {line + piece.count(chr(10), 0, len(piece) - len(piece.lstrip()))}", piece.strip()))
            line += piece.count("\n")
        return cells if cells[-1][1] else cells[:-1]

    def _read(self, name: str, declaration: str, group: _Group, body: str) -> Taps:
        if directive := re.search(r"(?<![\w#])[#`][a-z]+", body):
            raise SymlinError(f"there is a {directive[0]} inside the list; run the preprocessor first")
        declared, cells = self.code.declared(name, declaration) if declaration else "", self._cells(group)
        if not (self.code.language or re.search(rf"\b{TYPE}\b", declared)) or len(cells) < 2:
            plain = self.code.plain(body)
            taps = parse_taps(f"[{plain}]" if plain.lstrip()[:1] in "[{" else plain)
            return with_width(taps, self.code.width, hexadecimal=bool(re.search("0[xX]", body)))
        indices = self.code.indices(name, declared)
        if any("=>" in text for _, text in cells):
            return self.code.taps(in_order(name, list(self._associated(cells, indices)), indices), declared)
        taps = self.code.taps(cells[:: indices.step if indices else 1], declared)
        size = re.search(r"\[([^\]:;]+)\]", declaration) if declaration.count("[") == 1 else None
        count = len(indices) if indices else size and self.code.integer(size[1])
        if count and (count < len(cells) or (indices and count != len(cells))):
            raise SymlinError(f"the array is declared with {count} values, but lists {len(cells)}")
        fewer = f"The array is declared with {count} values and lists {len(cells)}."
        falling = "The indices of the array fall, so its last value is the first tap."
        return taps.noting(
            *[fewer] * bool(count and count > len(cells)), *[falling] * bool(indices and indices.step < 0)
        )

    def _associated(self, cells: list[Cell], indices: range | None) -> Iterator[Element]:
        """VHDL's 0 | 6 => -3, 1 to 5 => 2, others => 0."""
        given: set[int | None] = set()
        for place, text in cells:
            choices, _, value = text.partition("=>")
            for choice in map(str.strip, choices.split("|")):
                spanned = self.code.span(re.fullmatch(r"(?i)(.+) (to|downto) (.+)", choice))
                others = indices if choice.lower() == "others" else None
                check_count(len(spanned or others or ()))
                found = spanned or (
                    [at for at in others if at not in given]
                    if others
                    else [self.code.integer(choice) if value else None]
                )
                given.update(found)
                yield from (Element(at, place, value, choice) for at in found)
