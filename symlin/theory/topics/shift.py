"""A linear-phase response shifted by K samples, for either sign of K."""

import sympy

from symlin.model.document import Block, Reference, Relation, Section
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import Conjugate, N, Named, NamedSequence, beta, n, omega, where, z
from symlin.theory import moves
from symlin.theory.lesson import Cell, Lesson, conditions_of, setting_of
from symlin.theory.moves.move import holds
from symlin.theory.shapes import plus, power, times, total, turn
from symlin.theory.topics.types import mirror_stated

K = sympy.Symbol("K", integer=True)


def _poles(lesson: Lesson, order: sympy.Expr, regime: Relation) -> sympy.Expr:
    """A power of this order makes as many poles, or none if it is negative."""
    setting = setting_of(Filter(Symmetry.GENERAL)).assuming(*conditions_of(regime))
    count = where(order, sympy.Gt(order, 0, evaluate=False))
    entry = order if holds(count, order, setting) else sympy.S.Zero
    lesson.require(count, entry, setting)
    return entry


def develop(lesson: Lesson) -> Section:
    filter, shifted, transform = Filter(Symmetry.COMPLEX), NamedSequence("f", n), Named("F", z)
    last, twice = K + N - 1, turn(2 * beta)
    setting = setting_of(filter).defining(shifted, filter.tap(n - K))
    setting = setting.defining(transform, total(times(shifted, power(z, -n)), n, K, last))
    delay, span = K + filter.delay, K + last
    regimes = [Relation((K, ">=", 0)), Relation((1 - N, "<=", K, "<", 0)), Relation((K, "<", 1 - N))]
    rows: list[list[Cell]] = [[each, *(_poles(lesson, order, each) for order in (last, -K))] for each in regimes]
    for end, rest in ((0, (1, N - 1)), (N - 1, (0, N - 2))):
        others = total(times(filter.tap(n), power(z, end - n)), n, *rest)
        lesson.require(transform, times(power(z, -K - end), plus(filter.tap(end), others)), setting)
    blocks: list[Block] = [
        lesson.say(
            "Shift a linear-phase filter by a whole number {} of samples, of either sign. Its taps then run from {} "
            "to {}. The results are for complex taps; for real ones, drop the conjugates and read {} as the sign of "
            "the symmetry.",
            *(K, K, last, twice),
        ),
        lesson.define("shift:taps", shifted, setting).chain(),
        lesson.say("The axis of symmetry moves with them:"),
        lesson.derive("shift:symmetry", shifted, setting)
        .by(moves.unfold, saying="undo the shift", main=False)
        .by(moves.symmetry)
        .by(moves.recognise(NamedSequence(shifted.name, span - n)), saying="shift again")
        .chain(),
        lesson.say("The transform gains a power of {},", z),
        delayed := lesson.define("shift:transform", transform, setting)
        .by(moves.unfold, saying="undo the shift", main=False)
        .by(moves.reindex(n + K, n), main=False)
        .by(moves.constants_out, moves.recognise(filter.transform()), saying="take out the delay")
        .chain(),
        lesson.say("which enters the mirror identity, {}, twice:", mirror_stated(lesson, filter)),
        lesson.derive("shift:mirror", transform, setting)
        .by(moves.use(delayed), moves.mirror, saying="mirror identity")
        .then(times(twice, power(z, -span), Conjugate(Named(transform.name, 1 / Conjugate(z)))), "shift again")
        .chain(),
        lesson.say("The amplitude and the constant phase stay as they were, and the delay becomes {}:", delay),
        lesson.derive("shift:response", Named(transform.name, turn(omega)), setting)
        .then(times(turn(beta), turn(-omega * delay), filter.amplitude()), "by {}", Reference("shift:transform"))
        .chain(),
        lesson.say("To find the poles, write the transform as a power of {} times a polynomial in {}:", z, z),
        lesson.derive("shift:polynomial", transform, setting)
        .by(moves.use(delayed), moves.unfold, main=False)
        .then(times(power(z, -last), total(times(filter.tap(n), power(z, N - 1 - n)), n, 0, N - 1)), "clear the powers")
        .chain(),
        lesson.say(
            "Let the end taps not be zero. Near the origin the transform then goes as {}, and near infinity as {}. "
            "So a delay adds poles at the origin, and an advance makes poles at infinity ({}). The zeros between "
            "those two points do not move.",
            *(power(z, -last), power(z, -K), Reference("shift:poles")),
        ),
        lesson.table(
            "shift:poles",
            lesson.text("The number of poles after a shift."),
            ["Shift", "At the origin", "At infinity"],
            rows,
        ),
    ]
    poles = {"poles_at_origin": sympy.Max(last, 0), "poles_at_infinity": sympy.Max(-K, 0)}
    return lesson.section("shift", "Shifted responses", blocks, delay=delay, **poles)
