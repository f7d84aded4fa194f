"""Judges a case by brute force: every short length, every index near the taps, and random values for the rest.

It works in plain floating point, from the textbook definitions, and imports nothing of symlin.
"""

import cmath
import math
import operator
import random
from dataclasses import dataclass
from itertools import product

from numpy.polynomial.legendre import leggauss
from soundness.trees import INTEGERS, M, N

TINY, _CLOSE = 1e-9, 1e-7
QUADRATURE = [(float(x), float(weight)) for x, weight in zip(*leggauss(72), strict=True)]
STEP, STENCIL = 2e-3, (4 / 5, -1 / 5, 4 / 105, -1 / 280)
COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# sign of the symmetry, and parity of the length
KINDS = {
    "I": (1, 1),
    "II": (1, 0),
    "III": (-1, 1),
    "IV": (-1, 0),
    "symmetric": (1, None),
    "antisymmetric": (-1, None),
    "general": (0, None),
    "complex": (0, None),
}


class Undefined(Exception):
    pass


class NotWhole(Exception):
    pass


def whole(x):
    nearest = round(x.real)
    if abs(x - nearest) > TINY:
        raise NotWhole
    return nearest


def divide(top, bottom):
    if abs(bottom) < TINY:
        raise Undefined
    return top / bottom


def _power(base, exponent):
    if abs(exponent - round(exponent.real)) < TINY:
        times = round(exponent.real)
        return base**times if times >= 0 else divide(1, base) ** -times
    if abs(base) < TINY:
        raise Undefined
    return cmath.exp(exponent * cmath.log(base.real if abs(base.imag) < TINY else base))


def _floor(x):
    return math.floor(x.real + TINY)


PLAIN = {
    "add": operator.add,
    "neg": operator.neg,
    "mul": operator.mul,
    "div": divide,
    "pow": _power,
    "exp": cmath.exp,
    "cos": cmath.cos,
    "sin": cmath.sin,
    "sinc": lambda x: 1 if abs(x) < TINY else cmath.sin(math.pi * x) / (math.pi * x),
    "conj": lambda x: x.conjugate(),
    "modulus": abs,
    "real": lambda x: x.real,
    "imaginary": lambda x: x.imag,
    "floor": _floor,
    "ceiling": lambda x: -_floor(-x),
    "mod": lambda x, q: x - q * _floor(divide(x, q)),
    "delta": lambda x: int(whole(x) == 0),
}
CONSTANTS = {"j": 1j, "pi": math.pi, "infinity": math.inf, "otherwise": True}


class Sample:
    """One filter, and a value for each free symbol."""

    def __init__(self, case, taps, values):
        self.case, self.taps, self.values = case, taps, values
        sign = KINDS[case.kind][0]
        self.beta = values["beta"] if case.kind == "complex" else math.pi / 2 if sign < 0 else 0

    def sides(self):
        return self.value(self.case.left, self.values), self.value(self.case.right, self.values)

    def transform(self, z):
        step, result = divide(1, z), 0
        for tap in reversed(self.taps):
            result = result * step + tap
        return result

    def value(self, x, scope):
        op, args = x.op, x.args
        if op == "symbol":
            return scope[x.name]
        if op == "number":
            return x.name
        if op in PLAIN:
            return PLAIN[op](*[self.value(arg, scope) for arg in args])
        if op in CONSTANTS:
            return CONSTANTS[op]
        if op == "cases":
            for value, when in zip(args[::2], args[1::2], strict=True):
                if self.value(when, scope):
                    return self.value(value, scope)
            raise Undefined
        if op in ("sum", "integral", "slope", "at"):
            rest = [self.value(arg, scope) for arg in args[1:]]
            return self._bound(op, lambda t: self.value(args[0], scope | {x.name: t}), rest or [scope[x.name]], scope)
        first = self.value(args[0], scope)
        if op == "tap":
            return self.taps[index] if 0 <= (index := whole(first)) < len(self.taps) else 0
        if op == "compare":
            excess = (first - self.value(args[1], scope)).real
            return COMPARISONS[x.name](excess if abs(excess) > TINY else 0, 0)
        if op == "call":
            parameter, body = self.case.definitions[x.name]
            return self.value(body, self.values | {parameter.name: first})
        if op == "transform":
            return self.transform(first)
        response = self.transform(cmath.exp(1j * first))
        return (
            response if op == "response" else response * cmath.exp(1j * (first * (len(self.taps) - 1) / 2 - self.beta))
        )

    def _bound(self, op, f, values, scope):
        if op == "at":
            return f(values[0])
        if op == "slope":
            differences = (f(values[0] + i * STEP) - f(values[0] - i * STEP) for i in range(1, len(STENCIL) + 1))
            return sum(map(operator.mul, STENCIL, differences)) / STEP
        lower, upper = values
        if op == "integral":
            panels = 1 + (len(self.taps) + abs(scope.get("n", 0))) // 12
            radius = (upper - lower) / (2 * panels)
            middles = [lower + (2 * i + 1) * radius for i in range(panels)]
            return radius * sum(weight * f(middle + radius * x) for middle in middles for x, weight in QUADRATURE)
        # Every infinite sum that the generator writes is cut off by the taps, well within this reach.
        reach = 2 * len(self.taps) + 12 + 2 * sum(abs(scope.get(name, 0)) for name in INTEGERS[2:])
        lower, upper = (int(math.copysign(reach, x.real)) if cmath.isinf(x) else whole(x) for x in values)
        return sum(f(index) for index in range(lower, upper + 1))


