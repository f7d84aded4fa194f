"""An empty proof is no proof: what holds only because its terms have vanished, or because a case never applies."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import sympy

from symlin.checking.scope.facts import Fact
from symlin.checking.scope.settings import Settings
from symlin.checking.scope.sites import Step
from symlin.checking.verdict.oracle import Oracle, is_possible, is_undefined_somewhere
from symlin.latex.implied import LONG_ENOUGH
from symlin.latex.links import Link, Reading
from symlin.latex.reading.expressions import read_alone
from symlin.latex.syntax.trees import Tree
from symlin.model import terms
from symlin.model.claims import Claim
from symlin.model.filters import Symmetry


def _vanishes(term: sympy.Expr, claim: Claim, oracle: Oracle) -> bool:
    return oracle.proves(Claim(term, sympy.S.Zero, claim.setting))


def vanishes_for_its_type(readings: Sequence[Reading], oracle: Oracle) -> bool:
    """Whether each side is zero for this type, though the formula does not say that any is."""
    claims = [claim for reading in readings for claim in reading.claims]
    stated = any(0 in (reading.view.left, reading.view.right) for reading in readings)
    typed = all(reading.has_taps and reading.filter and reading.filter.type for reading in readings)
    return (
        typed and not stated and all(claim.relation == "=" and _vanishes(claim.left, claim, oracle) for claim in claims)
    )


def vanishes_through_facts(reading: Reading, oracle: Oracle) -> bool:
    """Whether each side is zero, though neither is written so."""
    return all(claim.relation == "=" and _vanishes(claim.left, claim, oracle) for claim in reading.claims)


def _parts(term: sympy.Basic, binders: tuple[sympy.Basic, ...] = ()) -> Iterator[sympy.Expr]:
    """Each tap, within the sums that bind its index; the count of each sum; the width of each integral."""
    if isinstance(term, terms.Tap):
        part = term
        for binder in reversed(binders):
            part = terms.Summation(part, *binder.args[1:])
        yield part
    elif isinstance(term, terms.Summation):
        if not binders and not any(end.is_infinite for end in term.args[2:]):
            yield terms.Summation(1, *term.args[1:])
        yield from _parts(term.args[0], (*binders, term))
    elif isinstance(term, terms.Integration):
        yield terms.difference(*term.args[2:])
    elif not isinstance(term, terms.Binder):
        yield from (part for arg in term.args for part in _parts(arg, binders))


def _empty_parts(reading: Reading, oracle: Oracle) -> int:
    """How many of its taps lie outside the filter, and of its sums have no terms, at every length but the shortest."""
    claim = reading.claims[0]
    filters = (replace(f, symmetry=Symmetry.GENERAL) if f.is_arbitrary else f for f in claim.setting.filters)
    general = replace(claim, setting=replace(claim.setting, filters=tuple(filters)))
    general = general.assuming(
        *(sympy.Ge(f.length, LONG_ENOUGH) for f in claim.setting.filters if f.length.free_symbols)
    )
    parts = [part for side in (claim.left, claim.right) for part in _parts(side)]
    return sum(part.free_symbols <= set(claim.symbols) and _vanishes(part, general, oracle) for part in parts)


def is_empty_repair(original: Reading, repaired: Reading, oracle: Oracle) -> bool:
    """Pushing an index out of the taps, or emptying a sum, repairs nothing. Nor does implying new conditions."""
    before, after = original.claims[0], repaired.claims[0]
    new = set(after.setting.conditions) - set(before.setting.conditions)
    points = (each for each in new if each.func is sympy.Ne or each in repaired.usage.assumed)
    narrowed = any(
        not oracle.proves(Claim(terms.where(sympy.S.One, each), sympy.S.One, before.setting)) for each in points
    )
    narrowed |= bool(repaired.usage.narrowings)
    emptied = _empty_parts(repaired, oracle)
    return narrowed or (emptied > 0 and emptied > _empty_parts(original, oracle))


def has_conflicting_cases(reading: Reading, oracle: Oracle) -> bool:
    """Whether a case that an earlier one hides is false. A case for one value may well stand beside a general one."""
    for claim in reading.claims:
        for cases in claim.left.atoms(terms.Cases) | claim.right.atoms(terms.Cases) if reading.usage.cases else ():
            ranked = cases.branches[::-1]
            ranked.sort(key=lambda each: (each[1] is sympy.true, each[1].func is not sympy.Eq))
            other = {cases: terms.Cases(*(part for branch in ranked for part in branch))}
            turned = replace(claim, left=claim.left.xreplace(other), right=claim.right.xreplace(other))
            if turned != claim and oracle.refutes(turned):
                return True
    return False


def left_out(reading: Reading, oracle: Oracle) -> str | None:
    """What the formula names, by a range or by an impulse, and a proof "wherever it is defined" passes over."""
    usage = reading.usage
    ranged = {x for each in usage.stated if each.func is not sympy.Ne for x in each.free_symbols if x.is_integer}
    for claim in reading.claims:
        own = tuple(each for each in claim.setting.conditions if each not in usage.assumed or each in usage.stated)
        stated = replace(claim, setting=replace(claim.setting, conditions=own))
        impulses = {
            sign * each.args[0]
            for side in (claim.left, claim.right)
            for each in side.atoms(terms.Delta)
            for sign in (1, -1)
        }
        if any(each.func is sympy.Ne and each.lhs in impulses for each in usage.assumed):
            return "it has no value at the place of its impulse, which is therefore not judged"
        for each in (each for each in usage.assumed if each.has(terms.Remainder) and each.free_symbols <= ranged):
            if not oracle.proves(Claim(terms.where(sympy.S.One, each), sympy.S.One, stated.setting)):
                return "a limit or an index in it is not an integer at some of the values stated for it"
        indexed = any(
            x.name.islower() and (x in ranged or x.name in usage.universal) for x in claim.symbols if x.is_integer
        )
        divides = any(side.has(terms.Quotient) and not side.has(sympy.oo) for side in (claim.left, claim.right))
        if indexed and divides and is_undefined_somewhere(stated):
            return "it holds wherever it has a value, but it has none at some of the indices stated for it"
    return None


def cases_met(readings: Sequence[Reading]) -> set[tuple[int, ...]]:
    """The places of those cases in the readings that apply at some length of their filter."""
    met: set[tuple[int, ...]] = set()
    for rank, reading in enumerate(readings):
        claim, sizes = reading.claims[0], set(reading.claims[0].setting.sizes)
        for place, conditions in enumerate(reading.usage.cases):
            of_lengths = [each if each.free_symbols <= sizes else None for each in conditions]
            for at, own in enumerate(of_lengths):
                earlier = [sympy.Not(each) for each in of_lengths[:at] if each is not None]
                wanted = [*earlier, *([] if own is None else [own])]
                if sympy.false not in wanted and is_possible(claim.assuming(*wanted)):
                    met.add((rank, place, at))
    return met


def only_names_a_pair(link: Link) -> bool:
    """X(z) = 𝒵{x[n]} and x[n] ↔ X(z) say what symlin takes for granted, so they are true of its reading only."""
    sides = link.left, link.right
    calls = [name.text for side in sides for name, _ in side.calls()]
    sums = [tree for side in sides for tree in side.walk() if tree.kind == "sum"]
    plain = all(len(each.parts) == 1 and not each.parts[0].text for each in sums) and all(
        len(side.factors) == 2 for side in sides
    )
    marks = any(tree.kind in ("operator", "number", "fraction", "at") for side in sides for tree in side.walk())
    return plain and not marks and len(calls) == (2 if link.aspect else 3) and len(set(calls)) == len(calls)


def restates(step: Step, link: Link, facts: Iterable[Fact], scope: Settings) -> bool:
    """Whether a definition says no more than the lines that supplied the facts on its own subject."""
    subjects = {fact.subject for fact in step.facts}
    branches = [tree.parts[0] for tree in link.right.walk() if tree.kind == "branch"] or [link.right]
    bodies = [fact.body for fact in facts if fact.body and fact.subject in subjects]
    bodies += [tree.parts[0] for body in bodies for tree in body.walk() if tree.kind == "branch"]
    bare = replace(scope, meanings={}, values={}, examples={})

    def view(tree: Tree) -> object:
        found = read_alone(tree, bare)
        return found[0] if found else tree.spelling

    return bool(bodies) and set(map(view, branches)) <= {*map(view, bodies), 0}
