"""Counterexamples are the shortest and show the right values; large claims end quickly; faults are reported."""

from functools import reduce

import pytest
import sympy
from proof.building import NONE, REAL, F, H, L, claim, given, h, half, period, r, t, total, verdict
from sympy import Ge, Integer, Le, oo, pi

from symlin.model import limits
from symlin.model.claims import Setting
from symlin.model.errors import InternalError, LimitError, SymlinError
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import (
    Conjugate,
    Cos,
    Delta,
    Exp,
    Factors,
    Floor,
    Integration,
    Modulus,
    N,
    Named,
    Power,
    Quotient,
    Sin,
    Slope,
    Terms,
    Transform,
    j,
    k,
    n,
    omega,
    z,
)
from symlin.proof import Point, disagrees_at
from symlin.proof.kernel import theorem

HUGE = Integer(10) ** 5000
m = sympy.Symbol("m", integer=True)


def nested(function, start, depth):
    return reduce(lambda term, _: function(term), range(depth), sympy.S(start))


def f(x):
    return Named("f", x)


def of_length(length):
    return Setting((Filter(Symmetry.GENERAL, Integer(length)),))


@pytest.mark.parametrize(
    ("term", "length"),
    [
        (Delta(n + 3 * N + 7) + Delta(N - 9), 1),
        (Delta(n - 3) * Delta(k + 2) * Delta(m - 4) * Delta(N - 2) + Delta(N - 9), 2),
        (Floor(N / 100), 100),
    ],
)
def test_shortest_counterexample_is_found_wherever_it_hides(term, length):
    assert verdict(term, 0, REAL).counterexample.point.values[N] == length


def test_fault_outside_the_first_period_is_found():
    found = verdict(Modulus(F()), 2 * Cos(omega / 2), given(1, 1)).counterexample
    assert (found.point.values[omega], found.left, found.right) == (2 * pi, 2, -2)


def test_decimals_show_where_the_sides_part():
    long = Power(1 + pi + Exp(1), 40)
    found = verdict(Terms(long, Power(10, -25)), long).counterexample
    assert found.left.is_Float and abs((found.left - found.right) * 10**25 - 1) < 1e-20


def test_integral_along_a_complex_path_is_not_refuted():
    assert verdict(Integration(Conjugate(r), r, 0, j), half).status == "undecided"


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Quotient(1, Power(10, -80) * Cos(r)), Quotient(10**80, Cos(r))),
        (Terms(10**100 * Cos(r) ** 2, 10**100 * Sin(r) ** 2, 1 - 10**100), 1),
        (period(Cos(40 * omega) ** 2), half),
    ],
)
def test_cross_check_survives_small_divisors_cancellation_and_oscillation(left, right):
    found = verdict(left, right)
    assert (found.status, found.evaluated) == ("proved", True)


@pytest.mark.parametrize(
    ("left", "right"), [(total(n, 0, 10**12), 10**12 * (10**12 + 1) // 2), (period(Cos(400 * omega) ** 2), half)]
)
def test_theorem_too_large_to_cross_check_says_so(left, right):
    found = verdict(left, right)
    assert (found.status, found.evaluated) == ("proved", False)


def test_cross_check_lengthens_every_filter():
    both = Setting((Filter(Symmetry.GENERAL), Filter(Symmetry.GENERAL, L, name="g")))
    assert max(verdict(Factors(H(), Transform("g", z)), Factors(Transform("g", z), H()), both).lengths) > 4


@pytest.mark.parametrize(("left", "right"), [(H(), h(0)), (h(N / 2), h(N / 2))])
def test_faulty_kernel_is_an_internal_error_and_no_verdict(monkeypatch, left, right):
    monkeypatch.setattr(theorem, "gaps", lambda *_: iter(()))
    with pytest.raises(InternalError):
        verdict(left, right, REAL)


def test_sieve_fills_in_the_symbols_that_a_point_lacks():
    point = Point({N: Integer(2)}, {"h": (Integer(1), Integer(3))})
    assert not disagrees_at(claim(H(), h(0) + h(1) / z, REAL), point)
    assert disagrees_at(claim(H(), h(0) + h(1) * z, REAL), point)


LARGE = {
    "deep": (lambda: (nested(lambda x: Terms(x, 1), r, 3000), r), "undecided"),
    "nested moduli": (lambda: (nested(lambda x: Modulus(x + z), r, 40), r), "refuted"),
    "long number in a modulus": (lambda: (Modulus(HUGE * r + 1), r), "refuted"),
    "long number in an index": (lambda: (h(n + HUGE), h(k), REAL), "refuted"),
    "long number as a limit": (lambda: (total(h(n), -HUGE, oo), H(1), REAL), "proved"),
    "roots of many primes": (lambda: (Power(sympy.primorial(15), half), Power(sympy.primorial(14), half)), "refuted"),
    "root of a long number": (lambda: (Power(Integer(10) ** 3000 + 7, sympy.Rational(1, 3)), 1), "refuted"),
    "tower": (lambda: (nested(Exp, r, 8), 1), "undecided"),
    "long expansion": (lambda: (Terms(Floor(r), Power(1 + pi + Exp(1) + Cos(1), 5000)), 1), "refuted"),
    "long product": (lambda: (Terms(Floor(r), Factors(*(1 + Cos(i) for i in range(1, 60)))), 1), "refuted"),
    "growing fraction": (lambda: (Terms(Floor(r), nested(f, 3, 40)), 1, NONE.defining(f(t), t + 1 / t)), "undecided"),
    "growing surd": (lambda: (Terms(Floor(r), nested(f, 3 * j, 40)), 1, NONE.defining(f(t), t * t)), "refuted"),
    "a billion taps": (lambda: (H(), 0, of_length(10**9)), "undecided"),
    "large modulus": (lambda: (Floor(N / 10007), 0, REAL.assuming(Ge(N, 1), Le(N, 9))), "undecided"),
}
PAST_THE_LIMITS = {
    "shared parts": lambda: (nested(lambda x: Terms(x, Cos(x)), r, 40), r),
    "repeated squares": lambda: (nested(f, 3, 40), 1, NONE.defining(f(t), Factors(t, t))),
    "tower of nines": lambda: (nested(lambda x: Power(9, x), 9, 3), 1),
    "high power": lambda: (Power(1 + z, 9999), 1),
    "many derivatives": lambda: (Terms(Floor(r), nested(lambda x: Slope(x, r), 1 / (1 + r**2), 25)), 0),
    "many residues": lambda: (Floor(N / 63) + Floor(n / 61) + Floor(k / 59) + Floor(m / 57),) * 2,
    "many taps": lambda: (Terms(Floor(r), H(2)), 0, of_length(limits.TAPS)),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_claim_gets_a_verdict_that_can_be_printed(name):
    build, status = LARGE[name]
    with limits.time_limit():
        found = verdict(*build())
    assert found.status == status
    assert status != "refuted" or len(f"{found.counterexample.left} {found.counterexample.right}") < 5_000


@pytest.mark.parametrize("name", PAST_THE_LIMITS)
def test_claim_past_the_limits_raises(name):
    with pytest.raises(LimitError), limits.time_limit(0.2):
        verdict(*PAST_THE_LIMITS[name]())


def test_unknown_filter_is_named():
    with pytest.raises(SymlinError, match="no filter named 'h'"):
        verdict(H(), H())
