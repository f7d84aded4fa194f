"""The samples of a class of filters or signals, written through unconstrained numbers u so as to reach every member.

They are u[n] + s u[c - n] for a symmetry of sign s about c/2, with u[c - n] conjugated if the symmetry is. Complex
linear phase is e^{j beta} (u[n] + u*[N-1-n]).
"""

from collections.abc import Callable

import sympy

from symlin.model import limits
from symlin.model.filters import Filter, Symmetry
from symlin.model.signals import Signal
from symlin.proof.kernel import regions
from symlin.proof.kernel.atoms import Atom, J, Sort
from symlin.proof.kernel.ring import ONE, ZERO, Poly, exp
from symlin.proof.kernel.sums import Term, Value


def _sequence(label: tuple[object, ...], *, real: bool) -> Atom:
    return Atom(Sort.REAL, label) if real else Atom(Sort.COMPLEX, label, False)


def is_written_out(last: Poly) -> bool:
    return last.number is not None and last.number < limits.TERMS


def of_filter(filter: Filter, index: Poly, last: Poly, phase: Callable[[], Poly]) -> Value:
    """If the filter is written out, the index is a number within it, and each u is a variable of its own."""
    real = filter.symmetry not in (Symmetry.COMPLEX, Symmetry.GENERAL_COMPLEX)

    def free(place: Poly) -> Value:
        if is_written_out(last):
            return Value.of(Poly.of(_sequence(("taps", filter.name, int(place.number or 0)), real=real)))
        tap = (_sequence(("taps", filter.name, None), real=real), place)
        return Value([Term(ONE, guards=regions.between(ZERO, index, last), taps=(tap,))])

    if filter.symmetry is Symmetry.COMPLEX:
        return (free(index) + free(last - index).conjugate()) * Value.of(exp(phase() * J))
    return free(index) + free(last - index) * Value.of(ONE * filter.symmetry.sign)


def of_signal(signal: Signal, index: Poly, integer: Callable[[sympy.Expr], Poly]) -> Value:
    """A symmetric signal is also zero wherever its mirror image is."""
    places = [index] if signal.mirror is None else [index, integer(signal.mirror.total) - index]
    ends = [(integer(end), sign) for end, sign in ((signal.first, 1), (signal.last, -1)) if end is not None]
    support = regions.region(regions.at_least_zero((place - end) * sign) for place in places for end, sign in ends)
    sequence = _sequence(("signal", signal.name), real=signal.real)
    own, *images = (Value([Term(ONE, taps=((sequence, place),))]).within([support]) for place in places)
    if signal.mirror is None:
        return own
    return own + (images[0].conjugate() if signal.mirror.conjugated else images[0]) * Value.of(ONE * signal.mirror.sign)
