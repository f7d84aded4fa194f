"""Each format gives up the same wrong formula, at its place, and a file finds the macros that it does not define."""

import json
import re
from pathlib import Path
from urllib.parse import quote

import pytest

from symlin import SymlinError
from symlin.checking import check_files
from symlin.checking.documents.files import FORMATS

WRONG = r"e^{jx} + e^{-jx} = 2\sin x"
WITH_MACRO = r"\turn{x} + \turn{-x} = 2\sin x"
MACRO = r"\newcommand{\turn}[1]{e^{j(#1)}}"
CHAPTER = f"Text.\n\\[ {WITH_MACRO} \\]\n"


@pytest.fixture
def check(tmp_path, monkeypatch):
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)

    def run(files, **options):
        for name, text in files.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        return check_files(next(iter(files)), **options)

    return run


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rst", f"Text\n:math:`{WRONG}`\n"),
        ("a.rst", f".. math::\n   {WRONG}\n\nText\n"),
        ("a.rst", f"Text\n\n.. math::\n   :label: one\n\n   {WRONG}\n"),
        ("a.rst", f".. default-role:: math\n\nSo `{WRONG}`.\n"),
        ("a.rst", f"Code::\n\n   :math:`1 + 1 = 3`\n\n.. math:: {WRONG}\n"),
        ("a.html", f"<h1>Text</h1>\n<p>So \\({WRONG}\\)</p><pre>$1 + 1 = 3$</pre>\n"),
        ("a.html", f'<p>Text</p>\n<script type="math/tex; mode=display">{WRONG}</script>\n'),
        ("a.html", f'<p>Text</p>\n<img class="math" src="1.png" alt="{WRONG}">\n'),
        ("a.md", f"Text\n![f](https://example.org/svg.latex?{quote(WRONG)})\n"),
        ("a.md", f'Text\n<img src="https://example.org/render?math={quote(WRONG)}">\n'),
        ("a.qmd", f"Text\n$${WRONG}$$\n"),
        ("a.Rmd", f"Text\n$${WRONG}$$\n"),
        ("a.ltx", f"Text\n$${WRONG}$$\n"),
    ],
)
def test_a_formula_is_found_at_its_line(check, name, text):
    (found,) = check({name: text})
    line = next(number for number, each in enumerate(text.split("\n"), 1) if "jx" in each)
    assert (found.rule, found.start.line) == ("sine-for-cosine", line)


def test_an_underlined_heading_gives_the_type(check):
    mirror = ".. math:: H(z) = z^{1-N} H(1/z)\n\n"
    text = f"A filter of length :math:`N`.\n\nType I\n======\n\n{mirror}Type III\n========\n\n{mirror}"
    assert [each.status for each in check({"a.rst": text})] == ["proved", "refuted"]


def test_mathml_is_reported_as_not_read(check):
    (found,) = check({"a.html": "<p><math><mi>a</mi><mo>=</mo><mn>1</mn></math></p>"})
    assert (found.rule, "MathML" in found.message) == ("not-read", True)


def test_every_worksheet_and_raw_latex_is_read(check):
    raw = {"cell_type": "raw", "source": f"\\[{WRONG}\\]", "metadata": {"raw_mimetype": "text/latex"}}
    other = raw | {"metadata": {"raw_mimetype": "text/x-python"}}
    sheets = [{"cells": [other, raw]}, {"cells": [{"cell_type": "markdown", "source": f"${WRONG}$"}]}]
    assert [each.start.cell for each in check({"a.ipynb": json.dumps({"worksheets": sheets})})] == [2, 3]


@pytest.mark.parametrize(
    "files",
    [
        {"parts/one.tex": CHAPTER, "book.tex": f"\\documentclass{{book}}\n{MACRO}\n\\input{{parts/one}}"},
        {"one.tex": CHAPTER, "book.tex": "\\documentclass{book}\n\\usepackage{own}\n\\include{one}", "own.sty": MACRO},
        {"one.tex": CHAPTER, "own.sty": MACRO},
        {"one.tex": "% !TEX root = top/book.tex\n" + CHAPTER, "top/book.tex": MACRO},
        {"one.tex": "% symlin: --macros top/own.tex\n" + CHAPTER, "top/own.tex": MACRO},
        {"one.md": CHAPTER, "myst.yml": "project:\n  math:\n    '\\turn': 'e^{j(#1)}'\n  title: Notes\n"},
        {"one.md": CHAPTER, "_config.yml": 'tex:\n  macros:\n    "turn": ["e^{j(#1)}", 1]\n'},
        {"one.md": CHAPTER, "conf.py": 'mathjax3_config = {"tex": {"macros": {"turn": [r"e^{j(#1)}", 1]}}}'},
        {"one.html": '<script>MathJax = {tex: {macros: {turn: ["e^{j(#1)}", 1]}}};</script>\n' + CHAPTER},
    ],
    ids=lambda files: " ".join(files),
)
def test_macros_are_found(check, files):
    (found,) = check(files)
    assert found.suggestion.strip() == WITH_MACRO.replace("sin", "cos")


def test_macros_may_be_given(check):
    files = {"one.md": CHAPTER, "top/own.tex": MACRO}
    assert [check(files, **each)[0].status for each in ({}, {"macros": ["top/own.tex"]})] == ["skipped", "refuted"]
    with pytest.raises(SymlinError, match="lost.tex"):
        check(files, macros=["lost.tex"])


def test_a_usual_macro_is_guessed_and_the_finding_says_so(check):
    (found,) = check({"a.md": r"$$\e^{\j x} - \e^{-\j x} = 2\j\mkern2mu\sen x$$"})
    assert found.status == "proved"
    assert r"read \j, which nothing defines, as j" in found.notes


def test_the_hook_gets_every_extension_that_is_read():
    hook = (Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")
    pattern = re.search(r"files: (.*)", hook)[1]
    assert [suffix for suffix in (*FORMATS, ".Rmd", ".py") if not re.search(pattern, f"a{suffix}")] == [".py"]
