"""Where there is no closed form: the amplitude as the folded series of its type."""

from dataclasses import replace

import sympy

from symlin.latex.tap_values import values_of
from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import Relation
from symlin.model.errors import InternalError
from symlin.model.stock import to_sympy
from symlin.model.terms import N, Summation, Tap, k, n, omega
from symlin.theory.families.given import LISTED
from symlin.theory.families.working import NoClosedForm, Working
from symlin.theory.lesson import equals
from symlin.theory.shapes import factors, members, plain, plus, put, tidied, times, written_out
from symlin.theory.topics.amplitude import closed_form_of


def folded(work: Working) -> sympy.Expr:
    """It is proved for every filter of the type, and its coefficients for this one."""
    lesson, filter, kind = work.lesson, work.filter, work.filter.type
    if kind is None:
        raise InternalError("a folded series needs a type")
    series = put(closed_form_of(lesson, kind), N, filter.length)
    any_taps = Setting((replace(filter, formula=None, given=None, polynomial=None),))
    work.say("symlin has no closed form for the sum. As for any filter of {}, it folds into a series:", kind)
    work.blocks.append(
        lesson.derive(f"{work.label}:amplitude", filter.amplitude(), any_taps).then(series, "pair the taps").chain()
    )
    if work.given.function is not None:
        return series
    values = {
        tap: tidied(_simplified(work.given.formula, tap.operands[0])) for tap in sorted(series.atoms(Tap), key=str)
    }
    (whole,) = series.atoms(Summation)
    for tap, value in values.items():
        if tap.has(k):
            work.say("Its coefficients are")
            draft = work.derive("coefficients", tap, Relation((whole.args[2], "<=", k, "<=", whole.args[3])))
            try:
                work.proved(draft.then(value, "put in the taps"))
            except NoClosedForm:
                values[tap] = put(work.given.formula, n, tap.operands[0])
                work.proved(work.derive("coefficients", tap, draft.where).then(values[tap], "put in the taps"))
    for tap, value in values.items():
        if not tap.has(k) and work.fact(tap, value):
            work.say("The middle tap is {}.", equals(tap, value))
    return series.xreplace(values)


def tap_by_tap(work: Working) -> None:
    """For a short filter whose length is given: its amplitude as a sum of cosines or sines."""
    lesson, kind = work.lesson, work.filter.type
    if kind is None or lesson.length is None or lesson.length > LISTED:
        return
    values = values_of(work.filter, {N: sympy.Integer(lesson.length)})
    series = written_out(put(closed_form_of(lesson, kind), N, lesson.length))
    given = {work.filter.tap(at): value for at, value in enumerate(values)}
    parts = ((factors(each.xreplace(given)), each.has(omega)) for each in members(series))
    series = plus(
        *(times(tidied(plain(times(*row[: len(row) - wavy]))), *row[len(row) - wavy :]) for row, wavy in parts)
    )
    if work.fact(work.filter.amplitude(), series):
        work.say("Tap by tap, {}.", equals(work.filter.amplitude(), series))


def _simplified(formula: sympy.Expr, index: sympy.Expr) -> sympy.Expr:
    if isinstance(formula, terms.Cases) and formula.args[1].func is sympy.Eq:
        formula = formula.args[0 if plain(formula.args[1].rhs - index) == 0 else 2]
    value = to_sympy(put(formula, n, index))
    return sympy.factor(
        value.replace(lambda x: x.func in (sympy.sin, sympy.cos), lambda x: x.func(sympy.expand(x.args[0])))
    )
