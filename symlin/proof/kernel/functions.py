"""The functions that need nothing but the values of their arguments."""

from collections.abc import Callable
from fractions import Fraction
from math import floor, prod
from typing import Any

import sympy

from symlin.model import terms
from symlin.proof.kernel import closing, regions
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.ring import ONE, ZERO, Poly, exp, logarithm, reciprocal
from symlin.proof.kernel.sums import Term, Value

_J, _HALF = Poly.of(J), Fraction(1, 2)


def exponent_of(value: Value) -> Poly:
    """The value as a polynomial that may hold reciprocals of integers."""
    value.quotient()
    return Poly.sum(prod(map(reciprocal, term.divisors), start=term.top) for term in value.terms)


def whole(value: Value) -> Poly:
    poly = value.poly()
    if _floor(poly) != poly:
        raise Unsupported("a limit or an index is not an integer")
    return poly


def raised(base: Value, exponent: Value, principal: set[Poly]) -> Value:
    """b^x = exp(x log b), with any logarithm where x is an integer and with the principal one elsewhere.

    `principal` holds the variables whose own logarithm atom is the principal one.
    """
    power = exponent_of(exponent)
    if power.number is not None and power.is_whole:
        return base ** int(power.number)
    poly = base.poly()
    if power.is_whole and len(poly.items) > 1:
        # (u p)^n = u^n p^n. Taking out the same summand u whatever b was multiplied by lets equal powers meet.
        units = [unit for item in poly.items.items() if (unit := Poly([item])).is_unit] or [ONE]
        unit = min(units, key=lambda unit: _power(poly * unit**-1, power))
        return Value.of(exp(logarithm(unit) * power) * _power(poly * unit**-1, power))
    if power.is_whole or poly.number or poly in principal or poly in (_J, exp(ONE)):
        return Value.of(exp(logarithm(poly) * power))
    if power.number is None:
        whole(exponent)
    return Value.of(Poly.of(_power(poly, power)))


def _power(base: Poly, power: Poly) -> Atom:
    return Atom(Sort.CALL, None, "plain", base, power)


def _sine(angle: Poly) -> Poly:
    return (exp(angle * -_J) - exp(angle * _J)) * _J * _HALF


def _cosine(angle: Poly) -> Poly:
    return (exp(angle * _J) + exp(angle * -_J)) * _HALF


def _floor(poly: Poly) -> Poly:
    regions.whole_coefficients(poly)
    constant = poly.affine()[1]
    return poly - constant + floor(constant)


def _sinc(value: Value) -> Value:
    angle = value.poly() * PI
    zeros = closing.where_zero(value.poly())
    elsewhere = regions.complement(zeros)
    quotient = Value([Term(_sine(angle)).over(angle)] if elsewhere else [])
    return Value.of(ONE).within(zeros) + quotient.within(elsewhere)


def _modulus(value: Value) -> Value:
    poly = value.poly()
    if poly.is_flat and all(atom.sort is Sort.INTEGER for atom in poly.atoms):
        positive = [regions.region([regions.at_least_zero(poly)])]
        return value.within(positive) - value.within(regions.complement(positive))
    square = poly * poly.conjugate()
    if square.number:
        return Value.of(exp(logarithm(square) * _HALF))
    return Value.of(ZERO if square.vanishes() else Poly.of(Atom(Sort.CALL, None, "real", square)))


def remainder(x: Value, q: Value, known: regions.Region) -> Value:
    """x - q floor(x/q). A symbolic q needs x to stay within a few multiples of it throughout `known`."""
    top, bottom = x.poly(), q.poly()
    if bottom.number:
        return Value.of(top - bottom * _floor(top * bottom**-1))
    rests = [top - bottom * quotient for quotient in regions.quotients(known, top, bottom)]
    return Value.sum(
        Value.of(rest).within([regions.region([regions.at_least_zero(rest), regions.above_zero(bottom - rest)])])
        for rest in rests
    )


# These take any values, sums and taps included.
ARITHMETIC: dict[type, Any] = {
    sympy.Add: lambda *parts: Value.sum(parts),
    sympy.Mul: lambda *parts: prod(parts, start=Value.of(ONE)),
    terms.Quotient: lambda top, bottom: top * bottom.inverse(),
    terms.Conjugate: Value.conjugate,
    terms.RealPart: lambda x: (x + x.conjugate()) * Value.of(ONE * _HALF),
    terms.ImaginaryPart: lambda x: (x.conjugate() - x) * Value.of(_J * _HALF),
}

# These take one value that has no guards.
POINTWISE: dict[type, Callable[[Value], Value]] = {
    terms.Exp: lambda x: Value.of(exp(exponent_of(x))),
    terms.Cos: lambda x: Value.of(_cosine(exponent_of(x))),
    terms.Sin: lambda x: Value.of(_sine(exponent_of(x))),
    terms.Sinc: _sinc,
    terms.Modulus: _modulus,
    terms.Floor: lambda x: Value.of(_floor(x.poly())),
    terms.Ceiling: lambda x: Value.of(-_floor(-x.poly())),
    terms.Delta: lambda x: Value.of(ONE).within([regions.equal_to_zero(whole(x))]),
}
