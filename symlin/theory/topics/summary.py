"""The main results on one page, each proved here."""

from symlin.model.document import Block, Section
from symlin.model.filters import Filter, FilterType, Symmetry
from symlin.model.terms import N, beta, n, omega
from symlin.theory import fixed
from symlin.theory.fixed import P_0, Q_0, P, Q, p
from symlin.theory.lesson import EVERY_TAP, Cell, Lesson, equals, setting_of
from symlin.theory.shapes import times, turn
from symlin.theory.topics import amplitude, factors, forced_zeros, types


def develop(lesson: Lesson) -> Section:
    linear = Filter(Symmetry.COMPLEX)
    response = times(turn(beta), turn(-omega * linear.delay), linear.amplitude())
    closed_forms: list[list[Cell]] = []
    for kind in lesson.types:
        filter, setting = kind.filter(), factors.setting_for(kind)
        closed = amplitude.closed_form_of(lesson, kind)
        closed_forms.append([kind, filter.beta, closed, fixed.fixed_amplitude(kind)])
        lesson.require(filter.amplitude(), closed, setting)
        lesson.require(filter.transform(), times(Q, P), setting)
        lesson.require(filter.amplitude(), times(Q_0, P_0), setting)
        lesson.require(filter.tap(n), fixed.tap_from_quotient(kind), setting)
        lesson.require(p(n), p(fixed.quotient_length(kind) - 1 - n), setting)
    blocks: list[Block] = [
        lesson.say(
            "A filter of length {} has real taps {} for {}. If they are symmetric or antisymmetric, then {} with a "
            "real amplitude {}. The transform is {}, where {} holds the forced zeros and {} is of {}, with taps {} "
            "and amplitude {}. Likewise {}.",
            *(
                N,
                linear.tap(n),
                EVERY_TAP,
                lesson.stated(linear.response(), response, setting_of(linear)),
                linear.amplitude(),
            ),
            *(
                equals(linear.transform(), times(Q, P)),
                Q,
                P,
                FilterType.I,
                p(n),
                P_0,
                equals(linear.amplitude(), times(Q_0, P_0)),
            ),
        ),
        types.table(lesson, "summary:types"),
        lesson.table(
            "summary:amplitude",
            lesson.text("The constant phase, the amplitude, and its fixed factor."),
            ["Filter", beta, linear.amplitude(), Q_0],
            closed_forms,
        ),
        forced_zeros.table(lesson, "summary:forced-zeros"),
        factors.table(lesson, "summary:factors"),
    ]
    return lesson.section("summary", "Summary", blocks)
