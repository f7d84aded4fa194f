"""The kinds of number in which a claim can be evaluated: mpmath floats, balls, and exact SymPy numbers."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count
from math import comb, prod
from typing import Any

import flint
import mpmath
import sympy

from symlin.model import limits

Number = Any
Rational = Fraction | int
_GUARD_DIGITS = 15
_MOST_EXACT_TERMS = 400
_MOST_EXACT_BITS = 10_000
_ROUGH_TOLERANCE = 1e-10
_SPARE_BITS = 50  # of the guard bits, which an integral need not fill
_LEAST_BITS = 36
_NODES = 56
_SHORT = 32  # coefficients, for which Horner's rule widens a ball by a few bits only
_PIECES = 4  # of each side of a square
_ENTIRE = {"exp": "exp", "cos": "cos", "sin": "sin", "sinc": "sinc_pi"}
_levels = count()


class Undefined(Exception):
    """The term has no value at this point, or none that this precision can settle."""


class Diverges(Undefined):
    """The terms of an infinite sum certainly do not tend to zero. With `grows`, they grow geometrically."""

    def __init__(self, grows: bool) -> None:
        self.grows = grows


class CannotEvaluate(Exception):
    """The term is too large to evaluate, or of a form that has no evaluation."""


class NeedsMirror(Exception):
    """An integrand that was taken for analytic does something that may not be."""


class Pair:
    """Two numbers carried through a computation together. To a pair of a higher level, any other is a constant."""

    def __init__(self, first: Number, second: Number, level: int | None = None) -> None:
        self.first, self.second = first, second
        self.level = next(_levels) if level is None else level

    def like(self, first: Number, second: Number) -> "Pair":
        return type(self)(first, second, self.level)

    def parts_of(self, other: Number) -> tuple[Number, Number]:
        same = isinstance(other, Pair) and other.level == self.level
        return (other.first, other.second) if same else (other, self.second_of_constant(other))

    def second_of_constant(self, constant: Number) -> Number:
        raise NotImplementedError

    def second_of_product(self, first: Number, second: Number) -> Number:
        raise NotImplementedError

    def __add__(self, other: Number) -> "Pair":
        if isinstance(other, Pair) and other.level > self.level:
            return other + self
        first, second = self.parts_of(other)
        return self.like(self.first + first, self.second + second)

    def __mul__(self, other: Number) -> "Pair":
        if isinstance(other, Pair) and other.level > self.level:
            return other * self
        first, second = self.parts_of(other)
        return self.like(self.first * first, self.second_of_product(first, second))

    __radd__, __rmul__ = __add__, __mul__


class Dual(Pair):
    """A value and its derivative."""

    def second_of_constant(self, constant: Number) -> Number:
        return 0

    def second_of_product(self, first: Number, second: Number) -> Number:
        limits.check_time()  # each level of derivative triples the work
        return self.first * second + self.second * first


class Mirrored(Pair):
    """f(t) and conj(f(conj(t))). Conjugation swaps them, so an integrand stays analytic off the real axis."""

    def second_of_constant(self, constant: Number) -> Number:
        if isinstance(constant, Pair):
            raise CannotEvaluate("an integral stands inside an integral or a derivative")
        return constant.conjugate()

    def second_of_product(self, first: Number, second: Number) -> Number:
        return self.second * second


class Arithmetic:
    j: Number
    pi: Number

    def rational(self, value: Rational) -> Number:
        raise NotImplementedError

    def function(self, name: str, x: Number) -> Number:
        """exp, log, cos, sin, sinc, atan, arg, conjugate, modulus or inverse."""
        raise NotImplementedError

    def sign(self, x: Number) -> int:
        raise NotImplementedError

    def floor(self, x: Number) -> int:
        raise NotImplementedError

    def integral(self, integrand: Callable[[Number], Number], lower: Number, upper: Number) -> Number:
        raise NotImplementedError

    def branched(self, name: str, x: Mirrored) -> Number:
        """A function that is not analytic everywhere, within an integrand."""
        raise CannotEvaluate("a modulus, a root or a logarithm is integrated")

    def leave_analytic(self) -> None:
        """Called before any step that may not be analytic in the variable of an integral."""

    def power(self, x: Number, times: int) -> Number:
        return x**times

    def polynomial(self, coefficients: Sequence[Number]) -> Callable[[Number], Number | None] | None:
        """A quick way to evaluate it, if there is one. That gives None for a number that it cannot take."""
        return None

    def check_size(self, x: Number) -> None:
        """Only exact numbers can outgrow their precision."""

    def may_be_real(self, x: Number) -> bool:
        """Only balls refute a claim, so only they need to look."""
        return True

    def apply(self, name: str, x: Number) -> Number:
        if not isinstance(x, Pair):
            return self.function(name, x)
        if isinstance(x, Mirrored) and name in ("modulus", "log", "arg", "atan"):
            return self.branched(name, x)
        if isinstance(x, Mirrored):
            both = (x.second, x.first) if name == "conjugate" else (self.apply(name, v) for v in (x.first, x.second))
            return x.like(*both)
        value = self.apply(name, x.first)
        if name == "conjugate":
            return x.like(value, self.apply(name, x.second + self.rational(0)))
        if name in ("modulus", "arg"):  # the real and the imaginary part of log x
            rate = x.second * self.apply("inverse", x.first) * (1 if name == "modulus" else self.j * -1)
            real = (rate + self.apply("conjugate", rate)) * self.rational(Fraction(1, 2))
            return x.like(value, real * value if name == "modulus" else real)
        slope = {
            "atan": lambda: self.apply("inverse", x.first * x.first + 1),
            "exp": lambda: value,
            "log": lambda: self.apply("inverse", x.first),
            "cos": lambda: self.apply("sin", x.first) * -1,
            "sin": lambda: self.apply("cos", x.first),
            "inverse": lambda: value * value * -1,
        }[name]()
        return x.like(value, slope * x.second)


class Floats(Arithmetic):
    def __init__(self, digits: int) -> None:
        self.mp = mpmath.MPContext()
        self.mp.dps = digits + _GUARD_DIGITS
        self.j, self.pi, self.tolerance = self.mp.mpc(0, 1), +self.mp.pi, self.mp.mpf(10) ** -digits
        self._converted = lru_cache(maxsize=4_096)(lambda top, bottom: self.mp.mpf(top) / bottom)

    def rational(self, value: Rational) -> Number:
        return self._converted(value.numerator, value.denominator)

    def function(self, name: str, x: Number) -> Number:
        if name in ("inverse", "log", "arg") and not x:
            raise Undefined
        if name == "inverse":
            return 1 / x
        if name in ("exp", "cos", "sin") and self.mp.mag(x) > 60:
            raise CannotEvaluate("an exponent or an angle is too large")
        return getattr(self.mp, {"conjugate": "conj", "modulus": "fabs", "sinc": "sincpi"}.get(name, name))(x)

    def sign(self, x: Number) -> int:
        if abs(x.real) < self.tolerance or abs(x.imag) > self.tolerance:
            raise Undefined
        return 1 if x.real > 0 else -1

    def floor(self, x: Number) -> int:
        self.sign(x - self.mp.nint(x.real))
        return int(self.mp.floor(x.real))

    def integral(self, integrand: Callable[[Number], Number], lower: Number, upper: Number) -> Number:
        """One Gauss-Legendre rule. Where it is too coarse the sides disagree, and the caller adds digits."""
        middle, radius = (upper + lower) / 2, (upper - lower) / 2
        values = [(weight, integrand(middle + radius * node)) for node, weight in self._gauss_legendre]
        if any(isinstance(value, Pair) for _, value in values):
            raise CannotEvaluate("an integral stands inside a derivative")
        return radius * self.mp.fdot(values)

    @cached_property
    def _gauss_legendre(self) -> list[tuple[Number, Number]]:
        def converted(x: flint.arb) -> Number:
            limits.check_time()
            return self.mp.mpf(tuple(map(int, x.mid().man_exp())))

        with flint.ctx.workprec(self.mp.prec):
            roots = (flint.arb.legendre_p_root(self.mp.dps, i, weight=True) for i in range(self.mp.dps))
            return [(converted(node), converted(weight)) for node, weight in roots]


class Balls(Arithmetic):
    """Enclosures at FLINT's working precision."""

    def __init__(self) -> None:
        self.j, self.pi = flint.acb(0, 1), flint.acb.pi()
        self.rough = False  # an enclosure may be much wider than the precision, and more precision would not help
        self._off_axis = self._analytic = False

    def rational(self, value: Rational) -> Number:
        return flint.acb(value if type(value) is int else flint.fmpq(*value.as_integer_ratio()))

    def function(self, name: str, x: Number) -> Number:
        if name in _ENTIRE:
            return getattr(x, _ENTIRE[name])()
        if name == "inverse":
            return 1 / x
        self.leave_analytic()
        if name == "arg" and x.contains(0):
            raise Undefined
        return flint.acb(abs(x) if name == "modulus" else getattr(x, name)())

    def leave_analytic(self) -> None:
        if self._analytic:
            raise NeedsMirror

    def floor(self, x: Number) -> int:
        self.leave_analytic()
        whole = x.real.floor().unique_fmpz() if x.imag.contains(0) else None
        if whole is None:
            raise Undefined
        return int(whole)

    def branched(self, name: str, x: Mirrored) -> Number:
        """Off the real axis, FLINT must be told by an infinite ball where a branch cut may be near."""
        if isinstance(x.first, Pair):
            raise CannotEvaluate("a modulus, a root or a logarithm is both differentiated and integrated")
        self.rough = True
        if not self._off_axis:
            value = self.function(name, x.first)
            return x.like(value, value.conjugate())
        if name == "modulus":
            value = (x.first * x.second).sqrt(analytic=True)
            return x.like(value, value)
        if name == "atan":
            sides = ([(1 + sign * self.j * v).log(analytic=True) for sign in (1, -1)] for v in (x.first, x.second))
            return x.like(*((up - down) / (2 * self.j) for up, down in sides))
        own, mirrored = (value.log(analytic=True) for value in (x.first, x.second))
        return x.like(own, mirrored) if name == "log" else x.like(*[(own - mirrored) / (2 * self.j)] * 2)

    def sign(self, x: Number) -> int:
        self.leave_analytic()
        if not x.imag.contains(0) or not (x.real > 0 or x.real < 0):
            raise Undefined
        return 1 if x.real > 0 else -1

    def polynomial(self, coefficients: Sequence[Number]) -> Callable[[Number], Number | None] | None:
        if len(coefficients) > _SHORT:
            return None
        balls = [each if isinstance(each, flint.acb) else self.rational(each) for each in coefficients]
        own, mirrored = flint.acb_poly(balls), flint.acb_poly([each.conjugate() for each in balls])

        def at(x: Number) -> Number | None:
            if isinstance(x, Mirrored) and isinstance(x.first, flint.acb):
                return x.like(own(x.first), mirrored(x.second))
            return own(x) if isinstance(x, flint.acb) else None

        return at

    def may_be_real(self, x: Number) -> bool:
        return bool(x.imag.contains(0))

    def integral(
        self, integrand: Callable[[Number], Number], lower: Number, upper: Number, *, removable: bool = False
    ) -> Number:
        """With `removable`, the integrand's only singular points are removable ones on the real axis."""
        self.leave_analytic()
        self._analytic = True  # most integrands are, and that is a third of the work
        try:
            with suppress(NeedsMirror):
                return self._integral(integrand, lower, upper, removable=removable)
        finally:
            self._analytic = False
        return self._integral(integrand, lower, upper, removable=removable)

    def _integral(
        self, integrand: Callable[[Number], Number], lower: Number, upper: Number, *, removable: bool
    ) -> Number:
        failures: list[BaseException] = []

        def at(t: Number) -> Number:
            try:
                if self._analytic:
                    if not isinstance(value := integrand(t), flint.acb):
                        raise NeedsMirror
                    return value
                variable = Mirrored(t, t, level)
                return variable.parts_of(integrand(variable))[0]
            except Undefined:
                return flint.acb("nan")

        def enclosure(t: Number, off_axis: bool) -> Number:
            self._off_axis = off_axis
            # An exception must not pass through FLINT's C code.
            try:
                value = flint.acb(0) if failures else at(t)
                return _bounded_around(at, t) if removable and not value.is_finite() else value
            except BaseException as error:
                failures.append(error)
            return flint.acb(0)

        level = next(_levels)
        # These show whether it is rough, and spare the subdivision of a path on which it has no value.
        if not any(enclosure(lower + (upper - lower) * share, False).is_finite() for share in (0.5, 0.3819, 0.7071)):
            return flint.acb("nan")
        goal = (
            _ROUGH_TOLERANCE
            if self.rough or removable
            else flint.arb(2) ** -max(flint.ctx.prec - _SPARE_BITS, _LEAST_BITS)
        )
        result = flint.acb.integral(enclosure, lower, upper, eval_limit=2_000, rel_tol=goal, abs_tol=goal)
        if failures:
            raise failures[0]
        self.rough |= removable
        return result