def allows(case, length):
    if case.taps or isinstance(case.size, int):
        return length == (len(case.taps) or case.size)
    sign, parity = KINDS[case.kind]
    return length >= (2 if sign < 0 else 1) and parity in (None, length % 2)


def _taps(case, length, beta, rng):
    if case.taps:
        return list(case.taps)
    taps = [rng.choice((-1, 1)) * rng.uniform(0.5, 2) for _ in range(length)]
    sign = KINDS[case.kind][0]
    if case.kind == "complex":
        taps = [tap + 1j * rng.uniform(-2, 2) for tap in taps]
        return [tap + cmath.exp(2j * beta) * other.conjugate() for tap, other in zip(taps, taps[::-1], strict=True)]
    return [tap + sign * other for tap, other in zip(taps, taps[::-1], strict=True)]


def _samples(case, length, rng, effort):
    ops = {x.op for tree in case.trees for x in tree.walk()}
    free = set().union(*(tree.free() for tree in case.trees))
    free -= {index.name for index, _ in case.definitions.values()} - case.left.free() - case.right.free()
    indices = sorted(free & set(INTEGERS[2:]))
    ranges = {symbol.name: (lower, upper) for lower, symbol, upper in case.ranges}
    near = range(-3, length + 4) if len(indices) > 1 or "integral" in ops else range(-length - 4, 2 * length + 5)
    if effort > 1:
        near = range(-2 * length - 9, 3 * length + 9)
    elif length > 13:
        near = [i for i in near if min(abs(i), abs(i - length // 2), abs(i - length)) < 3]
    draws = (12 if "modulus" in ops or "cases" in ops else 1) if not indices else 1
    for choice, draw in product(product(near, repeat=len(indices)), range(draws * effort)):
        values = {N.name: length, M.name: length - 1, **dict(zip(indices, choice, strict=True))}
        values |= {"beta": rng.uniform(0, math.pi), "r": rng.choice((-1, 1)) * rng.uniform(0.8, 1.2)}
        values |= {"omega": rng.uniform(-12, 12), "theta": rng.uniform(-12, 12)}
        values["z"] = cmath.rect(rng.uniform(0.93, 1.07), rng.uniform(-3, 3))
        if "cases" in ops and draw % 3 == 2:
            values |= {"omega": 0, "r": 1}
        sample = Sample(case, _taps(case, length, values["beta"], rng), values)
        ends = {name: [sample.value(end, values).real for end in pair] for name, pair in ranges.items()}
        values |= {name: rng.uniform(*ends[name]) for name in ends if name not in INTEGERS}
        if all(lower - TINY <= values[name] <= upper + TINY for name, (lower, upper) in ends.items()):
            yield sample


def close(left, right):
    return abs(left - right) <= _CLOSE * (1 + abs(left) + abs(right))


@dataclass(frozen=True)
class Judgement:
    """The shortest length at which the case fails, if any, and whether its sides were defined anywhere."""

    fails_at: int | None
    defined: bool


def judge(case, lengths=None, effort=1):
    rng, defined = random.Random(case.latex), False
    parts = [x for tree in case.trees for x in tree.walk()]
    if lengths is None:
        slow = any(x.op == "integral" for x in parts) or len((case.left.free() | case.right.free()) & {*"nkml"}) > 1
        large = {x.name for x in parts if x.op == "number" and 6 < x.name < 80}
        lengths = {
            *range(1, 7 if slow else 14),
            *(c * times + d for c in large for times in (1, 2)[: 2 - slow] for d in range(4)),
        }
        lengths.add(len(case.taps) or (case.size if isinstance(case.size, int) else 1))
    for length in sorted(length for length in lengths if allows(case, length)):
        for sample in _samples(case, length, rng, effort):
            try:
                if not close(*sample.sides()):
                    return Judgement(length, True)
                defined = True
            except NotWhole:
                return Judgement(length, True)
            except (Undefined, OverflowError):
                pass
    return Judgement(None, defined)
