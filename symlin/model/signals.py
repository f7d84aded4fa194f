"""Sequences of which little or nothing is known: an input, an output, a window."""

from dataclasses import dataclass

import sympy


@dataclass(frozen=True)
class Mirror:
    """x[n] = sign * x[total - n], or sign times its conjugate."""

    sign: int
    total: sympy.Expr
    conjugated: bool = False


@dataclass(frozen=True)
class Signal:
    """Every sequence that has finitely many nonzero samples, none of them before `first` or after `last`."""

    name: str
    real: bool = False
    first: sympy.Expr | None = None
    last: sympy.Expr | None = None
    mirror: Mirror | None = None

    @property
    def parts(self) -> tuple[sympy.Expr, ...]:
        return tuple(part for part in (self.first, self.last, self.mirror and self.mirror.total) if part is not None)
