"""Notations: the letters and conventions in which a text is written."""

import os
import re
import unicodedata
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, Literal, get_args

from symlin.model.errors import SymlinError
from symlin.model.ledger import is_file
from symlin.model.text import decode, read_bytes, toml_table

FORMAT_VERSION = 1

# Only the letters that LaTeX has a command for, by the name of that command.
GREEK = {
    (str.title if letter.isupper() else str.lower)(unicodedata.name(letter).split()[-1].replace("MDA", "MBDA")): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
}
FONTS = ("mathcal", "mathbf", "mathrm", "mathsf")
ACCENTS = ("hat", "tilde", "bar", "breve", "check")


@dataclass(frozen=True)
class Letter:
    """A name taken apart. `base` is a Latin letter or the name of a Greek one."""

    base: str
    font: str = ""
    accent: str = ""
    subscript: str = ""

    @staticmethod
    def parse(latex: str) -> "Letter | None":
        """Reads `h`, `\\Omega`, `\\mathcal{G}`, `\\hat\\omega` or `H_{zp}`. Anything else gives None."""
        for name, character in GREEK.items():
            latex = latex.replace(character, f"\\{name} ")
        match = re.fullmatch(r"(.+?)(?:_(?:([A-Za-z0-9])|\{([A-Za-z0-9]{1,4})\}))?", latex.strip())
        if match is None:
            return None
        rest, wrappers = match[1].strip(), []
        for commands in (ACCENTS, FONTS):
            wrapped = re.fullmatch(rf"\\({'|'.join(commands)})(?![A-Za-z])\s*(?:\{{(.+)\}}|(.+))", rest)
            wrappers.append(wrapped[1] if wrapped else "")
            rest = (wrapped[2] or wrapped[3]).strip() if wrapped else rest
        accent, font = wrappers
        latin = "[A-Z]" if font == "mathcal" else "[A-Za-z]"
        if re.fullmatch(latin, rest) or (not font and rest[:1] == "\\" and rest[1:] in GREEK):
            return Letter(rest.lstrip("\\"), font, accent, match[2] or match[3] or "")
        return None


@dataclass(frozen=True)
class Notation:
    """Names are LaTeX: one letter, perhaps with a font, an accent or a subscript."""

    taps: str = "h"
    brackets: Literal["square", "round", "subscript"] = "square"
    transform: str = "H"
    response: str = "H"
    response_of: Literal["exponential", "frequency"] = "exponential"  # H(e^{j omega}), or H(omega)
    amplitude: str = "A"
    amplitude_of: Literal["exponential", "frequency"] = "frequency"
    size: str = "N"
    counts: Literal["length", "order"] = "length"
    frequency: str = r"\omega"
    imaginary: Literal["j", "i"] = "j"
    numerals: Literal["roman", "arabic"] = "roman"

    def __post_init__(self) -> None:
        for option in fields(self):
            value, choices = getattr(self, option.name), get_args(option.type)
            if choices and value not in choices:
                raise SymlinError(f"{option.name} is {value!r}: give {' or '.join(map(repr, choices))}")
            if not choices and not (isinstance(value, str) and Letter.parse(value)):
                raise SymlinError(
                    f"{option.name} is {value!r}: give one letter in LaTeX, perhaps with a font, an accent or a "
                    r"subscript, such as 'g', '\Omega', '\mathcal{G}', '\breve{H}' or 'H_r' (in single quotes in TOML)"
                )
        self._check_letters_differ()

    def letter(self, role: str) -> Letter:
        """The name in the field `role`, taken apart."""
        return Letter.parse(getattr(self, role)) or Letter(role)

    def _check_letters_differ(self) -> None:
        taken = {
            Letter("e"): "the base of the exponential",
            Letter("z"): "the variable of the z-transform",
            Letter("pi"): "the number pi",
            Letter("beta"): "the constant phase",
            Letter("delta"): "the unit impulse",
        }
        for role in ("imaginary", "frequency", "size", "taps", "transform", "response", "amplitude"):
            letter = self.letter(role)
            if letter in taken and (role, taken[letter]) != ("response", "the transform"):
                raise SymlinError(f"{role} cannot be {getattr(self, role)}: that letter stands for {taken[letter]}")
            taken[letter] = f"the {role}"
        if self.brackets == "subscript" and self.letter("taps").subscript:
            raise SymlinError(f"taps cannot be {self.taps} with subscript brackets: it has a subscript already")


NOTATIONS = {
    "standard": Notation(),
    "kabal": Notation(taps="g", transform=r"\mathcal{G}", response="G", response_of="frequency", amplitude="B"),
    "oppenheim": Notation(size="M", counts="order", amplitude_of="exponential"),
    "mitra": Notation(counts="order", amplitude=r"\breve{H}", numerals="arabic"),
    "proakis": Notation(brackets="round", response_of="frequency", amplitude="H_r", size="M"),
}


def load_notation(source: str | os.PathLike[str] | Notation | None) -> Notation:
    """A built-in notation by name, or a user's own from a TOML file. None gives the standard one."""
    if source is None or isinstance(source, Notation):
        return source or NOTATIONS["standard"]
    if isinstance(source, str) and source.lower() in NOTATIONS:
        return NOTATIONS[source.lower()]
    path = Path(source)
    if isinstance(source, str) and not path.suffix and len(path.parts) < 2 and not is_file(path):
        raise SymlinError(f"unknown notation {source!r}: give {', '.join(NOTATIONS)}, or the path of a TOML file")
    table = toml_table(decode(read_bytes(path), str(path)), path, r"frequency = '\Omega'")
    try:
        return _from_table(table)
    except SymlinError as error:
        raise SymlinError(f"{path}: {error}") from None


def _from_table(table: dict[str, Any]) -> Notation:
    version = table.pop("version", None)
    if version is None:
        raise SymlinError(f"a notation file starts with the line: version = {FORMAT_VERSION}")
    if type(version) is not int or version != FORMAT_VERSION:
        raise SymlinError(f"version is {version!r}, and this symlin reads only version = {FORMAT_VERSION}")
    base = table.pop("base", "standard")
    if not isinstance(base, str) or base not in NOTATIONS:
        raise SymlinError(f"base is {base!r}: give one of {', '.join(NOTATIONS)}")
    keys = [option.name for option in fields(Notation)]
    for key in table:
        if key not in keys:
            raise SymlinError(f"unknown key {key!r}: the keys are version, base, {', '.join(keys)}")
    return replace(NOTATIONS[base], **table)
