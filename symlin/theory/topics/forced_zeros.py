"""Which types must vanish at z = 1 and z = -1, and which filter shapes that rules out."""

from itertools import product

import sympy

from symlin.model.claims import Claim
from symlin.model.document import Block, Reference, Row, Section, Table, listed
from symlin.model.errors import InternalError
from symlin.model.filters import SHAPES, Filter, FilterType
from symlin.model.terms import N, Power, omega, z
from symlin.proof import decide
from symlin.theory import moves
from symlin.theory.fixed import ENDS, convolved
from symlin.theory.lesson import Cell, Lesson, equals, setting_of
from symlin.theory.shapes import times, turn
from symlin.theory.topics.types import mirror_stated

_MIDBAND, _NOTCHES = sympy.pi / 2, ((1, 1), (1, -1), (1, 0, 1))
_POINT_NAMES = {1: "one", -1: "minus-one"}


def _witness(lesson: Lesson, kind: FilterType, point: int) -> list[Block]:
    """The prover's smallest counterexample to a zero at the point."""
    filter = kind.filter(lesson.spelt(N))
    found = decide(Claim(filter.transform(point), sympy.S.Zero, setting_of(filter))).counterexample
    if found is None:
        raise InternalError(f"Type {kind.name} has neither a forced zero at {point} nor a witness")
    taps = found.point.taps[filter.name]
    witness = Filter(kind.symmetry, sympy.Integer(len(taps)), kind.parity, values=taps)
    lesson.require(filter.transform(point), found.left, setting_of(witness))
    return [
        lesson.say(
            "This says nothing, and indeed no zero is forced: the filter with taps {} has the value {} there.",
            Row(taps),
            found.left,
        )
    ]


def _at_point(lesson: Lesson, kind: FilterType, point: int) -> list[Block]:
    filter = kind.filter()
    value, setting = filter.transform(point), setting_of(filter)
    draft = lesson.derive(f"forced-zeros:{kind.name}:{_POINT_NAMES[point]}", value, setting)
    if point > 0:  # the move would work out the power of 1, and leave nothing to see
        draft.then(times(kind.sign, Power(point, 1 - N), value), "mirror identity")
    else:
        draft.by(moves.mirror)
    draft.by(moves.parity)
    opening = lesson.say("At {}:", equals(z, point))
    if point in kind.forced_zeros:
        return [opening, draft.then(0, "only 0 is its own negative").chain()]
    return [opening, draft.chain(), *_witness(lesson, kind, point)]


def _about_point(lesson: Lesson, kind: FilterType, frequency: sympy.Expr) -> int:
    """1 if the amplitude is even about the frequency, and -1 if it is odd."""
    filter = kind.filter()
    before, after = filter.amplitude(frequency - omega), filter.amplitude(frequency + omega)
    sign = lesson.sign(before, after, setting_of(filter))
    lesson.require(before, times(sign, after), setting_of(filter))
    return sign


def _example(lesson: Lesson, kind: FilterType, shape: str) -> Cell:
    """The shortest product of factors that vanish at 0, π/2 and π which has this type and shape."""
    passed = {ENDS[point] for point in SHAPES[shape]} or {_MIDBAND}
    stopped = set(ENDS.values()) - passed or {_MIDBAND}
    counts = sorted(product(range(3), repeat=len(_NOTCHES)), key=sum)
    for taps in (convolved(*(row for row, n in zip(_NOTCHES, each, strict=True) for _ in range(n))) for each in counts):
        values = {at: sum(tap * turn(-at * n) for n, tap in enumerate(taps)) for at in passed | stopped}
        if FilterType.of(int(taps[-1]), len(taps)) is kind and {at for at in values if values[at] == 0} == stopped:
            filter = Filter(kind.symmetry, sympy.Integer(len(taps)), kind.parity, values=taps)
            for at, value in values.items():
                lesson.require(filter.response(at), value, setting_of(filter))
            return lesson.text("yes: {}", Row(taps))
    raise InternalError(f"Type {kind.name} has no example of a {shape} filter")


