"""Comes to one outcome for a chain: proved as a whole, or else the gravest thing to be said of one of its links."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from symlin.checking.context.surroundings import Expectation
from symlin.checking.judging import doubts, messages
from symlin.checking.judging.doubts import Evidence
from symlin.checking.judging.lengths import where_it_holds
from symlin.checking.judging.outcome import Outcome
from symlin.checking.judging.repairs import Repairer
from symlin.checking.judging.scenes import excuse_of, first_scene, other_conventions
from symlin.checking.judging.trial import Trial
from symlin.latex.kinds import GENERAL, REAL_TYPES, Kind, describe
from symlin.latex.links import Link, Reading
from symlin.latex.reading.scene import Scene
from symlin.latex.syntax.trees import Unreadable
from symlin.model import limits
from symlin.model.errors import LimitError

Interpretation = tuple[Scene, Sequence[Kind]]
_REPAIRED_SCENES = 3
_PLAIN_SCENES = 4


class Judge:
    """Without a `repairer`, only links that are plainly meant as identities are refuted."""

    def __init__(self, trial: Trial, repairer: Repairer | None) -> None:
        self.trial, self.repairer, self.context = trial, repairer, trial.context

    def judge(self, links: Sequence[Link], bridges: Sequence[Link] = ()) -> Outcome:
        """`bridges` pass over terms that mean nothing to symlin. They can be refuted, but need not be proved."""
        trial = self.trial
        attempts = [trial.first_reading(link) for link in links]
        errors = [Outcome.unreadable(each) for each in attempts if isinstance(each, Unreadable)]
        readable = [link for link, each in zip(links, attempts, strict=True) if isinstance(each, Reading)]
        families = {family for each in attempts if isinstance(each, Reading) for family in each.usage.families}
        if len(families) > 1:
            return Outcome("skipped", "it relates two filters; `symlin: --filter ...` would declare the second")
        if not self.context.kinds and not families <= {"h", self.context.main_family}:
            trial.expected = Expectation()
        trial.proved = []
        together = trial.proof(readable) if readable else None
        if together and not errors:
            return self._with_ends(together, links)
        outcomes: list[Outcome] = []
        for link in [] if together else readable:
            so_far = next((each.scene for each in outcomes if each.status == "proved"), None)
            outcomes.append(len(readable) > 1 and trial.proof([link]) or self._failure(link, so_far))
            if outcomes[-1].status == "refuted":
                return outcomes[-1]
            trial.proved += [link] if outcomes[-1].status == "proved" else []
        for bridge in bridges:
            unproved = isinstance(trial.first_reading(bridge), Reading) and not trial.proof([bridge])
            if unproved and (outcome := self._failure(bridge)).status == "refuted":
                return outcome
        gravity = ("skipped", "tested", "proved")
        worst = min(errors + outcomes, key=lambda each: (not each.malformed, gravity.index(each.status)))
        if worst.status == "proved":
            return trial.proof(readable, thorough=True) or self._inconsistent(readable, outcomes[0])
        worst = self._with_ends(worst, links)
        if proved := len(readable if together and together.status == "proved" else trial.proved):
            worst = replace(worst, notes=(f"{proved} of its {len(links)} links proved", *worst.notes))
        return worst

    def _with_ends(self, outcome: Outcome, links: Sequence[Link]) -> Outcome:
        """Each link holds wherever its sides have a value, so a = 0/0 = c says nothing of a and c."""
        plain = all(link.relation == "=" and not link.aspect for link in links)
        if not (self.context.literal and plain and links[1:] and outcome.status in ("proved", "tested")):
            return outcome
        ends = replace(links[-1], left=links[0].left)
        scene = outcome.scene or first_scene([ends], self.context)
        readings = [
            each
            for kind in outcome.kinds or self.trial.expected.likely[:1]
            for each in self.trial.read([ends], scene, kind)
        ]
        divided = any(tree.kind == "fraction" or tree.text == "/" for link in links[1:] for tree in link.left.walk())
        if divided and any(self.trial.oracle.refutes(claim) for reading in readings for claim in reading.claims):
            return Outcome(
                "skipped", "each link holds, but its ends differ where a term between them has no value", ends.span
            )
        return outcome

    def _inconsistent(self, links: Sequence[Link], first: Outcome) -> Outcome:
        """Each link holds, but not for the same type or in the same reading as the others."""
        reason = "each link holds, but not all for one type in one reading; `--type` would settle it"
        trial, scene = self.trial, first.scene
        kinds = trial.expected.allowed if GENERAL in first.kinds else first.kinds
        if scene is None:
            return Outcome("skipped", reason)
        for link in links:
            held = tuple(kind for kind in kinds if trial.holds([link], scene, kind))
            readings = [] if held else trial.read([link], scene, kinds[0])
            if readings and (self.context.literal or not doubts.doubt(link, readings[0], self.context, trial.around)):
                repairs = self._repairs(link, [(scene, kinds)])[1]
                if (repairs or self.context.literal) and (found := self._refutation(link, (scene, kinds), None)):
                    return replace(found, repairs=repairs)
            kinds = held or kinds
        return Outcome("skipped", reason)

    def _failure(self, link: Link, so_far: Scene | None = None) -> Outcome:
        """What to say of a link that is proved in none of the likelier interpretations.

        `so_far` is the scene in which an earlier link of its chain holds.
        """
        trial, context = self.trial, self.context
        likeliest = next(trial.interpretations(link, thorough=False), None)
        if likeliest is None:
            message = f"no filter of {describe(trial.expected.allowed)} meets its conditions, or has its length"
            return Outcome("skipped", message, link.span)
        scene, kinds = likeliest
        (reading,) = trial.read([link], scene, kinds[0])
        unjudged = Outcome("skipped", doubts.UNPROVEN_INTENT, link.span, trial.notes([reading], scene))
        if index := doubts.unbound_index(link, reading, context):
            message = f"the index {index.key} is not bound: no sum runs over it here, and the other side lacks it"
            return Outcome("skipped", message, (index.start, index.end), malformed=True)
        if reason := doubts.doubt(link, reading, context, trial.around):
            return replace(unjudged, message=reason)
        if proof := trial.proof([link], thorough=True):
            return proof
        tried = list(trial.interpretations(link, thorough=True))
        if undecided := self._undecided(link, tried):
            return replace(undecided, span=link.span, notes=undecided.notes or unjudged.notes)
        elsewhere = self._elsewhere(link, scene) if reading.filter and reading.filter.is_arbitrary else None
        evidence = doubts.evidence(link, reading, scene, context, trial.around, trial.expected if elsewhere else None)
        if evidence is Evidence.NONE:
            return unjudged
        # "H = h[0] + ... + h[4] z^{-4}" shows the length, which the next link alone does not.
        written_out = so_far and so_far.size.symbol is None and trial.fitting([link], so_far, self._likely(kinds))
        repaired, repairs = self._repairs(link, [(so_far, written_out)] if so_far and written_out else tried)
        if repairs is None and evidence is Evidence.IF_REPAIRED:
            return unjudged
        if repairs is None and not (context.literal or elsewhere) and reading.has_taps:
            for other in other_conventions(scene):
                if any(trial.holds([*trial.proved, link], other, kind) for kind in trial.expected.allowed):
                    return replace(unjudged, message=other.excuse or "")
        shown, among = repaired or (scene, self._likely(kinds))
        counted = {
            each for each in reading.usage.alternatives if each.topic == "count"
        }  # a count of 0 convinces nobody
        refuted = self._refutation(link, (replace(shown, alternatives=shown.alternatives | counted), among), elsewhere)
        return replace(refuted, repairs=repairs) if refuted and refuted.status == "refuted" else refuted or unjudged

    def _likely(self, kinds: Sequence[Kind]) -> Sequence[Kind]:
        return [kind for kind in kinds if kind in self.trial.expected.likely] or kinds

    def _undecided(self, link: Link, tried: Sequence[Interpretation]) -> Outcome | None:
        """An interpretation that has neither a proof nor a counterexample stands in the way of a refutation."""
        oracle, each = self.trial.oracle, self.trial.expected.each
        for scene, kinds in tried:
            readings = {
                kind: self.trial.read([link], scene, kind)[0] for kind in (self._likely(kinds) if each else kinds)
            }
            standing = {kind: r for kind, r in readings.items() if not any(map(oracle.refutes, r.claims))}
            for reading in standing.values() if not each or len(standing) == len(readings) else ():
                verdicts = [oracle.verdict(claim) for claim in reading.claims if not oracle.proves(claim)]
                verdict = min(verdicts, key=lambda verdict: verdict.tested, default=None)
                if (
                    verdict
                    and verdict.tested
                    and (excuse := excuse_of(scene) or next(iter(reading.usage.narrowings), None))
                ):
                    return Outcome("skipped", excuse.replace("it holds", "it seems to hold", 1))
                if verdict and (verdict.tested or scene == tried[0][0]):
                    some = verdict.tested and reading.has_taps and len(standing) < len(readings)
                    others = (oracle.verdict(r.claims[0]) for r in standing.values() if verdict.tested)
                    lengths = {*verdict.lengths, *(length for other in others for length in other.lengths)}
                    verdict = replace(verdict, lengths=tuple(sorted(lengths)))
                    message = messages.undecided(verdict) + f"; that is for {describe(standing)} only" * some
                    return Outcome(
                        "tested" if verdict.tested else "skipped", message, notes=self.trial.notes([reading], scene)
                    )
        return None

    def _elsewhere(self, link: Link, scene: Scene) -> str | None:
        """The other types for which the chain holds so far."""
        trial = self.trial
        plain = [each for each in trial.scenes([link], thorough=False)[:_PLAIN_SCENES] if _is_akin(each, scene)]
        for each in dict.fromkeys([scene, *plain]) if trial.expected.origin else ():
            if held := [kind for kind in REAL_TYPES if trial.holds([*trial.proved, link], each, kind)]:
                about = "" if self.context.kinds else f"; this passage is about {describe(trial.expected.likely)}"
                return f"true for {describe(held)}{about}"
        return None

    def _repairs(
        self, link: Link, tried: Sequence[Interpretation]
    ) -> tuple[Interpretation | None, Iterator[str] | None]:
        """The first interpretation in which a small edit makes the link hold, and the formulas so edited."""
        plain = [each for each in tried if _is_akin(each[0], tried[0][0])][:_REPAIRED_SCENES]
        with suppress(LimitError), limits.time_limit(limits.REPAIR_SECONDS):
            for scene, kinds in plain if self.repairer else ():
                likely = self._likely(kinds)
                groups = [likely] if self.trial.expected.each else [[kind] for kind in likely]
                found = self.repairer(link, scene, groups) if self.repairer else iter(())
                if smallest := next(found, None):
                    return (scene, smallest[1]), (latex for latex, _ in chain([smallest], found))
        return None, None

    def _refutation(self, link: Link, interpretation: Interpretation, elsewhere: str | None) -> Outcome | None:
        """Shows the shortest counterexample among these kinds."""
        trial, (scene, kinds) = self.trial, interpretation
        failures = [
            (found, claim, reading, kind)
            for kind in kinds
            for reading in trial.read([link], scene, kind)
            for claim in filter(trial.oracle.refutes, reading.claims)
            if (found := trial.oracle.verdict(claim).counterexample)
        ]
        if not failures:
            return None
        found, claim, reading, kind = min(failures, key=lambda each: sum(map(len, each[0].point.taps.values())))
        notes = trial.notes([reading], scene)
        if reason := doubts.harmless(found, link, reading, self.context):
            return Outcome("skipped", reason, link.span, notes)
        parts = [messages.refutation(trial.oracle.verdict(claim), reading, kind, self.context), elsewhere]
        parts.append(where_it_holds(claim, found, trial.oracle) if len(reading.claims) == 1 else None)
        untyped = reading.has_taps and not trial.expected.origin and not trial.proved
        if untyped and not any(trial.holds([link], scene, each) for each in REAL_TYPES):
            parts.append("it holds for none of the four types")
        return Outcome("refuted", "; ".join(filter(None, parts)), link.span, notes)


def _is_akin(scene: Scene, likeliest: Scene) -> bool:
    """Whether a scene is about the same taps as the likeliest, so that a message in its terms would be understood."""
    return not excuse_of(scene) and (scene.size.first, scene.example) == (likeliest.size.first, likeliest.example)
