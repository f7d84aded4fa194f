"""`symlin prove`."""

import json
from typing import Any

import click

from symlin.cli import options
from symlin.cli.progress import progress


@click.command("prove", short_help="Derive your own identity, step by step.")
@click.option("-e", "--formula", required=True, metavar="LATEX", help="The identity.")
@options.of_context
@options.of_printing
@click.option("--json", "as_json", is_flag=True, help="Print the steps as JSON.")
def command(*, formula: str, output: str | None, format: str | None, as_json: bool, **given: Any) -> int:
    """Turn a true identity into a short derivation in its own letters, one named move a line.

    If it is false, or cannot be proved, this prints what `symlin check` says of it, and exits with 1.

    \b
      symlin prove -e 'H(z) = z^{-(N-1)} H(1/z)' --type II
    """
    from symlin.cli.diagnostics import diagnostic
    from symlin.proving import NotProved, prove

    if as_json and format:
        raise click.UsageError("Give --json or --format, but not both.")
    options.settle_printing(output, format, given)
    try:
        with progress() as show:
            show("looking for a derivation")
            proof = prove(formula, **options.chosen(given))
    except NotProved as error:
        click.echo(
            json.dumps({"findings": [error.finding.to_dict()]}, indent=2) if as_json else diagnostic(error.finding)
        )
        return 1
    if as_json:
        click.echo(json.dumps(proof.to_dict(), indent=2))
    if output is not None or not as_json:
        options.deliver(proof, output, format)
    return 0
