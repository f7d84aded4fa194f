"""One link of a chain, and the claims that it makes in a scene."""

from dataclasses import dataclass, replace
from itertools import pairwise

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.reading import aspects, letters, names
from symlin.latex.reading.conditions import condition
from symlin.latex.reading.expressions import TermReader
from symlin.latex.reading.reader import Reader
from symlin.latex.reading.scene import Scene, Usage
from symlin.latex.scope import Scope
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms
from symlin.model.claims import Claim, Setting
from symlin.model.filters import Filter

LONG_ENOUGH = 5  # texts seldom mean their formulas for shorter filters


@dataclass(frozen=True)
class Link:
    """left = right. `head` is the first term of the chain. An `inherited` left side stands in an earlier display."""

    left: Tree
    right: Tree
    head: Tree
    conditions: tuple[Tree, ...] = ()
    inherited: bool = False
    summed: bool = False  # the chain has a sum with limits
    doubt: str | None = None  # why it may be no identity, whatever its terms are
    aspect: aspects.Aspect | None = None  # what the left side stands for, if it is not read as a term

    @property
    def first(self) -> bool:
        return self.left is self.head

    @property
    def span(self) -> tuple[int, int]:
        """A later link is marked by its right side alone: the left one has passed."""
        return (self.left.start if self.first and not self.inherited else self.right.start), self.right.end


@dataclass(frozen=True)
class Reading:
    """A formula with ± makes two claims, unless the symmetry settles the sign."""

    claims: tuple[Claim, ...]
    usage: Usage

    @property
    def claim(self) -> Claim:
        return self.claims[0]

    @property
    def filter(self) -> Filter | None:
        """The filter under discussion, unless it is absent or concrete."""
        filter = self.usage.filters.get(names.MAIN)
        return filter if filter and filter.values is None else None

    @property
    def has_taps(self) -> bool:
        """Whether it speaks of that filter, and not merely of its length."""
        return bool(self.filter) and any(side.has(terms.Applied) for side in (self.claim.left, self.claim.right))

    def for_kind(self, kind: Kind) -> "Reading | None":
        """The same link for another kind of filter, where its terms would be the same."""
        usage, old = self.usage, self.filter
        typed = usage.phase or usage.two_signs or usage.amplitude or usage.by_type
        if typed or usage.kinked or "β" in usage.places:
            return None
        if old is None:
            return self
        filters = usage.filters | {names.MAIN: replace(old, symmetry=kind.symmetry, parity=kind.parity)}
        setting = replace(self.claim.setting, filters=tuple(filters.values()))
        return Reading((replace(self.claim, setting=setting),), replace(usage, filters=filters))

    @property
    def shows_middle_tap(self) -> bool:
        """Whether it writes the middle tap as one of several terms, and so is hardly meant for a zero one."""
        sides = [side for side in (self.claim.left, self.claim.right) if side.has(terms.Summation)]
        taps = (tap for side in sides for tap in side.atoms(terms.Tap))
        return any(self.filter and sympy.expand(tap.args[1] - self.filter.delay) == 0 for tap in taps)

    @property
    def is_hopeless(self) -> bool:
        """Whether an undefined name stands on one side only, so that no proof need be sought."""
        left, right = ({term.name for term in side.atoms(terms.Named)} for side in (self.claim.left, self.claim.right))
        may_be_a_factor = any(alternative.topic == "product" for alternative in self.usage.alternatives)
        return left != right and 0 not in (self.claim.left, self.claim.right) and not may_be_a_factor


