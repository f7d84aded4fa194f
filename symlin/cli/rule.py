"""`symlin rule`: the rules by which formulas are refuted, warned of and skipped."""

from textwrap import fill

import click

_TITLES = {"error": "Errors", "warning": "Warnings", "skip": "Reasons for skipping"}
_WIDTH = 100


@click.command("rule", short_help="List the checker's rules, or explain one.")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the rules that findings name, or explain one with an example. `symlin check --ignore NAME` turns it off."""
    from symlin.checking import RULES, rule_named

    if name is not None:
        found = rule_named(name)
        words, _, example = found.page.partition("Example:")
        paragraphs = [fill(" ".join(each.split()), _WIDTH) for each in words.split("\n\n") if each.strip()]
        click.echo("\n\n".join([f"{found.name} ({found.level})", *paragraphs, f"Example:{example}"]))
        return
    width = max(map(len, RULES))
    for level, title in _TITLES.items():
        click.echo(title)
        for each in sorted((each for each in RULES.values() if each.level == level), key=lambda each: each.name):
            click.echo(fill(f"  {each.name:{width}}  {each.summary}", _WIDTH + 20, subsequent_indent=" " * (width + 4)))
