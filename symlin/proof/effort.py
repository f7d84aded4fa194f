"""A bound on evaluation that counts steps. Unlike a clock, it gives the same verdict on every machine and run."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_left: ContextVar[list[int] | None] = ContextVar("effort", default=None)


class Exhausted(Exception):
    pass


@contextmanager
def allowing(steps: int | None) -> Iterator[None]:
    """A step is about one term of a sum, or one value of an integrand. None lifts any bound."""
    token = _left.set(None if steps is None else [steps])
    try:
        yield
    finally:
        _left.reset(token)


def spend(steps: int) -> None:
    if left := _left.get():
        left[0] -= steps
        if left[0] < 0:
            raise Exhausted
