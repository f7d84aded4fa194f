"""Follows a document as a reader does, passage by passage, and checks each formula where it stands."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from textwrap import shorten

from symlin.checking import naming
from symlin.checking.context import cues
from symlin.checking.context.columns import Columns
from symlin.checking.context.options import Options, apply, split_directive
from symlin.checking.context.prose import ProseReader
from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Expectation, Surroundings
from symlin.checking.documents.passages import Directive, Formula, Heading, Passage, Prose, SectionEnd
from symlin.checking.findings import Finding
from symlin.checking.formulas import Result, Tail, anticipate, check_formula, parse
from symlin.checking.judging.oracle import Oracle
from symlin.checking.judging.outcome import Outcome
from symlin.latex.scope import FUNCTION_FORMS
from symlin.latex.syntax.trees import Statement, Tree
from symlin.model import limits
from symlin.model.errors import InternalError, LimitError, SymlinError

_LOOKAHEAD = 24  # passages in which a definition may follow its use
_QUOTED = 200  # characters of an internal error
_SEARCHED = 200  # sums, for the first that defines a transfer function
_STEP_WORDS = 80  # characters between two steps of a derivation
_SLIDES = range(6, 9)  # the levels of slides and paragraph titles, which definitions outlive
_IMAGINARY_AMPLITUDE = re.compile(r"[^=]*\([^=]*=[\s&+-]*2?\s*(?:\\mathrm\s*\{)?[ji]\b[^=e]*\\sum")


class Follower:
    def __init__(self, passages: Sequence[Passage], options: Options) -> None:
        self.passages, self.options = passages, options
        self.context = self._fresh_context()
        self.oracle = Oracle(self.context.digits)
        self.prose = ProseReader(passages)
        self.spans = self.prose.narration.spans
        self.headings: list[tuple[int, tuple[int, int]]] = []  # the level and the span of each in force
        self.tail: Tail | None = None
        self.derived: tuple[Expectation, int] | None = None  # from the last display, and where that ends
        self.columns = Columns()
        self.skipping = False
        self.example_from = 0
        self._parsed: dict[int, list[Statement] | str] = {}

    def _fresh_context(self) -> Context:
        context = Context()
        apply(self.options, context)
        return context

    def findings(self) -> Iterator[Finding]:
        """A fault of symlin's own is raised last, so that it does not cost the author the other findings."""
        self._learn_notation()
        faults: list[str] = []
        for rank, passage in enumerate(self.passages):
            if isinstance(passage, Directive):
                self._obey(passage)
            elif isinstance(passage, Formula):
                try:
                    result = self._check(rank, passage)
                except InternalError as error:
                    place, result, self.tail = passage.locator.place(0), None, None
                    cell = "" if place.cell is None else f":cell {place.cell}"
                    faults.append(f"{place.file}{cell}:{place.line} has no verdict: {shorten(error.args[0], _QUOTED)}")
                if result:
                    yield result.placed(passage)
                self._parsed.pop(rank, None)
            elif isinstance(passage, Heading | SectionEnd) and not self.context.displays_only:
                self.prose.learn_sizes(self.spans[rank][0] - 1, self.context, self._level)
                self.context.close(passage.level)
                self.headings = [each for each in self.headings if each[0] < passage.level]
                self.headings += [(passage.level, self.spans[rank])] if isinstance(passage, Heading) else []
                self.tail = None
        if faults:
            raise InternalError("\n".join(faults))

    @property
    def _level(self) -> int:
        return max((level for level, _ in self.headings if level not in _SLIDES), default=0)

    def _statements(self, rank: int) -> list[Statement]:
        parsed = self._parse(rank)
        return [] if isinstance(parsed, str) else parsed

    def _parse(self, rank: int) -> list[Statement] | str:
        if rank not in self._parsed:
            passage = self.passages[rank]
            self._parsed[rank] = parse(passage) if isinstance(passage, Formula) else []
        return self._parsed[rank]

    def _learn_notation(self) -> None:
        """The first defining sum also explains the formulas before it."""
        formulas = ((rank, each) for rank, each in enumerate(self.passages) if isinstance(each, Formula))
        sums = [(rank, each) for rank, each in formulas if re.search("sum|∑", each.latex)][:_SEARCHED]
        for rank, formula in takewhile(lambda _: not (self.context.sizes or self.context.literal), sums):
            around = Surroundings(origin=self.prose.origin(formula.locator.place(0)))
            with suppress(LimitError, RecursionError), limits.time_limit():
                for statement in self._statements(rank):
                    naming.learn_defining_sum(statement, self.context, around)
                    naming.learn_convolution(statement, self.context, around)
        self.context.summed = set()

    def _obey(self, directive: Directive) -> None:
        place = directive.place
        try:
            commands, options = split_directive(directive.text)
            if "reset" in commands:
                self.context, self.tail = self._fresh_context(), None
            self.skipping |= "skip" in commands
            apply(options, self.context, f"the directive at {self.prose.origin(place)}")
        except SymlinError as error:
            cell = "" if place.cell is None else f":cell {place.cell}"
            raise type(error)(f"{place.file}{cell}:{place.line}: in this directive, {error}") from None
        if self.oracle.digits != self.context.digits:
            self.oracle = Oracle(self.context.digits)

    def _check(self, rank: int, formula: Formula) -> Result | None:
        context = self.context
        if context.displays_only and not formula.display:
            return None
        parsed = self._parse(rank)
        if not context.displays_only:
            self._read_prose(rank)
            if not isinstance(parsed, str) and (heading := self.columns.heading_of(formula, parsed, context)):
                return self._check_cell(rank, formula, parsed[0], heading)
        if not (formula.display or isinstance(parsed, str) or any({"=", ":="} & set(s.relations) for s in parsed)):
            return None
        if self.skipping or isinstance(parsed, str):
            self.skipping, self.tail = False, None
            return Result(Outcome("skipped", parsed if isinstance(parsed, str) else "a directive says to skip it"))
        tail = self.tail if formula.display else None
        if context.displays_only:
            around = Surroundings(origin=self.prose.origin(formula.locator.place(0)))
            result = check_formula(formula.latex, parsed, context, around, self.oracle, tail)
        else:
            result = self._check_in_text(rank, formula, parsed, tail)
        self.tail = result.tail if formula.display else self.tail
        return result

    def _check_cell(self, rank: int, formula: Formula, cell: Statement, heading: Tree) -> Result | None:
        """A cell may also hold a zero or a factor of its heading, so one that is not judged is passed over."""
        if self.skipping:
            return None
        equation = replace(cell, relations=("=",), continues=True)
        result = self._check_in_text(rank, formula, [equation], Tail(heading, heading))
        return result if result.outcome.status in ("proved", "refuted") else None

    def _check_in_text(self, rank: int, formula: Formula, parsed: list[Statement], tail: Tail | None) -> Result:
        context, following = self.context, self._following(rank)
        around = self.prose.surroundings(formula, self.spans[rank], [span for _, span in self.headings], context)
        soon = [each.latex for later in following[:3] if isinstance(each := self.passages[later], Formula)]
        around = replace(around, level=self._level, imaginary_amplitude=any(map(_IMAGINARY_AMPLITUDE.match, soon)))
        around = self._in_derivation(rank, around)
        context.turn_to(around.expectation.likely)
        self._learn_from(self._where_clause(rank, following), parsed, context, around)
        concrete, before = self._concrete(), context.copy()
        result = check_formula(formula.latex, parsed, context, around, self.oracle, tail)
        if result.outcome.status in ("refuted", "skipped") and any(
            t.text in ("z", "e") or t.sub for t in _trees(parsed)
        ):
            # A name may be defined, or defined anew, a little further on, with no "where" that symlin can read.
            known = dict(before.meanings)
            self._learn_from(following, parsed, before, around)
            if before.meanings != known:
                again = check_formula(formula.latex, parsed, before, around, self.oracle, tail, repairing=False)
                result = again if again.outcome.status == "proved" else result
        kinds = result.outcome.kinds
        if formula.display and 0 < len(kinds) <= 2 and all(kind.type for kind in kinds):
            self.derived = Expectation(kinds, kinds, origin=f"as at {around.origin}"), self.spans[rank][1]
        if result.symmetry:
            self.prose.expectations.add_symmetry(self.spans[rank][1] - 1, result.symmetry)
        if self._concrete() != concrete:
            self.example_from = self.spans[rank][1]
        return result

    def _in_derivation(self, rank: int, around: Surroundings) -> Surroundings:
        """After "which becomes", a formula is about the types for which the one before it holds."""
        start, narration = self.spans[rank][0], self.prose.narration
        worded = any(statement.conditions or statement.caveat for statement in self._statements(rank))
        if self.derived is None or start - self.derived[1] > _STEP_WORDS:
            return around
        expectation, before = self.derived
        qualified = self.prose.expectations.between(start, narration.sentence(start)[1])
        continued = cues.NEXT_STEP.fullmatch(narration.text, before, start) and not qualified and not worded
        return replace(around, expectation=expectation) if continued else around

    def _concrete(self) -> list[object]:
        """What changes when a new example is introduced."""
        functions = (each for key, each in self.context.meanings.items() if key[1] in FUNCTION_FORMS)
        return [self.context.examples.get(""), *(id(each) for each in functions if each.standing == "current")]

    def _read_prose(self, rank: int) -> None:
        start = self.spans[rank][0]
        self.prose.learn_sizes(start, self.context, self._level)
        if (parsed := self._statements(rank)) and self.prose.names_amplitude(self.spans[rank]):
            naming.note_amplitude(parsed[0].terms[0], self.context)
        if cues.NEW_FILTER.search(self.prose.narration.text, self.example_from, start):
            self.context.doubt_examples()
        self.example_from = max(self.example_from, start)

    def _following(self, rank: int) -> list[int]:
        """The ranks of the next few formulas of this section."""
        ahead = enumerate(self.passages[rank + 1 : rank + _LOOKAHEAD], rank + 1)
        within = takewhile(lambda each: isinstance(each[1], Prose | Formula), ahead)
        return [later for later, passage in within if isinstance(passage, Formula)]

    def _where_clause(self, rank: int, following: list[int]) -> list[int]:
        """The formulas of a "where ..." after this one. In any language, that is a word or two before each."""
        narration, end = self.prose.narration, self.spans[rank][1]
        if cues.WHERE.match(narration.text, end):
            return [later for later in following if self.spans[later][0] < narration.sentence(end + 2)[1]]
        pairs = zip([rank, *following], following, strict=False)
        gaps = (narration.text[self.spans[one][1] : self.spans[other][0]] for one, other in pairs)
        return following[: len(list(takewhile(cues.BRIEF_LINK.fullmatch, gaps)))]

    def _learn_from(self, ranks: list[int], parsed: list[Statement], context: Context, around: Surroundings) -> None:
        """Learns from later formulas the definitions that these statements use, up to the next sum that is none."""
        used = {tree.text for each in parsed for term in each.terms[not each.continues :] for tree in term.walk()}
        with suppress(LimitError, RecursionError), limits.time_limit():
            for statement in parsed if ranks else ():
                naming.learn_names(statement, context)
            for later in ranks:
                passage, found = self.passages[later], self._statements(later)
                wanted = [each for each in found if any(first.text in used for first in each.terms[0].factors[:1])]
                others = [each for each in found if not any(each is one for one in wanted)]
                if not isinstance(passage, Formula) or any(tree.kind == "summation" for tree in _trees(others)):
                    return
                used |= {tree.text for tree in _trees(wanted)}
                origin = self.prose.origin(passage.locator.place(0))
                anticipate(passage.latex, wanted, context, replace(around, origin=origin))


def _trees(statements: Sequence[Statement]) -> Iterator[Tree]:
    return (tree for statement in statements for term in statement.terms for tree in term.walk())
