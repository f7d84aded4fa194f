"""One true claim and one false one for each rule of the prover."""

import pytest
import sympy
from proof.building import (
    ANTI,
    ANY,
    COMPLEX,
    IN_RANGE,
    NONE,
    ONE,
    REAL,
    SYM,
    THREE,
    TWO,
    A,
    F,
    H,
    K,
    L,
    M,
    given,
    h,
    half,
    omega_0,
    period,
    r,
    t,
    total,
    verdict,
)
from sympy import Eq, Ge, Le, Rational, oo, pi

from symlin.model.claims import Claim, Setting
from symlin.model.filters import FilterType
from symlin.model.terms import (
    At,
    Cases,
    Ceiling,
    Conjugate,
    Cos,
    Delta,
    Exp,
    Floor,
    ImaginaryPart,
    Integration,
    Modulus,
    N,
    Named,
    NamedSample,
    NamedSequence,
    Power,
    Quotient,
    RealPart,
    Remainder,
    Sin,
    Sinc,
    Slope,
    Transform,
    beta,
    j,
    k,
    n,
    omega,
    z,
)
from symlin.proof.kernel import Theorem

sample, grid = NamedSample("A", k), 2 * pi * k / N
b = NamedSequence("b", k)
SAMPLED = ONE.defining(sample, A(grid)).assuming(*IN_RANGE)
SHIFTED = COMPLEX.defining(NamedSequence("g", n), h(n - K))
CASCADE = Setting((FilterType.II.filter(), FilterType.IV.filter(L, "g")))
W = Named("W", omega)
cosines = 2 * sample * Cos(grid * (n - M))

