"""Gathers what the words around one formula say of it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from symlin.checking.context import cues
from symlin.checking.context.expectations import Expectations
from symlin.checking.context.narration import DISPLAY, Narration, plain_words
from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Expectation, Surroundings
from symlin.checking.documents.passages import Formula, Passage, Place
from symlin.latex.reading.arithmetic import number
from symlin.latex.scope import Size, Value

Span = tuple[int, int]
_NEARBY = 1_500  # characters in which the subject is looked for
_CLAUSE = 200
_SIZES_KEPT = 3
_NOT_ONLY_TAPS = re.compile(r"[zωΩ]|omega|Omega|theta|sum|[A-Z]\s*(?:\\left)?\(")
_LABEL = re.compile(r"\s*\([^()$]{3,40}\)")


class ProseReader:
    def __init__(self, passages: Sequence[Passage]) -> None:
        self.narration = Narration(passages)
        self.expectations = Expectations(self.narration)
        self.on_topic = bool(cues.ON_TOPIC.search(self.narration.text))
        self.read_up_to = 0
        self._several_files = len({each.locator.place(0).file for each in passages if isinstance(each, Formula)}) > 1

    def origin(self, place: Place) -> str:
        file = f"{place.file}, " if self._several_files else ""
        return f"{file}line {place.line}" if place.cell is None else f"{file}cell {place.cell}, line {place.line}"

    def _origin_at(self, offset: int) -> str:
        found = self.narration.place(offset)
        return self.origin(replace(found[0], line=found[1])) if found else "the formula itself"

    def learn_sizes(self, offset: int, context: Context, level: int) -> None:
        """Takes in what the sentences up to this place say counts the taps, and how many there are."""
        text = self.narration.text
        for first, last in self.narration.sentences_in(self.read_up_to, offset + 1) if not context.size_given else ():
            sentence = text[first : min(last, first + _NEARBY)]
            for symbol, times, shift in cues.size_cues(sentence):
                size = Size.counting(symbol, order=False, origin=self._origin_at(first))
                size = replace(size, length=times * size.length + shift)
                taken = (symbol, "plain") in context.meanings or symbol in context.roles or symbol in context.summed
                if size not in context.sizes and not taken:
                    others = context.sizes[:_SIZES_KEPT]
                    context.sizes = [size, *others] if times > 1 else [*others, size]
                    if (times, shift) == (1, 1) and not any(each.name == symbol for each in others):
                        # Many texts say "order" of what they then use as the length. Their formulas will tell.
                        context.sizes.append(Size.counting(symbol, order=False))
            for match in cues.PLAIN_VALUE.finditer(re.sub(r"\$[^$]*\$", "", sentence)):
                context.values[match[1]] = Value(number(match[2]), self._origin_at(first), level)
        self.read_up_to = max(self.read_up_to, offset + 1)

    def names_amplitude(self, span: Span) -> bool:
        before, after = self.narration.text[max(0, span[0] - 60) : span[0]], self.narration.text[span[1] : span[1] + 60]
        return bool(cues.AMPLITUDE_BEFORE.search(before) or cues.AMPLITUDE_AFTER.match(after))

    def surroundings(self, formula: Formula, span: Span, headings: Sequence[Span], context: Context) -> Surroundings:
        narration, text, (start, end) = self.narration, self.narration.text, span
        first, last = narration.sentence(start)
        before, after = text[first:start][-_CLAUSE:], text[end:last]
        clause = cues.ENDS_HYPOTHESIS.split(re.sub(r"\$[^$]*\$", "§", before).rstrip(" ,:§"))[-1]
        section, paragraph = headings[-1][1] if headings else 0, narration.paragraph(start)
        nearby = text[max(section, start - _NEARBY, narration.paragraph_start(paragraph - 1)) : last]
        nearby += " ".join(text[a:b] for a, b in headings[1:] or headings)
        remarks = plain_words(formula.latex) if re.search(r"\\(?:text|mbox)", formula.latex) else ""
        comment_end = min(narration.sentence(last)[1], narration.paragraph_start(paragraph + 1 + formula.display))
        return Surroundings(
            expectation=self._expectation(formula, span, headings, remarks, context),
            origin=self.origin(formula.locator.place(0)),
            hypothesis=_quoted(cues.HYPOTHESIS.search(clause) or cues.RESTRICTED_AFTER.match(after)),
            simplified=_quoted(cues.SIMPLIFIED.search(before) or cues.RESTRICTED_WITHIN.search(remarks)),
            disowned=_quoted(cues.DISOWNED.search(text, max(section, first - _CLAUSE // 2), comment_end)),
            other_subject=_quoted(cues.OTHER_SUBJECT.search(nearby)),
            special_filter=_quoted(cues.SPECIAL_FILTER.search(nearby)),
            on_topic=self.on_topic or bool(context.main_family or context.kinds),
            linear_phase=bool(cues.LINEAR_PHASE.search(nearby)),
            speaks_of_phase=bool(cues.PHASE.search(before)),
            speaks_of_delay=bool(cues.DELAY.search(before)) and not cues.NOT_ITS_DELAY.search(before),
            complex_taps=bool(cues.COMPLEX_TAPS.search(nearby)),
            rewritten=bool(cues.REWRITTEN.search(before.rpartition(DISPLAY)[2])) and not cues.NEW_FILTER.search(before),
            forced=bool(cues.FORCED.search(before)),
            unsure=formula.in_table,
        )

    def _expectation(
        self, formula: Formula, span: Span, headings: Sequence[Span], remarks: str, context: Context
    ) -> Expectation:
        if formula.in_table:
            place = formula.locator.place(0)
            types = (
                cues.row_types(place.source_line.replace("~", " ")) if self.expectations.numbering_is_standard else ()
            )
            return Expectation(types, types, False, self.origin(place), stated=True) if types else Expectation()
        label = None if formula.display else _LABEL.match(self.narration.text, span[1])
        own = list(cues.type_cues(f"{remarks} {label[0] if label else ''}", span[0]))
        symmetry = not _NOT_ONLY_TAPS.search(formula.latex)
        return self.expectations.at(span, headings, own, context.sizes, self._origin_at, symmetry=symmetry)


def _quoted(match: re.Match[str] | None) -> str | None:
    return match[0].strip() if match else None
