"""One link of a chain, and the claims that it makes in a scene."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import sympy

from symlin.latex import hypotheses
from symlin.latex.kinds import Kind
from symlin.latex.reading import aspects, letters
from symlin.latex.reading.arithmetic import evaluated, tidy
from symlin.latex.reading.conditions import congruence
from symlin.latex.reading.expressions import settled
from symlin.latex.reading.filters import MAIN
from symlin.latex.reading.reader import Reader
from symlin.latex.reading.scene import Scene, Usage
from symlin.latex.scope import Scope
from symlin.latex.syntax.symbols import LETTERS
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms
from symlin.model.claims import Claim
from symlin.model.filters import Filter
from symlin.model.stock import to_sympy

_NO_NUMBER: tuple[type, ...] = type(sympy.zoo), type(sympy.nan)


@dataclass(frozen=True)
class Link:
    """left = right, or another `relation`. `head` is the first term of the chain.

    An `inherited` left side stands in an earlier display.
    """

    left: Tree
    right: Tree
    head: Tree
    conditions: tuple[Tree, ...] = ()
    inherited: bool = False
    aspect: aspects.Aspect | None = None  # what the left side stands for, if it is not read as a term
    relation: str = "="
    remarks: str = ""  # the words beside it

    @property
    def first(self) -> bool:
        return self.left is self.head

    @cached_property
    def marks(self) -> "_Marks":
        return _marks_of(self)

    @property
    def span(self) -> tuple[int, int]:
        """A later link is marked by its right side alone: the left one has passed."""
        return (self.left.start if self.first and not self.inherited else self.right.start), self.right.end


class _Marks(NamedTuple):
    """What the sides of a link show, whatever its names mean."""

    kinds: set[str]  # of its trees
    bare: set[str]
    indexed: set[str]
    sums: list[Tree]
    universal: set[str]


def _marks_of(link: Link) -> _Marks:
    trees = [*link.left.walk(), *link.right.walk()]
    pairs = [(tree.kind, *pair) for tree in trees if tree.parts[1:] for pair in pairwise(tree.parts)]
    called = {id(a) for kind, a, b in pairs if kind == "term" and (b.kind == "group" or b.text in ("*", "⊛"))}
    called |= {id(b) for _, a, b in pairs if a.text in ("*", "⊛")}
    return _Marks(
        {tree.kind for tree in trees},
        {tree.key for tree in trees if tree.kind == "name" and id(tree) not in called},
        {a.key for _, a, b in pairs if b.kind == "group" and b.text == "["},
        [tree for tree in trees if tree.kind == "summation"],
        _universal(link),
    )


@dataclass(frozen=True)
class Reading:
    """A link holds if each of its claims does: one for each sign of a ±, and for each value that it lists."""

    claims: tuple[Claim, ...]
    usage: Usage
    fixed: tuple[hypotheses.Values, ...]  # for each claim, the letters that its conditions gave a value
    tied: bool = False  # its ± follows the symmetry of the taps

    @cached_property
    def view(self) -> Claim:
        """The first claim as SymPy would write it: for recognising its shape, and never for deciding it."""
        first = self.claims[0]
        return replace(first, left=evaluated(first.left), right=evaluated(first.right))

    @cached_property
    def filter(self) -> Filter | None:
        """The filter under discussion, unless it is absent or concrete."""
        filter = next((each for each in self.claims[0].setting.filters if each.name == MAIN), None)
        return filter if filter and filter.values is None else None

    @cached_property
    def has_taps(self) -> bool:
        """Whether it speaks of that filter, and not merely of its length."""
        applied = (each for part in self.claims[0].parts for each in terms.parts_of(part, terms.Applied))
        return bool(self.filter) and any(each.name == MAIN for each in applied)

    def for_kind(self, kind: Kind) -> "Reading | None":
        """The same link for another kind of filter, where its terms would be the same."""
        usage, old = self.usage, self.filter
        if old is None and not (usage.filters or usage.two_signs or usage.by_type or usage.narrowings):
            return self
        typed = usage.phase or usage.two_signs or usage.amplitude or usage.by_type
        if typed or usage.kinked or usage.narrowings or "β" in usage.places:
            return None
        if old is None:
            return self

        def retyped(filter: Filter) -> Filter:
            return replace(filter, symmetry=kind.symmetry, parity=kind.parity) if filter.name == MAIN else filter

        settings = (replace(each.setting, filters=tuple(map(retyped, each.setting.filters))) for each in self.claims)
        claims = tuple(replace(claim, setting=setting) for claim, setting in zip(self.claims, settings, strict=True))
        filters = {name: retyped(filter) for name, filter in usage.filters.items()}
        return replace(self, claims=claims, usage=replace(usage, filters=filters))

    @property
    def shows_middle_tap(self) -> bool:
        """Whether it writes the middle tap as one of several terms, and so is hardly meant for a zero one."""
        sides = [side for side in (self.view.left, self.view.right) if side.has(terms.Summation)]
        taps = (tap for side in sides for tap in terms.parts_of(side, terms.Tap))
        return any(self.filter and sympy.expand(tap.args[1] - self.filter.delay) == 0 for tap in taps)

    @cached_property
    def leaves_left_side_open(self) -> bool:
        """Whether the left side is a name that nothing fixes, and that the right side lacks."""
        left, right = self.view.left, self.view.right
        if left.is_Symbol:
            return not (self.filter or self.usage.stated or left in right.free_symbols)
        if self.filter and self.filter.is_arbitrary and self.has_taps and right != 0:
            tapped = any(each.name == MAIN for each in terms.parts_of(right, terms.Applied))
            if isinstance(left, terms.Tap | terms.Transform | terms.Response) and left.name == MAIN and not tapped:
                return True
        return self.is_hopeless(in_text=True)

    def is_hopeless(self, *, in_text: bool) -> bool:
        """Whether an undefined name stands on one side only, so that no proof need be sought."""
        free = {each.name for each in self.view.setting.signals if not each.parts} if in_text else set()
        applied = (terms.parts_of(side, terms.Applied) for side in (self.view.left, self.view.right))
        left, right = ({x.name for x in each if isinstance(x, terms.Named) or x.name in free} for each in applied)
        may_be_a_factor = any(alternative.topic == "product" for alternative in self.usage.alternatives)
        return left != right and 0 not in (self.view.left, self.view.right) and not may_be_a_factor


def read_link(link: Link, scope: Scope, scene: Scene, kind: Kind) -> Reading:
    """A ± makes two claims, unless it follows the symmetry of the taps."""

    def read(sign: int) -> tuple[Reading, Reader]:
        return settled(lambda reader: _reading(link, reader), scope, scene, kind, sign)

    reading, reader = read(kind.symmetry.sign or 1)
    usage = reading.usage
    if not usage.two_signs:
        return reading
    other, _ = read(-reader.sign)
    tied = (
        bool(kind.symmetry.sign)
        and usage.signs == {"term"}
        and (usage.phase or reading.has_taps or bool(usage.examples))
    )
    written = [{tree.text for tree in side.walk()} & {"±", "∓"} for side in (link.left, link.right)]
    loose = not all(written) and "argument" not in usage.signs and not (tied and "±" not in written[0] | written[1])
    one_claim = len(reading.claims) == len(other.claims) == 1 and link.relation == "="
    if (
        one_claim
        and (loose or not scope.literal)
        and reader.prefers("sign", "± as one sign or the other", excuses=True)
    ):
        first, second = (terms.difference(claim.left, claim.right) for claim in (*reading.claims, *other.claims))
        return replace(
            reading, claims=(replace(reading.claims[0], left=terms.Factors(first, second), right=sympy.S.Zero),)
        )
    if tied:
        usage.readings["± as + for symmetric taps, and as - for antisymmetric ones"] = None
        return replace(reading, tied=True)
    return replace(reading, claims=reading.claims + other.claims, fixed=reading.fixed + other.fixed)


def _reading(link: Link, reader: Reader) -> Reading:
    survey(link, reader)
    usage = reader.usage
    congruent = congruence(link.left, link.right) if any(tree.text == "pmod" for tree in link.right.walk()) else None
    left, right = aspects.sides(reader, link.aspect, link.left, congruent[1] if congruent else link.right)
    if any(terms.parts_of(evaluated(side), *_NO_NUMBER) for side in (left, right)):
        raise Unreadable("this divides by zero", link.right.start, link.right.end)
    _note_unrelated_signals(link, reader, left, right)
    bare = Claim(left, right, relation=link.relation, period=_period(link, reader, left, right))
    if congruent and usage.angle is None:
        bare = _congruent(bare, tidy(reader.term(congruent[2])))
    _note_undefined_cases(reader, left, right)
    claims, fixed = zip(*hypotheses.instances(reader, bare, reader.beside, link.right), strict=True)
    return Reading(claims, usage, fixed)


def _congruent(claim: Claim, modulus: sympy.Expr) -> Claim:
    if not all(evaluated(each).is_integer for each in (claim.left, claim.right, modulus)):
        return replace(claim, period=modulus)
    return replace(claim, left=terms.Remainder(claim.left, modulus), right=terms.Remainder(claim.right, modulus))


def survey(link: Link, reader: Reader) -> None:
    """Tells the reader what only the whole link shows."""
    scope, marks, named = reader.scope, link.marks, (*link.left.names, *link.right.names)
    reader.beside, reader.bare, reader.indexed = list(link.conditions), marks.bare, marks.indexed
    sides = [{tree.key for tree in scope.names_in([side])} for side in (link.left, link.right)]
    reader.names = sides[0] | sides[1]
    about = (tree for each in (*scope.assumptions, *link.conditions) for tree in each.names)
    reader.names |= {
        tree.key for tree in about if letters.partner(tree.key) in reader.names and tree.key not in letters.COUNTS
    }
    frequencies = [tree.text for tree in named if not tree.sub and letters.is_frequency(tree.text, scope)]
    windowed = "w" in reader.indexed or (
        "w" not in reader.bare and bool({*frequencies} - {"w"} or reader.names & {"W", "z"})
    )
    reader.frequency = next((name for name in frequencies if not (name == "w" and windowed)), None)
    reader.has_moduli = not marks.kinds.isdisjoint(("modulus", "root"))
    about_filter = link.aspect not in (None, "pair") or any(scope.role_of(t) or t.text in scope.roles for t in named)
    reader.phase_known = about_filter or bool(
        scope.kinds or scope.examples if scope.literal else scope.meanings and scope.phase_confirmed
    )
    reader.has_sums = bool(marks.sums)
    if reader.has_sums or (not scope.literal and "dots" in marks.kinds):
        summed = {each.sub.parts[0].letter or "" for each in marks.sums if each.sub and each.sub.parts}
        ends = (each.sup for each in marks.sums if each.sup and not scope.literal)
        reader.integers = reader.integers | {tree.key for end in ends for tree in end.walk() if tree.key.isupper()}
        counters = letters.INDICES | (set() if scope.literal else summed | scope.indices | letters.COUNTS)
        indexed = (tree for tree in named if tree.sub and any(map(tree.sub.mentions, counters)))
        reader.subscripted = {tree.text for tree in indexed} - {"z", "e", "j", *(() if scope.literal else ("w", "f"))}
        reader.subscripted -= {name.partition("_")[0] for name, _ in scope.meanings}
    reader.usage.universal = set(marks.universal)
    reader.circle = _is_on_circle(link, reader, sides)


def _universal(link: Link) -> set[str]:
    """The letters of "for all n", of n ∈ ℤ and of -∞ < n < ∞."""
    quantified = re.search(r"\b(?:all|any|every|each)\b(.*)", link.remarks)
    found = {LETTERS.get(word, word) for word in re.findall(r"\\?\w+", quantified[1] if quantified else "")}
    for each in (each for each in link.conditions if each.kind == "chain"):
        if each.text == "in" and each.parts[1].letter in ("ℤ", "ℝ", "ℂ"):
            found.add(each.parts[0].lone.key)
        elif len(each.parts) == 3 and all(end.spelling.lstrip("+-") in ("∞", "\\infty") for end in each.parts[::2]):
            found.add(each.parts[1].lone.key)
    return found


def _is_on_circle(link: Link, reader: Reader, names: list[set[str]]) -> bool | None:
    """z is e^{jω} where one side has only z, the other only ω, and nothing says otherwise."""
    sides = [each & {"z", reader.frequency} for each in names]
    about_z = [tree for tree in (*reader.scope.assumptions, *link.conditions) if tree.has_letter("z")]
    if "z" in reader.usage.universal or any(tree.spelling != "chain=(modulus|(z),1)" for tree in about_z):
        return False
    if all(len(side) == 1 for side in sides) and sides[0] != sides[1]:
        return True
    return False if reader.scope.literal and all(len(side) == 2 for side in sides) else None


def _note_unrelated_signals(link: Link, reader: Reader, *sides: sympy.Expr) -> None:
    """A signal that stands on one side only is not arbitrary: the formula says what it is, or what is true of it."""
    left, right = (
        {each.name for each in terms.parts_of(side, terms.Applied)} & reader.usage.signals.keys() for side in sides
    )
    for name in sorted(left ^ right):
        reader.usage.unknown.setdefault(f"{name}[n]", link.right)


def _note_undefined_cases(reader: Reader, *sides: sympy.Expr) -> None:
    """A case for the very point at which the other side is 0/0 gives a limit, which no identity says anything of."""
    for side, other in (sides, sides[::-1]):
        tests = (
            [test for _, test in side.branches if isinstance(test, sympy.Eq)] if isinstance(side, terms.Cases) else []
        )
        for test in (test for test in tests if test.lhs.is_Symbol and not other.has(terms.Binder, terms.Cases)):
            if to_sympy(terms.substitute(other, {test.lhs: test.rhs})).has(sympy.nan, sympy.zoo):
                reader.usage.narrowings.append(
                    f"its other side has no value in the case for {test.lhs}, which is not judged"
                )


def _period(link: Link, reader: Reader, *sides: sympy.Expr) -> sympy.Expr | None:
    """Angles are the same if they differ by whole turns."""
    summands = [term for side in sides for term in sympy.Add.make_args(evaluated(side))]
    weights = [term.as_coeff_Mul()[0] for term in summands if isinstance(term.as_coeff_Mul()[1], terms.Angle)]
    scaled = [term for term in summands if term.is_Mul and any(isinstance(factor, terms.Angle) for factor in term.args)]
    if not all(isinstance(term.as_coeff_Mul()[1], terms.Angle) and term.args[0].is_Integer for term in scaled):
        reader.usage.obstacles.append("an angle in it is scaled, and symlin cannot tell on which branch it is meant")
    if not weights or link.relation != "=":
        return None
    return sympy.pi if reader.prefers("jumps", "the angles as equal up to jumps of π", excuses=True) else 2 * sympy.pi
