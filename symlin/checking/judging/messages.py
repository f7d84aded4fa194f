"""Puts verdicts into words."""

import re
from collections.abc import Iterator, Sequence

import sympy
from sympy.printing.str import StrPrinter

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Expectation
from symlin.latex.kinds import GENERAL, Kind, describe, listed
from symlin.latex.links import Reading
from symlin.latex.reading.names import MAIN
from symlin.latex.reading.scene import Scene
from symlin.latex.scope import Size
from symlin.model.stock import to_sympy
from symlin.proof import Counterexample, Verdict

_TAPS_SHOWN = 16
_DIGITS_SHOWN = 60


class _Printer(StrPrinter):
    def _print_ImaginaryUnit(self, _: sympy.Expr) -> str:
        return "j"

    def _print_Pi(self, _: sympy.Expr) -> str:
        return "π"

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return "e"

    def _print_Float(self, value: sympy.Float) -> str:
        return f"{sympy.Float(value, 8)}…"

    def _print_Integer(self, value: sympy.Integer) -> str:
        return str(value.p) if abs(value.p) < 10**_DIGITS_SHOWN else f"{sympy.Float(value, 8)}…"

    def _print_Rational(self, value: sympy.Rational) -> str:
        short = max(abs(value.p), value.q) < 10**_DIGITS_SHOWN
        return f"{value.p}/{value.q}" if short else f"{sympy.Float(value, 8)}…"


def show(value: sympy.Basic) -> str:
    text = _Printer().doprint(to_sympy(value)).replace("**", "^")
    text = re.sub(r"sqrt\((\d+)\)", r"√\1", text)
    return re.sub(r"(?<=\d)\*(?=[^\d(])(?!exp|sin|cos)", "", text).replace("*", "·")


def holds(kinds: Sequence[Kind], readings: Sequence[Reading]) -> str:
    angled = any(reading.usage.angle is not None for reading in readings)
    return _scope(kinds, readings) + ", up to jumps of π" * angled


def _scope(kinds: Sequence[Kind], readings: Sequence[Reading]) -> str:
    filters = [filter for reading in readings for filter in reading.claim.setting.filters]
    main = next((reading.filter for reading in readings if reading.filter), None)
    settings = [reading.claim.setting for reading in readings]
    conditions = ((setting, each) for setting in settings for each in setting.conditions)
    limited = any(each.free_symbols and each.free_symbols <= set(setting.sizes) for setting, each in conditions)
    # A length of 2m + 1 is every length of a type that is odd; one of 4m + 1 is not.
    stride = 2 if all(kind.type for kind in kinds) else 1
    limited |= any(abs(filter.length.coeff(x)) > stride for filter in filters for x in filter.length.free_symbols)
    allowed = " that its conditions allow" * limited
    if main and GENERAL in kinds and not any(reading.has_taps for reading in readings):
        return f"holds for every {listed(main.length.free_symbols) or 'length'}{allowed}"
    if main:
        lengths = f"at every length{allowed}" if main.length.free_symbols else f"at length {main.length}"
        return f"holds for {describe(kinds)}, {lengths}"
    if any(filter.values is None for filter in filters):
        return f"holds for all taps, at every length{allowed}"
    return "holds for this filter" if filters else "holds identically"


def refutation(found: Counterexample, reading: Reading, kind: Kind, context: Context) -> str:
    point = found.point
    subject = (
        f" for {describe([kind])}"
        if (reading.has_taps or reading.usage.phase or context.kinds) and reading.filter and kind.type
        else ""
    )
    values = [f"{symbol} = {show(value)}" for symbol, value in point.values.items()]
    sizes = len(reading.claim.setting.sizes)
    if found.not_integer is not None:
        term = found.not_integer
        place = listed(f"{s} = {show(v)}" for s, v in point.values.items() if s in term.free_symbols)
        value = f": it is {show(found.left)} at {place}" if place else ""
        return f"the {found.role} {show(sympy.factor(term))} is not an integer{subject}{value}"
    taps = [
        f"{_tap_letter(name, context)} = {_row(row)}" for name, row in point.taps.items() if _is_used(name, reading)
    ]
    place = ", ".join(values[:sizes] + taps + values[sizes:])
    sides = f"the left side is {show(found.left)} and the right side is {show(found.right)}"
    if reading.usage.angle is not None:
        stated = reading.usage.angle.xreplace(dict(point.values))
        sides = f"the phase is {show(sympy.arg(to_sympy(found.left)))} and the right side is {show(stated)}"
    elif found.right is not None and show(found.left) == show(found.right):
        sides = f"the left side is {show(found.left)} and the right side differs by {show(found.right - found.left)}"
    return f"fails{subject}{f' at {place}' if place else ''}: {sides}"


