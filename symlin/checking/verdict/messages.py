"""Puts verdicts into words."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import sympy
from sympy.core.symbol import Str
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from symlin.checking.scope.settings import Settings
from symlin.checking.scope.types import Expectation
from symlin.latex.kinds import GENERAL, Kind, describe, listed
from symlin.latex.links import Reading
from symlin.latex.reading.filters import MAIN
from symlin.latex.reading.scene import Scene
from symlin.latex.scope import Size
from symlin.model import terms
from symlin.model.signals import Signal
from symlin.model.stock import to_sympy
from symlin.proof import Point, Verdict

_IDENTICALLY = "holds identically"
_SIGNS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_LONGEST_CONDITION = 60
_TAPS_SHOWN = 16
_DIGITS_SHOWN = 60


class _Printer(StrPrinter):
    def _print_ImaginaryUnit(self, _: sympy.Expr) -> str:
        return "j"

    def _print_Pi(self, _: sympy.Expr) -> str:
        return "π"

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return "e"

    def _print_Abs(self, value: sympy.Abs) -> str:
        return f"|{self._print(value.args[0])}|"

    def _print_Mod(self, value: sympy.Mod) -> str:
        return " mod ".join(self.parenthesize(part, PRECEDENCE["Mul"]) for part in value.args)

    def _print_Relational(self, value: sympy.Rel) -> str:
        return f"{self._print(value.lhs)} {_SIGNS[value.rel_op]} {self._print(value.rhs)}"

    def _print_And(self, value: sympy.And) -> str:
        return " and ".join(self.parenthesize(part, PRECEDENCE["Or"]) for part in value.args)

    def _print_Or(self, value: sympy.Or) -> str:
        return " or ".join(map(self._print, value.args))

    def _print_Float(self, value: sympy.Float) -> str:
        return f"{sympy.Float(value, 8)}…"

    def _print_Integer(self, value: sympy.Integer) -> str:
        return str(value.p) if abs(value.p) < 10**_DIGITS_SHOWN else f"{sympy.Float(value, 8)}…"

    def _print_Rational(self, value: sympy.Rational) -> str:
        short = max(abs(value.p), value.q) < 10**_DIGITS_SHOWN
        return f"{value.p}/{value.q}" if short else f"{sympy.Float(value, 8)}…"


def show(value: sympy.Basic) -> str:
    text = _Printer().doprint(to_sympy(value.xreplace({Str(MAIN): Str("h")}))).replace("**", "^")
    text = text.replace("log(", "ln(").replace("″", "′")
    text = re.sub(r"sqrt\((\d+)\)", r"√\1", text)
    return re.sub(r"(?<=\d)\*(?=[^\d(])(?!exp|sin|cos|ln|atan)", "", text).replace("*", "·")


def holds(kinds: Sequence[Kind], readings: Sequence[Reading], proofs: Sequence[Verdict]) -> str:
    angled = any(reading.usage.angle is not None for reading in readings)
    signals = {signal.name: signal for proof in proofs for signal in proof.claim.setting.signals}
    scope = _scope(kinds, readings)
    conditions = [
        *dict.fromkeys(each for reading in readings for each in (*reading.usage.stated, *reading.usage.assumed))
    ]
    region, plain = _region(proofs), scope == _IDENTICALLY
    if signals:
        scope = f"{'holds' if plain else scope + ', and'} for {_signals(list(signals.values()))}"
    elif plain and (conditions or region):
        where = " and ".join(map(show, conditions))
        scope = "holds" + (
            f" where {where}" if 0 < len(where) < _LONGEST_CONDITION else " wherever its conditions do" * bool(where)
        )
    if region:
        scope += f"{',' * (scope != 'holds')} in the region of convergence, {region}"
    only = [each.description.split()[0] for r in readings for each in r.usage.taken if each.topic == "real"]
    return (
        scope
        + ", up to jumps of π" * angled
        + f"; the proof needs {listed(dict.fromkeys(only))} to be real" * bool(only)
    )


def _signals(signals: Sequence[Signal]) -> str:
    groups = {word: [each.name for each in signals if each.real == (word == "real")] for word in ("complex", "real")}
    named = listed(f"{word} signals {listed(names)}" for word, names in groups.items() if names)
    return f"all {named} of finite support" + " that meet its conditions" * any(each.parts for each in signals)


def _region(verdicts: Sequence[Verdict]) -> str:
    """As 1/2 < |z| and |z| < 2, without the bounds that others make needless."""
    bounds: dict[tuple[sympy.Expr, sympy.Expr], sympy.Expr] = {}
    for each in (each for verdict in verdicts for each in verdict.convergence if each.free_symbols):
        (a, less), (b, more) = (side.as_independent(*each.free_symbols, as_Add=False) for side in each.args)
        bounds[less, more] = max(a / b, bounds.get((less, more), 0))
    return listed(
        f"{show(more)} > {show(scale * less)}" if more != 1 else f"{show(less)} < {show(1 / scale)}"
        for (less, more), scale in bounds.items()
    )


def _scope(kinds: Sequence[Kind], readings: Sequence[Reading]) -> str:
    filters = [filter for reading in readings for filter in reading.view.setting.filters]
    main = next((reading.filter for reading in readings if reading.filter), None)
    sizes = {size for reading in readings for size in reading.view.setting.sizes}
    stated = [each for reading in readings for each in reading.usage.stated]
    limited = any(each.free_symbols and each.free_symbols <= sizes for each in stated)
    # A length of 2m + 1 is every length of a type that is odd; one of 4m + 1 is not.
    stride = 2 if all(kind.type for kind in kinds) else 1
    limited |= any(abs(filter.length.coeff(x)) > stride for filter in filters for x in filter.length.free_symbols)
    allowed = " that its conditions allow" * limited
    if main and GENERAL in kinds and not any(reading.has_taps for reading in readings):
        return f"holds for every {listed(main.length.free_symbols) or 'length'}{allowed}"
    if main and main.formula is not None:
        return "holds for this filter" + f", at every length{allowed}" * bool(sizes)
    if main:
        lengths = f"at every length{allowed}" if main.length.free_symbols else f"at length {main.length}"
        return f"holds for {describe(kinds)}, {lengths}"
    if any(filter.values is None for filter in filters):
        typed = " of the stated symmetry" * any(filter.symmetry.sign for filter in filters)
        return f"holds for all taps{typed}, at every length{allowed}"
    return "holds for this filter" if filters else _IDENTICALLY


def refutation(verdict: Verdict, reading: Reading, rank: int, kind: Kind, scope: Settings) -> str:
    found, claim = verdict.counterexample, verdict.claim
    if found is None:
        return undecided(verdict)
    point = found.point
    subject = (
        f" for {describe([kind])}"
        if (reading.has_taps or reading.usage.phase or scope.kinds)
        and reading.filter
        and reading.filter.is_arbitrary
        and kind.type
        else ""
    )
    if found.not_integer is not None:
        term = found.not_integer
        place = listed(f"{s} = {show(v)}" for s, v in point.values.items() if s in term.free_symbols)
        value = f": it is {show(found.left)} at {place}" if place else ""
        return f"the {found.role} {show(sympy.factor(term))} is not an integer{subject}{value}"
    place = place_of(verdict, reading, rank, scope)
    if found.diverges:
        what = "a limit" if any(side.has(terms.Limit) for side in (claim.left, claim.right)) else "an infinite sum"
        region = _region([verdict])
        allowed = ", which its conditions allow" * bool(place and reading.usage.stated)
        return (
            f"{what} in it diverges{f' at {place}' if place else ''}{allowed}"
            + f"; it converges where {region}" * bool(region)
        )
    sides = f"the left side is {show(found.left)} and the right side is {show(found.right)}"
    if reading.usage.angle is not None:
        stated = reading.usage.angle.xreplace(dict(point.values))
        sides = f"the phase is {show(sympy.arg(to_sympy(found.left)))} and the right side is {show(stated)}"
    elif claim.relation == "=" and show(found.left) == show(found.right):
        sides = f"the left side is {show(found.left)} and the right side differs by {show(found.right - found.left)}"
    return f"fails{subject}{f' at {place}' if place else ''}: {sides}"


def place_of(verdict: Verdict, reading: Reading, rank: int, scope: Settings) -> str:
    """The values at a counterexample to the reading's claim of this rank."""
    point, setting = verdict.counterexample.point if verdict.counterexample else Point({}, {}), verdict.claim.setting
    values = [f"{symbol} = {show(value)}" for symbol, value in point.values.items()]
    values += [f"{x} = {show(terms.substitute(value, dict(point.values)))}" for x, value in reading.fixed[rank].items()]
    taps = [
        f"{name}[n] = {_impulses(row, point.starts[name])}"
        if name in point.starts
        else f"{_tap_letter(name, scope)} = {_row(row)}"
        for name, row in point.taps.items()
        if _is_used(name, reading)
    ]
    taps += [
        f"{each.head.name}({', '.join(map(str, each.head.operands))}) = {show(each.body)}"
        for each in setting.definitions
    ]
    return ", ".join(values[: len(setting.sizes)] + taps + values[len(setting.sizes) :])


