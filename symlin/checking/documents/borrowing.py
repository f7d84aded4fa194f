"""Finds the macros that a file uses and does not define: in its main file, a package, or a MathJax configuration."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from symlin.checking.documents.inputs import Inputs
from symlin.checking.documents.macros import Macros
from symlin.checking.documents.source import Source
from symlin.checking.documents.tex import TexReader
from symlin.model.errors import SymlinError
from symlin.model.ledger import exists, files_in, identity, is_file
from symlin.model.text import decode, read_bytes

_FOLDERS = 4  # from a file's own, upwards
_NEIGHBOURS = 200  # files of one folder that may be the main one
_CLASS = re.compile(r"^[ \t]*\\documentclass", re.MULTILINE)
_ROOT = re.compile(r"^%\s*!\s*TeX\s+root\s*=\s*(\S.*)$|^\\documentclass\[([^\]]+)\]\{subfiles\}", re.I | re.MULTILINE)
_INPUT = re.compile(r"^[^%\n]*\\(?:input|include|subfile|(?:sub)?import\{[^{}]*\})\s*\{([^{}]*)\}", re.MULTILINE)
_ASKED = re.compile(r"""(?:^[ \t]*%|<!--|^\.\.)\s*symlin\s*:[^\n]*""", re.MULTILINE)
_OPTION = re.compile(r"""--macros[ =](?:'([^']+)'|"([^"]+)"|(\S+?)(?=-->|\s|$))""")
_CONFIGURATIONS = ("_config.yml", "myst.yml", "_quarto.yml", "conf.py", "mathjax-config.js", "mathjax.js")
_KEY = re.compile(
    r"""^(?P<margin>[ \t]*)(?:macros|Macros|math)\s*:[ \t]*$|\b[mM]acros["']?\s*[:=]\s*\{""", re.MULTILINE
)
_STRING = r"""(?P<raw>r?)(?:"(?P<double>(?:[^"\\\n]|\\.)*)"|'(?P<single>[^'\n]*)')"""
_ENTRY = re.compile(
    rf"""(?:\s|,|(?:\#|//)[^\n]*\n)*["']?\\*(?P<name>[A-Za-z]+)["']?\s*:\s*(?:-\s+|\[\s*)?(?:{_STRING}|(?P<plain>\\[^\n]*))"""
    r"""(?:\s*,\s*\d[^\]\n]*\]|\s*\]|\s*\n\s*-\s*\d)?"""
)


def borrow(path: Path | None, text: str, *, is_tex: bool, given: Iterable[Path], inputs: Inputs) -> Macros:
    """What is given overrules what is found. Only a file that is given must be readable."""
    macros = Macros()
    reader = TexReader(inputs, macros)

    def take(file: Path) -> None:
        with inputs.open(file, "", counted=False) as source:
            configured = file.suffix not in (".tex", ".sty", ".cls") and definitions_in(source.text)
            reader.take_macros(Source(configured, source.file) if configured else source)

    for found in () if path is None else _for_tex(path, text, inputs) if is_tex else _configurations(path):
        with suppress(SymlinError):
            take(found)
    if not is_tex:
        reader.take_macros(Source(definitions_in(text), ""))
    asked = (each for line in _ASKED.findall(text) for match in _OPTION.findall(line) for each in match if each)
    for file in (*given, *((path.parent if path else Path()) / name for name in asked)):
        take(file)
    return macros


def _folders(path: Path) -> Iterator[Path]:
    for folder in islice(identity(path).parents, _FOLDERS):
        yield folder
        if exists(folder / ".git"):
            return


def _text(path: Path) -> str:
    try:
        return decode(read_bytes(path), str(path)) if is_file(path) else ""
    except SymlinError:
        return ""


def _for_tex(path: Path, text: str, inputs: Inputs) -> list[Path]:
    """The main file that is named, or that inputs this one, or that stands alone nearby; or else the local packages."""
    if named := _ROOT.search(text[:2000]):
        mains = [path.parent / ((named[1] or named[2]).strip().removesuffix(".tex") + ".tex")]
    elif _CLASS.search(text):
        return []
    else:
        near = (each for folder in _folders(path) for each in files_in(folder, ".tex")[:_NEIGHBOURS])
        parts = {each: _INPUT.findall(body) for each in near if _CLASS.search(body := _text(each))}
        mains = [each for each, names in parts.items() if any(Path(name).stem == path.stem for name in names)]
        mains = mains or [each for each, names in parts.items() if names and sum(map(bool, parts.values())) == 1]
    inputs.root = mains[0].parent if mains else None
    return mains[:1] or files_in(path.parent, ".sty")[:_FOLDERS]


def _configurations(path: Path) -> list[Path]:
    """The nearest last, so that it counts."""
    found = (folder / name for folder in _folders(path) for name in _CONFIGURATIONS)
    return [each for each in found if definitions_in(_text(each))][::-1]


def definitions_in(configuration: str) -> str:
    """As TeX, the macros of a MathJax configuration in JavaScript, Python, JSON or YAML. Nothing in it is run."""
    found = []
    for key in _KEY.finditer(configuration):
        at = key.end()
        while entry := _ENTRY.match(configuration, at):
            line = configuration[configuration.rfind("\n", 0, entry.start("name")) + 1 : entry.start("name")]
            if key["margin"] is not None and len(line) - len(line.lstrip()) <= len(key["margin"]):
                break
            body, at = entry["double"] or entry["single"] or entry["plain"] or "", entry.end()
            if not entry["raw"] and (entry["double"] or re.search(r"\\\\[A-Za-z]", body)):
                body = body.replace("\\\\", "\\")
            count = max(re.findall(r"#(\d)", body), default="0")
            found.append(rf"\renewcommand{{\{entry['name']}}}[{count}]{{{body}}}")
    return "\n".join(found)
