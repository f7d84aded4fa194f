"""Finds what is not running text in Markdown: mathematics, code and comments.

As in Jupyter, these are taken out before the Markdown is parsed, since a line of a formula may look like a list
item or an underline.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from symlin.checking.documents.formulas import MATH_ENVIRONMENT
from symlin.checking.documents.images import formula_in

_BARE = rf"{MATH_ENVIRONMENT}|aligned|gathered|split"
_OPENER = re.compile(
    r"^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?(?P<fence>`{3,}(?=[^`\n]*$)|~{3,}|:{3,})(?P<info>[^\n]*)"
    r"|^[ \t]*(?P<remark>%[ \t]*symlin[ \t]*:[^\n]*)"
    r"|(?P<comment><!--)"
    r"|(?P<picture><img\b(?:[^<>\"']|\"[^\"]{0,9000}\"|'[^']{0,9000}'){0,900}>|!\[[^\n]{0,900}?\]\(https?:(?:[^()\n]|\((?:[^()\n]|\([^()\n]*\))*\))*\))"
    r"|(?P<mathml><(?:mml:)?math\b)"
    r"|<(?P<tag>pre|code|script|style)\b"
    r"|(?P<role>\{math\}`|:math:`|\$`)"
    r"|(?P<ticks>`+)"
    rf"|\\begin\{{(?P<environment>{_BARE})\}}"
    r"|(?P<bracket>\\\\?[\[(])"
    r"|\\."
    r"|\$\$?",
    re.MULTILINE,
)
_PARAGRAPH_END = r"\n[ \t>]*(?=\n|```|~~~|#{1,6} )"
_SECTION_END = r"\n[ \t>]*(?=```|~~~|#{1,6} )"
_CODE_DIRECTIVE = re.compile(r"\{(code|sourcecode|literalinclude|raw|eval-rst|mermaid|bibliography|toctree|tikz)")
_TEXT_DIRECTIVE = re.compile(
    r"\{(admonition|note|tip|hint|important|warning|caution|attention|danger|seealso|margin|sidebar|dropdown|topic"
    r"|figure|table|list-table|exercise|solution|prf:|tab-|card|grid|toggle|div|epigraph|proof|theorem)"
)
_ASIDE_DIRECTIVE = re.compile(r"\b(example|exercise|problem|quiz)\b")
_OPTIONS = re.compile(r"(?:[ \t>]*:[\w-]+:[^\n]*\n)*(?:---\n(?:[^\n]*\n){0,20}?---\n)?")
_TEX_SCRIPT = re.compile(r"""\s+type=["']math/tex(;\s*mode=display)?["']\s*>""")
_ANNOTATION = re.compile(r"""encoding=["']application/x-tex["']>([^<]*)<""")
_FRONT_MATTER = re.compile(r"---[ \t]*\n[\w-]+:(?:[^\n]*\n){1,200}?(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_WORD = re.compile(r"(?<![\w\\])(?!(?:sin|cos|tan|exp|log|sinc|mod|max|min)\b)[^\W\d_]{2,}(?![\w(\[])")
_SENTENCE = re.compile(r"(?:(?<![\w\\{])[^\W\d_]{2,}[,.]? ){4}")


@dataclass(frozen=True)
class Island:
    """`start` and `end` take in the delimiters; `inside` leaves out those that are not part of the content."""

    kind: Literal["inline", "display", "code", "comment", "unclosed", "picture", "unread", "aside", "aside end"]
    start: int
    end: int
    inside: tuple[int, int] = (0, 0)


class Islands:
    def __init__(self, text: str) -> None:
        self._text = text
        self._found: dict[str, list[int]] = {}
        self._containers: list[tuple[str, bool]] = []  # the fence of each open one, and whether it is an aside

    def __iter__(self) -> Iterator[Island]:
        position = 0
        if front := _FRONT_MATTER.match(self._text):
            position = front.end()
            yield Island("code", 0, position)
        while match := _OPENER.search(self._text, position):
            position = match.end()
            for island in self._fence(match) if match["fence"] else filter(None, [self._island(match)]):
                position = island.end
                yield island

    def _next(self, pattern: str, position: int) -> int:
        """Where the pattern next matches, or the text ends. Each is searched for once, so the work stays linear."""
        if pattern not in self._found:
            matches = re.finditer(pattern, self._text, re.MULTILINE)
            self._found[pattern] = [*(match.start() for match in matches), len(self._text)]
        starts = self._found[pattern]
        return starts[min(bisect_left(starts, position), len(starts) - 1)]

    def _closing(self, pattern: str, position: int, bound: str = _PARAGRAPH_END) -> int | None:
        end = self._next(pattern, position)
        return end if end < self._next(bound, position) else None

    def _fence(self, match: re.Match[str]) -> Iterator[Island]:
        fence, info, start = match["fence"], match["info"].strip(), match.start("fence")
        maths = re.match(r"math\b|\{math\}", info)
        if not maths and (edge := self._container_edge(match)):
            yield edge
            return
        last, end = self._fence_end(fence, match.end())
        if not maths:
            yield Island("code", start, end)
            return
        first = match.start("info") + match["info"].index(maths[0]) + len(maths[0])
        if not self._text[first : match.end()].strip() and (options := _OPTIONS.match(self._text, match.end() + 1)):
            first = min(options.end(), last)
        # In MyST a blank line parts two equations.
        if maths[0] == "{math}" and r"\begin" not in self._text[first:last]:
            for gap in re.compile(r"\n[ \t]*\n").finditer(self._text, first, last):
                yield Island("display", start, gap.end(), (first, gap.start()))
                start = first = gap.end()
        yield Island("display", start, end, (first, last))

    def _container_edge(self, match: re.Match[str]) -> Island | None:
        """The first or last line of a MyST directive or Pandoc division that holds more Markdown."""
        fence, info, start = match["fence"], match["info"].strip(), match.start("fence")
        if not info and self._containers and fence.startswith(self._containers[-1][0]):
            return Island("aside end" if self._containers.pop()[1] else "code", start, match.end())
        if not _TEXT_DIRECTIVE.match(info) and (fence[0] != ":" or _CODE_DIRECTIVE.match(info)):
            return None
        end = match.start("info") + len(re.split(r"(?<=[\w}]) ", match["info"], maxsplit=1)[0])
        aside = _ASIDE_DIRECTIVE.search(self._text, match.start("info"), end)
        if info:
            self._containers.append((fence, bool(aside)))
        return Island("aside", start, end, aside.span()) if aside else Island("code", start, end)

    def _fence_end(self, fence: str, position: int) -> tuple[int, int]:
        last = self._next(rf"^[ \t>]*{fence[0]}{{{min(len(fence), 12)},}}[ \t]*$", position)
        return last, self._next(r"\n", last)

    def _island(self, match: re.Match[str]) -> Island | None:
        start, after, opener = match.start(), match.end(), match[0]
        if match["remark"]:
            return Island("comment", start, after, match.span("remark"))
        if match["comment"]:
            end = self._closing("-->", after, r"\Z")
            return None if end is None else Island("comment", start, end + 3, (after, end))
        if match["picture"]:
            inside = formula_in(self._text, start, after)
            return Island("picture", start, after, inside) if inside else None
        if match["mathml"]:
            return self._mathml(start)
        if tag := match["tag"]:
            end = self._closing(f"</{tag}>", after, r"\Z")
            if end is not None and (kind := _TEX_SCRIPT.match(self._text, after, end)):
                return Island("display" if kind[1] else "inline", start, end + len(tag) + 3, (kind.end(), end))
            return None if end is None else Island("code", start, end + len(tag) + 3)
        if match["role"]:
            end = self._closing("`", after)
            if end is None or (opener == "$`" and not self._text.startswith("`$", end)):
                return None
            return Island("inline", start, end + 1 + (opener == "$`"), (after, end))
        if match["ticks"]:
            end = self._closing(f"(?<!`){opener}(?!`)", after) if len(opener) < 12 else None
            return None if end is None else Island("code", start, end + len(opener))
        if name := match["environment"]:
            closer = rf"\end{{{name}}}"
            end = self._closing(re.escape(closer), after, f"{_SECTION_END}|{re.escape(opener)}")
            if end is None:
                return Island("unclosed", start, after)
            return Island("display", start, end + len(closer), (start, end + len(closer)))
        if match["bracket"]:
            return self._bracketed(match)
        if opener == "$$":
            return self._display(start)
        return self._inline(start) if opener == "$" else None

    def _mathml(self, start: int) -> Island | None:
        """It is read only by the TeX that it was made from, if it keeps that."""
        end = self._next(r"(?<=</math>)|(?<=</mml:math>)", start)
        if not self._text.endswith("math>", 0, end):
            return None
        tex = _ANNOTATION.search(self._text, start, end)
        if tex is None and not re.compile(r"<(?:mml:)?m[a-z]+\b").search(self._text, start + 5, end):
            return Island("inline", start, end, (self._text.index(">", start) + 1, self._text.rindex("<", start, end)))
        return Island("picture", start, end, tex.span(1)) if tex else Island("unread", start, end)

    def _bracketed(self, match: re.Match[str]) -> Island | None:
        closer = match[0][:-1] + ("]" if match[0][-1] == "[" else ")")
        end = self._closing(re.escape(closer), match.end(), f"{_PARAGRAPH_END}|{re.escape(match[0])}(?![0-9])")
        if end is None:
            return None
        # Markdown escapes plain brackets the same way: h\[n\], \[1\].
        if closer[-1] == "]" and not re.search(r"[=\\^_]", self._text[match.end() : end]):
            return None
        return Island(
            "display" if closer[-1] == "]" else "inline", match.start(), end + len(closer), (match.end(), end)
        )

    def _display(self, start: int) -> Island:
        end = self._closing(r"(?<![^\\]\\)\$(?=\$)", start + 2, _SECTION_END)
        if end is None:
            return Island("unclosed", start, start + 2)
        # A blank line may stand in a formula, but with sentences too the next $$ more likely opens another.
        if self._next(_PARAGRAPH_END, start) < end:
            inside = re.sub(r"\\(text\w*|mbox|intertext)\s*\{[^{}]*\}|%.*", "", self._text[start + 2 : end])
            if _SENTENCE.search(inside) or re.search(r"\n[ \t]*\n[^\W\d_]{3,} [^\W\d_]{2,}", inside):
                return Island("unclosed", start, start + 2)
        before, after = self._text[max(0, start - 4) : start], self._text[end + 2 : end + 6]
        within_line = bool(re.search(r"[^\s>:] ?\Z", before) and re.match(r"[,.]? ?\w", after))
        return Island("inline" if within_line else "display", start, end + 2, (start + 2, end))

    def _inline(self, start: int) -> Island | None:
        end = self._closing(r"(?<![^\\]\\)\$", start + 1)
        for _ in range(20):  # dollars inside \text{...} come in pairs, and belong to the formula
            if end is None or not re.search(r"\\(text\w*|mbox)\{[^{}]*\Z", self._text[max(start, end - 200) : end]):
                break
            end = self._closing(r"(?<![^\\]\\)\$", end + 1)
        if end is None or _is_money(self._text[start + 1 : end], self._text[end + 1 : end + 2]):
            return None
        return Island("inline", start, end + 1, (start + 1, end))


def _is_money(inside: str, following: str) -> bool:
    """Whether the text between two dollar signs is words between two prices or shell variables, and no formula."""
    if not inside.strip():
        return True
    if not (inside[0].isspace() or inside[-1].isspace() or inside[-1] in "(/-–" or following.isalnum()):
        return False
    if "\\" in inside:
        return False
    priced = inside[0].isdigit() and (following.isdigit() or not re.search("[=^_]", inside))
    return priced or len(_WORD.findall(inside)) > (2 if re.search("[=^_]", inside) else 0)
