"""Claims that a careless prover would prove. The kernel must refuse each by itself, with no cross-check to help."""

import pytest
import sympy
from proof.building import (
    ANY,
    COMPLEX,
    IN_RANGE,
    NONE,
    ONE,
    REAL,
    THREE,
    TWO,
    A,
    F,
    H,
    L,
    M,
    claim,
    given,
    h,
    half,
    period,
    r,
    t,
    total,
    verdict,
)
from sympy import Eq, Ge, Gt, Le, Lt, Ne, Not, Or, Rational, oo, pi

from symlin.model import limits
from symlin.model.claims import Setting
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import (
    At,
    Cases,
    Conjugate,
    Cos,
    Delta,
    Exp,
    Factors,
    Floor,
    Integration,
    Modulus,
    N,
    Named,
    NamedSequence,
    Power,
    Quotient,
    Remainder,
    Sin,
    Sinc,
    Slope,
    Tap,
    Terms,
    j,
    k,
    n,
    omega,
    z,
)
from symlin.proof.kernel import Theorem, prove

w, p, m = sympy.Symbol("w"), sympy.Symbol("p", positive=True), sympy.Symbol("m", integer=True)
TOO_LONG = sympy.Integer(limits.TERMS + 1)
grid = 2 * pi * j / N
TWO_FILTERS = Setting((Filter(Symmetry.GENERAL), Filter(Symmetry.GENERAL, N, name="g")))
FOUR_TAPS, FOUR_COMPLEX = (
    Setting((Filter(s, sympy.Integer(4)),)) for s in (Symmetry.GENERAL, Symmetry.GENERAL_COMPLEX)
)


def f(*x):
    return Named("f", *x)


def between(lower, upper):
    return NONE.assuming(Ge(omega, lower), Le(omega, upper))


def unsigned(x):
    """|x| = x, which the kernel may prove only if x is never negative."""
    return Modulus(x), x


