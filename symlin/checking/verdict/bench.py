"""Sets up the trials of a document's links: one for each selection of facts that changes what a link says."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import cache, cached_property, lru_cache

import sympy

from symlin.checking.scope.facts import scope_with
from symlin.checking.scope.selection import Facts, Selection, Weight, bearing_on
from symlin.checking.scope.sites import Site, Step
from symlin.checking.scope.types import Expectation
from symlin.checking.verdict.oracle import Oracle
from symlin.checking.verdict.readings import Custom
from symlin.checking.verdict.trial import Readings, Trial
from symlin.latex.links import Link, Reading
from symlin.latex.syntax.trees import Tree, Unreadable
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
        self._polled: dict[int, Readings] = {}  # by link, from its ballot until its judging

    def trial(
        self,
        site: Site,
        links: Sequence[Link],
        selection: Selection,
        defined: frozenset[str] = frozenset(),
        readings: Readings | None = None,
    ) -> Trial:
        settings, digits = site.settings, site.settings.digits
        family = None if settings.literal else _family(site, links)
        scope = scope_with(settings, selection.facts, family)
        scope.defined = frozenset() if settings.literal else defined
        expected = site.words.expectation
        if not settings.kinds and family not in (None, "h", settings.main_family):
            expected = Expectation()  # the text's types are those of its main filter
        scope.typed = bool(expected.origin)
        oracle = self._oracle(digits, not settings.literal)
        return Trial(scope, selection, expected, self.custom(site), oracle, readings)

    def sparing_no_repair(self) -> "Bench":
        twin = copy(self)
        twin._oracle = lambda digits, thrifty: self._oracle(digits, thrifty).sparing_no_repair()
        return twin

    def poll(self, site: Site, link: Link) -> Trial:
        """The trial with no facts, whose readings then serve again when the link is judged."""
        return self.trial(site, [link], Selection(), readings=self._polled.setdefault(id(link), {}))

    def trials(
        self, site: Site, step: Step, link: Link, prepare: Callable[[Trial], object] = lambda _: None
    ) -> "Trials":
        selections = self.facts.selections(site, step, link)
        defined = frozenset(fact.subject for each in selections for fact in each.facts if fact.reach > site.rank)
        polled = self._polled.pop(id(link), None)
        states_zero = any(term.spelling == "0" for term in step.statement.terms)

        def trial(selection: Selection) -> Trial:
            found = self.trial(site, [link], selection, defined, None if selection.facts else polled)
            found.states_zero = states_zero
            prepare(found)
            return found

        return Trials(link, selections, trial, None if site.settings.literal else step.name_defined_by(link))


class Trials:
    """Those of one link, each group set up only when it is asked for. `name` is what the link may define.

    A selection in which the link cannot be read is left out: it blocks nothing.
    """

    def __init__(
        self, link: Link, selections: Sequence[Selection], trial: Callable[[Selection], Trial], name: Tree | None
    ) -> None:
        self.link, self._trial, self._name = link, trial, name
        self.local, self._selections = trial(selections[0]), selections[1:]

    def readable(self) -> Iterator[Trial]:
        """The local one first."""
        if isinstance(self.local.first_reading(self.link), Reading):
            yield self.local
        yield from self.near

    @cached_property
    def near(self) -> list[Trial]:
        return self._distinct((each for each in self._selections if not self._is_distant(each)), [self.local])

    @cached_property
    def distant(self) -> list[Trial]:
        """Facts that can only excuse. A definition needs no excuse unless it is about to be reported."""
        return self._distinct(filter(self._is_distant, self._selections), [self.local, *self.near])

    @property
    def only_define(self) -> bool:
        """Whether the link has nothing to agree or to differ with."""
        return self._is_open(self.local) and not self.near

    def _is_distant(self, selection: Selection) -> bool:
        return self._name is not None and selection.weight is Weight.EXCUSES

    def _is_open(self, trial: Trial) -> bool:
        reading = trial.first_reading(self.link) if self._name else None
        return isinstance(reading, Reading) and reading.leaves_left_side_open

    def _distinct(self, selections: Iterable[Selection], known: Sequence[Trial]) -> list[Trial]:
        if self._name and self._is_open(self.local):
            bears = bearing_on(self._name, self.link.right, self.local.scope)
            selections = [each for each in selections if bears(each)]
        readings = (each.first_reading(self.link) for each in known)
        seen = {each.claims for each in readings if isinstance(each, Reading)}
        found: dict[tuple[Claim, ...], Trial] = {}
        for trial in map(self._trial, selections):
            reading = trial.first_reading(self.link)
            if isinstance(reading, Unreadable) or reading.claims in seen or self._is_open(trial):
                continue
            if trial.scope.literal or _is_modest(reading):
                found[reading.claims] = max(found.get(reading.claims, trial), trial, key=_firmness)
        return list(found.values())


def _firmness(trial: Trial) -> tuple[Weight, int]:
    return trial.selection.weight, -len(trial.selection.facts)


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
