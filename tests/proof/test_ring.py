"""The ring of exponential polynomials, against floating-point evaluation."""

import cmath
import math
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from symlin.model.errors import LimitError
from symlin.proof.kernel import roots
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.ring import ONE, ZERO, Poly, exp, logarithm, reciprocal

N, K = Atom(Sort.INTEGER, "n"), Atom(Sort.INTEGER, "k")
X, Z = Atom(Sort.REAL, "x"), Atom(Sort.COMPLEX, "z", False)
n, k, x, z, j, pi = map(Poly.of, (N, K, X, Z, J, PI))
POINT = {N: 5, K: -2, X: 0.7, Z: 0.9 + 0.4j, Z.conjugate(): 0.9 - 0.4j, J: 1j, PI: math.pi}


def value(poly, point=POINT):
    def of_atom(atom):
        if atom.sort is Sort.LOG:
            return cmath.log(point.get(atom.parts[0], atom.parts[0]))
        return 1 / value(atom.parts[0], point) if atom.sort is Sort.INVERSE else point[atom]

    def of_powers(powers):
        return math.prod(of_atom(atom) ** power for atom, power in powers)

    return sum(
        float(c) * of_powers(powers) * cmath.exp(sum(float(share) * of_powers(key) for key, share in exponent))
        for (powers, exponent), c in poly.items.items()
    )


def close(a, b, tolerance=1e-9):
    return abs(a - b) <= tolerance * (1 + abs(a) + abs(b))


fractions = st.builds(Fraction, st.integers(-7, 7), st.sampled_from([1, 2, 3, 4]))
keys = st.sampled_from(
    [
        *(ONE, x, j * x * n, j * pi, j * pi * n, j * pi * n * k, j * pi * x, pi * n * Fraction(1, 9)),
        *(logarithm(z), logarithm(z) * k, logarithm(Poly.of(6)), logarithm(Poly.of(2)) * k),
        j * pi * n * k * reciprocal(n * 2 + 1),
    ]
)
exponents = st.lists(st.builds(Poly.__mul__, keys, fractions), max_size=3)
plain = st.sampled_from([ONE, n, k, x, x**-1, z, z**-2, z.conjugate(), j, pi])
monomials = st.builds(lambda c, a, b, e: a * b * exp(Poly.sum(e)) * c, fractions, plain, plain, exponents)
polys = st.lists(monomials, max_size=3).map(Poly.sum)
few = settings(max_examples=40)


@given(exponents)
def test_exponential_keeps_its_value_in_normal_form(parts):
    assert close(value(exp(Poly.sum(parts))), cmath.exp(sum(map(value, parts))))


@few
@given(polys, polys, st.integers(0, 3))
def test_arithmetic_and_conjugate_are_those_of_the_values(a, b, power):
    assert close(value(a - b), value(a) - value(b))
    assert close(value(a * b), value(a) * value(b))
    assert close(value(a**power), value(a) ** power)
    assert close(value(a.conjugate()), complex(value(a)).conjugate())


@few
@given(polys, polys, polys)
def test_normal_form_is_unique_enough_for_the_ring_laws(a, b, c):
    assert (a * b) * c == a * (b * c)
    assert a * (b + c) == b * a + c * a
    assert a.conjugate().conjugate() == a


@few
@given(polys, st.sampled_from([(N, k * 2 + 9), (K, n - 3), (X, x * pi), (X, Poly.of(Fraction(1, 3)))]))
def test_substitution_is_evaluation_at_the_image(poly, change):
    variable, image = change
    assert close(value(poly.substitute(variable, image)), value(poly, POINT | {variable: value(image)}))


@few
@given(polys, st.sampled_from([X, Z]))
def test_derivative_is_the_limit_of_differences(poly, variable):
    after, before = (value(poly, POINT | {variable: POINT[variable] + step}) for step in (1e-6, -1e-6))
    assume(abs(after) < 100)
    assert close(value(poly.derivative(variable)), (after - before) / 2e-6, 1e-5)


