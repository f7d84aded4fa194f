"""Sums, integrals and evaluation bars: how far each reaches, and what it binds."""

from dataclasses import replace
from functools import lru_cache

import sympy

from symlin.latex.reading import arithmetic, letters
from symlin.latex.reading.arithmetic import evaluated
from symlin.latex.reading.conditions import condition
from symlin.latex.reading.reader import Reader, Row
from symlin.latex.syntax.symbols import PRODUCTS
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

_WRITTEN_OUT = 16


def with_trailing_terms(reader: Reader, parts: Row) -> list[Tree]:
    """Moves into a sum the terms after it that use its index, and into an integral those before its dω."""
    joined: list[Tree] = []
    rest = list(parts)
    while rest:
        term = rest.pop(0)
        at = next(
            (at for at, factor in enumerate(term.parts) if factor.kind in ("summation", "integral", "limit")), None
        )
        reach = 0 if at is None or not rest else _reach(reader, term.parts[at:], rest)
        if at is not None and reach and term.parts[at + 1 :]:
            taken, rest = rest[:reach], rest[reach:]
            tail: Row = ()
            if term.parts[at].kind == "integral":
                cut = differential(taken[-1].parts) or 0
                one = (Tree("number", taken[-1].start, taken[-1].end, "1"),)
                taken[-1], tail = replace(taken[-1], parts=taken[-1].parts[:cut] or one), taken[-1].parts[cut:]
            first = replace(term, text="", parts=term.parts[at + 1 :])
            body = Tree("sum", term.start, taken[-1].end, parts=(first, *taken))
            term = replace(
                term, parts=(*term.parts[: at + 1], Tree("group", body.start, body.end, "(", (body,)), *tail)
            )
        joined.append(term)
    return joined


def _reach(reader: Reader, row: Row, rest: list[Tree]) -> int:
    if row[0].kind == "integral":
        ends = [at + 1 for at, term in enumerate(rest) if differential(term.parts) is not None]
        return ends[0] if ends and differential(row) is None else 0
    index = _index_name(row[0])
    if not index or index in reader.bound or row[0].text in PRODUCTS:
        return 0
    reach = 0
    for at, term in enumerate(rest):
        if any(tree.kind in ("summation", "limit") and _index_name(tree) == index for tree in term.walk()):
            break
        if not reader.scope.literal and any(factor.kind == "summation" for factor in term.parts):
            break  # a second sum stands beside the first, and not in it
        reach = at + 1 if term.mentions(index) else reach
    if reach and reader.prefers("trailing", f"the terms after the sum over {index} as outside it"):
        return 0
    return reach


def _index_name(sign: Tree) -> str | None:
    if sign.sub is None:
        return None
    if sign.sub.kind != "chain":
        return sign.sub.letter
    return sign.sub.parts[1 if len(sign.sub.parts) == 3 else 0].letter


def summation(reader: Reader, sign: Tree, body: Row) -> sympy.Expr:
    name = _index_name(sign)
    if sign.sub is None or (name is None and sign.sub.kind != "chain"):
        used = {tree.text for factor in body for tree in factor.walk() if tree.kind == "name"}
        candidates = [each for each in used & letters.INDICES if each not in reader.bound]
        name = candidates[0] if len(candidates) == 1 else None
    if name is None or not body:
        raise Unreadable(f"this sum has no {'index' if body else 'terms'}", sign.start, sign.end, malformed=not body)
    lower, upper = _limits(reader, sign)
    index = reader.fresh(name, integer=True)

    def term(value: sympy.Expr) -> sympy.Expr:
        reader.sums.append((value, lower, upper))
        try:
            with reader.binding({name: value}, summing=True):
                holds, inner = sympy.And(*(condition(reader, tree) for tree in sign.parts)), reader.product(body)
        finally:
            reader.sums.pop()
        return inner if holds is sympy.true else terms.Cases(inner, holds, int(sign.text in PRODUCTS), sympy.true)

    count = evaluated(upper) - evaluated(lower) + 1
    few = count.is_Integer and 0 < count <= _WRITTEN_OUT
    if sign.text in PRODUCTS:
        if lower.is_infinite or upper.is_infinite:
            raise Unreadable("symlin does not read infinite products", sign.start, sign.end)
        if not few:
            return terms.Product(term(index), index, lower, upper)
        return arithmetic.product([term(lower + step) for step in range(count)])
    unknown = dict(reader.usage.unknown)
    general = term(index)
    if reader.usage.unknown == unknown or not (
        few and (reader.scope.meanings or reader.values or reader.scope.literal)
    ):
        return terms.Summation(general, index, lower, upper)
    # A sequence may be defined only value by value: c_0 = ..., c_1 = ...
    reader.usage.unknown = unknown
    return arithmetic.total([term(lower + step) for step in range(count)])


