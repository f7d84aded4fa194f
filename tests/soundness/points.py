"""Draws points that meet conditions, and says what becomes of a claim at a point."""

import cmath
import math
from itertools import pairwise

from soundness.claims import COUNTS, INDICES
from soundness.evaluation import Diverges, Point, Unsure, related
from soundness.oracle import KINDS, NotWhole, Undefined, whole
from soundness.trees import modulus, z

# Ratios of these are 1, or far enough from it for a series to show what it does.
_MODULI = (1 / 8, 1 / 4, 1 / 3, 1 / 2, 1, 3 / 2, 2, 3, 5)


def _letter(name, is_series, rng):
    special, sign = rng.random() < 0.25, rng.choice((1, -1))
    if name in COUNTS:
        return rng.randint(-2, 13) if special else rng.randint(0, 7)
    if name in INDICES:
        return rng.randint(-9, 14) if special else rng.randint(-2, 5)
    if name == "z":
        radius = rng.choice((*_MODULI, 7 / 2, 9 / 2, 7, 12) if is_series else (0.7, 0.85, 1, 1.2, 1.4))
        return radius * rng.choice((1, -1, 1j)) if special else cmath.rect(radius, rng.uniform(-3.1, 3.1))
    if name == "omega_c":
        return rng.uniform(-1, 4.5)
    if name in ("omega", "theta"):
        return math.pi * rng.randint(-4, 4) / 2 if special else rng.uniform(-8, 8)
    if is_series:
        return sign * rng.choice(_MODULI[1:-1])
    return rng.choice((0, 1, -1, 0.5, 2)) if special else sign * rng.uniform(0.4, 1.6)


def _signal(qualities, rng):
    first = rng.randint(0 if "causal" in qualities else -3, 0)
    x = {i: complex(rng.uniform(-2, 2), 0 if "real" in qualities else rng.uniform(-2, 2)) for i in range(first, 5)}
    return {i: x[abs(i)] for i in range(-4, 5)} if "even" in qualities else x


def _steer(point, condition, free, rng):
    """Moves a free letter to where chance would seldom put it."""
    op, args = condition.op, condition.args
    is_equation = op == "listed" or (op, condition.name) == ("compare", "==")
    if is_equation and args[0].op == "symbol" and args[0].name in free:
        point.values[args[0].name] = point(rng.choice(args[1:]))
    elif is_equation and args[0] == modulus(z) and "z" in free:
        point.values["z"] *= point(args[1]) / abs(point.values["z"])
    elif op == "between" and args[1].op == "symbol" and args[1].name in free - {*COUNTS, *INDICES}:
        ends = point(args[0]).real, point(args[2]).real
        point.values[args[1].name] = rng.choice((*ends, *[rng.uniform(*ends)] * 4))


def _fit_filter(point, spec, given, rng):
    """Gives the point its taps. False if the length, or the taps that were given, are not of this filter."""
    length = whole(point(spec.length))
    kind = spec.kind if spec.kind in KINDS else rng.choice(("symmetric", "antisymmetric"))
    sign, parity = KINDS[kind]
    if length < max(spec.shortest, 2 if sign < 0 else 1) or parity not in (None, length % 2):
        return False
    first = whole(point(spec.first))
    if spec.tap:
        taps = [point(spec.tap, n=first + i) for i in range(length)]
    else:
        seeds = given or [rng.uniform(-2, 2) for _ in range(length)]
        taps = [(p + sign * q).real / (1 + abs(sign)) for p, q in zip(seeds, seeds[::-1], strict=True)]
    point.sequences[spec.name] = dict(enumerate(taps, first))
    if spec.name == "h":
        point.symmetry = sign
    same = all(related(p, "==", q, 1e-6) for p, q in zip(given or (), taps, strict=False))
    return same and len(taps) == length == len(given or taps)


def points(claim, conditions, rng, given=None, tries=1500):
    """Points that meet the conditions, and keep the letters, signals and lists of taps that are `given`."""
    given = given or {}
    is_series = not claim.signals and any(x.op in ("infinity", "operator") for x in claim.parts)
    letters = sorted(set(claim.letters).union(*(each.free() for each in conditions)))
    free = set(letters) - set(given)
    qualities = [each.name for each in conditions if each.op == "having"]
    for _ in range(tries):
        point = Point({name: given[name] if name in given else _letter(name, is_series, rng) for name in letters})
        try:
            for condition in conditions:
                _steer(point, condition, free, rng)
            if not all(point(each) for each in conditions if each.op != "having"):
                continue
            for name in {*claim.signals, *(signal for signal, _ in qualities)} & set(given):
                point.sequences[name] = given[name]
            for name in sorted({*claim.signals, *(signal for signal, _ in qualities)} - set(given)):
                point.sequences[name] = _signal([quality for signal, quality in qualities if signal == name], rng)
            fits = all(_fit_filter(point, each, given.get(each.name), rng) for each in claim.filters)
            if fits and all(point(each) for each in conditions if each.op == "having"):
                yield point
        except (Undefined, NotWhole):
            continue


def _link(point, left, sign, right):
    try:
        left, right = point(left), point(right)
    except NotWhole:
        return "fails"
    except Diverges:
        return "diverges"
    except Undefined:
        return "undefined"
    except (Unsure, OverflowError):
        return "unsure"
    tolerance = 1e-7 * (1 + abs(left) + abs(right)) if sign == "==" else 1e-11 * (1 + abs(left))
    return "holds" if related(left, sign, right, tolerance) else "fails"


def outcomes(claim, point):
    """What becomes of each link, under each sign of a ±: holds, fails, diverges, undefined or unsure."""
    has_sign = any(x.op == "plus_minus" for x in claim.parts)
    found = set()
    for upper in (1,) if not has_sign else (point.symmetry,) if point.symmetry else (1, -1):
        point.sign = upper
        links = zip(pairwise(claim.sides), claim.signs, strict=True)
        found |= {_link(point, left, sign, right) for (left, right), sign in links}
    return found
