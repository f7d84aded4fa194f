"""Numbers, powers and named functions, built within the limits."""

import math
from collections.abc import Callable

import sympy

from symlin.model import limits, terms
from symlin.model.errors import LimitError

_ROOT_BITS = 512  # SymPy factors a number before it takes a root

FUNCTIONS: dict[str, Callable[[sympy.Expr], sympy.Expr]] = {
    "sin": terms.Sin,
    "cos": terms.Cos,
    "exp": terms.Exp,
    "sinc": terms.Sinc,
    "tan": lambda x: terms.Sin(x) / terms.Cos(x),
    "cot": lambda x: terms.Cos(x) / terms.Sin(x),
    "sec": lambda x: 1 / terms.Cos(x),
    "csc": lambda x: 1 / terms.Sin(x),
    "sinh": lambda x: (terms.Exp(x) - terms.Exp(-x)) / 2,
    "cosh": lambda x: (terms.Exp(x) + terms.Exp(-x)) / 2,
    "Re": terms.RealPart,
    "Im": terms.ImaginaryPart,
    "conj": terms.Conjugate,
    "abs": terms.Modulus,
    "floor": lambda x: sympy.floor(x) if x.is_Rational else terms.Floor(x),
    "ceil": lambda x: sympy.ceiling(x) if x.is_Rational else terms.Ceiling(x),
}


def number(text: str) -> sympy.Expr:
    if len(text) > limits.TYPED_DIGITS:
        raise LimitError(f"it has a number of more than {limits.TYPED_DIGITS:,} digits")
    whole, _, decimals = text.partition(".")
    return sympy.Rational(int(whole + decimals), 10 ** len(decimals))


def combined(operation: type[sympy.Expr], parts: list[sympy.Expr]) -> sympy.Expr:
    """A sum or a product. SymPy works out its numbers at once, so their size is checked first."""
    numbers = [part.as_coeff_Mul()[0] for part in parts]
    sizes = (x.q.bit_length() + (operation is sympy.Mul) * abs(x.p).bit_length() for x in numbers if x.is_Rational)
    if sum(size - 1 for size in sizes) > limits.NUMBER_BITS:
        raise LimitError(f"it has a number of more than {limits.NUMBER_BITS:,} bits")
    return operation(*parts)


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """(e^x)^y is e^{xy}, as authors mean it, whatever the principal branch says."""
    limits.check_time()
    if isinstance(base, terms.Exp):
        return terms.Exp(base.args[0] * exponent)
    constant = exponent.as_coeff_Add()[0]
    if abs(constant) > limits.EXPONENT or _too_large(base, constant):
        raise LimitError(f"it has a power past the limits: exponent {limits.EXPONENT:,}, {limits.NUMBER_BITS:,} bits")
    if constant.is_Integer and _least_terms(base, abs(int(constant))) > limits.TERMS:
        raise LimitError(f"it has a power of more than {limits.TERMS:,} terms when multiplied out")
    return sympy.Pow(base, exponent)


def _least_terms(base: sympy.Expr, exponent: int) -> int:
    """About how many terms a power has at the least. Terms in the same letters may merge, so they count as one."""
    count = 1
    for factor in sympy.Mul.make_args(base):
        inner, times = factor.as_base_exp()
        if inner.is_Add and times.is_Integer:
            letters = min(len(inner.args) - 1, len(inner.free_symbols | inner.atoms(terms.Applied)))
            count *= math.comb(exponent * abs(int(times)) + letters, letters)
    return count


def _too_large(base: sympy.Expr, exponent: sympy.Expr) -> bool:
    for factor in sympy.Mul.make_args(base):
        inner, times = factor.as_base_exp()
        total = abs(exponent * times) if times.is_Rational else abs(exponent)
        bits = max((max(abs(x.p), x.q).bit_length() for x in inner.atoms(sympy.Rational)), default=0)
        if total > limits.EXPONENT or bits * total > limits.NUMBER_BITS or (bits > _ROOT_BITS and total.q > 1):
            return True
    return False
