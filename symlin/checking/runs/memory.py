"""Remembers the work on each formula, under all that it depended on: itself, its setting, the facts it asked for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, replace
from typing import Any

from symlin.checking.runs.descriptions import Describer, Relative
from symlin.checking.scope.sites import Site
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.conventions import Ballot, ballot_of
from symlin.checking.verdict.formula import judgement_of
from symlin.checking.verdict.judgement import Judgement

# By the key of a formula in its setting: the subjects that it asked about, and by the key of their facts, the result.
Records = dict[str, list[tuple[list[str], str, Any]]]


class Memory:
    """For one document. `used` holds the records that were made, or that served again."""

    def __init__(self, records: Records, bench: Bench) -> None:
        self.used: Records = {}
        self._records, self._bench, self._describe = records, bench, Describer()

    def ballot(self, site: Site) -> Ballot:
        """Nearly all formulas abstain, and only that is remembered."""
        key = self._key(site, "ballot")
        if found := self._recall(key, site):
            return Ballot(standard=found[0])
        self._bench.facts.asked.clear()
        ballot = ballot_of(site, self._bench)
        if not ballot.votes:
            self._keep(key, site, lambda _: ballot.standard)
        return ballot

    def judgement(self, site: Site) -> Judgement:
        key = self._key(site, repr(self._bench.is_standard(site)), self._bench.custom(site))
        if found := self._recall(key, site):
            values: list[Any] = [tuple(each) if isinstance(each, list) else each for each in found[0]]
            return _reworded(Judgement(*values), found[1].with_lines)
        self._bench.facts.asked.clear()
        judgement = judgement_of(site, self._bench)
        self._keep(key, site, lambda relative: astuple(_reworded(judgement, relative.without_lines)))
        return judgement

    def _key(self, site: Site, question: str, *context: object) -> str:
        return Relative([*map(self._describe.summary, (site, *context))], question, site.rank).key

    def _with_facts(self, subjects: list[str], site: Site) -> Relative:
        views = [self._bench.facts.in_view(subject, site) for subject in subjects]
        things = [site, *(fact for facts, _ in views for fact in facts)]
        return Relative([*map(self._describe.summary, things)], " ".join([rest for _, rest in views]), site.rank)

    def _recall(self, key: str, site: Site) -> tuple[Any, Relative] | None:
        for record in self._records.get(key, ()):
            subjects, expected, result = record
            if (relative := self._with_facts(subjects, site)).key == expected:
                self.used.setdefault(key, []).append(record)
                return result, relative
        return None

    def _keep(self, key: str, site: Site, result: Callable[[Relative], Any]) -> None:
        subjects = sorted(self._bench.facts.asked)
        relative = self._with_facts(subjects, site)
        with suppress(KeyError):
            record = subjects, relative.key, result(relative)
            self.used.setdefault(key, []).append(record)


def merged(*several: Records) -> Records:
    found: dict[str, dict[str, tuple[list[str], str, Any]]] = {}
    for records in several:
        for key, listed in records.items():
            found.setdefault(key, {}).update((record[1], record) for record in listed)
    return {key: list(each.values()) for key, each in found.items()}


def _reworded(judgement: Judgement, change: Callable[[str], str]) -> Judgement:
    return replace(judgement, message=change(judgement.message), notes=tuple(map(change, judgement.notes)))
