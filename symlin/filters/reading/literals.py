"""The values and the types of source code: each language's way of writing a number, and of declaring its width."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from symlin.filters.reading.arithmetic import DECIMAL
from symlin.filters.reading.expressions import parse_cells, parse_taps
from symlin.filters.reading.grids import Cell
from symlin.filters.reading.taps import Taps, quoted
from symlin.filters.reading.words import Format, Word, decoded, with_width
from symlin.model.errors import SymlinError

_WHOLE = r"(?:(?:un)?signed +)?(?:short|int|long|char|byte|integer|u?int\w*_[tT]|q\d+_t|[A-Z]?[iI]nt\d+|fract\w*)"
TYPE = rf"(?:{_WHOLE}|float|double|\w+_[tT])"
_VALUE = rf"[-+]?(?:0[xX][0-9a-fA-F]+|{DECIMAL})[fFlLuU]{{0,3}}"
_CONSTANT = re.compile(
    r"(?m)(?:#[ \t]*define[ \t]+(\w+)[ \t]+|(?:^|[ \t;(])(\w+)(?: *: *\w+ *:|[ \t]*)=[ \t]*)"
    rf"\(?({_VALUE})\)?[ \t]*(?=;|$)"
)
_CONVERSION = re.compile(
    r"(?i)(?:std_u?logic_vector|\$?(?P<plain>(?:un)?signed))'? *\((?P<inner>.*)\)"
    r"|(?:to|conv)_(?P<sign>signed|unsigned|std_logic_vector) *\((?P<value>[^,]*),(?P<bits>.*)\)"
)
_WORD = re.compile(
    r"""(?ix)(?P<minus>[-+]?)\s*(?:(?P<size>\d{1,4})?\s*'(?P<sign>s)?(?P<base>[bodh])\s*(?P<digits>\w+)
    |(?P<size2>\d{1,4})?(?P<sign2>[su])?(?P<base2>[box])?"(?P<digits2>\w+)"|(?P<radix>2|8|10|16)\#(?P<digits3>\w+)\#
    |0(?P<base3>[box])(?P<digits4>[0-9a-f_]+?)[ul]*|(?P<decimal>\d[\d_]*)(?:[ul]*|_?[iu](?:8|16|32|64)))"""
)
_SIGNED = {"signed": True, "unsigned": False, "s": True, "u": False}
_RADICES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_WIDTHS = {"char": 8, "byte": 8, "q7": 8, "short": 16, "q15": 16, "fractional": 16, "q31": 32}
_RANGE = r"\(\s*([^()]+?)\s+(to|downto)\s+([^()]+?)\s*\)|\[([^:\[\]]+)(:)([^:\[\]]+)\]"


def _literal(text: str, place: str, *, octal: bool) -> Word | None:
    """An integer as Verilog, VHDL or C writes it."""
    if (match := _WORD.fullmatch(text)) is None:
        return None
    digits = next(filter(None, match.group("digits", "digits2", "digits3", "digits4", "decimal")))
    base = (match["base"] or match["base2"] or match["base3"] or ("b" if match["digits2"] else "d")).lower()
    radix = 8 if octal and re.fullmatch(r"0\d+", match["decimal"] or "") else int(match["radix"] or _RADICES[base])
    written = len(digits.replace("_", "")) * (radix.bit_length() - 1) if match["digits2"] else None
    size, sign = match["size"] or match["size2"], (match["sign"] or match["sign2"] or "").lower()
    return Word(digits, radix, place, match["minus"] == "-", Format(int(size) if size else written, _SIGNED.get(sign)))


@dataclass(frozen=True)
class Code:
    """Text without its comments. `width` is the user's."""

    text: str
    language: str | None
    width: int | None

    @cached_property
    def constants(self) -> dict[str, str]:
        """Names that are given one number, once."""
        found = [(match[1] or match[2], match[3]) for match in _CONSTANT.finditer(self.text)]
        counts = Counter(re.findall(r"(?<![\w.])(\w+)[ \t]*(?:[-+*/^]?=(?!=)|\+\+|--(?=[;)]))", self.text))
        counts |= Counter(name for name, _ in found)
        return {name: value for name, value in found if counts[name] == 1 and not name[0].isdigit()}

    def place(self, offset: int) -> str:
        return f"line {self.text.count(chr(10), 0, offset) + 1}"

    def plain(self, text: str) -> str:
        """With constants put in, and without casts and suffixes."""
        if self.constants:
            text = re.sub(
                r"(?<![\w.'])[A-Za-z_]\w*(?![\w\"])", lambda match: self.constants.get(match[0], match[0]), text
            )
        text = re.sub(rf"\( *{TYPE} *\) *|\b(?:np|numpy|math|sympy|sp)\.(?:float\d+|int\d+|complex\d+)?", "", text)
        return re.sub(rf"(?<![\w.'\"#])({DECIMAL})(?:_?f(?:32|64)|[fF]|[uUlL]{{1,3}})(?![\w\"#])", r"\1", text)

    def declared(self, name: str, declaration: str) -> str:
        """The declaration, followed by those of the types that it uses. With none given, that of the name is sought."""
        sought = (
            rf"(?im)^[^=\n;]*\b(?:reg|wire|logic|{TYPE})\b[^=\n;]*\b{re.escape(name)}\b[^=\n;]*"
            rf"|\b(?:signal|variable) +{re.escape(name)} *:[^;=]*"
        )
        found = [declaration or next(iter(re.findall(sought, self.text)), "")]
        for text in found:
            for word in map(re.escape, set(re.findall(r"[A-Za-z_]\w*", text)) if len(found) < 4 else ()):
                types = re.findall(rf"(?i)\b(?:sub)?type +{word} +is([^;]*)|\btypedef([^;]*)\b{word} *;", self.text)
                found += [each for pair in types[:1] for each in pair if each and each not in found]
        return " ".join(found)

    def span(self, found: re.Match[str] | None) -> range | None:
        """The indices of a range such as (0 to N-1) or [7:0], in its order."""
        first, _, last = [each for each in found.groups()[-6:] if each] if found else ("", "", "")
        ends = [self.integer(each) for each in (first, last) if found]
        if not found or ends[0] is None or ends[1] is None:
            return None
        return range(ends[0], ends[1] + 1) if ends[0] <= ends[1] else range(ends[0], ends[1] - 1, -1)

    def indices(self, name: str, declared: str) -> range | None:
        """Those of a hardware array, in the order in which a list gives its values."""
        before = rf"(?:\barray\s*|\b{re.escape(name)}\s*(?::\s*\w+\s*)?)"
        return self.span(re.search(f"(?i){before}(?:{_RANGE})", declared))

    def format(self, declared: str) -> Format:
        if vector := re.search(rf"(?i)\b(signed|unsigned|std_u?logic_vector)\s*(?:{_RANGE})", declared):
            bits = self.span(vector)
            return Format(bits and len(bits) or None, _SIGNED.get(vector[1].lower()))
        if vector := re.search(rf"(?i)\b(?:reg|wire|logic|parameter|localparam)\s*(?:{_RANGE})", declared):
            return Format(len(self.span(vector) or ()) or None, signed=False, doubted=True)
        sized = re.search(r"\b(?:[uU]?[iI]nt|[isu]|fract)(8|16|32|64)(?:_[tT])?\b", declared)
        named = (bits for word, bits in _WIDTHS.items() if re.search(rf"\b{word}(?:_t)?\b", declared))
        width, unsigned = (
            int(sized[1]) if sized else next(named, None),
            re.search(r"\b(?:unsigned\b|[uU][iI]nt|u\d)", declared),
        )
        return Format(width, not unsigned) if width or unsigned else Format()

    def _word(self, text: str, place: str, *, octal: bool) -> Word | None:
        if text.startswith("(") and text.endswith(")") and _WORD.fullmatch(text[1:-1].strip()):
            return self._word(text[1:-1].strip(), place, octal=octal)
        if (call := _CONVERSION.fullmatch(text)) is None:
            return _literal(text, place, octal=octal)
        inner = self._word((call["inner"] or call["value"]).strip(), place, octal=octal)
        if inner is None or inner.negative:
            return inner
        bits = self.integer(call["bits"]) if call["bits"] else inner.own.width
        signed = _SIGNED.get((call["plain"] or call["sign"] or "").lower(), inner.own.signed)
        return replace(inner, own=Format(bits or None, signed))

    def integer(self, text: str) -> int | None:
        """The value of an index or a size, if it can be worked out."""
        text = self.plain(text).replace(" ", "")
        try:
            word = _literal(text, "", octal=False)
            value = word.value(None, signed=False) if word else parse_cells([("", text)]).values[0]
        except SymlinError:
            return None
        return int(value) if word or sympy.S(value).is_Integer else None

    def taps(self, cells: Sequence[Cell], declared: str) -> Taps:
        """One from each (place, text)."""
        typed = bool(re.search(rf"\b{TYPE}\b", declared))
        texts = [(place, self.plain(text).strip()) for place, text in cells]
        words = [self._word(text, place, octal=typed and self.language != "vhdl") for place, text in texts]
        known = decoded([word for word in words if word], self.format(declared), self.width) if any(words) else Taps(())
        if all(words):
            return known
        values = map(str, known.values)
        taps = parse_cells(
            [(at, next(values) if word else text) for (at, text), word in zip(texts, words, strict=True)]
        )
        for cell, (_, text), value in zip(cells, texts, taps.values, strict=True):
            if (typed or self.language == "systemverilog") and value.free_symbols:
                unknown = min(map(str, value.free_symbols))
                raise SymlinError(f"{cell[0]}: {unknown} is used in the list, and is not defined as a number")
            if self._is_computed_otherwise(cell[1], text, value, declared):
                raise SymlinError(
                    f"{cell[0]}: {quoted(cell[1])} would be rounded or computed otherwise by its language"
                )
        return with_width(taps, self.width)

    def _is_computed_otherwise(self, written: str, text: str, value: sympy.Expr, declared: str) -> bool:
        """In C, 1/4 is 0, an integer drops its fraction, and ^ is no power."""
        of_integers = self.language != "python" and not re.search(r"[.eE]|float|double", f"{written} {text}")
        whole = of_integers or re.search(rf"\b{_WHOLE}\b", f"{declared.partition('[')[0]} {written}")
        rounded = self.language and whole and value.is_Rational and not value.is_Integer
        return bool(rounded or ("^" in text and self.language in ("cpp", "python")))

    def factor(self, before: str, after: str) -> tuple[sympy.Expr, bool] | None:
        """What the text around a list multiplies it by, and whether that is a decimal. None if it does more."""
        try:
            found = parse_taps(self.plain(f"{before}[1, 1] {after}"))
        except SymlinError:
            return None
        return (found.values[0], found.floating) if len(found.values) == 2 else None