class FixedRule(Balls):
    """For a sieve: an integral is one Gauss-Legendre sum, which suits the smooth integrands that the kernel takes."""

    def integral(
        self, integrand: Callable[[Number], Number], lower: Number, upper: Number, *, removable: bool = False
    ) -> Number:
        middle, radius = (upper + lower) / 2, (upper - lower) / 2
        return radius * sum(integrand(middle + radius * node) * weight for node, weight in _fixed_nodes(flint.ctx.prec))


@lru_cache(maxsize=4)
def _fixed_nodes(bits: int) -> list[tuple[flint.arb, flint.arb]]:
    with flint.ctx.workprec(bits):
        return [flint.arb.legendre_p_root(_NODES, i, weight=True) for i in range(_NODES)]


def _bounded_around(function: Callable[[Number], Number], ball: Number) -> Number:
    """A function that is analytic within a square is no larger there than on its sides."""
    reach = 2 * (ball.real.rad() + abs(ball.imag).upper()) + flint.arb(2) ** -20
    steps = [reach * flint.arb(flint.fmpq(2 * i + 1 - _PIECES, _PIECES), 1.001 / _PIECES) for i in range(_PIECES)]
    sides = [flint.acb(*pair) for step in steps for end in (reach, -reach) for pair in ((step, end), (end, step))]
    most = flint.arb(0)
    for side in sides:
        most = most.max(abs(function(side + ball.real.mid())))
        if not most.is_finite():
            break
    return flint.acb(most * flint.arb(0, 1), most * flint.arb(0, 1))


