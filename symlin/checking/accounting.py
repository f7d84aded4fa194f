"""Accounts for all of a formula: each part of it is judged, or is a condition on another, or is named as not judged."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from symlin.checking.context.state import Context
from symlin.checking.judging.outcome import Outcome
from symlin.latex.reading import letters
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Statement, Tree

EQUALS = ("=", ":=")
ORDERS = ("<", "<=", ">", ">=", "!=")
_NOT_JUDGED = {"~": "its ≈, ∝, ≫ or the like", "in": "its ∈", "→": "its arrow"}
_UNDERSTOOD = re.compile(
    r"(?i:also|holds|true|valid|for|all|any|each|every|where|and|at|if|when|whenever|provided|with|or|is|an?|the|of|ROC|region|convergence)"
    r"|odd|even|\$\\?\w+(?:\[n\])?\$|\$?[A-Za-z]\$?"
)
_A_REASON = re.compile(
    r"\W*(?:(?:by|since|because|from|using|see)\b.*|(?:[A-Z][\w'’.]*\W*)+(?:formula|identity|theorem|relation)?\W*)"
)
_WIDENS = re.compile(r"complex|non-?integer|fractional", re.IGNORECASE)
_OF_TYPES = re.compile(r"types?|I+|IV|[1-4]|(?:anti-?)?symmetric|filters?|taps|lengths?|orders?", re.IGNORECASE)


def with_conditions(parsed: Sequence[Statement], context: Context) -> list[Statement]:
    """Gives each statement those of its row that say where it holds: ω = kπ, a = 1/2, x[n] = x[-n]."""
    starts = [at for at, each in enumerate(parsed) if not at or not (each.trailing or each.side == "conclusion")]
    rows = (list(parsed[start:end]) for start, end in zip(starts, [*starts[1:], len(parsed)], strict=True))
    return [statement for row in rows for statement in _row(row, context)] if parsed else []


def _row(row: list[Statement], context: Context) -> list[Statement]:
    kept = list(row)
    for rank, each in enumerate(row):
        others = [other for other in row if other is not each and not _gives_value(other, context)]
        subject = [tree for tree in each.terms[0].walk() if tree.kind == "name"][:1]
        used = subject and any(tree.key == subject[0].key for o in others for tree in context.names_in(list(o.terms)))
        if each.side in ("conclusion", "equivalent") or (each.caveat and not each.side):
            continue
        of_signal = (
            rank
            and context.literal
            and _describes_signal(each, context)
            and any(term.mentions(letters.partner(subject[0].text)) or used for other in others for term in other.terms)
        )
        # z and ω are also in a formula that does not write them, as ℱ{x[n]} does not.
        if not (of_signal or (_gives_value(each, context) and (used or letters.is_variable(subject[0].key, context)))):
            continue
        for at, other in enumerate(row):
            if any(other is one for one in others):
                own = tuple(c for c in kept[at].conditions if not (of_signal and any(c is x for x in each.conditions)))
                supposed = each.side == "premise" and all(x is each or x.side != "premise" for x in row)
                caveat = None if supposed else kept[at].caveat
                kept[at] = replace(kept[at], conditions=(*own, *each.as_conditions()), caveat=caveat)
        if others and (of_signal or context.literal):
            kept[rank] = replace(each, terms=())
    return [each for each in kept if each.terms]


def _gives_value(statement: Statement, context: Context) -> bool:
    """Whether it gives a letter a value that is no definition: a number, or any value of a variable or a length."""
    if statement.relations != ("=",) or statement.continues:
        return False
    name, value = statement.terms[0].lone, statement.terms[1]
    if name.kind == "modulus" and name.parts[0].letter and not name.sup:
        return statement.side == "premise"
    if name.kind != "name" or name.sup or name.key in ("e", "j", "π") or name.text in context.roles or value.error:
        return False
    named = {tree.key for tree in value.walk() if tree.kind == "name"} - {"π", "j", "e", "°"}
    varying = letters.is_variable(name.key, context) or (base_letter(name.key) in letters.INDICES and not name.sub)
    sized = context.literal and (name.key == "β" or any(size.name == name.key for size in context.sizes))
    return name.key not in named and (varying or sized or not named or letters.has_two_signs(value))


def _calls(tree: Tree) -> set[str]:
    """The names that stand before a bracket."""
    pairs = (pair for each in tree.walk() for pair in pairwise(each.parts))
    return {name.key for name, group in pairs if (name.kind, group.kind) == ("name", "group")}


def _describes_signal(statement: Statement, context: Context) -> bool:
    """Whether it says of a signal what is true of no arbitrary one."""
    factors = statement.terms[0].factors
    if statement.relations != ("=",) or [each.kind for each in factors] != ["name", "group"]:
        return False
    name, other = factors[0], statement.terms[1]
    own = name.text.isascii() and name.text.islower() and name.text not in (*context.roles, "u")
    return (
        own
        and not any(key[0] == name.key for key in context.meanings)
        and (other.spelling == "0" or _calls(other) == {name.key})
    )


def unread_words(statement: Statement, context: Context) -> str | None:
    """Words beside a formula that is taken at its word may restrict it, unless each of them is understood."""
    words = re.findall(r"\$[^$]*\$|[^\s(),.:;]+", statement.remarks)
    names = context.names_in(list(statement.terms))
    of_signal = not any(tree.text in context.roles for tree in names) and any(map(_calls, statement.terms))
    typed = bool(context.kinds_named(statement.remarks)) and not of_signal
    unread = [word for word in words if not (_UNDERSTOOD.fullmatch(word) or (typed and _OF_TYPES.fullmatch(word)))]
    logarithm = any(tree.kind == "function" and tree.text == "log" for term in statement.terms for tree in term.walk())
    parity = {"odd", "even"} & set(words) and not typed
    if (unread and not (unread == ["dB"] and logarithm)) or parity:
        return f"symlin does not read the restriction “{statement.remarks.strip()}”"
    return None


def accounted(outcome: Outcome, statement: Statement, unread: str | None) -> Outcome:
    """What holds of some parts of a statement is not said of the whole. `unread` words may claim more, or deny it."""
    left_out = [f"symlin does not judge {_NOT_JUDGED[each]}" for each in statement.relations if each in _NOT_JUDGED]
    left_out += [statement.stray] if statement.stray else []
    further = re.match(r"and\b", statement.remarks) and any(each.kind == "words" for each in statement.conditions)
    left_out += ["symlin does not judge what follows its “and”"] if further else []
    if (unread and not _A_REASON.fullmatch(statement.remarks)) or _WIDENS.search(statement.remarks):
        left_out.append(f"symlin does not read the words “{statement.remarks.strip()}”")
    if not left_out or outcome.status not in ("proved", "tested"):
        return outcome
    return replace(
        outcome,
        status="skipped",
        message=f"{left_out[0]}; the rest {'is tested: ' * (outcome.status == 'tested')}{outcome.message}",
    )


def for_one_type(outcomes: list[Outcome], parsed: Sequence[Statement]) -> list[Outcome]:
    """Statements that stand side by side, with nothing to tell them apart, are about the same filters."""
    typed = [
        set(outcome.kinds)
        for outcome, each in zip(outcomes, parsed, strict=True)
        if outcome.status == "proved"
        and not (each.conditions or each.remarks.strip(" and"))
        and all(kind.type for kind in outcome.kinds)
    ]
    if typed and not set.intersection(*typed):
        return [*outcomes[:-1], Outcome("skipped", "each of its equations holds, but not all for one type")]
    return outcomes


def as_possible_conditions(outcomes: list[Outcome], parsed: Sequence[Statement], *, typed: bool) -> list[Outcome]:
    """Of two equations on one row that both fail, and share a letter, one may say where the other holds."""

    def named(statement: Statement) -> set[str]:
        return {tree.key.lower() for term in statement.terms for tree in term.walk() if tree.kind == "name"} - {
            "π",
            "j",
            "e",
            "°",
        }

    found = list(outcomes)
    last = (
        {tree.key for each in parsed[-1].conditions for tree in each.walk() if tree.kind == "name"} if typed else set()
    )
    for at, each in enumerate(parsed[:-1]):
        if outcomes[at].status == "refuted" and not each.conditions and {key.lower() for key in last} & named(each):
            found[at] = Outcome(
                "skipped", "the condition on the last row may be meant for this one too", outcomes[at].span
            )
    for at in range(1, len(parsed)):
        main = max(rank for rank in range(at + 1) if not rank or not parsed[rank].trailing)
        failing = all(outcomes[rank].status in ("refuted", "skipped") for rank in (main, at))
        if main != at and failing and named(parsed[main]) & named(parsed[at]):
            for rank in (rank for rank in (main, at) if outcomes[rank].status == "refuted"):
                reason = "neither equation of its row holds alone, and one may be a condition on the other"
                found[rank] = Outcome("skipped", f"{reason}; “for” or --assume would say so", outcomes[rank].span)
    return found
