"""Accounts for all of a formula: each part of it is judged, or is a condition on another, or is named as not judged."""

import re
from collections.abc import Sequence
from dataclasses import replace

from symlin.checking.scope.settings import Settings
from symlin.checking.verdict.outcome import Outcome
from symlin.latex.syntax.trees import Statement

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


def unread_words(statement: Statement, scope: Settings) -> str | None:
    """Words beside a formula that is taken at its word may restrict it, unless each of them is understood."""
    words = re.findall(r"\$[^$]*\$|[^\s(),.:;]+", statement.remarks)
    names = scope.names_in(list(statement.terms))
    of_signal = not any(tree.text in scope.roles for tree in names) and any(
        any(term.calls()) for term in statement.terms
    )
    typed = bool(scope.kinds_named(statement.remarks)) and not of_signal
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
        rule="partly-judged",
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
        return [
            *outcomes[:-1],
            Outcome.skipped("mixed-readings", "each of its equations holds, but not all for one type"),
        ]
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
            found[at] = Outcome.skipped(
                "unread-condition", "the condition on the last row may be meant for this one too", outcomes[at].span
            )
    for at in range(1, len(parsed)):
        main = max(rank for rank in range(at + 1) if not rank or not parsed[rank].trailing)
        failing = all(outcomes[rank].status in ("refuted", "skipped") for rank in (main, at))
        if main != at and failing and named(parsed[main]) & named(parsed[at]):
            for rank in (rank for rank in (main, at) if outcomes[rank].status == "refuted"):
                reason = "neither equation of its row holds alone, and one may be a condition on the other"
                found[rank] = Outcome.skipped(
                    "unread-condition", f"{reason}; “for” or --assume would say so", outcomes[rank].span
                )
    return found