def read_link(link: Link, scope: Scope, scene: Scene, kind: Kind) -> Reading:
    trees = [tree for side in (link.left, link.right) for tree in side.walk() if tree.kind == "name"]
    about_filter = bool(link.aspect) or any(scope.role_of(tree) or tree.text in scope.roles for tree in trees)
    frequency = next((tree.text for tree in trees if not tree.sub and letters.is_frequency(tree.text, scope)), None)
    has_moduli = any(tree.kind in ("modulus", "root") for side in (link.left, link.right) for tree in side.walk())

    rows = (tree.parts for side in (link.left, link.right) for tree in side.walk() if tree.kind == "term")
    before_brackets = {id(first) for row in rows for first, second in pairwise(row) if second.kind == "group"}
    bare = {tree.key for tree in trees if id(tree) not in before_brackets}

    def read(sign: int) -> tuple[Claim, Reader]:
        reader = TermReader(scope, scene, kind, sign=sign)
        while True:
            reader.frequency, reader.has_moduli, reader.bare = frequency, has_moduli, bare
            reader.phase_known = scope.literal or about_filter or bool(scope.meanings and scope.phase_confirmed)
            claim = _claim(link, reader)
            integers, complexes = reader.integers | reader.usage.integers, reader.complexes | _complexes(reader)
            if all(s.is_integer or s.name not in integers for s in claim.symbols) and complexes == reader.complexes:
                return claim, reader
            if (integers, complexes) == (reader.integers, reader.complexes):
                return claim, reader
            reader = TermReader(scope, scene, kind, sign=sign)
            reader.integers, reader.complexes = integers, complexes

    claim, reader = read(kind.symmetry.sign or 1)
    if not reader.usage.two_signs:
        return Reading((claim,), reader.usage)
    other, _ = read(-reader.sign)
    typed = reader.usage.phase or any(side.has(terms.Applied) for side in (claim.left, claim.right))
    tied = kind.symmetry.sign and typed
    if not (tied and scope.literal) and reader.prefers("sign", "± as one sign only", excuses=True):
        return Reading((other,), reader.usage)
    if tied or reader.prefers("upper sign", "± as the upper sign only", excuses=True):
        return Reading((claim,), reader.usage)
    return Reading((claim, other), reader.usage)


def _complexes(reader: Reader) -> set[str]:
    """A text that conjugates a letter, or takes its modulus, does not mean it to be real."""
    if reader.scope.literal:
        return set()
    return {name for name in reader.usage.conjugated if base_letter(name) not in letters.ANGLES | {"r"}}


def _claim(link: Link, reader: Reader) -> Claim:
    scope, usage = reader.scope, reader.usage
    settings = [tree for tree in link.conditions if _is_setting(tree)]
    values = {tree.parts[0].lone.key: reader.term(tree.parts[1]) for tree in settings}
    if len(values) < len({tree.spelling for tree in settings}):
        raise Unreadable("one letter is given several values beside it", link.right.start, link.right.end)
    reader.values |= values
    for tree in filter(_is_unit_circle, link.conditions):
        reader.values["z"] = terms.Exp(sympy.I * reader.symbol(reader.frequency or "ω", tree))
        settings.append(tree)
    if link.aspect:
        left, right = aspects.sides(reader, link.aspect, link.left, link.right)
    else:
        left, right = reader.term(link.left), reader.term(link.right)
    if any(side.has(sympy.zoo, sympy.nan) for side in (left, right)):
        raise Unreadable("this divides by zero", link.right.start, link.right.end)
    symbols = left.free_symbols | right.free_symbols
    if reader.scene.size.symbol in symbols:
        names.main_filter(reader)
    symbols = symbols.union(*(filter.length.free_symbols for filter in usage.filters.values()))
    conditions = _conditions(reader, [*scope.assumptions, *(c for c in link.conditions if c not in settings)], symbols)
    if reader.scene.size.symbol in set().union(*(each.free_symbols for each in conditions)):
        names.main_filter(reader)
    sizes = set().union(*(filter.length.free_symbols for filter in usage.filters.values()))
    counts = [x for x in symbols - sizes if x.name in letters.COUNTS and x.name not in scope.integers]
    conditions += [sympy.Ge(count, 1) for count in sorted(counts, key=str) if count.is_integer]
    conditions += _covered_by_cases(reader, left, right)
    if not scope.literal:
        conditions += _customary(reader, symbols, conditions, recovered_index(left, right))
    return Claim(left, right, Setting(tuple(usage.filters.values()), (), tuple(conditions)))


def _is_setting(tree: Tree) -> bool:
    """Whether a condition gives a letter one value, as "at z = 1" does."""
    if tree.kind != "chain" or tree.text != "=" or tree.parts[0].lone.kind != "name" or tree.parts[0].lone.sup:
        return False
    listed = tree.parts[1].lone.text == "\\{" or any(part.text in ("±", "∓", "mod") for part in tree.parts[1].walk())
    return not listed and not tree.parts[1].mentions(tree.parts[0].lone.text)


def _is_unit_circle(tree: Tree) -> bool:
    if tree.kind != "chain" or tree.text != "=" or tree.parts[1].spelling != "1":
        return False
    return tree.parts[0].lone.kind == "modulus" and tree.parts[0].lone.parts[0].letter == "z"


