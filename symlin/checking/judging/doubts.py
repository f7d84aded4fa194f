"""Tells an identity that fails from an equation that was never meant as one.

Running text is full of equations to be solved, specifications and special cases. A link there is refuted only if
nothing casts doubt on it and something shows that it is meant to hold in general.
"""

from enum import Enum

import sympy

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Expectation, Surroundings
from symlin.checking.judging.scenes import is_homogeneous, variables
from symlin.latex.implied import recovered_index
from symlin.latex.kinds import REAL_TYPES, listed
from symlin.latex.links import Link, Reading
from symlin.latex.reading import letters
from symlin.latex.reading.concrete import taps_of_transform
from symlin.latex.reading.scene import Scene
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree
from symlin.model import terms
from symlin.proof import Counterexample

_WHOLE = (terms.Transform, terms.Response, terms.Amplitude)
_ROUNDING = 0.02
UNPROVEN_INTENT = (
    "it does not hold in general, but may be a condition or a special case; "
    "after `symlin: --displays-only` it would be taken at its word"
)


class Evidence(Enum):
    """That a link which holds for no type was meant as an identity."""

    NONE = 0
    IF_REPAIRED = 1  # a small edit that makes it true would show it
    ENOUGH = 2


def unbound_index(link: Link, reading: Reading, context: Context) -> Tree | None:
    """An index inside a sum that no sum binds, and that the other side, which speaks of the filter, lacks."""
    left, right, setting = reading.view.left, reading.view.right, reading.view.setting
    if (
        reading.usage.unknown
        or link.inherited
        or link.relation != "="
        or not (context.literal or shares_variables(reading, context))
    ):
        return None
    restricted = {symbol for condition in setting.conditions for symbol in condition.free_symbols}
    for side, other in ((left, right), (right, left)):
        for symbol in sorted(side.free_symbols - other.free_symbols - restricted - set(setting.sizes), key=str):
            index = base_letter(symbol.name) in letters.INDICES and symbol.name in reading.usage.in_sums
            if index and other.has(terms.Applied):
                return reading.usage.in_sums[symbol.name]
    return None


def obstacle(reading: Reading, context: Context) -> str | None:
    """Why a link cannot be refuted, even when taken at its word."""
    usage = reading.usage
    for tree in usage.unknown.values():
        if tree.text == "δ":
            return "an impulse in a continuous variable is a distribution, which symlin leaves out"
    if any(key.endswith("(t)") for key in usage.unknown):
        return "it is in continuous time, which symlin leaves out"
    if usage.unknown:
        names = list(usage.unknown)[:3]
        verb = "is" if len(names) == 1 else "are"
        return f"{listed(names)} {verb} not defined; `--let '{names[0]}=...'` would say what it is"
    unsigned = sum(side.has(terms.Modulus) for side in (reading.view.left, reading.view.right)) == 1
    if usage.two_signs and usage.kinked and (unsigned or not (context.literal and reading.filter)):
        return "its ± may change from point to point"
    return next(iter(usage.obstacles), None)


def doubt(link: Link, reading: Reading, context: Context, around: Surroundings) -> str | None:
    """Why a link that fails may still be right where it stands."""
    usage, claim = reading.usage, reading.view
    if reason := obstacle(reading, context) or link.doubt:
        return reason
    if context.literal:
        return None
    if usage.doubts:
        return usage.doubts[0]
    if around.disowned:
        return f"the text itself casts doubt on it (“{around.disowned}”)"
    if around.simplified and link.first:
        return f"it may leave something out on purpose (“{around.simplified}”)"
    if around.hypothesis and link.first and not (_is_expansion(reading, context) and _is_whole(claim.left)):
        return f"it reads as an assumption, or an equation to solve (“{around.hypothesis}”)"
    if len(usage.families) > 1:
        return "it relates two filters"
    if reason := _staleness(reading) or _unknown_parameter(reading, context):
        return reason
    sides = [variables(side, context) for side in (claim.left, claim.right)]
    if sides[0] != sides[1]:
        return f"only one side depends on {listed(sorted(sides[0] ^ sides[1]))}, so it reads as an equation to solve"
    if reading.has_taps and not context.formula:
        return (
            None if is_homogeneous(claim) else "it specifies or normalises the filter, and is no identity in the taps"
        )
    if around.simplified and not link.summed:
        return f"it may leave something out on purpose (“{around.simplified}”)"
    if around.other_subject and not (link.summed or _is_instructed(reading, context)):
        return f"the passage is on another subject (“{around.other_subject}”)"
    return None


def _is_whole(side: sympy.Expr) -> bool:
    return isinstance(side, _WHOLE) and len(side.free_symbols) == 1


def _is_expansion(reading: Reading, context: Context) -> bool:
    """Whether it writes a function of ω or z out in the taps."""
    sides = reading.view.left, reading.view.right
    several = len({tap for side in sides for tap in side.atoms(terms.Tap)}) > 1
    return shares_variables(reading, context) and (several or _sums_taps(reading))