def _impulses(samples: Sequence[sympy.Expr], first: int) -> str:
    parts = []
    for n, value in ((n, value) for n, value in enumerate(samples, first) if value != 0):
        minus = value.could_extract_minus_sign() and not value.is_Add
        size = -value if minus else value
        weight = "" if size == 1 else f"({show(size)})" if size.is_Add else show(size)
        parts.append(f"{'-' if minus else '+'} {weight}δ[n{f'{-n:+}' if n else ''}]")
    return re.sub(r"^- ", "-", " ".join(parts).removeprefix("+ ")) or "0"


def _is_used(name: str, reading: Reading) -> bool:
    applied = (term for side in (reading.view.left, reading.view.right) for term in sympy.preorder_traversal(side))
    return any(getattr(term, "operands", None) is not None and term.name == name for term in applied)


def _tap_letter(name: str, scope: Settings) -> str:
    if name != MAIN:
        return name
    letters = [key for key, role in scope.roles.items() if role.part == "taps" and not role.filter]
    return letters[-1] if letters else "h"


def _row(taps: Sequence[sympy.Expr]) -> str:
    if len(taps) <= _TAPS_SHOWN:
        return f"[{', '.join(map(show, taps))}]"
    used = [f"{show(tap)} at {at}" for at, tap in enumerate(taps) if tap != 0]
    if len(used) <= _TAPS_SHOWN // 2:
        return f"{len(taps)} taps ({', '.join(used)}, the rest 0)"
    return f"[{', '.join(map(show, taps[:6]))}, …, {', '.join(map(show, taps[-3:]))}] ({len(taps)} taps)"


