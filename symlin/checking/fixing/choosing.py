"""Decides which repairs are sure enough to be made without the author."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symlin.checking.documents.passages import Place
from symlin.checking.findings import Finding
from symlin.checking.runs.document import Hearing
from symlin.checking.runs.shares import Brief
from symlin.checking.scope.sites import Site
from symlin.checking.verdict.formula import rival_repair
from symlin.model.errors import LimitError


@dataclass(frozen=True)
class Proposal:
    """`latex` is what the formula must expand to afterwards. With an `objection`, it is left alone."""

    finding: Finding
    latex: str
    objection: str | None


def proposals(brief: Brief, findings: Sequence[Finding]) -> Iterator[Proposal]:
    """One for each error of a document that has a repair."""
    errors = {each.start: each for each in findings if each.severity == "error"}
    if not any(each.suggestion for each in errors.values()):
        return
    hearing = Hearing(brief.passages, brief.options, brief.records)
    wrong = [(site, errors[start]) for site in hearing.sites if (start := _start(site)) in errors]
    for at, (site, finding) in enumerate(wrong):
        if finding.suggestion and (latex := hearing.judgement(site).suggestion):
            objection = site.formula.locator.obstacle(latex) or _resting(
                site, finding, [each for each, _ in wrong[:at]]
            )
            yield Proposal(finding, latex, objection or _rivalled(site, latex, hearing))


def _start(site: Site) -> Place:
    return site.formula.locator.place(0)


def _resting(site: Site, finding: Finding, earlier: Sequence[Site]) -> str | None:
    """A right line must not be brought into agreement with a wrong one."""
    for other in earlier:
        origin = other.origin.replace(f"{finding.start.file}, line", "line")
        cited = any(
            re.fullmatch(rf"assumed: .*(?: = |taps ).*\({re.escape(origin)}\)", note, re.S) for note in finding.notes
        )
        terms = [term for step in other.steps for term in step.statement.terms]
        if cited or any(step.tail and step.tail.last is term for step in site.steps for term in terms):
            return f"it rests on {origin}, which is refuted too"
    return None


def _rivalled(site: Site, latex: str, hearing: Hearing) -> str | None:
    try:
        rival = rival_repair(site, hearing.bench, latex)
    except LimitError:
        return "the search for other repairs ran out of time"
    if rival is None:
        return None
    written, lines = site.formula.locator.rewrite(rival), site.formula.source.split("\n")
    return "another repair is as small: " + " ".join(line.strip() for line in written.split("\n") if line not in lines)