# Each is a false claim and, where there is one, its nearest true neighbour, so that refusing everything fails too.
TRAPS = {
    "root of a square": ((Power(z**2, half), z), (Power(z, half) ** 2, z)),
    "root of a real square": ((Power(r**2, half), r), (Power(r**2, half), Modulus(r))),
    "root of a phase": ((Power(Exp(j * omega), half), Exp(j * omega / 2)), (Power(Exp(1), r), Exp(r))),
    "root of a product": ((Power(-z, half), j * Power(z, half)), (Power(-4, half), 2 * j)),
    "root of a real is real": (
        (Conjugate(Power(r, half)), Power(r, half)),
        (Conjugate(Power(p, half)), Power(p, half)),
    ),
    "half power of a real": ((Conjugate(Power(r, n / 2)), Power(r, n / 2)), (Conjugate(Power(r, n)), Power(r, n))),
    "real power of a square": ((Power(z**2, t), Power(z, 2 * t)), (Power(j, t), Exp(j * pi * t / 2))),
    "root across the cut": (
        (Conjugate(Power(z, half)), Power(Conjugate(z), half)),
        (Conjugate(z**n), Conjugate(z) ** n),
    ),
    "root of a sum": (
        (Power(1 + z, half), Power(z, half) * Power(1 + 1 / z, half)),
        (Power(1 + z, n), z**n * Power(1 + 1 / z, n)),
    ),
    "different roots": ((Power(1 + z, half), Power(1 + z, Rational(1, 3))), (Power(1 + z, half), Power(z + 1, half))),
    "power of a sum is not real": ((Conjugate(Power(1 + z, n)), Power(1 + z, n)), (Power(1 + n, k), Power(n + 1, k))),
    "odd power of a modulus": (
        (Power(Modulus(z), 3), z * Conjugate(z)),
        (Power(Modulus(z), -2), 1 / (z * Conjugate(z))),
    ),
    "even power of no modulus": ((Power(Conjugate(z), 2), z * Conjugate(z)), (Modulus(3 + 4 * j) + r, 5 + r)),
    "modulus inside": ((Modulus(z) - r, z - r), (Conjugate(Modulus(z)) - r, Modulus(j * z) - r)),
    "modulus of a real": ((Modulus(r) - t, r - t), (Modulus(Terms(r, -r)) - t, -t)),
    "modulus of a rooted integer": (
        (Modulus(n * Exp(j)) - t, n * Exp(j) - t),
        (Modulus(n) + Modulus(-n) - t, 2 * Modulus(n) - t),
    ),
    "cube root": ((Modulus(r), Power(r**2, Rational(1, 3))), (Power(r**2, half), Modulus(-r))),
    "half of a symbol": ((Modulus(r), Power(r**2, t / 2)), (Modulus(r) / 2, Power(r**2 / 4, half))),
    "negative root": ((-Modulus(r), Power(r**2, half)), (Modulus(r) ** 3, Modulus(r**3))),
    "negative number": (unsigned(sympy.Integer(-2)), unsigned(2 * pi)),
    "negative product": (unsigned(Factors(Modulus(r), t)), unsigned(Factors(1 + Cos(r), t**2))),
    "negative quotient": (unsigned(Quotient(r**2, -3)), unsigned(Quotient(r**2, 3))),
    "negative divisor": (unsigned(Quotient(1, t)), unsigned(Quotient(2, 1 + t**2))),
    "odd power": (unsigned(r**3), unsigned(r**4)),
    "symbolic power": (unsigned(Power(r**2, 2 * z)), unsigned(Power(r, -2))),
    "square of a complex number": (unsigned(z**2), unsigned(Exp(r))),
    "square of a complex sum": (unsigned((r + j) ** 2), unsigned((r + Sin(t)) ** 2)),
    "modulus of a phase": (unsigned(Exp(j * r)), unsigned(Cos(r) ** 2)),
    "dip below zero": (unsigned(3 + 4 * Cos(r)), unsigned(4 - 4 * Cos(r))),
    "scaled dip": (unsigned(Terms(Factors(3, 1 + 2 * Sin(r)), 2)), unsigned(Terms(Factors(3, 1 + 2 * Sin(r)), 3))),
    "negated sum": (unsigned(Factors(-1, 1 + Cos(r))), unsigned(Factors(half, 1 + Cos(r)))),
    "imaginary angle": (unsigned(2 - Cos(j * r)), unsigned(2 - Cos(r))),
    "past the arch": ((*unsigned(Cos(omega)), between(0, pi * 5 / 8)), (*unsigned(Cos(omega)), between(0, pi / 2))),
    "before the arch": (
        (*unsigned(Cos(omega)), between(-pi * 5 / 8, 0)),
        (*unsigned(Cos(-omega)), between(-pi / 2, 0)),
    ),
    "past a sine's arch": (
        (*unsigned(Sin(omega / 2)), between(0, 17 * pi / 8)),
        (*unsigned(Sin(omega / 2)), between(0, 2 * pi)),
    ),
    "before a sine's arch": ((*unsigned(Sin(omega)), between(-pi / 8, pi)), (*unsigned(Sin(-omega)), between(-pi, 0))),
    "upside-down arch": ((*unsigned(-Sin(omega) / 2), between(0, pi)), (*unsigned(Sin(omega) / 2), between(0, pi))),
    "bound without pi": (
        (*unsigned(Sin(omega)), between(0, t)),
        (*unsigned(Sin(omega)), NONE.assuming(Lt(2 * omega, 2 * pi), Gt(omega, 0))),
    ),
    "bound on another symbol": ((*unsigned(Sin(r)), between(0, pi)),),
    "one bound": ((*unsigned(Cos(omega)), NONE.assuming(Le(omega, 0))),),
    "bound that is no inequality": ((*unsigned(Sin(omega)), NONE.assuming(Ne(omega, 0), Le(omega, pi))),),
    "strict and weak": (
        (Cases(1, Gt(n, 0), 0, True), Cases(1, Ge(n, 0), 0, True)),
        (Cases(1, Gt(n, 0), 0, True), Cases(0, Lt(n, 1), 1, True)),
    ),
    "first case wins": ((Cases(1, Ge(n, 0), 2, Ge(n, 1), 0, True), Cases(2, Ge(n, 1), 1, Ge(n, 0), 0, True)),),
    "either": (
        (Cases(1, Or(Ge(n, 0), Ge(k, 0)), 0, True), Cases(1, Ge(n, 0) & Ge(k, 0), 0, True)),
        (Cases(1, Or(Ge(n, 0), Ge(k, 0)), 0, True), Cases(1, Not(Lt(n, 0) & Lt(k, 0)), 0, True)),
    ),
    "no case applies": (
        (Cases(1, Ge(n, 0)), Cases(1, Ge(n, 0), 0, True)),
        (Cases(r, sympy.false, 1, Ne(n, 0), 1, Le(n, 0)), 1),
    ),
    "case for one value": ((Cases(5, Eq(r, 1), r, True), r), (Cases(1, Eq(1, r, evaluate=False), r, True), r)),
    "case for all other values": ((Cases(1, Eq(r, 1), 2, True), r), (Cases(r, Ne(r, pi), pi, True), r)),
    "cases for two values": (
        (Cases(1, Eq(r, 1), 5, Eq(r, -1), r, True), r),
        (Cases(1, Eq(r, 1), -1, Eq(r, -1), r, True), r),
    ),
    "case for a bound variable": ((At(Slope(Cases(0, Eq(t, 0), t, True), t), t, 0), 0),),
    "case for two equal symbols": ((Cases(5, Eq(r, t), r, True), r),),
    "case on a real inequality": ((Cases(1, Ge(r, 0), 0, True), 1),),
    "case on a tap": ((Cases(1, Eq(h(0), 0), 0, True), 0, REAL), (h(0), h(0), REAL.assuming(Gt(h(0), 0)))),
    "condition that is no comparison": ((1, 2, NONE.assuming(sympy.Symbol("b"))),),
    "one of two ranges": (
        (Modulus(n), n, NONE.assuming(Or(Ge(n, 0), Le(n, -5)))),
        (Modulus(n), n, NONE.assuming(Ge(n, 0))),
    ),
    "range known in one case": (
        (h(Modulus(n)), Cases(h(n), Ge(n, 0), 0, True), REAL.assuming(Ne(n, 0))),
        (h(Modulus(n)), h(n) + h(-n), REAL.assuming(Ne(n, 0))),
    ),
    "remainder with no range": ((Remainder(n, N), n, REAL), (Remainder(n + N, N), n, REAL.assuming(*IN_RANGE))),
    "remainder of a real": ((Remainder(r, 2), r), (Remainder(2 * n + 1, 2), 1)),
    "range of another sum": ((total(h(Modulus(n)), -1, oo) + total(h(n), 0, oo), 2 * H(1), REAL),),
    "half-integer index": ((h(M), h(M), TWO), (h(M), h(M), ONE)),
    "half-integer impulse": ((Delta(n + half), 0), (Sinc(n + 1), Delta(n + 1))),
    "floor of a negative number": ((Floor(-half), 0), (Floor(n - half), n - 1)),
    "roots of unity with no range": ((total(Exp(grid * n * k), index=k), N * Delta(n), REAL),),
    "roots of unity past a period": (
        (total(Exp(grid * n * k), index=k), N * Delta(n), REAL.assuming(Ge(n, 0), Le(n, N))),
        (total(Exp(grid * n * k), index=k), N * Delta(n) + N * Delta(n + N), REAL.assuming(Ge(n, -N), Le(n, N - 1))),
    ),
    "ratio that is one at even indices": (
        (total(Exp(j * pi * n * k), 0, 2 * N - 1, k), 0, REAL),
        (total(Exp(j * pi * n * k), 0, 2 * N - 1, k), N + N * Power(-1, n), REAL),
    ),
    "ratio that is one on a line": (
        (total(Exp(j * r * n * k), index=k) * Delta(n), 0, REAL),
        (total(Power(2, n * k), index=k) * Delta(n), N * Delta(n), REAL),
    ),
    "ratio that is one by two divisors": (
        (total(Exp(2 * pi * j * k * (n / N - n / L)), index=k) * Delta(N - L), 0, REAL),
    ),
    "chirp": ((total(Exp(j * r * n**2)), total(Exp(j * r * n)), REAL),),
    "sum of an unknown": ((total(f(n)), N * f(0), REAL),),
    "index in a denominator": ((total(1 / (n + 1)), total(1 / (n + 2)), REAL),),
    "divergent sum": ((total((-1) ** n, 0, oo), half),),
    "sum with no end": ((total(1, -oo, 0), 0), (total(Delta(n), -oo, oo), 1)),
    "short sums": ((total(n, m, m + 1), m), (total(n, m, m - 1) + total(n, m, m), m)),
    "square of one sum": (
        (At(t * t, t, total(h(n))), total(h(n) ** 2), REAL),
        (At(Factors(t, t), t, total(h(n))), H(1) ** 2, REAL),
    ),
    "taps commute": ((h(n) * h(k), h(n) * h(n), REAL), (total(h(n) * h(N - 1 - n) * (2 * n - N + 1)), 0, REAL)),
    "two filters do not": (
        (h(n) * Tap("g", k), h(k) * Tap("g", n), TWO_FILTERS),
        (Factors(h(n), Tap("g", k)), Factors(Tap("g", k), h(n)), TWO_FILTERS),
    ),
    "taps of two filters": ((h(n), Tap("g", n), TWO_FILTERS),),
    "real and complex taps": ((h(n), Conjugate(h(n)), ANY), (h(n), Conjugate(h(n)), REAL)),
    "written-out taps": ((h(0), h(3), FOUR_TAPS), (h(n) * Delta(n - 3), h(3) * Delta(n - 3) + h(4) + h(-1), FOUR_TAPS)),
    "written-out complex taps": ((h(1), Conjugate(h(1)), FOUR_COMPLEX), (h(1), Conjugate(h(1)), FOUR_TAPS)),
    "last given tap": ((h(n), Delta(n), given(1, 0, 1)), (h(n), Delta(n) + Delta(n - 2), given(1, 0, 1))),
    "too few given taps": ((h(0), 1, Setting((Filter(Symmetry.GENERAL, sympy.Integer(2), values=(sympy.S.One,)),))),),
    "amplitude without symmetry": ((A(), A(), REAL), (A(), A(), COMPLEX)),
    "far length": ((Delta(N - 1999) * h(0), 0, REAL), (total(h(n), 0, 40), H(1), REAL.assuming(Le(N, 41)))),
    "last slice": (
        (n * (n - 1) * (n - 2), 0, NONE.assuming(Ge(n, 0), Le(n, 3))),
        (n * (n - 1) * (n - 2), 0, NONE.assuming(Ge(n, 0), Le(n, 2))),
    ),
    "first slice": ((n * (n - 1) * (n - 2), 0, NONE.assuming(Ge(n, -1), Le(n, 2))),),
    "slanting slices": (
        (n - 2 * k, 0, NONE.assuming(Ge(2 * n, 4 * k), Le(n, 2 * k + 1))),
        (2 * n - 3 * k, 0, NONE.assuming(Eq(2 * n, 3 * k))),
    ),
    "wide cell": ((n, 0, NONE.assuming(Ge(n, 0), Le(n, 10**6))),),
    "unknown function": ((f(r), f(-r)), (f(Terms(r, r), 1 / n), f(2 * r, Quotient(2, 2 * n)))),
    "unknown functions": ((f(n), Named("g", n)), (Conjugate(Conjugate(f(n))), f(n))),
    "unknown sequence": ((f(n), NamedSequence("f", n)), (total(f(n) * Delta(n - k), -oo, oo), f(k))),
    "unknown is complex": ((f(r), Conjugate(f(r))),),
    "derivative of an unknown": ((Slope(f(r), r), 0), (Slope(f(t) * r, r), f(t))),
    "derivative of a conjugate": ((Slope(Conjugate(z), z), 0), (Slope(Conjugate(j * r), r), -j)),
    "conjugate in a divisor": ((Slope(1 / (1 + Conjugate(z)), z), 0), (Slope(1 / (1 + z), z), -1 / (1 + z) ** 2)),
    "derivative by an integer": ((Slope(Exp(2 * pi * j * n), n), 0),),
    "real derivative at a complex point": (
        (At(Slope(Conjugate(r) ** 2, r), r, j), 2 * j),
        (At(Slope(z**2, z), z, j), 2 * j),
    ),
    "slope of a sinc at an integer": ((At(Slope(Sinc(t - 1), t), t, n), Power(-1, n - 1) / (n - 1) + Delta(n - 1)),),
    "slope of a quotient of sums": (
        (Slope(1 / F(), omega), 0, REAL),
        (Slope(1 / F(), omega), -Slope(F(), omega) / F() ** 2, REAL),
    ),
    "complex limit": ((Integration(Conjugate(t), t, 0, j), -half), (Integration(t**2, t, r, 1), (1 - r**3) / 3)),
    "pole on the path": ((Integration(t**-2, t, -1, 1), -2),),
    "pole in a divisor": (
        (Integration(1 / (2 + t), t, 0, 1), 1 / (2 + t)),
        (Integration(t / (2 + r), t, 0, 2), 2 / (2 + r)),
    ),
    "taps below an integral": ((period(1 / F()), 1 / F(), REAL), (period(F() / H(1)), h(0) / H(1), REAL)),
    "taps below a sum": (
        (total(h(n) / H(1)), H(1), REAL),
        (1 / H(1) + 1 / H(-1), (H(1) + H(-1)) / (H(1) * H(-1)), REAL),
    ),
    "two quotients": (
        (Quotient(1, H(1)) * Quotient(1, H(-1)), 1 / H(1), REAL),
        (Quotient(1, Quotient(2, H(1))), H(1) / 2, REAL),
    ),
    "conjugate of a quotient": ((Conjugate(1 / H(1)), 1 / H(1), ANY), (Conjugate(1 / H(1)), 1 / Conjugate(H(1)), ANY)),
    "tap in an exponent": ((Exp(h(0)), Exp(1), REAL),),
    "divisor in an index": ((Delta(1 / (n + 2)), 0),),
    "divisor in a base": ((Power(1 / (1 + z), n), 1), (Power(Quotient(z, 1 + z), 2) * (1 + z) ** 2, z**2)),
    "frequency that is zero": ((period(Exp(j * omega * (n - k))), 0), (period(Exp(j * omega * (n - k))), Delta(n - k))),
    "frequency with a divisor": ((period(Exp(j * omega * n / N)), 0, REAL),),
    "division by zero": ((Quotient(0, 0), 1), (Quotient(0, r), 0)),
    "division by a hidden zero": ((Quotient(0, 1 + 2 * Cos(2 * pi / 3)), 0),),
    "float": ((sympy.Float(0.5), half),),
    "endless definition": ((f(1), 0, NONE.defining(f(t), f(t) + 1)),),
    "definition sees no bound symbol": (
        (total(f(1), 0, 5), 15, NONE.defining(f(t), n)),
        (total(f(1), 0, 5), 6 * n, NONE.defining(f(t), n)),
    ),
    "odd summand over its index": (
        (total((2 * n - N + 1) / (n + 1)), 0, REAL),
        (total(1 / n, 1, 5), Rational(137, 60)),
    ),
    "pole beside a constant": (
        (Integration(1 + t**-2, t, -1, 1), 0),
        (Integration(t**2 * Exp(t), t, 0, 1), Exp(1) - 2),
    ),
    "sum with no upper end": ((total(1, 0, oo), 0), (total(1 / (n - m + 1), m, m + 1), Rational(3, 2))),
    "range that may be empty": ((total(1, k, m), m - k + 1), (total(1, k, m), Cases(m - k + 1, Ge(m, k), 0, True))),
    "lesser of two ends": (
        (total(Cases(1, Le(n, k), 0, True), 0, m), m + 1, NONE.assuming(Ge(k, 0), Ge(m, 0))),
        (total(Cases(1, Le(n, k), 0, True), 0, m), (m + k - Modulus(m - k)) / 2 + 1, NONE.assuming(Ge(k, 0), Ge(m, 0))),
    ),
    "residues of an index and a length": (
        (total(Floor(n / 2) + Floor(N / 2)), N * Floor(N / 2), REAL),
        (total(Floor(n / 2) + Floor(N / 2)), Floor((N - 1) / 2) * Floor(N / 2) + N * Floor(N / 2), REAL),
    ),
    "power of a sum of integers": ((Power(n + k, m), Power(n - k, m)), (Power(n + k, m), Power(Terms(k, n), m))),
    "half of an even exponent": (
        (Conjugate(Power(r, n / 2)), Power(r, n / 2), NONE.assuming(Eq(Remainder(n, 2), 1))),
        (Conjugate(Power(r, n / 2)), Power(r, n / 2), NONE.assuming(Eq(Remainder(n, 2), 0))),
    ),
    "sinc between integers": ((Sinc(half), -2 / pi), (Sinc(half), 2 / pi)),
    "modulus of a multiple": (
        (Modulus(n * r) - t, n * r - t),
        (Modulus(n * r) + Modulus(n * Exp(n)) - t, Modulus(-n * r) + Modulus(-n * Exp(n)) - t),
    ),
    "modulus of a hidden zero": (
        (Modulus(1 + 2 * Cos(2 * pi / 3)) - t, 1 - t),
        (Modulus(1 + 2 * Cos(2 * pi / 3)) - t, -t),
    ),
    "modulus to a symbolic power": ((Power(Modulus(n), k), Power(n, k)), (Power(Modulus(-2), k) - t, Power(2, k) - t)),
    "piece that cannot occur": (
        (h(Cases(n, Ge(n, 0), half, True)), h(n), REAL),
        (h(Cases(n, Ge(n, 0), half, True) + 1), h(n + 1), REAL.assuming(Ge(n, 0))),
    ),
    "undefined terms do not cancel": (
        (total(Power(-1, n) * Cases(1, Ge(m, 0)), 0, 2 * N - 1), 0, REAL),
        (At(At(Cases(1, Ge(n, 0)), t, H(1)), omega, 1 / (3 + r)), 1, REAL.assuming(Ge(n, 0))),
    ),
    "slope of a sinc at its peak": ((At(Slope(Sinc(t - 1), t), t, n) * (n - 1), Power(-1, n - 1)),),
    "first two written-out taps": ((h(0), h(1), FOUR_TAPS), (Exp(h(0)) * Exp(h(1)), Exp(h(0) + h(1)), FOUR_TAPS)),
    "halved arch": (
        (*unsigned(Cos(Quotient(omega, 2))), between(0, 9 * pi / 8)),
        (*unsigned(Cos(Quotient(omega, 2))), between(0, Quotient(3 * pi, 3))),
    ),
    "arch over a symbol": ((*unsigned(Cos(Quotient(omega, t))), between(0, pi / 2)), unsigned(Factors(0, r + t))),
    "square of an imaginary number": (unsigned(Power(j * r, 2)), unsigned(Power(Quotient(r, t), 2))),
    "cases in a denominator": (
        (Quotient(1, Cases(1, Ge(n, 0), 2, True)), Rational(1, 3)),
        (Quotient(2, Cases(1, Ge(n, 0), 2, True)), Cases(2, Ge(n, 0), 1, True)),
    ),
    "endless sum in an exponent": ((Exp(total(1, -oo, oo)), Exp(1)),),
    "denominators that exclude each other": ((Terms(1 / Delta(n), 1 / Delta(n - 1)),) * 2,),
    "taps below a piece": ((Exp(Quotient(Delta(n), H(1))), Exp(Delta(n)), REAL),),
    "integral with its variable below": ((Integration((2 * t - 1) / (t + h(0)), t, 0, 1), 0, REAL),),
    "too many taps to write out": (
        (h(n) * Delta(n - 1), h(0) * Delta(n - 1), Setting((Filter(Symmetry.GENERAL, TOO_LONG),))),
    ),
    "too many given taps": ((h(n), 1, given(*[1] * TOO_LONG)),),
    "square of two quotients": (
        (Power(z + 1 / (1 + z), 2), z**2),
        (Power(z + 1 / (1 + z), 2) * Power(1 + r, 0), z**2 + 2 * z / (1 + z) + (1 + z) ** -2),
    ),
    "high power of a monomial": ((Power(z, 10**5), z), (Power(-z, 10**5), z**10**5)),
}
NEIGHBOURS = {name: claims[1] for name, claims in TRAPS.items() if claims[1:]}