def expanded(x: Number) -> Number:
    """SymPy's expansion cannot be interrupted, so it is started only if it will be short."""
    _expanded_terms(x)
    return sympy.expand(x)


def _expanded_terms(x: sympy.Basic) -> int:
    counts = [_expanded_terms(part) for part in x.args]
    terms = sum(counts) if x.is_Add else prod(counts)
    if x.is_Pow and x.exp.is_Rational:
        _check_bits(x.base, abs(x.exp.p))
        terms = comb(abs(x.exp.p) // x.exp.q + counts[0] - 1, counts[0] - 1)
    elif x.is_Rational:
        _check_bits(x, 1)
    if terms > _MOST_EXACT_TERMS:
        raise CannotEvaluate("it has no short exact value")
    return terms


def _check_bits(x: sympy.Basic, times: int) -> None:
    bits = max((max(abs(part.p), part.q).bit_length() - 1 for part in x.atoms(sympy.Rational)), default=0)
    if max(bits, 1) * times > _MOST_EXACT_BITS:
        raise CannotEvaluate("it has no short exact value")


class Exact(Arithmetic):
    j, pi = sympy.I, sympy.pi

    def rational(self, value: Rational) -> Number:
        return sympy.Rational(value.numerator, value.denominator)

    def function(self, name: str, x: Number) -> Number:
        limits.check_time()
        x = expanded(x)
        if name == "sinc":
            return sympy.sin(sympy.pi * x) / (sympy.pi * x) if x != 0 else sympy.S.One
        if name == "log":
            _check_bits(x, 100)  # SymPy factors a number before it takes a root
        return 1 / x if name == "inverse" else getattr(sympy, {"modulus": "Abs"}.get(name, name))(x)

    def check_size(self, x: Number) -> None:
        if isinstance(x, sympy.Basic):
            _expanded_terms(x)

    def power(self, x: Number, times: int) -> Number:
        _expanded_terms(sympy.Pow(x, times, evaluate=False))
        return x**times

    def sign(self, x: Number) -> int:
        if x.free_symbols:
            raise CannotEvaluate("it has no short exact value")
        return 0 if expanded(x) == 0 else 1 if sympy.re(x.evalf(60)) > 0 else -1

    def floor(self, x: Number) -> int:
        if not (whole := sympy.floor(x)).is_Integer:
            raise CannotEvaluate("it has no short exact value")
        return int(whole)

    def integral(self, integrand: Callable[[Number], Number], lower: Number, upper: Number) -> Number:
        t, total = sympy.Dummy(real=True), sympy.S.Zero
        for term in sympy.Add.make_args(expanded(integrand(t).rewrite(sympy.exp))):
            limits.check_time()
            constant, varying = sympy.powsimp(term).as_independent(t, as_Add=False)
            if not all(_integrates_quickly(factor, t) for factor in sympy.Mul.make_args(varying)):
                raise CannotEvaluate("it has no short exact value")
            total += constant * sympy.integrate(varying, (t, lower, upper))
        return total


def _integrates_quickly(factor: sympy.Expr, t: sympy.Symbol) -> bool:
    if isinstance(factor, sympy.exp):
        return not factor.args[0].diff(t).has(t)
    return factor in [t**degree for degree in range(9)]
