"""`symlin derive`."""

from typing import Any

import click

from symlin.cli.options import deliver, jobs, of_printing, settle_printing
from symlin.cli.progress import progress

_SUMMARY_COLUMNS = 64


@click.command("derive", short_help="Derive and prove the theory, as a report.")
@click.argument("topics", metavar="[TOPIC|LABEL]...", nargs=-1)
@click.option("--taps", metavar="FORMULA|NAME", help="Derive your own filter: 'h[n] = 1/N', or a name such as hann.")
@click.option("--type", metavar="I|II|III|IV", help="Only this type (or 1 to 4).")
@click.option("--length", metavar="N|9|N=9", help="A letter for the number of taps, or a number to write them out.")
@click.option("--order", metavar="M|8|M=8", help="The same by order, which is the length less one.")
@click.option("--notation", metavar="NAME|FILE", help="standard, kabal, oppenheim, mitra, proakis, or a TOML file.")
@click.option("--digits", type=int, default=50, show_default=True, help="Precision of the numerical cross-check.")
@of_printing
@jobs
@click.option("--list", "listing", is_flag=True, help="Name the topics, or the labels within the given ones.")
def command(topics: tuple[str, ...], output: str | None, format: str | None, listing: bool, **options: Any) -> None:
    """Derive the theory of linear-phase FIR filters, proving every step.

    With no TOPIC it is the whole report, and `summary` is its results on one page. A LABEL selects one section,
    table, figure or equation. With --taps it derives your own filter.
    """
    from symlin.theory import TOPICS
    from symlin.theory.reports import derive

    if output is not None and listing:
        raise click.UsageError("--list prints to the terminal, so it takes no -o")
    if listing and not topics and options["taps"] is None:
        return _print_pairs({name: topic.summary for name, topic in TOPICS.items()})
    settle_printing(output, format, options)
    with progress() as show:
        derived = derive(*topics, progress=show, **options)
    if listing:
        lines = (pair for topic in topics or derived.topics for pair in derived[topic].labels.items())
        _print_pairs({label: _cut(line) for label, line in lines})
    else:
        deliver(derived, output, format)
    return None


def _cut(line: str) -> str:
    return line if len(line) <= _SUMMARY_COLUMNS else line[: _SUMMARY_COLUMNS - 1].rstrip() + "…"


def _print_pairs(pairs: dict[str, str]) -> None:
    width = max(map(len, pairs), default=0)
    for name, description in pairs.items():
        click.echo(f"{name:{width}}  {description}")
