"""Sums with closed forms: binomial, of roots of unity, and infinite, with and without a region."""

from soundness.topics import equal, one_of
from soundness.trees import (
    M,
    N,
    a,
    b,
    binomial,
    cases,
    compare,
    cos,
    delta,
    exp,
    infinity,
    j,
    k,
    m,
    mod,
    modulus,
    n,
    omega,
    otherwise,
    pi,
    step,
    theta,
    total,
    transformed,
    tree,
    z,
)


def binomial_sums(rng):
    top, base = one_of(rng, N, n, M, N - 1), one_of(rng, a, -a, 1 / z, tree(2), exp(-j * omega))

    def expansion(body):
        return total(binomial(top, k) * body, k, 0, top)

    return one_of(
        rng,
        equal(expansion(base**k), (1 + base) ** top),
        equal(expansion(base**k * b ** (top - k)), (base + b) ** top),
        equal(expansion(1), 2**top),
        equal(expansion((-1) ** k), delta(top)),
        equal(expansion(k), top * 2 ** (top - 1)),
    )


def unranged_roots(rng):
    count, i = one_of(rng, N, N, M, tree(4), tree(3)), one_of(rng, n, n - m, n + 1, 2 * n)
    wave = one_of(rng, exp(2 * j * pi * k * i / count), exp(-2 * j * pi * k * i / count), cos(2 * pi * k * i / count))
    comb = count * delta(mod(i, count))
    right = one_of(rng, comb, comb, cases(count, compare(mod(i, count), "==", 0), 0, otherwise))
    return equal(total(wave, k, 0, count - 1), right)


def _region(rng, *right):
    """None, the right one, or a part of it. The wrong ones are its twins."""
    narrow = [
        compare(each.args[0], each.name, 2 * each.args[1] if each.name == ">" else each.args[1] / 2) for each in right
    ]
    return one_of(rng, (), right, right, narrow[:1] + list(right[1:]))


def infinite_sums(rng):
    ratio, c = one_of(rng, a, -a, z, a * exp(j * omega)), rng.randint(1, 3)
    body, first, closed = one_of(
        rng,
        (ratio**n, 0, 1 / (1 - ratio)),
        (ratio**n, c, ratio**c / (1 - ratio)),
        (n * ratio**n, 0, ratio / (1 - ratio) ** 2),
        ((n + c) * ratio**n, 0, (c - (c - 1) * ratio) / (1 - ratio) ** 2),
        (n**2 * ratio**n, 1, ratio * (1 + ratio) / (1 - ratio) ** 3),
        (ratio ** (2 * n), 0, 1 / (1 - ratio**2)),
    )
    inside = compare(modulus(z if ratio == z else a), "<", 1)
    return equal(total(body, n, first, infinity), closed, *_region(rng, inside))


def transform_pairs(rng):
    p, c = one_of(rng, a, a, tree(1) / 2, tree(2), tree(-1)), rng.randint(1, 2)
    radius = modulus(a) if p == a else tree(1) if p == tree(-1) else p
    outside, inside, pole = compare(modulus(z), ">", radius), compare(modulus(z), "<", radius), 1 - p / z
    ring = compare(modulus(z), ">", modulus(a)), compare(modulus(z), "<", 1 / modulus(a))
    damped = (1 - p * cos(theta) / z) / (1 - 2 * p * cos(theta) / z + p**2 / z**2)
    body, image, *region = one_of(
        rng,
        (p**n * step(n), 1 / pole, outside),
        (-(p**n * step(-n - 1)), 1 / pole, inside),
        (n * p**n * step(n), p / z / pole**2, outside),
        (p ** (n - c) * step(n - c), z**-c / pole, outside),
        (p**n * cos(theta * n) * step(n), damped, outside),
        ((p**n + 3**n) * step(n), 1 / pole + 1 / (1 - 3 / z), outside, compare(modulus(z), ">", 3)),
        (a ** modulus(n), (1 - a**2) / ((1 - a * z) * (1 - a / z)), *ring),
    )
    left = one_of(rng, transformed(body, z), transformed(body, z), total(body * z**-n, n, -infinity, infinity))
    return equal(left, image, *_region(rng, *region))


WEIGHTS = {binomial_sums: 3, unranged_roots: 3, infinite_sums: 5, transform_pairs: 6}
