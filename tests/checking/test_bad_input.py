"""Input past the limits is skipped with its reason, and no input gets anything but a finding or a SymlinError."""

import re
from contextlib import contextmanager

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symlin import SymlinError
from symlin.checking import check, check_passages
from symlin.checking.documents import read_text
from symlin.model.errors import InternalError

PAST_THE_LIMITS = {
    "tower": ("9^{9^{9^9}} = 1", "power past the limits"),
    "brackets": ("(" * 5000 + "z" + ")" * 5000 + " = z", "nested"),
    "exponents": ("z^{" * 3000 + "z" + "}" * 3000 + " = 1", "nested"),
    "functions": (r"\cos" * 3000 + " z = 1", "nested"),
    "sum": (r"\sum_{n=0}^{10^{12}} \cos n^2 = 5", "20,000 terms"),
    "digits": ("1" * 50_000 + " = 1", "digits"),
    "product": ("10^{9999}" * 300 + " = 1", "bits"),
    "power": ("(1+z+a+b+c)^{9999} = z", "20,000 terms"),
    "length": ("z+" * 60_000 + "z = 1", "characters"),
}
SEEDS = [
    r"H(z) = \sum_{n=0}^{N-1} h[n] z^{-n} = h_0 + h_1 z^{-1} + \dots + h_{N-1} z^{1-N}",
    r"A(\omega) = \begin{cases} \cos^2\omega/2, & N \text{ odd} \\ \left|H(e^{j\omega})\right| & n \le 2 \end{cases}",
    r"\frac{d}{dz} H^*(z) \Big|_{z=1} &= \pm\int_0^\pi \sqrt{2}\,d\omega, \quad n = 0, 1, \ldots, \lfloor M \rfloor",
    r"M = \tfrac{N-1}2, b[k] = \{1, 2, 1\} \\ y[n] = x[n] * \delta[n - 1] \bmod 2",
]
PIECES = [re.findall(r"\\[A-Za-z]+ ?|\\.|.", seed) for seed in SEEDS]
pieces = st.sampled_from(sorted({piece for seed in PIECES for piece in seed}))


@st.composite
def garbled(draw):
    formula = list(draw(st.sampled_from(PIECES)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(formula)))
        formula[at : at + draw(st.integers(0, 12))] = draw(st.lists(pieces, max_size=3))
    return "".join(formula)


formulas = garbled() | st.lists(pieces, max_size=12).map("".join) | st.text(max_size=12)


@pytest.mark.parametrize(("formula", "reason"), PAST_THE_LIMITS.values(), ids=PAST_THE_LIMITS)
def test_a_formula_past_a_limit_is_skipped(formula, reason):
    found = check(formula)
    assert found.status == "skipped"
    assert reason in found.message


def test_the_rest_of_a_document_is_still_checked():
    text = "".join(f"$${formula}$$\n\n" for formula, _ in PAST_THE_LIMITS.values()) + "$$H(1) = H(e^{j0})$$\n"
    statuses = [finding.status for finding in check_passages(read_text(text, "markdown", "notes"))]
    assert statuses == ["skipped"] * len(PAST_THE_LIMITS) + ["proved"]


@contextmanager
def refusal_allowed():
    try:
        yield
    except SymlinError as error:
        assert not isinstance(error, InternalError), error


@settings(max_examples=150, deadline=None, derandomize=True)
@given(formulas, st.none() | formulas)
def test_any_formula_gets_a_finding_or_a_clear_error(formula, definition):
    with refusal_allowed():
        assert check(formula, type="I", length="N", let=definition and [definition]).message
    with refusal_allowed():
        assert check("H(1) = 1", taps=f"h[n] = {formula}", assume=definition).message
    assert check(formula, type="II").message


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(formulas, max_size=3))
def test_any_document_gets_its_findings(parts):
    text = "A Type II filter, where\n\n".join(f"$${part}$$\n\n" for part in parts)
    with refusal_allowed():
        assert all(finding.message for finding in check_passages(read_text(text, "markdown", "notes")))