@pytest.mark.parametrize("name", TRAPS)
def test_kernel_refuses_a_trap(name):
    assert not isinstance(prove(claim(*TRAPS[name][0])), Theorem)


@pytest.mark.parametrize("name", NEIGHBOURS)
def test_true_neighbour_of_a_trap_is_proved(name):
    found = verdict(*NEIGHBOURS[name])
    assert (found.status, found.reason) == ("proved", "")


@pytest.mark.parametrize(
    ("term", "reason"),
    [
        *(
            (Sinc(x), "cannot tell where")
            for x in (
                f(r),
                r * f(r),
                pi**2,
                Exp(n),
                r * Slope(Power(2, t), t) / Power(2, t),
                At(Slope(Slope(Power(2, t), t), t), t, 0),
            )
        ),
        (total(Exp(j * r * n / N**2)), "cannot tell where"),
        (At(Slope(Sinc(n * t - r), t), t, r), "special point"),
        (At(Slope(Sinc(t - 1), t), t, 2 * r), "special point"),
        (period(Exp(j * omega / N)), "symbolic denominator"),
        (Floor(n / 65), "more than 64 cases"),
        (H() ** 5, "more than 4 taps"),
    ],
)
def test_kernel_refuses_what_its_arguments_do_not_cover(term, reason):
    assert reason in prove(claim(term, 0, REAL)).reason


@pytest.mark.parametrize(
    "parts",
    [
        (total(n, 0, 10**12), Quotient(H(-1), H(1)), THREE),
        (total(n, 0, 10**12) * H(Sin(pi * n)) * h(-1), 0, REAL),
        (Quotient(10**40 * (A() + A(-omega)), 10**40 * (A() + A(-omega))), 1, THREE),
        (Integration(total(Exp(j * omega * k), 1, oo, k), omega, -pi, pi), 0),
        (Factors(0, total(1, 0, oo)), 0),
        (1, 2, NONE.assuming(Ge(r, 1), Le(r, 0), Eq(r, 3))),
    ],
)
def test_claim_that_is_defined_nowhere_is_undecided(parts):
    found = verdict(*parts)
    assert (found.status, found.tested) == ("undecided", False)
