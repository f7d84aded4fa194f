"""Claims with several parts: cases, both signs of a ±, and chains of inequalities."""

from soundness.claims import Claim, Filter
from soundness.topics import equal, one_of
from soundness.trees import (
    F,
    H,
    N,
    a,
    b,
    between,
    cases,
    compare,
    conj,
    cos,
    cutoff,
    delta,
    exp,
    floor,
    h,
    integral,
    j,
    k,
    listed,
    modulus,
    n,
    omega,
    otherwise,
    parity,
    pi,
    plus_minus,
    sin,
    step,
    theta,
    total,
    z,
)


def integer_cases(rng):
    c, odd = rng.randint(0, 3), rng.randint(0, 1)
    return one_of(
        rng,
        equal(modulus(n - c), cases(n - c, compare(n, ">=", c), c - n, rng.choice((otherwise, compare(n, "<", c))))),
        equal(step(n) - step(n - c - 1), cases(1, between(0, n, c), 0, otherwise)),
        equal((-1) ** (n + odd), cases(1, parity(n, odd), -1, parity(n, 1 - odd))),
        equal(floor(n / 2), cases(n / 2, parity(n, 0), (n - 1) / 2, otherwise)),
        equal(total((-1) ** n, n, 0, N - 1), cases(1, parity(N, 1), 0, parity(N, 0))),
        equal(delta(n) + delta(n - c - 1), cases(1, listed(n, 0, c + 1), 0, otherwise)),
        equal(H(-1), cases(0, parity(N, 0), total((-1) ** n * h(n), n, 0, N - 1), otherwise), kind="symmetric"),
        equal(a**n * step(n - c), cases(0, compare(n, "<", c), a**n, otherwise)),
    )


def real_cases(rng):
    c = rng.randint(1, 3)
    return one_of(
        rng,
        equal(modulus(a - c), cases(a - c, compare(a, ">", c), c - a, otherwise)),
        equal(modulus(a - b) + a + b, cases(2 * a, compare(a, ">=", b), 2 * b, compare(a, "<", b))),
        equal(
            modulus(omega + c) - modulus(omega - c),
            cases(2 * omega, compare(modulus(omega), "<=", c), 2 * c, compare(omega, ">", c), -2 * c, otherwise),
        ),
        equal(total(a**n, n, 0, N - 1), cases(N, compare(a, "==", 1), (1 - a**N) / (1 - a), otherwise)),
        equal(total(z**n, n, 0, N - 1), cases((1 - z**N) / (1 - z), compare(z, "!=", 1), N, otherwise)),
    )


def ideal_responses(rng):
    edge = one_of(rng, cutoff, cutoff, pi / 2, pi / 3)
    inside, wave = compare(modulus(omega), "<=", edge), sin(edge * n) / (pi * n)
    response, taps = one_of(
        rng,
        (cases(1, inside, 0, otherwise), wave),
        (cases(1, inside, 0, otherwise), cases(edge / pi, compare(n, "==", 0), wave, otherwise)),
        (cases(0, inside, 1, otherwise), cases(1 - edge / pi, compare(n, "==", 0), -wave, otherwise)),
        (cases(-j, compare(omega, ">", 0), j, otherwise), (1 - (-1) ** n) / (pi * n)),
    )
    return equal(integral(response * exp(j * omega * n), omega, -pi, pi) / (2 * pi), taps)


def both_signs(rng):
    c, kind = rng.randint(1, 3), rng.choice(("linear-phase", "symmetric", "antisymmetric"))
    return one_of(
        rng,
        equal(exp(plus_minus(0, j * c * omega)), plus_minus(cos(c * omega), j * sin(c * omega))),
        equal(cos(plus_minus(omega, theta)), plus_minus(cos(omega) * cos(theta), sin(omega) * sin(theta), -1)),
        equal(plus_minus(a, c * b) ** 2, plus_minus(a**2 + c * c * b**2, 2 * c * a * b)),
        equal(plus_minus(1, z**c) * plus_minus(1, z**c, -1), 1 - z ** (2 * c)),
        equal(h(n), plus_minus(0, h(N - 1 - n)), kind=kind),
        equal(H(z), plus_minus(0, z ** (1 - N) * H(1 / z)), kind=kind),
    )


def chains(rng):
    c, power = rng.randint(1, 3), modulus(F(omega)) ** 2
    general = (Filter("h", "general", N),)
    return one_of(
        rng,
        Claim((F(omega) * F(-omega), power, 0), ("==", ">="), filters=general),
        Claim((modulus(1 + exp(j * c * omega)) ** 2, 2 + 2 * cos(c * omega), 4), ("==", "<=")),
        Claim((a**2 + b**2 - 2 * a * b, (a - b) ** 2, 0), ("==", ">=")),
        Claim((total(1, k, 0, N - 1) + n, N + n, 2 * N), ("==", "<"), (between(0, n, N - 1),)),
        Claim((n - c, 2 * n - 2 * c, 2 * (n - c)), ("<=", "=="), (compare(n, ">=", c),)),
        Claim((2 * floor(n / 2), n, 2 * floor(n / 2) + 2), ("<=", "<")),
        Claim((z * conj(z), modulus(z) ** 2, 1), ("==", "<"), (compare(modulus(z), "<", 1),)),
        Claim((a + a, 2 * a, 2 * c), ("==", "<="), (between(0, a, c),)),
    )


WEIGHTS = {integer_cases: 5, real_cases: 3, ideal_responses: 1, both_signs: 4, chains: 4}
