"""Finds what a definition also claims: θ(ω) = ... the phase, τ = ... the group delay, y[n] = ... the output."""

from dataclasses import replace

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.latex.links import Link
from symlin.latex.reading import letters
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Statement, Tree

_PHASES = frozenset("θΘφΦψΨ")


def implied_link(statement: Statement, context: Context, around: Surroundings) -> Link | None:
    """For a statement in running text whose left side is a name."""
    left = statement.terms[0]
    if context.literal or statement.continues or set(statement.relations) != {"="} or not left.factors:
        return None
    name, *argument = left.factors
    sizes = {size.name for size in context.sizes}
    sized = [term for term in statement.terms[1:] if sizes & {tree.key for tree in context.names_in([term])}]
    if name.kind != "name" or not sized:
        return None
    letter, right = base_letter(name.text), sized[-1]
    of_frequency = [letters.form_of(each.parts[0], context) for each in argument if each.parts] == ["frequency"]
    link = Link(left, right, left, statement.conditions, doubt=statement.caveat)
    if name.key == "y" and argument and _is_folded(right):
        return replace(link, aspect="output")
    if letter in _PHASES and of_frequency and around.speaks_of_phase:
        return replace(link, aspect="phase")
    if letter == "τ" and (of_frequency or not argument) and around.speaks_of_delay:
        return replace(link, aspect="delay")
    return None


def _is_folded(tree: Tree) -> bool:
    """Whether two inputs share a bracket, as in h[k](x[n-k] + x[n-N+1+k])."""
    brackets = (each.parts[0] for each in tree.walk() if each.kind == "group" and len(each.parts) == 1)
    return any([term.parts[0].letter for term in each.parts if term.parts] == ["x", "x"] for each in brackets)
