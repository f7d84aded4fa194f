"""TeX's input: tokens read from a text, in front of which expansions are pushed back."""

import re
from collections.abc import Iterable, Sequence

from symlin.checking.documents.source import Token
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError

_TOKEN = re.compile(
    r"\\(?:begin|end)[ \t]*\{[^{}\\\s%#]{1,60}\}|\\[A-Za-z]+(?:@[A-Za-z@]+)?|\\@[A-Za-z@]+|\\.|%[^\n]*|#{1,16}[1-9]"
    r"|\n(?:[ \t]*\n)+|[ \t]+|[^\\%#{}$&\[\]*\s]+|.",
    re.DOTALL,
)
_ALWAYS_ALLOWED = 100  # tokens, so that ordinary macros still work after others have used up the allowance


class Malformed(SymlinError):
    """A command lacks an argument, or an argument its end."""


def is_blank(token: Token) -> bool:
    return token.text.isspace() or token.text.startswith("%")


def is_break(token: Token) -> bool:
    return token.text == r"\par" or (token.text.count("\n") > 1 and token.text.isspace())


def spelled(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens if not token.text.startswith("%"))


def tokens_of(text: str) -> list[Token]:
    return [Token(match[0], 0, 0, typed=False) for match in _TOKEN.finditer(text)]


class Allowance:
    """The tokens that arguments and expansions may still take in one document, which keeps the work linear."""

    def __init__(self) -> None:
        self.left = limits.MACRO_TOKENS * 5

    def grant(self, characters: int) -> None:
        self.left += 4 * characters


class Stream:
    def __init__(self, text: str, allowance: Allowance, start: int = 0, end: int | None = None) -> None:
        self.text, self.position, self.end = text, start, len(text) if end is None else end
        self.reach = start  # the end of everything that was taken
        self._allowance = allowance
        self._pending: list[Token] = []
        self._counted_from, self._spent, self.expansions = -1, 0, 0
        allowance.grant(self.end - start)

    def peek(self) -> Token | None:
        if not self._pending:
            match = _TOKEN.match(self.text, self.position, self.end)
            if match is None:
                return None
            self.position, text = match.end(), match[0]
            if text.endswith("}") and (" " in text or "\t" in text):
                self._pending.append(Token("".join(text.split()), *match.span(), typed=False))
            else:
                self._pending.append(Token(text, *match.span()))
        return self._pending[-1]

    def take(self) -> Token | None:
        if not self._pending and self.peek() is None:
            return None
        token = self._pending.pop()
        if (end := token.extent[1]) > self.reach:
            self.reach = end
        return token

    def push(self, tokens: Sequence[Token]) -> None:
        self._pending += reversed(tokens)

    def jump(self, position: int) -> None:
        """Goes on from this place in the text, and forgets what was pushed back."""
        self._pending.clear()
        self.position = self.reach = position

    def release(self, token: Token) -> Token:
        """Makes the rest of a macro's argument plain text again, so that each formula in it has a place of its own."""
        end = token.end
        for index in reversed(range(len(self._pending))):
            following = self._pending[index]
            if not following.typed or following.start != end:
                break
            self._pending[index], end = following._replace(call=None), following.end
        return token._replace(call=None)

    def afresh(self, token: Token) -> None:
        """Starts the counts again at a token of the text itself, but not at one that a macro repeats."""
        if token.call is None and token.start > self._counted_from:
            self._counted_from, self._spent, self.expansions = token.start, 0, 0

    def spend(self, count: int) -> None:
        self._spent += count
        self._allowance.left -= count
        if self._spent > limits.MACRO_TOKENS:
            raise LimitError(f"it grows past the limit of {limits.MACRO_TOKENS:,} tokens")
        if self._allowance.left < 0 and self._spent > _ALWAYS_ALLOWED:
            raise LimitError("the macros of this document have used up the expansion allowed for its size")

    def accept(self, text: str) -> bool:
        """Takes `text` if it comes next in this paragraph, blanks aside."""
        blanks = []
        while (token := self.peek()) and is_blank(token) and not is_break(token):
            blanks.append(self._pending.pop())
        if token and token.text != text and token.text.startswith(text) and not token.text.startswith("\\"):
            self.push(self._pending.pop().split(len(text)))
        if (token := self.peek()) and token.text == text:
            self.take()
            return True
        self.push(blanks)
        return False

    def single(self) -> Token:
        """The next command or character."""
        while (token := self.take()) and is_blank(token) and not is_break(token):
            pass
        if token is None or is_break(token):
            raise Malformed("an argument is missing")
        if len(token.text) > 1 and token.text[0] not in "\\#":
            token, rest = token.split(1)
            self.push([rest])
            self.reach = token.extent[1]
        return token

    def argument(self, *, long: bool = False) -> list[Token]:
        token = self.single()
        if token.text in ("}", "$"):
            raise Malformed("an argument is missing")
        return self.until("}", long=long) if token.text == "{" else [token]

    def optional(self) -> list[Token] | None:
        return self.until("]") if self.accept("[") else None

    def until(self, closer: str, *, long: bool = False) -> list[Token]:
        """The tokens before the next `closer` outside braces. Unless `long`, it must be in this paragraph."""
        tokens: list[Token] = []
        depth = 0
        while (token := self.take()) and (long or not is_break(token)):
            self.spend(1)
            if depth == 0 and token.text[0] not in "\\%#" and closer in token.text and token.text != closer:
                self.push([part for part in token.split(token.text.index(closer) or len(closer)) if part.text])
                self.reach = token.extent[0]
                continue
            if depth == 0 and token.text == closer:
                return tokens
            depth += (token.text == "{") - (token.text == "}")
            if depth < 0:
                break
            tokens.append(token)
        raise Malformed(f"an argument has no closing {closer}")
