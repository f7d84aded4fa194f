"""Finds a range of an index outside which a term is zero, so that a long or infinite sum can be cut off."""

import math
from fractions import Fraction

import sympy

from symlin.model import terms
from symlin.proof.calculator import EXACT, Calculator, Scope, is_affine

Range = tuple[float, float]
_ALL: Range = (-math.inf, math.inf)
_NONE: Range = (math.inf, -math.inf)
_ZERO_AT_ZERO = (terms.Conjugate, terms.Modulus, terms.RealPart, terms.ImaginaryPart, terms.Quotient)


def support(calculator: Calculator, term: sympy.Basic, index: sympy.Symbol, scope: Scope) -> Range:
    """A symbol that is not in the scope may have any value."""

    def of(part: sympy.Basic) -> Range:
        return support(calculator, part, index, scope)

    def between(place: sympy.Basic, least: float, most: float) -> Range:
        if not (is_affine(place, index) and place.free_symbols <= {index, *scope}):
            return _ALL
        start, following = (calculator.value(place, scope | {index: i}) for i in (0, 1))
        if type(start) not in EXACT or type(following) not in EXACT:
            return _ALL
        if start == following:
            return _ALL if least <= start <= most else _NONE
        step = following - start
        low, high = sorted(end * step if math.isinf(end) else Fraction(end - start) / step for end in (least, most))
        return (low if math.isinf(low) else math.ceil(low)), (high if math.isinf(high) else math.floor(high))

    def holding(condition: sympy.Basic) -> Range:
        if isinstance(condition, sympy.And | sympy.Or):
            return (_meet if isinstance(condition, sympy.And) else _hull)([holding(part) for part in condition.args])
        if isinstance(condition, sympy.Le | sympy.Lt | sympy.Ge | sympy.Gt):
            return between(terms.difference(condition.gts, condition.lts), 0, math.inf)
        return between(terms.difference(*condition.args), 0, 0) if isinstance(condition, sympy.Eq) else _ALL

    node = terms.kind(term)
    if term == 0:
        return _NONE
    if node is terms.Tap:
        places = calculator.places(term.name)
        return between(term.args[1], places.start, places.stop - 1)
    if node is terms.Delta:
        return between(term.args[0], 0, 0)
    if node in (sympy.Add, sympy.Mul):
        return (_hull if node is sympy.Add else _meet)([of(arg) for arg in term.args])
    if node in _ZERO_AT_ZERO or (node is terms.Power and term.args[1].is_Integer and term.args[1] > 0):
        return of(term.args[0])
    if node is terms.Cases and term.args[-1] is sympy.true:
        return _hull([_meet([of(value), holding(condition)]) for value, condition in term.branches])
    if isinstance(term, terms.Named) and (definition := calculator.setting.definition_of(term)):
        own = definition.body.free_symbols - set(definition.head.operands)
        if index not in own and all(scope.get(symbol) is calculator.free[symbol] for symbol in own):
            return of(
                terms.substitute(definition.body, dict(zip(definition.head.operands, term.operands, strict=True)))
            )
    return _ALL


def _meet(ranges: list[Range]) -> Range:
    first, last = max(first for first, _ in ranges), min(last for _, last in ranges)
    return (first, last) if first <= last else _NONE


def _hull(ranges: list[Range]) -> Range:
    return min(first for first, _ in ranges), max(last for _, last in ranges)
