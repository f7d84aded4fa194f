"""Writes the whole derivation for a filter that the user gives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.tap_values import values_of
from symlin.model import limits
from symlin.model.document import (
    Document,
    Figure,
    Paragraph,
    Section,
    Text,
    listed,
    text,
)
from symlin.model.errors import SymlinError
from symlin.model.filters import FilterType
from symlin.model.stock import to_sympy
from symlin.model.terms import N, n, z
from symlin.theory.families import closed, series, zeros
from symlin.theory.families.given import Given, of_values
from symlin.theory.families.modulated import Modulated
from symlin.theory.families.phase import is_whole, not_linear, opening, symmetry, with_parity
from symlin.theory.families.pieces import modes_in, pieces_of
from symlin.theory.families.ratios import Ratio
from symlin.theory.families.working import NoClosedForm, Working, long_filter, working_for
from symlin.theory.lesson import Lesson, equals
from symlin.theory.moves.definitions import defining_sum
from symlin.theory.shapes import power, times

_PARITIES = ("even", "odd")
_SHORT = 5  # below this length, a closed form says less than the taps do, and may not hold
_DRAWN = 14  # the size in the figure, or one more


@dataclass
class _Result:
    work: Working
    transform: sympy.Expr
    amplitude: sympy.Expr | None = None
    ratio: Ratio | None = None
    is_closed: bool = True


def _closed_forms(work: Working) -> _Result:
    linear = work.filter.beta is not None
    found = closed.of_function(work) if work.given.function is not None else closed.of_binomials(work)
    pieces = None if found else pieces_of(work.given.formula, work.filter.length, work.long)
    if pieces and any(mode.angle != 0 for mode in modes_in(pieces)):
        modulated = Modulated(work, pieces)
        transform = modulated.transform()
        stock = transform.xreplace({modulated.name: modulated.step})
        return _Result(work, stock, modulated.amplitude() if linear else None)
    if not (found or (pieces and modes_in(pieces))):
        raise NoClosedForm(work.label)
    ratio, chain = found or closed.of_pieces(work, pieces or [])
    return _Result(work, ratio.term(), closed.amplitude(work, ratio, chain) if linear else None, ratio)


def _results(lesson: Lesson, given: Given) -> list[_Result]:
    """One for both parities, if one derivation serves them."""
    kinds = [
        Kind(each.symmetry, p)
        for each in given.kinds
        for p in (1, 0)
        if each.parity in (None, p) and _allows(lesson, given, p)
    ]
    if len(kinds) == 2 and kinds[0].symmetry is kinds[1].symmetry:
        with suppress(NoClosedForm):
            return [_closed_forms(working_for(lesson, given, Kind(kinds[0].symmetry), "taps"))]
    found = []
    for kind in kinds:
        label = f"taps:{_PARITIES[kind.parity or 0]}" if kinds[1:] else "taps"
        try:
            found.append(_closed_forms(working_for(lesson, given, kind, label)))
        except NoClosedForm:
            work = working_for(lesson, given, kind, label)
            whole = defining_sum(work.filter.transform(), work.filter)
            transform = (
                given.formula
                if given.function is not None
                else whole.xreplace({work.filter.tap(n): work.given.formula})
            )
            found.append(_Result(work, transform, series.folded(work) if kind.type else None, is_closed=False))
    return found


def _allows(lesson: Lesson, given: Given, parity: int) -> bool:
    return not (lesson.spelt(given.filter.length) - parity).is_odd


def _figure(lesson: Lesson, result: _Result) -> Figure:
    given, filter = result.work.given, result.work.filter
    size = max(_SHORT, _DRAWN // max(1, filter.length.coeff(given.size or N)))
    sizes = long_filter(
        given, filter.type.parity if filter.type else 1 if (filter.length - N).is_number else None, size
    ).values
    sizes = dict.fromkeys(sizes, sympy.Integer(lesson.length)) if lesson.length else sizes
    letters = sorted((x for x in given.formula.free_symbols - {n, z} if x not in sizes), key=str)
    values = sizes | {
        x: sympy.Integer(2) if x.is_integer else sympy.pi / 3 if x.name[0] in "ωΩθ" else sympy.Rational(4, 5)
        for x in letters
    }
    taps = values_of(filter, values)
    shown = [equals(x, value) for x, value in values.items() if x != N or lesson.length is None]
    where = lesson.text(" for {}", listed(list(shown))) if shown else ()
    panel = {
        "taps": taps,
        "beta": filter.beta,
        "delay": sympy.Rational(len(taps) - 1, 2),
        "centre": sympy.Rational(len(taps) - 1, 2) if filter.beta is not None else None,
    }
    caption = lesson.text(f"The taps and the {'magnitude' if filter.beta is None else 'amplitude'}{{}}.", where)
    return Figure("taps:figure", caption, "filter", {"panels": (panel,)})


def _by_parity(given: Given, results: list[_Result], values: list[sympy.Expr]) -> sympy.Expr:
    stock = [to_sympy(each) for each in values]
    if len(set(stock)) == 1:
        return stock[0]
    return sympy.Piecewise(
        (stock[0], sympy.Eq(sympy.Mod(given.filter.length, 2), results[0].work.filter.parity)), (stock[1], True)
    )


def _named_results(lesson: Lesson, given: Given, results: list[_Result]) -> dict[str, sympy.Basic]:
    named = {"transform": [times(power(z, -given.first), each.transform) for each in results]}
    if all(each.amplitude is not None for each in results):
        named["amplitude"], named["beta"] = (
            [each.amplitude for each in results],
            [each.work.filter.beta for each in results],
        )
        named["delay"] = [given.first + each.work.filter.delay for each in results]
    return {
        f"taps:{name}": _by_parity(given, results, list(map(lesson.spelt, values))) for name, values in named.items()
    }


def _sections(lesson: Lesson, given: Given, results: list[_Result]) -> Iterator[Section]:
    least = min(each.work.least for each in results)
    blocks = list(opening(lesson, given, least))
    kinds = [each for each in given.kinds if each.parity is None or _allows(lesson, given, each.parity)]
    together = len({each.symmetry for each in kinds}) == 1 and is_whole(given)
    for group in [kinds] if together else [[each] for each in kinds]:
        label = "taps" if together or not kinds[1:] else f"taps:{_PARITIES[group[0].parity or 0]}"
        blocks += symmetry(lesson, given, group, label) if group[0].type else not_linear(lesson, given, group[0])
    yield Section("taps:type", text("Symmetry and phase"), tuple(blocks), _named_results(lesson, given, results))
    for result in results:
        work = result.work
        if work.least > least:
            work.blocks.insert(0, lesson.say("Let {}.", *work.from_size(work.least)))
        series.tap_by_tap(work)
        types = [each.type for each in kinds if each.type and work.filter.parity in (None, each.parity)]
        forced = text("{}. ", listed([zeros.forced(work, each) for each in types])) if types else ()
        if words := forced + (zeros.on_circle(work, result.ratio) if result.is_closed else ()):
            work.blocks.append(Paragraph(words))
        title = (
            text("The response with {}", with_parity(given, work.filter.parity))
            if results[1:]
            else text("The response")
        )
        if work.blocks:
            yield Section(work.label if results[1:] else "taps:forms", title, tuple(work.blocks))


def develop(given: Given, title: Text, *, length: int | None, digits: int) -> Document:
    """It raises, and gives nothing, unless every step is proved."""
    if length is not None and not 1 <= length <= limits.WRITTEN_LENGTH:
        raise SymlinError(f"give a length from 1 to {limits.WRITTEN_LENGTH}, or a letter to cover them all")
    if length is not None and (
        given.filter.length != N or given.dropped or length < _SHORT or given.filter.formula is None
    ):
        given, length = _at_length(given, length), None
    lesson = Lesson(tuple(FilterType), length, digits, keeps_sums=True)
    with limits.time_limit(limits.FILTER_SECONDS, "one filter"):
        if length is not None:
            values_of(given.filter, {N: sympy.Integer(length)})
        results = _results(lesson, given)
        return Document(title, (*_sections(lesson, given, results), _figure(lesson, results[0])))


def _at_length(given: Given, length: int) -> Given:
    size, own = given.size, given.filter.length + given.dropped
    value = sympy.solve(own - length, size)[:1] if size else []
    if own != length and not (value and value[0].is_Integer and value[0] > 0):
        raise SymlinError(f"the filter has {own} taps, so it cannot have length {length}".replace("*", ""))
    if size is None:
        return given
    found = of_values(values_of(given.filter, {size: value[0]}))
    return replace(found, first=found.first + given.first.subs(size, value[0]))