# left, a right side that is true, a right side that is false, the setting
RULES = {
    "mirror": (H(), z ** (1 - N) * H(1 / z), z**-N * H(1 / z), SYM),
    "antimirror": (H(), -(z ** (1 - N)) * H(1 / z), z ** (1 - N) * H(1 / z), ANTI),
    "middle tap": (
        A(),
        h(M) + total(2 * h(M - n) * Cos(omega * n), 1, M),
        total(2 * h(M - n) * Cos(omega * n), 0, M),
        ONE,
    ),
    "floor": (
        A(),
        total(2 * h(n) * Sin(omega * (M - n)), 0, Floor(N / 2) - 1),
        total(2 * h(n) * Sin(omega * (M - n)), 0, Floor(N / 2) - 2),
        ANTI,
    ),
    "ceiling": (Ceiling(N / 2) + Floor(N / 2), N, N + Remainder(N, 2), REAL),
    "length mod 4": (A(pi), Power(-1, M) * H(-1), H(-1), ONE),
    "empty sum": (total(n, 3, 0), 0, -3, NONE),
    "empty for short filters": (total(h(n), 0, 2) + total(h(n), 3), H(1), total(h(n), 0, 2) + total(h(n), 4), REAL),
    "stride": (
        H(),
        total(h(2 * n) * z ** (-2 * n) + h(2 * n + 1) * z ** (-2 * n - 1)),
        total(h(2 * n) * z ** (-2 * n)),
        REAL,
    ),
    "all integers": (total(h(n) * z**-n, -oo, oo), H(), total(h(n) * z**-n, 1, oo), REAL),
    "half powers": (z**M * H(), z**-M * H(1 / z), z**-M * H(), TWO),
    "first moment": (total(n * h(n)), M * H(1), N / 2 * H(1), SYM),
    "geometric": (
        total(Exp(-j * omega * n)),
        Exp(-j * omega * M) * Sin(N * omega / 2) / Sin(omega / 2),
        Exp(-j * omega * M) * Sin(N * omega / 2) / (omega / 2),
        REAL,
    ),
    "weighted geometric": (total(n * r**n) * (1 - r) ** 2, r - N * r**N + (N - 1) * r ** (N + 1), r - N * r**N, REAL),
    "squares": (total(n**2), (N - 1) * N * (2 * N - 1) / 6, (N - 1) * N * (2 * N + 1) / 6, REAL),
    "powers of numbers": (total(Power(6, n)), (Power(2, N) * Power(3, N) - 1) / 5, Power(6, N) / 5, REAL),
    "surds": (
        Cos(pi / 4) + Sin(pi / 3) + 4 * Cos(pi / 5),
        (sympy.sqrt(2) + sympy.sqrt(3)) / 2 + 1 + sympy.sqrt(5),
        sympy.sqrt(7),
        NONE,
    ),
    "squared modulus": (Modulus(F()) ** 2, A() ** 2, F() ** 2, ANTI),
    "modulus": (Modulus(F()), Modulus(A()), A(), ONE),
    "modulus of given taps": (Modulus(F()), 4 * Cos(omega / 2) ** 2, 4 * Cos(omega) ** 2, given(1, 2, 1)),
    "root": (Modulus(F()), Power(RealPart(F()) ** 2 + ImaginaryPart(F()) ** 2, half), RealPart(F()), REAL),
    "conjugate symmetry": (
        h(n),
        Exp(2 * j * beta) * Conjugate(h(N - 1 - n)),
        Exp(j * beta) * Conjugate(h(N - 1 - n)),
        COMPLEX,
    ),
    "conjugate mirror": (
        H(),
        Exp(2 * j * beta) * z ** (1 - N) * Conjugate(H(1 / Conjugate(z))),
        Exp(2 * j * beta) * z ** (1 - N) * H(1 / z),
        COMPLEX,
    ),
    "real amplitude": (A(), Conjugate(A()), A(-omega), COMPLEX),
    "correlation": (
        total(h(n) * h(N - 1 - n)),
        Exp(2 * j * beta) * total(Modulus(h(n)) ** 2),
        total(Modulus(h(n)) ** 2),
        COMPLEX,
    ),
    "shift": (total(NamedSequence("g", n) * z**-n, K, K + N - 1), z**-K * H(), z**K * H(), SHIFTED),
    "inverse DTFT": (h(n), period(F() * Exp(j * omega * n)), period(F() * Exp(j * omega)), ANY),
    "Parseval": (period(Modulus(F()) ** 2), total(Modulus(h(n)) ** 2), total(h(n) ** 2), ANY),
    "integral by parts": (
        Integration(omega * Exp(j * omega * n), omega, -pi, pi),
        Cases(0, Eq(n, 0), -2 * pi * j * Power(-1, n) / n, True),
        0,
        NONE,
    ),
    "inverse DFT": (
        h(n),
        total(F(grid + omega_0) * Exp(j * (grid + omega_0) * n), index=k) / N,
        total(F(grid + omega_0) * Exp(j * grid * n), index=k) / N,
        ANY.assuming(*IN_RANGE),
    ),
    "half the samples": (
        N * h(n),
        NamedSample("A", 0) + total(cosines, 1, M, k),
        NamedSample("A", 0) + total(cosines, 1, M - 1, k),
        SAMPLED,
    ),
    "nested sums": (total(total(h(k), 0, n, k)), total((N - n) * h(n)), total(n * h(n)), REAL),
    "two filters": (
        H() * Transform("g", z),
        -(z ** (2 - N - L)) * H(1 / z) * Transform("g", 1 / z),
        z ** (2 - N - L) * H(1 / z) * Transform("g", 1 / z),
        CASCADE,
    ),
    "group delay": (-ImaginaryPart(Quotient(Slope(F(), omega), F())), M, N / 2, COMPLEX),
    "derivative at a point": (At(Slope(H(), z), z, 1), -total(n * h(n)), total(n * h(n)), REAL),
    "sinc": (total(h(k) * Sinc(n - k), index=k), h(n), h(n - 1), REAL),
    "interpolation": (total(h(n) * Sinc(M + t - n)), total(h(n) * Sinc(M - t - n)), total(h(n) * Sinc(t - n)), SYM),
    "impulse": (total(h(k) * Delta(n - k), -oo, oo, k), h(n), h(-n), REAL),
    "cases": (
        A(),
        total(b * Cos(omega * k), 0, M, k),
        total(b * Cos(omega * k), 1, M, k),
        ONE.defining(b, Cases(h(M), Eq(k, 0), 2 * h(M - k), Ge(k, 1))),
    ),
    "no capture": (
        total(NamedSequence("b", n)),
        total(total(h(k) * (n - k), index=k)),
        0,
        REAL.defining(b, total(h(n) * (k - n))),
    ),
    "written out": (
        A(),
        h(2) + 2 * h(1) * Cos(omega) + 2 * h(4) * Cos(2 * omega),
        h(2) + 2 * h(1) * Cos(omega),
        Setting((FilterType.I.filter(5),)),
    ),
    "sum that is not negative": (Modulus(F()), 2 + 2 * Cos(omega), -2 - 2 * Cos(omega), given(1, 2, 1)),
    "arch of a cosine": (
        Modulus(F()),
        2 * Cos(omega / 2),
        2 * Cos(omega),
        given(1, 1).assuming(Ge(omega, -pi), Le(omega, pi)),
    ),
    "power of a sum": (
        Power(1 + Exp(-j * omega), N),
        Exp(-j * omega * N / 2) * Power(2 * Cos(omega / 2), N),
        Power(2 * Cos(omega / 2), N),
        REAL,
    ),
    "modulus of an index": (total(h(Modulus(n)), 1 - N), 2 * H(1) - h(0), 2 * H(1), REAL),
    "circular index": (h(Remainder(-n, N)), h(N - n) + h(0) * Delta(n), h(N - n), REAL.assuming(*IN_RANGE)),
    "case for one frequency": (
        total(Exp(j * omega * n)),
        Cases(N, Eq(omega, 0), (Exp(j * omega * N) - 1) / (Exp(j * omega) - 1), True),
        Cases(N + 1, Eq(omega, 0), (Exp(j * omega * N) - 1) / (Exp(j * omega) - 1), True),
        REAL,
    ),
    "one frequency assumed": (F(), H(1), H(-1), REAL.assuming(Eq(omega, 0))),
    "range of a real": (Cos(omega) ** 2, 1 - Sin(omega) ** 2, Sin(omega), NONE.assuming(Ge(omega, 2), Le(omega, 3))),
}


