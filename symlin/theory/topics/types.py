"""The four types, and the mirror identity of each symmetry."""

import sympy

from symlin.model.document import Block, Figure, LengthParity, Reference, Relation, Row, Section, Table, listed
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.terms import N, n, z
from symlin.theory import examples, moves
from symlin.theory.lesson import Cell, Lesson, equals, setting_of
from symlin.theory.moves.symmetries import mirror_image, mirrored_transform, opposite_tap
from symlin.theory.shapes import factors


def pattern(filter: Filter, outer: tuple[sympy.Expr, ...], middle: tuple[sympy.Expr, ...]) -> tuple[sympy.Expr, ...]:
    """Taps that begin with `outer` and `middle`, and go on as the symmetry demands."""
    return (*outer, *middle, *(mirror_image(filter, tap) for tap in reversed(outer)))


def real_pattern(kind: FilterType) -> tuple[sympy.Expr, ...]:
    a, b, c = sympy.symbols("a b c", real=True)
    return pattern(kind.filter(), (a, b), ((c + kind.sign * c) / 2,) * kind.parity)


def mirror_identity(lesson: Lesson, label: str, filter: Filter) -> Block:
    return (
        lesson.derive(label, filter.transform(), setting_of(filter))
        .by(moves.unfold)
        .by(moves.symmetry)
        .reindexing(moves.reindex(N - 1 - n))
        .by(moves.constants_out, saying="take out the delay")
        .by(moves.recognise(factors(mirrored_transform(filter))[-1]))
        .chain()
    )


def mirror_stated(lesson: Lesson, filter: Filter) -> Relation:
    """For the topics that use it, each of which may be printed alone."""
    return lesson.stated(filter.transform(), mirrored_transform(filter), setting_of(filter))


def table(lesson: Lesson, label: str) -> Table:
    rows: list[list[Cell]] = []
    for kind in lesson.types:
        filter = kind.filter()
        symmetry = lesson.stated(filter.tap(n), opposite_tap(filter, n), setting_of(filter))
        rows.append([kind, symmetry, LengthParity(kind.parity), Row(real_pattern(kind))])
    caption = lesson.text("The types of real linear-phase filter.")
    return lesson.table(label, caption, ["Filter", "Symmetry", "Parity", "Short example"], rows)


def develop(lesson: Lesson) -> Section:
    tap = Filter(Symmetry.GENERAL).tap
    results: dict[str, sympy.Expr | int] = {}
    for kind in lesson.types:
        opposite = opposite_tap(kind.filter(), n)
        results |= {f"{kind.name}:sign": kind.sign, f"{kind.name}:parity": kind.parity, f"{kind.name}:tap": opposite}
    examples_shown = [(kind, examples.of_length(kind, lesson.length)) for kind in lesson.types]
    panels = tuple(
        {"title": (kind,), "taps": taps, "offset": 0, "centre": sympy.Rational(len(taps) - 1, 2)}
        for kind, taps in examples_shown
    )
    blocks: list[Block] = [
        lesson.say(
            "Real taps may be symmetric or antisymmetric about their middle, and their number may be odd or even. "
            "That makes four types of filter. {} defines {}, and {} shows the taps. The axis of symmetry is "
            "at {}: on a tap if the number of taps is odd, and between two if it is even.",
            Reference("types:table"),
            "them" if len(lesson.types) == len(FilterType) else listed(lesson.types),
            Reference("types:figure"),
            equals(n, (N - 1) / 2),
        ),
        table(lesson, "types:table"),
        Figure("types:figure", lesson.text("Taps, with their axis of symmetry."), "taps", {"panels": panels}),
    ]
    for filter, kinds in lesson.classes:
        name = filter.symmetry.value
        blocks += [
            lesson.say(
                f"Reversing {name} taps ({{}}) {'changes nothing' if filter.symmetry.sign > 0 else 'negates them'}. "
                "In the transform, reversal takes {} to {} and adds a delay, which gives the mirror identity:",
                listed(list(kinds)),
                z,
                1 / z,
            ),
            mirror_identity(lesson, f"types:{name}:mirror", filter),
        ]
    for kind in lesson.types:
        if kind.parity and kind.sign < 0:
            middle = tap((N - 1) / 2)
            blocks += [
                lesson.say("The middle tap of {} is its own mirror image, so it must vanish:", kind),
                lesson.derive(f"types:{kind.name}:middle", middle, setting_of(kind.filter()))
                .by(moves.symmetry)
                .then(0, "only 0 is its own negative")
                .chain(),
            ]
    return lesson.section("types", "The four types", blocks, **results)
