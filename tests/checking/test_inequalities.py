"""Inequalities that fail only at a point, in a narrow dip or far out, each beside a true neighbour."""

import numpy as np
import pytest

from symlin import check

MAGNITUDE = r"|H(e^{j\omega})|"


def judged(*formulas, **options):
    return tuple(check(formula, **options).status for formula in formulas)


@pytest.mark.parametrize("length", [2, 3, 5, 7, 11, 16])
def test_the_zeros_of_a_moving_sum_refute_a_strict_bound(length):
    found = check(MAGNITUDE + " > 0", taps=[1] * length)
    assert found.status == "refuted"
    assert "the left side is 0 and" in found.message


@pytest.mark.parametrize("taps", [[1, 3, 1], [100, 99], [1000, 1000, 1001]])
def test_a_response_that_only_comes_near_zero_is_not_refuted(taps):
    assert np.abs(np.abs(np.roots(taps)) - 1).min() > 1e-4
    assert check(MAGNITUDE + " > 0", taps=taps).status == "tested"


@pytest.mark.parametrize("length", [5, 8, 21])
def test_a_bound_on_the_side_lobes_is_refuted_just_below_their_peak(length):
    band = np.linspace(2 * np.pi / length, np.pi, 100_000)
    peak = np.abs(np.sin(length * band / 2) / np.sin(band / 2)).max()
    bounds = (rf"{MAGNITUDE} \le {peak + d:.5f}, \quad 2\pi/{length} \le \omega \le \pi" for d in (-1e-4, 1e-4))
    assert judged(*bounds, taps=[1] * length) == ("refuted", "tested")


@pytest.mark.parametrize(
    "false, true",
    [
        (r"1 + \cos\omega > 0", r"1.0001 + \cos\omega > 0"),
        (r"1 + \cos\omega \ne 0", r"1 + \cos\omega \ne 0, \quad |\omega| < \pi"),
        (r"|\sin x / x| \le 0.217, \quad x \ge \pi", r"|\sin x / x| \le 0.2173, \quad x \ge \pi"),
        (r"1 - 2a\cos\omega + a^2 > 0", r"1 - 2a\cos\omega + a^2 > 0, \quad |a| < 1"),
        (r"\lim_{n\to\infty} a^n = 0, \quad -1 \le a < 1", r"\lim_{n\to\infty} a^n = 0, \quad -1 < a < 1"),
        (r"0.99^n > 0.01, \quad n \ge 0", r"0.99^n > 0, \quad n \ge 0"),
        (r"40\log_2 N \ge N, \quad N \ge 2", r"\log_2 N \le N, \quad N \ge 2"),
    ],
)
def test_a_rare_failure_is_found(false, true):
    assert judged(false, true) in (("refuted", "tested"), ("refuted", "proved"))


def test_the_side_lobes_are_searched_where_only_long_filters_are_meant():
    bounds = (rf"{MAGNITUDE} \le {bound}, \quad 2\pi/N \le \omega \le \pi, N \ge 20" for bound in (0.2, 0.22))
    assert judged(*bounds, taps="h[n]=1/N") == ("refuted", "tested")


def test_tested_does_not_say_that_every_frequency_was_tried():
    assert "holds at the points tried, at length 3" in check(MAGNITUDE + " > 0", taps=[1, 3, 1]).message


@pytest.mark.parametrize(
    "false, true",
    [
        (r"|1+z^{-1}| \le 1, \quad |z|=1", r"|1+z^{-1}| \le 2, \quad |z|=1"),
        (r"\mathrm{Re}(z) \le 0 \quad \text{for } |z|=1", r"\mathrm{Re}(z) \le 1 \quad \text{for } |z|=1"),
        (r"|a^n| < 1, \quad |a|=1", r"|a^n| \le 1, \quad |a|=1"),
    ],
)
def test_a_modulus_fixed_after_an_inequality_is_its_condition(false, true):
    assert judged(false, true) in (("refuted", "tested"), ("refuted", "proved"))


def test_an_equation_that_may_be_the_condition_is_not_refuted():
    assert judged(r"|a + b| \le 2, \quad a^2 + b^2 = 1") == ("skipped",)


@pytest.mark.parametrize("taps", [[2, 1, 2], [9, -6, 19, -6, 9]])
def test_a_zero_with_no_exact_form_stands_in_the_way_of_tested(taps):
    found = check(MAGNITUDE + " > 0", taps=taps)
    assert (found.status, "seem to meet" in found.message) == ("skipped", True)
    assert check(MAGNITUDE + r" \ge 0", taps=taps).status in ("proved", "tested")
