"""`symlin derive`."""

import sys
from typing import Any

import click

from symlin.cli.progress import progress

_SUMMARY_COLUMNS = 64


@click.command("derive", short_help="Derive and prove the theory, as a report.")
@click.argument("topics", metavar="[TOPIC|LABEL]...", nargs=-1)
@click.option("--type", metavar="I|II|III|IV", help="Only this type (or 1 to 4).")
@click.option("--length", metavar="N|9|N=9", help="A letter for the number of taps, or a number to write them out.")
@click.option("--order", metavar="M|8|M=8", help="The same by order, which is the length less one.")
@click.option("--notation", metavar="NAME|FILE", help="standard, kabal, oppenheim, mitra, proakis, or a TOML file.")
@click.option("--detail", type=click.Choice(["results", "main", "full"]), default="full", help="Which steps to show.")
@click.option("--digits", type=int, default=50, show_default=True, help="Precision of the numerical cross-check.")
@click.option("-o", "--output", metavar="FILE", help="Write a .tex, .pdf, .md, .html or .txt file.")
@click.option("--format", type=click.Choice(["text", "latex", "markdown", "html"]), help="For standard output.")
@click.option("--fragment", is_flag=True, help="No preamble, title or closing note: for \\input into your own notes.")
@click.option("--label-prefix", metavar="TEXT", default="", help="Put this before every label.")
@click.option("--width", type=int, help="Of a line: in columns for text, in ems for LaTeX and Markdown.")
@click.option("--list", "listing", is_flag=True, help="Name the topics, or the labels within the given ones.")
def command(topics: tuple[str, ...], output: str | None, format: str | None, listing: bool, **options: Any) -> None:
    """Derive the theory of linear-phase FIR filters, proving every step.

    With no TOPIC it is the whole report. A LABEL selects one section, table, figure or equation.
    """
    from symlin import report
    from symlin.theory import TOPICS
    from symlin.theory.reports import derive

    if output is not None and listing:
        raise click.UsageError("--list prints to the terminal, so it takes no -o")
    if listing and not topics:
        return _print_pairs({name: topic.summary for name, topic in TOPICS.items()})
    if output is not None and format not in (None, found := report.check_output(output, fragment=options["fragment"])):
        raise click.UsageError(f"--format {format} contradicts -o, whose extension asks for {found}")
    if output is None and format in (None, "text") and options["width"] is None and sys.stdout.isatty():
        options["width"] = report.terminal_width()

    with progress() as show:
        derived = derive(*topics, progress=show, **options)
        if output is not None:
            show(f"writing {output!r}")
            written = derived.write(output)
    if listing:
        _print_pairs({label: _cut(line) for topic in topics for label, line in derived[topic].labels.items()})
    elif output is None:
        click.echo(derived.render(format or "text"), nl=False)
    else:
        figures = f" and {len(written) - 1} figure{'s' * (len(written) > 2)} beside it" if written[1:] else ""
        click.echo(f"wrote {click.format_filename(output)}{figures}", err=True)
    return None


def _cut(line: str) -> str:
    return line if len(line) <= _SUMMARY_COLUMNS else line[: _SUMMARY_COLUMNS - 1].rstrip() + "…"


def _print_pairs(pairs: dict[str, str]) -> None:
    width = max(map(len, pairs), default=0)
    for name, description in pairs.items():
        click.echo(f"{name:{width}}  {description}")
