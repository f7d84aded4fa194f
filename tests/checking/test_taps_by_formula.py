"""Filters as textbooks give them, against taps that plain Python works out."""

import math
from fractions import Fraction

import pytest

from symlin import SymlinError, check
from symlin.checking import check_passages
from symlin.checking.documents import read_text

# The formula, and the taps for N = 5 and N = 6 where it has a letter.
FILTERS = [
    ("h[n] = 1/N", lambda N: [Fraction(1, N)] * N),
    ("h[n] = n - (N-1)/2", lambda N: [n - Fraction(N - 1, 2) for n in range(N)]),
    ("h[n] = u[n] - u[n-N]", lambda N: [1] * N),
    (r"h(n) = \begin{cases} n, & 0 \le n < N \\ 0, & \text{otherwise} \end{cases}", lambda N: list(range(N))),
    (r"h[n] = 1 - \left|\frac{2n}{N-1} - 1\right|", lambda N: [1 - abs(Fraction(2 * n, N - 1) - 1) for n in range(N)]),
    ("y[n] = x[n] - x[n-N+1]", lambda N: [1, *[0] * (N - 2), -1]),
    (r"y[n] = \frac1N\sum_{k=0}^{N-1} x[n-k]", lambda N: [Fraction(1, N)] * N),
    ("y[n] - y[n-1] = x[n] - x[n-N]", lambda N: [1] * N),
    ("H(z) = (1-z^{-1})^{N-1}", lambda N: [(-1) ** n * math.comb(N - 1, n) for n in range(N)]),
    (r"H(z) = (1+z^{-1})\frac{1-z^{1-N}}{1-z^{-1}}", lambda N: [1, *[2] * (N - 2), 1]),
    (r"H(e^{j\omega}) = e^{-j\omega(N-1)/2}\frac{\sin(\omega N/2)}{\sin(\omega/2)}", lambda N: [1] * N),
]


@pytest.mark.parametrize("length", [5, 6])
@pytest.mark.parametrize(("formula", "taps"), FILTERS, ids=[formula for formula, _ in FILTERS])
def test_the_taps_are_those_of_the_formula(formula, taps, length):
    polynomial = " + ".join(f"({tap})z^{{-{n}}}" for n, tap in enumerate(taps(length)))
    for options in ({"length": f"N={length}"}, {"length": "N", "assume": f"N={length}"}):
        assert check(f"H(z) = {polynomial}", taps=formula, **options).status == "proved"
    assert check(f"H(z) = {polynomial} + z^{{-{length}}}", taps=formula, length=f"N={length}").status == "refuted"


@pytest.mark.parametrize(
    ("taps", "formula", "slip"),
    [
        ("h[n] = 1/N", r"A(\omega) = \frac{\sin(\omega N/2)}{N\sin(\omega/2)}", ("{N\\sin", "{\\sin")),
        ("y[n] = x[n] - x[n-N+1]", r"A(\omega) = 2\sin(\omega(N-1)/2)", ("sin", "cos")),
        ("H(z) = (1+z^{-1})^M", r"h[n] = \binom{M}{n}", ("{M}", "{M+1}")),
        ("H(z) = (1-z^{-1})^M", r"|A(\omega)|^2 = (2\sin(\omega/2))^{2M}", ("sin", "cos")),
        (r"H(z) = \left(\frac{1-z^{-N}}{1-z^{-1}}\right)^2", "H(1) = N^2", ("N^2", "N")),
        (r"h[n] = \frac1{2M+1}, -M \le n \le M", r"H(e^{j\omega}) = H(e^{-j\omega})", ("= H", "= -H")),
        (r"h[n] = \delta[n] - \delta[n-2]", "H(z) = 1 - z^{-2}", ("1 -", "1 +")),
        (r"H(e^{j\omega}) = e^{-j2\omega}(1+4\cos\omega)", "h[1] = 2", ("h[1]", "h[2]")),
        (r"h[n] = 0.5 - 0.5\cos\frac{2\pi n}{N-1}", r"H(1) = (N-1)/2, \quad N \ge 3", ("(N-1)", "N")),
        ("h[n] = a^n", r"H(z) = \frac{1-a^Nz^{-N}}{1-az^{-1}}", ("a^N", "a")),
    ],
)
def test_a_formula_is_judged_at_every_length(taps, formula, slip):
    assert [check(each, taps=taps).status for each in (formula, formula.replace(*slip, 1))] == ["proved", "refuted"]


def test_a_definition_of_the_taps_gives_the_filter():
    assert check("H(1) = 1", let="h[n]=1/N", length="N").status == "proved"
    assert "h = [1/2, 1/2]" in check("H(1) = N", let="h[n]=1/N", length="N").message
    assert check("h[1] = 2", let="H(z)=(1+z^{-1})^2").status == "proved"


def test_a_definition_that_gives_no_filter_forbids_refuting():
    found = check("H(1) = 1 + H(1) - h[0]", let="h[0]=1", type="I", length="N")
    assert found.status in ("proved", "skipped")
    assert check("H(1) = 2", let=r"A(\omega)=2", type="I", length="N").status == "skipped"


@pytest.mark.parametrize(
    ("taps", "options", "words"),
    [
        ("y[n] = 0.5y[n-1] + x[n]", {}, "does not end"),
        (r"H(z) = \frac{1+z^{-2}}{1-z^{-1}}", {}, "cannot show that its impulse response ends"),
        ("h[n] = a^n u[n]", {}, "where its taps end"),
        ("y[n] = n x[n]", {}, "varies with time"),
        ("y[n] = x[n]^2", {}, "no linear equation"),
        ("H(z) = (1+z^{-1})^N", {"length": "N"}, "its length is N \\+ 1 and not N"),
        ("h[n] = 1/N", {"type": "III"}, "not seen to be of Type III"),
        ("h[n] = g[n-1]", {}, "gives no filter"),
    ],
)
def test_what_is_no_finite_filter_is_refused(taps, options, words):
    with pytest.raises(SymlinError, match=words):
        check("H(1) = 1", taps=taps, **options)


@pytest.mark.parametrize(
    "taps", ["h[n] = 1 2 1", "h[n] = 1, 2, 1", "h(n) = [1 2 1]", "h[n] = {1, 2, 1}", "H(z) = (1 + z^-1)^2"]
)
def test_a_list_or_a_polynomial_is_no_formula(taps):
    assert "assumed: the taps [1, 2, 1] (--taps)" in check("H(1) = 4", taps=taps).notes


def test_a_directive_gives_the_taps_until_the_next():
    steps = [("--taps 'h[n] = 1/N'", r"H(z) = \frac1N\frac{1-z^{-N}}{1-z^{-1}}"), ("--taps '1 0 -1'", "H(1) = 0")]
    steps += [("reset --taps 'h[n] = 1' --length 4", "H(1) = 4"), ("--type II --length N", "H(-1) = 0")]
    text = "".join(f"<!-- symlin: {directive} -->\n\n$${formula}$$\n\n" for directive, formula in steps)
    assert [each.status for each in check_passages(read_text(text, "markdown", "notes"))] == ["proved"] * 4
