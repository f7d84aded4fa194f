"""The indeterminates of the ring: variables, j and pi, logarithms, reciprocals, and unknown values."""

from collections.abc import Iterator
from contextvars import Context, ContextVar, copy_context
from enum import Enum, auto
from functools import lru_cache
from itertools import count
from typing import Any

_LONGEST_SPELLING = 100_000
_serial: ContextVar[Iterator[int]] = ContextVar("serial")


class Unsupported(Exception):
    """The claim is outside what the kernel decides."""


class Sort(Enum):
    INTEGER = auto()
    REAL = auto()
    COMPLEX = auto()  # parts: (label, is it conjugated)
    CONSTANT = auto()  # j and pi
    LOG = auto()  # parts: (a variable, a prime or a BASE,)
    INVERSE = auto()  # parts: (an affine polynomial in integers with leading coefficient 1,); only in exponents
    BASE = auto()  # parts: (a sum that is not identically zero,); a name for it, so that it has a logarithm
    FACTORIAL = auto()  # parts: (an affine polynomial in integers,); only where that is not negative
    PRODUCT = auto()  # parts: (a product of two integers,); only in regions
    CALL = auto()  # an unknown function's value; parts: (name, "real" | "plain" | "conjugated", *arguments)


class Atom(str):
    """An indeterminate. Its string spells out its sort and parts, and is its identity."""

    sort: Sort
    parts: tuple[Any, ...]
    variables: frozenset["Atom"]

    def __new__(cls, sort: Sort, *parts: Any) -> "Atom":
        try:
            self = super().__new__(cls, f"{sort.value}{parts!r}")
        except ValueError:
            raise Unsupported("a number inside a function or an exponent has too many digits") from None
        if len(self) > _LONGEST_SPELLING:
            raise Unsupported("the argument of a modulus, a root or an unknown function is too large")
        self.sort, self.parts = sort, parts
        self.variables = frozenset({self} if self.is_variable else ()).union(
            *(part.variables for part in parts if hasattr(part, "variables"))
        )
        return self

    def __repr__(self) -> str:
        return str(self)

    @property
    def is_variable(self) -> bool:
        return self.sort in (Sort.INTEGER, Sort.REAL, Sort.COMPLEX)

    def conjugate(self) -> "Atom":
        """The conjugate of any atom but j. The logarithm of a real base only ever has an integer factor or a
        positive base, so its exponential is real."""
        if self.sort is Sort.COMPLEX:
            return Atom(Sort.COMPLEX, self.parts[0], not self.parts[1])
        if self.sort in (Sort.LOG, Sort.BASE) and not isinstance(self.parts[0], int):
            return Atom(self.sort, self.parts[0].conjugate())
        if self.sort is Sort.CALL and self.parts[1] != "real":
            return Atom(
                Sort.CALL, self.parts[0], "plain" if self.parts[1] != "plain" else "conjugated", *self.parts[2:]
            )
        return self


def numbering() -> Context:
    """For one proof to run in. Each numbers its variables from 0, so that like steps of two proofs are equal."""
    context = copy_context()
    context.run(_serial.set, count())
    return context


def fresh(sort: Sort, mark: str = "") -> Atom:
    """A variable that appears nowhere yet in this proof. Later ones sort after earlier ones like them.

    No function that calls this may remember its results.
    """
    return _variable(sort, next(_serial.get()), mark)


@lru_cache(maxsize=1 << 10)
def _variable(sort: Sort, number: int, mark: str) -> Atom:
    label = f"{number:09}{mark}"
    return Atom(sort, label, False) if sort is Sort.COMPLEX else Atom(sort, label)


J, PI = Atom(Sort.CONSTANT, "j"), Atom(Sort.CONSTANT, "pi")
