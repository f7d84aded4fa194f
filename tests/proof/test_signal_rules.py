"""The kernel alone, with no cross-check to help it: it must prove one right side and refuse the other."""

# ruff: noqa: E501

import pytest
import sympy
from proof.building import NONE, K, L, claim, r, total
from sympy import And, Eq, Ge, Gt, Le, Lt, oo, pi, true

from symlin.model.claims import Claim, Setting
from symlin.model.signals import Mirror, Signal
from symlin.model.terms import (
    Binomial,
    Cases,
    Conjugate,
    Delta,
    Exp,
    Factorial,
    Floor,
    Integration,
    Modulus,
    Power,
    Quotient,
    Remainder,
    Slope,
    Tap,
    Transform,
    j,
    k,
    n,
    omega,
    where,
    z,
)  # fmt: skip
from symlin.proof.kernel import Theorem, prove

ONE = sympy.S.One
ANY = Setting(signals=(Signal("x"),))
POSITIVE, COUNT = NONE.assuming(Ge(L, 1)), NONE.assuming(Ge(K, 0))


def x(index):
    return Tap("x", index)


def signal(**facts):
    return Setting(signals=(Signal("x", **facts),))


def band(edge):
    return Integration(where(ONE, Le(omega, edge)), omega, 0, pi)


RULES = {
    "real signal": (Conjugate(x(n)), x(n), x(-n), signal(real=True)),
    "complex signal": (Conjugate(Conjugate(x(n))), x(n), Conjugate(x(n)), ANY),
    "causal signal": (Transform("x", z), total(x(n) * z**-n, 0, oo), total(x(n) * z**-n, 1, oo), signal(first=0 * ONE)),
    "mirrored support": (x(4), 0, x(3), signal(first=0 * ONE, mirror=Mirror(1, 3 * ONE))),
    "odd signal": (x(0), 0, x(1), signal(mirror=Mirror(-1, 0 * ONE))),
    "hermitian signal": (x(-n), Conjugate(x(n)), x(n), signal(mirror=Mirror(1, 0 * ONE, True))),
    "series upwards": (total(n * r**n, 2, oo), r / (1 - r) ** 2 - r, r / (1 - r) ** 2, NONE),
    "series downwards": (total(z**n, -oo, 1), z**2 / (z - 1), z / (z - 1), NONE),
    "quotient": (L * Floor(n / L) + Remainder(n, L), n, n + Delta(L - 3), POSITIVE),
    "negative modulus": (Remainder(n + L, L), Remainder(n, L), n, POSITIVE),
    "stride of zero": (total(total(x(n * L + k), -oo, oo), 0, L - 1, k), Transform("x", 1), 0, ANY.assuming(Ge(L, 1))),
    "stride that may be zero": (
        total(total(x(n * L + k), -oo, oo), 0, L - 1, k), where(Transform("x", 1), Ge(L, 1)), Transform("x", 1), ANY,
    ),
    "comb": (total(Exp(2 * j * pi * k * n / L), 0, L - 1, k), L * Delta(Remainder(n, L)), L * Delta(n), POSITIVE),
    "sign of a real": (Modulus(r), Cases(r, Ge(r, 0), -r, true), r, NONE),
    "edge of a case": (where(ONE, Ge(r, 1)), 1 - where(ONE, Lt(r, 1)), where(ONE, Gt(r, 1)), NONE),
    "pi": (where(ONE, Lt(r, pi)), 1, 0, NONE.assuming(Le(r, 3))),
    "cut inside": (band(r), r, pi, NONE.assuming(Gt(r, 0), Lt(r, pi))),
    "cut anywhere": (band(r), Cases(0, Le(r, 0), r, Le(r, pi), pi, true), r, NONE),
    "integral downwards": (Integration(Modulus(omega), omega, 1, -2), -5 * ONE / 2, 5 * ONE / 2, NONE),
    "band": (Integration(where(ONE, And(Ge(omega, r), Le(omega, 1))), omega, -9, 9), 1 - r, 1, NONE.assuming(Ge(r, 0), Le(r, 1))),
    "power of a sum": (Power(1 + z, K + 1), (1 + z) * Power(1 + z, K), Power(1 + z, K), NONE),
    "power of zero": (Power(Modulus(r) - Modulus(r), K), Delta(K), 0, COUNT),
    "slope of a power": (Slope(Power(1 + z, K), z), K * Power(1 + z, K - 1), K * Power(1 + z, K), NONE),
    "binomial theorem": (total(k**2 * Binomial(K, k), 0, K, k), K * (K + 1) * Power(2, K - 2), K**2 * Power(2, K - 1), COUNT),
    "binomials left out": (total(Binomial(K, k), 1, K - 1, k), Power(2, K) - 2 + Delta(K), Power(2, K) - 2, COUNT),
    "alternating binomials": (total(k * Power(-1, k) * Binomial(K, k), -oo, oo, k), -Delta(K - 1), 0, COUNT),
    "factorial": (Quotient(Factorial(K + 2), Factorial(K)), (K + 1) * (K + 2), K * (K + 1), COUNT),
}  # fmt: skip


@pytest.mark.parametrize(("left", "right", "wrong", "setting"), RULES.values(), ids=RULES)
def test_kernel_proves_the_rule_and_refuses_its_neighbour(left, right, wrong, setting):
    assert isinstance(found := prove(claim(left, right, setting)), Theorem), found.reason
    assert not isinstance(prove(claim(left, wrong, setting)), Theorem)


@pytest.mark.parametrize(
    ("left", "true_relation", "false_relation", "right"),
    [
        (n, "<", ">=", n + 1),
        (Modulus(z) ** 2, ">=", ">", 0),
        (Modulus(r), ">=", ">", r),
        (pi, ">", "<", 3),
        (2 * n, "!=", "=", 1),
    ],
)
def test_kernel_tells_a_strict_inequality_from_a_weak_one(left, true_relation, false_relation, right):
    found = [prove(Claim(left, sympy.S(right), relation=each)) for each in (true_relation, false_relation)]
    assert [isinstance(each, Theorem) for each in found] == [True, False]


def test_an_irrational_value_does_not_empty_a_case():
    both = Cases(where(ONE, Eq(r, Power(2, ONE / 2))), Gt(r, 5 * ONE / 4), 0, true)
    assert not isinstance(prove(claim(both, 0)), Theorem)
