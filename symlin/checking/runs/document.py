"""The three passes over one document. The first two are made at once, and each formula is judged when asked for."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from textwrap import shorten

from symlin.checking.documents.passages import Passage
from symlin.checking.findings import Finding
from symlin.checking.runs.memory import Memory, Records
from symlin.checking.scope.options import Options
from symlin.checking.scope.selection import Facts
from symlin.checking.scope.sites import Site
from symlin.checking.scope.survey import Survey
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.conventions import Conventions, ballot_of
from symlin.checking.verdict.formula import judgement_of
from symlin.checking.verdict.judgement import Judgement
from symlin.checking.verdict.oracle import Oracle
from symlin.checking.verdict.rules import check_rules
from symlin.model.errors import InternalError

_QUOTED = 200  # characters of an internal error


class Hearing:
    """Without `records`, nothing is remembered."""

    def __init__(
        self,
        passages: Sequence[Passage],
        options: Options,
        records: Records | None = None,
        oracle: Callable[[int, bool], Oracle] | None = None,
    ) -> None:
        survey = Survey(passages, options)
        check_rules({name for site in survey.sites for name in site.settings.ignored})
        self.sites, self.bench = survey.sites, Bench(Facts(survey.facts), oracle)
        self.memory = memory = None if records is None else Memory(records, self.bench)
        voters = (site for site in self.sites if any(step.links for step in site.steps))
        conventions = Conventions(
            (site, memory.ballot(site) if memory else ballot_of(site, self.bench)) for site in voters
        )
        self.bench.custom, self.bench.is_standard = conventions.at, conventions.is_standard

    def judgement(self, site: Site) -> Judgement:
        return self.memory.judgement(site) if self.memory else judgement_of(site, self.bench)

    def findings(self, sites: Iterable[Site], faults: list[str]) -> Iterator[Finding]:
        """A fault of symlin's own goes to `faults`, so that it does not cost the author the other findings."""
        for site in sites:
            try:
                found = self.judgement(site).at(site)
            except InternalError as error:
                place = site.formula.locator.place(0)
                cell = "" if place.cell is None else f":cell {place.cell}"
                faults.append(f"{place.file}{cell}:{place.line} has no verdict: {shorten(error.args[0], _QUOTED)}")
                continue
            # A cell may also hold a zero or a factor of its heading, so one that is not judged is passed over.
            if not site.is_cell or found.label not in ("skipped", "definition"):
                yield found
