"""Brackets that may be calls or products, and ranges that are shared, implied or existential."""

import pytest

import symlin

ROOTS = r"\sum_{k=0}^{N-1} e^{j2\pi kn/N}"
SHIFTED_ROOTS = r"\sum_{k=0}^{N-1} e^{j2\pi k(n-m)/N}"


def status(formula, kind="I"):
    return symlin.check(formula, type=kind, length="N").status


@pytest.mark.parametrize(
    "formula",
    [
        "W(0) = 0",
        "W^2(0) = 0",
        r"H(1)\,D(0) = 0",
        "H_d(0) = 0",
        r"X(2\omega) + X(-2\omega) = 0",
        r"W(\pi-\omega) = -W(\omega-\pi)",
    ],
)
def test_an_undefined_function_is_not_proved_as_a_product(formula):
    assert status(formula) == "skipped"


@pytest.mark.parametrize("formula", ["a(N-1) = aN - a", "a^2(N-1) = a^2 N - a^2"])
def test_a_letter_that_also_stands_alone_is_a_factor(formula):
    assert status(formula) == "proved"


@pytest.mark.parametrize(("kind", "wanted"), [("I", "proved"), ("II", "proved"), ("III", "refuted"), ("IV", "refuted")])
def test_the_slope_of_the_amplitude_at_zero(kind, wanted):
    assert status("A'(0) = 0", kind) == wanted


@pytest.mark.parametrize("both", [r"0 \le n, m \le {}", r"n, m = 0, 1, \dots, {}", r"n, m \in \{{0, \dots, {}\}}"])
@pytest.mark.parametrize(("last", "wanted"), [("N-1", "proved"), ("N", "refuted")])
def test_two_indices_share_a_range(both, last, wanted):
    assert status(rf"{SHIFTED_ROOTS} = N\delta[n-m], \quad {both.format(last)}") == wanted


@pytest.mark.parametrize(("last", "wanted"), [("N-1", "proved"), ("N", "refuted")])
def test_cases_speak_only_of_the_indices_that_they_name(last, wanted):
    assert status(rf"{ROOTS} = \begin{{cases}} N, & n = 0 \\ 0, & 1 \le n \le {last} \end{{cases}}") == wanted


@pytest.mark.parametrize("right", [r"\begin{cases} N, & n = mN \\ 0, & \text{else} \end{cases}", r"0, \quad n \ne mN"])
def test_any_multiple_of_the_length_is_not_taken_for_one(right):
    assert symlin.check(f"{ROOTS} = {right}", length="N").status == "proved"
    assert symlin.check(f"{ROOTS} = {right.replace('mN', '2mN')}", length="N").status == "refuted"


@pytest.mark.parametrize("formula", [r"H(1) = 0 \text{ or } H(-1) = 0", r"0,5 \cdot 2 = 1"])
def test_a_part_of_a_statement_is_not_refuted_alone(formula):
    assert status(formula, "IV") == "skipped"


@pytest.mark.parametrize("formula", ["1e-3 = 0.001", "2.5E3 = 2500", "2e-1 = 0.2"])
def test_a_programmers_exponent_is_not_read_as_eulers_number(formula):
    assert status(formula) == "skipped"


@pytest.mark.parametrize(
    ("formula", "scope"),
    [
        (r"A(\pi) = H(-1), \quad N \bmod 4 = 1", "at every length that its conditions allow"),
        (r"H(z) = \sum_{n=0}^{60} h[n] z^{-n}, \quad N \le 61", "at every length that its conditions allow"),
        (r"A(\pi) = H(-1), \quad N = 4m+1", "at every length that its conditions allow"),
        (r"h[n] = h[N-1-n], \quad 0 \le n \le N-1", "at every length"),
    ],
)
def test_a_proof_for_some_lengths_does_not_claim_them_all(formula, scope):
    assert symlin.check(formula, type="I", length="N").message == f"holds for Type I, {scope}"


@pytest.mark.parametrize(
    "congruence", [r"N \equiv 1 \pmod{4}", r"N = 1 \pmod 4", r"N \equiv 1 \mod 4", r"N = 1 \bmod 4", "N = 4m+1"]
)
def test_a_congruence_beside_a_formula_draws_no_false_alarm(congruence):
    assert status(rf"A(\pi) = H(-1), \quad {congruence}") != "refuted"


@pytest.mark.parametrize("congruence", [r"N \bmod 4 = {}", r"N = {} \bmod 4", r"N \equiv {} \mod 4", "N = 4m+{}"])
@pytest.mark.parametrize(("residue", "wanted"), [(1, "proved"), (3, "refuted")])
def test_a_formula_is_judged_within_its_congruence(congruence, residue, wanted):
    assert status(rf"A(\pi) = H(-1), \quad {congruence.format(residue)}") == wanted
