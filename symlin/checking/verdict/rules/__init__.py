"""Every error, warning and skip comes from a rule. They are asked in the order in which they are listed here."""

from collections.abc import Callable, Sequence

from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.case import Case
from symlin.checking.verdict.outcome import Outcome
from symlin.checking.verdict.rules import (
    exemptions,
    forms,
    indices,
    obstacles,
    others,
    regions,
    sizes,
    witnesses,
    zeros,
)
from symlin.checking.verdict.rules.registry import RULES, Rule, check_rules, name_of, rule_named

__all__ = [
    "EXEMPTIONS",
    "OBSTACLES",
    "RULES",
    "WITNESSES",
    "Rule",
    "check_rules",
    "first",
    "flaw_in",
    "others",
    "rule_named",
    "regions",
    "sizes",
    "unsure",
]

Asked = Callable[[Case], Outcome | str | None]

OBSTACLES: Sequence[Asked] = (
    obstacles.unbound_letter,
    obstacles.undefined_name,
    obstacles.unread_condition,
    obstacles.rounding,
)
EXEMPTIONS: Sequence[Asked] = (
    exemptions.quoted_mistake,
    exemptions.ambiguous,
    exemptions.normalisation,
    exemptions.equation_to_solve,
    exemptions.symmetry_condition,
    exemptions.whole_turns,
    exemptions.new_value,
)
WITNESSES: Sequence[Asked] = (
    regions.wrong_region,
    witnesses.false_identity,
    witnesses.wrong_type,
    witnesses.arithmetic,
    witnesses.repaired,
    witnesses.broken_chain,
    witnesses.contradicts_example,
    witnesses.differs_from_earlier,
    witnesses.false_as_read,
)
_FLAWS: Sequence[Callable[[Site, Step, Bench], Outcome | None]] = (
    indices.unbound_index,
    indices.misplaced_index,
    forms.real_phase,
    forms.group_delay_sign,
    forms.cancelling_terms,
    zeros.not_a_zero,
)


def first(asked: Sequence[Asked], case: Case) -> Outcome | None:
    """A rule that only gives a reason skips the link."""
    for each in asked:
        if isinstance(found := each(case), str):
            return Outcome.skipped(name_of(each), found, case.link.span, case.likeliest.notes)
        if found:
            return found
    return None


def unsure(case: Case) -> Outcome:
    reason = "it does not hold in general, but may be a condition or a special case"
    advice = "after `symlin: --displays-only` it would be taken at its word"
    return Outcome.skipped("special-case", f"{reason}; {advice}", case.link.span, case.likeliest.notes)


def flaw_in(site: Site, step: Step, bench: Bench) -> Outcome | None:
    """The slips that the shape of a statement shows, even of one that only defines a name."""
    return next(filter(None, (each(site, step, bench) for each in _FLAWS)), None)
