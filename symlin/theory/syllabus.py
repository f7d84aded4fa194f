"""The topics in teaching order, and the document made of some or all of them."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial

from symlin.model import limits, workers
from symlin.model.document import Document, Paragraph, Section, text
from symlin.model.errors import LimitError, SymlinError
from symlin.model.filters import FilterType
from symlin.proof import DEFAULT_DIGITS, check_digits
from symlin.theory import frame
from symlin.theory.lemmas import with_lemmas
from symlin.theory.lesson import Lesson, Tally
from symlin.theory.topics import (
    amplitude,
    complex,
    delay,
    design,
    factors,
    forced_zeros,
    necessity,
    sampling,
    sections,
    shift,
    summary,
    types,
    zero_symmetry,
)


@dataclass(frozen=True)
class Topic:
    """Outside these lengths a topic is stated for all of them: it would be too long, or lack the taps it speaks of."""

    develop: Callable[[Lesson], Section]
    summary: str
    longest_written: int = limits.WRITTEN_LENGTH
    shortest_written: int = 1


TOPICS = {
    "summary": Topic(
        summary.develop, "one page: the types, the amplitudes, the forced zeros and the fixed factors", 16
    ),
    "types": Topic(types.develop, "the four types, and the mirror identities of H(z)"),
    "forced-zeros": Topic(forced_zeros.develop, "zeros forced at z = 1 and z = -1, and the shapes that they rule out"),
    "factors": Topic(factors.develop, "H = QP with Q fixed and P of Type I, and A = Q0 P0", 65),
    "amplitude": Topic(amplitude.develop, "closed forms of the amplitude; phase, group delay and period"),
    "necessity": Topic(necessity.develop, "linear phase forces conjugate symmetry and the delay (N-1)/2", 33, 2),
    "complex": Topic(
        complex.develop, "complex taps: their symmetry and its patterns; recovering the constant phase", 16
    ),
    "shift": Topic(shift.develop, "the symmetry, transform and poles of a response shifted by K", 33, 2),
    "zero-symmetry": Topic(zero_symmetry.develop, "conjugate-reciprocal pairs and quadruples of zeros", 33, 2),
    "sections": Topic(sections.develop, "sections of order 1, 2 and 4; the type of a cascade; rounding", 0),
    "design": Topic(design.develop, "the weighted error of each type, reduced to a Type I problem", 33),
    "sampling": Topic(sampling.develop, "the taps from samples of the response or of the amplitude", 12),
    "delay": Topic(delay.develop, "fractional delay; twice the delay is an integer; rational linear phase is FIR", 0),
}


def develop(
    topics: Sequence[str] = (),
    *,
    type: FilterType | None = None,
    length: int | None = None,
    digits: int = DEFAULT_DIGITS,
    progress: Callable[[str], None] = lambda _: None,
    jobs: int | None = 1,
) -> Document:
    """The named topics, or all of them. It raises, and gives nothing, unless every step is proved."""
    for name in topics:
        if name not in TOPICS:
            guess = "".join(f" (did you mean {close}?)" for close in get_close_matches(str(name), TOPICS, 1))
            raise SymlinError(f"unknown topic {name!r}{guess}; the topics are {', '.join(TOPICS)}")
    check_digits(digits)
    lesson = Lesson(_types(type, length), length, digits)
    names, count = [name for name in TOPICS if name in (topics or TOPICS)], workers.count(jobs)
    done = {}
    progress("deriving and proving")
    # The later topics take longest, so workers start with them.
    with closing(workers.results(partial(_counted, lesson), names[:: 1 if count == 1 else -1], count)) as results:
        for name, (done[name], entries) in results:
            progress(f"derived and proved {name}")
            lesson.tally.entries += entries
    lemmas: list[str] = []
    sections = [with_lemmas(done[name], lemmas) for name in names]
    title = text("Linear-phase FIR filters") + (text(": {}", type) if type else ())
    if length is not None:
        title += text(f"{',' if type else ':'} {length} {'tap' if length == 1 else 'taps'}")
    if set(topics) == {"summary"}:  # a handout, which states its own conventions
        return Document((), (replace(sections[0], title=title),))
    sections.insert(int(sections[0].label == "summary"), frame.conventions(lesson))
    return Document(title, (*sections, frame.closing_note(lesson, sections, lemmas)))


def _types(chosen: FilterType | None, length: int | None) -> tuple[FilterType, ...]:
    if length is None:
        return (chosen,) if chosen else tuple(FilterType)
    if length < 1:
        raise SymlinError(f"a filter has at least one tap, so it cannot have length {length} (order {length - 1})")
    if length > limits.WRITTEN_LENGTH:
        raise LimitError(
            f"at most {limits.WRITTEN_LENGTH} taps are written out; leave out the length to cover them all"
        )
    if chosen:
        chosen.check_length(length)
        return (chosen,)
    return tuple(kind for kind in FilterType if kind.parity == length % 2 and kind.shortest <= length)


def _counted(lesson: Lesson, name: str) -> tuple[Section, int]:
    tally = Tally()
    return _section(name, replace(lesson, tally=tally)), tally.entries


def _section(name: str, lesson: Lesson) -> Section:
    write = TOPICS[name].develop
    if lesson.length is None or TOPICS[name].shortest_written <= lesson.length <= TOPICS[name].longest_written:
        return write(lesson)
    section = write(replace(lesson, length=None))
    remark = Paragraph(text("This section is stated for every length, and not written out."))
    return replace(section, blocks=(remark, *section.blocks))
