"""The taps and samples that stand for a class of filters or signals at one point."""

import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice

import sympy

from symlin.model import terms
from symlin.model.filters import TAP_INDEX, Filter, Symmetry

Samples = tuple[sympy.Expr, ...]
Shape = tuple[tuple[float, float], tuple[int, int, bool] | None]  # the ends of a signal, and its mirror
_PAIRS = 45


def taps_from(filter: Filter, seeds: list[sympy.Expr]) -> tuple[sympy.Expr, ...]:
    """Taps of the filter's class that begin as the seeds do. A complex filter's still hold its symbol for beta."""
    if filter.values is not None:
        return filter.values
    if filter.formula is not None:
        return tuple(terms.substitute(filter.formula, {TAP_INDEX: n}) for n in range(len(seeds)))
    if filter.beta is None:
        return tuple(seeds)
    half, odd = divmod(len(seeds), 2)
    if filter.symmetry.sign:
        middle = [seeds[half] * int(filter.symmetry.sign > 0)] * odd
        return (*seeds[:half], *middle, *(filter.symmetry.sign * seed for seed in reversed(seeds[:half])))
    turn, middle = terms.Exp(sympy.I * filter.phase), [seeds[half].as_coeff_Add()[0]] * odd
    mirror = (seed.xreplace({sympy.I: -sympy.I}) for seed in reversed(seeds[:half]))
    return tuple(terms.Factors(turn, seed) for seed in (*seeds[:half], *middle, *mirror))


def has_complex_taps(filter: Filter) -> bool:
    return filter.symmetry in (Symmetry.COMPLEX, Symmetry.GENERAL_COMPLEX)


def seeds(name: str, count: int, variant: int, *, real: bool, plain: bool = False) -> list[sympy.Expr]:
    """Consecutive variants are each other's negatives, as a modulus may hide a fault for one sign.

    `plain` ones are small and often alike, as the extreme cases of inequalities are.
    """
    rng, sign = random.Random(f"{name} {variant // 2}"), (-1) ** variant
    choices = rng.choice([(1,), (1,), (1, -1), (1, 0), (1, 2), (0, 0, 1, -1)]) if plain else ()

    def draw() -> int:
        return int(sign * (rng.choice(choices) if plain else rng.choice((-1, 1)) * rng.randint(1, 997)))

    return [gaussian(draw(), 0 if real or (plain and variant % 4 < 2) else draw()) for _ in range(count)]


def gaussian(real: Fraction | int, imaginary: Fraction | int) -> sympy.Expr:
    """In SymPy's own form, which its arithmetic takes a hundred times as long to arrive at."""
    first, second = (sympy.Rational(each.numerator, each.denominator) for each in (real, imaginary))
    if not imaginary:
        return first
    part = sympy.I if imaginary == 1 else sympy.Mul._from_args((second, sympy.I), True)
    return sympy.Add._from_args((first, part), True) if real else part


@lru_cache(maxsize=256)
def generic_samples(
    name: str, places: range, variant: int, shape: Shape, *, real: bool, plain: bool
) -> tuple[int, Samples]:
    drawn = seeds(name, len(places), variant, real=real, plain=plain)
    return samples_from(dict(zip(places, drawn, strict=True)), *shape)


@lru_cache(maxsize=256)
def generic_taps(filter: Filter, length: int, variant: int, plain: bool) -> Samples:
    """The end taps are not zero, so that the filter truly has its length."""
    drawn = seeds(filter.name, length, variant, real=not has_complex_taps(filter), plain=plain)
    return taps_from(
        filter, [sympy.S.One if seed == 0 and n in (0, length - 1) else seed for n, seed in enumerate(drawn)]
    )


def simple_taps(filter: Filter, length: int) -> Iterator[tuple[sympy.Expr, ...]]:
    """End taps are never zero, so that the filter truly has its length."""
    if not filter.is_arbitrary:
        return
    free = length if filter.beta is None else (length + 1) // 2
    ends = {0: 1} if filter.beta is not None else {0: 1, length - 1: 1}
    units = (1, sympy.I, 2, -1, -2) if has_complex_taps(filter) else (1, 2, -1, -2)
    patterns = [ends, dict.fromkeys(range(length), 1), {i: i + 1 for i in range(length)}]
    if length > 12:
        patterns[1:1] = [ends | {i: 1} for i in (1, free - 1, free - 2)]
    patterns += [ends | {i: unit} for unit in units for i in range(min(free, 12))]
    patterns += [{i: (i + 1) * (-1) ** i for i in range(length)}]
    for pattern in patterns:
        yield taps_from(filter, [sympy.S(pattern.get(i, 0)) for i in range(length)])


def samples_from(
    chosen: Mapping[int, sympy.Expr], ends: tuple[float, float], mirror: tuple[int, int, bool] | None
) -> tuple[int, Samples]:
    """The first index and the samples of a signal that has this support and symmetry, and is otherwise as chosen."""
    values = {n: value for n, value in chosen.items() if ends[0] <= n <= ends[1] and value != 0}
    if mirror is not None:
        sign, total, conjugated = mirror
        kept, values = {n: value for n, value in values.items() if ends[0] <= total - n <= ends[1]}, {}
        for n, value in kept.items():
            image = _image(value, sign, conjugated)
            values |= (
                {n: value, total - n: image} if 2 * n != total else {n: value if value == image else value + image}
            )
    first, last = min(values, default=0), max(values, default=0)
    return first, tuple(values.get(n, sympy.S.Zero) for n in range(first, last + 1))


@lru_cache(maxsize=1 << 12)
def _image(value: sympy.Expr, sign: int, conjugated: bool) -> sympy.Expr:
    value = sympy.conjugate(value) if conjugated else value
    return value if sign > 0 else -value


def simple_samples(places: range, *, real: bool) -> Iterator[dict[int, sympy.Expr]]:
    """One impulse, and then two, as near to n = 0 as may be."""
    near = sorted(places, key=lambda n: (abs(n), n < 0))
    units = [sympy.S(unit) for unit in ((1, -1, 2) if real else (1, sympy.I, -1, 2))]
    yield from ({n: unit} for unit in units[:2] for n in near)
    yield from ({m: units[0], n: unit} for unit in units for m, n in islice(combinations(near[:10], 2), _PAIRS))
