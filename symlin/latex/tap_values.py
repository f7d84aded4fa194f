"""The taps that a formula gives at one length."""

import sympy

from symlin.model import limits, terms
from symlin.model.errors import SymlinError
from symlin.model.filters import TAP_INDEX, Filter
from symlin.model.stock import to_sympy
from symlin.model.terms import z


def is_met(test: sympy.Basic) -> bool:
    """Whether a condition on numbers is true."""
    return to_sympy(test).replace(lambda x: x.is_Relational, lambda x: x.func(*x.args)) is sympy.true


def _worked_out(term: sympy.Basic) -> sympy.Basic:
    """In stock SymPy, with the cases that apply and with sums written out."""
    limits.check_time()
    if isinstance(term, terms.Cases) and not any(test.free_symbols for _, test in term.branches):
        return next((_worked_out(value) for value, test in term.branches if is_met(test)), sympy.nan)
    if isinstance(term, terms.Summation) and all(end.is_Integer for end in term.args[2:]):
        body, index, lower, upper = term.args
        return sympy.Add(*(_worked_out(terms.substitute(body, {index: at})) for at in range(lower, upper + 1)))
    if isinstance(term, terms.Terms | terms.Factors) or term.is_Add or term.is_Mul:
        return terms.kind(term)(*map(_worked_out, term.args))
    return to_sympy(term)


def values_of(filter: Filter, values: dict[sympy.Symbol, sympy.Expr] | None = None) -> tuple[sympy.Expr, ...]:
    """Its taps, once the letters of its length have these values. A tap that is 0/0 is taken as its limit."""
    if filter.given and isinstance(filter.given[0], terms.Transform):
        length = filter.length.xreplace(values or {})
        whole = sympy.expand(
            sympy.cancel(_worked_out(terms.substitute(filter.given[1], values or {})) * z ** (length - 1))
        )
        return tuple(whole.coeff(z, length - 1 - at) for at in range(length))
    formula = terms.substitute(filter.formula, values or {})
    return tuple(value_at(formula, TAP_INDEX, sympy.Integer(at)) for at in range(filter.length.xreplace(values or {})))


def value_at(formula: sympy.Expr, index: sympy.Symbol, at: sympy.Expr) -> sympy.Expr:
    value = _worked_out(terms.substitute(formula, {index: at}))
    if value.has(sympy.nan, sympy.zoo):
        gap = sympy.Dummy("gap", real=True)
        near = to_sympy(terms.substitute(formula, {index: at + gap}))
        ends = (
            [
                sympy.limit(near.replace(sympy.Add, lambda *x: sympy.expand(sympy.Add(*x))), gap, 0, side)
                for side in "+-"
            ]
            if near.has(gap) and not near.has(sympy.zoo, sympy.nan)
            else [sympy.nan]
        )
        value = ends[0] if len(set(ends)) == 1 and ends[0].is_finite else sympy.nan
    if value is sympy.nan:
        raise SymlinError(f"the formula has no value for the tap at n = {at}")
    return value
