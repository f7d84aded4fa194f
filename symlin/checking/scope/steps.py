"""Turns the statements of one formula into steps: links to judge, and facts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from symlin.checking.scope import conditions, definitions, examples
from symlin.checking.scope.facts import Fact, scope_with
from symlin.checking.scope.sites import Site, Step, Tail
from symlin.latex.definitions import head_of
from symlin.latex.links import Link
from symlin.latex.reading import letters
from symlin.latex.reading.aspects import Aspect
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Statement, Tree

EQUALS = ("=", ":=")
ORDERS = ("<", "<=", ">", ">=", "!=")
_PHASES = frozenset("θΘφΦψΨ")


def with_steps(site: Site, parsed: Sequence[Statement]) -> Site:
    settings = site.settings
    parsed = conditions.with_conditions(parsed, scope_with(settings, site.known) if site.known else settings)
    if not settings.literal:
        parsed = [each for whole in parsed for each in _halves(_with_words(whole, site), site)]
    known = [*site.known, *_anticipated(site, parsed)]
    steps: list[Step] = []
    tail = site.tail
    for rank, statement in enumerate(parsed):
        if statement.continues and tail is None and statement.relations[1:]:
            statement = replace(statement, continues=False, relations=statement.relations[1:])
        own = tail if statement.continues else None
        if own and own.conditions and statement.conditions:
            own = Tail(own.head, own.head)  # another case of the same left side
        step = Step(rank, statement, tuple(_links(statement, own, site)), own, known=tuple(known))
        step = definitions.with_definition(step, site)
        steps.append(replace(step, known=step.known + step.facts) if "↔" in statement.relations else step)
        known += steps[-1].facts if settings.literal else ()
        tail = tail if statement.trailing else tail_of(steps[-1])
    return replace(site, steps=tuple(steps))


def tail_of(step: Step) -> Tail:
    terms, tail = step.statement.terms, step.tail
    chain = [*([tail.last] if tail else []), *terms]
    ranges = step.statement.conditions + (tail.conditions if tail else ())
    return Tail(tail.head if tail else chain[0], chain[-1], ranges, chain[-2] if chain[1:] else None)


def _with_words(statement: Statement, site: Site) -> Statement:
    ranges = [each for each in site.words.conditions if _is_about(each, statement)]
    return replace(statement, conditions=(*statement.conditions, *ranges)) if ranges else statement


def _is_about(condition: Tree, statement: Statement) -> bool:
    named = {tree.key for tree in condition.walk() if tree.kind == "name"} - {"π"}
    return any(term.has_letter(name) for term in statement.terms for name in named)


def _halves(statement: Statement, site: Site) -> Iterator[Statement]:
    """x[n] = a ↔ X(z) = b is two equations, and the pair a ↔ b."""
    cut = statement.relations.index("↔") + 1 if "↔" in statement.relations and not statement.continues else 0
    terms, relations = statement.terms, statement.relations
    if not cut or len(terms) == 2:
        yield statement
        return
    halves = [(terms[:cut], relations[: cut - 1]), (terms[cut:], relations[cut:])]
    heads = [head_of(own[0], own[1], site.settings) if own[1:] else None for own, _ in halves]
    yield from (replace(statement, terms=own, relations=signs) for own, signs in halves if signs)
    left = terms[cut - 1] if heads[0] else terms[0]
    yield replace(statement, terms=(left, terms[cut + bool(heads[1])]), relations=("↔",))


def _anticipated(site: Site, parsed: Sequence[Statement]) -> Iterator[Fact]:
    """Where a formula is taken at its word: the definitions that follow the statement that uses them."""
    used = {tree.text for statement in parsed[:1] for term in statement.terms[1:] for tree in term.walk()}
    known = list(site.known)
    for rank, statement in enumerate(parsed[1:] if site.settings.literal else (), 1):
        first = statement.terms[0].factors[:1]
        if first and first[0].text in used and not {first[0].text, first[0].key} & site.settings.roles.keys():
            step = Step(rank, replace(statement, side=None), (), known=tuple(known))
            known += definitions.with_definition(step, site).facts
    yield from known[len(site.known) :]


def _links(statement: Statement, tail: Tail | None, site: Site) -> Iterator[Link]:
    if statement.continues and tail is None:
        return
    chain, literal = [*([tail.last] if tail else []), *statement.terms], site.settings.literal
    head, ranges = tail.head if tail else chain[0], statement.conditions + (tail.conditions if tail else ())
    of_angle = letters.is_angle(head.factors) and set(statement.relations) <= set(EQUALS)
    for at, (relation, (left, right)) in enumerate(zip(statement.relations, pairwise(chain), strict=True)):
        link = Link(left, right, head, ranges, statement.continues and at == 0, remarks=statement.remarks)
        if of_angle and (literal or not at or right.has_letter("ω")):
            yield replace(link, left=head, inherited=statement.continues, aspect="phase")
        elif relation in EQUALS:
            yield replace(link, aspect=None if literal or not link.first else _aspect(link, site))
        elif relation == "↔":
            yield replace(link, aspect="pair")
        elif relation in ORDERS:
            yield replace(link, relation=relation)


def _aspect(link: Link, site: Site) -> Aspect | None:
    """What an equation in a text also says: y[n] = ... gives the output, θ(ω) = ... the phase, τ = ... the delay."""
    settings, words = site.settings, site.words
    if examples.is_difference_equation(link.left, link.right, settings):
        return "output"
    name, *argument = link.left.factors or (link.left,)
    if name.kind != "name" or not any(link.right.has_letter(size.name or "") for size in settings.sizes):
        return None
    of_frequency = [letters.form_of(each.parts[0], settings) for each in argument if each.parts] == ["frequency"]
    if base_letter(name.text) in _PHASES and of_frequency and words.of_phase:
        return "phase"
    return "delay" if base_letter(name.text) == "τ" and (of_frequency or not argument) and words.of_delay else None
