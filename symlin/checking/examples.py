"""Learns worked examples: H(z) = 1 + 2z^{-1} + z^{-2}, h[n] = {1, 2, 1}, y[n] = x[n] - x[n-1]."""

import re
from collections.abc import Callable
from dataclasses import replace

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.latex.definitions import Head, head_of
from symlin.latex.reading import concrete
from symlin.latex.reading.expressions import read_alone
from symlin.latex.scope import FUNCTION_FORMS, Example
from symlin.latex.syntax.trees import Statement, Tree
from symlin.model import terms

_ORIGIN_MARKED = re.compile(r"under(?:line|set)|uparrow|↑|boxed|bf")


def forgetting(context: Context, subscript: str = "") -> Callable[[], None]:
    def forget() -> None:
        if subscript not in context.examples or not context.examples[subscript].given:
            context.examples.pop(subscript, None)
        for name in [name for name, role in context.roles.items() if role.part == "system"]:
            for key in ((f"{name}_{subscript}" if subscript else name, form) for form in FUNCTION_FORMS):
                if key in context.meanings and context.meanings[key].standing != "given":
                    del context.meanings[key]

    return forget


def example_in(head: Head, statement: Statement, latex: str, context: Context, around: Surroundings) -> Example | None:
    """The filter that the first term written in numbers describes."""
    for body in statement.terms[1:]:
        listed = _listed(body, statement, context) if head.key[1] not in FUNCTION_FORMS else None
        if listed and _ORIGIN_MARKED.search(latex[body.start : body.end]):
            return None
        if found := listed or _written(head, body, statement, context):
            return Example(*found, around.origin, around.level, listed=bool(listed))
    return None


def learn_from_chain(statement: Statement, latex: str, context: Context, around: Surroundings) -> Example | None:
    """H(z) = Σ h[n] z^{-n} = 1 + z^{-1} puts in the taps of an example that symlin has not met.

    Nothing has checked those taps, so they refute nothing.
    """
    if statement.continues or len(statement.terms) < 3 or around.unsure:
        return None
    head, earlier = head_of(statement.terms[0], statement.terms[1], context), context.examples.get("")
    role = context.roles.get(head.name.key) if head else None
    general = any(tree.text in context.roles for tree in context.names_in([statement.terms[1]]))
    wanted = role and role.part == "system" and general and (earlier is None or earlier.stale)
    if head and wanted and (example := example_in(head, statement, latex, context, around)):
        context.examples[""] = replace(example, stale=True)
        return context.examples[""]
    return None


def _listed(body: Tree, statement: Statement, context: Context) -> concrete.Taps | None:
    """A list, perhaps with a factor in front."""
    if not body.factors or body.factors[-1].kind != "group" or len(body.factors[-1].parts) < 2:
        return None
    ranges = [tree.parts[0 if len(tree.parts) > 2 else 1].spelling for tree in statement.conditions if tree.parts[1:]]
    if len(ranges) < len(statement.conditions) or any(start.lstrip("(")[:1] != "0" for start in ranges):
        return None
    *front, items = body.factors
    scale = replace(body.parts[0], parts=tuple(front)) if front else Tree("number", body.start, body.start, "1")
    found = [read_alone(tree, context) for tree in (scale, *items.parts)]
    values = [each[0] for each in found if each and not each[0].has(terms.Applied)]
    return (tuple(values[0] * value for value in values[1:]), 0) if len(values) == len(found) else None


def _written(head: Head, body: Tree, statement: Statement, context: Context) -> concrete.Taps | None:
    found = read_alone(body, context)
    if not found or statement.conditions or found[1].usage.two_signs:
        return None
    numbers = {x: context.values[x.name].number for x in found[0].free_symbols if x.name in context.values}
    value = found[0].xreplace(numbers)
    variable = next((symbol for symbol in value.free_symbols if symbol.name == head.parameter), None)
    if variable is None:
        return None
    if head.key[1] == "point":
        return concrete.taps_of_transform(value, variable)
    if head.key[1] in FUNCTION_FORMS:
        return concrete.taps_of_response(value, variable)
    scale, cases = value.as_independent(variable, as_Add=False)
    if isinstance(cases, terms.Cases) and head.name.key != "y":
        taps = concrete.taps_of_cases(cases, variable)
        return taps and (tuple(scale * tap for tap in taps[0]), taps[1])
    inputs = {term.name for term in value.atoms(terms.Applied)}
    return concrete.taps_of_impulses(value, variable) if inputs == ({"x"} if head.name.key == "y" else set()) else None
