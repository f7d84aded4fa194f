"""The value of a tree at one point, in floating point and from the textbook definitions."""

import cmath
import math
from dataclasses import dataclass, field
from itertools import pairwise

from soundness.oracle import COMPARISONS, CONSTANTS, PLAIN, QUADRATURE, STENCIL, STEP, TINY, Undefined, divide, whole

_BLOCK, _BLOCKS = 8, 30
_GATES = ("tap", "step", "delta")


class Diverges(Exception):
    pass


class Unsure(Exception):
    """A series converges too slowly to be summed here."""


def _binomial(top, bottom):
    top, bottom = whole(top), whole(bottom)
    if top < 0:  # textbooks disagree here, and symlin gives it no value
        raise Undefined
    return math.comb(top, bottom) if bottom >= 0 else 0


def related(left, sign, right, tolerance=TINY):
    excess = left - right
    if sign in ("==", "!="):
        return (abs(excess) <= tolerance) == (sign == "==")
    return abs(excess.imag) <= tolerance and COMPARISONS[sign](excess.real if abs(excess) > tolerance else 0, 0)


_FUNCTIONS = PLAIN | {
    "step": lambda x: int(whole(x) >= 0),
    "binomial": _binomial,
    "listed": lambda x, *values: any(related(x, "==", value) for value in values),
    "congruent": lambda x, q, remainder: whole(x) % q == remainder,
}
_QUALITIES = {
    "real": lambda x: all(abs(value.imag) < TINY for value in x.values()),
    "causal": lambda x: all(i >= 0 or not value for i, value in x.items()),
    "even": lambda x: all(related(value, "==", x.get(-i, 0)) for i, value in x.items()),
}


