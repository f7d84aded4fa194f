"""How the derivation of a given filter opens: its taps, and their symmetry or the lack of it."""

from collections.abc import Iterator
from contextlib import suppress

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.tap_values import values_of
from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import (
    Block,
    LengthParity,
    Relation,
    Row,
    Text,
    listed,
    text,
)
from symlin.model.errors import SymlinError
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import N, beta, n, omega, z
from symlin.theory.families.given import LISTED, Given, of_values
from symlin.theory.families.working import NoClosedForm, working_for
from symlin.theory.lesson import Lesson, conditions_of, equals
from symlin.theory.moves.move import holds
from symlin.theory.shapes import power, put, tidied, times, turn

_SYMMETRIC = {terms.Cos: "cosine", terms.Sin: "sine", terms.Modulus: "modulus", terms.Binomial: "binomial coefficients"}


def with_parity(given: Given, parity: int | None) -> Text:
    extra = given.filter.length - N
    if extra.is_Integer and parity is not None:
        return text("{}", LengthParity(int(parity - extra) % 2))
    return text(f"an {'odd' if parity else 'even'} number of taps")


def opening(lesson: Lesson, given: Given, least: int) -> Iterator[Block]:
    filter = given.filter
    (left, right), every = filter.given or (None, None), Relation((0, "<=", n, "<=", filter.length - 1))
    count = lesson.counted(filter.length, "tap")
    count += text(", with {}", Relation((given.size, ">=", least))) if least > 1 else ()
    if given.first != 0:
        why = "Its zero taps at one end are left out here, and it" if given.dropped else "It"
        yield lesson.say(
            f"The filter starts at {{}}. {why} is shifted to start at {{}}, which changes only its delay.",
            equals(n, given.first),
            equals(n, 0),
        )
    elif given.dropped:
        yield lesson.say("The zero taps at the end of the filter are left out.")
    if given.function is None:
        is_shown = is_whole(given) and holds(left, right, Setting((filter,), conditions=tuple(conditions_of(every))))
        yield lesson.say("The filter has {}, and is zero elsewhere:", count)
        yield (
            lesson.derive("taps:definition", left, Setting((filter,)), every).by_definition(right).chain()
            if is_shown
            else lesson.say(
                "{} for {}." + " A tap that is 0/0 is taken as its limit." * (not is_whole(given)),
                equals(left, right),
                every,
            )
        )
    else:
        yield lesson.say("The filter {} has {}.", equals(left, right), count)
    length = lesson.spelt(filter.length)
    if length.is_Integer and length <= LISTED:
        yield lesson.say("They are {}.", Row(tuple(map(tidied, values_of(filter, {N: lesson.spelt(N)})))))


def is_whole(given: Given) -> bool:
    """Whether its formula has no denominator that an index could make zero."""
    return not given.formula.has(terms.Quotient) or not any(
        each.args[1].has(n) for each in given.formula.atoms(terms.Quotient)
    )


def symmetry(lesson: Lesson, given: Given, kinds: list[Kind], label: str) -> Iterator[Block]:
    work = working_for(lesson, given, kinds[0] if len(kinds) == 1 else Kind(kinds[0].symmetry), label)
    filter, sign = work.filter, kinds[0].symmetry.sign
    name, tap, opposite = filter.symmetry.value, filter.tap(n), filter.tap(filter.length - 1 - n)
    start = lesson.text("With {}, r", with_parity(given, kinds[0].parity)) if label != "taps" else ("R",)
    if given.function is None:
        work.say(f"{{}}eversing the taps {'changes nothing' if sign > 0 else 'negates them'}:", start)
        formula = work.given.formula
        draft = work.derive("symmetry", opposite, Relation((0, "<=", n, "<=", filter.length - 1)))
        draft.then(tidied(put(formula, n, filter.length - 1 - n)), "put {} for {}", filter.length - 1 - n, n)
        if draft.term != times(sign, formula):
            names = [name for node, name in _SYMMETRIC.items() if formula.has(node)]
            draft.then(
                times(sign, formula),
                "symmetry of the {}" if names else "simplify",
                *[listed(list(names))] * bool(names),
            )
        draft.then(times(sign, tap), "recognise the tap")
    else:
        work.say("{}eversing the taps takes {} to {}, and adds a delay:", start, z, 1 / z)
        delay = power(z, 1 - filter.length)
        draft = work.derive("symmetry", times(delay, filter.transform(1 / z)))
        draft.then(times(delay, put(given.formula, z, 1 / z)), "put {} for {}", 1 / z, z)
        draft.then(times(sign, filter.transform()), "simplify")
    try:
        work.proved(draft)
    except NoClosedForm:
        work.blocks.pop()
    types = [
        lesson.text("{} for {}", kind.type, with_parity(given, kind.parity)) if kinds[1:] else (kind.type,)
        for kind in kinds
        if kind.type
    ]
    any_taps = Setting((Filter(filter.symmetry, filter.length, filter.parity),))
    response = times(turn(filter.beta), turn(-omega * filter.delay), filter.amplitude())
    work.say(
        f"So the taps are {name}, and the filter is of {{}}. Its phase is linear, with the constant phase {{}} and a "
        "delay of {}: that is, {} with a real amplitude {}.",
        *(listed(list(types)), equals(beta, filter.beta), lesson.counted(filter.delay, "sample")),
        *(lesson.stated(filter.response(), response, any_taps), filter.amplitude()),
    )
    yield from work.blocks


def not_linear(lesson: Lesson, given: Given, kind: Kind) -> Iterator[Block]:
    if kind.symmetry is Symmetry.GENERAL_COMPLEX:
        yield lesson.say("The taps are complex, so the four types do not apply, and symlin derives only the transform.")
        return
    sizes = [lesson.length] if lesson.length else range(2, 12) if given.size else [0]
    for size in sizes:
        values = {given.size: sympy.Integer(size)} if given.size else {}
        if kind.parity not in (None, given.filter.length.xreplace(values) % 2):
            continue
        with suppress(SymlinError):
            example = of_values(values_of(given.filter, values))
            if not any(each.type for each in example.kinds) and _is_lopsided(taps := values_of(example.filter)):
                at = (
                    lesson.text("For {} the", equals(given.size, size))
                    if given.size and not lesson.length
                    else ("The",)
                )
                general = " in general" * any(each.free_symbols for each in taps)
                yield lesson.say(
                    f"{{}} taps, without any zeros at their ends, are {{}}. Reversed, they are{general} neither the "
                    f"same nor their negatives. Real taps with linear phase are one or the other, so the phase is not "
                    f"linear{' at this length' * bool(given.size and not lesson.length)}.",
                    *(at, Row(tuple(map(tidied, taps)))),
                )
                return
    start = lesson.text("With {}, ", with_parity(given, kind.parity)) if given.kinds[1:] else ("",)
    yield lesson.say(
        "{}symlin can prove neither symmetry of these taps, and finds no length at which both fail.", start
    )


def _is_lopsided(taps: tuple[sympy.Expr, ...]) -> bool:
    values = [complex(tap.xreplace(dict.fromkeys(tap.free_symbols, sympy.Rational(3, 7)))) for tap in taps]
    scale = max(map(abs, values))
    return all(
        any(abs(a - sign * b) > 1e-9 * scale for a, b in zip(values, reversed(values), strict=True)) for sign in (1, -1)
    )
