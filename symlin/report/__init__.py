"""Prints documents as text, LaTeX, Markdown, HTML and PDF, in any notation."""

from typing import TYPE_CHECKING, Any

from symlin.model.display import Displayable, Printers
from symlin.report import notebook
from symlin.report.formats.terminal import terminal_width
from symlin.report.rendering import check_output, render, write

if TYPE_CHECKING:
    from symlin.theory.reports import Report, derive

__all__ = ["Displayable", "Report", "check_output", "derive", "render", "terminal_width", "write"]

Printers.term, Printers.page, Printers.formula = notebook.term_latex, notebook.show, notebook.as_mathematics


def __getattr__(name: str) -> Any:
    """`Report` and `derive` belong to the theory, and can be imported from here too."""
    if name not in ("Report", "derive"):
        raise AttributeError(f"module 'symlin.report' has no attribute {name!r}")
    from symlin.theory import reports

    return getattr(reports, name)


def __dir__() -> list[str]:
    return __all__
