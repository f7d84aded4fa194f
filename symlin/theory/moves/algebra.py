"""Moves of plain algebra: factors out, brackets out, and a value put in."""

from collections.abc import Iterator

import sympy

from symlin.model.claims import Setting
from symlin.model.document import text
from symlin.model.terms import Exp, Factors, Power, Summation, Terms, z
from symlin.theory.fingerprint import are_alike
from symlin.theory.moves.move import Rewrite, move
from symlin.theory.shapes import (
    Binders,
    as_power,
    changed,
    factors,
    is_coefficient,
    merged,
    monomials,
    plain,
    plus,
    raised,
    times,
    total,
)


def _divided(term: sympy.Expr, common: sympy.Expr) -> sympy.Expr:
    base, exponent = as_power(common)
    if isinstance(term, Terms):
        return plus(*(_divided(member, common) for member in term.args))
    if isinstance(term, Summation):
        return total(_divided(term.args[0], common), *term.args[1:])
    if isinstance(term, Factors) and (
        as_power(term.args[-1])[0] == base or isinstance(term.args[-1], Terms | Summation)
    ):
        return times(*term.args[:-1], _divided(term.args[-1], common))
    own, power = as_power(term)
    return raised(base, power - exponent) if own == base else times(term, raised(base, -exponent))


def taken_out(term: sympy.Expr, common: sympy.Expr) -> sympy.Expr:
    *front, last = factors(term)
    return term if common == 1 else times(*front, common, _divided(last, common))


def _middle(whole: Terms) -> sympy.Expr:
    """The exponential, or the power of z, halfway between those of its first and its last term."""
    ends = [dict(map(as_power, factors(merged(each)))) for each in (whole.args[0], whole.args[-1])]
    base = next((each for each in (sympy.E, z) if any(each in end for end in ends)), sympy.E)
    return raised(base, plain(sum(end.get(base, sympy.S.Zero) for end in ends) / 2))


@move
def factor(term: sympy.Expr, _: Setting, common: sympy.Expr | None = None) -> Iterator[Rewrite]:
    """Takes the given exponential or power out of every term, or else the one halfway between the outer terms."""
    if common is not None:
        if isinstance(common, Exp | Power) and isinstance(factors(term)[-1], Terms | Summation):
            yield Rewrite(taken_out(term, common), text("take out {}", common), "multiply out")
        return

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        flat = isinstance(part, Terms) and not any(each.has(Terms, Summation) for each in part.args)
        return taken_out(part, _middle(part)) if flat else None

    yield Rewrite(changed(term, rule), "take out half the phase", "multiply out")


def collected(parts: list[sympy.Expr]) -> sympy.Expr:
    """The sum, with terms that differ only in their numbers made one."""
    weights: dict[sympy.Expr, sympy.Expr] = {}
    for part in parts:
        rest = times(*(each for each in factors(part) if not is_coefficient(each)))
        like = next((each for each in weights if are_alike(each, rest)), rest)
        weights[like] = weights.get(like, 0) + sympy.Mul(*filter(is_coefficient, factors(part)))
    return plus(*(times(weight, rest) for rest, weight in weights.items()))


@move
def expand(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Multiplies out the brackets, and collects like terms."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if isinstance(part, Power) and isinstance(part.args[0], Terms) and part.args[1] in range(2, 9):
            return collected(list(monomials(Factors(*[part.args[0]] * part.args[1]))))
        if not isinstance(part, Terms | Factors):
            return None
        return collected(list(monomials(part.func(*(changed(each, rule) for each in part.args)))))

    found = changed(term, rule)
    yield Rewrite(
        found, "multiply out" if any(isinstance(x, Terms) for x in term.atoms(Terms) - {term}) else "collect the terms"
    )