def _limits(reader: Reader, sign: Tree) -> tuple[sympy.Expr, sympy.Expr]:
    sub, sup = sign.sub, sign.sup
    relations = sub.text.split() if sub and sub.kind == "chain" else []
    if sub and sup and (relations == ["="] or not (relations or sub.letter)):
        lower = _limit(reader, sub.parts[1] if relations else sub)
        upper = _limit(reader, sup.parts[-1] if sup.kind == "chain" else sup)
        return (upper, lower) if _runs_downwards(reader, lower, upper) else (lower, upper)
    if sub and not sup and len(relations) == 2 and set(relations) <= {"<", "<="}:
        lower, upper = _limit(reader, sub.parts[0]), _limit(reader, sub.parts[2])
        return _first_above(lower, relations[0]), -_first_above(-upper, relations[1])
    if sub and not sup and relations in ([">="], [">"]):
        return _first_above(_limit(reader, sub.parts[1]), relations[0].replace(">", "<")), sympy.oo
    if sub and not sup and relations in (["<="], ["<"]) and not reader.scope.literal:
        return -sympy.oo, -_first_above(-_limit(reader, sub.parts[1]), relations[0])
    if not sup and (not relations or (sub and relations == ["in"] and sub.parts[1].letter == "ℤ")):
        return -sympy.oo, sympy.oo
    raise Unreadable("symlin does not read these limits", sign.start, sign.end)


def _first_above(bound: sympy.Expr, relation: str) -> sympy.Expr:
    """The least integer n with bound < n, or with bound <= n."""
    whole = bound.is_integer or bound.is_infinite
    if relation == "<":
        return (bound if whole else terms.Floor(bound)) + 1
    return bound if whole else terms.Ceiling(bound)


def _limit(reader: Reader, tree: Tree) -> sympy.Expr:
    if tree.spelling in ("\\infty", "+\\infty", "∞", "+∞", "-\\infty", "-∞"):
        return -sympy.oo if tree.spelling[0] == "-" else sympy.oo
    return reader.index(tree)


@lru_cache(maxsize=256)
def _span(lower: sympy.Expr, upper: sympy.Expr) -> sympy.Expr:
    return evaluated(upper - lower).replace(lambda x: isinstance(x, terms.Floor | terms.Ceiling), lambda x: x.args[0])


def _runs_downwards(reader: Reader, lower: sympy.Expr, upper: sympy.Expr) -> bool:
    if lower is sympy.oo or upper is -sympy.oo:
        return True
    span = _span(lower, upper)
    if span.is_Rational:
        return bool(span < 0) and reader.prefers(
            "downwards", "a sum from a higher limit to a lower as running down", excuses=True
        )
    counts = {symbol for symbol in span.free_symbols if symbol.name[0].isupper()}
    far = span.xreplace(dict.fromkeys(counts, sympy.Integer(10**6)))
    downwards = len(counts) == 1 and far.is_Rational and far < -1000
    return bool(downwards) and not reader.prefers("upwards", "a sum from a higher limit to a lower as empty")


