"""Lists the interpretations of a statement, the likeliest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import sympy

from symlin.checking.scope.settings import Settings
from symlin.checking.verdict.messages import plainly, show
from symlin.latex.links import Link, Reading
from symlin.latex.reading import letters
from symlin.latex.reading.filters import MAIN
from symlin.latex.reading.scene import Alternative, Scene
from symlin.latex.scope import Size
from symlin.model import terms
from symlin.model.claims import Claim

WHOLE = (terms.Transform, terms.Response, terms.Amplitude)
_MIXTURES = 12  # of two alternatives
_FIXED_LENGTHS = 200


@dataclass(frozen=True)
class Custom:
    """The conventions of a section: those that its formulas have ruled out, and the readings that they call for."""

    sizes: frozenset[Size] = frozenset()  # ruled out
    factors: frozenset[sympy.Expr | None] = frozenset()  # of the amplitude; ruled out
    barred: frozenset[Alternative] = frozenset()
    adopted: frozenset[Alternative] = frozenset()


def _keys(links: Sequence[Link], scope: Settings) -> set[str]:
    return {tree.key for tree in scope.names_in([side for link in links for side in (link.left, link.right)])}


def sizes_for(links: Sequence[Link], scope: Settings, custom: Custom) -> list[Size]:
    found = _sizes(links, scope)
    return [size for size in found if size not in custom.sizes] or found


def _sizes(links: Sequence[Link], scope: Settings) -> list[Size]:
    """What the length may be. Without word of it, a letter such as N is tried as the length and as the order."""
    used = _keys(links, scope)
    known = [size for size in scope.sizes if size.name in used]
    if scope.size_given or known:
        return known or scope.sizes[:1]
    free = [
        name
        for name in "NML"
        if name in used and (name, "plain") not in scope.meanings and (name not in scope.defined or not scope.sizes)
    ]
    guesses = []
    for name in free[:1] if scope.sizes else free:
        symbol = sympy.Symbol(name, integer=True)
        lengths = [symbol + 1, symbol] if name == "M" else [symbol, symbol + 1]
        guesses += [Size(length) for length in lengths + [2 * symbol + 1, 2 * symbol] * (not scope.literal)]
    return scope.sizes[:1] + guesses or [Size.counting("N", order=False)]


def first_scene(links: Sequence[Link], scope: Settings, custom: Custom) -> Scene:
    return Scene(sizes_for(links, scope, custom)[0], alternatives=custom.adopted)


def scenes(
    links: Sequence[Link], readings: Sequence[Reading], scope: Settings, custom: Custom, *, thorough: bool
) -> list[Scene]:
    """`readings` are those of the links in the first scene.

    Before a refutation the search is `thorough`: it also combines several departures from the likeliest reading.
    """
    offered = list({alternative: None for reading in readings for alternative in reading.usage.alternatives})
    offered = [each for each in offered if each not in custom.barred | custom.adopted]
    factors = amplitude_factors(links, readings, scope)
    factors = [each for each in factors if each not in custom.factors] or factors
    bases = list(dict.fromkeys(_bases(links, readings, scope, custom)))
    if not thorough and any(reading.usage.unknown for reading in readings):
        offered, bases, factors = (
            [each for each in offered if each.topic in ("product", "real")],
            bases[:1],
            factors[:1],
        )
    found = []
    for alternatives in _mixtures(offered, pairs=thorough):
        # A signed amplitude written as H(ω) has the same freedom of sign as one written A(ω).
        signed = factors == [None] and any(alternative.topic == "amplitude" for alternative in alternatives)
        for rank, base in enumerate(bases):
            for factor in [None, -sympy.S.One] if signed else factors:
                departures = (
                    len({each.topic for each in alternatives}) + (factor != factors[0] and not signed) + (rank > 1)
                )
                if departures <= 1 + thorough:
                    found.append(replace(base, alternatives=alternatives | custom.adopted, factor=factor))
    return sorted(found, key=lambda scene: excuse_of(scene, custom) is not None)


def excuse_of(scene: Scene, custom: Custom) -> str | None:
    excuses = sorted(
        alternative.description for alternative in scene.alternatives - custom.adopted if alternative.excuses
    )
    return scene.excuse or (f"it holds if one reads {excuses[0]}" if excuses else None)


def _mixtures(offered: list[Alternative], *, pairs: bool) -> list[frozenset[Alternative]]:
    topics = dict.fromkeys(alternative.topic for alternative in offered)
    consistent = [frozenset(each for each in offered if each.topic == topic) for topic in topics]
    singles = [frozenset({alternative}) for alternative in offered[: 2 * _MIXTURES]]
    mixed = [a | b for a, b in islice(combinations(dict.fromkeys(consistent + singles), 2), _MIXTURES * pairs)]
    return list(dict.fromkeys([frozenset(), *consistent, *singles, *mixed]))


def _bases(links: Sequence[Link], readings: Sequence[Reading], scope: Settings, custom: Custom) -> Iterator[Scene]:
    first = first_scene(links, scope, custom)
    about_filter = any(reading.filter for reading in readings)
    sizes = sizes_for(links, scope, custom) if about_filter else [first.size]
    symbols = {symbol.name for reading in readings for symbol in reading.view.symbols}
    in_terms = {x.name for r in readings for side in (r.view.left, r.view.right) for x in side.free_symbols}
    for size in sizes:
        others = (other for other in scope.sizes if about_filter and other.name != size.name and other.name in symbols)
        values = tuple((each.name or "", each.symbol_at(size.length)) for each in others)
        halved = scope.sizes and size not in scope.sizes and size.length.coeff(size.symbol) == 2
        excuse = f"it holds if there are {show(size.length)} taps, which the text does not say" if halved else None
        yield replace(first, size=size, values=values, excuse=excuse)
    in_terms |= {x.name for reading in readings for each in reading.usage.stated for x in each.free_symbols}
    numbered = about_filter and first.size.name not in {*in_terms, *scope.values} and not scope.size_given
    if numbered and (indices := _literal_indices([reading.view for reading in readings])):
        yield from _fixed_lengths(first, indices, readings)
    if about_filter and not scope.literal:
        yield from _guesses(first, readings, scope)
        sums = [each for r in readings for side in (r.view.left, r.view.right) for each in side.atoms(terms.Summation)]
        endless = sums and all(each.args[2] is -sympy.oo and not each.has(terms.Cos, terms.Sin) for each in sums)
        for size in sizes[:3] if not scope.size_given and (scope.typed or not endless) else ():
            excuse = "it holds if the taps are centred on n = 0, which the text does not say"
            yield from [replace(first, size=size.centred(), excuse=excuse)] * (size.first == 0)


def _literal_indices(claims: list[Claim]) -> list[int]:
    indices = [tap.args[1] for claim in claims for side in (claim.left, claim.right) for tap in side.atoms(terms.Tap)]
    limits = [s.args[3] for c in claims for side in (c.left, c.right) for s in side.atoms(terms.Summation)]
    return sorted({int(index) for index in indices + limits * bool(indices) if index.is_Integer})


def _fixed_lengths(first: Scene, indices: list[int], readings: Sequence[Reading]) -> Iterator[Scene]:
    """Taps written out by number suggest the length: all of them, or the first half."""
    last = indices[-1]
    whole = any(part.has(*WHOLE) for r in readings for part in r.view.parts)
    for length in (last + 1, 2 * last + 1, 2 * last + 2, 2 * last + 3, last + indices[0] + 1):
        if 1 < length < _FIXED_LENGTHS:
            excuse = (
                None
                if whole
                else f"it holds for {length} taps; if that is meant, say so with `symlin: --length {length}`"
            )
            size = Size(sympy.Integer(length))
            yield replace(first, size=size, excuse=excuse)
            if length == 2 * last + 1 and (first.size.first != 0 or whole):
                yield replace(first, size=size.centred(), excuse=excuse)


def _guesses(first: Scene, readings: Sequence[Reading], scope: Settings) -> Iterator[Scene]:
    """A letter that the text leaves undefined here is likely to be the delay, or half the length."""
    length = first.size.length
    loose = {
        symbol.name
        for reading in readings
        for symbol in reading.view.symbols
        if symbol.is_real and symbol != first.size.symbol and symbol.name in "MLKNDPατc"
    }
    if len(loose) == 1 and not loose & scope.defined and first.size.symbol:
        (name,) = loose
        halves = [(length + shift) / 2 for shift in (-1, 0, 1, -2, -3)]
        for value in (*halves, length - 1, length, *([-halves[0]] if name.islower() else [])):
            shown = plainly(value)
            excuse = f"it holds if {name} = {shown}; if so, say it with `symlin: --let '{name}={shown}'`"
            yield replace(first, values=((name, value),), excuse=excuse)


def amplitude_factors(links: Sequence[Link], readings: Sequence[Reading], scope: Settings) -> list[sympy.Expr | None]:
    """The author's own amplitude may be the standard one times -1, or even times ±j."""
    if scope.literal or scope.notation_given or not any(reading.usage.amplitude for reading in readings):
        return [None]
    real = any(role.real for name in _keys(links, scope) if (role := scope.roles.get(name)))
    explicit = any(isinstance(r.view.left, terms.Amplitude) and r.view.right.has(sympy.I) for r in readings)
    imaginary = not real and (explicit or any(map(relates_response_to_amplitude, readings)))
    return [None, -sympy.S.One, *[sympy.I, -sympy.I] * imaginary]


