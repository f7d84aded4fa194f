"""Moves that change the range of a sum."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy

from symlin.model.claims import Setting
from symlin.model.document import text
from symlin.model.filters import Filter
from symlin.model.terms import Cases, Delta, Summation, Tap, conjuncts, n, parts_of, where
from symlin.theory.moves.move import Rewrite, eventual_sign, filter_of, holds, move
from symlin.theory.shapes import Binders, changed, factors, members, places, plain, plus, put, total, without


def sums_in(term: sympy.Expr) -> list[Summation]:
    return list(dict.fromkeys(part for part, _ in places(term) if isinstance(part, Summation)))


def replaced(term: sympy.Expr, images: dict[sympy.Expr, sympy.Expr]) -> sympy.Expr:
    return changed(term, lambda part, _: images.get(part))


def _slope(value: sympy.Expr, index: sympy.Symbol) -> sympy.Expr | None:
    """1 or -1, if the value is a constant plus or minus the index."""
    slope = value.coeff(index)
    return slope if slope in (1, -1) and index not in (value - slope * index).free_symbols else None


def _own_filters(whole: Summation, setting: Setting) -> list[Filter]:
    """Those whose taps it runs through."""
    taps = (tap for tap in parts_of(whole.args[0], Tap) if tap.operands[0] == whole.args[1])
    return sorted((filter for tap in taps if (filter := filter_of(tap, setting))), key=lambda each: each.name)


def _cut(whole: Summation, cuts: Sequence[sympy.Expr], setting: Setting) -> sympy.Expr:
    """Each cut is the first index of a new piece. A piece of one term is written as that term."""
    body, index, lower, upper = whole.args
    inside = [at for at in cuts if {eventual_sign(at - lower, setting), eventual_sign(upper + 1 - at, setting)} == {1}]
    pieces = ((first, end - 1) for first, end in pairwise([lower, *dict.fromkeys(inside), upper + 1]))
    parts = [put(body, index, a) if plain(b - a) == 0 else total(body, index, plain(a), plain(b)) for a, b in pieces]
    return plus(*parts) if inside else whole


def _landmarks(whole: Summation, setting: Setting) -> list[sympy.Expr]:
    """Where a case begins or ends, or else a half of the taps."""
    index = whole.args[1]
    tests = sorted((each for each in whole.args[0].atoms(sympy.Rel) if each.lhs == index), key=str)
    for test in tests:
        return {"==": [test.rhs, test.rhs + 1], ">": [test.rhs + 1], "<=": [test.rhs + 1]}.get(test.rel_op, [test.rhs])
    for filter in _own_filters(whole, setting):
        parity = filter.length % 2 if filter.length.is_Integer else filter.parity
        if filter.beta is not None and parity is not None:
            return [(filter.length - parity) / 2, (filter.length + parity) / 2]
    return []


@move
def split(term: sympy.Expr, setting: Setting, *cuts: sympy.Expr) -> Iterator[Rewrite]:
    """Cuts a sum at the middle of the taps, where its cases change, or before each given index."""
    images = {each: _cut(each, cuts or _landmarks(each, setting), setting) for each in sums_in(term)}
    if any(len(members(each)) > 1 for each in images.values()):
        yield Rewrite(replaced(term, images), "split the sum", "join the sums")
    else:
        yield Rewrite(replaced(term, images), "the term at its end is 0", "the new term is 0")


def _shifted(whole: Summation, old: sympy.Expr, new: sympy.Symbol) -> sympy.Expr:
    body, index, *ends = whole.args
    slope, offset = old.coeff(new), old.subs(new, 0)
    return total(put(body, index, old), new, *[plain((end - offset) * slope) for end in ends][:: int(slope)])


def _wanted_indices(whole: Summation) -> list[sympy.Expr]:
    """What the new index might stand for: the index of a sample, or else the distance from an end."""
    body, index, lower, upper = whole.args
    samples = sorted({tap.operands[0] for tap in parts_of(body, Tap) if _slope(tap.operands[0], index)}, key=str)
    ends = [each for each in (index - lower, upper - index) if not each.has(sympy.oo, -sympy.oo)]
    whole_terms = (each for each in samples or ends if each != index)
    return [each for each in whole_terms if not (each - each.coeff(index) * index).has(*_bound_in(body))]


def _bound_in(body: sympy.Expr) -> list[sympy.Symbol]:
    return [each.args[1] for each in sums_in(body)]


@move
def reindex(
    term: sympy.Expr, setting: Setting, old: sympy.Expr | None = None, new: sympy.Symbol | None = None
) -> Iterator[Rewrite]:
    """Puts a constant plus or minus a new index for that of a sum: the one given, or one that makes a tap h[n]."""
    sums = sums_in(term)
    if old is not None:
        own = sorted(old.free_symbols - term.free_symbols - set(setting.sizes), key=lambda x: (x != n, x.name))
        new = new or next((x for x in own if x.name.islower()), None)
        if sums and new is not None and _slope(plain(old), new):
            images = {each: _shifted(each, plain(old), new) for each in sums}
            yield Rewrite(replaced(term, images), text("put {} for {}", old, sums[0].args[1]))
        return
    groups: dict[tuple[sympy.Symbol, sympy.Expr], list[Summation]] = {}
    for each in sums:
        for wanted in _wanted_indices(each):
            groups.setdefault((each.args[1], wanted), []).append(each)
    for (index, wanted), group in groups.items():
        new = index if term.has(n) and any(each.has(n) for each in group) or n in term.free_symbols else n
        slope = wanted.coeff(index)
        old = plain(slope * (new - wanted) + index)
        found = replaced(term, {each: _shifted(each, old, new) for each in group})
        yield Rewrite(found, text("put {} for {}", old, index), text("put {} for {}", wanted, new))


def _support(whole: Summation, setting: Setting) -> Iterator[tuple[sympy.Expr, sympy.Expr, sympy.Expr]]:
    """Ranges outside which its terms vanish, each with the term that is left inside."""
    body, index = whole.args[:2]
    for filter in _own_filters(whole, setting):
        yield body, sympy.S.Zero, filter.length - 1
    for cases in (each for each in factors(body) if isinstance(each, Cases) and each.args[2:] == (0, sympy.true)):
        ends = [-sympy.oo, sympy.oo]
        for test in conjuncts(cases.args[1]):
            excess = plain(test.gts - test.lts - int(test.rel_op in "<>")) if hasattr(test, "gts") else sympy.S.Zero
            if not (slope := _slope(excess, index)):
                break
            ends[int(slope == -1)] = plain(index - slope * excess)
        else:
            yield replaced(body, {cases: cases.args[0]}), ends[0], ends[1]


@move
def trim(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Narrows a sum to the range outside which its taps, or a step such as u[n], are zero."""

    def tighter(old: sympy.Expr, new: sympy.Expr, side: int) -> sympy.Expr:
        return new if old.is_infinite or (not new.is_infinite and eventual_sign(new - old, setting) == side) else old

    for whole in sums_in(term):
        for body, first, last in _support(whole, setting):
            _, index, lower, upper = whole.args
            image = total(body, index, tighter(lower, first, 1), tighter(upper, last, -1))
            yield Rewrite(replaced(term, {whole: image}), "the other terms are 0", "the new terms are 0")


@move
def sift(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Keeps the one term of a sum that an impulse leaves."""

    def rule(part: sympy.Expr, around: Binders) -> sympy.Expr | None:
        body, index, lower, upper = part.args if isinstance(part, Summation) else (part, None, 0, 0)
        for impulse in (each for each in factors(body) if isinstance(each, Delta) and index is not None):
            if slope := _slope(impulse.args[0], index):
                at = plain(index - slope * impulse.args[0])
                value = put(without(body, impulse), index, at)
                inside = sympy.And(sympy.Le(lower, at), sympy.Le(at, upper))
                return value if holds(part, value, setting, around) else where(value, inside)
        return None

    yield Rewrite(changed(term, rule), "one term is left", "the impulse picks one term")


@move
def choose_case(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Puts for a list of cases the one that applies."""

    def rule(part: sympy.Expr, around: Binders) -> sympy.Expr | None:
        values = [value for value, _ in part.branches] if isinstance(part, Cases) else []
        return next((value for value in values if holds(part, value, setting, around)), None)

    yield Rewrite(changed(term, rule), "one case applies", "name the cases")
