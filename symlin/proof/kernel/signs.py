"""Removes outer moduli and square roots from a claim, by squaring sides that are seen not to be negative."""

from dataclasses import replace

import sympy

from symlin.model import terms
from symlin.model.claims import Claim

_ONE, _HALF = sympy.S.One, sympy.S.Half


def without_moduli(claim: Claim) -> Claim:
    """Two numbers that are not negative are equal if their squares are; and a >= 0 is the root of a^2."""
    sides = (claim.left, claim.right)
    for side, other in (sides, sides[::-1]):
        if terms.kind(other) is terms.Power and _scaled(other.args[1]) == (_HALF, 1) and _not_negative(side, claim):
            return replace(claim, left=_square(side), right=other.args[0])
    if any(side.has(terms.Modulus, sympy.Abs) for side in sides) and all(_not_negative(s, claim) for s in sides):
        return replace(claim, left=_square(claim.left), right=_square(claim.right))
    return claim


def is_evident(claim: Claim) -> bool:
    """Is it an inequality whose greater side exceeds the other by a term that is seen not to be negative?"""
    less, more = (claim.left, claim.right) if claim.relation[0] == "<" else (claim.right, claim.left)
    if claim.relation not in ("<", "<=", ">", ">="):
        return False
    least = _least(more, claim) + _least(terms.negative(less), claim)
    return bool(least >= 0 if claim.relation.endswith("=") else least > 0)


def _square(term: sympy.Basic) -> sympy.Basic:
    if terms.kind(term) in (sympy.Mul, terms.Quotient):
        return (terms.Quotient if isinstance(term, terms.Quotient) else terms.Factors)(*map(_square, term.args))
    if terms.kind(term) is terms.Power and term.args[1].is_Integer:
        return terms.Power(term.args[0], 2 * term.args[1])
    return terms.Power(term, 2)


def _scaled(term: sympy.Basic) -> tuple[sympy.Rational, sympy.Basic]:
    """The term as a rational number times the rest."""
    if isinstance(term, terms.Quotient) and term.args[1].is_Rational and term.args[1] != 0:
        term = terms.Factors(term.args[0], 1 / term.args[1])
    if terms.kind(term) is not sympy.Mul:
        return (term, _ONE) if term.is_Rational else (_ONE, term)
    parts = [_scaled(factor) for factor in term.args]
    return sympy.Mul(*(scale for scale, _ in parts)), sympy.Mul(*(rest for _, rest in parts))


def _not_negative(term: sympy.Basic, claim: Claim) -> bool:
    return bool(_least(term, claim) >= 0)


def _least(term: sympy.Basic, claim: Claim) -> sympy.Expr:
    """A rational number that the term is real and not below, or else minus infinity."""
    scale, rest = _scaled(term)
    node = terms.kind(rest)
    if rest == 1:
        return scale
    if node in (terms.Cos, terms.Sin) and _real(rest):
        start = -_HALF if node is terms.Cos else 0
        arch = _at_most(rest.args[0], 1, start + 1, claim) and _at_most(rest.args[0], -1, -start, claim)
        return sympy.S.Zero if arch and scale > 0 else -abs(scale)
    if scale <= 0:
        return -sympy.oo
    if node is sympy.Add:
        return scale * sympy.Add(*(_least(part, claim) for part in rest.args))
    if node in (sympy.Mul, terms.Quotient):
        known = all(_not_negative(part, claim) for part in rest.args)
    elif node is terms.Power and (power := _scaled(rest.args[1]))[1] == 1:
        known = _not_negative(rest.args[0], claim) or (power[0] % 2 == 0 and _real(rest.args[0]))
    else:
        known = node is terms.Modulus or rest == sympy.pi or (node is terms.Exp and _real(rest.args[0]))
    return sympy.S.Zero if known else -sympy.oo


def _real(term: sympy.Basic) -> bool:
    if terms.kind(term) in (sympy.Add, sympy.Mul, terms.Quotient, terms.Cos, terms.Sin):
        return all(map(_real, term.args))
    if terms.kind(term) is terms.Power:
        return bool(term.args[1].is_Integer) and _real(term.args[0])
    return bool(term.is_Atom and term.is_real)


def _at_most(angle: sympy.Basic, sign: int, most: sympy.Rational, claim: Claim) -> bool:
    """Does one hypothesis, of the form  a x <= b pi, show that sign * angle <= most * pi?"""
    scale, x = _scaled(angle)
    for hypothesis in (part for whole in claim.setting.conditions for part in terms.conjuncts(whole)):
        if isinstance(hypothesis, sympy.Le | sympy.Lt | sympy.Ge | sympy.Gt):
            for side, other, flip in ((hypothesis.lts, hypothesis.gts, 1), (hypothesis.gts, hypothesis.lts, -1)):
                (a, bounded), (b, unit) = _scaled(side), _scaled(other)
                a, b, wanted = a * flip, b * flip, scale * sign
                if bounded == x and (unit == sympy.pi or b == 0) and wanted * a > 0 and wanted / a * b <= most:
                    return True
    return False
