"""Reads running text: Markdown, MyST, reStructuredText, HTML and plain text with mathematics in it."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from markdown_it import MarkdownIt

from symlin.checking.documents import rst
from symlin.checking.documents.formulas import Collected, collect, directive_in, formula, unreadable
from symlin.checking.documents.images import decoded
from symlin.checking.documents.islands import Island, Islands
from symlin.checking.documents.macros import Macros
from symlin.checking.documents.outline import Outline
from symlin.checking.documents.passages import ASIDE_LEVEL, Directive, Formula, Heading, Passage, SectionEnd
from symlin.checking.documents.source import Source, Token
from symlin.checking.documents.stream import Stream, spelled

_BLOCKS = MarkdownIt("commonmark").enable("table").disable(["html_block", "reference", "fence", "inline"])
_MASK = "\x01"  # stands for each character of a formula, so that offsets stay the same

_NUMBERED = re.compile(r"(\d{1,2}(?:\.\d{1,2})*)\.?[ \t]+[^\W\d_a-z].{0,100}(?<![.,:;])")
_ASIDE = re.compile(r"(?:Example|Exercise|Problem)(?: [\d.]+\b.{0,80}|)(?<![.,;])")
_RUN_IN = re.compile(r"[*_]*((?:Example|Exercise|Problem)(?: \d+(?:\.\d+)*)?)(?=[:*]|\.(?!\d)| [A-Z(])")
_BOLD = re.compile(r"(\*\*|__)((?:(?!\1).){1,120})\1:?|<(?:b|strong)>[^<]{1,120}</(?:b|strong)>:?")
_HTML_HEADING = re.compile(r"(?:<[^<>]*>)*?<h([1-6])\b.*", re.IGNORECASE)
_SMALL_WORDS = {"a", "an", "and", "as", "at", "by", "for", "from", "in", "of", "on", "or", "the", "to", "vs", "with"}
_MARKUP = re.compile(r"\*{2,3}|(?<!\w)[*_]{1,2}(?=[^\W\d])|(?<=[^\W_]{2})[*_]{1,2}(?!\w)|</?[A-Za-z][^<>\n]{0,300}>")
_LINK_TARGET = re.compile(r"(?<=\])\((?=[^()\s]{0,100}[./#@])[^()\s]{1,500}\)|\{#[\w:-]{1,100}\}")
_MARGIN = re.compile(r"[ \t>]*(?:(?:[-*+•■]|\d{1,9}[.)]|#{1,6})[ \t]+)?")
_OPENS = re.compile(r"\s*(?:[•■]|<(?:p|li|div|dd|blockquote)\b)")
_CELL_EDGE = re.compile(r"(?<!\\)\||\t|</t[dh]>")
# What an author escapes in a formula to get it past Markdown or HTML.
_ESCAPE = re.compile(r"\\[_*]|&(?:amp|lt|gt|nbsp);")


@dataclass(frozen=True)
class _Line:
    start: int
    end: int
    opens: bool = False
    heading: int | None = None
    table: bool = False
    code: bool = False


class MarkdownReader:
    """Macros defined in one text hold in the next, as in the cells of a notebook."""

    def __init__(self, macros: Macros, dialect: str = "markdown") -> None:
        self._macros, self._dialect = macros, dialect
        self._outline = Outline()

    @property
    def passages(self) -> list[Passage]:
        return self._outline.passages

    def read(self, source: Source) -> list[Passage]:
        self._macros.look_over(source.text)
        islands = list(rst.islands(source.text) if self._dialect == "rst" else Islands(source.text))
        masked = _masked(source.text, islands)
        masked, titles = rst.headings(masked) if self._dialect == "rst" else (masked, {})
        # A quotation's margin is no part of a formula that runs over several of its lines.
        unquoted = re.sub(r"(?m)^[ \t]*>[ \t>]*", lambda margin: " " * len(margin[0]), source.text)
        islands.reverse()
        for line in _lines(masked, titles):
            mine = []
            while islands and islands[-1].start <= line.end:
                mine.append(islands.pop())
            if line.code and self._dialect == "markdown" and not _is_indented_text(masked[line.start : line.end]):
                continue
            if line.opens:
                self._outline.end_paragraph()
            self._line(line, mine, source, masked, unquoted)
        self._outline.end_paragraph()
        return self.passages

    def _line(self, line: _Line, islands: list[Island], source: Source, masked: str, unquoted: str) -> None:
        margin = _MARGIN.match(masked, line.start, line.end)
        position = margin.end() if margin else line.start
        if line.heading:
            title = "".join(
                source.text[index] if masked[index] == _MASK else masked[index] for index in range(position, line.end)
            )
            words = re.sub(r"\s#+$", "", " ".join(_words(title).split())).strip()
            self._outline.add(Heading(words, line.heading, source.place(line.start)))
        elif line.opens and (label := _RUN_IN.match(masked, position, line.end)):
            self._outline.add(Heading(label[1], ASIDE_LEVEL, source.place(line.start)))
        for island in [*islands, None]:
            end = island.start if island else line.end
            if position < end and not line.heading:
                self._prose(masked[position:end], position, source, table=line.table)
            if island:
                if island.kind == "inline" and _stands_alone(island, masked, line):
                    island = replace(island, kind="display")
                quoted = ">" in masked[line.start : margin.end() if margin else line.start]
                self._island(island, source, unquoted if quoted else source.text, table=line.table)
                position = max(position, island.end)
        self._outline.prose("\n", source, line.end)
        if line.heading or line.table:
            self._outline.end_cell(last=True)

    def _prose(self, text: str, offset: int, source: Source, *, table: bool) -> None:
        done = 0
        for edge in _CELL_EDGE.finditer(text) if table else ():
            self._outline.prose(_words(text[done : edge.start()]), source, offset + done)
            self._outline.end_cell()
            done = edge.end()
        self._outline.prose(_words(text[done:]), source, offset + done)

    def _island(self, island: Island, source: Source, text: str, *, table: bool) -> None:
        if island.kind == "comment":
            self._directive(text[slice(*island.inside)].strip("-"), source, island.start)
        elif island.kind == "unclosed":
            problem = f"this {text[island.start : island.end]} is never closed"
            self._outline.formula(unreadable(source, (island.start, island.end), problem))
        elif island.kind == "unread":
            self._outline.formula(unreadable(source, (island.start, island.start + 5), "symlin does not read MathML"))
        elif island.kind == "picture":
            found = Collected(decoded(text, *island.inside), encoded=True)
            self._outline.formula(formula(source, text, found, display="=" in spelled(found.tokens)), in_table=table)
        elif island.kind == "aside":
            title = text[slice(*island.inside)].capitalize()
            self._outline.add(Heading(title, ASIDE_LEVEL, source.place(island.start)))
        elif island.kind == "aside end":
            self._outline.add(SectionEnd(ASIDE_LEVEL))
        elif island.kind != "code":
            self._outline.formula(self._formula(island, source, text, table=table), in_table=table)

    def _directive(self, comment: str, source: Source, offset: int) -> None:
        if (directive := directive_in(comment)) is not None:
            self._outline.add(Directive(directive, source.place(offset)))

    def _formula(self, island: Island, source: Source, text: str, *, table: bool) -> Formula | None:
        stream = Stream(text, self._macros.allowance, *island.inside)
        found = collect(stream, self._macros)
        for comment in found.comments:
            self._directive(comment.text, source, comment.start)
        if _ESCAPE.search(text, *island.inside) or table:
            found.tokens = list(_unescaped(found.tokens, table=table))
        return formula(source, text, found, display=island.kind == "display")


def _stands_alone(island: Island, masked: str, line: _Line) -> bool:
    """Authors who do not know $$ give an equation a paragraph of its own."""
    if not line.opens or island.start != line.start or masked[island.end : line.end].strip(" .,"):
        return False
    return not masked[line.end : line.end + 2].strip()


def _unescaped(tokens: list[Token], *, table: bool) -> Iterator[Token]:
    skip = False
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        entity = re.match(r"(amp|lt|gt|nbsp);", following.text) if following and token.text == "&" else None
        if skip:
            skip, token = False, token.split(token.text.index(";") + 1)[1]
        if entity and following:
            skip = True
            end = following.split(entity.end())[0].end
            yield Token(html.unescape("&" + entity[0]).replace("\xa0", " "), token.start, end, token.call, typed=False)
        elif token.text in (r"\_", r"\*") or (table and token.text == r"\|"):
            yield token._replace(text=token.text[1], typed=False)
        elif token.text:
            yield token


def _words(text: str) -> str:
    return html.unescape(_MARKUP.sub("", _LINK_TARGET.sub("", text))).replace("\xa0", " ")


def _masked(text: str, islands: list[Island]) -> str:
    pieces, done = [], 0
    for island in islands:
        inside = text[island.start : island.end]
        if island.kind == "code" and "\n" not in inside and inside[:1] == inside[-1:] == "`" and inside.strip("`"):
            hidden = "…".ljust(len(inside))
        elif island.kind not in ("inline", "display", "unclosed", "picture", "unread"):
            hidden = re.sub(r"[^\n]", " ", inside)
        else:
            hidden = _MASK * len(inside)
        pieces += [text[done : island.start].replace(_MASK, " "), hidden]
        done = island.end
    return "".join(pieces) + text[done:].replace(_MASK, " ")


def _is_indented_text(line: str) -> bool:
    """Authors indent formulas, and the text of admonitions, without meaning code."""
    words = line.strip()
    return not words or words[0] == _MASK or bool(re.match(r"(?:[-*+] |\d+\. )?(?:[^\W\d_]+[,.:]? ){2}[\w\x01]", words))


def _lines(masked: str, titles: dict[int, int]) -> list[_Line]:
    texts = masked.split("\n")
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    lines = [
        _Line(
            start,
            start + len(text),
            opens=not text.strip(" \t>") or bool(_OPENS.match(text)),
            heading=titles.get(start),
        )
        for start, text in zip(starts, texts, strict=False)
    ]
    for block in _BLOCKS.parse(masked):
        if not block.map:
            continue
        first, last = block.map
        lines[first] = replace(lines[first], opens=True)
        if block.type == "heading_open":
            underlined = block.markup in ("=", "-")
            if last - first <= 1 + underlined:
                lines[first] = replace(lines[first], heading=int(block.tag[1]))
            if underlined:
                lines[last - 1] = replace(lines[last - 1], end=lines[last - 1].start)
        elif block.type == "hr":
            lines[first] = replace(lines[first], end=lines[first].start)
        elif block.type in ("table_open", "code_block"):
            table = block.type == "table_open"
            lines[first:last] = (replace(line, table=table, code=not table) for line in lines[first:last])
            if table:
                lines[first + 1] = replace(lines[first + 1], end=lines[first + 1].start)
    marked = any(line.heading for line in lines)
    for index, (line, text) in enumerate(zip(lines, texts, strict=True)):
        if line.heading or line.table or line.code:
            continue
        if re.search(r"\S\t+\S|</t[dh]>", text) and not re.match(r"\s*(?:[-*+•]|[\d.)]+)\t[^\t]*$", text):
            lines[index] = replace(line, table=True, opens=True)
            continue
        neighbours = [texts[other].strip() if 0 <= other < len(texts) else "" for other in (index - 1, index + 1)]
        if level := _heading_level(text.strip(), alone=not any(neighbours), opens=line.opens, marked=marked):
            lines[index] = replace(line, heading=level, opens=True)
    return lines


def _heading_level(text: str, *, alone: bool, opens: bool, marked: bool) -> int | None:
    """The level of a line that is a heading to the eye only. `marked` tells that the text has real headings."""
    if len(text) > 300:
        return None
    if tag := _HTML_HEADING.match(text):
        return int(tag[1])
    if opens and _BOLD.fullmatch(text):
        numbered = _NUMBERED.fullmatch(text.strip("*_"))
        return numbered[1].count(".") + 1 if numbered and not marked else ASIDE_LEVEL
    if not alone:
        return None
    if _ASIDE.fullmatch(text):
        return ASIDE_LEVEL
    if (numbered := _NUMBERED.fullmatch(text)) and not re.match(r"\d+\.\s", text):
        return numbered[1].count(".") + 1 + 2 * marked
    words = [word for word in text.split() if word not in _SMALL_WORDS and not word.startswith("(")]
    in_title_case = len(words) > 1 and all(re.fullmatch(r"[A-Z][\w'’/-]*,?", word) for word in words)
    return ASIDE_LEVEL - 1 if in_title_case and not marked and text[-1] != "," else None
