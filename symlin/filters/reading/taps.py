"""Taps as read, and the choice between several lists that one source may hold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import sympy

from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError

_LISTED = 12


@dataclass(frozen=True)
class Taps:
    """`floating` says that some value was a decimal or a float. `notes` tell what the reader assumed or passed over.

    `decoded` is set once a word length has been applied to them.
    """

    values: tuple[sympy.Expr, ...]
    floating: bool = False
    notes: tuple[str, ...] = ()
    source: str | None = None
    decoded: bool = field(default=False, compare=False, repr=False)

    def noting(self, *notes: str) -> "Taps":
        return replace(self, notes=(*self.notes, *notes))


@dataclass(frozen=True)
class Candidate:
    """One list in a source. It is read only if chosen, so that a fault in another does not matter.

    With a `doubt`, that it is not the filter, it is read only if it is selected.
    """

    name: str
    size: int
    read: Callable[[], Taps]
    doubt: str | None = None


def choose(candidates: Sequence[Candidate], select: str | int | None) -> Taps:
    """The only candidate, or the one that `select` gives by name or by its place in the list."""
    if not candidates:
        raise SymlinError("there are no taps in it")
    if select is None and len(candidates) == 1:
        if doubt := candidates[0].doubt:
            raise SymlinError(f"{doubt}. Code is never run; --select {candidates[0].name} reads that list as it stands")
        return candidates[0].read()
    listing = "".join(
        f"\n  {place}. {quoted(candidate.name)}: {candidate.size} values"
        + f", but {candidate.doubt}" * bool(candidate.doubt)
        for place, candidate in enumerate(candidates[:_LISTED], 1)
    ) + (f"\n  and {len(candidates) - _LISTED} more" if len(candidates) > _LISTED else "")
    if select is None:
        raise SymlinError(f"the taps could be any of these; pick one with --select NAME or --select NUMBER:{listing}")
    named = [candidate for candidate in candidates if candidate.name == str(select)]
    numbered = [candidate for place, candidate in enumerate(candidates, 1) if str(place) == str(select)]
    if len(named or numbered) != 1:
        problem = "names several lists, so give the number of" if named else "is not"
        raise SymlinError(f"--select {quoted(str(select))} {problem} one of these:{listing}")
    chosen = (named or numbered)[0]
    return chosen.read().noting(*[f"The list is read as it stands, though {chosen.doubt}."] * bool(chosen.doubt))


def quoted(text: str) -> str:
    """A piece of the input, short and free of control characters, for a message."""
    text = " ".join(text.split())
    return repr(text if len(text) <= 60 else text[:57] + "...")


def check_count(count: int) -> None:
    if count > limits.TAPS:
        raise LimitError(f"there are more than the limit of {limits.TAPS:,} taps")


def check_bits(bits: float) -> None:
    if bits > limits.TAP_BITS:
        raise LimitError(f"a number is longer than the limit of {limits.TAP_BITS * 3 // 10:,} digits")
