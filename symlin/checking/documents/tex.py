"""Reads a LaTeX document, and the files that it inputs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from symlin.checking.documents.formulas import MATH_ENVIRONMENT, collect, directive_in, formula, unreadable
from symlin.checking.documents.inputs import Inputs
from symlin.checking.documents.macros import Macros
from symlin.checking.documents.outline import Outline
from symlin.checking.documents.passages import ASIDE_LEVEL, Directive, Heading, Passage, SectionEnd
from symlin.checking.documents.source import Source, Token
from symlin.checking.documents.stream import Stream, is_break, spelled, tokens_of
from symlin.model.errors import SymlinError

_SECTIONS = ("part", "chapter", "section", "subsection", "subsubsection", "frametitle", "framesubtitle", "paragraph")
_LEVELS = {"\\" + name: level for level, name in enumerate(_SECTIONS, 1)} | {r"\subparagraph": ASIDE_LEVEL}
_OPENS_MATH = re.compile(rf"\\begin\{{{MATH_ENVIRONMENT}\}}")
_VERBATIM = re.compile(
    r"([BL]?[vV]erbatim|semiverbatim|lstlisting|minted|alltt|comment|filecontents|[a-z]*code|tikzpicture|pspicture"
    r"|picture|circuitikz|thebibliography)\*?"
)
_TABLE = re.compile(r"(tabular[xy]?|longtable|supertabular|tabu|tblr|longtblr|NiceTabular)\*?")
_ASIDE = re.compile(r"(example|exampleblock|exmp|ex|exercise|exer|problem|prob|question|homework)\*?", re.IGNORECASE)
_CONDITIONAL = re.compile(r"%[^\n]*|\\(if(?!f\b|thenelse)[a-zA-Z@]*\b(?!\{)|fi\b|else\b)|\\.")
_BEFORE_ARGUMENT = re.compile(r"(\\[A-Za-z]+|[}\]>])\Z")
_INPUTS = {r"\input": 1, r"\include": 1, r"\subfile": 1, r"\import": 2, r"\subimport": 2}
# How many arguments of each hold no words of the text.
_SILENT = {
    "\\" + name: count
    for count, names in enumerate(
        (
            "label ref eqref cref Cref autoref pageref cite citep citet index url href includegraphics vspace hspace "
            "color textcolor colorbox lstinputlisting lstset tikzset hypersetup bibliography bibliographystyle cline "
            "cmidrule pagestyle thispagestyle",
            "setlength setcounter addtocounter multicolumn multirow rule inputminted resizebox",
        ),
        1,
    )
    for name in names.split()
}
_WITHIN_PARAGRAPH = ("subequations", "center", "small")
_SPACES = {"\\\\", "\\ ", "\\\n", r"\,", r"\;", r"\:", r"\quad", r"\qquad", r"\newline", r"\hfill"}


@dataclass
class _File:
    source: Source
    stream: Stream
    only_macros: bool
    seen: set[tuple[int, str]] = field(default_factory=set)  # formulas, which a macro may repeat


class TexReader:
    def __init__(self, inputs: Inputs, macros: Macros) -> None:
        self._inputs = inputs
        self._macros = macros
        self._outline = Outline()
        self._in_preamble = False
        self._tables = 0
        self._braces: list[bool] = []  # for each open one, whether it is a group rather than a command's argument
        self._asides: dict[str, str] = {}  # the author's own environments for examples, and their titles

    def read(self, source: Source) -> list[Passage]:
        self._read(source, only_macros=False)
        self._outline.end_paragraph()
        return self._outline.passages

    def take_macros(self, source: Source) -> None:
        self._read(source, only_macros=True)
        self._in_preamble = False

    def _read(self, source: Source, *, only_macros: bool) -> None:
        self._macros.look_over(source.text)
        file = _File(source, Stream(source.text, self._macros.allowance), only_macros)
        while token := file.stream.take():
            if token.call is None and token.text.replace(" ", "a").isalnum():  # as most are
                if not (only_macros or self._in_preamble):
                    self._outline.prose(token.text, source, token.start)
                continue
            if token.text in (r"\endinput", r"\end{document}") or (only_macros and token.text == r"\begin{document}"):
                break
            if token.typed and token.call:
                token = file.stream.release(token)
            file.stream.afresh(token)
            try:
                self._step(token, file)
            except SymlinError:
                file.stream.jump(token.extent[1])  # a command without its arguments hides no mathematics

    def _step(self, token: Token, file: _File) -> None:
        text, quiet = token.text, file.only_macros or self._in_preamble
        if text[0] == "%":
            self._comment(token, file)
        elif self._macros.handles(token) and not self._macros.guess_at(text):
            self._macros.apply(token, file.stream)
        elif text in _INPUTS:
            self._input(token, file)
        elif text in (r"\usepackage", r"\RequirePackage", r"\documentclass"):
            self._in_preamble |= text == r"\documentclass" and r"\begin{document}" in file.source.text
            file.stream.optional()
            for name in spelled(file.stream.argument()).split(","):
                self._borrow(name.strip(), ".cls" if text == r"\documentclass" else ".sty")
        elif text == r"\iffalse" or (text == r"\if" and file.stream.accept("0")):
            _pass_conditional(token, file.stream)
        elif text == r"\newtheorem":
            self._theorem(file.stream)
        elif text == r"\begin{document}":
            self._in_preamble = False
        elif quiet:
            return
        elif text in ("$", r"\(", r"\[", r"\ensuremath") or _OPENS_MATH.match(text):
            self._mathematics(token, file)
        elif is_break(token) or text == r"\item" or (self._tables and text in ("&", "\\\\", r"\tabularnewline")):
            self._outline.end_paragraph()
            if not (is_break(token) or text == r"\item"):
                self._outline.end_cell(last=text != "&")
            if text == "\\\\":
                file.stream.optional()
        elif text in ("{", "}", r"\begingroup", r"\endgroup"):
            self._group(token, file)
        elif text.startswith("\\"):
            self._command(token, file)
        else:
            self._outline.prose(_words(text), file.source, token.start)

    def _comment(self, token: Token, file: _File) -> None:
        if not file.only_macros and (text := directive_in(token.text)) is not None:
            self._outline.add(Directive(text, file.source.place(token.start)))

    def _group(self, token: Token, file: _File) -> None:
        if token.text in ("{", r"\begingroup"):
            is_argument = token.text == "{" and _BEFORE_ARGUMENT.search(
                file.source.text, max(0, token.start - 40), token.start
            )
            self._braces.append(not is_argument)
            self._macros.begin_group()
        elif self._braces:
            self._macros.end_group(local=self._braces.pop())

    def _theorem(self, stream: Stream) -> None:
        stream.accept("*")
        name, _, title = spelled(stream.argument()), stream.optional(), spelled(stream.argument())
        if _ASIDE.fullmatch(title):
            self._asides[name] = title

    def _aside(self, name: str) -> str | None:
        return self._asides.get(name) or (name.rstrip("*").capitalize() if _ASIDE.fullmatch(name) else None)

    def _command(self, token: Token, file: _File) -> None:
        text, stream = token.text, file.stream
        if text in _LEVELS:
            stream.accept("*")
            _pass_options(stream)
            self._heading(stream.argument(), _LEVELS[text], token, file)
        elif text.startswith(r"\begin{"):
            self._begin(text[7:-1], token, file)
        elif text.startswith(r"\end{"):
            self._end(text[5:-1])
        elif text in (r"\verb", r"\Verb", r"\lstinline", r"\mintinline", r"\url"):
            _pass_inline_code(token, stream)
        elif text in _SILENT:
            stream.accept("*")
            stream.optional()
            for _ in range(_SILENT[text]):
                stream.argument()
        elif text in _SPACES or text[1:] in ("$", "%", "&", "#", "_"):
            self._outline.prose(" " if text in _SPACES else text[1], file.source, token.start)

    def _heading(self, title: Sequence[Token], level: int, at: Token, file: _File) -> None:
        self._outline.end_paragraph()
        self._outline.add(Heading(_title(self._expanded(title)), level, file.source.place(at.start)))
        # Its formulas and directives are read as those of any other text.
        if any(token.text in ("$", r"\(") for token in title):
            file.stream.push([*title, Token(r"\par", at.start, at.end, at.extent, typed=False)])

    def _begin(self, name: str, token: Token, file: _File) -> None:
        stream = file.stream
        self._macros.begin_group()
        if _VERBATIM.fullmatch(name):
            end = stream.text.find(rf"\end{{{name}}}", token.end)
            if token.call is None:
                stream.jump(stream.end if end < 0 else end)
            return
        if name not in _WITHIN_PARAGRAPH:
            self._outline.end_paragraph()
        if _TABLE.fullmatch(name):
            self._tables += 1
            self._outline.end_cell(last=True)
            stream.optional()
            for _ in range(2 if name in ("tabularx", "tabulary", "tabular*") else 1):
                stream.argument()
        elif name == "frame":
            _pass_options(stream)
            titles = [stream.until("}", long=True) for _ in range(2) if stream.accept("{")]
            title = [part for each in titles for part in (*each, *tokens_of(" "))]
            self._heading(title, _LEVELS[r"\frametitle"], token, file)
        elif aside := self._aside(name):
            title = [*tokens_of(aside + " "), *(stream.optional() or ())]
            self._heading(title, ASIDE_LEVEL, token, file)
        elif name in ("figure", "table", "enumerate", "itemize", "minipage", "columns", "column"):
            _pass_options(stream)

    def _end(self, name: str) -> None:
        self._macros.end_group(local=True)
        if name not in _WITHIN_PARAGRAPH:
            self._outline.end_paragraph()
        if _TABLE.fullmatch(name):
            self._tables = max(0, self._tables - 1)
        elif name == "frame" or self._aside(name):
            self._outline.add(SectionEnd(_LEVELS[r"\frametitle"] if name == "frame" else ASIDE_LEVEL))

    def _mathematics(self, opener: Token, file: _File) -> None:
        stream, text = file.stream, opener.text
        if text == r"\ensuremath":
            dollar = Token("$", *opener.extent, opener.extent, typed=False)
            stream.push([dollar, *stream.argument(), *tokens_of(" "), dollar])
            return
        if text == "$" and (following := stream.peek()) and following.text == "$":
            stream.take()
            text = "$$"
        environment = text.startswith(r"\begin")
        closer = text.replace("begin", "end", 1) if environment else {r"\(": r"\)", r"\[": r"\]"}.get(text, "$")

        def gives_up(token: Token) -> bool:
            beyond = token.text in _LEVELS or token.text in (r"\end{document}", r"\end{frame}", r"\item", r"\[")
            return beyond or bool(_OPENS_MATH.match(token.text)) or (is_break(token) and not environment)

        found = collect(stream, self._macros, closer, gives_up)
        if text == "$$" and found.closer:
            stream.accept("$")
        for comment in found.comments:
            self._comment(comment, file)
        if found.closer is None:
            self._outline.formula(unreadable(file.source, opener.extent, f"this {text} is never closed"))
            return
        if environment:
            found.tokens = [opener, *found.tokens, found.closer]
        display = text not in ("$", r"\(", r"\begin{math}")
        result = formula(file.source, stream.text, found, display=display)
        if result and (opener.start, result.latex) not in file.seen:
            file.seen.add((opener.start, result.latex))
            self._outline.formula(result, in_table=self._tables > 0)

    def _input(self, token: Token, file: _File) -> None:
        stream = file.stream
        if stream.accept("{"):
            parts = [stream.until("}"), *(stream.argument() for _ in range(_INPUTS[token.text] - 1))]
        else:
            parts = [[stream.single()]]
            while (following := stream.peek()) and not following.text.isspace() and following.text[0] not in "\\%}":
                parts[0].append(following)
                stream.take()
        span = (token.extent[0], max(stream.reach, token.extent[1]))
        names = [self._expanded(part).strip().strip('"') for part in parts]
        try:
            with self._inputs.open(str(Path(*names)), ".tex", counted=not file.only_macros) as source:
                self._read(source, only_macros=file.only_macros)
        except SymlinError as error:
            if not file.only_macros:
                self._outline.formula(unreadable(file.source, span, str(error)))

    def _expanded(self, tokens: Sequence[Token]) -> str:
        stream = Stream("", self._macros.allowance)
        stream.push(tokens)
        return spelled(collect(stream, self._macros).tokens)

    def _borrow(self, name: str, extension: str) -> None:
        """Takes the macros of a package, class or main file, if it is the author's own."""
        try:
            with self._inputs.open(name.removesuffix(extension) + extension, extension, counted=False) as source:
                self._read(source, only_macros=True)
        except SymlinError:
            return