def _is_used(name: str, reading: Reading) -> bool:
    applied = (term for side in (reading.claim.left, reading.claim.right) for term in sympy.preorder_traversal(side))
    return any(getattr(term, "operands", None) is not None and term.name == name for term in applied)


def _tap_letter(name: str, context: Context) -> str:
    if name != MAIN:
        return name
    letters = [key for key, role in context.roles.items() if role.part == "taps" and not role.filter]
    return letters[-1] if letters else "h"


def _row(taps: Sequence[sympy.Expr]) -> str:
    if len(taps) <= _TAPS_SHOWN:
        return f"[{', '.join(map(show, taps))}]"
    used = [f"{show(tap)} at {at}" for at, tap in enumerate(taps) if tap != 0]
    if len(used) <= _TAPS_SHOWN // 2:
        return f"{len(taps)} taps ({', '.join(used)}, the rest 0)"
    return f"[{', '.join(map(show, taps[:6]))}, …, {', '.join(map(show, taps[-3:]))}] ({len(taps)} taps)"


def undecided(verdict: Verdict) -> str:
    if not verdict.tested:
        return f"symlin can neither prove nor evaluate it: {verdict.reason}"
    where = (
        f"at length{'s' * (len(verdict.lengths) > 1)} {listed(verdict.lengths)}"
        if verdict.lengths
        else "at every point tried"
    )
    return f"not proved ({verdict.reason}), but its sides agree to {verdict.digits} digits {where}"


def assumptions(readings: Sequence[Reading], scene: Scene, context: Context, expected: Expectation) -> Iterator[str]:
    """What a verdict rests on, and where each thing came from."""
    usages = [reading.usage for reading in readings]
    if any(reading.filter for reading in readings):
        if expected.origin:
            yield f"assumed: {describe(expected.likely)} ({expected.origin})"
        yield f"assumed: {_size(scene.size)} ({scene.size.origin or 'a guess: --length or --order would say'})"
    symbols = {name for usage in usages for name in usage.places} | {scene.size.name}
    given = [(name, value.number) for name, value in context.values.items() if value.given and name in symbols]
    for name, number in dict([*given, *scene.values]).items():
        origin = context.values[name].origin if name in context.values else "as the text counts them"
        yield f"assumed: {name} = {show(number)} ({origin})"
    for meaning in dict.fromkeys(meaning for usage in usages for meaning in usage.meanings.values()):
        yield f"assumed: {meaning.text} ({meaning.origin})"
    for example in dict.fromkeys(example for usage in usages for example in usage.examples):
        yield f"assumed: the taps {_row(example.taps)} ({example.origin})"
    convention = context.conventions.get(-1)
    antisymmetric = any(f.symmetry.sign < 0 for usage in usages if usage.amplitude for f in usage.filters.values())
    if scene.factor not in (None, 1):
        yield f"read the amplitude as {show(scene.factor)} times the standard one"
    elif convention and antisymmetric and scene.factor is None:
        times = "" if convention.factor == 1 else f"{show(convention.factor)} times "
        yield f"assumed: the amplitude is {times}the one in H = j e^(-jω·delay) A ({convention.origin})"
    taken = sorted(each.description for each in scene.alternatives)
    yield from (f"read {text}" for text in dict.fromkeys(taken + [text for usage in usages for text in usage.readings]))


def _size(size: Size) -> str:
    offset = "" if size.first == 0 else f", and the first tap has index {show(size.first)}"
    if size.symbol is not None and size.length - size.symbol in (0, 1):
        return f"{size.symbol} is the {'length' if size.length == size.symbol else 'order'}{offset}"
    return f"the length is {show(size.length)}{offset}"
