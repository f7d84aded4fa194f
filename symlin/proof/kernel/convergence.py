"""States in the claim's own symbols where an infinite sum converges."""

import sympy

from symlin.model import terms
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported
from symlin.proof.kernel.ring import Poly, Powers

Symbols = dict[sympy.Symbol, Poly]


def region_of(decay: Poly, symbols: Symbols) -> sympy.Basic:
    """The condition Re(decay) < 0, as a comparison of moduli: the real part of any logarithm of b is log |b|."""
    exponents: dict[sympy.Expr, sympy.Expr] = {}
    for (powers, _), value in (decay + decay.conjugate()).items.items():
        logs = [item for item in powers if item[0].sort is Sort.LOG]
        if (
            sum(abs(power) for _, power in logs) > 1
            or any(power < 0 for _, power in logs)
            or (logs and J in dict(powers))
        ):
            raise Unsupported("it cannot state where an infinite sum in it converges")
        weight = _monomial(tuple(item for item in powers if item not in logs), symbols) * sympy.Rational(value) / 2
        if logs and not weight.is_real:
            raise Unsupported("it cannot state where an infinite sum in it converges")
        base = _modulus(logs[0][0].parts[0], symbols) if logs else sympy.E
        exponents[base] = exponents.get(base, 0) + weight
    if sympy.E in exponents and exponents[sympy.E].is_real is not True:
        exponents[sympy.E] = terms.RealPart(exponents[sympy.E])
    sides: list[list[sympy.Expr]] = [[], []]
    for base, exponent in exponents.items():
        falls = exponent.could_extract_minus_sign()
        sides[falls].append(base ** (-exponent if falls else exponent))
    return sympy.Lt(sympy.Mul(*sides[0]), sympy.Mul(*sides[1]), evaluate=False)


def _modulus(base: Atom | int, symbols: Symbols) -> sympy.Expr:
    if isinstance(base, int):
        return sympy.Integer(base)
    plain = base.conjugate() if base.sort is Sort.COMPLEX and base.parts[1] else base
    return terms.Modulus(_atom(plain, symbols))


def _monomial(powers: Powers, symbols: Symbols) -> sympy.Expr:
    return sympy.Mul(*(_atom(atom, symbols) ** power for atom, power in powers))


def _flat(poly: Poly, symbols: Symbols) -> sympy.Expr:
    return sympy.Add(*(sympy.Rational(value) * _monomial(powers, symbols) for (powers, _), value in poly.items.items()))


def _atom(atom: Atom, symbols: Symbols) -> sympy.Expr:
    if atom in (J, PI):
        return sympy.I if atom == J else sympy.pi
    if atom.sort is Sort.BASE:
        pieces = atom.parts[0].pieces()
        return sympy.Add(*(_flat(p, symbols) * (terms.Exp(_flat(e, symbols)) if e.items else 1) for p, e in pieces))
    for symbol, poly in symbols.items():
        if poly.variables == {atom} and (slope := poly.derivative(atom).number):
            return (symbol - _flat(poly - Poly.of(atom) * slope, symbols)) / sympy.Rational(slope)
        if atom.sort is Sort.COMPLEX and poly.variable == atom.conjugate():
            return terms.Conjugate(symbol)
    raise Unsupported("it cannot state where an infinite sum in it converges")