def relates_response_to_amplitude(reading: Reading) -> bool:
    sides = (reading.view.left, reading.view.right)
    has = [any(side.has(*nodes) for side in sides) for nodes in ((terms.Amplitude,), (terms.Response, terms.Transform))]
    return all(has) and not reading.usage.kinked


def is_mirror(reading: Reading) -> bool:
    """Whether it has the shape of a symmetry condition: h[n] against h[c - n]."""
    sides = reading.view.left, reading.view.right
    taps = [side.atoms(terms.Tap) for side in sides]
    if any(len(each) != 1 for each in taps) or any(side.has(terms.Binder, *WHOLE) for side in sides):
        return False
    first, second = (each.pop().args[1] for each in taps)
    indices = first.free_symbols - set(reading.view.setting.sizes)
    return bool(indices) and not sympy.expand(first + second).free_symbols & indices


def degree(term: sympy.Basic) -> sympy.Expr | None:
    """The degree of a term in the taps under discussion, or None if it is mixed."""
    if isinstance(term, terms.Applied) and not isinstance(term, terms.Named):
        return sympy.Integer(term.name == MAIN)
    if not term.has(terms.Applied):
        return sympy.S.Zero
    if isinstance(
        term, terms.Binder | terms.Slope | terms.Conjugate | terms.Modulus | terms.RealPart | terms.ImaginaryPart
    ):
        return degree(term.args[0])
    parts = [value for value, _ in term.branches if value != 0] if isinstance(term, terms.Cases) else term.args
    degrees = [degree(part) for part in parts]
    if None in degrees:
        return None
    if term.is_Mul:
        return sympy.Add(*degrees)
    if term.is_Pow:
        return None if degrees[1] != 0 else degrees[0] * term.exp
    same = len(set(degrees)) == 1 and (term.is_Add or isinstance(term, terms.Cases) or degrees[0] == 0)
    return degrees[0] if same else None


def is_homogeneous(claim: Claim) -> bool:
    """Whether scaling the taps scales both sides alike, as it must in an identity for all taps."""
    degrees = {degree(side) for side in (claim.left, claim.right) if side != 0}
    return len(degrees) < 2 and None not in degrees


def variables(term: sympy.Expr, scope: Settings) -> set[str]:
    return {symbol.name for symbol in term.free_symbols if letters.is_variable(symbol.name, scope)}
