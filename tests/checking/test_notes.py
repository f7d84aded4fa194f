"""Short notes in `notes/`, followed as a reader would. A comment at the end of a line says what is found there.

It gives the label, and the rule if there is one. A line with no such comment has neither an error nor a warning.
"""

import re
from pathlib import Path

import pytest

from symlin.checking import RULES, check_passages
from symlin.checking.documents import read_text

NOTES = sorted((Path(__file__).parent / "notes").glob("*.md"))
EXPECTED = re.compile(r" *<!-- ((?:proved|tested|definition|skipped|warning|refuted)(?:: [\w-]+)?) -->")
MATHEMATICS = re.compile(r"(\$\$.*?\$\$|\$.*?\$)", re.DOTALL)
LETTERS = {r"\omega": r"\Omega", "j": "i", "N": "L", "a": "p", "r": "b", "v": "g", "g": "v", "V": "G", "G": "V"}
WORDS = {"Take": "Consider", "Let": "Suppose", "So": "In short,", "has": "is known to have", "Write": "We put"}
ASIDE = "If one wants an IIR design, roughly the same holds, or so one might assume.\n\n"


def findings(text):
    return list(check_passages(read_text(text, "markdown", "notes.md")))


def expected_in(text):
    lines = enumerate(text.split("\n"), 1)
    return {number: match[1] for number, line in lines if (match := EXPECTED.search(line))}


def found_in(text):
    """For each marked line its last finding, unless an earlier one there is an error or a warning."""
    marked, found = expected_in(text), {}
    for each in sorted(findings(EXPECTED.sub("", text)), key=lambda each: bool(each.severity)):
        if each.severity or each.start.line in marked:
            found[each.start.line] = each.label + (f": {each.rule}" if each.rule else "")
    return found


def rewritten(text):
    """With other letters in its mathematics, other words around it, and an aside that states nothing."""
    pieces = MATHEMATICS.split(text)
    token = r"\\(?:text|begin|end|mathrm|operatorname)\{[^{}]*\}|\\[A-Za-z]+|[A-Za-z]"
    pieces[1::2] = [re.sub(token, lambda m: LETTERS.get(m[0], m[0]), each) for each in pieces[1::2]]
    pieces[::2] = [re.sub(r"\w+", lambda m: (WORDS | {"N": "L"}).get(m[0], m[0]), each) for each in pieces[::2]]
    return ASIDE + "".join(pieces)


@pytest.mark.parametrize("path", NOTES, ids=lambda path: path.stem)
def test_notes_are_followed(path):
    text = path.read_text(encoding="utf-8")
    assert found_in(text) == expected_in(text)


@pytest.mark.parametrize("path", NOTES, ids=lambda path: path.stem)
def test_other_letters_and_words_change_no_verdict(path):
    text = rewritten(path.read_text(encoding="utf-8"))
    assert found_in(text) == expected_in(text)


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_the_example_of_a_rule_shows_that_rule(rule):
    last = findings(rule.example)[-1]
    assert (last.rule, last.severity or "skip") == (rule.name, rule.level)
