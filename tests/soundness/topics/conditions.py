"""Claims that are true only because of their conditions."""

from soundness.topics import equal, one_of
from soundness.trees import (
    A,
    F,
    H,
    N,
    a,
    b,
    between,
    compare,
    congruent,
    conj,
    cos,
    delta,
    exp,
    floor,
    h,
    imaginary,
    j,
    k,
    listed,
    m,
    mod,
    modulus,
    n,
    omega,
    parity,
    pi,
    r,
    sin,
    step,
    total,
    tree,
    z,
)


def _over_taps(body):
    return total(body, n, 0, N - 1)


def frequencies(rng):
    c = rng.randint(1, 3)
    multiple, grid = compare(omega, "==", k * pi), compare(omega, "==", 2 * pi * k / N)
    ends, waves = listed(omega, 0, pi), _over_taps(exp(j * omega * n))
    return one_of(
        rng,
        equal(sin(c * omega), 0, rng.choice((multiple, ends))),
        equal(cos(omega * n), (-1) ** (k * n), multiple),
        equal(exp(j * c * omega), exp(-j * c * omega), rng.choice((multiple, ends))),
        equal(imaginary(F(omega)), 0, rng.choice((multiple, ends)), kind="general"),
        equal(F(omega), 0, rng.choice((multiple, ends)), kind="III"),
        equal(A(omega), 0, compare(omega, "==", (2 * k + 1) * pi), kind="II"),
        equal(A(omega), 0, rng.choice((compare(omega, "==", 2 * k * pi), listed(omega, 0, 2 * pi))), kind="IV"),
        equal(waves, 0, grid, between(1, k, N - 1)),
        equal(waves, N * delta(k), grid, between(0, k, N - 1)),
        equal(exp(j * omega * (N + c)), exp(j * omega * c), grid, between(0, k, N - 1)),
        equal(F(omega), _over_taps(h(n) * exp(j * omega * (N - n))), grid, between(0, k, N - 1), kind="general"),
    )


def circles(rng):
    c, unit, polar = rng.randint(1, 3), compare(modulus(z), "==", 1), compare(z, "==", r * exp(j * omega))
    return one_of(
        rng,
        equal(conj(z) ** c, z**-c, unit),
        equal(modulus(H(z)) ** 2, H(z) * H(1 / z), unit, kind="general"),
        equal(modulus(z - a) ** 2, modulus(1 - a * z) ** 2, unit),
        equal(z * conj(z), c * c, compare(modulus(z), "==", c)),
        equal(H(z), _over_taps(h(n) * r**-n * exp(-j * omega * n)), polar, kind="general"),
        equal(z**c + conj(z) ** c, 2 * r**c * cos(c * omega), polar),
        equal(modulus(z), r, polar, compare(r, ">", 0)),
        equal(z**c + z**-c, 2 * cos(c * omega), *rng.choice(([], [compare(z, "==", exp(j * omega))]))),
        equal(modulus(1 - modulus(z)), 1 - modulus(z), compare(modulus(z), "<", 1)),
        equal(H(z), 0, listed(z, 1, -1), kind="III"),
        equal(H(z), H(1 / z), listed(z, 1, -1), kind="general"),
    )


def congruences(rng):
    q, c = rng.choice((3, 4, 6)), rng.randint(0, 2)
    return one_of(
        rng,
        equal(A(pi), H(-1), congruent(N, 4, 1), kind="I"),
        equal(A(pi), -H(-1), congruent(N, 4, 3), kind="I"),
        equal(H(-1), 0, parity(N, 0), kind="symmetric"),
        equal(H(-1), 0, parity(N, 1), kind="antisymmetric"),
        equal(exp(2 * j * pi * N / q), exp(2 * j * pi * c / q), congruent(N, q, c)),
        equal(q * floor(N / q), N - c, congruent(N, q, c)),
        equal(_over_taps(j**n), 0, congruent(N, 4, 0)),
        equal(_over_taps((-1) ** n), 1, parity(N, 1)),
        equal(cos(pi * (N - 1) / 2), 1, compare(N, "==", 4 * m + 1)),
    )


def ranges(rng):
    c = rng.randint(1, 4)
    return one_of(
        rng,
        equal(step(n) - step(n - N), 1, between(0, n, N - 1)),
        equal(mod(n + c * N, N), n, between(0, n, N - 1)),
        equal(h(n), 0, rng.choice((compare(n, ">=", N), compare(n, "<", 0))), kind="general"),
        equal(modulus(n - c), n - c, compare(n, ">=", c)),
        equal(floor(n / (c + 1)), 0, between(0, n, c)),
        equal(total(h(k), k, 0, n), H(1), compare(n, ">=", N - 1), kind="general"),
        equal(modulus(sin(omega / c)), sin(omega / c), between(0, omega, c * pi)),
        equal(modulus(cos(omega)), -cos(omega), between(pi / 2, omega, 3 * pi / 2)),
        equal(modulus(a) + modulus(a - c), c, between(0, a, c, rng.choice(("<", "<=")))),
        equal(modulus(omega - pi), pi - omega, between(-pi, omega, pi)),
    )


def absent_indices(rng):
    """The sides lack k, but its range says something of N."""
    c = rng.randint(0, 3)
    return one_of(
        rng,
        equal(step(N - c - 1), 1, between(c, k, N - 1)),
        equal(delta(N - 1) * h(0), 0, between(1, k, N - 1), kind="general"),
        equal(total(h(n), n, 0, c), H(1), between(N - 1, k, c), kind="general"),
        equal(H(z), z ** (1 - N) * H(1 / z), between(c, k, N - 1), kind="symmetric"),
        equal(modulus(N - c), N - c, between(c, k, N)),
        equal(_over_taps(exp(2 * j * pi * n / N)), 0, between(1, k, N - 1)),
    )


def values(rng):
    c = rng.randint(2, 4)
    given = compare(a, "==", tree(1) / c)
    return one_of(
        rng,
        equal(c * a**2, a, given),
        equal(a**n * c**n, 1, given),
        equal(_over_taps(a**n) * (c - 1), c * (1 - c**-N), given),
        equal(H(a), _over_taps(h(n) * c**n), given, kind="general"),
        equal(a**2, c * c, listed(a, c, -c)),
        equal(n * (n - 1) * (n - c), 0, listed(n, 0, 1, c)),
        equal(a * b, 1, given, compare(b, "==", c)),
    )


WEIGHTS = {frequencies: 8, circles: 7, congruences: 4, ranges: 6, absent_indices: 3, values: 3}
