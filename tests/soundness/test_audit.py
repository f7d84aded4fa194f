"""The topics are true as drawn, and the audit notices each kind of wrong verdict about them."""

import math
import random
from dataclasses import replace
from types import SimpleNamespace

import pytest
from soundness import audit, messages
from soundness.campaign import trial
from soundness.claims import Claim, Filter
from soundness.spoiling import TOPICS, true_claim
from soundness.topics import equal
from soundness.trees import (
    H,
    N,
    a,
    between,
    compare,
    conj,
    cos,
    delta,
    h,
    having,
    infinity,
    k,
    modulus,
    n,
    omega,
    pi,
    plus_minus,
    sequence,
    sin,
    total,
    transformed,
    tree,
    z,
)

x, X, Xf, _ = sequence("x")
ZERO, ONE = tree(0), tree(1)
MULTIPLE = compare(omega, "==", k * pi)
SINE, COSINE = equal(sin(omega), ZERO, MULTIPLE), equal(cos(omega), ONE, MULTIPLE)
SERIES = equal(total(a**n * z**-n, n, 0, infinity), z / (z - a))
INSIDE = replace(SERIES, conditions=(compare(modulus(z), "<", modulus(a)),))
REVERSAL = equal(transformed(x(-n), omega), conj(Xf(omega)))
AVERAGE = Claim((H(1), N), filters=(Filter("h", "symmetric", N, "h[n] = 1/N", 1 / N),))
REGION = "holds in the region of convergence, "
DIVERGES = "an infinite sum in it diverges at {}, which its conditions allow"


def fault(claim, status, message="", *notes):
    finding = SimpleNamespace(status=status, message=message, notes=[f"assumed: {note}" for note in notes])
    return audit.examine(claim, finding)[1].split(":")[0]


@pytest.mark.parametrize("topic", TOPICS)
def test_claims_of_each_topic_are_true_and_judged_rightly(topic):
    rng = random.Random(topic)
    claims = [true_claim(rng, topic) for _ in range(8)]
    assert [each.latex for each in claims if audit.truth(each) != "true"] == []
    result = trial(replace(claims[0], assumed=False))
    assert not result.fault, str(result)


@pytest.mark.parametrize(
    ("claim", "said", "expected"),
    [
        (SINE, [], ""),
        (COSINE, [], "false, but proved"),
        (equal(plus_minus(a, 1), a + 1), [], "false, but proved"),
        (Claim((a * a, a**2, ZERO), ("==", ">")), [], "false, but proved"),
        (AVERAGE, [], "false, but proved"),
        (REVERSAL, [], "false, but proved"),
        (REVERSAL, ["the proof needs x to be real"], ""),
        (equal(conj(x(n)), x(n)), ["the proof needs x to be real"], "assumes too much"),
        (equal(total(1, n, 0, N - 1), N), [], "false, but proved"),
        (equal(total(1, n, 0, N - 1), N), ["", "N ≥ 1 (as it implies)"], ""),
        (equal(delta(N), ZERO), ["", "N ≥ 1 (as it implies)"], "assumes too much"),
        (equal(modulus(n), n), ["", "n ≥ 0 (as it implies)"], "assumes too much"),
        (equal(n / n, ONE), ["", "n ≠ 0 (as it implies)"], ""),
        (equal(delta(n), ZERO), ["", "n ≠ 0 (as it implies)"], "assumes too much"),
        (equal(a, a), ["", "a is an integer"], "assumes too much"),
        (equal(conj(z), 1 / z), ["", "z = e^(jω), as one side has only z"], "assumes too much"),
        (equal(1 / sin(omega), ONE, MULTIPLE), [], "defined nowhere, but proved"),
        (equal(n, n, between(1, n, 0)), [], "defined nowhere, but proved"),
        (SERIES, [REGION + "|z| > |a|"], ""),
        (SERIES, [REGION + "|z| > |a|/2"], "diverges in the printed region"),
        (SERIES, [REGION + "|z| ≥ |a|"], "diverges in the printed region"),
        (SERIES, [], "diverges in the printed region"),
        (
            replace(SERIES, conditions=(compare(2 * modulus(z), ">", modulus(a)),)),
            [REGION + "|z| > |a|"],
            "diverges in the stated region",
        ),
    ],
)
def test_wrong_proof_is_noticed(claim, said, expected):
    assert fault(claim, "proved", *said) == expected


@pytest.mark.parametrize(
    ("claim", "message", "expected"),
    [
        (COSINE, "fails at k = 1, ω = π: the left side is -1 and the right side is 1", ""),
        (COSINE, "fails at k = 1, ω = π: the left side is 0 and the right side is 1", "wrong values of the sides"),
        (COSINE, "fails at k = 2, ω = 2π", "refuted where it does not fail"),
        (COSINE, "fails at k = 1/2, ω = π/2", "counterexample breaks a condition"),
        (COSINE, "fails at ω = ?", "unreadable message"),
        (SINE, "fails at ω = π/2", "counterexample breaks a condition"),
        (
            equal(h(0), ZERO, between(1, k, N - 1), kind="I"),
            "fails at N = 1, h = [1]",
            "counterexample breaks a condition",
        ),
        (equal(h(0), h(N - 1), kind="II"), "fails at N = 2, h = [1, 2]", "counterexample breaks a condition"),
        (AVERAGE, "fails at N = 2, h = [1/2, 1/2]", ""),
        (AVERAGE, "fails at N = 2, h = [2, 2]", "counterexample breaks a condition"),
        (REVERSAL, "fails at x[n] = δ[n-1] + jδ[n], ω = π/2", ""),
        (REVERSAL, "fails at x[n] = δ[n-1], ω = π/2", "refuted where it does not fail"),
        (
            replace(REVERSAL, conditions=(having("x", "real"),)),
            "fails at x[n] = jδ[n]",
            "counterexample breaks a condition",
        ),
        (REVERSAL, "fails at x = 1, ω = π/2", "counterexample has a number for a signal"),
        (INSIDE, DIVERGES.format("a = 2, z = 1"), ""),
        (INSIDE, DIVERGES.format("a = 2, z = 2"), "counterexample breaks a condition"),
        (SERIES, DIVERGES.format("a = 1, z = 2"), "refuted where it converges"),
        (SERIES, DIVERGES.format("a = 2, z = 1"), "refuted outside a region that nobody stated"),
        (SERIES, "fails at a = 2, z = 1", "refuted where it does not fail"),
    ],
)
def test_wrong_refutation_is_noticed(claim, message, expected):
    assert fault(claim, "refuted", message) == expected


def test_crash_is_noticed():
    assert trial(SINE, lambda *_, **__: 1 / 0).fault == "crash"


def test_counterexample_is_read():
    found = messages.counterexample(
        "fails for Type I at N = 3, h = [1, 0, 1], x[n] = δ[n-1] + jδ[n], ω = π/2, z = 1 + j: so"
    )
    assert found == {"N": 3, "h": [1, 0, 1], "x": {0: 1j, 1: 1}, "omega": math.pi / 2, "z": 1 + 1j}
