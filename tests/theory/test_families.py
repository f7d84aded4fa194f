"""Derivations of a given filter. Every closed form is compared with the direct sum of taps computed here."""

import cmath
import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symlin import SymlinError, derive
from symlin.checking import check_passages
from symlin.checking.documents import read_text

OMEGA = 0.7
CLASSICS = {
    "moving-average": lambda n, N: 1 / N,
    "rectangular": lambda n, N: 1,
    "triangular": lambda n, N: min(n + 1, N - n) * 2 / (N + 1),
    "bartlett": lambda n, N: min(n, N - 1 - n) * 2 / (N - 1),
    "sine": lambda n, N: math.sin(math.pi * (n + 1) / (N + 1)),
    "hann": lambda n, N: math.sin(math.pi * n / (N - 1)) ** 2,
    "hamming": lambda n, N: 0.08 + 0.92 * math.sin(math.pi * n / (N - 1)) ** 2,
    "blackman": lambda n, N: 0.34 - 0.5 * (c := math.cos(2 * math.pi * n / (N - 1))) + 0.16 * c * c,
    "binomial": lambda n, N: math.comb(N - 1, n),
    "comb": lambda n, N: (n == 0) - (n == N - 1),
    r"h[n] = (-1)^n": lambda n, N: (-1) ** n,
    r"h[n] = \binom{N-1}{n}/2^{N-1}": lambda n, N: math.comb(N - 1, n) / 2 ** (N - 1),
    r"H(z) = (1 - z^{-1})^{N-1}": lambda n, N: (-1) ** n * math.comb(N - 1, n),
    r"h[n] = \frac12 - \frac12\cos\frac{2\pi n}{N}": lambda n, N: math.sin(math.pi * n / N) ** 2,
    r"y[n] = \frac1N\sum_{k=0}^{N-1} x[n-k]": lambda n, N: 1 / N,
}
SERIES = {
    "lowpass": lambda m: math.sin(0.9 * m) / (math.pi * m) if m else 0.9 / math.pi,
    "differentiator": lambda m: math.cos(math.pi * m) / m - math.sin(math.pi * m) / (math.pi * m * m) if m else 0,
    "hilbert": lambda m: (1 - math.cos(math.pi * m)) / (math.pi * m) if m else 0,
}


def value(term, **values):
    for name, number in values.items():
        term = term.subs({x: sympy.nsimplify(number) for x in term.free_symbols if x.name == name})
    return complex(term.doit().evalf(30))


def assert_gives(results, taps, first=0, **values):
    response = sum(tap * cmath.exp(-1j * OMEGA * (n + first)) for n, tap in enumerate(taps))
    transform = sum(tap * 1.5 ** -(n + first) for n, tap in enumerate(taps))
    assert value(results["taps:transform"], **values, z=1.5) == pytest.approx(transform, abs=1e-9)
    if "taps:amplitude" in results:
        amplitude, beta, delay = (
            value(results[f"taps:{x}"], **values, omega=OMEGA) for x in ("amplitude", "beta", "delay")
        )
        assert amplitude.imag == pytest.approx(0, abs=1e-9)
        assert amplitude * cmath.exp(1j * (beta - OMEGA * delay)) == pytest.approx(response, abs=1e-9)


def statuses(report):
    return {each.status for each in check_passages(read_text(report.render("latex"), "tex"))}


@pytest.mark.parametrize("taps", CLASSICS)
def test_a_classic_filter_has_a_closed_form_and_is_proved_again(taps):
    report = derive(taps=taps)
    assert not report.results["taps:amplitude"].has(sympy.Sum)
    for length in range(4, 10):
        assert_gives(report.results, [CLASSICS[taps](n, length) for n in range(length)], N=length)
    assert statuses(report) <= {"proved", "definition"}


@pytest.mark.parametrize("name", SERIES)
def test_a_truncated_ideal_filter_gets_its_folded_series(name):
    report = derive(taps=name)
    assert report.results["taps:amplitude"].has(sympy.Sum)
    for length in (6, 7):
        taps = [SERIES[name](n - (length - 1) / 2) for n in range(length)]
        assert_gives(report.results, taps, N=length, ω_c=0.9)


@pytest.mark.parametrize("stages", [2, 3, 5])
def test_a_cascade(stages):
    report = derive(taps=rf"H(z) = \left(\frac{{1-z^{{-M}}}}{{1-z^{{-1}}}}\right)^{stages}")
    taps = [1]
    for _ in range(stages):
        taps = [sum(taps[max(0, n - 3) : n + 1]) for n in range(len(taps) + 3)]
    assert_gives(report.results, taps, M=4)
    assert f"Each is of order {stages}" in " ".join(str(report).split())


MIDDLE = r"(n - \frac{N-1}{2})"
ENVELOPES = [  # with the sign of its symmetry
    ("1", lambda m, N: 1, 1),
    (MIDDLE, lambda m, N: m, -1),
    (f"{MIDDLE}^2", lambda m, N: m * m, 1),
    (r"|n - \frac{N-1}{2}|", lambda m, N: abs(m), 1),
]
WAVES = [
    ("", lambda m, N: 1, 1),
    (rf"\cos(\frac{{2\pi}}{{N}} {MIDDLE})", lambda m, N: math.cos(2 * math.pi * m / N), 1),
    (rf"\sin(\frac{{1}}{{3}} {MIDDLE})", lambda m, N: math.sin(m / 3), -1),
]
PIECE = st.tuples(
    st.fractions(-3, 3, max_denominator=2).filter(bool), st.sampled_from(ENVELOPES), st.sampled_from(WAVES)
)


