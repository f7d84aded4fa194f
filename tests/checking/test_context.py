"""What the findings in a text say of their context, and how options and directives change it."""

import re

import pytest

from symlin import SymlinError
from symlin.checking import check_passages
from symlin.checking.documents import read_text

LENGTH = "An FIR filter has $H(z) = \\sum_{n=0}^{N-1} h[n]z^{-n}$.\n\n"


def findings(text, **options):
    return list(check_passages(read_text(text, "markdown", "notes.md"), **options))


def test_a_finding_says_what_was_assumed_and_from_where():
    (*_, last) = findings(LENGTH + "# Type 2\n\nSo\n$$H(z) = -z^{1-N}H(1/z)$$\n")
    assert last.message.endswith("true for Types III and IV; this passage is about Type II")
    assert last.notes == ("assumed: Type II (line 3)", "assumed: N is the length (line 1)")


def test_a_skipped_formula_names_the_directive_that_would_settle_it():
    formula = "$$H(e^{j\\omega}) = e^{-j\\omega D}A(\\omega)$$\n"
    (*_, skipped) = findings(LENGTH + formula)
    directive = re.search("`(symlin: .*)`", skipped.message)[1]
    assert findings(f"{LENGTH}<!-- {directive} -->\n{formula}")[-1].status == "proved"


def test_options_apply_to_a_whole_document():
    assert [each.status for each in findings("$$H(z) = z^{-M}H(1/z)$$", type="III", order="M")] == ["refuted"]


@pytest.mark.parametrize("directive", ["--tpye II", "--type", "--type V", "--let 'M", "skipp"])
def test_a_bad_directive_is_an_error_with_its_place(directive):
    with pytest.raises(SymlinError, match="notes.md:3: in this directive"):
        findings(f"Text.\n\n<!-- symlin: {directive} -->\n")
