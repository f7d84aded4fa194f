"""A link that holds in no reading, and all that the rules may ask about it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count

import sympy

from symlin.checking.scope.conditions import bounds_z
from symlin.checking.scope.facts import Fact
from symlin.checking.scope.selection import Weight
from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict import messages
from symlin.checking.verdict.emptiness import left_out, restates
from symlin.checking.verdict.lengths import where_it_holds
from symlin.checking.verdict.outcome import Outcome, Repair
from symlin.checking.verdict.readings import WHOLE, excuse_of, is_homogeneous
from symlin.checking.verdict.repairs import Repairer
from symlin.checking.verdict.trial import Trial
from symlin.latex.kinds import REAL_TYPES, Kind, describe
from symlin.latex.links import Link, Reading
from symlin.latex.reading import letters
from symlin.latex.reading.scene import Scene
from symlin.latex.syntax.trees import Tree
from symlin.model import limits, terms
from symlin.model.claims import Claim
from symlin.model.errors import LimitError
from symlin.proof import Counterexample

_REPAIRED_TRIALS, _REPAIRED_SCENES, _PLAIN_SCENES = 2, 3, 4


@dataclass(frozen=True)
class Failure:
    """The link in one trial, scene and kinds of filter."""

    trial: Trial
    scene: Scene
    kinds: Sequence[Kind]
    reading: Reading

    @staticmethod
    def of(link: Link, trial: Trial) -> "Failure | None":
        for scene, kinds in trial.interpretations(link, thorough=False):
            likely = [kind for kind in kinds if kind in trial.expected.likely] or kinds
            return Failure(trial, scene, likely, trial.read([link], scene, likely[0])[0])
        return None

    @property
    def sides(self) -> tuple[sympy.Expr, sympy.Expr]:
        return self.reading.view.left, self.reading.view.right

    @property
    def notes(self) -> tuple[str, ...]:
        return self.trial.notes([self.reading], self.scene)

    @cached_property
    def arbitrary(self) -> list[set[str]]:
        """For each side, the signals and functions that nothing defines."""
        given = {each.name for each in self.reading.view.setting.filters if not each.is_arbitrary}
        return [{each.name for each in side.atoms(terms.Applied)} - given for side in self.sides]

    @cached_property
    def letters(self) -> list[set[str]]:
        """For each side, the letters on which it depends, those in an example's taps included."""
        given = [value for each in self.reading.view.setting.filters for value in each.values or ()]
        found = (
            side.free_symbols.union(*(x.free_symbols for x in given if side.has(terms.Applied)))
            for side in (self.reading.claims[0].left, self.reading.claims[0].right)
        )
        return [{x.name for x in each} for each in found]

    @property
    def doubtfulness(self) -> tuple[int, bool, int]:
        """The likeliest reading has the fewest letters on one side only, nothing undefined, and the fewest facts."""
        return len(self.letters[0] ^ self.letters[1]), bool(self.reading.usage.unknown), len(self.trial.selection.facts)

    @property
    def has_open_parameter(self) -> bool:
        """A letter on one side only is a parameter that the equation fixes, unless it is an index, or is the slip."""
        view = self.reading.view
        sizes = {x.name for x in view.setting.sizes} | {
            self.trial.scope.points if self.reading.usage.transformed else ""
        }
        lone = (self.letters[0] ^ self.letters[1]) - sizes
        counting = all(x.is_integer and x.name.islower() for x in view.symbols if x.name in lone)
        return not counting or (self.reading.has_taps and not lone <= self.letters[0])

    @property
    def may_be_an_identity(self) -> bool:
        """In an identity, what is arbitrary stands on both sides, and scaling the taps scales both alike."""
        reading = self.reading
        if reading.has_taps and reading.filter and reading.filter.is_arbitrary:
            expanded = isinstance(self.sides[0], WHOLE) and self.sides[1].has(terms.Summation) and bool(self.letters[0])
            others = self.arbitrary[0] == self.arbitrary[1] != {reading.filter.name}
            return (is_homogeneous(reading.view) or expanded or others) and (
                0 in self.sides or self.arbitrary[0] == self.arbitrary[1]
            )
        return self.arbitrary[0] == self.arbitrary[1]


