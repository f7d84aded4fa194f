"""Concrete filters: their taps from a worked example, and their symmetry from their taps."""

import math
from functools import lru_cache

import sympy
from sympy.core.relational import Relational

from symlin.model import limits, terms
from symlin.model.claims import Setting
from symlin.model.filters import TAP_INDEX, Filter, Symmetry
from symlin.model.stock import to_sympy
from symlin.proof import Point
from symlin.proof.arithmetic import CannotEvaluate, Exact, Undefined, expanded
from symlin.proof.calculator import NotInteger
from symlin.proof.evaluator import Evaluator

_SPAN = 128  # of a worked example's taps
_SIZE = 2_000  # of its expansion, in terms

Taps = tuple[tuple[sympy.Expr, ...], int]  # and the index of the first


@lru_cache(maxsize=64)
def concrete_filter(taps: tuple[sympy.Expr, ...], name: str) -> tuple[Filter, int]:
    """The filter, and how many leading zeros were dropped to bring out its symmetry."""
    used = [at for at, tap in enumerate(taps) if tap != 0] or [0]
    for first, values in ((0, taps), (used[0], taps[used[0] : used[-1] + 1])):
        length, pairs = sympy.Integer(len(values)), list(zip(values, reversed(values), strict=True))
        if all(value.is_real for value in values):
            for symmetry in (Symmetry.SYMMETRIC, Symmetry.ANTISYMMETRIC):
                if all(sympy.expand(tap - symmetry.sign * mirror) == 0 for tap, mirror in pairs):
                    return Filter(symmetry, length, len(values) % 2, name, values), first
        elif values[-1] != 0 and all(value.is_number for value in values):
            turn = sympy.expand_complex(values[0] / sympy.conjugate(values[-1]))
            if all(sympy.expand(tap - turn * sympy.conjugate(mirror)) == 0 for tap, mirror in pairs):
                phase = sympy.arg(turn) / 2
                phase += sympy.pi if phase.is_negative else 0
                if (phase / sympy.pi).is_Rational:
                    return Filter(Symmetry.COMPLEX, length, None, name, values, phase), first
    symmetry = Symmetry.GENERAL if all(tap.is_real for tap in taps) else Symmetry.GENERAL_COMPLEX
    return Filter(symmetry, sympy.Integer(len(taps)), None, name, taps), 0


def rational_taps(formula: sympy.Expr, length: sympy.Expr) -> tuple[sympy.Expr, ...] | None:
    """The values of a formula in TAP_INDEX, if the length is a number and they are all rational."""
    if not length.is_Integer or not 0 < length <= limits.TERMS or formula.free_symbols - {TAP_INDEX}:
        return None
    evaluator = Evaluator(Setting(), Point({}, {}), Exact())
    try:
        values = tuple(expanded(evaluator.lifted(evaluator.value(formula, {TAP_INDEX: n}))) for n in range(length))
    except (CannotEvaluate, NotInteger, Undefined):
        return None
    return values if all(value.is_Rational for value in values) else None


def written_out(term: sympy.Expr) -> sympy.Expr:
    """With each short sum between numbers as its terms. A sum of zeros is zero."""

    def terms_of(total: sympy.Expr) -> sympy.Expr:
        body, index, lower, upper = total.args
        short = lower.is_Integer and upper.is_Integer and upper - lower < _SPAN and not body.has(terms.Summation)
        parts = [body.xreplace({index: sympy.Integer(at)}) for at in range(lower, upper + 1)] if short else [total]
        return sympy.Add(*parts) if body != 0 else body

    return term.replace(lambda each: isinstance(each, terms.Summation), terms_of)


def taps_of_transform(transform: sympy.Expr, z: sympy.Symbol) -> Taps | None:
    """None unless it is a Laurent polynomial of modest size."""
    if not _expansion(transform, z) <= _SIZE:
        return None
    taps: dict[int, sympy.Expr] = {}
    for term in sympy.Add.make_args(sympy.expand(to_sympy(transform))):
        coefficient, exponent = term.as_coeff_exponent(z)
        if coefficient.has(z) or not exponent.is_Integer:
            return None
        taps[-int(exponent)] = taps.get(-int(exponent), 0) + coefficient
    return _filled(taps)


def taps_of_response(response: sympy.Expr, frequency: sympy.Symbol) -> Taps | None:
    """Only a sum of exponentials is taken for a filter's definition."""
    z = sympy.Dummy("z")
    powers = {}
    for exponential in response.atoms(terms.Exp):
        exponent = sympy.expand(exponential.args[0] / (sympy.I * frequency))
        if exponent.is_Integer and abs(exponent) <= _SPAN:
            powers[exponential] = z**exponent
    transform = response.xreplace(powers)
    return None if transform.has(frequency) else taps_of_transform(transform, z)


def taps_of_impulses(sequence: sympy.Expr, n: sympy.Symbol) -> Taps | None:
    """From a sum of shifted impulses, or of shifted inputs x[n - k]."""
    z = sympy.Dummy("z")
    shifted = sequence.atoms(terms.Delta, terms.Applied)
    shifts = {term: term.args[-1] - n for term in shifted}
    if len({term.args[:-1] for term in shifted}) != 1 or not all(shift.is_Integer for shift in shifts.values()):
        return None
    scale = sympy.Dummy("scale")
    transform = sequence.xreplace({term: scale * z**shift for term, shift in shifts.items()})
    if transform.has(n) or not _expansion(transform, z) <= _SIZE:
        return None
    linear = sympy.expand(transform / scale)
    return None if linear.has(scale) else taps_of_transform(linear, z)


def taps_of_cases(sequence: terms.Cases, n: sympy.Symbol) -> Taps | None:
    """From cases that compare n with numbers, and are zero for all but a few n."""
    tests = [test for _, holds in sequence.branches for test in holds.atoms(Relational)]
    bounds = [side for test in tests for side in test.args if side != n]
    if not bounds or sequence.has(terms.Applied) or not all(x.is_Integer and abs(x) <= _SPAN for x in bounds):
        return None

    def case(at: int) -> sympy.Expr:
        met = (value for value, holds in sequence.branches if holds.xreplace({n: sympy.Integer(at)}) is sympy.true)
        return next(met, sympy.S.Zero)

    first, last = int(min(bounds)), int(max(bounds))
    if case(first - 1) != 0 or case(last + 1) != 0:
        return None
    taps = {at: case(at).xreplace({n: sympy.Integer(at)}) for at in range(first, last + 1) if case(at) != 0}
    finite = not any(tap.has(terms.Node, sympy.nan, sympy.zoo) for tap in taps.values())
    return _filled(taps) if taps and finite else None


def _filled(taps: dict[int, sympy.Expr]) -> Taps | None:
    first, last = min(0, *taps), max(taps)
    if last - first > _SPAN or len(taps) < 2:
        return None
    return tuple(sympy.sympify(taps.get(at, 0), strict=True) for at in range(first, last + 1)), first


def _expansion(term: sympy.Basic, z: sympy.Symbol) -> float:
    """A bound on the number of terms after multiplying out; infinite for what is no polynomial."""
    limits.check_time()
    if isinstance(term, terms.Applied | terms.Binder | terms.Cases | terms.Slope):
        return math.inf
    sizes = [_expansion(part, z) for part in term.args]
    if term.is_Add:
        return sum(sizes)
    if term.is_Pow and term.exp.is_Rational:
        count = abs(term.exp.p)
        if count > _SPAN or sizes[0] > _SIZE:
            return math.inf
        return min(math.comb(count + int(sizes[0]) - 1, count), _SIZE + 1)
    size = 1.0
    for each in sizes:
        size *= each
    return size