def undecided(verdict: Verdict) -> str:
    if not verdict.tested and verdict.convergence:
        return f"{verdict.reason}, which is {_region([verdict])}"
    if not verdict.tested:
        return f"symlin can neither prove nor evaluate it: {verdict.reason}"
    where = (
        f"at length{'s' * (len(verdict.lengths) > 1)} {listed(verdict.lengths)}"
        if verdict.lengths
        else "at every point tried"
    )
    claim = verdict.claim
    sampled = verdict.lengths and claim.relation != "=" and not all(x.is_integer for x in claim.symbols)
    where = "at the points tried, " * bool(sampled) + where
    period = f", up to multiples of {show(claim.period)}" if claim.period else ""
    found = f"its sides agree to {verdict.digits} digits" if claim.relation == "=" else "it holds"
    reason = verdict.reason if claim.relation == "=" else "symlin proves few inequalities"
    return f"not proved ({reason}), but {found} {where}{period}" + ", where it converges" * verdict.diverged


def assumptions(readings: Sequence[Reading], scene: Scene, scope: Settings, expected: Expectation) -> Iterator[str]:
    """What a verdict rests on, and where each thing came from."""
    usages = [reading.usage for reading in readings]
    if any(reading.filter for reading in readings):
        if scope.formula:
            yield f"assumed: {scope.formula.text} ({scope.formula.origin})"
        elif expected.origin:
            yield f"assumed: {describe(expected.likely)} ({expected.origin})"
        yield f"assumed: {_size(scene.size)} ({scene.size.origin or 'a guess: --length or --order would say'})"
    symbols = {name for usage in usages for name in usage.places} | {scene.size.name}
    names = {name for usage in usages for name in usage.valued}
    given = [(name, value.number) for name, value in scope.values.items() if name in symbols | names]
    for name, number in dict([*given, *scene.values]).items():
        origin = scope.values[name].origin if name in scope.values else "as the text counts them"
        yield f"assumed: {name} = {show(number)} ({origin})"
    for meaning in dict.fromkeys(meaning for usage in usages for meaning in usage.meanings.values()):
        yield f"assumed: {meaning.text} ({meaning.origin})"
    for example in dict.fromkeys(example for usage in usages for example in usage.examples):
        start = f", from n = {example.first}" * bool(example.first)
        yield f"assumed: the taps {_row(example.taps)}{start} ({example.origin})"
    for condition in dict.fromkeys(each for usage in usages for each in usage.stated):
        yield f"assumed: {show(condition)} (as stated)"
    for condition in dict.fromkeys(each for usage in usages for each in usage.assumed):
        yield f"assumed: {show(condition)} (as it implies)"
    yield from (f"assumed: {text}" for text in dict.fromkeys(text for usage in usages for text in usage.implied))
    if scene.factor not in (None, 1):
        yield f"read the amplitude as {show(scene.factor)} times the standard one"
    offered = {each for usage in usages for each in usage.alternatives}
    taken = sorted(each.description for each in scene.alternatives & offered if each.topic != "count")
    yield from (f"read {text}" for text in dict.fromkeys(taken + [text for usage in usages for text in usage.readings]))


def _size(size: Size) -> str:
    offset = "" if size.first == 0 else f", and the first tap has index {show(size.first)}"
    if size.symbol is not None and size.length - size.symbol in (0, 1):
        return f"{size.symbol} is the {'length' if size.length == size.symbol else 'order'}{offset}"
    return f"the length is {show(size.length)}{offset}"


@lru_cache(maxsize=64)
def plainly(size: sympy.Expr) -> str:
    """As an author would type it: (N-1)/2."""
    return re.sub(r"[ *]", "", str(sympy.factor(size)))
