"""`symlin check`: one formula, or whole documents."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from symlin.cli.options import chosen, of_context
from symlin.cli.progress import progress
from symlin.model.errors import InternalError

if TYPE_CHECKING:
    from symlin.checking.documents.passages import Passage
    from symlin.checking.findings import Finding


@click.command("check", short_help="Check one formula, or a whole set of notes.")
@click.argument("paths", nargs=-1, metavar="[FILE_OR_FOLDER]...")
@click.option("-e", "--formula", "formulas", multiple=True, metavar="LATEX", help="Check this formula. Repeatable.")
@of_context
@click.option("--displays-only", is_flag=True, default=None, help="Judge displayed formulas only, and read no prose.")
@click.option("--ignore", multiple=True, metavar="RULE", help="Turn a rule off: see `symlin rule`. Repeatable.")
@click.option("--strict", is_flag=True, help="Also fail on formulas that are only tested, or skipped. -e implies it.")
@click.option("-a", "--all", "show_all", is_flag=True, help="Show every finding, not only errors and warnings.")
@click.option("--json", "as_json", is_flag=True, help="Print every finding as JSON.")
@click.option("--github", is_flag=True, help="Print findings as GitHub Actions annotations.")
@click.option("-o", "--output", metavar="FILE", help="Also write an errata report: .tex, .md, .html or .pdf.")
def command(
    *,
    paths: tuple[str, ...],
    formulas: tuple[str, ...],
    strict: bool,
    show_all: bool,
    as_json: bool,
    github: bool,
    output: str | None,
    **context: Any,
) -> int:
    """Prove or refute formulas about linear-phase FIR filters.

    Reads LaTeX, Markdown, reStructuredText, HTML, plain text and Jupyter notebooks; "-" is standard input. Shows
    errors and warnings, and exits with 1 if there is an error.

    \b
      symlin check notes.tex
      symlin check -e 'H(z) = z^{-(N-1)} H(1/z)' --type II
    """
    if bool(paths) == bool(formulas):
        raise click.UsageError("Give files or folders, or a formula with -e" + (", but not both." if paths else "."))
    if as_json and github:
        raise click.UsageError("Give --json or --github, but not both.")
    from symlin.checking.documents import read_documents
    from symlin.cli import annotations, diagnostics

    options = chosen(context)
    inputs = {Path(context[name]) for name in ("notation", "taps") if os.path.isfile(context[name] or "")}
    documents = list(read_documents(paths, read=inputs, macros=context["macros"]))
    if output is not None:
        from symlin.checking.errata import errata
        from symlin.report import check_output, write

        check_output(output, inputs=tuple(inputs))

    failing = {"refuted", "tested", "skipped"} if strict or formulas else {"refuted"}
    findings = []
    faults: list[str] = []
    with progress() as show:
        for finding, wanted in (
            _typed(formulas, options) if formulas else _in_documents(documents, options, show, faults)
        ):
            findings.append(finding)
            fails = finding.status in failing and not finding.ignored
            if not as_json and (fails or wanted or show_all or finding.severity):
                show("")
                click.echo(annotations.annotation(finding, fails=fails) if github else diagnostics.diagnostic(finding))
    if as_json:
        click.echo(json.dumps({"findings": [finding.to_dict() for finding in findings]}, indent=2))
    elif len(formulas) != 1:
        click.echo(diagnostics.summary(findings, all_shown=show_all or "skipped" in failing))
    if output is not None:
        write(errata(findings), output, inputs=tuple(inputs))
    if faults:
        raise InternalError("\n".join(faults))
    return int(any(finding.status in failing and not finding.ignored for finding in findings))


def _typed(formulas: Sequence[str], options: dict[str, Any]) -> Iterator[tuple["Finding", bool]]:
    from symlin.checking import check

    return ((check(latex, **options), True) for latex in formulas)


def _noting(findings: Iterator["Finding"], faults: list[str]) -> Iterator["Finding"]:
    try:
        yield from findings
    except InternalError as error:
        faults.append(error.args[0])


def _in_documents(
    documents: Sequence[list["Passage"]], options: dict[str, Any], show: Callable[[str], None], faults: list[str]
) -> Iterator[tuple["Finding", bool]]:
    """Each finding, and whether to show it even if it passes: the author is always told of text that was not read."""
    from symlin.checking import check_passages
    from symlin.checking.documents.passages import Formula
    from symlin.cli.diagnostics import location

    earlier: set[Finding] = set()  # two main files, say slides and a handout, may input the same one
    for number, passages in enumerate(documents, 1):
        formulas = [passage for passage in passages if isinstance(passage, Formula)]
        ranks = {formula.locator.place(0): rank for rank, formula in enumerate(formulas, 1)}
        found, rank = set(), 0
        for finding in _noting(check_passages(passages, **options), faults):
            found.add(finding)
            if finding not in earlier:
                yield finding, finding.rule == "not-read" and not finding.ignored
            rank = ranks.get(finding.start, rank)
            document = f"document {number} of {len(documents)}, " * (len(documents) > 1)
            show(f"{document}{rank / len(formulas):.0%}: {location(finding.start)}")
        earlier |= found
