"""Slips in the indices of sums and integrals, which need no knowledge of what the names mean."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import sympy

from symlin.checking.scope.selection import Selection
from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict import messages
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.case import Failure, with_instances
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules.registry import rule
from symlin.latex.links import Link, Reading
from symlin.latex.reading import letters
from symlin.latex.reading.expressions import read_alone
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree
from symlin.model import terms


class _Side(NamedTuple):
    link: Link
    value: sympy.Expr  # of its right side
    outside: set[str]  # the letters of the terms before it, and of its conditions
    places: dict[str, Tree]


def _sides(site: Site, step: Step, bench: Bench) -> Iterator[_Side]:
    for link in (each for each in step.links if each.relation == "=" and each.aspect != "pair"):
        binds = any(tree.kind in ("summation", "integral") for tree in link.right.walk())
        itself = replace(link, left=link.right, aspect=None, conditions=())
        if binds and isinstance(found := bench.trial(site, [itself], Selection()).first_reading(itself), Reading):
            first = read_alone(link.head, site.settings)
            named = {tree.key for each in (*link.conditions, *[link.head] * (not first)) for tree in each.walk()}
            yield _Side(
                link,
                found.view.right,
                named | {x.name for x in (first[0].free_symbols if first else ())},
                found.usage.places,
            )


def _sums(term: sympy.Expr) -> list[terms.Summation]:
    return sorted(term.atoms(terms.Summation), key=sympy.default_sort_key)


@rule("error")
def unbound_index(site: Site, step: Step, bench: Bench) -> Outcome | None:
    r"""An index stands in a sum that does not run over it, and the other side lacks it.

    It is an error if another sum runs over that letter, if it is an exponent of z, or if the sum's own index is
    already taken by the other side. Otherwise it may be a parameter, and this is a warning.

    Example:
        $$y[n] = \sum_{l=1}^{2} a_l y[n-l] + \sum_{k=0}^{1} b_k x[n-l]$$
    """
    for link, value, outside, places in _sides(site, step, bench):
        if not (outside and any(link.head.calls())):
            continue
        bound = {each.args[1].name for each in _sums(value)}
        for total in _sums(value):
            ends = set().union(*(end.free_symbols for each in _sums(value) for end in each.args[2:]))
            for x in sorted(total.free_symbols & value.free_symbols - ends, key=str):
                counts = (
                    base_letter(x.name) in letters.INDICES | site.settings.indices
                    and "_" not in x.name
                    or x.name in bound
                )
                elsewhere = any(
                    each.has_letter(x.name)
                    for each in step.statement.terms
                    if not any(t.kind == "summation" for t in each.walk())
                )
                if (
                    not counts
                    or x.name in outside
                    or elsewhere
                    or x.name not in places
                    or bench.facts.around(x.name, site)[0]
                ):
                    continue
                powers = any(
                    each.base.is_Symbol and each.base.name == "z" and each.exp.has(x) for each in total.atoms(sympy.Pow)
                )
                sure = x.name in bound or powers or total.args[1].name in outside
                message = f"the index {x} is not bound: no sum runs over it here, and the other side lacks it"
                span = places[x.name].start, places[x.name].end
                if sure and (change := _change_with(x, link, site, bench)):
                    return Outcome("refuted", f"{message}; {change}", span, rule="unbound-index")
                if sure or any(each.has(x) for each in total.atoms(terms.Applied)):
                    return replace(Outcome.warning("unbound-index", message, span), malformed=True)
    return None


def _change_with(index: sympy.Symbol, link: Link, site: Site, bench: Bench) -> str | None:
    """A point at which the right side changes with the index, as the left side cannot."""
    itself = replace(link, left=link.right, aspect=None)
    failure = Failure.of(itself, bench.trial(site, [itself], Selection()))
    if failure is None:
        return None
    claim = failure.reading.claims[0]
    verdict = failure.trial.oracle.verdict(
        with_instances(replace(claim, right=terms.substitute(claim.right, {index: index + 1})))
    )
    found = verdict.counterexample
    if found is None or found.right is None:
        return None
    place = messages.place_of(verdict, failure.reading, 0, failure.trial.scope)
    values = messages.show(found.left), messages.show(found.right)
    return f"at {place} the right side is {values[0]}, and with {index} one more it is {values[1]}"


@rule("warning")
def misplaced_index(site: Site, step: Step, bench: Bench) -> Outcome | None:
    r"""A sum or an integral leaves out a letter that it should have, or runs over one that is already taken.

    Example:
        $$y[n] = \sum_{k=0}^{N-1} g[n] x[n-k]$$
    """
    for link, value, outside, _places in _sides(site, step, bench):
        head = step.definition.head if step.definition else None
        own = head.parameter if head and head.key[1] == "index" else None
        for total in _sums(value):
            body, index = total.args[:2]
            samples = [each for each in sympy.Mul.make_args(body) if isinstance(each, terms.Applied)]
            if samples and sum(tree.key == index.name for tree in link.right.walk() if tree.kind == "name") == 1:
                return _warn(f"the sum runs over {index}, which its terms lack", link)
            if (
                index.name == own
                and _is_written(own, link)
                and index.name in outside
                and own not in {x.name for x in value.free_symbols}
            ):
                return _warn(f"the sum runs over {index}, which is the index of the left side", link)
            places = [each.args[-1] for each in samples]
            if len(places) == 2 and any(
                a.name == own and b == a - index for a, b in (places, places[::-1]) if a.is_Symbol
            ):
                return _warn(f"this is a convolution, but for a factor that has {own} in place of {index}", link)
        transforms = value.has(terms.Integration) and value.has(terms.Exp) and value.has(terms.Applied)
        if own and transforms and own not in {x.name for x in value.free_symbols}:
            return _warn(f"the left side depends on {own}, and this integral does not", link)
    return None


def _is_written(index: str | None, link: Link) -> bool:
    return any(tree.kind == "summation" and tree.sub and tree.sub.has_letter(index or "") for tree in link.right.walk())


def _warn(message: str, link: Link) -> Outcome:
    return Outcome.warning("misplaced-index", message, (link.right.start, link.right.end))
