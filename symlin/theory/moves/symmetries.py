"""Moves that use the symmetry of the taps."""

from collections.abc import Iterator

import sympy

from symlin.model.claims import Setting
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import Summation, Tap, Transform, z
from symlin.theory.moves.move import Rewrite, eventual_sign, filter_of, holds, move
from symlin.theory.shapes import Binders, changed, conjugate, factors, places, plain, power, times, turn


def mirror_image(filter: Filter, value: sympy.Expr) -> sympy.Expr:
    """What the symmetry puts opposite a tap of this value."""
    if filter.symmetry is Symmetry.COMPLEX:
        return times(turn(2 * filter.phase), conjugate(value))
    return times(filter.symmetry.sign, value)


def opposite_tap(filter: Filter, index: sympy.Expr) -> sympy.Expr:
    return mirror_image(filter, filter.tap(plain(filter.length - 1 - index)))


def mirrored_transform(filter: Filter, point: sympy.Expr | int = z) -> sympy.Expr:
    """The right side of the mirror identity at a point."""
    point = sympy.S(point)
    opposite = 1 / conjugate(point) if filter.symmetry is Symmetry.COMPLEX else 1 / point
    *front, value = factors(mirror_image(filter, filter.transform(opposite)))
    return times(*front, power(point, 1 - filter.length), value)


def _opposite(tap: sympy.Expr, setting: Setting) -> sympy.Expr | None:
    if not isinstance(tap, Tap):
        return None
    if filter := filter_of(tap, setting):
        return None if filter.beta is None else opposite_tap(filter, tap.operands[0])
    signal = setting.signal_named(tap.name)
    if not (signal and signal.mirror):
        return None
    image = Tap(tap.name, plain(signal.mirror.total - tap.operands[0]))
    return times(signal.mirror.sign, conjugate(image) if signal.mirror.conjugated else image)


def _half(tap: Tap, around: Binders, setting: Setting) -> int:
    """1 if it stays beyond the middle, -1 if it never is, and else 0."""
    filter = filter_of(tap, setting)
    ends = [tap.operands[0] - filter.delay] if filter else []
    for binder in reversed(around):
        if isinstance(binder, Summation):
            ends = [each.xreplace({binder.args[1]: end}) for each in ends for end in binder.args[2:]]
    signs = {eventual_sign(each, setting) for each in ends}
    return 0 if not signs else 1 if 1 in signs and signs <= {0, 1} else -1 if -1 in signs and signs <= {0, -1} else 0


@move
def symmetry(term: sympy.Expr, setting: Setting, *chosen: Tap) -> Iterator[Rewrite]:
    """Puts its mirror image for a tap: for those beyond the middle, or for those given."""
    taps = {at: _half(*at, setting) for at in places(term) if _opposite(at[0], setting) is not None}
    groups = [[at for at, half in taps.items() if half > 0], *([at] for at, half in taps.items() if not half)]
    for group in [[at for at in taps if at[0] in chosen]] if chosen else groups:
        found = changed(term, lambda *at, group=group: _opposite(at[0], setting) if at in group else None)
        whose = "the taps" if any(filter_of(tap, setting) for tap, _ in group) else "the signal"
        yield Rewrite(found, f"symmetry of {whose}")


@move
def zero_tap(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Drops the middle tap of an antisymmetric filter, or a tap outside a filter."""
    taps = [(tap, filter) for tap, _ in places(term) if isinstance(tap, Tap) and (filter := filter_of(tap, setting))]
    middle = [tap for tap, filter in taps if filter.symmetry.sign < 0 and plain(tap.operands[0] - filter.delay) == 0]
    fixed = (tap for tap, _ in taps if tap not in middle and tap.free_symbols <= set(setting.sizes))
    outside = [tap for tap in fixed if _is_outside(tap, setting) and holds(tap, sympy.S.Zero, setting)]
    for some, reason in ((middle, "the middle tap is 0"), (outside, "there is no such tap")):
        yield Rewrite(changed(term, lambda part, _, some=some: sympy.S.Zero if part in some else None), reason)  # type: ignore[misc]


def _is_outside(tap: Tap, setting: Setting) -> bool:
    index, length = tap.operands[0], setting.filter_named(tap.name).length
    return -1 in (eventual_sign(index, setting), eventual_sign(length - 1 - index, setting))


@move
def mirror(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Uses the mirror identity, which gives H(z) by H(1/z)."""

    def rule(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        filter = filter_of(part, setting)
        linear = isinstance(part, Transform) and filter and filter.beta is not None
        return mirrored_transform(filter, part.operands[0]) if linear and filter else None

    yield Rewrite(changed(term, rule), "mirror identity")
