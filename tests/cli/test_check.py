import io
import json
import shutil
from pathlib import Path

import pytest

from symlin.cli import run

EXAMPLES = Path(__file__).parents[2] / "examples"
MIRROR = "H(z) = z^{-(N-1)} H(1/z)"


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder that holds a right and a wrong page. Gives the code, the output and the errors."""
    monkeypatch.chdir(tmp_path)
    for name, kind in (("right.md", "II"), ("wrong.md", "IV")):
        Path(name).write_text(f"<!-- symlin: --type {kind} --length N -->\n\n$${MIRROR}$$\n")

    def invoke(*arguments):
        return run(["check", *arguments]), *capsys.readouterr()

    return invoke


def findings(check, *arguments):
    return json.loads(check(*arguments, "--json")[1])["findings"]


@pytest.mark.parametrize(
    ("arguments", "code", "status"),
    [
        ([MIRROR, "--type", "II"], 0, "proved"),
        ([MIRROR, "--type", "4"], 1, "refuted"),
        (["H(z) = z^{-M} H(1/z)", "--type", "symmetric", "--order", "M"], 0, "proved"),
        (["h[M] = 0", "--type", "III", "--length", "N", "--let", "M=(N-1)/2"], 0, "proved"),
        (["H(1) = 4", "--taps", "1 2 1", "--digits", "30"], 0, "proved"),
        (["G(-1) = 0", "--type", "I", "--filter", "g:II:L"], 0, "proved"),
        (["H(z) = z^{-N} H(1/z)", "--type", "I", "--notation", "mitra"], 0, "proved"),
        ([r"e^{j 2 \pi q} = 1", "--integer", "q"], 0, "proved"),
        (["u^* = u", "--complex", "u"], 1, "refuted"),
        (["h[n] = 0", "--type", "I", "--assume", "n < 0"], 0, "proved"),
    ],
)
def test_one_formula(check, arguments, code, status):
    found, output, errors = check("-e", *arguments)
    assert (found, output.split(":")[0], errors) == (code, status, "")


def test_only_failures_show_unless_all_are_asked_for(check):
    code, output, _ = check(".")
    assert code == 1
    assert output.startswith("wrong.md:3:3: refuted: ")
    assert f"3 | $${MIRROR}$$" in output
    assert "right.md" not in output
    assert output.splitlines()[-1] == "2 formulas: 1 refuted, 1 proved, 0 definitions, 0 skipped"
    assert "right.md:3:3: proved: " in check(".", "--all")[1]


def test_strict_fails_on_what_is_skipped(check):
    Path("other.md").write_text(r"$$\nabla \times E = -\partial_t B$$")
    assert check("other.md")[0] == 0
    code, output, _ = check("other.md", "--strict")
    assert (code, "skipped: " in output) == (1, True)


def test_json(check):
    (found,) = findings(check, "wrong.md")
    wanted = {"file": "wrong.md", "line": 3, "end_line": 3, "formula": MIRROR, "status": "refuted"}
    assert {key: found[key] for key in wanted} == wanted
    assert check("-e", found["suggestion"], "--type", "IV")[0] == 0


def test_standard_input(check, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("wrong.md").read_bytes())))
    assert check("-")[1].startswith("<stdin>:3:3: refuted")


def test_a_notebook(check):
    cells = [{"cell_type": "code", "source": ""}, {"cell_type": "markdown", "source": Path("wrong.md").read_text()}]
    Path("n.ipynb").write_text(json.dumps({"cells": cells}))
    assert check("n.ipynb")[1].startswith("n.ipynb:cell 2:3:3: refuted")


def test_what_could_not_be_read_is_told_and_the_rest_is_checked(check):
    Path("a.tex").write_text(rf"\def\r{{\r}} \input{{gone}} $1 = \r$ \[{MIRROR}\]")
    code, output, _ = check("a.tex", "--type", "I")
    assert code == 0
    for part in ("cannot find the input gone", r"cannot expand \r", "1 proved"):
        assert part in output


def test_a_chapter_of_two_main_files_is_reported_once(check):
    Path("chapter.tex").write_text(rf"\[{MIRROR}\]")
    for name in ("slides.tex", "handout.tex"):
        Path(name).write_text(r"\input{chapter}")
    assert len(findings(check, "slides.tex", "handout.tex", "--type", "I")) == 1


def test_github_annotations(check):
    code, output, _ = check(".", "--github")
    assert code == 1
    assert output.startswith("::error title=symlin%3A wrong-type,file=wrong.md,line=3,")
    assert len(output.splitlines()) == 2


def test_an_errata_report(check):
    assert check("wrong.md", "-o", "errata.md")[0] == 1
    report, (found,) = Path("errata.md").read_text(encoding="utf-8"), findings(check, "wrong.md")
    assert MIRROR in report
    assert found["suggestion"] in report


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_errata_compile_whatever_the_formula_holds(check):
    Path("wrong.md").write_text(Path("wrong.md").read_text().replace("(1/z)", "(1/z) % \\end{verbatim}\\bad ω\n"))
    assert check("wrong.md", "-o", "errata.pdf")[0] == 1
    assert Path("errata.pdf").read_bytes().startswith(b"%PDF")


def test_errata_never_replace_a_file_that_was_read(check):
    Path("main.tex").write_text(r"\input{part}")
    Path("part.tex").write_text("mine")
    code, output, errors = check("main.tex", "-o", "part.tex")
    assert (code, output, Path("part.tex").read_text()) == (2, "", "mine")
    assert "part.tex" in errors


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Give files or folders"),
        (["right.md", "-e", "1=1"], "not both"),
        (["right.md", "--json", "--github"], "not both"),
        (["right.md", "gone.md"], "cannot read gone.md"),
        (["right.md", "--type", "V"], "V"),
        (["right.md", "--notation", "nobody"], "nobody"),
        (["right.md", "-o", "errata.doc"], "errata.doc"),
    ],
)
def test_bad_usage(check, arguments, cause):
    code, output, errors = check(*arguments)
    assert (code, output) == (2, "")
    assert cause in errors


@pytest.mark.parametrize(
    ("name", "slips", "proved"),
    [
        ("lecture7.tex", {"lecture7.tex": [46], "antisymmetric.tex": [24]}, 6),
        ("tutorial.md", {"tutorial.md": [36, 50]}, 4),
    ],
)
def test_the_example_notes_have_their_slips_found_and_repaired(check, name, slips, proved):
    shutil.copytree(EXAMPLES, "notes")
    found = findings(check, f"notes/{name}")
    refuted = [finding for finding in found if finding["status"] == "refuted"]
    planted = [(file, line) for file, lines in slips.items() for line in lines]
    assert len(refuted) == len(planted)
    assert sum(finding["status"] == "proved" for finding in found) >= proved
    for finding, (file, line) in zip(refuted, planted, strict=True):
        path = Path(finding["file"])
        assert path.name == file
        assert finding["line"] <= line <= finding["end_line"]
        path.write_text(path.read_text().replace(finding["formula"], finding["suggestion"]))
    assert check(f"notes/{name}")[0] == 0


def test_an_ignored_rule_fails_nothing(check):
    (found,) = findings(check, "wrong.md")
    assert (found["severity"], check("wrong.md", "--ignore", found["rule"])[0]) == ("error", 0)
    code, _, errors = check("wrong.md", "--ignore", "wrong-sing")
    assert (code, "did you mean wrong-sign?" in errors) == (2, True)
