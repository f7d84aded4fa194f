"""The functions that need nothing but the values of their arguments."""

from collections.abc import Callable
from fractions import Fraction
from math import floor, prod
from typing import Any

import sympy

from symlin.model import terms
from symlin.proof.kernel import closing, division, regions
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.regions import EVERYWHERE, Region
from symlin.proof.kernel.ring import ONE, ZERO, Poly, can_be_named, exp, factorial_of, logarithm, reciprocal
from symlin.proof.kernel.sums import Term, Value

_J, _HALF = Poly.of(J), Fraction(1, 2)


def exponent_of(value: Value) -> Poly:
    """The value as a polynomial that may hold reciprocals of integers."""
    value.quotient()
    return Poly.sum(prod(map(reciprocal, term.divisors), start=term.top) for term in value.terms)


def whole(value: Value, known: Region) -> Poly:
    """The value, which must be an integer throughout `known`."""
    pieces = [there for place, there in value.pieces() if not regions.is_empty(regions.region(place | known))]
    quotient = (pieces[0] if len(pieces) == 1 else value).quotient()
    if len(quotient.divisors) == 1:
        for _, result in division.divided(quotient.top, quotient.divisors[0], known):
            exact = regions.equal_to_zero(quotient.top - quotient.divisors[0] * result)
            if all(regions.implies(known, constraint) for constraint in exact):
                return result
    if quotient.divisors or _floor(quotient.top) != quotient.top:
        raise Unsupported("a limit or an index is not an integer")
    return quotient.top


def raised(base: Value, exponent: Value, principal: set[Poly]) -> Value:
    """b^x = exp(x log b), with any logarithm where x is an integer and with the principal one elsewhere.

    `principal` holds the variables whose own logarithm atom is the principal one.
    """
    power = exponent_of(exponent)
    if power.number is not None and power.is_whole:
        return base ** int(power.number)
    if power.is_whole and (quotient := base.quotient()).divisors:
        below = (raised(Value.of(divisor), Value.of(-power), principal) for divisor in quotient.divisors)
        return prod(below, start=raised(Value.of(quotient.top), exponent, principal))
    poly = base.poly()
    if power.is_whole and len(poly.items) != 1:
        if can_be_named(poly):
            return Value(closing.whole_power(poly, power))
        # (u p)^n = u^n p^n. Taking out the same summand u whatever b was multiplied by lets equal powers meet.
        units = [unit for item in poly.items.items() if (unit := Poly([item])).is_unit] or [ONE]
        unit = min(units, key=lambda unit: _power(poly * unit**-1, power))
        return Value.of(exp(logarithm(unit) * power) * _power(poly * unit**-1, power))
    if power.is_whole or poly.number or poly in principal or poly in (_J, exp(ONE)):
        return Value.of(exp(logarithm(poly) * power))
    if power.number is None:
        whole(exponent, EVERYWHERE)
    return Value.of(Poly.of(_power(poly, power)))


def _power(base: Poly, power: Poly) -> Atom:
    return Atom(Sort.CALL, None, "plain", base, power)


def _sine(angle: Poly) -> Poly:
    return (exp(angle * -_J) - exp(angle * _J)) * _J * _HALF


def _cosine(angle: Poly) -> Poly:
    return (exp(angle * _J) + exp(angle * -_J)) * _HALF


def _floor(poly: Poly) -> Poly:
    if poly.is_whole:
        return poly
    regions.whole_coefficients(poly)
    constant = poly.affine()[1]
    return poly - constant + floor(constant)


def _sinc(value: Value) -> Value:
    angle = value.poly() * PI
    zeros = closing.where_zero(value.poly())
    elsewhere = regions.complement(zeros)
    quotient = Value([Term(_sine(angle)).over(angle)] if elsewhere else [])
    return Value.of(ONE).within(zeros) + quotient.within(elsewhere)


def modulus(value: Value) -> Value:
    poly = value.poly()
    if poly.is_flat and all(atom.sort is Sort.INTEGER for atom in poly.atoms):
        positive = [regions.region([regions.at_least_zero(poly)])]
        return value.within(positive) - value.within(regions.complement(positive))
    square = poly * poly.conjugate()
    if square.number:
        return Value.of(exp(logarithm(square) * _HALF))
    return Value.of(ZERO if square.vanishes() else Poly.of(Atom(Sort.CALL, None, "real", square)))


def floor_of(value: Value, known: Region) -> Value:
    quotient = value.quotient()
    if len(quotient.divisors) != 1:
        return Value.of(_floor(value.poly()))
    cases = division.divided(quotient.top, quotient.divisors[0], known)
    return Value.sum(Value.of(result).within([place]) for place, result in cases)


def remainder(x: Value, q: Value, known: Region) -> Value:
    """x - q floor(x/q), written out case by case so that it can stand in an index."""
    pieces = floor_of(x * q.inverse(), known).pieces()
    return Value.sum((x - q * there).within([place]) for place, there in pieces)


def factorial(value: Value, known: Region) -> Value:
    count = whole(value, known)
    if not regions.implies(known, regions.at_least_zero(count)):
        raise Unsupported("it has the factorial of a number that may be negative")
    return Value.of(factorial_of(count))


def binomial(n: Poly, k: Poly) -> Value:
    """n! / (k! (n - k)!) where 0 <= k <= n. Elsewhere it is zero, or undefined."""
    value = factorial_of(n) * (factorial_of(k) * factorial_of(n - k)) ** -1
    return Value.of(value).within([regions.between(ZERO, k, n)])


def _exponential(value: Value) -> Value:
    """e^{j arg x} is x/|x|, wherever x has an angle."""
    exponent, turns = exponent_of(value), Value.of(ONE)
    for atom in sorted(each for each in exponent.atoms if each.sort is Sort.CALL and each.parts[0] == ("angle",)):
        for sign in (1, -1) if len(atom.parts) == 3 else ():
            if atom not in (rest := exponent - _J * Poly.of(atom) * sign).atoms:
                point = Value.of(atom.parts[2])
                exponent, turns = rest, turns * (point * modulus(point).inverse()) ** sign
                break
    return turns * Value.of(exp(exponent))


def _opaque(name: str, values: str) -> Callable[[Value], Value]:
    """A function of which the kernel knows only that equal arguments give equal values."""
    return lambda x: Value.of(Poly.of(Atom(Sort.CALL, (name,), values, x.quotient().top, *x.quotient().divisors)))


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
    terms.Exp: _exponential,
    terms.Cos: lambda x: Value.of(_cosine(exponent_of(x))),
    terms.Sin: lambda x: Value.of(_sine(exponent_of(x))),
    terms.Sinc: _sinc,
    terms.Log: _opaque("log", "plain"),
    terms.ArcTan: _opaque("arctan", "plain"),
    terms.Angle: _opaque("angle", "real"),
}
