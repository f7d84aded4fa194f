"""Infinite sums, limits and integrals with cases, against sums that plain floating point takes far enough."""

import cmath
import math

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from proof.building import NONE, r, total, verdict
from sympy import Eq, Ge, Le, Lt, Rational, oo, pi

from symlin.model import terms as t
from symlin.model.claims import Setting
from symlin.model.signals import Signal
from symlin.model.terms import j, k, n, omega, z
from symlin.proof import Point
from symlin.proof.arithmetic import Balls, Diverges
from symlin.proof.evaluator import Evaluator

SAMPLES, FIRST = (3, -1, 0, 2, 5), -7
shifts = st.integers(-9, 9)


def x(index):
    return SAMPLES[index - FIRST] if 0 <= index - FIRST < len(SAMPLES) else 0


def tap(index):
    return t.Tap("x", index)


def enclosure(term):
    point = Point({}, {"x": tuple(map(sympy.S, SAMPLES))}, {"x": FIRST})
    return Evaluator(Setting(signals=(Signal("x"),)), point, Balls()).number(term)


# Each is a term in n of at most polynomial growth, and the same in plain Python.
factors = st.one_of(
    shifts.map(lambda c: (t.Terms(n, c), lambda m: m + c)),
    shifts.map(lambda c: (t.Cos(n + c), lambda m: math.cos(m + c))),
    shifts.map(lambda c: (t.Modulus(c - 2 * n), lambda m: abs(c - 2 * m))),
    shifts.map(lambda c: (t.Modulus(t.Terms(t.Sin(n), c)), lambda m: abs(math.sin(m) + c))),
    shifts.map(lambda c: (t.Quotient(1, 2 * n + 2 * c + 1), lambda m: 1 / (2 * m + 2 * c + 1))),
    shifts.map(lambda c: (t.where(n, Ge(n, c)), lambda m: m * (m >= c))),
    shifts.map(lambda c: (t.where(sympy.S.One, Eq(t.Remainder(n + c, 3), 0)), lambda m: (m + c) % 3 == 0)),
    shifts.map(lambda c: (t.Floor((n + c) / 2), lambda m: (m + c) // 2)),
    shifts.map(lambda c: (t.Terms(1, tap(c - n)), lambda m: 1 + x(c - m))),
    shifts.map(lambda c: (t.ImaginaryPart(t.Exp(j * c * n)), lambda m: cmath.exp(1j * c * m).imag)),
    shifts.map(lambda c: (total(tap(k + c), -oo, n, k), lambda m: sum(x(i + c) for i in range(-20, min(m, 20) + 1)))),
    shifts.map(lambda c: (total(tap(k), n + c, oo, k), lambda m: sum(map(x, range(max(m + c, -20), 20))))),
    shifts.map(
        lambda c: (total(k * tap(n - k), c, oo, k), lambda m: sum((m - i) * x(i) for i in range(-9, 0) if m - i >= c))
    ),
)


@settings(max_examples=60)
@given(st.lists(factors, min_size=1, max_size=2), st.sampled_from([-oo, -4, 0, 3]), st.booleans())
def test_the_enclosure_of_an_infinite_sum_holds_its_value(chosen, end, downwards):
    ends = (-oo, -end) if downwards else (end, oo)
    body = t.Factors(t.Power(Rational(-2, 3), t.Modulus(n)), *(term for term, _ in chosen))
    indices = range(int(max(ends[0], -200)), int(min(ends[1], 200)) + 1)
    wanted = sum((-2 / 3) ** abs(m) * math.prod(value(m) for _, value in chosen) for m in indices)
    found = enclosure(total(body, *ends))
    assert abs(complex(found.mid()) - wanted) <= float(found.rad()) + 1e-9 * (1 + abs(wanted))
    assert found.rad() < 1e-3


@pytest.mark.parametrize(
    ("body", "value"),
    [
        (t.Quotient(1, n**2), math.pi**2 / 6),
        (t.Quotient(1, t.Factors(n, n + 1)), 1),
        (t.Quotient(t.Sin(n), n), (math.pi - 1) / 2),
        (t.Quotient(t.Power(t.Sin(n), 2), n**2), (math.pi - 1) / 2),
        (t.Quotient(t.Power(30, n), t.Factorial(n)), math.exp(30) - 1),
    ],
)
def test_a_slow_series_is_enclosed(body, value):
    found = enclosure(total(body, 1, oo))
    assert abs(complex(found.mid()) - value) <= float(found.rad()) + 1e-12 * value
    assert found.rad() < 1e-5 * value


@pytest.mark.parametrize(("body", "grows"), [(t.Power(2, n), True), (t.Cos(n), False), (n, False)])
def test_divergence_is_certain_or_not_claimed(body, grows):
    with pytest.raises(Diverges) as raised:
        enclosure(total(body, 0, oo))
    assert raised.value.grows == grows


def test_a_theorem_carries_its_region_of_convergence():
    found = verdict(total(r**n * z**-n, 0, oo), z / (z - r))
    assert (found.status, found.convergence) == ("proved", (Lt(t.Modulus(r), t.Modulus(z), evaluate=False),))
    assert verdict(total(r**n, 0, oo), 1 / (1 - r), NONE.assuming(Ge(r, -1), Le(r, 0))).counterexample.diverges


def test_the_order_of_two_infinite_sums_is_kept():
    """Summed by rows this array gives 1, and by columns 0."""
    entry = t.Delta(n - k) - t.Delta(n - k - 1)
    assert verdict(total(total(entry, 0, oo, k), 0, oo), 0).status != "proved"
    assert verdict(total(total(entry, 0, oo), 0, oo, k), 1).status != "proved"


def test_an_integral_with_a_true_pole_has_no_value():
    found = verdict(t.Integration(t.Quotient(1, t.Power(t.Sin(omega / 2), 2)), omega, -pi, pi), 0)
    assert (found.status, found.tested) == ("undecided", False)


def test_a_limit_that_does_not_exist_is_not_tested():
    for term in (t.Limit(t.Quotient(1, omega), omega, 0), t.Limit(t.Cos(omega), omega, oo)):
        assert not verdict(term, 0).tested
    assert verdict(t.Limit(t.Quotient(t.Sin(omega), omega), omega, 0), 1).tested
