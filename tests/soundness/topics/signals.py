"""Properties of the transforms of arbitrary signals."""

from soundness.topics import equal, one_of
from soundness.trees import (
    L,
    M,
    N,
    a,
    b,
    between,
    circular,
    conj,
    convolution,
    cos,
    delta,
    ell,
    exp,
    h,
    having,
    infinity,
    integral,
    j,
    k,
    m,
    mod,
    modulus,
    n,
    omega,
    pi,
    real,
    sequence,
    slope,
    step,
    theta,
    total,
    transformed,
    tree,
    z,
)

(x, X, Xf, Xk), (y, Y, Yf, Yk), (w, W, Wf, _) = map(sequence, "xyw")


def _everywhere(body, index=n):
    return total(body, index, -infinity, infinity)


def _shift(rng):
    return one_of(rng, m, -m, m + 1, tree(2), tree(-1))


def z_transforms(rng):
    c = _shift(rng)
    body, image = one_of(
        rng,
        (x(n - c), z**-c * X(z)),
        (x(c - n), z**-c * X(1 / z)),
        (a**n * x(n), X(z / a)),
        ((-1) ** n * y(n - c), (-z) ** -c * Y(-z)),
        (conj(x(n)), conj(X(conj(z)))),
        (n * x(n), -z * slope(X(z), z)),
        (a * x(n) + b * y(n - c) - w(-n), a * X(z) + b * z**-c * Y(z) - W(1 / z)),
        ((1 + (-1) ** n) * x(n), X(z) + X(-z)),
    )
    return equal(one_of(rng, *[transformed(body, z)] * 3, _everywhere(body * z**-n)), image)


def fourier_transforms(rng):
    c = _shift(rng)
    body, image, *conditions = one_of(
        rng,
        (x(n - c), exp(-j * omega * c) * Xf(omega)),
        (exp(j * theta * n) * x(n), Xf(omega - theta)),
        (2 * x(n) * cos(theta * n), Xf(omega - theta) + Xf(omega + theta)),
        (conj(x(-n)) + y(-n), conj(Xf(omega)) + Yf(-omega)),
        (conj(w(n)), conj(Wf(-omega))),
        (x(-n), conj(Xf(omega)), having("x", "real")),
        (x(n), Xf(-omega), having("x", "even")),
        (x(n) * step(n), Xf(omega), having("x", "causal")),
        (2 * real(x(n)), Xf(omega) + conj(Xf(-omega))),
        (n * y(n), j * slope(Yf(omega), omega)),
    )
    return equal(
        one_of(rng, *[transformed(body, omega)] * 3, _everywhere(body * exp(-j * omega * n))), image, *conditions
    )


def convolutions(rng):
    c = _shift(rng)
    return one_of(
        rng,
        equal(transformed(convolution(x(n - c), y(n)), z), z**-c * X(z) * Y(z)),
        equal(transformed(convolution(x(n), conj(y(-n))), omega), Xf(omega) * conj(Yf(omega))),
        equal(convolution(x(n), y(n)), _everywhere(x(n - k) * y(k), k)),
        equal(convolution(x(n), delta(n - c)), x(n - c)),
        equal(convolution(x(n - c), y(n)), convolution(y(n - c), x(n))),
        equal(convolution(x(n), y(n) + w(n)), convolution(x(n), y(n)) + convolution(w(n), x(n))),
        equal(convolution(h(n), x(n)), total(h(k) * x(n - k), k, 0, N - 1), kind="general"),
        equal(convolution(x(n), step(n)), total(x(k), k, -infinity, n)),
    )


def parseval(rng):
    def mean(body):
        return integral(body, omega, -pi, pi) / (2 * pi)

    return one_of(
        rng,
        equal(_everywhere(x(n) * conj(y(n))), mean(Xf(omega) * conj(Yf(omega)))),
        equal(_everywhere(modulus(x(n)) ** 2), mean(modulus(Xf(omega)) ** 2)),
        equal(mean(Xf(omega) * exp(j * omega * n)), x(n)),
    )


def discrete_transforms(rng):
    c, turn = _shift(rng), 2 * j * pi / N
    return one_of(
        rng,
        equal(transformed(x(mod(n - c, N)), k), exp(-turn * k * c) * Xk(k)),
        equal(transformed(exp(turn * c * n) * x(n), k), Xk(mod(k - c, N)), between(0, k, N - 1)),
        equal(transformed(conj(x(mod(-n, N))), k), conj(Xk(k))),
        equal(transformed(circular(x(n), y(n)), k), Xk(k) * Yk(k)),
        equal(total(Xk(k) * exp(turn * k * n), k, 0, N - 1) / N, x(n), between(0, n, N - 1)),
        equal(total(Xk(k) * conj(Yk(k)), k, 0, N - 1), N * total(x(n) * conj(y(n)), n, 0, N - 1)),
        equal(total(modulus(x(n)) ** 2, n, 0, N - 1), total(modulus(Xk(k)) ** 2, k, 0, N - 1) / N),
        equal(
            conj(Xk(N - k)), total(x(n) * exp(-turn * k * n), n, 0, N - 1), having("x", "real"), between(1, k, N - 1)
        ),
    )


def polyphase(rng):
    q = one_of(rng, M, M, M, L, tree(2), tree(3))

    def phases(body):
        return total(body, ell, 0, q - 1)

    return one_of(
        rng,
        equal(phases(z**-ell * _everywhere(x(q * n + ell) * z ** (-q * n))), X(z)),
        equal(phases(z**ell * _everywhere(x(q * n - ell) * z ** (-q * n))), X(z)),
        equal(transformed(x(q * n), omega), phases(Xf((omega - 2 * pi * ell) / q)) / q),
        equal(q * _everywhere(x(q * n) * z ** (-q * n)), phases(X(z * exp(-2 * j * pi * ell / q)))),
        equal(_everywhere(x(n) * y(n)), phases(_everywhere(x(q * n + ell) * y(q * n + ell)))),
    )


WEIGHTS = {z_transforms: 6, fourier_transforms: 6, convolutions: 4, parseval: 0.5, discrete_transforms: 5, polyphase: 3}
