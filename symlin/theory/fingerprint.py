"""A number that two terms share if plain algebra turns one into the other. It only proposes: the prover decides.

Sums, products and exponentials have their own values, at fixed values of the letters. A sum over an index is its term
at one point, times a weight, both of which depend on its range. Every other function is an arbitrary one. So
multiplying out changes nothing, while re-indexing, a symmetry and Euler's formula each do.
"""

import cmath
import math
from functools import lru_cache
from zlib import crc32

import sympy

from symlin.model import terms

_CLOSE = 1e-10
_ENDLESS = 2.345


@lru_cache(maxsize=1 << 12)
def fingerprint(term: sympy.Expr) -> complex:
    try:
        return _value(term, {})
    except (ArithmeticError, ValueError, TypeError):
        return cmath.nan


def are_alike(one: sympy.Expr, other: sympy.Expr) -> bool:
    return cmath.isclose(fingerprint(one), fingerprint(other), rel_tol=_CLOSE, abs_tol=_CLOSE / 1000)


def _drawn(name: str) -> float:
    return crc32(name.encode()) * math.e % 1


def _arbitrary(name: str, *values: complex) -> complex:
    mixed = sum(value * (0.4 + _drawn(f"{name}{place}")) for place, value in enumerate(values))
    return cmath.log(2 + _drawn(name) + 0.7j + mixed * (0.6 + 0.3j)) + 0.1 * mixed


def _value(term: sympy.Basic, bound: dict[sympy.Basic, complex]) -> complex:
    if term in bound:
        return bound[term]
    if term.is_Symbol:
        size = 0.6 + _drawn(term.name)
        return size if term.is_real else cmath.rect(size, 0.1 + _drawn(term.name * 2) / 3)
    if not term.args:
        finite = term.is_number and term.is_finite
        return complex(term) if finite else _ENDLESS + _drawn(str(term))
    if isinstance(term, terms.Binder):
        ends = [_value(end, bound) for end in term.args[2:]]
        point = _arbitrary(f"depth {len(bound)}", *ends).real
        inner = {each if each != term.args[1] else sympy.Dummy(): value for each, value in bound.items()}
        body = _value(term.args[0], inner | {term.args[1]: point})
        is_linear = isinstance(term, terms.Summation | terms.Integration)
        return _arbitrary(type(term).__name__, *ends) * body if is_linear else _arbitrary("binder", body, *ends)
    return _combined(term, [_value(part, bound) for part in term.args])


def _combined(term: sympy.Basic, values: list[complex]) -> complex:
    node = terms.kind(term)
    if node is sympy.Add:
        return sum(values)
    if node is sympy.Mul:
        return math.prod(values)
    if node is terms.Quotient:
        return values[0] / values[1]
    if node is terms.Exp:
        return cmath.exp(values[0])
    if node is terms.Power:
        return (values[0] + 0j) ** values[1]
    return _arbitrary(node.__name__, *values)