@pytest.mark.parametrize("rule", RULES)
def test_true_claim_is_proved(rule):
    left, right, _, setting = RULES[rule]
    found = verdict(left, right, setting)
    assert (found.status, found.reason) == ("proved", "")


@pytest.mark.parametrize("rule", RULES)
def test_false_claim_is_refuted_with_sides_that_differ(rule):
    left, _, wrong, setting = RULES[rule]
    found = verdict(left, wrong, setting)
    assert found.status == "refuted"
    assert abs(complex(found.counterexample.left - found.counterexample.right)) > 1e-9


@pytest.mark.parametrize(("setting", "length"), [(ONE, 63), (TWO, 62), (REAL, 62)])
def test_sum_to_sixty_first_fails_past_61_taps(setting, length):
    found = verdict(H(), total(h(n) * z**-n, 0, 60), setting).counterexample
    assert found.point.values[N] == length
    assert found.point.taps["h"] == (1, *[0] * (length - 2), 1)
    assert (found.left, found.right) == (2, 1)


@pytest.mark.parametrize("places", [40, 400])
def test_tiny_scaling_is_refuted(places):
    found = verdict(H(), (1 + Power(10, -places)) * z ** (1 - N) * H(1 / z), ONE).counterexample
    assert found.right - found.left == Rational(1, 10**places)


def test_fault_that_hides_at_many_lengths_is_found():
    hidden = sympy.prod(N - length for length in range(2, 42, 2))
    assert verdict(hidden * h(0), 0, TWO).counterexample.point.values[N] == 42


def test_fault_at_one_distant_length_is_found():
    assert verdict(Delta(N - 1001) * h(0), 0, ONE).counterexample.point.values[N] == 1001


def test_fault_out_of_reach_is_neither_proved_nor_tested():
    found = verdict(H(), total(h(n) * z**-n, 0, 10**12), ONE)
    assert (found.status, found.tested) == ("undecided", False)


@pytest.mark.parametrize(("term", "role"), [(total(h(n), 0, M), "limit"), (h(M), "index")])
def test_half_integer_is_named(term, role):
    found = verdict(term, term, TWO).counterexample
    assert (found.not_integer, found.role, found.left) == (M, role, half)


def test_arbitrary_functions_are_proved_or_left_alone():
    assert verdict(W * (F() - 1), W * F() - W, REAL).status == "proved"
    found = verdict(W, Named("W", -omega), REAL)
    assert (found.status, found.tested) == ("undecided", False)


def test_true_claim_outside_the_fragment_is_only_tested():
    found = verdict(Modulus(F()), 6 + 8 * Cos(omega) + 2 * Cos(2 * omega), given(1, 4, 6, 4, 1))
    assert (found.status, found.tested, found.lengths) == ("undecided", True, (5,))


@pytest.mark.parametrize(
    ("left", "right", "setting"),
    [
        (Quotient(H(-1), H(1)), 5, THREE),
        (Quotient(1, Sin(pi * n)), 1, NONE),
        (1, 2, REAL.assuming(Le(N, 0))),
        (Power(z**2, half), z, NONE),
        (Power(r**2, half), r, NONE),
        (Power(Exp(j * omega), half), Exp(j * omega / 2), NONE),
        (total(2**n, 0, oo), -1, NONE),
        (total(b, 0, 3, k), 3, NONE.defining(b, Cases(1, Ge(k, 1)))),
        (total(Exp(j * grid * n), index=k), N * Delta(n), REAL),
        (Slope(Conjugate(z), z), 0, NONE),
        (At(Slope(Sinc(t), t), t, n), Power(-1, n) / n + Delta(n), NONE),
        (b, 1, NONE.defining(b, b + 1)),
    ],
)
def test_vacuous_or_subtly_false_claim_is_not_proved(left, right, setting):
    assert verdict(left, right, setting).status != "proved"


def test_only_the_kernel_makes_a_theorem():
    with pytest.raises(TypeError):
        Theorem(Claim(sympy.S.One, sympy.S.Zero))
