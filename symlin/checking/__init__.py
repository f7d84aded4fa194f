"""Checks formulas: one that is typed in, or all those of a set of notes."""

import os
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from textwrap import shorten
from typing import Any

from symlin.checking.documents.files import read_documents
from symlin.checking.documents.passages import Passage
from symlin.checking.findings import Finding
from symlin.checking.scope.options import Options, apply, several
from symlin.checking.scope.selection import Facts
from symlin.checking.scope.settings import Settings
from symlin.checking.scope.survey import Survey
from symlin.checking.typed import site_of
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.conventions import Conventions
from symlin.checking.verdict.formula import finding_at
from symlin.checking.verdict.rules import RULES, Rule
from symlin.model.errors import InternalError, SymlinError

__all__ = ["RULES", "Finding", "Rule", "check", "check_files", "check_passages", "rule_named"]

_QUOTED = 200  # characters of an internal error


def check(latex: str, **options: Any) -> Finding:
    """Proves or refutes one formula, taken at its word.

    The options are those of `symlin check`: type, length, order, let, taps, filter, notation, assume, integer,
    complex, digits, ignore and macros. Those that can be repeated take a list.
    """
    site = site_of(latex, options)
    _check_rules(site.settings.ignored)
    return finding_at(site, Bench(Facts(())))


def check_passages(passages: Iterable[Passage], **options: Any) -> Iterator[Finding]:
    """A finding for each display of one document, and for each inline formula that states an equation."""
    given = Options.of(options)
    apply(given, Settings())
    _check_rules(several(given.ignore))
    return _findings(list(passages), given)


def _findings(passages: list[Passage], options: Options) -> Iterator[Finding]:
    """A fault of symlin's own is raised last, so that it does not cost the author the other findings."""
    survey = Survey(passages, options)
    _check_rules({name for site in survey.sites for name in site.settings.ignored})
    bench = Bench(Facts(survey.facts))
    conventions = Conventions(survey.sites, bench)
    bench.custom, bench.is_standard = conventions.at, conventions.is_standard
    faults = []
    for site in survey.sites:
        try:
            found = finding_at(site, bench)
        except InternalError as error:
            place = site.formula.locator.place(0)
            cell = "" if place.cell is None else f":cell {place.cell}"
            faults.append(f"{place.file}{cell}:{place.line} has no verdict: {shorten(error.args[0], _QUOTED)}")
            continue
        # A cell may also hold a zero or a factor of its heading, so one that is not judged is passed over.
        if not site.is_cell or found.label not in ("skipped", "definition"):
            yield found
    if faults:
        raise InternalError("\n".join(faults))


def rule_named(name: str) -> Rule:
    if name not in RULES:
        near = get_close_matches(name, RULES, 1)
        raise SymlinError(
            f"there is no rule {name!r}: " + (f"did you mean {near[0]}?" if near else "`symlin rule` lists them")
        )
    return RULES[name]


def _check_rules(names: Iterable[str]) -> None:
    for name in sorted(names):
        rule_named(name)


def check_files(paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]], **options: Any) -> list[Finding]:
    """The findings in these files and folders, with the options of `check`."""

    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    documents = read_documents([os.fspath(path) for path in listed], macros=options.get("macros") or ())
    return [each for passages in documents for each in check_passages(passages, **options)]
