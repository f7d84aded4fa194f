"""Proves where the zeros of a polynomial are. This file is all that a certified zero relies on, beside FLINT.

Each box is shown to hold at least one zero. When there are as many boxes as the degree and no two meet, each holds
exactly one. A box that also holds the mirror image of its zero, under a symmetry of the polynomial, therefore holds
a zero that is its own image: a real zero, or one on the unit circle.

A comparison of balls is True only when it is certain.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from flint import acb, acb_mat, acb_poly, arb, arb_poly, ctx

from symlin.model import limits

_BATCH = 256


class Place(StrEnum):
    INSIDE = "inside"
    ON_CIRCLE = "on_circle"
    OUTSIDE = "outside"


@dataclass(frozen=True, eq=False)
class Located:
    box: acb
    place: Place


# A zero and its distinct images under the polynomial's symmetries.
Orbit = tuple[Located, ...]


class BallPolynomial:
    """Coefficients from the constant term up.

    `real` promises that the exact coefficients are real, and `mirrored` that the zeros are symmetric in the circle.
    """

    def __init__(self, coefficients: Sequence[acb], *, real: bool, mirrored: bool) -> None:
        self.real, self.mirrored = real, mirrored
        self.degree = len(coefficients) - 1
        # Each step of Horner's rule can widen a complex box by sqrt(2); blocks make that 2 sqrt(n) steps, not n.
        self._size = math.isqrt(self.degree) + 1
        rows = (list(coefficients), [k * c for k, c in enumerate(coefficients)][1:])
        padded = [c for row in rows for c in row + [acb(0)] * (self._size**2 - len(row))]
        self._blocks = acb_mat(2 * self._size, self._size, padded).transpose()
        self._curvature = arb_poly([c.abs_upper() for c in coefficients]).derivative().derivative()
        self._curvatures: dict[tuple[int, int], arb] = {}

    def evaluate(self, points: Sequence[acb]) -> Iterator[tuple[acb, acb]]:
        """The value and the derivative at each point."""
        size = self._size
        for start in range(0, len(points), _BATCH):
            limits.check_time()
            powers, strides = [], []
            for point in points[start : start + _BATCH]:
                power = acb(1)
                for _ in range(size):
                    powers.append(power)
                    power *= point
                strides.append(power)
            blocks = acb_mat(len(strides), size, powers) * self._blocks
            for stride, row in zip(strides, blocks.tolist(), strict=True):
                yield acb_poly(row[:size])(stride), acb_poly(row[size:])(stride)

    def curvature(self, modulus: arb) -> arb:
        """A bound on the second derivative wherever |z| <= modulus. Rounding up lets neighbours share one."""
        with ctx.workprec(self.degree.bit_length() + 2):
            rounded = modulus.abs_upper()
        mantissa, exponent = rounded.man_exp()
        key = int(mantissa), int(exponent)
        if key not in self._curvatures:
            with ctx.workprec(32):
                self._curvatures[key] = self._curvature(rounded).abs_upper()
        return self._curvatures[key]


def certify(polynomial: BallPolynomial, estimates: Sequence[acb], bits: int) -> list[Orbit] | None:
    """Every zero in a box of its own with this relative accuracy, or None if the estimates cannot prove that."""
    slack = arb(2) ** -20
    points = [
        point.mid()
        for point in estimates
        if not (polynomial.real and point.imag < -slack * abs(point))
        and not (polynomial.mirrored and abs(point) > 1 + slack)
    ]
    orbits = []
    for point, (value, slope) in zip(points, polynomial.evaluate(points), strict=True):
        box = _box_near(polynomial, point, value, slope)
        orbit = None if box is None else _orbit(polynomial, box)
        if orbit is None or any(zero.box.rel_accuracy_bits() < bits for zero in orbit):
            return None
        orbits += [orbit] if orbit else []
    boxes = [zero.box for orbit in orbits for zero in orbit]
    return orbits if len(boxes) == polynomial.degree and are_disjoint(boxes) else None


def _box_near(polynomial: BallPolynomial, point: acb, value: acb, slope: acb) -> acb | None:
    """A box that holds a zero, by Rouché's theorem.

    The tangent vanishes at c = point - value/slope, at most s from the point. On the circle |z - c| = r <= s it has
    modulus |slope| r, and the polynomial differs from it by at most M (2s)^2 / 2, where M bounds the second
    derivative. Taking r = 3 M s^2 / |slope| makes the tangent the larger, so the disc holds a zero.
    """
    step = value / slope
    if not step.is_finite():
        return None
    reach = step.abs_upper()
    radius = (3 * polynomial.curvature(abs(point) + 2 * reach) * reach * reach / abs(slope)).abs_upper()
    return point - step + acb(arb(0, radius), arb(0, radius)) if radius <= reach else None


def _orbit(polynomial: BallPolynomial, box: acb) -> Orbit | None:
    """The box and its images; nothing if it is the image of another; None if its side of the circle is unknown.

    A box that touches a mirror is widened to hold its zero's image. What is claimed of it is true once it is known
    to hold only one zero.
    """
    modulus = abs(box)
    if (polynomial.real and box.imag < 0) or (polynomial.mirrored and modulus > 1):
        return ()
    place = Place.INSIDE if modulus < 1 else Place.OUTSIDE if modulus > 1 else Place.ON_CIRCLE
    if place is Place.ON_CIRCLE:
        if not polynomial.mirrored:
            return None
        box = box.union(_mirror(box))
    on_axis = polynomial.real and not box.imag > 0
    if on_axis:
        box = box.union(box.conjugate())
    orbit = [Located(box, place)]
    if polynomial.real and not on_axis:
        orbit.append(Located(box.conjugate(), place))
    if polynomial.mirrored and place is Place.INSIDE:
        orbit += [Located(_mirror(zero.box), Place.OUTSIDE) for zero in orbit]
    return tuple(orbit)


def _mirror(box: acb) -> acb:
    return 1 / box.conjugate()


def are_disjoint(boxes: Sequence[acb]) -> bool:
    """Sweeps from left to right, keeping the boxes that the sweep line still crosses."""
    if not all(box.is_finite() for box in boxes):
        return False
    crossed: list[tuple[arb, acb]] = []
    for left, box in sorted(((box.real.lower(), box) for box in boxes), key=lambda pair: pair[0]):
        crossed = [(right, other) for right, other in crossed if not right < left]
        if any(box.overlaps(other) for _, other in crossed):
            return False
        crossed.append((box.real.upper(), box))
    return True
