"""Collects one formula from a stream of TeX, expanding the author's macros on the way."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from symlin.checking.documents.macros import Macros
from symlin.checking.documents.passages import Formula
from symlin.checking.documents.source import Expansion, Source, Span, Token
from symlin.checking.documents.stream import Stream, is_blank

MATH_ENVIRONMENT = (
    r"(?:equation|align|alignat|xalignat|flalign|gather|multline|eqnarray|IEEEeqnarray|displaymath|math|dmath|empheq)"
    r"\*?"
)
_TEXT_COMMAND = re.compile(r"\\(text[a-z]*|[mhf]box|(short)?intertext|tag)")
_DIRECTIVE = re.compile(r"[%\s]*symlin\s*:(.*)", re.DOTALL | re.IGNORECASE)


def directive_in(comment: str) -> str | None:
    match = _DIRECTIVE.match(comment)
    return " ".join(match[1].split()) if match else None


@dataclass
class Collected:
    tokens: list[Token] = field(default_factory=list)
    comments: list[Token] = field(default_factory=list)
    closer: Token | None = None
    problem: str | None = None
    encoded: bool = False  # as in the address of a picture
    guesses: dict[str, str] = field(default_factory=dict)


def collect(
    stream: Stream, macros: Macros, closer: str | None = None, gives_up: Callable[[Token], bool] = lambda _: False
) -> Collected:
    """Reads up to `closer`, or leaves in the stream the token at which it `gives_up`."""
    found = Collected()
    depth, text_depth = 0, None  # a dollar inside \text{...} does not close the formula
    while (token := stream.peek()) and not gives_up(token):
        stream.take()
        if token.text == closer and not (closer == "$" and text_depth is not None and depth > text_depth):
            found.closer = token
            break
        if token.text.startswith("%"):
            found.comments.append(token)
            found.tokens.append(token._replace(text=" " * len(token.text)))
        elif macros.handles(token):
            kept = len(found.tokens)
            if guess := macros.guess_at(token.text):
                found.guesses[token.text] = guess
            if problem := macros.apply(token, stream):
                found.problem = found.problem or problem
                while kept and token.call and (call := found.tokens[kept - 1].call) and call[0] == token.call[0]:
                    kept -= 1
                found.tokens[kept:] = [Token("?", *token.extent, token.extent, typed=False)]
        elif token.text != r"\ensuremath":
            macros.brace_arguments(token, stream)
            depth += (token.text == "{") - (token.text == "}")
            if text_depth is None and _TEXT_COMMAND.fullmatch(token.text):
                text_depth = depth
            elif token.text == "}" and text_depth is not None and depth <= text_depth:
                text_depth = None
            found.tokens.append(token)
    return found


def formula(origin: Source, text: str, found: Collected, *, display: bool) -> Formula | None:
    """None if nothing is left of it, as of a formula that only defines macros. `text` is what the stream read."""
    solid = [index for index, token in enumerate(found.tokens) if not is_blank(token)]
    if not solid:
        return None
    tokens = _whole_calls(found.tokens[solid[0] : solid[-1] + 1])
    start, end = min(token.extent[0] for token in tokens), max(token.extent[1] for token in tokens)
    expansion = Expansion(origin, (start, end), text[start:end], tokens, found.encoded)
    return Formula(
        expansion.source,
        expansion.latex,
        expansion,
        display,
        problem=found.problem,
        guesses=tuple(found.guesses.items()),
    )


def _whole_calls(tokens: list[Token]) -> list[Token]:
    """Gives all tokens of a call its last span, which grows where an inner macro takes arguments from the text."""
    ends: dict[int, int] = {}
    for token in tokens:
        if token.call:
            ends[token.call[0]] = max(token.call[1], ends.get(token.call[0], 0))
    return [token._replace(call=(token.call[0], ends[token.call[0]])) if token.call else token for token in tokens]


def unreadable(origin: Source, span: Span, problem: str) -> Formula:
    """Stands for what could not be read, so that it is reported and the rest is still checked."""
    text = origin.text[span[0] : span[1]]
    return Formula(text, text, Expansion(origin, span, text, [Token(text, *span)]), display=True, problem=problem)
