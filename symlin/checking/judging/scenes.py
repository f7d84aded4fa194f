"""Lists the interpretations of a statement, the likeliest first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

import sympy

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.checking.judging.messages import show
from symlin.latex.links import Link, Reading
from symlin.latex.reading import letters
from symlin.latex.reading.filters import MAIN
from symlin.latex.reading.scene import Alternative, Scene
from symlin.latex.scope import FUNCTION_FORMS, Size
from symlin.model import terms
from symlin.model.claims import Claim

_MIXTURES = 12  # of two alternatives
_FIXED_LENGTHS = 200


def _keys(links: Sequence[Link], context: Context) -> set[str]:
    return {tree.key for tree in context.names_in([side for link in links for side in (link.left, link.right)])}


def sizes_for(links: Sequence[Link], context: Context) -> list[Size]:
    """What the length may be. Without word of it, a letter such as N is tried as the length and as the order."""
    used = _keys(links, context)
    known = [size for size in context.sizes if size.name in used]
    if context.size_given or known:
        return known or context.sizes[:1]
    free = [name for name in "NML" if name in used and (name, "plain") not in context.meanings]
    guesses = []
    for name in free[:1] if context.sizes else free:
        symbol = sympy.Symbol(name, integer=True)
        lengths = [symbol + 1, symbol] if name == "M" else [symbol, symbol + 1]
        guesses += [Size(length) for length in lengths + [2 * symbol + 1, 2 * symbol] * (not context.literal)]
    return context.sizes[:1] + guesses or [Size.counting("N", order=False)]


def first_scene(links: Sequence[Link], context: Context) -> Scene:
    example = context.examples.get("")
    return Scene(sizes_for(links, context)[0], example=bool(example and example.given))


def scenes(
    links: Sequence[Link], readings: Sequence[Reading], context: Context, around: Surroundings, *, thorough: bool
) -> list[Scene]:
    """`readings` are those of the links in the first scene.

    Before a refutation the search is `thorough`: it also combines several departures from the likeliest reading.
    """
    offered = list({alternative: None for reading in readings for alternative in reading.usage.alternatives})
    factors = _factors(links, readings, context, around)
    bases = list(dict.fromkeys(_bases(links, readings, context)))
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
                    len({each.topic for each in alternatives}) + (factor is not None and not signed) + (rank > 1)
                )
                if departures <= 1 + thorough:
                    found.append(replace(base, alternatives=alternatives, factor=factor))
    return sorted(found, key=lambda scene: excuse_of(scene) is not None)


def excuse_of(scene: Scene) -> str | None:
    excuses = sorted(alternative.description for alternative in scene.alternatives if alternative.excuses)
    return scene.excuse or (f"it holds if one reads {excuses[0]}" if excuses else None)


def _mixtures(offered: list[Alternative], *, pairs: bool) -> list[frozenset[Alternative]]:
    topics = dict.fromkeys(alternative.topic for alternative in offered)
    consistent = [frozenset(each for each in offered if each.topic == topic) for topic in topics]
    singles = [frozenset({alternative}) for alternative in offered[: 2 * _MIXTURES]]
    mixed = [a | b for a, b in islice(combinations(dict.fromkeys(consistent + singles), 2), _MIXTURES * pairs)]
    return list(dict.fromkeys([frozenset(), *consistent, *singles, *mixed]))


def _bases(links: Sequence[Link], readings: Sequence[Reading], context: Context) -> Iterator[Scene]:
    first = first_scene(links, context)
    about_filter = any(reading.filter for reading in readings)
    sizes = sizes_for(links, context) if about_filter else [first.size]
    symbols = {symbol.name for reading in readings for symbol in reading.view.symbols}
    in_terms = {x.name for r in readings for side in (r.view.left, r.view.right) for x in side.free_symbols}
    values = tuple((name, value.number) for name, value in context.values.items() if name in symbols)
    literal_taps = _literal_indices([reading.view for reading in readings]) if first.size.name not in in_terms else []
    example = context.examples.get("")
    if example and literal_taps and not in_terms:
        yield replace(first, example=True, values=values)  # h[1] = h[2] is about the taps just given
        return
    if has_example(context) and about_filter and not all(is_homogeneous(reading.view) for reading in readings):
        yield replace(first, example=True, values=values)
    if values and literal_taps:
        yield replace(first, values=values)
    for size in sizes:
        related = tuple(
            (other.name, other.symbol_at(size.length))
            for other in context.sizes
            if other.name and other.name != size.name and other.name in symbols
        )
        yield replace(first, size=size, values=related)
        if values:
            yield replace(first, size=size, values=values)
    if has_example(context) and about_filter:
        own = ((first.size.name, first.size.symbol_at(len(example.taps))),) if example and first.size.name else ()
        yield replace(first, example=True, values=tuple(dict(own + values).items()))
    if literal_taps and not context.size_given:
        yield from _fixed_lengths(first, literal_taps, readings)
    if about_filter and not context.literal:
        yield from _guesses(first, readings, context)
        if not context.size_given:
            yield from (replace(first, size=size.centred()) for size in sizes[:3] if size.first == 0)


def other_conventions(scene: Scene) -> Iterator[Scene]:
    """Other ways of counting and numbering the taps, to which a text may have switched without a word."""
    symbol = scene.size.symbol
    for length in (symbol, symbol + 1, 2 * symbol + 1, 2 * symbol) if symbol is not None else ():
        for size in (Size(length), Size(length, sympy.S.One), Size(length).centred()):
            if size != scene.size:
                excuse = f"it holds if there are {show(length)} taps, numbered from {show(size.first)}"
                yield replace(scene, size=size, values=(), excuse=f"{excuse}; `symlin: --length ...` would settle it")


def has_example(context: Context) -> bool:
    systems = (name for name, role in context.roles.items() if role.part != "taps")
    return "" in context.examples or any((n, f) in context.meanings for n in systems for f in FUNCTION_FORMS)


def _literal_indices(claims: list[Claim]) -> list[int]:
    indices = [tap.args[1] for claim in claims for side in (claim.left, claim.right) for tap in side.atoms(terms.Tap)]
    limits = [s.args[3] for c in claims for side in (c.left, c.right) for s in side.atoms(terms.Summation)]
    return sorted({int(index) for index in indices + limits * bool(indices) if index.is_Integer})


def _fixed_lengths(first: Scene, indices: list[int], readings: Sequence[Reading]) -> Iterator[Scene]:
    """Taps written out by number suggest the length: all of them, or the first half."""
    last = indices[-1]
    whole = any(part.has(terms.Transform, terms.Response, terms.Amplitude) for r in readings for part in r.view.parts)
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


def _guesses(first: Scene, readings: Sequence[Reading], context: Context) -> Iterator[Scene]:
    """A letter that the text leaves undefined here is likely to be the delay, or half the length."""
    length = first.size.length
    loose = {
        symbol.name
        for reading in readings
        for symbol in reading.view.symbols
        if symbol.is_real and symbol != first.size.symbol and symbol.name in "MLKNDPατc"
    }
    loose |= {
        name
        for reading in readings
        for name, meaning in reading.usage.meanings.items()
        if meaning.standing == "stale" and (name, "plain") in context.meanings
    }
    if len(loose) == 1 and first.size.symbol:
        (name,) = loose
        halves = [(length + shift) / 2 for shift in (-1, 0, 1, -2, -3)]
        for value in (*halves, length - 1, length, *([-halves[0]] if name.islower() else [])):
            shown = str(sympy.factor(value)).replace(" ", "")
            excuse = f"it holds if {name} = {shown}; if so, say it with `symlin: --let '{name}={shown}'`"
            yield replace(first, values=((name, value),), excuse=excuse)


def _factors(
    links: Sequence[Link], readings: Sequence[Reading], context: Context, around: Surroundings
) -> list[sympy.Expr | None]:
    """The author's own amplitude may be the standard one times -1, or even times ±j."""
    if context.literal or context.notation_given or not any(reading.usage.amplitude for reading in readings):
        return [None]
    convention = context.conventions.get(-1)
    concrete = any(reading.usage.examples or not is_homogeneous(reading.view) for reading in readings)
    if convention and not concrete and not (convention.level < 0 and any(map(relates_response_to_amplitude, readings))):
        return [None]
    roles = [context.roles.get(name) for name in _keys(links, context)]
    real = any(role and role.real for role in roles)
    explicit = any(isinstance(r.view.left, terms.Amplitude) and r.view.right.has(sympy.I) for r in readings)
    defining = any(map(relates_response_to_amplitude, readings)) and (not real or around.imaginary_amplitude)
    imaginary = [sympy.I, -sympy.I] if defining or (explicit and not real) else []
    return [None, *([sympy.S.One] if convention else []), -sympy.S.One, *imaginary]


def relates_response_to_amplitude(reading: Reading) -> bool:
    sides = (reading.view.left, reading.view.right)
    has = [any(side.has(*nodes) for side in sides) for nodes in ((terms.Amplitude,), (terms.Response, terms.Transform))]
    return all(has) and not reading.usage.kinked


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


def variables(term: sympy.Expr, context: Context) -> set[str]:
    return {symbol.name for symbol in term.free_symbols if letters.is_variable(symbol.name, context)}