def _conditions(reader: Reader, trees: list[Tree], symbols: set[sympy.Symbol]) -> list[sympy.Basic]:
    """Those that bear on these symbols. One that cannot be used is left out, which makes a proof only stronger."""
    found = []
    for tree in trees:
        try:
            with reader.expansion(("", "plain")):
                found += sympy.And.make_args(condition(reader, tree))
        except Unreadable:
            reader.usage.obstacles.append("symlin does not read the condition beside it")
    usable = []
    for each in found:
        if each.has(terms.Applied) or not all(symbol.is_real for symbol in each.free_symbols):
            # Regions of convergence and excluded points leave an identity in z as it is.
            if each.has(terms.Applied) and not isinstance(each, sympy.Ne) or isinstance(each, sympy.Eq | sympy.Or):
                reader.usage.obstacles.append("symlin cannot assume the condition beside it")
        elif each is not sympy.true:
            usable.append(each)
    # A range for an index that the terms lack must not rule out the lengths at which it is empty.
    indices = {x for each in usable for x in each.free_symbols - symbols if base_letter(x.name) in letters.INDICES}
    own = {x for x in symbols if base_letter(x.name) in letters.INDICES}
    for each in usable:
        if each.free_symbols & own and isinstance(each, sympy.Eq | sympy.Ne):
            _note_multiples(reader, each.free_symbols & indices)
    return [each for each in usable if not each.free_symbols & indices]


def _note_multiples(reader: Reader, loose: set[sympy.Symbol]) -> None:
    """In "n = mN", a letter that stands nowhere else means some integer, which a claim cannot say."""
    for symbol in sorted(loose, key=str):
        reader.usage.obstacles.append(f"{symbol} may stand for any integer in its condition; write that with mod")


def _covered_by_cases(reader: Reader, *sides: sympy.Expr) -> list[sympy.Basic]:
    """A side that is a list of cases speaks only of the integers that they name."""
    found = []
    for side, other in (sides, sides[::-1]):
        if isinstance(side, terms.Cases):
            values, conditions = zip(*side.branches, strict=True)
            covered = sympy.Or(*conditions)
            named = set().union(*(each.free_symbols for each in conditions if isinstance(each, sympy.Eq | sympy.Ne)))
            named -= other.free_symbols.union(*(value.free_symbols for value in values))
            if other.free_symbols & set().union(*(each.free_symbols for each in conditions)):
                _note_multiples(reader, {symbol for symbol in named if symbol.name.islower()})
            if covered is not sympy.true and all(symbol.is_integer for symbol in covered.free_symbols):
                found.append(covered)
    return found


def recovered_index(left: sympy.Expr, right: sympy.Expr) -> sympy.Symbol | None:
    """The n of an h[n] that is given by a sum over the filter's values, as in an inverse transform."""
    summed = any(each.has(terms.Applied) for each in right.atoms(terms.Summation, terms.Integration))
    return left.args[1] if summed and isinstance(left, terms.Tap) and left.args[1].is_Symbol else None


def _customary(
    reader: Reader, symbols: set[sympy.Symbol], stated: list[sympy.Basic], recovered: sympy.Symbol | None
) -> list[sympy.Basic]:
    """Ranges that texts take for granted: that of a `recovered` tap's index always, others where the scene does."""
    filter = reader.usage.filters.get(names.MAIN)
    restricted = set().union(*(each.free_symbols for each in stated))
    conditions = []
    for symbol in sorted(symbols - restricted, key=str):
        index = symbol.is_integer and symbol.name.islower()
        over_taps = f"{symbol} as running over the taps only"
        if filter and index and (symbol == recovered or reader.prefers("support", over_taps)):
            reader.usage.readings[over_taps] = None
            conditions += [sympy.Ge(symbol, 0), sympy.Le(symbol, filter.length - 1)]
        banded = reader.usage.kinked and symbol.is_real and letters.is_variable(symbol.name, reader.scope)
        if banded and reader.prefers("band", f"{symbol} as between 0 and π", excuses=True):
            conditions += [sympy.Ge(symbol, 0), sympy.Le(symbol, sympy.pi)]
    if filter and filter.length.free_symbols and reader.prefers("length", f"the length as at least {LONG_ENOUGH}"):
        conditions.append(sympy.Ge(filter.length, LONG_ENOUGH))
    return conditions


def assuming(claim: Claim, *conditions: sympy.Basic) -> Claim:
    return replace(claim, setting=claim.setting.assuming(*conditions))