@few
@given(monomials)
def test_unit_has_an_inverse_and_a_logarithm(monomial):
    assume(monomial.is_unit and PI not in {atom for powers, _ in monomial.items for atom, _ in powers})
    assert monomial * monomial**-1 == ONE
    assert close(cmath.exp(value(logarithm(monomial))), value(monomial))


@settings(max_examples=300)
@given(st.sampled_from([3, 4, 5, 6, 8, 12, 24]), st.data())
def test_sum_of_roots_of_unity_vanishes_exactly_when_it_is_zero(order, data):
    step = data.draw(st.sampled_from([d for d in range(1, order) if order % d == 0]))
    stray = data.draw(st.lists(st.tuples(st.integers(0, order), fractions), max_size=2))
    summands = [(i + 1, Fraction(1, 3)) for i in range(0, order, step)] + stray
    total = Poly.sum(exp(j * pi * Fraction(2 * i, order)) * c for i, c in summands)
    assert total.vanishes() == (abs(value(total)) < 1e-9)


@pytest.mark.parametrize("prime", [2, 3, 5, 7, 11, 13, 47])
def test_square_root_of_a_prime_is_its_gauss_sum_and_not_minus_it(prime):
    root, order = exp(logarithm(Poly.of(prime)) * Fraction(1, 2)), 4 * prime
    gauss = Poly.sum(exp(j * pi * Fraction(2 * a * a, order)) for a in range(order)) * (ONE - j) * Fraction(1, 4)
    assert close(value(gauss), value(root))
    assert (gauss - root).vanishes()
    assert not (gauss + root).vanishes()
    assert not (gauss - exp(logarithm(Poly.of(prime)) * Fraction(1, 3))).vanishes()
    assert not (gauss - exp(logarithm(Poly.of(prime)) * n * Fraction(1, 2))).vanishes()


def test_reciprocals_divide_out_and_follow_a_substitution():
    divisor = k * 3 + n * 2
    assert exp(x * divisor * reciprocal(divisor)) == exp(x)
    assert exp(reciprocal(n + 1)).substitute(N, k * 2 - 1) == exp(reciprocal(k) * Fraction(1, 2))
    assert reciprocal(x * 2) * x * 2 == ONE


def test_what_is_too_large_to_test_does_not_vanish():
    assert not roots.cancel([(1, Fraction(0), [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31]), (1, Fraction(1, 2), [])])
    assert not (exp(j * pi * Fraction(1, 10**9)) - 1).vanishes()


def test_one_vanishing_group_is_not_enough():
    zero = exp(j * pi * Fraction(2, 3)) + exp(j * pi * Fraction(4, 3)) + 1
    assert (zero * x).vanishes() and not (zero * x + z).vanishes()


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: n**-1,
        lambda: ZERO**-1,
        lambda: (x + 1) ** -1,
        lambda: exp(exp(x)),
        lambda: logarithm(x + 1),
        lambda: logarithm(n),
        lambda: logarithm(pi),
        lambda: logarithm(Poly.of(3**80)),
        lambda: reciprocal(x + 1),
        lambda: reciprocal(ZERO),
        lambda: (n * k).affine(),
        lambda: (n * n).affine(),
        lambda: x.affine(),
        lambda: exp(n).affine(),
        lambda: Poly.of(Atom(Sort.CALL, "f", "plain", x)).derivative(X),
    ],
)
def test_what_has_no_form_is_refused(attempt):
    with pytest.raises(Unsupported):
        attempt()


def test_only_polynomials_in_integers_with_integer_coefficients_are_whole():
    assert [p.is_whole for p in (n * k - 2, n * Fraction(1, 2), x, exp(n))] == [True, False, False, False]


def test_numbers_cannot_grow_without_bound():
    with pytest.raises(LimitError):
        Poly.of(Fraction(1, 3)) ** -(10**9)
    with pytest.raises(LimitError):
        x * Poly.of(1 << 300_000)
