"""Cuts the work on documents into shares for the workers, and does one share."""

from bisect import bisect_left
from dataclasses import dataclass, field
from math import ceil
from operator import attrgetter

from symlin.checking.documents.passages import Formula, Passage
from symlin.checking.findings import Finding
from symlin.checking.runs.document import Hearing
from symlin.checking.runs.memory import Records
from symlin.checking.scope.options import Options
from symlin.checking.verdict.oracle import Oracle
from symlin.latex.syntax.trees import Unreadable
from symlin.model.errors import SymlinError
from symlin.model.ledger import Ledger, recording

_SHARE = 8  # equations: few, as those that an edit bears on stand together
_RANK = attrgetter("rank")
_WHOLE = 0.6  # of one worker's load: each worker that helps with a document must survey it, so only a longer one is cut


@dataclass(frozen=True)
class Brief:
    """All that a worker needs of a document."""

    passages: list[Passage]
    options: Options
    records: Records | None

    @property
    def equations(self) -> list[int]:
        return [rank for rank, each in enumerate(self.passages) if isinstance(each, Formula) and "=" in each.latex]


@dataclass(frozen=True)
class Share:
    document: int
    ranks: range
    equations: int


@dataclass
class Done:
    """An `error` in a directive is raised only when its document's turn comes, so that the order is the same."""

    findings: list[Finding] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    records: Records = field(default_factory=dict)
    ledger: Ledger = field(default_factory=dict)
    error: SymlinError | None = None


def shares(briefs: dict[int, Brief], jobs: int) -> list[Share]:
    """With several workers the longest documents come first, so that all finish together."""
    equations = {number: brief.equations for number, brief in briefs.items()}
    load = sum(map(len, equations.values())) / jobs
    found = []
    for number in sorted(briefs, key=lambda number: -len(equations[number]) * (jobs > 1)):
        ranks = equations[number]
        count = max(1, ceil(len(ranks) / _SHARE)) if jobs == 1 or len(ranks) > _WHOLE * load else 1
        cuts = [0, *(ranks[len(ranks) * at // count] for at in range(1, count)), len(briefs[number].passages)]
        found += [Share(number, range(cuts[at], cuts[at + 1]), len(ranks) // count) for at in range(count)]
    return found


class Worker:
    """It keeps the survey of its latest document, as the next share is likely to be of the same one."""

    def __init__(self, briefs: dict[int, Brief]) -> None:
        self._briefs = briefs
        self._oracles: dict[tuple[int, bool], Oracle] = {}
        self._latest: tuple[int, Hearing] | None = None

    def __call__(self, share: Share) -> Done:
        done = Done()
        try:
            with recording(done.ledger):
                hearing = self._hearing(share.document)
                start, stop = (
                    bisect_left(hearing.sites, each, key=_RANK) for each in (share.ranks.start, share.ranks.stop)
                )
                done.findings += hearing.findings(hearing.sites[start:stop], done.faults)
        except SymlinError as error:
            return Done(error=SymlinError(*error.args) if isinstance(error, Unreadable) else error)
        if hearing.memory:
            done.records, hearing.memory.used = hearing.memory.used, {}
        return done

    def _oracle(self, digits: int, thrifty: bool) -> Oracle:
        if (digits, thrifty) not in self._oracles:
            self._oracles[digits, thrifty] = Oracle(digits, thrifty)
        return self._oracles[digits, thrifty]

    def _hearing(self, document: int) -> Hearing:
        if self._latest is None or self._latest[0] != document:
            brief = self._briefs[document]
            self._latest = document, Hearing(brief.passages, brief.options, brief.records, self._oracle)
        return self._latest[1]