def _sums_taps(reading: Reading) -> bool:
    sides = reading.view.left, reading.view.right
    return any(each.has(terms.Applied) for side in sides for each in side.atoms(terms.Summation, terms.Integration))


def shares_variables(reading: Reading, context: Context) -> bool:
    left, right = (variables(side, context) for side in (reading.view.left, reading.view.right))
    return bool(left) and left == right


def _is_instructed(reading: Reading, context: Context) -> bool:
    """Whether an option or a directive speaks of what this link is about."""
    usage = reading.usage
    functions = (m for name, m in usage.meanings.items() if (name, "plain") not in context.meanings)
    given = any(each.standing == "given" for each in functions) or any(each.given for each in usage.examples)
    return given or bool(context.kinds and reading.has_taps)


def _staleness(reading: Reading) -> str | None:
    for example in reading.usage.examples:
        if example.stale:
            return f"it may be about another filter than that of {example.origin}; `symlin: --taps ...` would say"
    for name, meaning in reading.usage.meanings.items():
        if meaning.standing == "stale" and any(piece.parameter or piece.index for piece in meaning.pieces):
            return f"{name} may no longer mean what it did at {meaning.origin}; `symlin: --let ...` would say"
    return None


def _unknown_parameter(reading: Reading, context: Context) -> str | None:
    claim = reading.view
    given = [value for filter in claim.setting.filters for value in filter.values or ()]
    sides = [
        side.free_symbols.union(*(value.free_symbols for value in given if side.has(terms.Applied)))
        for side in (claim.left, claim.right)
    ]
    for symbol in sorted(sides[0] | sides[1], key=str):
        name, shared = symbol.name, symbol in sides[0] & sides[1]
        if symbol in claim.setting.sizes and (reading.has_taps or shared) or letters.is_variable(name, context):
            continue
        declared = name in context.integers | context.complexes or (name == "β" and reading.usage.phase) or name == "T"
        index = symbol.is_integer and base_letter(name) in letters.INDICES
        if (
            declared
            or symbol == recovered_index(claim.left, claim.right)
            or (shared and (index or not reading.has_taps))
        ):
            continue
        return f"the text does not say what {name} is; `symlin: --let '{name}=...'` would"
    return None


def evidence(
    link: Link, reading: Reading, scene: Scene, context: Context, around: Surroundings, unmet: Expectation | None
) -> Evidence:
    """`unmet` is what the passage expects, if the link holds for other types than those."""
    if unmet and not context.literal and 0 in (reading.view.left, reading.view.right):
        # H(-1) = 0 may be what a design asks for, whatever the type.
        return Evidence.ENOUGH if (unmet.stated or around.forced) and not around.hypothesis else Evidence.NONE
    if link.aspect and not (unmet or context.literal):
        # Texts also give the phase and the delay of other filters, and count their taps in other ways.
        typed = context.kinds or around.expectation.origin or around.linear_phase
        sized = scene.size.origin and scene.size.symbol in reading.view.right.free_symbols
        plain = not (around.other_subject or around.special_filter)
        return Evidence.IF_REPAIRED if typed and sized and plain else Evidence.NONE
    if unmet or context.literal or (_is_instructed(reading, context) and not reading.has_taps):
        return Evidence.ENOUGH
    if not around.on_topic:
        return Evidence.NONE
    found = (_about_taps if reading.has_taps else _about_numbers)(link, reading, scene, context, around)
    unsure = any(meaning.standing == "stale" for meaning in reading.usage.meanings.values()) or around.unsure
    unsure |= reading.usage.phase and not context.phase_confirmed
    return Evidence.IF_REPAIRED if unsure and found is Evidence.ENOUGH else found


def _about_taps(link: Link, reading: Reading, scene: Scene, context: Context, around: Surroundings) -> Evidence:
    sides = reading.view.left, reading.view.right
    if isinstance(sides[0], terms.Tap) and sides[1] == 0 and sides[0].free_symbols == {scene.size.symbol}:
        antisymmetric = all(kind.symmetry.sign < 0 for kind in context.kinds or around.expectation.likely)
        return Evidence.IF_REPAIRED if antisymmetric and scene.size.origin else Evidence.NONE
    if 0 in sides or around.special_filter:
        return Evidence.NONE
    taps = {tap for side in sides for tap in side.atoms(terms.Tap)}
    whole = any(side.has(*_WHOLE) for side in sides)
    varying = bool(variables(sides[0], context))
    sized = any(scene.size.symbol in side.free_symbols for side in sides)
    if not sized and scene.size.name in dict(scene.values) and len(taps) > 2 and whole and varying:
        return Evidence.ENOUGH
    if not sized and reading.filter and reading.filter.length.free_symbols and any(t.args[1].is_Integer for t in taps):
        return Evidence.IF_REPAIRED if (whole or not link.first) and varying else Evidence.NONE
    indices = (tap.args[1] for tap in taps)
    if any(index.coeff(x) not in (1, -1) for index in indices for x in index.free_symbols if x.name.islower()):
        return Evidence.IF_REPAIRED if varying else Evidence.NONE  # every other tap may be known to vanish
    if _is_expansion(reading, context) and (whole or not link.first):
        # With no small edit to show for it, a first link may rest on a notation that symlin has missed.
        familiar = not link.first or bool(scene.size.origin)
        typed = around.expectation.allowed != REAL_TYPES or bool(context.kinds) or not link.first
        return Evidence.ENOUGH if familiar and typed and sized else Evidence.IF_REPAIRED
    if _sums_taps(reading) and (whole or varying or not link.first or recovered_index(*sides)):
        return Evidence.IF_REPAIRED
    return Evidence.IF_REPAIRED if sized and (varying or is_mirror(reading)) else Evidence.NONE


