"""Bounds on input, all well above real use, and the clock that bounds one piece of work."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from symlin.model.errors import LimitError

FILE_BYTES = 32 * 2**20
TAPS = 100_000
TAP_BITS = 13_000  # of one tap's numerator or denominator
LOCATED_TAPS = 4_097  # longer filters get their zeros only on request
LOCATED_TAPS_ON_REQUEST = 16_385
READING_SECONDS = 20.0  # for one source of taps
ANALYSIS_SECONDS = 120.0  # for locating one filter's zeros
WRITTEN_LENGTH = 257  # a derivation written out term by term
EXACT_SAMPLES = 257  # each exact tap is a sum over half of them
NESTING = 60
DEFINITION_NESTING = 20
TYPED_DIGITS = 4_000  # Python refuses to convert much longer numbers
EXPONENT = 10_000
NUMBER_BITS = 200_000
TERMS = 20_000  # of one sum written out, or of one expanded product
RESIDUES = 64  # cases by remainder, for one index
MACRO_EXPANSIONS = 10_000  # in one formula
MACRO_TOKENS = 100_000  # that one macro call may expand to
INPUT_FILES = 2_000  # that one document inputs
FORMULA_CHARACTERS = 100_000
FORMULA_SECONDS = 10.0
LINK_SECONDS = 3.0  # for the proof of one link of a text; a failure gets the time of a repair on top
REPAIR_SECONDS = 5.0
SEARCH_SECONDS = 5.0  # for a path of moves
FILTER_SECONDS = 60.0  # for the derivation of a filter that is given
DIGITS = 2_000
TEX_SECONDS = 300  # for one pass of the TeX engine


@dataclass
class _Deadline:
    """Processor time is slow to ask for, and passes no faster than the wall clock, which is quick."""

    at: float
    reason: str
    not_before: float = 0.0  # by the wall clock


_deadline: ContextVar[_Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float = FORMULA_SECONDS, work: str = "one formula") -> Iterator[None]:
    """Makes `check_time` raise after this much processor time. An enclosing limit still applies."""
    mine, outer = _Deadline(time.process_time() + seconds, f"{seconds:g} seconds allowed for {work}"), _deadline.get()
    token = _deadline.set(outer if outer and outer.at <= mine.at else mine)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    deadline = _deadline.get()
    if deadline and time.monotonic() >= deadline.not_before:
        if (left := deadline.at - time.process_time()) < 0:
            raise LimitError(f"it needs more than the {deadline.reason}")
        deadline.not_before = time.monotonic() + left
