"""Reads the links of one statement in each scene and for each kind of filter, and looks for one in which they hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy

from symlin.checking.scope.facts import Quality
from symlin.checking.scope.selection import Selection
from symlin.checking.scope.settings import Settings
from symlin.checking.scope.types import Expectation
from symlin.checking.verdict import emptiness, messages
from symlin.checking.verdict.oracle import Oracle, is_possible
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.readings import Custom, excuse_of, first_scene, is_mirror, scenes
from symlin.latex.kinds import COMPLEX, GENERAL, REAL_TYPES, Kind, describe
from symlin.latex.links import Link, Reading, read_link
from symlin.latex.reading.concrete import concrete_filter
from symlin.latex.reading.scene import Scene
from symlin.latex.syntax.trees import Unreadable
from symlin.model import terms

# Keyed by identity, as trees are slow to hash. Each entry keeps its link alive.
Readings = dict[tuple[int, Scene, Kind], tuple[Link, Reading | Unreadable]]


class Trial:
    """With one selection of facts, which are in force in `scope`."""

    def __init__(
        self,
        scope: Settings,
        selection: Selection,
        expected: Expectation,
        custom: Custom,
        oracle: Oracle,
        readings: Readings | None = None,
    ) -> None:
        self.scope, self.selection, self.expected, self.custom, self.oracle = scope, selection, expected, custom, oracle
        if scope.kinds:
            self.expected = Expectation(scope.kinds, scope.kinds, True, scope.kinds_origin, stated=True)
        self.states_zero = False  # a term of the chain is 0, so that it is no fault of a link to vanish
        self.earlier: list[Link] = []  # the links before the one in hand that hold in any trial
        self._readings = {} if readings is None else readings
        self._first_scenes: dict[int, Scene] = {}
        self._any_kind = {key[:2]: each for key, (_, each) in self._readings.items() if isinstance(each, Reading)}

    @property
    def relies_on_a_claim(self) -> bool:
        return any(fact.relating for fact in self.selection.facts)

    @property
    def proved(self) -> list[Link]:
        """Those of the earlier links that hold in this trial."""
        return [each for each in self.earlier if isinstance(self.first_reading(each), Reading) and self.proof([each])]

    def narrow(self, kinds: Sequence[Kind]) -> bool:
        """To those of the expected kinds that the formula itself names. False if it names only others."""
        if kinds and (example := self.scope.examples.get("")):
            return concrete_filter(example.taps, "h")[0].type in [kind.type for kind in kinds] or len(kinds) == len(
                REAL_TYPES
            )
        if named := tuple(kind for kind in kinds if any(each.includes(kind) for each in self.expected.allowed)):
            self.expected = Expectation(named, named, True, "the formula itself", stated=True)
        return bool(named or not kinds)

    def attempt(self, link: Link, scene: Scene, kind: Kind) -> Reading | Unreadable:
        key = id(link), scene, kind
        if known := self._readings.get(key):
            return known[1]
        sibling = self._any_kind.get(key[:2])
        try:
            reading = sibling and sibling.for_kind(kind) or read_link(link, self.scope, scene, kind)
            self._readings[key], self._any_kind[key[:2]] = (link, reading), reading
        except Unreadable as error:
            self._readings[key] = link, error.anew()
        return self._readings[key][1]

    def first_reading(self, link: Link) -> Reading | Unreadable:
        if id(link) not in self._first_scenes:
            self._first_scenes[id(link)] = first_scene([link], self.scope, self.custom)
        return self.attempt(link, self._first_scenes[id(link)], self.expected.likely[0])

    def read(self, links: Sequence[Link], scene: Scene, kind: Kind) -> list[Reading]:
        """Empty where the links have no reading in this scene, or no filter of this kind fits it."""
        readings = []
        for link in links:
            reading = self.attempt(link, scene, kind)
            if isinstance(reading, Unreadable) or not is_possible(reading.claims[0]):
                return []
            readings.append(reading)
        return readings

    def fitting(self, links: Sequence[Link], scene: Scene, kinds: Sequence[Kind]) -> list[Kind]:
        """In a text, Type III does not save a slip in the middle tap of a formula that may be meant for Type I."""
        possible = [kind for kind in kinds if self.read(links, scene, kind)]
        if (
            self.scope.literal
            and possible
            and not self.expected.origin
            and self._is_typeless(links, scene, possible[0])
        ):
            return [GENERAL]
        first, third = REAL_TYPES[0], REAL_TYPES[2]
        if self.scope.literal or self.expected.each or not {first, third} <= set(possible) & set(self.expected.likely):
            return possible
        readings = self.read(links, scene, first)
        meant = any(r.shows_middle_tap and not any(side.has(terms.Sin) for side in r.view.parts) for r in readings)
        return (
            [kind for kind in possible if kind != third] if meant and not self.holds(links, scene, first) else possible
        )

    def _is_typeless(self, links: Sequence[Link], scene: Scene, kind: Kind) -> bool:
        """A formula in the length alone is not about the lengths of some type."""
        readings = self.read(links, scene, kind)
        return not any(each.has_taps or each.usage.phase or each.usage.by_type for each in readings)

    def holds(self, links: Sequence[Link], scene: Scene, kind: Kind) -> bool:
        claims = [claim for reading in self.read(links, scene, kind) for claim in reading.claims]
        excuses = not self.scope.literal and excuse_of(scene, self.custom)
        return bool(claims) and all(map(self.oracle.seems_true if excuses else self.oracle.proves, claims))

    def scenes(self, links: Sequence[Link], *, thorough: bool) -> list[Scene]:
        first = first_scene(links, self.scope, self.custom)
        attempts = [self.attempt(link, first, self.expected.likely[0]) for link in links]
        readings = [each for each in attempts if isinstance(each, Reading)]
        found = scenes(links, readings, self.scope, self.custom, thorough=thorough)
        return [scene for scene in found if not scene.excuse or self._fits_earlier_links(scene)]

    def _fits_earlier_links(self, scene: Scene) -> bool:
        """A guess that saves one link must not break those before it."""
        return not self.earlier or any(self.holds(self.earlier, scene, kind) for kind in self.expected.allowed)

    def interpretations(self, link: Link, *, thorough: bool) -> Iterator[tuple[Scene, list[Kind]]]:
        """Each scene with the allowed kinds that fit it, the likely ones first."""
        allowed = sorted(self.expected.allowed, key=lambda kind: kind not in self.expected.likely)
        for scene in self.scenes([link], thorough=thorough):
            if kinds := self.fitting([link], scene, allowed):
                yield scene, kinds

    def notes(self, readings: Sequence[Reading], scene: Scene) -> tuple[str, ...]:
        said = (
            f"assumed: {fact.value.text} ({fact.origin})"
            for fact in self.selection.facts
            if isinstance(fact.value, Quality)
        )
        return (*messages.assumptions(readings, scene, self.scope, self.expected), *sorted(said))

    def proof(self, links: Sequence[Link], *, thorough: bool = False, excusing: bool = True) -> Outcome | None:
        """The likeliest interpretation in which all these links hold, if the passage admits one."""
        readings = [each for link in links if isinstance(each := self.first_reading(link), Reading)]
        if any(reading.is_hopeless(in_text=not self.scope.literal) for reading in readings):
            return None
        expected, all_scenes = self.expected, self.scenes(links, thorough=thorough)
        if not (excusing or any(reading.filter for reading in readings) or not self.selection.facts):
            all_scenes = all_scenes[:1]  # other readings are tried with the facts that could refute
        rest = tuple(kind for kind in expected.allowed if kind not in expected.likely)
        for excused in (False, True) if excusing else (False,):
            for kinds in (expected.likely, rest):
                for scene in (each for each in all_scenes if (excuse_of(each, self.custom) is not None) == excused):
                    possible = self.fitting(links, scene, kinds)
                    held = self._holding(links, scene, possible, widen=len(kinds) == len(REAL_TYPES))
                    if held and self._suffices(links, scene, held, possible, each=expected.each and kinds is not rest):
                        return self._held(links, scene, held)
        return None

    def _suffices(
        self, links: Sequence[Link], scene: Scene, held: Sequence[Kind], possible: Sequence[Kind], *, each: bool
    ) -> bool:
        """Some of the possible kinds do, unless each is asked for, or the others are needed for one of its cases."""
        if set(possible) <= set(held) or GENERAL in held:
            return True
        if each or any(reading.usage.by_type for reading in self.read(links, scene, held[0])):
            return False
        return self._cases_met(links, scene, held) >= self._cases_met(links, scene, possible)

    def _cases_met(self, links: Sequence[Link], scene: Scene, kinds: Sequence[Kind]) -> set[tuple[int, ...]]:
        return set().union(*(emptiness.cases_met(self.read(links, scene, kind)) for kind in kinds))

    def _holding(self, links: Sequence[Link], scene: Scene, kinds: Sequence[Kind], *, widen: bool) -> tuple[Kind, ...]:
        """With `widen`, taps without symmetry are tried first, as one proof then serves for all four types."""
        readings = self.read(links, scene, kinds[0]) if kinds else []
        if any(reading.filter for reading in readings):
            if not self.scope.kinds and _conjugates(readings) and self.holds(links, scene, COMPLEX):
                return (*kinds, COMPLEX)
            typed = any(reading.usage.phase or reading.usage.two_signs for reading in readings)
            if widen and not typed and self.holds(links, scene, GENERAL):
                return (GENERAL,)
        return tuple(kind for kind in kinds if self.holds(links, scene, kind))

    def _held(self, links: Sequence[Link], scene: Scene, kinds: tuple[Kind, ...]) -> Outcome:
        readings = tuple(self.read(links, scene, kinds[0]))
        notes = self.notes(readings, scene)
        excuse = excuse_of(scene, self.custom)
        excuse = excuse if self.scope.literal or not excuse else excuse.replace("it holds", "it seems to hold", 1)
        if excuse := excuse or self._narrowing(links, scene, kinds):
            return Outcome.skipped("holds-with-a-guess", excuse, notes=notes)
        proofs = [self.oracle.attempt(claim) for reading in readings for claim in reading.claims]
        message, met = messages.holds(kinds, readings, proofs), self._cases_met(links, scene, kinds)
        listed = (
            (rank, place, at)
            for rank, r in enumerate(readings)
            for place, c in enumerate(r.usage.cases)
            for at in range(len(c))
        )
        notes += tuple(
            f"not judged: case {each[2] + 1}, which never applies here" for each in listed if each not in met
        )
        outcome = Outcome(
            "proved",
            message,
            notes=notes,
            scene=scene,
            kinds=kinds,
            readings=readings,
            links=tuple(links),
            scope=self.scope,
        )
        # A symmetry condition opens a new case as often as it restates the old one.
        if kinds[0] not in (*self.expected.likely, GENERAL) and not is_mirror(readings[0]):
            but = f"the text near it speaks of {describe(self.expected.likely)}; `symlin: --type ...` would settle it"
        elif self.expected.complex and not self.scope.kinds and COMPLEX not in kinds and _conjugates(readings):
            but = "the passage speaks of complex taps; `symlin: --type complex` would judge it for those"
        elif self.expected.complex and any(each.topic == "real" for each in scene.alternatives):
            but = "the passage speaks of complex signals"
        elif any(each.usage.angle is not None and (self.scope.formula or _fixes_jumps(each)) for each in readings):
            but = "symlin does not check where this filter's phase jumps"
        else:
            return outcome
        return replace(outcome, status="skipped", rule="holds-with-a-guess", message=f"{message}, but {but}")

    def _narrowing(self, links: Sequence[Link], scene: Scene, kinds: tuple[Kind, ...]) -> str | None:
        """Why what holds of these kinds is less than the links say."""
        readings = self.read(links, scene, kinds[0])
        if narrowings := [text for reading in readings for text in reading.usage.narrowings]:
            return narrowings[0]
        proofs = [self.oracle.attempt(claim) for reading in readings for claim in reading.claims]
        bounded = {symbol.name for proof in proofs for each in proof.convergence for symbol in each.free_symbols}
        for link, reading in zip(links, readings, strict=True):
            named, every = bounded & reading.usage.universal, re.search(r"\b(?:all|any|every)\b", link.remarks)
            if named and not reading.usage.stated and (every or named == bounded):
                return f"it holds in its region of convergence, and not for all {min(named)}"
            real = {each.description.split()[0] for each in reading.usage.taken if each.topic == "real"}
            if signals := real & reading.usage.universal:
                return f"it holds for real signals, and not for all {min(signals)}"
            if not self.scope.displays_only and (reason := emptiness.left_out(reading, self.oracle)):
                return reason
            if self.scope.is_typed and emptiness.has_conflicting_cases(reading, self.oracle):
                return "it holds if the first case that applies is taken, but a later one applies too and differs"
        arbitrary = any(reading.filter and reading.filter.is_arbitrary for reading in readings)
        for kind in kinds if arbitrary and any(reading.tied for reading in readings) else ():
            mirrored = next(
                each for each in REAL_TYPES if each.parity == kind.parity and each.symmetry != kind.symmetry
            )
            tied = [link for link, reading in zip(links, readings, strict=True) if reading.tied]
            if self.read(tied, scene, mirrored) and not self.holds(tied, scene, mirrored):
                return (
                    f"it holds for {describe(kinds)} with one sign of its ±, but the other is not the other symmetry's"
                )
        unnamed = not (self.expected.origin or self.states_zero)
        if unnamed and all(
            emptiness.vanishes_for_its_type(self.read(links, scene, kind), self.oracle) for kind in kinds
        ):
            return f"it holds for {describe(kinds)}, but only as both sides vanish; `--type` would say if that is meant"
        return None


def _fixes_jumps(reading: Reading) -> bool:
    """Given taps do, and so does a condition such as A(ω) > 0."""
    signs = (each for claim in reading.claims for each in claim.setting.conditions if each.func is not sympy.Ne)
    return bool(reading.usage.examples) or any(each.has(terms.Amplitude) for each in signs)


def _conjugates(readings: Sequence[Reading]) -> bool:
    of_taps = (reading for reading in readings if reading.filter and reading.usage.angle is None)
    return any(part.has(terms.Conjugate) for reading in of_taps for part in reading.view.parts)
