"""Names the plain algebra between two terms that have the same fingerprint."""

from dataclasses import replace

import sympy

from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import Basis, Step, Text, text
from symlin.model.terms import Binder, Quotient, Summation, Terms
from symlin.theory import moves
from symlin.theory.shapes import factors, is_coefficient, places, times


def outline(term: sympy.Basic, depth: int = 0) -> object:
    """What is left of a term without the order of its parts and the names of its indices."""
    if isinstance(term, Binder):
        index = sympy.Symbol(f"#{depth}", **term.args[1].assumptions0)
        return term.func, outline(term.args[0].xreplace({term.args[1]: index}), depth + 1), term.args[2:]
    if isinstance(term, terms.Terms | terms.Factors):
        parts = [outline(each, depth) for each in term.args]
        return term.func, frozenset((each, parts.count(each)) for each in parts)
    if isinstance(term, terms.Node) and not isinstance(term, terms.Applied):
        return term.func, *(outline(each, depth) for each in term.args)
    return None, term


def _count(term: sympy.Expr, kind: type) -> int:
    return isinstance(term, kind) + sum(_count(each, kind) for each in term.args)


def _denominators(term: sympy.Expr) -> set[object]:
    return {outline(part.args[1]) for part, _ in places(term) if isinstance(part, Quotient) and part.args[1].has(Terms)}


def _new_factor(before: sympy.Expr, after: sympy.Expr) -> sympy.Expr:
    """That which stands before a bracket or a sum, and did not."""
    *front, last = factors(after)
    new = [each for each in front if each not in factors(before) and not is_coefficient(each)]
    kept = all(each in front or is_coefficient(each) for each in factors(before)[:-1])
    return (
        times(*new)
        if kept and isinstance(last, Terms | Summation) and not any(x.has(Terms) for x in new)
        else sympy.S.One
    )


def _named(before: sympy.Expr, after: sympy.Expr) -> tuple[str, Text]:
    if after == 0:
        return "expand", text("the terms cancel")
    if _denominators(before) != _denominators(after):
        return "rearrange", text("rewrite the fraction")
    if (common := _new_factor(before, after)) != 1:
        if _count(after, Summation) > _count(before, Summation) > 0:
            return "factor", text("take out {}, and write the sum in parts", common)
        if _count(after, Terms) < _count(before, Terms):
            return "factor", text("simplify, and take out {}", common)
        return "factor", text("take out {}", common)
    if (
        (more := _count(after, Summation) - _count(before, Summation))
        and before.has(Summation)
        and after.has(Summation)
    ):
        if more > 0 and not any(each.args[0].has(Terms) for each in before.atoms(Summation)):
            return "rearrange", text("write the sum as two halves" if more == 1 else "write the sums in parts")
        return ("distribute", text("sum term by term")) if more > 0 else ("pair", text("collect the sums"))
    if _new_factor(after, before) != 1:
        return "expand", text("multiply out")
    brackets = [_count(each, Terms) - isinstance(each, Terms) for each in (before, after)]
    if brackets[0] != brackets[1]:
        return (
            ("expand", text("multiply out"))
            if brackets[0] > brackets[1]
            else ("factor", text("take out common factors"))
        )
    return "rearrange", text("simplify" if len(places(after)) < len(places(before)) else "rearrange")


def bridge(before: sympy.Expr, after: sympy.Expr, setting: Setting) -> list[Step]:
    """No step, if they differ only in the order of their parts."""
    if outline(before) == outline(after):
        return []
    if 0 < _count(after, Summation) < _count(before, Summation) and (
        paired := next(moves.pair.match(before, setting), None)
    ):
        rest = bridge(paired.term, after, setting)
        return [paired.step(), *rest] if rest else [replace(paired, term=after).step()]
    name, reason = _named(before, after)
    return [Step(after, reason, Basis.PROVED, move=name)]
