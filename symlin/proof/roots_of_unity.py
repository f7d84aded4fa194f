"""Tells when roots of unity cancel, as those of a moving average do at its zeros. SymPy's arithmetic does not."""

import math

import flint
import sympy

_HIGHEST_ORDER = 4_096


def cancel(value: sympy.Expr) -> bool:
    """Is this a rational combination of roots of unity, or the modulus of one, that is certainly zero?

    With q their common order it is a polynomial in exp(2πj/q), whose minimal polynomial is the q-th cyclotomic one.
    """
    value = value.as_coeff_Mul()[1]
    if isinstance(value, sympy.Abs) or (value.is_Pow and value.exp.is_Rational and value.exp > 0):
        return cancel(value.args[0])
    if value.free_symbols or not value.is_Add:
        return False
    parts = [term.as_coeff_Mul() for term in sympy.Add.make_args(sympy.expand(value.rewrite(sympy.exp)))]
    weighted = [(weight, _turns(root)) for weight, root in parts]
    if not all(weight.is_Rational and turns.is_Rational for weight, turns in weighted):
        return False
    order = math.lcm(*(turns.q for _, turns in weighted))
    if order > _HIGHEST_ORDER:
        return False
    coefficients = [flint.fmpq(0)] * order
    for weight, turns in weighted:
        coefficients[int(turns * order) % order] += flint.fmpq(weight.p, weight.q)
    return bool(flint.fmpq_poly(coefficients) % flint.fmpq_poly(flint.fmpz_poly.cyclotomic(order)) == 0)


def _turns(root: sympy.Expr) -> sympy.Expr:
    """The angle of a product of roots of unity, in whole turns. For any other number it is not rational."""
    total = sympy.S.Zero
    for factor in sympy.Mul.make_args(root):
        base, exponent = factor.as_base_exp()
        if base is sympy.E:
            total += exponent / (2 * sympy.pi * sympy.I)
        elif factor != 1:
            total += exponent / 2 if base == -1 else sympy.Rational(1, 4) if factor is sympy.I else sympy.nan
    return total
