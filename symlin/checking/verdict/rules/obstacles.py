"""Why a link that is not proved cannot be refuted either, even where it is taken at its word."""

import sympy

from symlin.checking.verdict.case import Case
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules.registry import rule
from symlin.latex.kinds import listed
from symlin.latex.reading import letters
from symlin.latex.syntax.symbols import base_letter
from symlin.model import terms

_ROUNDING = 0.02


def unbound_letter(case: Case) -> Outcome | None:
    """The rule `unbound-index`, for a formula that is taken at its word."""
    reading, (left, right) = case.likeliest.reading, case.likeliest.sides
    if not case.is_literal or reading.usage.unknown or case.link.inherited or case.link.relation != "=":
        return None
    setting = reading.view.setting
    restricted = {symbol for condition in setting.conditions for symbol in condition.free_symbols}
    for side, other in ((left, right), (right, left)):
        for symbol in sorted(side.free_symbols - other.free_symbols - restricted - set(setting.sizes), key=str):
            index = reading.usage.in_sums.get(symbol.name) if base_letter(symbol.name) in letters.INDICES else None
            if index and other.has(terms.Applied):
                message = f"the index {index.key} is not bound: no sum runs over it here, and the other side lacks it"
                return Outcome("skipped", message, (index.start, index.end), (), True, "unbound-index", True)
    return None


@rule("skip")
def undefined_name(case: Case) -> Outcome | str | None:
    r"""It has a signal or a function of which nothing is known.

    A name that stands on one side only is not arbitrary: the formula says something of it that symlin cannot check.
    `--let` defines it.

    Example:
        $$H(z) X(z) = Y_1(z) + Y_2(z)$$
    """
    unknown = case.likeliest.reading.usage.unknown
    if not unknown or (case.failures and not case.is_literal):
        return None
    reason = (
        "it is in continuous time, which symlin leaves out" if any(key.endswith("(t)") for key in unknown) else None
    )
    if any(tree.text == "δ" for tree in unknown.values()):
        reason = "an impulse in a continuous variable is a distribution, which symlin leaves out"
    if reason:
        return Outcome.skipped("out-of-scope", reason, case.link.span)
    names = list(unknown)[:3]
    verb = "is" if len(names) == 1 else "are"
    return f"{listed(names)} {verb} not defined; `--let '{names[0]}=...'` would say what it is"


@rule("skip")
def unread_condition(case: Case) -> str | None:
    r"""Something beside it may restrict it, and symlin cannot read or meet that.

    A counterexample must meet every stated condition.

    Example:
        $$\sin\omega + \omega^2 = \omega + \omega^2 \quad \text{for small } \omega$$
    """
    statement, usage = case.step.statement, case.likeliest.reading.usage
    unsigned = sum(side.has(terms.Modulus) for side in case.likeliest.sides) == 1
    if usage.two_signs and usage.kinked and (unsigned or not (case.is_literal and case.likeliest.reading.filter)):
        return "its ± may change from point to point"
    premises = [each for each in case.site.steps if each.statement.side == "premise"]
    derived = statement.side == "conclusion" and premises and all(each.definition for each in premises)
    caveat = None if derived and not case.is_literal else statement.caveat
    if not case.is_literal and not set(statement.relations) <= {"=", ":=", "~", "→", "↔"}:
        caveat = caveat or "it is mixed with inequalities"
    if not case.is_literal and ":=" in statement.relations[1:]:
        caveat = caveat or "a step of it is marked as a definition"
    return next(iter(usage.obstacles), None) or caveat or statement.stray


@rule("skip")
def rounding(case: Case) -> str | None:
    r"""Its sides differ only as rounded numbers do.

    A decimal is exact, so this is not proved. To its last digit it is no mistake either.

    Example:
        $$\frac{1}{3} + \frac{1}{3} = 0.667$$
    """
    reading, link = case.likeliest.reading, case.link
    places = reading.usage.decimal_places or (0 if "dB" in link.remarks else None)
    closed = not reading.view.symbols
    if not case.is_literal and closed and not any(side.has(terms.Applied) for side in case.likeliest.sides):
        places = places or (0 if any(each.lone.kind == "number" for each in (link.left, link.right)) else None)
    if places is None or link.relation != "=" or not (closed or (places > 1 and not case.is_literal)):
        return None
    found = case.counterexample(case.likeliest)
    if not found or found[0].right is None:
        return None
    left, right = found[0].left, found[0].right
    gap, unit = abs(sympy.N(left - right, 30)), sympy.Rational(1, 10**places)
    if case.is_literal:
        close = 2 * gap <= unit
    else:
        share = _ROUNDING * max(abs(sympy.N(left)), abs(sympy.N(right)), 0.1)
        close = (closed and gap < unit) or (gap <= share and (places > 0 or not (left.is_Integer and right.is_Integer)))
    return "its sides differ only as rounded numbers do" if close else None
