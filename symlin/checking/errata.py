"""An errata report: each mistake, its counterexample and its repair."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from symlin.checking.documents.source import differences
from symlin.checking.findings import Finding
from symlin.model.document import (
    Block,
    Bullets,
    Code,
    Document,
    Emphasis,
    Paragraph,
    Section,
    Table,
    Text,
    Verbatim,
    text,
)
from symlin.model.text import printable

_SHORT_CHANGE = 30  # characters
_MEANINGS = {
    "refuted": "fails at the counterexample given",
    "proved": "holds for every length and all taps in its context",
    "tested": "no proof, and no counterexample at the lengths tried",
    "definition": "introduces a name, or states an assumption",
    "skipped": "not judged, so it may still be wrong",
}


def errata(findings: Sequence[Finding]) -> Document:
    """The author's LaTeX is quoted as text: it may use macros that the report lacks, and it is never run."""
    mistakes = [finding for finding in findings if finding.status == "refuted"]
    counts = Counter[str](finding.status for finding in findings)
    checked = f"{len(findings)} formula{'s' * (len(findings) != 1)}"
    opening = f"Of {checked}, {len(mistakes) or 'none'} {'are' if len(mistakes) > 1 else 'is'} refuted."
    if any(mistake.suggestion for mistake in mistakes):
        opening += " Each repair given here has been proved in the context of the formula that it replaces."
    table = Table(
        "errata-counts",
        ("Formulas by status.",),
        (("Status",), ("Formulas",), ("Meaning",)),
        tuple(((status,), (str(counts[status]),), (meaning,)) for status, meaning in _MEANINGS.items()),
    )
    files = (
        Section(f"errata-{number}", (Code(printable(file)),), tuple(_entry(*entry) for entry in entries))
        for number, (file, entries) in enumerate(groupby(enumerate(mistakes, 1), lambda e: e[1].start.file), 1)
    )
    return Document(("Errata",), (Paragraph((opening,)), table, *files))


def _entry(number: int, mistake: Finding) -> Section:
    place = mistake.mark[0] if mistake.mark else mistake.start
    where = f"Line {place.line}" if place.cell is None else f"Cell {place.cell}, line {place.line}"
    return Section(f"erratum-{number}", (where,), tuple(_blocks(mistake)))


def _blocks(mistake: Finding) -> Iterator[Block]:
    yield Paragraph((Emphasis("As written:"),))
    yield _quoted(mistake.formula)
    if mistake.mark and mistake.start.line < mistake.end.line:
        first, last = (place.line - mistake.start.line for place in mistake.mark)
        yield Paragraph((Emphasis("The step that fails:"),))
        yield _quoted("\n".join(mistake.formula.split("\n")[first : last + 1]))
    yield Paragraph((Emphasis("Refuted:"), " " + printable(mistake.message)))
    if mistake.notes:
        yield Bullets(tuple((printable(note),) for note in mistake.notes))
    if mistake.suggestion:
        yield Paragraph((Emphasis("Repair:"), *_change(mistake.formula, mistake.suggestion)))
        yield _quoted(mistake.suggestion)
    else:
        yield Paragraph(("No small change was found that repairs it.",))


def _change(formula: str, suggestion: str) -> Text:
    """The change in words, if it is in one place."""
    edits = differences(formula, suggestion)
    if not edits:
        return ()
    before = printable(formula[edits[0][0].start : edits[-1][0].stop]).strip()
    after = printable(suggestion[edits[0][1].start : edits[-1][1].stop]).strip()
    if not 0 < len(before + after) <= _SHORT_CHANGE:
        return ()
    if before and after:
        return text(" change {} to {}.", Code(before), Code(after))
    return text(" insert {}." if after else " delete {}.", Code(before + after))


def _quoted(latex: str) -> Verbatim:
    return Verbatim("\n".join(printable(line).strip() for line in latex.split("\n")))
