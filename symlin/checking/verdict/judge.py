"""Comes to one outcome for a chain: proved as a whole, or else the gravest thing to be said of one of its links."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TypeVar

from symlin.checking.scope.selection import Weight
from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict import emptiness, messages, rules
from symlin.checking.verdict.bench import Bench, Trials
from symlin.checking.verdict.case import Case, Failure
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.readings import excuse_of, first_scene, is_mirror
from symlin.checking.verdict.trial import Trial
from symlin.latex.kinds import COMPLEX, GENERAL, REAL_TYPES, describe
from symlin.latex.links import Link, Reading
from symlin.latex.syntax.trees import Unreadable
from symlin.model import limits, terms
from symlin.model.errors import LimitError

_Found = TypeVar("_Found")
_REPEATED = Outcome.skipped("repeats", "it only repeats the line that it would rest on")


class Judge:
    """For one statement. `prepare` tells each trial what the statement itself says of the type."""

    def __init__(
        self, bench: Bench, site: Site, step: Step, prepare: Callable[[Trial], object], *, repairing: bool
    ) -> None:
        self.bench, self.site, self.step, self.prepare, self.repairing = bench, site, step, prepare, repairing
        self._trials: dict[int, Trials] = {}

    def trials(self, link: Link) -> Trials:
        if id(link) not in self._trials:
            self._trials[id(link)] = self.bench.trials(self.site, self.step, link, self.prepare)
        return self._trials[id(link)]

    def _is_readable(self, link: Link) -> bool:
        return any(self.trials(link).readable())

    def chain(self, links: Sequence[Link]) -> Outcome:
        attempts = [self.trials(link).local.first_reading(link) for link in links if not self._is_readable(link)]
        errors = [Outcome.unreadable(each) for each in attempts if isinstance(each, Unreadable)]
        readable = [link for link in links if self._is_readable(link)]
        proofs = [self._in_time(partial(self.proof, link), limits.LINK_SECONDS) for link in readable]
        proved = [link for link, each in zip(readable, proofs, strict=True) if each and each.status == "proved"]
        outcomes = []
        for link, proof in zip(readable, proofs, strict=True):
            seconds = limits.LINK_SECONDS + limits.REPAIR_SECONDS
            outcomes.append(
                self._repeated(link)
                if proof is _REPEATED
                else proof or self._in_time(partial(self.failure, link, links, proved), seconds)
            )
            if outcomes[-1].status == "refuted":
                return outcomes[-1]
        for bridge in self._bridges(links, proved):
            if (
                self._is_readable(bridge)
                and not self.proof(bridge)
                and (found := self.failure(bridge, [], [])).status == "refuted"
            ):
                return found
        worst = min(errors + outcomes, key=lambda each: (each.gravity, not each.malformed))
        if worst.status == "proved":
            held = [(link, each) for link, each in zip(readable, outcomes, strict=True) if each.status == "proved"]
            return self._with_ends(self._together([link for link, _ in held], [each for _, each in held]), links)
        worst, count = self._with_ends(worst, links), sum(each.status == "proved" for each in outcomes)
        return replace(worst, notes=(f"{count} of its {len(links)} links proved", *worst.notes)) if count else worst

    def _in_time(self, work: Callable[[], _Found], seconds: float) -> _Found | Outcome:
        """In a text, a link that is too hard spoils only itself."""
        try:
            with nullcontext() if self.site.settings.literal else limits.time_limit(seconds, "one link"):
                return work()
        except LimitError as error:
            limits.check_time()
            if self.site.settings.literal:
                raise
            return Outcome.skipped("limit", str(error))

    def _repeated(self, link: Link) -> Outcome:
        """A slip is no less one for being made twice."""
        local = Failure.of(link, self.trials(link).local)
        case = (
            Case(
                self.site,
                self.step,
                link,
                [local],
                standard=self.bench.is_standard(self.site),
                repairing=self.repairing,
            )
            if local
            else None
        )
        found = self._in_time(partial(self._decided, case), limits.REPAIR_SECONDS) if case and case.failures else None
        return found if found and found.status == "refuted" else _REPEATED

    def _bridges(self, links: Sequence[Link], proved: Sequence[Link]) -> list[Link]:
        """a = b = c still claims a = c where b cannot be read, or has an undefined name."""

        def is_opaque(link: Link) -> bool:
            readings = (trial.first_reading(link) for trial in self.trials(link).readable())
            return not any(link is each for each in proved) and all(
                isinstance(each, Unreadable) or each.usage.unknown for each in readings
            )

        plain = [
            (a, b)
            for a, b in pairwise(links)
            if a.right is b.left and not any(e.aspect or e.relation != "=" for e in (a, b))
        ]
        plain = [(a, b) for a, b in plain if any(tree.kind == "name" or tree.error for tree in a.right.walk())]
        return [
            replace(a, right=b.right)
            for a, b in plain
            if is_opaque(b) and (is_opaque(a) or not self.site.settings.literal)
        ]

    def proof(
        self, link: Link, among: Sequence[Trial] | None = None, *, thorough: bool = False, last_resort: bool = False
    ) -> Outcome | None:
        """Proved with the fewest facts that do it, or else excused. Facts that are claims themselves come last.

        Before a refutation the search is `thorough`, `among` the trials that could refute.
        """
        excuse = None
        for trial in self.trials(link).readable() if among is None else among:
            if trial.relies_on_a_claim != last_resort:
                continue
            found = trial.proof([link], thorough=thorough, excusing=self.site.settings.literal or thorough)
            found = found and self._weighed(found, link, trial)
            if found and found.status == "proved":
                return found
            excuse = excuse or found
        return excuse

    def _weighed(self, found: Outcome, link: Link, trial: Trial) -> Outcome | None:
        """An empty proof is no proof."""
        facts = trial.selection.facts
        if self.site.settings.literal or not found.readings:
            return found
        if warning := rules.sizes.length_or_order(found, link, trial):
            return warning
        if doubt := rules.regions.against_the_words(found, self.site, trial):
            return doubt
        if not facts and emptiness.only_names_a_pair(link):
            return Outcome("definition", "names a transform")
        if not facts:
            return self._for_any_taps(found, link, trial) or found
        if link.first and not link.inherited and emptiness.restates(self.step, link, facts, trial.scope):
            return _REPEATED
        if not trial.states_zero and emptiness.vanishes_through_facts(found.readings[0], trial.oracle):
            return None
        if trial.selection.weight is Weight.EXCUSES:
            reason = "it holds if a definition from an earlier section still applies; `symlin: --let ...` would say so"
            return Outcome.skipped("holds-with-a-guess", reason, notes=found.notes)
        return found

    def _for_any_taps(self, proof: Outcome, link: Link, trial: Trial) -> Outcome | None:
        """A symmetry that its passage does not speak of must not hide a slip in what is meant for any taps."""
        reading, scene = proof.readings[0], proof.scene
        typed = reading.has_taps and not {GENERAL, COMPLEX} & set(proof.kinds) and len(proof.kinds) < len(REAL_TYPES)
        plain = not (reading.usage.amplitude or reading.usage.two_signs or is_mirror(reading))
        if not (
            scene
            and typed
            and plain
            and self.repairing
            and all(side.has(terms.Summation) for side in (reading.view.left, reading.view.right))
        ):
            return None
        general = [] if self.site.words.linear else trial.read([link], scene, GENERAL)
        case = Case(
            self.site, self.step, link, [Failure(trial, scene, [GENERAL], each) for each in general], pinned=True
        )
        return case.refuted() if general and case.repaired and not self.site.words.quoted else None

    def failure(self, link: Link, links: Sequence[Link], proved: Sequence[Link]) -> Outcome:
        """What to say of a link that is proved in none of the likelier readings."""
        trials = [trial for trial in self.trials(link).readable() if not trial.relies_on_a_claim]
        earlier = [each for each in proved if each.right.start < link.right.start or each.inherited]
        readings: list[Failure] = []
        for trial in trials:
            trial.earlier = earlier
            if (trial.selection.weight is Weight.REFUTES or not readings) and (each := Failure.of(link, trial)):
                readings.append(each)
        if not readings:
            about = describe(self.trials(link).local.expected.allowed)
            return Outcome.skipped(
                "impossible", f"no filter of {about} meets its conditions, or has its length", link.span
            )
        precedents = self.bench.facts.precedents(self.site, self.step)
        case = Case(self.site, self.step, link, readings, repairing=self.repairing, precedents=precedents)
        case.neighbours = sum(each.right is link.left or each.left is link.right for each in proved)
        case.left_is_right, case.standard = (
            any(each.right is link.left for each in proved),
            self.bench.is_standard(self.site),
        )
        following = next(
            (each for each in links if each.left is link.right and each.relation == "=" and not each.aspect), None
        )
        case.bridged = bool(
            following and not case.is_literal and self._is_bridged(replace(link, right=following.right))
        )
        found = self._decided(case, trials)
        if found and found.status == "refuted":
            return found
        excused = None if case.may_define or case.is_literal or not found or found.warns else self._excuse(case)
        return self.proof(link, last_resort=True) or excused or found or rules.unsure(case)

    def _decided(self, case: Case, trials: Sequence[Trial] = ()) -> Outcome | None:
        found = (
            rules.first(rules.OBSTACLES, case)
            or self._undecided(case, glancing=True)
            or rules.first(rules.EXEMPTIONS, case)
        )
        found = (
            found
            or self.proof(case.link, [each.trial for each in case.failures], thorough=True)
            or self._undecided(case, glancing=False)
        )
        found = found or _plausible(case, trials) or rules.first(rules.WITNESSES, case)
        if not (found and trials and (found.status == "refuted" or found.warns)):
            return found
        distant = [each for each in self.trials(case.link).distant if not each.relies_on_a_claim]
        return self.proof(case.link, distant) or _plausible(case, distant) or found

    def _excuse(self, case: Case) -> Outcome | None:
        """A guess under which the link holds says more than the rule that skipped it."""
        return (
            case.readings[0].trial.proof([case.link])
            if case.readings[0].reading.filter and case.site.words.linear
            else None
        )

    def _is_bridged(self, bridge: Link) -> bool:
        found = self.proof(bridge) if not bridge.aspect else None
        return bool(found and found.status == "proved")

    def _undecided(self, case: Case, *, glancing: bool) -> Outcome | None:
        """A reading that has neither a proof nor a counterexample stands in the way of a refutation."""
        if glancing and case.is_literal:
            return None
        local = case.readings[0]
        plausible = local.arbitrary[0] == local.arbitrary[1] and all(
            map(local.trial.oracle.seems_true, local.reading.claims)
        )
        for failure in case.failures[:1] or [local] * plausible:
            glance = failure.trial.oracle.glance_refutes
            if not (glancing and any(map(glance, failure.reading.claims))) and (found := _standing(case.link, failure)):
                repeated = case.may_define and emptiness.restates(
                    self.step, case.link, failure.trial.selection.facts, failure.trial.scope
                )
                return (
                    _REPEATED if repeated else replace(found, span=case.link.span, notes=found.notes or failure.notes)
                )
        return None

    def _together(self, links: Sequence[Link], outcomes: Sequence[Outcome]) -> Outcome:
        """Links that are about an arbitrary filter must hold for the same one, in the same reading."""
        bound = [
            link
            for link, each in zip(links, outcomes, strict=True)
            if self.site.settings.literal or each.readings[0].filter
        ]
        if len(bound) < 2:
            return _merged(outcomes)
        trials = [trial for link in reversed(bound) for trial in self.trials(link).readable()]
        trials = [trial for trial in trials if all(isinstance(trial.first_reading(each), Reading) for each in bound)]
        for thorough in (False, True):
            for trial in trials:
                trial.earlier = []
                if found := trial.proof(bound, thorough=thorough):
                    rest = [
                        each
                        for link, each in zip(links, outcomes, strict=True)
                        if not any(link is one for one in bound)
                    ]
                    return _merged([found, *rest]) if found.status == "proved" else found
        return self._inconsistent(
            bound, next(each for link, each in zip(links, outcomes, strict=True) if link is bound[0])
        )

    def _inconsistent(self, links: Sequence[Link], first: Outcome) -> Outcome:
        """Each link holds, but not for the same type or in the same reading as the others."""
        trial, scene = next(self.trials(links[0]).readable()), first.scene
        kinds = trial.expected.allowed if GENERAL in first.kinds else first.kinds
        for link in links if scene else ():
            held = tuple(kind for kind in kinds if scene and trial.holds([link], scene, kind))
            if scene and not held and (readings := trial.read([link], scene, kinds[0])):
                failure = Failure(trial, scene, kinds, readings[0])
                case = Case(self.site, self.step, link, [failure], repairing=self.repairing, pinned=True)
                blocked = not case.is_literal and (
                    rules.first(rules.OBSTACLES, case) or rules.first(rules.EXEMPTIONS, case)
                )
                if not blocked and (case.is_literal or case.repaired) and (found := case.refuted(failure=failure)):
                    return found
            kinds = held or kinds
        return Outcome.skipped(
            "mixed-readings", "each link holds, but not all for one type in one reading; `--type` would settle it"
        )

    def _with_ends(self, outcome: Outcome, links: Sequence[Link]) -> Outcome:
        """Each link holds wherever its sides have a value, so a = 0/0 = c says nothing of a and c."""
        plain = all(link.relation == "=" and not link.aspect for link in links)
        if not (self.site.settings.literal and plain and links[1:] and outcome.status in ("proved", "tested")):
            return outcome
        ends, trial = replace(links[-1], left=links[0].left), self.trials(links[0]).local
        scene = outcome.scene or first_scene([ends], trial.scope, trial.custom)
        readings = [
            each for kind in outcome.kinds or trial.expected.likely[:1] for each in trial.read([ends], scene, kind)
        ]
        divided = any(tree.kind == "fraction" or tree.text == "/" for link in links[1:] for tree in link.left.walk())
        if divided and any(trial.oracle.refutes(claim) for reading in readings for claim in reading.claims):
            reason = "each link holds, but its ends differ where a term between them has no value"
            return Outcome.skipped("partly-judged", reason, ends.span)
        return outcome


def _plausible(case: Case, trials: Iterable[Trial]) -> Outcome | None:
    """Facts under which it seems true stand in the way of a refutation under fewer."""
    informed = (trial for trial in trials if trial.selection.facts and not case.is_literal)
    for each in filter(None, (Failure.of(case.link, trial) for trial in informed)):
        oracle = each.trial.oracle
        if all(map(oracle.seems_true, each.reading.claims)) and not emptiness.vanishes_through_facts(
            each.reading, oracle
        ):
            reason = "it seems to hold with what the text defines, but is not proved"
            return Outcome.skipped("undecided", reason, case.link.span, each.notes)
    return None


def _merged(outcomes: Sequence[Outcome]) -> Outcome:
    """The message of the link that holds most narrowly speaks for all."""
    narrowest = max(outcomes, key=lambda each: (bool(each.readings[0].filter), len(each.message)))
    return replace(narrowest, notes=tuple(dict.fromkeys(note for each in outcomes for note in each.notes)))


def _stands(reading: Reading, trial: Trial, *, likeliest: bool) -> bool:
    """In a text, an unlikely reading that defies evaluation is no reason to doubt a counterexample."""
    tried = likeliest or trial.scope.literal or all(map(trial.oracle.seems_true, reading.claims))
    return tried and not any(map(trial.oracle.refutes, reading.claims))


def _standing(link: Link, failure: Failure) -> Outcome | None:
    trial, oracle, each = failure.trial, failure.trial.oracle, failure.trial.expected.each
    for scene, kinds in trial.interpretations(link, thorough=True):
        if not trial.scope.literal and excuse_of(scene, trial.custom):
            continue
        likely = [kind for kind in kinds if kind in trial.expected.likely] or kinds
        readings = {kind: trial.read([link], scene, kind)[0] for kind in (likely if each else kinds)}
        stands = partial(_stands, trial=trial, likeliest=scene == failure.scene)
        for reading in filter(stands, readings.values()) if not each or all(map(stands, readings.values())) else ():
            verdicts = [oracle.verdict(claim) for claim in reading.claims if not oracle.proves(claim)]
            verdict = min(verdicts, key=lambda verdict: verdict.tested, default=None)
            excuse = excuse_of(scene, trial.custom) or next(iter(reading.usage.narrowings), None)
            excuse = excuse or (None if trial.scope.literal else emptiness.left_out(reading, oracle))
            if verdict and verdict.tested and excuse:
                return Outcome.skipped("holds-with-a-guess", excuse.replace("it holds", "it seems to hold", 1))
            if verdict and (verdict.tested or scene == failure.scene):
                standing = {kind: r for kind, r in readings.items() if verdict.tested and stands(r)}
                some = verdict.tested and reading.has_taps and len(standing) < len(readings)
                others = (oracle.verdict(r.claims[0]) for r in standing.values())
                verdict = replace(
                    verdict, lengths=tuple(sorted({*verdict.lengths, *(n for one in others for n in one.lengths)}))
                )
                message = messages.undecided(verdict) + f"; that is for {describe(standing)} only" * some
                notes = trial.notes([reading], scene)
                return (
                    Outcome("tested", message, notes=notes)
                    if verdict.tested
                    else Outcome.skipped("undecided", message, notes=notes)
                )
    return None