def differential(row: Row) -> int | None:
    """Where the last `d x` of a row stands, alone or as the numerator of a fraction."""
    for at in reversed(range(len(row))):
        pair = row[at].parts[0].factors if row[at].kind == "fraction" else row[at : at + 2]
        if len(pair) == 2 and pair[0].letter == "d" and pair[1].kind == "name" and not pair[1].sup:
            return at
    return None


def integral(reader: Reader, sign: Tree, row: Row) -> sympy.Expr:
    following = next((at for at, tree in enumerate(row) if tree.kind == "integral" and differential(row[:at])), None)
    at = differential(row[:following])
    if at is None or sign.sub is None:
        raise Unreadable("this integral needs limits and a differential", sign.start, sign.end)
    if any(tree.kind == "infinity" for end in (sign.sub, sign.sup) if end for tree in end.walk()):
        raise Unreadable(
            "an integral to infinity belongs to continuous time, which symlin leaves out", sign.start, sign.end
        )
    if sign.sup:
        lower, upper = (arithmetic.tidy(reader.term(end)) for end in (sign.sub, sign.sup))
    elif evaluated(reader.term(sign.sub.lone.parts[0] if sign.sub.lone.text == "⟨" else sign.sub)) == 2 * sympy.pi:
        lower, upper = -sympy.pi, sympy.pi
    else:
        raise Unreadable("symlin does not read these limits", sign.start, sign.end)
    over = row[at].kind == "fraction"
    name = (row[at].parts[0].factors[1] if over else row[at + 1]).key
    variable = reader.fresh(name, real=True)
    with reader.binding({name: variable}):
        body = reader.product(row[:at])
        body = terms.Quotient(body, reader.term(row[at].parts[1])) if over else body
    return arithmetic.product(
        [terms.Integration(body, variable, lower, upper), reader.product(row[at + (1 if over else 2) :])]
    )


def limit(reader: Reader, sign: Tree, row: Row) -> sympy.Expr:
    """A limit from one side is read as one from both: symlin evaluates only those that are the same."""
    name = _index_name(sign)
    if not (sign.sub and name and row) or sign.sub.text != "→" or sign.sup:
        raise Unreadable("symlin reads a limit as in \\lim_{z \\to 1}", sign.start, sign.end)
    end = sign.sub.parts[1]
    if end.lone.sup and end.lone.sup.text in ("+", "-"):
        end = end.lone.bare()
    infinite = any(tree.kind == "infinity" for tree in end.walk())
    target = _limit(reader, end) if infinite else reader.term(end)
    domain = "integer" if reader.is_counter(name) and infinite else "real"
    variable = reader.fresh(name, **({} if name == "z" else {domain: True}))
    with reader.binding({name: variable}):
        body = reader.product(row)
    if name == reader.scene.size.name and reader.usage.filters:
        raise Unreadable("symlin does not read a limit in the length of a filter", sign.start, sign.end)
    if isinstance(body, terms.Summation) and target is sympy.oo and variable not in body.args[0].free_symbols:
        slopes = [evaluated(end).coeff(variable) for end in body.args[2:]]
        if slopes[0] == 0 and slopes[1] == 1 and variable not in body.args[2].free_symbols:
            return terms.Summation(*body.args[:3], sympy.oo)
    if infinite and any(variable in tap.free_symbols for tap in body.atoms(terms.Tap)):
        reader.usage.narrowings.append("it holds for sequences of finite support, but all of those tend to zero")
    return terms.Limit(body, variable, target)


def evaluation(reader: Reader, bar: Tree) -> dict[str, sympy.Expr]:
    """What `|_{z=1}` binds."""
    items = bar.sub.parts if bar.sub and bar.sub.kind == "group" else (bar.sub,)
    if bar.sup or not all(item and item.text == "=" and item.parts[0].lone.kind == "name" for item in items):
        raise Unreadable("symlin reads a bar with one value, as in |_{z=1}", bar.start, bar.end)
    return {item.parts[0].lone.key: reader.term(item.parts[1]) for item in items if item}