@dataclass
class Case:
    """`neighbours` counts the proved links that share a term with it.

    `bridged` is set where the terms before and after its right side are proved equal.
    """

    site: Site
    step: Step
    link: Link
    readings: list[Failure]
    neighbours: int = 0
    left_is_right: bool = False  # an earlier link has proved its left side
    bridged: bool = False
    standard: bool = False  # the text's transforms are known to be the usual ones
    repairing: bool = True
    precedents: Sequence[Fact] = ()  # what its section has already said with the same left side
    pinned: bool = False  # the rest of its chain allows only the scene and the kinds of its reading

    @property
    def is_literal(self) -> bool:
        return self.site.settings.literal

    @property
    def may_define(self) -> bool:
        return self.step.may_define(self.link)

    @property
    def region(self) -> list[Tree]:
        """The bounds on |z| that are stated for it."""
        return [each for each in self.link.conditions if bounds_z(each)]

    @cached_property
    def failures(self) -> list[Failure]:
        """The readings in which it could be a mistake."""
        if self.is_literal:
            return self.readings[:1]
        firm = (each for each in self.readings if each.trial.selection.weight is Weight.REFUTES)
        found = [each for each in firm if each.may_be_an_identity and not each.reading.usage.obstacles]
        return sorted(found, key=lambda each: each.doubtfulness)[:_REPAIRED_TRIALS]

    @property
    def likeliest(self) -> Failure:
        return (self.failures or self.readings)[0]

    @cached_property
    def other_types(self) -> str | None:
        """Those for which it does hold."""
        link, failure = self.link, self.likeliest
        trial, scene, filter = failure.trial, failure.scene, failure.reading.filter
        if not (filter and filter.is_arbitrary and trial.expected.origin):
            return None
        plain = [each for each in trial.scenes([link], thorough=False)[:_PLAIN_SCENES] if _is_akin(each, failure)]
        links = [*trial.proved, link]
        for each in dict.fromkeys([scene, *plain]):
            if held := [kind for kind in REAL_TYPES if trial.holds(links, each, kind)]:
                about = "" if trial.scope.kinds else f"; this passage is about {describe(trial.expected.likely)}"
                return f"true for {describe(held)}{about}"
        return None

    @cached_property
    def repaired(self) -> tuple[Failure, Repair, Iterator[Repair]] | None:
        """The first reading in which a small edit makes it hold, the smallest such edit, and all of them."""
        with suppress(LimitError), limits.time_limit(limits.REPAIR_SECONDS):
            for failure in self.failures if self.repairing else ():
                trial = failure.trial
                valued = any(not fact.subject.endswith(("()", "=")) for fact in trial.selection.facts)
                if failure.has_open_parameter and (failure.reading.has_taps or valued) and not self.is_literal:
                    continue
                tried = [each for each in trial.interpretations(self.link, thorough=True) if _is_akin(each[0], failure)]
                tried = [(failure.scene, list(failure.kinds))] if self.pinned else tried
                for scene, kinds in tried[: _REPAIRED_SCENES if self.is_literal or failure.reading.filter else 1]:
                    likely = [kind for kind in kinds if kind in trial.expected.likely] or kinds
                    found = self._repairer(failure)(
                        self.link, scene, [likely] if trial.expected.each else [[k] for k in likely]
                    )
                    if smallest := next(found, None):
                        where = replace(failure, scene=scene, kinds=smallest.kinds)
                        return where, smallest, chain([smallest], found)
        return None

    def _repairer(self, failure: Failure) -> Repairer:
        trial, link = failure.trial, self.link

        def is_witness(edited: Link, reading: Reading) -> bool:
            """Making one side a copy of the other explains nothing, unless a step was only meant to copy it."""
            if self.is_literal:
                copied = reading.view.left == reading.view.right and not (reading.usage.meanings or link.aspect)
                return not (copied or reading.usage.unknown or edited.left.spelling == edited.right.spelling)
            if self.may_define and left_out(reading, trial.oracle):
                return False
            if self.may_define and link.aspect not in ("phase", "delay"):
                return (
                    not restates(self.step, edited, trial.selection.facts, trial.scope)
                    and reading.view.left != reading.view.right
                )
            plain = not any(failure.arbitrary) or edited.left.spelling != edited.right.spelling
            return (
                reading.view.left != reading.view.right
                or (not link.first and plain)
                or bool(reading.usage.meanings or link.aspect)
            )

        only = failure.has_open_parameter and not self.is_literal
        left = not (self.left_is_right and not self.is_literal)
        return Repairer(
            self.site.formula.latex, self.step.statement.terms, trial.scope, trial.oracle, is_witness, left, only
        )

    def counterexample(self, failure: Failure) -> tuple[Counterexample, str] | None:
        """The shortest among the failure's kinds, and what to say of it."""
        trial, link = failure.trial, self.link
        counted = {each for each in failure.reading.usage.alternatives if each.topic == "count"}
        scene = replace(
            failure.scene, alternatives=failure.scene.alternatives | counted
        )  # a count of 0 convinces nobody
        found = [
            (point, claim, reading, kind)
            for kind in failure.kinds
            for reading in trial.read([link], scene, kind)
            for claim in filter(trial.oracle.refutes, reading.claims)
            if (point := trial.oracle.verdict(with_instances(claim)).counterexample)
            and self._shows_a_mistake(point, trial)
        ]
        if not found:
            return None
        point, claim, reading, kind = min(found, key=lambda each: sum(map(len, each[0].point.taps.values())))
        verdict = trial.oracle.verdict(with_instances(claim))
        parts = [
            messages.refutation(verdict, reading, reading.claims.index(claim), kind, trial.scope),
            self.other_types,
        ]
        parts.append(where_it_holds(claim, point, trial.oracle) if len(reading.claims) == 1 else None)
        untyped = reading.has_taps and not trial.expected.origin and self.is_literal and not trial.proved
        if untyped and not any(trial.holds([link], scene, each) for each in REAL_TYPES):
            parts.append("it holds for none of the four types")
        return point, "; ".join(filter(None, parts))

    def _shows_a_mistake(self, found: Counterexample, trial: Trial) -> bool:
        """In a text a series may be meant formally, and an index may run over half-integers or skip some."""
        if self.is_literal or (found.not_integer is None and not found.diverges):
            return True
        if found.diverges and self.region:
            return True
        shifted = any(self.link.right.has_letter(name) for name in trial.scope.defined & letters.INDICES)
        strides = (
            (found.not_integer.coeff(x) for x in found.not_integer.free_symbols if x.name.islower())
            if found.not_integer
            else ()
        )
        return not (
            found.diverges or shifted or (found.role == "index" and not all(each.is_integer for each in strides))
        )

    def refuted(self, rule: str | None = None, failure: Failure | None = None) -> Outcome | None:
        """With no rule, the slip is named after its repair."""
        where, repair, repairs = self.repaired or (None, None, None)
        failure = failure or where or self.likeliest
        if (found := self.counterexample(failure)) is None:
            return None
        rule = rule or (repair.slip if repair else "false-identity")
        notes = failure.trial.notes(failure.trial.read([self.link], failure.scene, failure.kinds[0]), failure.scene)
        return Outcome("refuted", found[1], self.link.span, notes, rule=rule, repairs=repairs)

    def warning(self, rule: str, doubt: str) -> Outcome | None:
        found = self.counterexample(self.likeliest)
        return found and Outcome.warning(rule, f"{found[1]}; {doubt}", self.link.span, self.likeliest.notes)


def with_instances(claim: Claim) -> Claim:
    """With a polynomial for each function that nothing defines, so that a counterexample can name it."""
    setting, ranks = claim.setting, count(1)
    for each in sorted({each for part in claim.parts for each in part.atoms(terms.Named)}, key=str):
        if not setting.definition_of(each):
            own, rank = (
                sympy.symbols(f"x1:{len(each.operands) + 1}")
                if each.operands[1:]
                else [sympy.Symbol("x")] * len(each.operands),
                next(ranks),
            )
            body = sympy.Add(rank, *((x + at) * (x + rank) for at, x in enumerate(own)))
            setting = setting.defining(each.func(each.name, *own), sympy.expand(body))
    return replace(claim, setting=setting)


def _is_akin(scene: Scene, likeliest: Failure) -> bool:
    """Whether a scene is about the same taps as the likeliest, so that a message in its terms would be understood."""
    return not excuse_of(scene, likeliest.trial.custom) and scene.size.first == likeliest.scene.size.first
