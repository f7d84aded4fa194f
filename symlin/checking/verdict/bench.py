"""Sets up the trials of a document's links: one for each selection of facts that changes what a link says."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import sympy

from symlin.checking.scope.facts import scope_with
from symlin.checking.scope.selection import Facts, Selection
from symlin.checking.scope.sites import Site, Step
from symlin.checking.scope.types import Expectation
from symlin.checking.verdict.oracle import Oracle
from symlin.checking.verdict.readings import Custom
from symlin.checking.verdict.trial import Trial
from symlin.latex.links import Link, Reading
from symlin.model import terms
from symlin.model.claims import Claim

_DEEPEST, _LARGEST = 2, 600  # sums within sums, and parts of a term


class Bench:
    """`custom` gives the conventions at a place. Before they are settled, nothing is ruled out.

    `oracle` gives one for a number of digits. Documents that share it share its proofs.
    """

    def __init__(self, facts: Facts, oracle: Callable[[int, bool], Oracle] | None = None) -> None:
        self.facts = facts
        self.custom: Callable[[Site], Custom] = lambda _: Custom()
        self.is_standard: Callable[[Site], bool] = lambda _: False
        self._oracle = oracle or cache(Oracle)

    def trial(
        self, site: Site, links: Sequence[Link], selection: Selection, defined: frozenset[str] = frozenset()
    ) -> Trial:
        settings, digits = site.settings, site.settings.digits
        family = None if settings.literal else _family(site, links)
        scope = scope_with(settings, selection.facts, family)
        scope.defined = frozenset() if settings.literal else defined
        expected = site.words.expectation
        if not settings.kinds and family not in (None, "h", settings.main_family):
            expected = Expectation()  # the text's types are those of its main filter
        scope.typed = bool(expected.origin)
        return Trial(scope, selection, expected, self.custom(site), self._oracle(digits, not settings.literal))

    def trials(self, site: Site, step: Step, link: Link) -> list[Trial]:
        """The local one first. A selection in which the link cannot be read is left out: it blocks nothing."""
        selections = self.facts.selections(site, step, link)
        defined = frozenset(fact.subject for each in selections for fact in each.facts if fact.reach > site.rank)
        local, *others = (self.trial(site, [link], each, defined) for each in selections)
        found: dict[tuple[Claim, ...] | None, Trial] = {}
        for trial in (local, *others):
            reading = trial.first_reading(link)
            if trial is local or (isinstance(reading, Reading) and (site.settings.literal or _is_modest(reading))):
                key = reading.claims if isinstance(reading, Reading) else None
                found[key] = max(
                    found.get(key, trial), trial, key=lambda each: (each.selection.weight, -len(each.selection.facts))
                )
        return list(found.values())


def _is_modest(reading: Reading) -> bool:
    """Definitions within definitions soon give terms that no author had in mind."""

    measures = _measures(reading.view.left), _measures(reading.view.right)
    return all(depth <= _DEEPEST and size < _LARGEST for depth, size in measures)


@lru_cache(maxsize=1 << 12)
def _measures(term: sympy.Basic) -> tuple[int, int]:
    parts = [_measures(each) for each in term.args]
    return isinstance(term, terms.Binder) + max((depth for depth, _ in parts), default=0), 1 + sum(
        size for _, size in parts
    )


def _family(site: Site, links: Sequence[Link]) -> str | None:
    """That of the first filter that the links name. Any other is then a signal like the rest."""
    names = (tree for link in links for side in (link.left, link.right) for tree in side.walk() if tree.kind == "name")
    roles = (site.settings.roles.get(name.key) or site.settings.roles.get(name.text) for name in names)
    return next((role.family for role in roles if role and role.part != "amplitude" and not role.filter), None)
