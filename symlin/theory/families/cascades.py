"""A cascade of many stages. Its taps are sums within sums, too deep for the prover, so it is kept as a product."""

import sympy

from symlin.latex.expansion import NotFinite, stages
from symlin.latex.kinds import Kind
from symlin.latex.taps import FormulaTaps, expanded, size_of
from symlin.model.claims import Setting
from symlin.model.filters import Symmetry
from symlin.model.terms import Factors, Summation, k, substitute, z
from symlin.theory.moves.move import holds

_DEEPEST = 2


def as_polynomial(function: sympy.Expr) -> sympy.Expr:
    """With finite sums for its quotients, so that it has a value everywhere."""
    return Factors(*stages(function, z, lambda: sympy.Symbol(f"{k}″", integer=True)))


def expanded_or_kept(function: sympy.Expr, variable: sympy.Symbol, stated: sympy.Expr | None) -> FormulaTaps:
    """For a cascade, `taps` is None."""
    whole = as_polynomial(function)
    if variable != z or sum(isinstance(each, Summation) for each in whole.args) <= _DEEPEST:
        return expanded(function, variable, stated)
    sizes = {each: expanded(each, z, None).size for each in set(whole.args)}
    first = sympy.Add(*(sizes[each].first for each in whole.args))
    last = first + sympy.Add(*(sizes[each].length - 1 for each in whole.args))
    size = size_of(first, last, None)
    if stated is not None and stated.free_symbols - size.length.free_symbols:
        raise NotFinite(f"its length is {size.length} and not {stated}".replace("*", ""))
    counts = tuple(sympy.Ge(each.length, 1, evaluate=False) for each in sizes.values() if each.length.free_symbols)
    mirrored = Factors(z ** -(first + last), substitute(whole, {z: 1 / z}))
    signed = (Symmetry.SYMMETRIC, Symmetry.ANTISYMMETRIC) * (not function.has(sympy.I))
    found = (each for each in signed if holds(whole, each.sign * mirrored, Setting(conditions=counts)))
    symmetry = next(found, Symmetry.GENERAL if signed else Symmetry.GENERAL_COMPLEX)
    kinds = tuple(Kind(symmetry, parity) for parity in (1, 0) if not (size.length - parity).is_odd)
    return FormulaTaps(None, size, kinds, counts, function)
