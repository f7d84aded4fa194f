"""The weighted error of each type, reduced to a Type I problem."""

from symlin.model.document import Block, Reference, Section, listed
from symlin.model.filters import FilterType
from symlin.model.terms import Named, Quotient, n, omega
from symlin.theory import fixed
from symlin.theory.fixed import ENDS, P_0, Q_0, p
from symlin.theory.lesson import Cell, Lesson, equals
from symlin.theory.shapes import plus, times

_WEIGHT, _DESIRED, _ERROR = Named("W", omega), Named("D", omega), Named("E", omega)
_NEW_WEIGHT, _NEW_DESIRED = Named("Wtilde", omega), Named("Dtilde", omega)


def _of_type(lesson: Lesson, kind: FilterType) -> tuple[Section, list[Cell]]:
    label, factor = f"design:{kind.name}", fixed.fixed_amplitude(kind)
    weight, desired = times(_WEIGHT, factor), _DESIRED if factor == 1 else Quotient(_DESIRED, factor)
    setting = fixed.factored_setting(kind).defining(_NEW_WEIGHT, weight).defining(_NEW_DESIRED, desired)
    setting = setting.defining(_ERROR, times(_WEIGHT, plus(kind.filter().amplitude(), times(-1, _DESIRED))))
    lesson.require(kind.filter().tap(n), fixed.tap_from_quotient(kind), setting)
    error = (
        lesson.define(f"{label}:error", _ERROR, setting)
        .then(times(_WEIGHT, plus(times(factor, P_0), times(-1, _DESIRED))), "factor the amplitude")
        .then(times(weight, plus(P_0, times(-1, desired))), "take out {}", Q_0, main=False)
        .then(times(_NEW_WEIGHT, plus(P_0, times(-1, _NEW_DESIRED))), "by {}", Reference("design:table"))
    )
    count = lesson.counted(fixed.quotient_length(kind), "coefficient")
    blocks: list[Block] = [
        lesson.say(
            "Here {} with {}, and {} has {}.",
            lesson.stated(kind.filter().amplitude(), times(Q_0, P_0), setting),
            equals(Q_0, factor),
            p(n),
            count,
        ),
        error.chain(),
    ]
    nulls = [ENDS[point] for point in kind.forced_zeros]
    row: list[Cell] = [kind, weight, desired, fixed.tap_from_quotient(kind), listed(nulls) if nulls else "none"]
    return lesson.section(label, (kind,), blocks, weight=weight, desired=desired), row


def develop(lesson: Lesson) -> Section:
    sections, rows = zip(*(_of_type(lesson, kind) for kind in lesson.types), strict=True)
    blocks: list[Block] = [
        lesson.say(
            "A design seeks the amplitude nearest to a desired one, {}, under a weight {}. Every amplitude is a fixed "
            "{} times the amplitude {} of a filter {} of {}. Moving the fixed factor into the weight and the target "
            "leaves the error unchanged, so one algorithm for {} designs all four types.",
            *(_DESIRED, _WEIGHT, Q_0, P_0, p(n), FilterType.I, FilterType.I),
        ),
        lesson.say(
            "{} gives the new weight and target, and the taps that follow from the solution. The frequencies at which "
            "{} vanishes must be left out of the design grid: the amplitude is zero there whatever the taps.",
            Reference("design:table"),
            Q_0,
        ),
        lesson.table(
            "design:table",
            lesson.text("The equivalent problem of {}.", FilterType.I),
            ["Filter", _NEW_WEIGHT, _NEW_DESIRED, lesson.types[0].filter().tap(n), "Leave out"],
            list(rows),
        ),
        *sections,
    ]
    return lesson.section("design", "Reducing a design to one type", blocks)
