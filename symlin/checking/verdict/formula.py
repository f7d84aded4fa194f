"""Judges each statement of a formula, keeps the gravest outcome, and finds the repair after which all of it holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import chain, islice, takewhile

from symlin.checking.scope import cues
from symlin.checking.scope.sites import Site, Step
from symlin.checking.scope.steps import EQUALS, ORDERS, with_steps
from symlin.checking.scope.tables import as_continuation
from symlin.checking.verdict import accounting, rules
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.judge import Judge
from symlin.checking.verdict.judgement import Judgement
from symlin.checking.verdict.outcome import Outcome, Repair
from symlin.checking.verdict.readings import is_mirror
from symlin.checking.verdict.trial import Trial
from symlin.latex.kinds import REAL_TYPES, Kind
from symlin.latex.links import Link
from symlin.model import limits
from symlin.model.errors import InternalError, LimitError, SymlinError

_SUGGESTIONS = 6  # repairs of one link that are tried on the whole formula


class _Worth(IntEnum):
    """What a repair makes of the whole formula."""

    NOTHING = 0
    NONE_FALSE = 1  # enough in a text, where other links may not be judged
    ALL_PROVED = 2


def judgement_of(site: Site, bench: Bench) -> Judgement:
    outcome, suggestion = Outcome.skipped(*site.problem or ("limit", "")), None
    try:
        with limits.time_limit():
            outcome = outcome if site.problem else _Check(site, bench, repairing=True).run()
            suggestion = _suggestion(outcome, site, bench)
    except (LimitError, RecursionError) as error:
        reason = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        outcome = outcome if outcome.message else Outcome.skipped("limit", reason)
    except SymlinError:
        raise
    except Exception as error:
        raise InternalError(repr(error)) from error
    return Judgement(
        outcome.status,
        outcome.message,
        outcome.notes,
        outcome.span,
        suggestion,
        outcome.rule,
        outcome.malformed,
        outcome.warns,
    )


def rival_repair(site: Site, bench: Bench, suggestion: str) -> str | None:
    """Another repair that is as small as the suggestion and as good, and says something else."""
    with limits.time_limit(2 * limits.FORMULA_SECONDS):
        outcome = _Check(site, bench.sparing_no_repair(), repairing=True).run()
        repairs, earlier = iter(outcome.repairs or ()), list[Repair]()
        while (chosen := next(repairs, None)) and chosen.latex != suggestion:
            earlier.append(chosen)
        if chosen is None:
            raise LimitError("the search for repairs did not finish")
        worth = _worth(chosen, site, bench)
        near = chain(earlier, takewhile(lambda each: each.cost == chosen.cost, repairs))
        others = (each for each in near if each.cost == chosen.cost and each.sides != chosen.sides)
        return next((each.latex for each in others if _worth(each, site, bench) >= worth), None)


def statement_outcomes(site: Site, bench: Bench) -> list[Outcome]:
    check = _Check(site, bench, repairing=False)
    return [check.accounted(step) for step in site.steps]


def _suggestion(outcome: Outcome, site: Site, bench: Bench) -> str | None:
    lesser = None
    for repair in islice(outcome.repairs or (), _SUGGESTIONS):
        if (worth := _worth(repair, site, bench)) is _Worth.ALL_PROVED:
            return repair.latex
        lesser = lesser or (repair.latex if worth else None)
    return lesser


def _worth(repair: Repair, site: Site, bench: Bench) -> _Worth:
    edited = site.settings.parse(repair.latex)
    if site.is_cell:
        edited = [as_continuation(edited[0], site.steps[0].statement.relations[0])]
    again = with_steps(replace(site, formula=replace(site.formula, latex=repair.latex)), edited)
    if _repeats(again) > _repeats(site):
        return _Worth.NOTHING
    found = _Check(again, bench, repairing=False).run()
    # The repaired link is proved, though it may now only say again what the text has defined.
    if found.status == "proved" or (found.status == "definition" and [len(each.links) for each in again.steps] == [1]):
        return _Worth.ALL_PROVED
    return _Worth.NOTHING if site.settings.literal or found.status == "refuted" or found.warns else _Worth.NONE_FALSE


def _repeats(site: Site) -> int:
    """How many statements only say again what another does."""
    spelt = {
        tuple(term.spelling for term in (*each.statement.terms, *each.statement.conditions)) for each in site.steps
    }
    return len(site.steps) - len(spelt)


class _Check:
    def __init__(self, site: Site, bench: Bench, *, repairing: bool) -> None:
        self.site, self.settings, self.bench, self.repairing = site, site.settings, bench, repairing
        self.supposed: tuple[Kind, ...] = ()  # the types whose symmetry a premise states

    def run(self) -> Outcome:
        typed, parsed = self.settings.is_typed, [step.statement for step in self.site.steps]
        outcomes = [self.accounted(step) for step in self.site.steps]
        if not outcomes:
            return Outcome.skipped("no-equation", "it states no equation")
        outcomes = accounting.as_possible_conditions(outcomes, parsed, typed=typed)
        outcomes = accounting.for_one_type(outcomes, parsed) if typed else outcomes
        stated = [each for each, one in zip(outcomes, parsed, strict=True) if one.relations or typed] or outcomes
        gravest = min(stated, key=lambda each: 1.5 if each.rule in self.settings.ignored else each.gravity)
        if gravest.status != "proved":
            return gravest
        if unread := next((each for each in outcomes if each.status == "definition" and each.span), None):
            return Outcome.skipped("partly-judged", f"{unread.notes[0]}; the rest {gravest.message}", unread.span)
        proved = [outcome for outcome in outcomes if outcome.status == "proved"]
        message = "; ".join(dict.fromkeys(outcome.message for outcome in proved))
        return replace(gravest, message=message, notes=tuple(dict.fromkeys(n for each in proved for n in each.notes)))

    def accounted(self, step: Step) -> Outcome:
        statement, unread = step.statement, None
        if self.settings.literal:
            unread = accounting.unread_words(statement, self.settings)
            step = replace(step, statement=replace(statement, caveat=statement.caveat or unread))
        outcome = self._statement(step)
        if not self.settings.literal and outcome.status not in ("refuted", "proved") and not self.site.words.quoted:
            found = rules.flaw_in(self.site, step, self.bench)
            outcome = found if found and (found.gravity < outcome.gravity or not outcome.malformed) else outcome
        if statement.side == "premise":
            mirrored = outcome.status == "proved" and is_mirror(outcome.readings[0]) and not statement.conditions
            self.supposed = outcome.kinds if mirrored and len(outcome.kinds) == 2 else ()
        return accounting.accounted(outcome, statement, unread if self.settings.is_typed else None)

    def _statement(self, step: Step) -> Outcome:
        statement, links = step.statement, list(step.links)
        if statement.continues and step.tail is None:
            return Outcome.skipped("no-equation", "it continues no equation that symlin has read")
        # In a text, an inequality alone is a condition or a specification.
        if not set(statement.relations) & {*EQUALS, "↔", *ORDERS * self.settings.is_typed}:
            error = next((term.error for term in statement.terms if term.error and term.error.malformed), None)
            return Outcome.unreadable(error) if error else Outcome.skipped("no-equation", "it states no equation")
        judge = Judge(self.bench, self.site, step, lambda trial: self._narrow(trial, step), repairing=self.repairing)
        if self.settings.literal and not self._narrow(judge.trials(links[0]).local, step):
            return Outcome.skipped("impossible", "it names another type than the one given")
        if step.tail and step.tail.before and not _is_proved(judge.proof(links[0])):
            mended = replace(links[0], left=step.tail.before)  # the display before may end in a slip
            links[0] = mended if _is_proved(judge.proof(mended)) else links[0]
        return self._defining(judge, step, links) if step.definition else self._claiming(judge, step, links)

    def _claiming(self, judge: Judge, step: Step, links: Sequence[Link]) -> Outcome:
        """H(z) = Σ h[n] z^{-n} = 1 + z^{-1} puts in the taps of a filter that symlin has not met."""
        found = judge.chain(links)
        described = any(fact.value and not (fact.relating or fact.subject.endswith("!")) for fact in step.facts)
        if described and found.rule in ("normalisation", "undefined-name"):
            return Outcome("definition", "describes a particular filter")
        return found

    def _narrow(self, trial: Trial, step: Step) -> bool:
        """To the types that a formula taken at its word names. False if the options rule them out."""
        statement = step.statement
        if not self.settings.literal:
            return True
        general = statement.side in ("conclusion", "equivalent") or re.search(
            r"\b(?:all|any|every)\b.*\b[hN]\b", statement.remarks
        )
        trial.narrow((self.supposed or REAL_TYPES) if general and not self.settings.kinds else ())
        return trial.narrow(cues.kinds_named(statement.remarks))

    def _defining(self, judge: Judge, step: Step, links: Sequence[Link]) -> Outcome:
        """A second definition is a claim: it agrees with the first, or nearly does, or is a new example."""
        definition, error = step.definition, step.statement.terms[1].error
        if definition is None or (error and (error.malformed or self.settings.literal)):
            return Outcome.unreadable(error) if error else judge.chain(links)
        first = judge.chain(links[:1]) if definition.tried and not judge.trials(links[0]).only_define else None
        if first and (
            first.status == "refuted" or (first.status == "skipped" and definition.binding and self.settings.is_typed)
        ):
            return first
        repeated = first and not links[0].aspect and any(each.view.left == each.view.right for each in first.readings)
        if first and first.status in ("proved", "tested") and not repeated:
            return judge.chain(links)
        rest = judge.chain(links[1:]) if links[1:] else Outcome("definition", definition.message)
        worded = any(tree.kind == "name" or tree.error for tree in links[0].right.walk())
        if rest.status == "skipped" and worded and not (rest.warns or self.settings.literal):
            for bridge in (
                replace(links[0], right=each.right) for each in links[1:] if each.relation == "=" and not each.aspect
            ):
                if not links[0].aspect and (found := judge.chain([bridge])).status == "refuted":
                    return found
        if first and first.warns and rest.status != "refuted":
            return first
        if first and first.rule == "unreadable" and rest.status == "definition":
            return replace(rest, span=first.span, notes=(f"not read: {first.message}",))
        return (
            replace(rest, message=f"{definition.message}; the rest {rest.message}") if rest.status == "proved" else rest
        )


def _is_proved(outcome: Outcome | None) -> bool:
    return bool(outcome and outcome.status == "proved")
