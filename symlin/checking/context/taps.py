"""The options that give one filter: by its numbers, or by a formula."""

import os
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy

from symlin.checking.context.state import Context
from symlin.filters import read_taps
from symlin.latex import kinds
from symlin.latex.definitions import head_of
from symlin.latex.expansion import NotFinite
from symlin.latex.reading.concrete import concrete_filter, rational_taps
from symlin.latex.scope import FUNCTION_FORMS, Example, Size, TapFormula, Value
from symlin.latex.syntax.layout import statements
from symlin.latex.syntax.trees import Statement, Unreadable
from symlin.latex.taps import FormulaTaps, taps_by_formula
from symlin.model import limits
from symlin.model.errors import InternalError, SymlinError


def set_taps(source: Any, context: Context, origin: str) -> None:
    _set_values(tuple(read_taps(source).values), 0, context, origin)


def _set_values(taps: tuple[sympy.Expr, ...], first: int, context: Context, origin: str) -> None:
    if context.formula:
        context.formula, context.kinds = None, ()
    context.examples[""] = Example(taps, first, origin, given=True)
    _set_count(len(taps), context, origin)


def _set_count(count: int, context: Context, origin: str) -> None:
    size = context.size if context.size_given and context.size else Size.counting("N", order=False, origin=origin)
    context.sizes, context.size_given, name = [size], True, size.name or "N"
    stated, number = context.values.get(name), size.symbol_at(count)
    if stated and stated.given and stated.number != number and stated.origin in (origin, "--length", "--order"):
        raise SymlinError(f"{count} taps are given, so {name} is {number} and not {stated.number}")
    context.values[name] = Value(number, origin, given=True)


def as_formula(taps: Any) -> Statement | None:
    """The equation that gives the taps, unless they are a file, a list, or a polynomial that `read_taps` reads."""
    if not isinstance(taps, str) or not re.match(r"\s*[^=\n]*[\])}]\s*:?=", taps) or os.path.isfile(taps):
        return None
    found = statements(taps)
    if len(found) != 1 or len(found[0].terms) != 2:
        return None
    left, right = found[0].terms
    if left.has_letter("z"):
        with suppress(SymlinError):
            read_taps(taps)
            return None
        return found[0]
    trees = list(right.walk())
    listed = any(tree.kind == "group" and len(tree.parts) > 1 for tree in trees)
    lettered = any(tree.text in ("n", "N", "M", "L", "ω") for tree in trees) or (right.error and "\\" in taps)
    constant = left.has_letter("n") and right.factors and not re.search(r"\w[\s,;]+[-+]?\w|\[", taps.partition("=")[2])
    return found[0] if not listed and (lettered or constant or found[0].conditions) else None


def set_formula(statement: Statement, text: str, context: Context, origin: str) -> None:
    scope = context if context.size_given else replace(context, sizes=[])
    try:
        with limits.time_limit():
            given = taps_by_formula(statement, scope, finite=True)
    except InternalError:
        raise
    except SymlinError as error:
        raise SymlinError(f"--taps {text!r}: {error}") from None
    if given is None:
        raise SymlinError(
            f"--taps {text!r} gives no filter: write h[n], H(z), H(e^{{j\\omega}}) or y[n] in closed form"
        )
    _adopt_formula(given, text, context, origin)


def let_filter(statement: Statement, text: str, context: Context, origin: str) -> None:
    """A definition of h[n] or H(z) gives the filter. If its taps do not end, h is a signal like any other."""
    head = head_of(statement.terms[0], statement.terms[1], context) if len(statement.terms) == 2 else None
    role = context.roles.get(head.key[0]) if head else None
    if not head or not role or role.filter or (role.part != "taps" and head.key[1] not in FUNCTION_FORMS):
        return
    others = {key: each for key, each in context.meanings.items() if key != head.key}
    whole = head.key in context.meanings and len(context.meanings[head.key].pieces) == 1
    try:
        with limits.time_limit():
            bare = replace(context, meanings=others, sizes=context.sizes if context.size_given else [])
            given = taps_by_formula(statement, bare) if whole else None
    except (NotFinite, Unreadable):
        given = None
    except InternalError:
        raise
    except SymlinError as error:
        raise SymlinError(f"--let {text!r}: {error}") from None
    if given:
        context.meanings = others
        _adopt_formula(given, text, context, origin)
    elif (
        whole
        and head.parameter
        and role.part != "amplitude"
        and not context.kinds
        and not any(map(context.role_of, context.names_in([statement.terms[1]])))
    ):
        context.roles = {name: each for name, each in context.roles.items() if each.filter}
    else:
        context.constrained = f"symlin cannot tell which filters meet {' '.join(text.split())} ({origin})"


def _adopt_formula(given: FormulaTaps, text: str, context: Context, origin: str) -> None:
    size = given.size
    if (values := rational_taps(given.taps, size.length)) is not None and size.first.is_number:
        lead = max(0, int(size.first))
        _set_values((sympy.S.Zero,) * lead + values, int(size.first) - lead, context, origin)
        return
    found = given.kinds
    if context.kinds:
        found = tuple(each for each in found if any(kind.includes(each) for kind in context.kinds))
        if not found:
            raise SymlinError(f"the taps given are not seen to be of {kinds.describe(context.kinds)}")
    context.kinds, context.kinds_origin = tuple(dict.fromkeys(found)), origin
    context.formula = TapFormula(given.taps, " ".join(text.split()), origin, given.conditions)
    context.integers |= {symbol.name for symbol in given.taps.free_symbols if symbol.is_integer}
    if size.length.is_number:
        _set_count(int(size.length), context, origin)
        size = replace(context.sizes[0], first=size.first)
    context.sizes, context.size_given = (
        [replace(size, origin=context.size.origin if context.size_given and context.size else origin)],
        True,
    )


def check_agreement(context: Context) -> None:
    size, example = context.size, context.examples.get("")
    value = context.values.get(size.name or "") if size else None
    if size and value and value.given and len(context.kinds) == 1 and context.kinds[0].type:
        context.kinds[0].type.check_length(int(size.length.subs(size.symbol, value.number)))
    if example and example.given and all(kind.symmetry.sign for kind in context.kinds):
        filter, _ = concrete_filter(example.taps, "h")
        if not any(kind.type == filter.type for kind in context.kinds):
            actual = f"are of Type {filter.type.name}" if filter.type else "have neither symmetry"
            raise SymlinError(f"the taps given {actual}, and not of {kinds.describe(context.kinds)}")
