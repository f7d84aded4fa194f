"""Finds the mathematics, the code and the headings of reStructuredText, for the reader of running text."""

import re
from collections.abc import Iterator

from symlin.checking.documents.islands import Island

_OPENER = re.compile(
    r"^(?P<margin>[ \t]*(?:[-*+] +)?)\.\. +(?:(?P<directive>[\w:-]+) *::|(?P<remark>[^\n]*))"
    r"|(?P<literal>::)[ \t]*$"
    r"|(?P<code>``[^`]+``)"
    r"|(?::(?P<role>[\w:-]+):)?`(?P<text>[^`]{1,2000})`(?P<after>:math:|_{1,2})?",
    re.MULTILINE,
)
_CODE = re.compile(r"code.*|sourcecode|literalinclude|i?python|plot|raw|test\w+|doctest|image|toctree|tikz|graphviz")
_OPTIONS = re.compile(r"(?:\s*\n[ \t]+:[\w-]+:(?: [^\n]*)?(?=\n))*")
_UNDERLINED = re.compile(
    r"^(?:(?P<over>([^\w\s])\2{2,})\n)?[ \t]*(?P<title>\S[^\n]*)\n(?P<under>([^\w\s])\5{2,})[ \t]*$", re.MULTILINE
)


def islands(text: str) -> Iterator[Island]:
    position, plain_is_math = 0, bool(re.search(r"^\.\. default-role:: *math", text, re.MULTILINE))
    while match := _OPENER.search(text, position):
        position = match.end()
        for island in _inline(match, plain_is_math) if match["text"] or match["code"] else _block(match, text):
            position = max(position, island.end)
            yield island


def _inline(match: re.Match[str], plain_is_math: bool) -> Iterator[Island]:
    marks = match["role"], match["after"]
    if match["text"] and (marks[0] == "math" or marks[1] == ":math:" or (plain_is_math and not any(marks))):
        yield Island("inline", *match.span(), match.span("text"))
    else:
        yield Island("code", *match.span())


def _block(match: re.Match[str], text: str) -> Iterator[Island]:
    line = text[text.rfind("\n", 0, match.start()) + 1 : match.end()]
    margin = len(match["margin"]) if match["margin"] is not None else len(line) - len(line.lstrip())
    ending = re.compile(rf"\n[ ]{{0,{margin}}}\S").search(text, match.end())
    start, end = match.start() + len(match["margin"] or ""), ending.start() if ending else len(text)
    if match["remark"] is not None:
        yield Island("comment", start, end, match.span("remark"))
    elif match["directive"] != "math":
        yield Island("code", start, end if match["literal"] or _CODE.fullmatch(match["directive"]) else match.end())
    else:
        options = _OPTIONS.match(text, match.end(), end)
        first, end = options.end() if options else match.end(), start + len(text[start:end].rstrip())
        # A blank line parts two equations, unless they stand in an environment of their own.
        gaps = () if r"\begin" in text[first:end] else re.compile(r"(?<=\S)\n[ \t]*\n").finditer(text, first + 1, end)
        for gap in gaps:
            yield Island("display", start, gap.start(), (first, gap.start()))
            start = first = gap.end()
        yield Island("display", start, end, (min(first, end), end))


def headings(masked: str) -> tuple[str, dict[int, int]]:
    """The text without its underlines, and the level of the title on each line. Styles rank as they first appear."""
    styles: dict[tuple[str, bool], int] = {}
    levels, pieces, done = {}, [], 0
    for match in _UNDERLINED.finditer(masked):
        level = styles.setdefault((match["under"][0], bool(match["over"])), len(styles) + 1)
        levels[masked.rfind("\n", 0, match.start("title")) + 1] = min(level, 5)
        for start, end in (match.span(name) for name in ("over", "under") if match[name]):
            pieces += [masked[done:start], " " * (end - start)]
            done = end
    return "".join(pieces) + masked[done:], levels
