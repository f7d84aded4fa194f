"""The one decoder of fixed-point words: from digits, a radix, a width and a signedness to a number."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy

from symlin.filters.reading.taps import Taps, check_bits, check_count, quoted
from symlin.model.errors import SymlinError

_DIGITS = "0123456789abcdef"
_NARROWEST_GUESS = 8


@dataclass(frozen=True)
class Format:
    """What is known of a word. `signed` is None where nothing says; `doubted` where designers often do not mean it."""

    width: int | None = None
    signed: bool | None = None
    doubted: bool = False


@dataclass(frozen=True)
class Word:
    """`own` is what it says of itself, as 8'sd253 does. `place` is for messages."""

    digits: str
    radix: int
    place: str = ""
    negative: bool = False
    own: Format = Format()

    @staticmethod
    def of(text: str, radix: int, place: str = "") -> "Word":
        digits = text.removeprefix("-") if text[:1] == "-" else text.removeprefix("+")
        return Word(digits.lower().removeprefix({16: "0x", 2: "0b"}.get(radix, "")), radix, place, text[:1] == "-")

    def error(self, problem: str) -> SymlinError:
        return SymlinError(
            f"{self.place}{': ' * bool(self.place)}{quoted('-' * self.negative + self.digits)} {problem}"
        )

    @property
    def size(self) -> int:
        """Its digits as a number."""
        digits = self.digits.lower().replace("_", "")
        if not digits or not set(_DIGITS[: self.radix]).issuperset(digits):
            raise self.error(f"is not a number in radix {self.radix}")
        check_bits(len(digits) * (self.radix - 1).bit_length() * 0.83)
        return int(digits, self.radix)

    def value(self, width: int | None, *, signed: bool) -> int:
        size, own = self.size, self.own
        if own.width and size.bit_length() > own.width:
            raise self.error(f"does not fit in its {own.width} bits")
        if own.signed and own.width:
            size -= (size >> (own.width - 1)) << own.width
        value = -size if self.negative else size
        if width is None or (value < 0 and not signed):
            return value
        check_bits(width)
        length = value.bit_length()
        # A sign may have been extended to fill the top hexadecimal digit.
        extended = signed and self.radix == 16 and length > width and length % 4 == 0
        wrapped = value - (1 << length) if signed and value > 0 and (length == width or extended) else value
        if not -(1 << width) * signed <= 2 * wrapped < (1 << width) * (2 - signed):
            raise self.error(f"does not fit in {width} bits")
        return wrapped


def decoded(words: Sequence[Word], declared: Format, width: int | None, *, filling: bool = False) -> Taps:
    """`width` is the user's, and overrules the file. With `filling`, a word that fills its top digit is negative."""
    check_count(len(words))
    if 0 in (declared.width, *(word.own.width for word in words)):
        raise SymlinError("a word cannot be 0 bits wide")
    if width or declared.signed or (declared.signed is False and not declared.doubted):
        signed = bool(width or declared.signed)
        return _taps([word.value(width or declared.width or word.own.width, signed=signed) for word in words])
    plain = [word.value(declared.width, signed=False) for word in words]
    stated = declared.width or max((word.own.width or 0 for word in words if word.own.signed is None), default=0)
    bits = stated or _guessed(words, plain, filling=filling)
    values = [word.value(declared.width or word.own.width or bits, signed=True) for word in words] if bits else plain
    if values == plain:
        based = not stated and any(word.radix != 10 for word in words) and min(plain) >= 0
        return _taps(plain).noting(*[_assumed("positive")] * based)
    if declared.doubted and bits and likely_width(plain) != bits:
        word = next(word for word, one, other in zip(words, plain, values, strict=True) if one != other)
        advice = f"Give --width {bits} if it is negative, or --width {bits + 1} if not"
        raise word.error(f"has its top bit set, but is not declared signed. {advice}")
    return _taps(values).noting(_assumed(f"{bits}-bit two's complement"))


def _taps(values: list[int]) -> Taps:
    return Taps(tuple(map(sympy.Integer, values)), decoded=True)


def _assumed(reading: str) -> str:
    return f"Nothing states both the width and the sign of the words. They were read as {reading}; --width sets it."


def _guessed(words: Sequence[Word], values: list[int], *, filling: bool) -> int | None:
    written = [len(word.digits) * (word.radix.bit_length() - 1) for word in words if word.radix in (2, 8, 16)]
    if not written or min(values) < 0:
        return None
    full = filling and max(written) >= 4 and max(values).bit_length() == max(written)
    return max(written) if full else likely_width(values)


def likely_width(values: list[int]) -> int | None:
    """The width at which the largest words are negative, if they make a far smoother filter that way."""
    width = max(values).bit_length()
    if width < _NARROWEST_GUESS or min(values) < 0:
        return None
    wrapped = [value - (value >> (width - 1) << width) for value in values]
    as_positive, as_signed = (sum(abs(a - b) for a, b in pairwise([0, *each, 0])) for each in (values, wrapped))
    return width if 4 * as_signed < 3 * as_positive and any(value >> (width - 3) == 7 for value in values) else None


def with_width(taps: Taps, width: int | None, *, hexadecimal: bool = False) -> Taps:
    """For taps that were read as plain numbers. The option is applied to them, or is an error."""
    whole = all(value.is_Integer for value in taps.values)
    if taps.decoded or not taps.values or not (width or whole):
        return taps
    if not whole:
        raise SymlinError("--width is for two's complement integers, and these taps are not all integers")
    if not (width or hexadecimal):
        likely = likely_width([int(value) for value in taps.values])
        return taps.noting(
            *[f"If the largest numbers are negative ones in two's complement, give --width {likely}."] * bool(likely)
        )
    digits = (f"{int(value):x}" if hexadecimal else str(value) for value in taps.values)
    words = [Word.of(each, 16 if hexadecimal else 10, f"tap {at}") for at, each in enumerate(digits)]
    found = decoded(words, Format(), width)
    return replace(taps, values=found.values, decoded=True).noting(*found.notes)
