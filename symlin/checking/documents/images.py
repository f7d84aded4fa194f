"""Formulas that a page shows as pictures, with their TeX in the address or in the alternative text."""

import html
import re
from urllib.parse import unquote

from symlin.checking.documents.source import Token

_IN_ADDRESS = re.compile(
    r"""(?:\.(?:latex|image|download)\?|[?&;](?:math|latex|chl|tex|formula)=|/(?:mathtex|mimetex)\.cgi\?)"""
    r"""(?:\\(?:inline|large|small|dpi\{\d+\}|(?:bg|fn)_\w+)(?:&space;|%20|\s)*)*"""
)
_ALTERNATIVE = re.compile(r"""\balt=(["'])(.*?)\1""", re.DOTALL)
_OF_MATHEMATICS = re.compile(r"""\bclass=["'][^"']*\b(?:math|latex|tex|equation|mwe-math[\w-]*)\b""")
_ENCODED = re.compile(r"(?:%[0-9A-Fa-f]{2})+|&#?\w+;|\+|[^%&+]+|.", re.DOTALL)
_NAMED = {"&space;": " ", "&hash;": "#"}


def formula_in(text: str, start: int, end: int) -> tuple[int, int] | None:
    """Where the TeX of the picture between these offsets stands, if it has any."""
    if address := _IN_ADDRESS.search(text, start, end):
        quote = re.findall(r"""["']|\]\(""", text[start : address.start()])[-1:]
        closer = re.escape(quote[0]) if quote and quote[0] != "](" else r'(?: "[^"]*")?\)\Z|[\s>]*>\Z'
        stop = re.compile(rf"{closer}|&(?:amp;)?(?:mode|bg|fg|s|ch\w+)=").search(text[:end], address.end())
        return address.end(), stop.start() if stop else end
    alternative = _ALTERNATIVE.search(text, start, end) if _OF_MATHEMATICS.search(text, start, end) else None
    return alternative.span(2) if alternative else None


def decoded(text: str, start: int, end: int) -> list[Token]:
    """A + stands for a space only in the value of a parameter in which others are escaped."""
    in_query = text[start - 1] == "=" and bool(re.search("%2B|%5C|%3D", text[start:end], re.IGNORECASE))
    tokens = []
    for piece in _ENCODED.finditer(text, start, end):
        plain = _NAMED.get(piece[0]) or (" " if piece[0] == "+" and in_query else html.unescape(unquote(piece[0])))
        tokens.append(Token(plain, *piece.span(), typed=plain == piece[0]))
    return tokens