@dataclass
class Point:
    """Letters, and sequences as index: sample. `symmetry` is that of h, and `sign` the one that ± stands for."""

    values: dict = field(default_factory=dict)
    sequences: dict = field(default_factory=dict)
    symmetry: int = 0
    sign: int = 1
    work: int = 0

    def __str__(self):
        return f"{self.values} {self.sequences or ''}"

    def __call__(self, x, **bound):
        return self.value(x, self.values | bound)

    def value(self, x, scope):
        self.work += 1
        op, args = x.op, x.args
        if op == "symbol":
            return scope[x.name]
        if op == "number":
            return x.name
        if op == "mul":
            # A zero sample or step switches its term off.
            gate, other = args[::-1] if args[1].op in _GATES else args
            first = self.value(gate, scope)
            return 0 if not first and gate.op in _GATES else first * self.value(other, scope)
        if op in _FUNCTIONS:
            return _FUNCTIONS[op](*[self.value(arg, scope) for arg in args])
        if op in CONSTANTS:
            return CONSTANTS[op]
        return getattr(self, "_" + op)(x, scope)

    def _all(self, trees, scope):
        return [self.value(x, scope) for x in trees]

    def _compare(self, x, scope):
        left, right = self._all(x.args, scope)
        return related(left, x.name, right)

    def _between(self, x, scope):
        return all(related(left, x.name, right) for left, right in pairwise(self._all(x.args, scope)))

    def _parity(self, x, scope):
        return whole(self.value(x.args[0], scope)) % 2 == x.name

    def _having(self, x, _):
        return _QUALITIES[x.name[1]](self.sequences[x.name[0]])

    def _plus_minus(self, x, scope):
        left, right = self._all(x.args, scope)
        return left + self.sign * x.name * right

    def _cases(self, x, scope):
        for value, when in zip(x.args[::2], x.args[1::2], strict=True):
            if self.value(when, scope):
                return self.value(value, scope)
        raise Undefined

    def _tap(self, x, scope):
        return self.sequences[x.name or "h"].get(whole(self.value(x.args[0], scope)), 0)

    def _polynomial(self, x, z):
        return sum(value * PLAIN["pow"](z, -i) for i, value in self.sequences[x.name or "h"].items())

    def _transform(self, x, scope):
        return self._polynomial(x, self.value(x.args[0], scope))

    def _response(self, x, scope):
        return self._polynomial(x, cmath.exp(1j * self.value(x.args[0], scope)))

    def _amplitude(self, x, scope):
        omega, taps = self.value(x.args[0], scope), self.sequences["h"]
        delay = (min(taps) + max(taps)) / 2
        return self._response(x, scope) * cmath.exp(1j * omega * delay) / (1j if self.symmetry < 0 else 1)

    def _period(self, scope):
        if scope["N"] < 1:
            raise Undefined
        return range(whole(scope["N"]))

    def _fourier(self, f, k, scope):
        return sum(f(i) * cmath.exp(-2j * math.pi * k * i / scope["N"]) for i in self._period(scope))

    def _dft(self, x, scope):
        return self._fourier(lambda i: self.sequences[x.name].get(i, 0), self.value(x.args[0], scope), scope)

    def _in(self, body, name, scope):
        return lambda t: self.value(body, scope | {name: t})

    def _operator(self, x, scope):
        f = self._in(x.args[0], "n", scope)
        if x.name == "k":
            return self._fourier(f, scope["k"], scope)
        ratio = divide(1, scope["z"]) if x.name == "z" else cmath.exp(-1j * scope["omega"])
        return self._series(lambda i: (term := f(i)) and term * ratio**i, -math.inf, math.inf)

    def _convolution(self, x, scope):
        f, g = (self._in(arg, "n", scope) for arg in x.args)
        return self._series(lambda i: (term := f(i)) and term * g(scope["n"] - i), -math.inf, math.inf)

    def _circular(self, x, scope):
        f, g = (self._in(arg, "n", scope) for arg in x.args)
        return sum(f(i) * g((scope["n"] - i) % scope["N"]) for i in self._period(scope))

    def _sum(self, x, scope):
        return self._series(self._in(x.args[0], x.name, scope), *self._all(x.args[1:], scope))

    def _series(self, f, lower, upper):
        if cmath.isinf(lower) and cmath.isinf(upper):
            return self._tail(f, 0, 1) + self._tail(f, -1, -1)
        if cmath.isinf(lower) or cmath.isinf(upper):
            return self._tail(f, whole(lower), 1) if cmath.isinf(upper) else self._tail(f, whole(upper), -1)
        return sum(map(f, range(whole(lower), whole(upper) + 1)))

    def _tail(self, f, start, direction):
        """Sums in blocks, past every sample and shift, until a block adds nothing."""
        reach = 4 + abs(start) + sum(max(map(abs, each), default=0) for each in self.sequences.values())
        reach += sum(abs(self.values.get(name, 0)) for name in "nkml")
        result, sizes = 0, []
        for count in range(0, _BLOCK * _BLOCKS, _BLOCK):
            terms = [f(start + direction * i) for i in range(count, count + _BLOCK)]
            result += sum(terms)
            sizes.append(max(map(abs, terms)))
            if count + _BLOCK > reach and sizes[-1] < 1e-13 * (1 + abs(result)) and sizes[-1] <= max(sizes) / 1e6:
                return result
            if count > reach + 40 and sizes[-1] > 1e12 * max(sizes[: len(sizes) // 4] + [1]):
                raise Diverges
        raise Diverges if max(sizes[-4:]) > 0.9 * max(sizes[12:16]) else Unsure

    def _integral(self, x, scope):
        lower, upper = (end.real for end in self._all(x.args[1:], scope))
        tests = [part for part in x.args[0].walk() if part.op in ("compare", "between")]
        edges = [abs(self.value(end, scope)) for test in tests for end in test.args if x.name not in end.free()]
        cuts = sorted({lower, upper, *(t for edge in edges for t in (edge, -edge) if lower < t < upper)})
        f = self._in(x.args[0], x.name, scope)
        return sum((q - p) / 2 * w * f((p + q + (q - p) * t) / 2) for p, q in pairwise(cuts) for t, w in QUADRATURE)

    def _slope(self, x, scope):
        f, t = self._in(x.args[0], x.name, scope), scope[x.name]
        return sum(weight * (f(t + i * STEP) - f(t - i * STEP)) for i, weight in enumerate(STENCIL, 1)) / STEP
