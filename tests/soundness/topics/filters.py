"""Claims about two filters, and about taps that are given by a formula."""

from soundness.claims import Claim, Filter
from soundness.oracle import KINDS
from soundness.topics import one_of
from soundness.trees import (
    A,
    F,
    H,
    L,
    M,
    N,
    a,
    binomial,
    conj,
    cos,
    delta,
    exp,
    h,
    j,
    k,
    modulus,
    n,
    omega,
    sequence,
    sin,
    step,
    total,
    tree,
    z,
)

g, G, Gf, _ = sequence("g")


def second_filter(rng):
    first, second = (rng.choice(("I", "II", "III", "IV", "symmetric", "antisymmetric")) for _ in range(2))
    (sign, odd), (other_sign, other_odd) = KINDS[first], KINDS[second]
    length = L if None in (odd, other_odd) else one_of(rng, L, N if odd == other_odd else N + 1)
    last, both = N + length - 2, sign * other_sign

    def cascade(i):
        return total(h(k) * g(i - k), k, 0, N - 1)

    sides = one_of(
        rng,
        (H(z) * G(z), both * z**-last * H(1 / z) * G(1 / z)),
        (H(z) * G(z), total(cascade(n) * z**-n, n, 0, last)),
        (cascade(n), both * cascade(last - n)),
        (H(z) + G(z), sign * z ** (1 - N) * H(1 / z) + other_sign * z ** (1 - length) * G(1 / z)),
        (F(omega) * conj(Gf(omega)), other_sign * exp(j * omega * (length - 1)) * F(omega) * Gf(omega)),
        (total(h(n) * g(n), n, 0, N - 1), both * total(h(N - 1 - n) * g(length - 1 - n), n, 0, length - 1)),
    )
    return Claim(sides, filters=(Filter("h", first, N), Filter("g", second, length)))


def _given(text, tap, kind="symmetric", length=N, **rest):
    return Filter("h", kind, tree(length), text, tree(tap), **rest)


def taps_by_formula(rng):
    c, delay = rng.randint(2, 4), exp(-j * omega * (N - 1) / 2)
    dirichlet, run = sin(omega * N / 2) / sin(omega / 2), (1 - z**-N) / (1 - 1 / z)
    spec, *identities = one_of(
        rng,
        (_given("h[n] = 1/N", 1 / N), (N * A(omega), dirichlet), (N * H(z), run), (H(1), 1)),
        (_given("y[n] = y[n-1] + x[n] - x[n-N]", 1), (H(z), run), (F(omega), delay * dirichlet)),
        (_given("H(z) = \\frac{1-z^{-N}}{1-z^{-1}}", 1), (h(n), step(n) - step(n - N)), (H(1), N)),
        (_given("h[n] = a^n", a**n, "general"), (H(z) * (1 - a / z), 1 - a**N * z**-N)),
        (_given(f"h[n] = n + {c}", n + c, "general"), (2 * H(1), N * (N - 1 + 2 * c))),
        (
            _given("h[n] = 1, -M \\le n \\le M", 1, length=2 * M + 1, first=-M),
            (F(omega), sin(omega * (2 * M + 1) / 2) / sin(omega / 2)),
            (H(z), H(1 / z)),
        ),
        (
            _given("y[n] = x[n] - x[n-N+1]", delta(n) - delta(n - N + 1), "antisymmetric"),
            (A(omega), 2 * sin(omega * (N - 1) / 2)),
            (H(z), 1 - z ** (1 - N)),
        ),
        (
            _given("H(z) = (1+z^{-1})^{N-1}", binomial(N - 1, n)),
            (A(omega), (2 * cos(omega / 2)) ** (N - 1)),
            (H(1), 2 ** (N - 1)),
            (h(n), h(N - 1 - n)),
        ),
        (
            _given(f"h[n] = \\delta[n] - \\delta[n-{c}]", delta(n) - delta(n - c), "antisymmetric", c + 1),
            (A(omega), 2 * sin(c * omega / 2)),
            (modulus(F(omega)) ** 2, 2 - 2 * cos(c * omega)),
        ),
        (
            _given(f"y[n] = x[n] + {c}x[n-1] + x[n-2]", 1 + (c - 1) * delta(n - 1), length=3),
            (A(omega), c + 2 * cos(omega)),
            (H(-1), 2 - c),
        ),
    )
    return Claim(rng.choice(identities), filters=(spec,))


WEIGHTS = {second_filter: 5, taps_by_formula: 8}
