"""Moves that rearrange sums and integrals, or work them out."""

from collections.abc import Iterator

import sympy

from symlin.model.claims import Setting
from symlin.model.terms import Delta, Exp, Integration, Quotient, Sinc, Summation, Terms, j
from symlin.theory.moves.move import Rewrite, fresh_index, move
from symlin.theory.shapes import (
    Binders,
    as_power,
    changed,
    factors,
    members,
    merged,
    monomials,
    plain,
    plus,
    put,
    raised,
    rebuilt,
    times,
    total,
)

_Linear = Summation | Integration


def _over(like: sympy.Expr, body: sympy.Expr) -> sympy.Expr:
    return rebuilt(like, [body, *like.args[1:]])


def _parted(body: sympy.Expr, index: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
    """A product as the factors without the index, and those with it. An exponent is parted too."""
    outside, inside = [], []
    for factor in factors(merged(body)):
        base, exponent = as_power(factor)
        if index not in factor.free_symbols:
            outside.append(factor)
        elif index in base.free_symbols:
            inside.append(factor)
        else:
            constant, rest = exponent.as_independent(index, as_Add=True)
            outside.append(raised(base, constant))
            inside.append(raised(base, rest))
    return times(*outside), times(*inside)


@move
def distribute(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Takes a sum of several terms one term at a time."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        bodies = list(monomials(part.args[0])) if isinstance(part, _Linear) else []
        return plus(*(_over(part, body) for body in bodies)) if bodies[1:] else None

    yield Rewrite(changed(term, rule), "sum term by term", "pair the terms")


@move
def pair(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Joins sums over one range, and takes out the factors that their terms share."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        groups: dict[tuple[sympy.Basic, ...], list[sympy.Expr]] = {}
        for member in members(part):
            if isinstance(last := factors(member)[-1], Summation):
                groups.setdefault(last.args[2:], []).append(member)
        group = next((each for each in groups.values() if each[1:]), None)
        return group and plus(*(member for member in members(part) if member not in group), _joined(group))

    yield Rewrite(changed(term, rule), "pair the terms", "sum term by term")


def _joined(group: list[sympy.Expr]) -> sympy.Expr:
    index, *ends = factors(group[0])[-1].args[1:]
    rows = [factors(member) for member in group]
    bodies = [(*row[:-1], *factors(put(row[-1].args[0], row[-1].args[1], index))) for row in rows]
    shared = [factor for factor in bodies[0] if all(body.count(factor) == 1 for body in bodies)]
    rest = plus(*(times(*(factor for factor in body if factor not in shared)) for body in bodies))
    return total(times(*shared, rest), index, *ends)


@move
def constants_out(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Moves the factors that do not depend on a sum's index in front of it."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if not isinstance(part, _Linear):
            return None
        outside, inside = _parted(changed(part.args[0], rule), part.args[1])
        return part if outside == 1 and not part.args[0].has(Summation) else times(outside, _over(part, inside))

    yield Rewrite(changed(term, rule), "take out the constant factors", "take the factors into the sum")


@move
def swap(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Exchanges a sum with a sum or an integral around it."""
    for depth in range(3):
        kinds: list[type] = []

        def rule(
            outer: sympy.Expr, around: Binders, depth: int = depth, kinds: list[type] = kinds
        ) -> sympy.Expr | None:
            row = list(factors(outer.args[0])) if isinstance(outer, _Linear) and len(around) == depth else []
            inner = next((each for each in row if isinstance(each, Summation)), None)
            if inner is None or any(end.has(outer.args[1]) for end in inner.args[2:]):
                return None
            row.remove(inner)
            body, index, *ends = inner.args
            if index in times(*row).free_symbols | {outer.args[1]} or any(each.has(index) for each in row):
                index = fresh_index(setting, (*around, outer), outer, index)
                body = put(body, inner.args[1], index)
            outside, inside = _parted(times(body, *row), outer.args[1])
            kinds.append(type(outer))
            return total(times(outside, _over(outer, inside)), index, *ends)

        found = changed(term, rule)
        yield Rewrite(found, "swap the sum and the integral" if Integration in kinds else "swap the sums")


def _ratio(body: sympy.Expr, index: sympy.Symbol) -> sympy.Expr | None:
    """Of each term to the one before, if that is constant."""
    steps = []
    for base, exponent in (as_power(each) for each in factors(body) if index in each.free_symbols):
        if index in base.free_symbols or index in exponent.diff(index).free_symbols:
            return None
        steps.append(raised(base, exponent.diff(index)))
    return merged(*steps)


def _power_of(product: sympy.Expr, count: sympy.Expr) -> sympy.Expr:
    pairs = map(as_power, factors(product))
    return times(*(raised(base, exponent * count) for base, exponent in pairs))


@move
def geometric(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Sums a geometric series, finite or not."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if not isinstance(part, Summation) or part.args[2].is_infinite:
            return None
        body, index, lower, upper = part.args
        ratio, first, count = _ratio(body, index), merged(put(body, index, lower)), plain(upper - lower + 1)
        if ratio is None or ratio == 1:
            return None if ratio is None or upper.is_infinite else times(count, body)
        top = first if upper.is_infinite else Terms(1, times(-1, _power_of(ratio, count)))
        return times(1 if upper.is_infinite else first, Quotient(top, Terms(1, times(-1, ratio))))

    yield Rewrite(changed(term, rule), "geometric sum")


@move
def orthogonality(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Works out the sum of an exponential over a whole turn, or its integral."""
    reasons = []

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        outside, inside = _parted(*part.args[:2]) if isinstance(part, _Linear) else (part, None)
        if (
            not isinstance(inside, Exp)
            or part.args[1] in (rate := plain(inside.args[0] / j / part.args[1])).free_symbols
        ):
            return None
        width = plain(part.args[3] - part.args[2] + int(isinstance(part, Summation)))
        turns = plain(rate * width / (2 * sympy.pi))
        turns = -turns if all(each.could_extract_minus_sign() for each in sympy.Add.make_args(turns)) else turns
        if turns.is_integer:
            reasons.append("orthogonality")
            return times(width, outside, Delta(turns))
        reasons.append("integrate")
        centred = isinstance(part, Integration) and plain(part.args[2] + part.args[3]) == 0
        return times(width, outside, Sinc(turns)) if centred else None

    found = changed(term, rule)
    yield from [Rewrite(found, min(reasons))] if reasons else []
