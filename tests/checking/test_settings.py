import re
from pathlib import Path

import pytest

from symlin import SymlinError
from symlin.checking import check_files

MIRROR = "$$H(z) = z^{-(N-1)} H(1/z)$$"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(contents):
        for name, text in contents.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)

    return write


def statuses(path=".", **options):
    return {Path(each.start.file).as_posix(): each.status for each in check_files(path, **options)}


def test_each_file_takes_the_nearest_settings(files):
    files(
        {
            "symlin.toml": 'version = 1\ntype = "II"\nlength = "N"',
            "a/b/n.md": MIRROR,
            "c/n.md": MIRROR,
            "d/n.md": MIRROR,
        }
    )
    files({"c/pyproject.toml": "[tool.symlin]\nversion = 1\ntype = 4", "d/pyproject.toml": "not even TOML"})
    assert statuses() == {"a/b/n.md": "proved", "c/n.md": "refuted", "d/n.md": "proved"}
    assert statuses("a/b/n.md", type="IV") == {"a/b/n.md": "refuted"}
    assert statuses("a", order="N") == {"a/b/n.md": "refuted"}


def test_lists_add_to_the_options_and_a_change_takes_effect(files):
    files({"n.md": "$$1 + 1 = 3$$", "m.md": MIRROR, "symlin.toml": "version = 1\ntype = 4\nlength = 'N'"})
    assert statuses(ignore="arithmetic") == {"m.md": "refuted", "n.md": "skipped"}
    files({"symlin.toml": "version = 1\ntype = 4\nlength = 'N'\nignore = ['wrong-type']"})
    assert statuses(ignore="arithmetic") == {"m.md": "skipped", "n.md": "skipped"}


def test_paths_start_at_the_settings_file(files):
    files({"k/symlin.toml": "version = 1\nmacros = ['own/m.sty']\nnotation = 'own/n.toml'\ntype = 'II'"})
    files(
        {"k/own/m.sty": r"\def\ord{(L-1)}", "k/own/n.toml": "version = 1\nsize = 'L'\ntransform = 'G'\nresponse = 'G'"}
    )
    files({"k/notes/n.md": r"$$G(z) = z^{-\ord} G(1/z)$$"})
    assert statuses("k/notes") == {"k/notes/n.md": "proved"}


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ("old", "a.md new/a.md"),
        ("/old/", "a.md new/a.md new/old/a.md"),
        ("new/*.md", "a.md old/a.md"),
        ("**/old/*", "a.md new/a.md"),
        ("*.md", ""),
    ],
)
def test_patterns_leave_files_out_of_a_folder(files, pattern, left):
    files(dict.fromkeys(["a.md", "old/a.md", "new/a.md", "new/old/a.md"], MIRROR))
    assert list(statuses(exclude=[pattern])) == left.split()
    files({"symlin.toml": f"version = 1\nexclude = ['{pattern}']"})
    assert list(statuses()) == left.split()
    assert list(statuses("old/a.md")) == ["old/a.md"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ignore = []", "need the line: version = 1"),
        ("version = 2\nnovel = 1", "version is 2"),
        ("version = true", "version is True"),
        ("version = 1\nignor = []", "unknown key 'ignor': did you mean ignore?"),
        ("version = 1\nignore = ['arithmetik']", "did you mean arithmetic?"),
        ("version = 1\nexclude = [1]", "exclude must be a list of strings"),
        ("version = 1\nmacros = 'gone.sty'", "gone.sty"),
        ("version = 1\nnotation = 'nobody'", "unknown notation 'nobody'"),
        ("version = 1\ndisplays-only = 'yes'", "must be true or false"),
        ('version = 1\nlet = "\\alpha=1"', "LaTeX goes in single quotes"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(files, text, message):
    files({"symlin.toml": text, "n.md": MIRROR})
    with pytest.raises(SymlinError, match=f"symlin.toml.*{re.escape(message)}"):
        check_files(".")