def _words(text: str) -> str:
    return text.replace("~", " ").replace("---", "—").replace("--", "–")


def _title(latex: str) -> str:
    parts = re.sub(r"\\label\{[^{}]*\}", "", latex).split("$")
    parts[::2] = (_words(re.sub(r"\\[A-Za-z]+|[{}]", "", re.sub(r"\\[\\ ,]", " ", part))) for part in parts[::2])
    return " ".join("$".join(parts).split())


def _pass_options(stream: Stream) -> None:
    if stream.accept("<"):
        stream.until(">")
    while stream.optional() is not None:
        pass


def _pass_conditional(token: Token, stream: Stream) -> None:
    if token.call:
        return
    depth = 1
    for match in _CONDITIONAL.finditer(stream.text, token.end):
        if match[1] == "fi" or (match[1] == "else" and depth == 1):
            depth -= 1
        elif match[1] and match[1] != "else":
            depth += 1
        if depth == 0:
            stream.jump(match.end())
            return
    stream.jump(stream.end)


def _pass_inline_code(token: Token, stream: Stream) -> None:
    language = r"\{\w*\}" if token.text == r"\mintinline" else ""
    pattern = rf"\*?(?:\[[^\]\n]{{0,200}}\])?{language}(?:\{{[^}}\n]{{0,500}}\}}|(\S)[^\n]{{0,500}}?\1)"
    if token.call is None and (match := re.compile(pattern).match(stream.text, token.end)):
        stream.jump(match.end())
