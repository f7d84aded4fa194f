"""Whatever the cache holds, the findings are those of a run without it."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symlin.checking import check_files
from symlin.checking.runs import batch, cache, memory

PARAGRAPHS = [
    "## Type II",
    "## Type III",
    "## Another example",
    "The filter has $N$ taps.",
    "The filter has order $N$.",
    "Some words.\nOn two lines.",
    "Words, " + "$a$ and " * 20 + "more.",
    "<!-- symlin: --let 'M=(N-1)/2' -->",
    "<!-- symlin: reset -->",
    "$$M = (N-1)/2$$",
    "$$M = N/2$$",
    "$$H(z) = z^{-2M} H(1/z)$$",
    "$$H(z) = z^{-(N-1)} H(1/z)$$",
    r"$$h[n] = \delta[n] + 2\delta[n-1] + \delta[n-2]$$",
    r"$$h[n] = \delta[n] - 2\delta[n-1] + \delta[n-2]$$",
    "$$H(z) = 1 + 2z^{-1} + z^{-2}$$",
    r"$$H(e^{j\omega}) = e^{-j\omega}(2 + 2\cos\omega)$$",
]
PAGE = "\n\n".join(PARAGRAPHS[at] for at in (0, 3, 9, 11, 2, 13, 15, 16))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("n.md").write_text(PAGE)


@pytest.fixture
def judged(monkeypatch):
    """The formulas that are judged, and not recalled."""
    found, judge = [], memory.judgement_of
    monkeypatch.setattr(
        memory, "judgement_of", lambda site, bench: found.append(site.formula.source) or judge(site, bench)
    )
    return found


def checked(path="n.md", **options):
    found = check_files(path, **options)
    assert found == check_files(path, no_cache=True, **options)
    return found


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from(PARAGRAPHS), min_size=4, max_size=10),
    st.lists(st.tuples(st.integers(0, 9), st.integers(0, 1), st.sampled_from(PARAGRAPHS)), min_size=1, max_size=3),
)
def test_no_edit_leaves_a_stale_finding(paragraphs, edits):
    for at, replaced, new in [(0, 0, ""), *edits]:
        paragraphs[at : at + replaced] = [new]
        Path("n.md").write_text("\n\n".join(paragraphs))
        checked()


def test_moved_formulas_are_not_judged_again_and_cite_their_new_lines(judged):
    before = checked()
    Path("n.md").write_text("A new paragraph.\n\n" + PAGE.replace(r"2 + 2\cos", r"2 - 2\cos"))
    judged.clear()
    after = checked()
    assert judged == [each.formula for each in after[2:]]  # the example, in which a line may explain an earlier one
    assert ["(line 5)" in str(before[1].notes), "(line 7)" in str(after[1].notes), after[-1].status] == [
        True,
        True,
        "refuted",
    ]


def test_an_unchanged_document_is_not_even_read(monkeypatch):
    before = check_files("n.md")
    monkeypatch.setattr(batch, "read_file", None)
    assert check_files("n.md") == before


@pytest.mark.parametrize(
    ("main", "name", "right", "wrong"),
    [
        (r"\input{part}", "part.tex", r"\[ 1 + 1 = 2 \]", r"\[ 1 + 1 = 3 \]"),
        (r"\usepackage{own} \[ 1 + 1 = \two \]", "own.sty", r"\def\two{2}", r"\def\two{3}"),
        ("% symlin: --taps own.txt\n\\[ H(1) = 4 \\]", "own.txt", "1 2 1", "1 3 1"),
    ],
)
def test_a_file_that_appears_changes_or_goes_is_noticed(main, name, right, wrong):
    Path("main.tex").write_text(main)
    statuses = []
    for text in (right, wrong, right):
        Path(name).write_text(text)
        statuses += [each.status for each in checked("main.tex")]
    assert statuses == ["proved", "refuted", "proved"]


def test_a_missing_input_is_looked_for_again():
    Path("main.tex").write_text(r"\input{part}")
    assert [each.rule for each in checked("main.tex")] == ["not-read"]
    Path("part.tex").write_text(r"\[ 1 + 1 = 2 \]")
    assert [each.status for each in checked("main.tex")] == ["proved"]


def test_options_are_part_of_the_key():
    assert [checked(type=kind)[1].status for kind in ("I", "III", "I")] == ["proved", "refuted", "proved"]


def test_other_code_does_not_trust_the_cache(monkeypatch, judged):
    count = len(check_files("n.md"))
    monkeypatch.setattr(cache, "_code", lambda: "another release")
    check_files("n.md")
    assert len(judged) == 2 * count


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"\xff" + data,
        lambda data: data.replace(b"proved", b"tested"),
    ],
)
def test_a_damaged_cache_is_passed_over(damage, cache_folder):
    before = check_files("n.md")
    (kept,) = cache_folder.iterdir()
    kept.write_bytes(damage(kept.read_bytes()))
    assert check_files("n.md") == before


def test_a_cache_that_cannot_be_written_stops_nothing(monkeypatch):
    monkeypatch.setenv("SYMLIN_CACHE_DIR", "n.md/cache")
    assert checked()


def test_no_cache_writes_nothing(cache_folder):
    check_files("n.md", no_cache=True, fix=True)
    assert not cache_folder.exists()


def test_two_runs_at_once_and_any_hash_seed_agree(monkeypatch, judged):
    Path("n.md").write_text(
        page := PAGE + r" $$\hat{x}(\omega) = \hat{y}(\omega) \hat{g}(\omega), 0 \le \omega < \pi$$"
    )
    runs = []
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        runs.append(
            subprocess.Popen([sys.executable, "-m", "symlin", "check", "n.md", "--json"], stdout=subprocess.PIPE)
        )
    assert len({run.communicate()[0] for run in runs}) == 1
    Path("n.md").write_text("\n" + page)
    assert (bool(checked()), judged) == (True, [])
