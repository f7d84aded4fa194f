"""Moves between a name and what it stands for."""

from collections.abc import Iterator

import sympy

from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import Basis, Chain, Reference, text
from symlin.model.errors import SymlinError
from symlin.model.filters import TAP_INDEX, Filter
from symlin.model.terms import Amplitude, Named, Response, Summation, Tap, Transform, n, parts_of
from symlin.theory.fingerprint import are_alike
from symlin.theory.moves.move import Rewrite, filter_of, fresh_index, holds, move
from symlin.theory.shapes import (
    Binders,
    changed,
    conjugate,
    places,
    plus,
    power,
    put,
    rewrite,
    tidied,
    times,
    total,
    turn,
    written_out,
)

_MOST_WRITTEN = 64
_NAMES = {Amplitude: "the amplitude", Response: "the response", Transform: "the transform"}


def _weight(term: Transform | Response, index: sympy.Expr) -> sympy.Expr:
    point = term.operands[0]
    return power(tidied(point), -index) if isinstance(term, Transform) else turn(-point * index)


def defining_sum(term: Transform | Response, filter: Filter, index: sympy.Symbol = n) -> sympy.Expr:
    return total(times(filter.tap(index), _weight(term, index)), index, 0, filter.length - 1)


def _transform(term: Transform | Response, setting: Setting, index: sympy.Symbol) -> sympy.Expr:
    filter = filter_of(term, setting)
    if filter and filter.values is not None:
        return plus(*(times(tidied(tap), _weight(term, sympy.S(at))) for at, tap in enumerate(filter.values)))
    if filter:
        return defining_sum(term, filter, index)
    signal = setting.signal_named(term.name)
    first, last = (signal.first, signal.last) if signal else (None, None)
    ends = -sympy.oo if first is None else first, sympy.oo if last is None else last
    return total(times(Tap(term.name, index), _weight(term, index)), index, *ends)


def _meaning(term: sympy.Expr, setting: Setting, around: Binders, *whole: sympy.Expr) -> sympy.Expr | None:
    filter = filter_of(term, setting)
    if isinstance(term, Named):
        if (definition := setting.definition_of(term)) is None:
            return None
        values = dict(zip(definition.head.operands, term.operands, strict=True))
        return rewrite(terms.substitute(definition.body, values), lambda _: None)
    if isinstance(term, Transform | Response):
        return _transform(term, setting, fresh_index(setting, around, term, *whole))
    if filter is None:
        return None
    (at,) = term.operands
    if isinstance(term, Amplitude):
        return None if filter.beta is None else times(turn(-filter.beta), turn(at * filter.delay), filter.response(at))
    if filter.values is not None and at.is_Integer:
        return tidied(filter.values[at]) if 0 <= at < len(filter.values) else sympy.S.Zero
    value = None if filter.formula is None else tidied(put(filter.formula, TAP_INDEX, at))
    return value if value is not None and holds(term, value, setting, around) else None


def _unfolded(term: sympy.Expr, named: list[sympy.Expr], setting: Setting) -> sympy.Expr:
    if isinstance(named[0], Named):  # it may also stand in an index or an exponent
        known = [each for each in named if setting.definition_of(each)]
        return rewrite(term, lambda part: _meaning(part, setting, ()) if part in known else None) if known else term
    return changed(term, lambda part, around: _meaning(part, setting, around, term) if part in named else None)


@move
def unfold(term: sympy.Expr, setting: Setting, *chosen: sympy.Expr) -> Iterator[Rewrite]:
    """Writes a name as what it stands for: an amplitude, a transform, a given tap, or a defined name."""
    for kind in ((Named,), (Amplitude,), (Transform, Response), (Tap,)):
        named = [part for part in sympy.ordered(parts_of(term, *kind)) if not chosen or part in chosen]
        if not named:
            continue
        found = _unfolded(term, named, setting)
        if Tap in kind:
            yield Rewrite(found, "put in the taps", "recognise the taps", Basis.DEFINITION)
        else:
            yield Rewrite(found, "definition", text("recognise {}", _name(named[0])), Basis.DEFINITION)


def _name(term: sympy.Expr) -> sympy.Expr | str:
    return _name(term.args[0]) if isinstance(term, terms.Conjugate) else _NAMES.get(type(term), term)


@move
def recognise(term: sympy.Expr, setting: Setting, *names: sympy.Expr) -> Iterator[Rewrite]:
    """Puts each of the given names for what it stands for."""
    for name in names:
        meaning = changed(
            name, lambda x, around: _meaning(x, setting, around) if isinstance(x, terms.Applied) else None
        )
        meaning = conjugate(meaning.args[0]) if isinstance(meaning, terms.Conjugate) else meaning
        term = changed(term, lambda x, _, name=name, meaning=meaning: name if are_alike(x, meaning) else None)  # type: ignore[misc]
    yield from [Rewrite(term, text("recognise {}", _name(names[0])), "definition")] if names else []


@move
def linear_phase(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Writes a response as a constant phase and a delay times the amplitude."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        filter = filter_of(part, setting)
        if not isinstance(part, Response) or filter is None or filter.beta is None:
            return None
        (at,) = part.operands
        return times(turn(filter.beta), turn(-at * filter.delay), filter.amplitude(at))

    yield Rewrite(changed(term, rule), "definition of the amplitude", basis=Basis.DEFINITION)


@move
def on_circle(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Writes a transform at a point of the unit circle as the response."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        point = part.operands[0] if isinstance(part, Transform) else None
        angle = point.args[0] / sympy.I if isinstance(point, terms.Exp) else {1: 0, -1: sympy.pi}.get(point)  # type: ignore[arg-type]
        return None if angle is None else Response(part.name, sympy.expand(angle))

    yield Rewrite(changed(term, rule), "on the unit circle")


@move
def write_out(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Writes a sum with fixed limits term by term."""
    counts = [part.args[3] - part.args[2] for part, _ in places(term) if isinstance(part, Summation)]
    if counts and all(count.is_Integer and count < _MOST_WRITTEN for count in counts):
        yield Rewrite(written_out(term), "write out the sum", "write it as a sum")


@move
def use(term: sympy.Expr, _: Setting, earlier: Chain) -> Iterator[Rewrite]:
    """Puts the result of an earlier chain for its left side, at any argument."""
    if not isinstance(earlier, Chain):
        raise SymlinError("use takes an earlier chain")
    start = earlier.start

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        general = isinstance(start, terms.Applied) and [each.is_Symbol for each in start.operands] == [True]
        if general and part.func is start.func and part.args[0] == start.args[0]:
            return put(earlier.result, start.operands[0], part.operands[0])
        return earlier.result if are_alike(part, start) else None

    yield Rewrite(changed(term, rule), text("by {}", Reference(earlier.label)))