def table(lesson: Lesson, label: str) -> Table:
    rows: list[list[Cell]] = []
    for kind in lesson.types:
        filter = kind.filter()
        for point in kind.forced_zeros:
            lesson.require(filter.transform(point), 0, setting_of(filter))
        barred = [name for name, points in SHAPES.items() if points & set(kind.forced_zeros)]
        zeros = ("zero" if point in kind.forced_zeros else "free" for point in ENDS)
        rows.append([kind, *zeros, ", ".join(barred) or "none"])
    header = [lesson.text("At {} ({})", equals(z, point), equals(omega, at)) for point, at in ENDS.items()]
    return lesson.table(label, lesson.text("The forced zeros."), ["Filter", *header, "Shapes ruled out"], rows)


def develop(lesson: Lesson) -> Section:
    blocks: list[Block] = [
        lesson.say(
            "The points {} and {} are their own reciprocals, so at each of them the mirror identity relates the "
            "transform to itself. Where it says that the value is its own negative, every filter of the type has a "
            "zero ({}).",
            *(equals(z, 1), equals(z, -1), Reference("forced-zeros:table")),
        ),
        table(lesson, "forced-zeros:table"),
    ]
    counts: list[list[Cell]] = []
    shapes: list[list[Cell]] = []
    for kind in lesson.types:
        amplitude, signs = kind.filter().amplitude, {p: _about_point(lesson, kind, f) for p, f in ENDS.items()}
        counts.append([kind])
        for point, frequency in ENDS.items():
            relation = equals(amplitude(frequency - omega), times(signs[point], amplitude(frequency + omega)))
            counts[-1] += [relation, "even" if signs[point] > 0 else "odd"]
        possible = {name: not points & set(kind.forced_zeros) for name, points in SHAPES.items()}
        shapes.append(
            [kind, *(_example(lesson, kind, name) if allowed else "no" for name, allowed in possible.items())]
        )
        results = {
            "points": sympy.FiniteSet(*kind.forced_zeros),
            **{f"parity-at-{_POINT_NAMES[point]}": int(sign < 0) for point, sign in signs.items()},
            **{name: sympy.S(allowed) for name, allowed in possible.items()},
        }
        parts = [block for point in ENDS for block in _at_point(lesson, kind, point)]
        recalled = lesson.say("The mirror identity of this type is {}.", mirror_stated(lesson, kind.filter()))
        blocks.append(lesson.section(f"forced-zeros:{kind.name}", (kind,), [recalled, *parts], **results))
    consequences: list[Block] = [
        lesson.say(
            "The amplitude is even or odd about each of the frequencies {}, which belong to these two points. By {}, "
            "that settles whether a filter that is not zero has an even or an odd number of zeros there ({}). An even "
            "number may be none.",
            listed([equals(omega, frequency) for frequency in ENDS.values()]),
            Reference("lemma:order"),
            Reference("forced-zeros:multiplicity"),
        ),
        lesson.table(
            "forced-zeros:multiplicity",
            lesson.text("The symmetry of the amplitude at each end of the band, and the number of zeros there."),
            [
                "Filter",
                *(c for p, f in ENDS.items() for c in (lesson.text("About {}", f), lesson.text("Zeros at {}", p))),
            ],
            counts,
        ),
        lesson.say(
            "A lowpass filter must pass the frequency {}, a highpass filter {}, and a bandstop filter both. "
            "A forced zero at either rules out the shapes that need it. For each other shape, {} gives the taps of a "
            "short filter that passes what the shape must, and is zero in each band that it must stop.",
            *ENDS.values(),
            Reference("forced-zeros:shapes"),
        ),
        lesson.table(
            "forced-zeros:shapes",
            lesson.text("The shapes that the forced zeros allow."),
            ["Filter", *map(str.capitalize, SHAPES)],
            shapes,
        ),
    ]
    blocks.append(lesson.section("forced-zeros:consequences", "Multiplicities and shapes", consequences))
    return lesson.section("forced-zeros", "Forced zeros", blocks)