def is_mirror(reading: Reading) -> bool:
    """Whether it has the shape of a symmetry condition: h[n] against h[c - n]."""
    sides = reading.view.left, reading.view.right
    taps = [side.atoms(terms.Tap) for side in sides]
    if any(len(each) != 1 for each in taps) or any(side.has(terms.Binder, *_WHOLE) for side in sides):
        return False
    first, second = (each.pop().args[1] for each in taps)
    indices = first.free_symbols - set(reading.view.setting.sizes)
    return bool(indices) and not sympy.expand(first + second).free_symbols & indices


def _about_numbers(link: Link, reading: Reading, scene: Scene, context: Context, around: Surroundings) -> Evidence:
    """A worked example, or algebra in ω or z."""
    sides = reading.view.left, reading.view.right
    geometric = any(side.has(terms.Summation) and side.has(terms.Exp) and side.free_symbols for side in sides)
    if not (geometric or variables(sides[0], context)) or any(_has_pole(side, context) for side in sides):
        return Evidence.NONE
    if reading.usage.examples:
        return Evidence.ENOUGH if around.rewritten and _is_near_miss(reading) else Evidence.IF_REPAIRED
    derived = link.summed or any(context.role_of(tree) for tree in link.head.walk() if tree.kind == "name")
    return Evidence.ENOUGH if derived and not link.first and not reading.usage.kinked else Evidence.IF_REPAIRED


def _is_near_miss(reading: Reading) -> bool:
    """Whether H(z) is written as a polynomial whose taps are mostly the example's."""
    left, right = reading.view.left, reading.view.right
    if not isinstance(left, terms.Transform) or not left.operands[0].is_Symbol:
        return False
    taps, written = reading.usage.examples[0].taps, taps_of_transform(right, left.operands[0])
    same = sum(a == b for a, b in zip(taps, written[0], strict=False)) if written else 0
    return 2 * same > len(taps)


def _has_pole(side: sympy.Expr, context: Context) -> bool:
    """Whether a denominator is that of a recursive filter, and not the 1 - x or sin x of a geometric sum."""
    for power in side.atoms(sympy.Pow):
        if power.exp.is_negative and power.base.is_Add and variables(power.base, context):
            weights = {abs(term.as_coeff_Mul()[0]) for term in power.base.args}
            parameters = [x for x in power.base.free_symbols if not letters.is_variable(x.name, context)]
            if len(power.base.args) > 2 or len(weights) > 1 or any(not x.is_integer for x in parameters):
                return True
    return False


def _rounded(found: Counterexample, link: Link, reading: Reading) -> str | None:
    """A decimal is exact, so 1/3 = 0.333 is not proved. But to its last digit it is no mistake either."""
    places = reading.usage.decimal_places or (0 if "dB" in link.remarks else None)
    if places is None or found.right is None or link.relation != "=" or reading.view.symbols:
        return None
    gap = abs(sympy.N(found.left - found.right, 30))
    return "its sides differ only as rounded numbers do" if 2 * gap <= sympy.Rational(1, 10**places) else None


def harmless(found: Counterexample, link: Link, reading: Reading, context: Context) -> str | None:
    """Why this counterexample shows no mistake in running text."""
    if context.literal:
        return _rounded(found, link, reading)
    if found.diverges:
        return "an infinite sum in it may be meant formally"
    if found.not_integer is not None:
        term = found.not_integer
        for index in sorted(context.offset_indices):
            if link.left.mentions(index) or link.right.mentions(index):
                return f"{index} may run over half-integers here, and symlin's indices do not"
        strides = (term.coeff(symbol) for symbol in term.free_symbols if symbol.name.islower())
        thinned = found.role == "index" and not all(stride.is_integer for stride in strides)
        return f"it may be meant only where {term} is an integer" if thinned else None
    if found.right is not None and (reading.usage.examples or (reading.usage.decimal_places or 0) > 1):
        gap, *sizes = (abs(sympy.N(value)) for value in (found.left - found.right, found.left, found.right))
        if gap <= _ROUNDING * max(*sizes, 0.1):
            return "its sides differ only as rounded numbers do"
    return None