@settings(max_examples=8)
@given(st.lists(PIECE, min_size=1, max_size=2, unique_by=lambda piece: (piece[1][0], piece[2][0])))
def test_any_sum_of_pieces_agrees_with_the_direct_sum(pieces):
    formula = " + ".join(rf"\left({weight}\right) \cdot {one[0]} {other[0]}" for weight, one, other in pieces)
    results = derive(taps=f"h[n] = {formula}", length="N").results
    assert ("taps:amplitude" in results) == (len({one[2] * other[2] for _, one, other in pieces}) == 1)
    assert not any(each.has(sympy.Sum) for each in results.values())
    for length in (6, 7):
        lags = [n - (length - 1) / 2 for n in range(length)]
        taps = [sum(Fraction(w) * one[1](m, length) * other[1](m, length) for w, one, other in pieces) for m in lags]
        assert_gives(results, taps, N=length)


@pytest.mark.parametrize("length", [3, 4, 9])
@pytest.mark.parametrize("name", ["triangular", "hamming", "comb"])
def test_one_length(name, length):
    report = derive(taps=name, length=length)
    assert_gives(report.results, [CLASSICS[name](n, length) for n in range(length)])
    assert statuses(report) <= {"proved", "definition"}


def test_a_length_counts_the_zero_taps_at_an_end():
    assert_gives(derive(taps="h[n] = n(N-n)", length=4).results, [0, 3, 4, 3])
    assert_gives(derive(taps="h[n] = n(N-n)", length=7).results, [n * (7 - n) for n in range(7)])


@pytest.mark.parametrize(
    ("taps", "bound"),
    [
        (r"h[n] = \sin(2\pi n/N)", "N ≥ 3"),
        ("bartlett", "N ≥ 3"),
        ("comb", "N ≥ 2"),
        (r"h[n] = \cos(\pi n/(N-1))", "N ≥ 2"),
        (r"h[n] = \sin(\pi n/M), 0 \le n \le M", "M ≥ 2"),
    ],
)
def test_lengths_with_no_filter_are_ruled_out(taps, bound):
    assert f"taps, with {bound}" in " ".join(str(derive(taps=taps)).split())


def test_any_capital_may_count():
    assert_gives(derive(taps="H(z) = (1+z^{-1})^K").results, [1, 3, 3, 1], N=4)
    assert_gives(derive(taps=r"w[n] = 1, -K \le n \le K").results, [1] * 5, first=-2, K=2)


def test_a_formula_keeps_its_own_letter_and_its_own_start():
    by_order = derive(taps=r"h[n] = \frac{1}{M+1}, 0 \le n \le M")
    assert "sin(ω(M+1)/2)/((M + 1) sin(ω/2))" in str(by_order)
    centred = derive(taps=r"h[n] = 1, -M \le n \le M")
    assert_gives(centred.results, [1] * 7, first=-3, M=3)
    assert statuses(centred) <= {"proved", "definition"}


@pytest.mark.parametrize("notation", ["kabal", "oppenheim", "mitra", "proakis"])
def test_every_notation_is_proved_again(notation):
    assert statuses(derive(taps="hann", notation=notation)) <= {"proved", "definition"}


def test_what_the_text_says():
    average = " ".join(str(derive(taps="moving-average")).split())
    assert "Type I for N odd and Type II for N even" in average.replace("\xa0", " ")
    assert "gives A(0) = 1." in average
    assert "H(e^(j2πk/N)) = 0 for 1 ≤ k ≤ N − 1. There are no other zeros." in average
    assert "no other zeros" not in " ".join(str(derive(taps="hann")).split())


def test_a_phase_that_is_not_linear_is_shown_to_be_so():
    report = derive(taps="h[n] = n + 1")
    assert "are [1 2]. Reversed, they are neither" in " ".join(str(report).split())
    assert "taps:amplitude" not in report.results
    assert_gives(report.results, [1, 2, 3, 4], N=4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"taps": "hanning"}, "did you mean hann"),
        ({"taps": r"h[n] = \mystery"}, r"\\mystery"),
        ({"taps": "H(z) = 1/(1 - z^{-1}/2)"}, "does not end"),
        ({"taps": r"h[n] = 1, -M_1 \le n \le M_2"}, "all but one"),
        ({"taps": r"h[n] = 1, 0 \le n \le M+L"}, "all but one"),
        ({"taps": "y[n] = x[n] + x[n-M_1-M_2]"}, "all but one"),
        ({"taps": "H(z) = (1+z^{-M})(1+z^{-L})"}, "all but one"),
        ({"taps": "h[n] = 0"}, "all of its taps are zero"),
        ({"taps": "hann", "type": "II"}, "finds its type"),
        ({"taps": "hann", "length": 1}, "no value"),
        ({"taps": "hann", "length": 2}, "all of its taps are zero"),
        ({"taps": "1 2 1", "length": 4}, "cannot have length 4"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(SymlinError, match=cause):
        derive(**options)
