"""All that is said of one formula, in a form that does not depend on where it stands, and can be kept."""

from dataclasses import dataclass

from symlin.checking.findings import Finding, Status
from symlin.checking.scope.sites import Site


@dataclass(frozen=True)
class Judgement:
    """`span` and `suggestion` refer to the formula with its macros expanded."""

    status: Status
    message: str
    notes: tuple[str, ...]
    span: tuple[int, int] | None
    suggestion: str | None
    rule: str | None
    malformed: bool
    warns: bool

    def at(self, site: Site) -> Finding:
        formula, locator = site.formula, site.formula.locator
        span, start = locator.source_span(*self.span) if self.span else None, locator.place(0)
        guesses = formula.guesses if self.status != "definition" else ()
        texts = (
            self.message,
            *self.notes,
            *(f"read {name}, which nothing defines, as {text}" for name, text in guesses),
        )
        message, *notes = (text.replace(f"{start.file}, line", "line") for text in texts)
        ignored = self.rule in site.settings.ignored
        return Finding(
            formula.source,
            "skipped" if ignored else self.status,
            message,
            start,
            locator.place(len(formula.source)),
            locator.rewrite(self.suggestion) if self.suggestion else None,
            (locator.place(span[0]), locator.place(span[1])) if span else None,
            tuple(notes),
            formula.display,
            self.malformed,
            None if ignored else "error" if self.status == "refuted" else "warning" if self.warns else None,
            self.rule,
            ignored,
        )
