"""Checks one formula: learns what its statements teach, judges the rest, and keeps the gravest outcome."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import sympy

from symlin.checking import accounting, examples, naming
from symlin.checking.accounting import EQUALS, ORDERS
from symlin.checking.context import cues
from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.checking.documents.passages import Formula
from symlin.checking.findings import Finding
from symlin.checking.implied import implied_link
from symlin.checking.judging.doubts import is_mirror
from symlin.checking.judging.judge import Judge
from symlin.checking.judging.oracle import Oracle
from symlin.checking.judging.outcome import Outcome
from symlin.checking.judging.repairs import Repairer
from symlin.checking.judging.scenes import relates_response_to_amplitude
from symlin.checking.judging.trial import Trial
from symlin.checking.learning import Lesson, lesson_of
from symlin.latex.kinds import REAL_TYPES, Kind
from symlin.latex.links import Link, Reading
from symlin.latex.reading.expressions import read_alone
from symlin.latex.reading.letters import is_angle
from symlin.latex.scope import Convention
from symlin.latex.syntax.layout import statements
from symlin.latex.syntax.trees import Statement, Tree
from symlin.model import limits, terms
from symlin.model.errors import InternalError, LimitError, SymlinError

_GRAVITY = ("refuted", "skipped", "tested", "proved", "definition")
_SUGGESTIONS = 6  # repairs of one link that are tried on the whole formula


@dataclass(frozen=True)
class Tail:
    """The end of a chain that the next display may continue. `broken` is the term before, if that link failed."""

    head: Tree
    last: Tree
    conditions: tuple[Tree, ...] = ()
    broken: Tree | None = None


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    suggestion: str | None = None
    tail: Tail | None = None
    symmetry: int = 0  # the sign of a symmetry condition that the formula states

    def placed(self, formula: Formula) -> Finding:
        outcome, locator = self.outcome, formula.locator
        span = locator.source_span(*outcome.span) if outcome.span else None
        start = locator.place(0)
        message, *notes = (text.replace(f"{start.file}, line", "line") for text in (outcome.message, *outcome.notes))
        return Finding(
            formula.source,
            outcome.status,
            message,
            start,
            locator.place(len(formula.source)),
            locator.rewrite(self.suggestion) if self.suggestion else None,
            (locator.place(span[0]), locator.place(span[1])) if span else None,
            tuple(notes),
            formula.display,
            outcome.malformed,
        )


def parse(formula: Formula) -> list[Statement] | str:
    """The statements of a formula, or why it has none."""
    try:
        with limits.time_limit():
            return formula.problem or statements(formula.latex)
    except LimitError as error:
        return str(error)


def check_formula(
    latex: str,
    parsed: Sequence[Statement],
    context: Context,
    around: Surroundings,
    oracle: Oracle,
    tail: Tail | None,
    *,
    repairing: bool = True,
) -> Result:
    """Teaches `context` what the formula defines."""
    before, result = context.copy(), None
    try:
        with limits.time_limit():
            result = _Check(latex, context, around, oracle, repairing=repairing).run(parsed, tail)
            for repaired in islice(result.outcome.repairs or (), _SUGGESTIONS):
                edited = statements(repaired)
                if parsed[0].continues and not edited[0].relations:  # a table's cell, whose = is not written
                    edited[0] = replace(edited[0], relations=("=",), continues=True)
                if _repeats(edited) > _repeats(parsed):
                    continue
                again = _Check(repaired, before.copy(), around, oracle, repairing=False).run(edited, tail)
                if again.outcome.status == "proved":
                    return replace(result, suggestion=repaired)
    except (LimitError, RecursionError) as error:
        reason = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        return result or Result(Outcome("skipped", reason))
    except SymlinError:
        raise
    except Exception as error:
        raise InternalError(repr(error)) from error
    return result


def _repeats(parsed: Sequence[Statement]) -> int:
    """How many statements only say again what another does."""
    return len(parsed) - len({tuple(term.spelling for term in (*each.terms, *each.conditions)) for each in parsed})


def anticipate(latex: str, parsed: Sequence[Statement], context: Context, around: Surroundings) -> None:
    """Learns the definitions that come after the formula that uses them, as in "where b[k] = ..."."""
    for statement in parsed:
        own = any({first.text, first.key} & context.roles.keys() for first in statement.terms[0].factors[:1])
        if not own and (lesson := lesson_of(statement, latex, context, around)):
            lesson.learn()


def _gives_amplitude(reading: Reading) -> bool:
    return any(each.operands[0].is_Symbol for each in reading.view.left.atoms(terms.Amplitude))


class _Check:
    def __init__(self, latex: str, context: Context, around: Surroundings, oracle: Oracle, *, repairing: bool) -> None:
        self.latex, self.context, self.around, self.oracle, self.repairing = latex, context, around, oracle, repairing
        self.symmetries: set[int] = set()  # the signs of the symmetry conditions that it states
        self.supposed: tuple[Kind, ...] = ()  # the types whose symmetry a premise states

    def run(self, parsed: Sequence[Statement], tail: Tail | None) -> Result:
        parsed = accounting.with_conditions(parsed, self.context)
        if not self.context.literal:
            for statement in parsed:
                naming.learn_names(statement, self.context)
        used = {tree.text for statement in parsed[:1] for term in statement.terms[1:] for tree in term.walk()}
        later = [each for each in parsed[1:] if each.terms[0].factors and each.terms[0].factors[0].text in used]
        anticipate(self.latex, later, self.context, self.around)
        outcomes = []
        for statement in parsed:
            outcome, following = self._statement(statement, tail)
            tail = tail if statement.trailing else following
            unread = accounting.unread_words(statement, self.context) if self.context.is_typed else None
            outcomes.append(accounting.accounted(outcome, statement, unread))
            if statement.side == "premise":
                mirrored = outcome.status == "proved" and is_mirror(outcome.readings[0]) and not statement.conditions
                self.supposed = outcome.kinds if mirrored and len(outcome.kinds) == 2 else ()
        if not outcomes:
            return Result(Outcome("skipped", "it states no equation"))
        outcomes = accounting.as_possible_conditions(outcomes, parsed, typed=self.context.is_typed)
        outcomes = accounting.for_one_type(outcomes, parsed) if self.context.is_typed else outcomes
        stated = [
            o for o, each in zip(outcomes, parsed, strict=True) if each.relations or self.context.is_typed
        ] or outcomes
        gravest = min(stated, key=lambda outcome: (_GRAVITY.index(outcome.status), not outcome.malformed))
        if gravest.status == "proved":
            proved = [outcome for outcome in outcomes if outcome.status == "proved"]
            notes = dict.fromkeys(note for outcome in proved for note in outcome.notes)
            message = "; ".join(dict.fromkeys(outcome.message for outcome in proved))
            gravest = replace(gravest, message=message, notes=tuple(notes))
        return Result(gravest, None, tail, sum(self.symmetries))

    def _statement(self, statement: Statement, tail: Tail | None) -> tuple[Outcome, Tail | None]:
        context = self.context
        if statement.continues and tail is None:
            statement = replace(statement, continues=False, relations=statement.relations[1:])
            if not statement.relations:
                return Outcome("skipped", "it continues no equation that symlin has read"), None
        tail = tail if statement.continues else None
        if tail and tail.conditions and statement.conditions:
            tail = Tail(tail.head, tail.head)  # another case of the same left side
        chain = [*([tail.last] if tail else []), *statement.terms]
        head = tail.head if tail else chain[0]
        conditions = statement.conditions + (tail.conditions if tail else ())
        following = Tail(head, chain[-1], conditions)
        # In a text, an inequality alone is a condition or a specification.
        if not set(statement.relations) & {*EQUALS, "↔", *ORDERS * self.context.is_typed}:
            error = next((term.error for term in chain if term.error and term.error.malformed), None)
            return Outcome.unreadable(error) if error else Outcome("skipped", "it states no equation"), following
        defining = not context.literal and naming.learn_defining_sum(statement, context, self.around)
        inferred = None
        if not context.literal:
            naming.learn_convolution(statement, context, self.around)
            inferred = examples.learn_from_chain(statement, self.latex, context, self.around)
        concluded = context.literal and statement.side in ("conclusion", "equivalent")
        lesson = None if defining or concluded else lesson_of(statement, self.latex, context, self.around)
        if lesson and "↔" in statement.relations:
            lesson.learn()  # y[n] = ... ↔ Y(z)
        trial = Trial(context, self.around, self.oracle)
        if context.literal:
            general = concluded or re.search(r"\b(?:all|any|every)\b.*\b[hN]\b", statement.remarks)
            trial.narrow((self.supposed or REAL_TYPES) if general and not context.kinds else ())
            met = trial.narrow(cues.kinds_named(statement.remarks))
            statement = replace(statement, caveat=statement.caveat or accounting.unread_words(statement, context))
            if not met:
                return Outcome("skipped", "it names another type than the one given"), following
        links = self._links(statement, chain, head, conditions, lesson)
        judge = Judge(trial, Repairer(self.latex, statement.terms, context, self.oracle) if self.repairing else None)
        if tail and tail.broken and links:
            mended = replace(links[0], left=tail.broken)
            if isinstance(trial.first_reading(mended), Reading) and trial.proof([mended]):
                links[0] = mended
        implied = implied_link(statement, context, self.around) if lesson else None
        claimed = judge.judge([implied]) if implied else None
        outcome = self._judged(judge, links, lesson, chain)
        if claimed and claimed.status == "refuted":
            return claimed, following
        settled = claimed and claimed.scene and claimed.scene.size.origin
        if claimed and claimed.status == "proved" and settled and len(links) == 1 and outcome.status == "definition":
            return claimed, following
        if outcome.status == "proved" and any(inferred in each.usage.examples for each in outcome.readings):
            outcome = Outcome("definition", "describes a particular filter, and its steps agree with one another")
        if outcome.status == "refuted" and outcome.span and outcome.span[1] == chain[-1].end:
            following = replace(following, broken=chain[-2])
        if (
            outcome.status in ("skipped", "refuted")
            and len(head.factors) == 2
            and head.factors[0].key in (*context.roles, "y")
        ):
            context.doubt_examples()
        if outcome.status == "proved" and not context.literal:
            self._remember(trial, links, outcome)
        return outcome, following

    def _links(
        self, statement: Statement, chain: list[Tree], head: Tree, conditions: tuple[Tree, ...], lesson: Lesson | None
    ) -> list[Link]:
        links = []
        literal = self.context.literal
        bounded = any(relation not in (*EQUALS, "~", "→") for relation in statement.relations)
        ends = (tree.sup for term in chain for tree in term.walk() if tree.kind == "summation")
        summed = any(end and not any(tree.kind == "infinity" for tree in end.walk()) for end in ends)
        for at, relation in enumerate(statement.relations):
            doubt = (
                statement.caveat
                or statement.stray
                or ("it is mixed with inequalities" if bounded and not literal else None)
            )
            if relation == ":=" and not literal:
                doubt = "it is marked as a definition"
            if at == 0 and lesson and lesson.restatement and not lesson.binding:
                doubt = "it may be a new definition"
            inherited = statement.continues and at == 0
            link = Link(chain[at], chain[at + 1], head, conditions, inherited, summed, doubt, remarks=statement.remarks)
            if relation in EQUALS and is_angle(head.factors) and set(statement.relations) <= set(EQUALS):
                links.append(replace(link, left=head, inherited=statement.continues, aspect="phase"))
            elif relation in (*EQUALS, *ORDERS, "↔"):
                links.append(
                    replace(
                        link,
                        relation=relation if relation in ORDERS else "=",
                        aspect="pair" if relation == "↔" else None,
                    )
                )
        return links

    def _judged(self, judge: Judge, links: list[Link], lesson: Lesson | None, chain: list[Tree]) -> Outcome:
        if lesson and lesson.restatement:
            first = judge.judge(links if lesson.numerical else links[:1])
            unjudged = first.status == "skipped" and lesson.binding and self.context.is_typed
            if first.status in ("refuted", "tested") or unjudged:
                return first
            repeated = any(reading.view.left == reading.view.right for reading in first.readings)
            lesson = None if first.status == "proved" and not repeated else lesson
        if lesson is None:
            return judge.judge(links, list(self._bridges(links)))
        if error := chain[1].error:
            lesson.learn()
            return (
                Outcome.unreadable(error)
                if error.malformed or self.context.literal
                else Outcome("definition", lesson.message)
            )
        links = links[:1] if lesson.numerical else links
        rest = judge.judge(links[1:]) if links[1:] else Outcome("definition", "")
        lesson.learn()
        if rest.status == "proved":
            return replace(rest, message=f"{lesson.message}; the rest {rest.message}")
        return rest if links[1:] else replace(rest, message=lesson.message)

    def _bridges(self, links: list[Link]) -> Iterator[Link]:
        """a = b = c still claims a = c where b cannot be read, or has an undefined name."""
        for link, following in zip(links, links[1:], strict=False):
            middle = read_alone(link.right, self.context)
            if (
                link.right is following.left
                and not any(each.aspect or each.relation != "=" for each in (link, following))
                and (middle is None or middle[1].usage.unknown)
            ):
                yield replace(link, right=following.right, doubt=link.doubt or following.doubt)

    def _remember(self, trial: Trial, links: list[Link], outcome: Outcome) -> None:
        """A proved statement may show the author's conventions."""
        context, scene, readings = self.context, outcome.scene, outcome.readings
        signs = {kind.symmetry.sign for kind in outcome.kinds}
        if scene is None or not readings[0].filter:
            return
        size, relation = scene.size, any(map(relates_response_to_amplitude, readings))
        if any(reading.usage.phase for reading in readings):
            context.phase_confirmed |= relation or is_mirror(readings[0]) and len(signs) > 1
        elif signs == {-1} and (relation or _gives_amplitude(readings[0])) and not readings[0].usage.two_signs:
            earlier = context.conventions.get(-1)
            factor = scene.factor or (earlier.factor if earlier else sympy.S.One)
            new = earlier is None or earlier.factor != factor or (relation and earlier.level >= 0)
            if new and not trial.holds(links, replace(scene, factor=-factor), outcome.kinds[0]):
                # A relation between H and A defines A, and so outlasts its section.
                context.conventions[-1] = Convention(factor, self.around.origin, -1 if relation else self.around.level)
        rivals = [each for each in context.sizes if each.name == size.name and each != size]
        unsettled = size in context.sizes and any(not each.origin for each in (size, *rivals))
        if unsettled and not any(
            trial.holds(links, replace(scene, size=each), kind) for each in rivals for kind in outcome.kinds
        ):
            settled = replace(size, origin=size.origin or self.around.origin)
            context.sizes = [settled, *(each for each in context.sizes if each.name != size.name)]
        if len(links) == 1 and size.first == 0 and is_mirror(readings[0]):
            if not context.sizes and size.symbol is not None and size.length.coeff(size.symbol) == 1:
                context.sizes = [replace(size, origin=self.around.origin)]
            self.symmetries |= signs
