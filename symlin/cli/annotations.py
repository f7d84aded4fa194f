"""Findings as GitHub Actions workflow commands, which GitHub shows at their line in a pull request."""

from symlin.checking.findings import Finding
from symlin.cli.diagnostics import location
from symlin.model.text import printable


def annotation(finding: Finding, *, fails: bool) -> str:
    start, end = finding.mark or (finding.start, finding.end)
    properties: dict[str, object] = {"title": f"symlin: {finding.rule or finding.status}"}
    if not start.file.startswith("<"):
        properties["file"] = start.file
        # A line of a notebook's cell is no line of its file, and GitHub takes columns only within one line.
        if start.cell is None:
            properties |= {"line": start.line, "endLine": end.line}
            if start.line == end.line:
                properties |= {"col": start.column, "endColumn": max(start.column, end.column - 1)}
    lines = [f"{location(start)}: {finding.message}", *finding.notes]
    if finding.suggestion:
        lines += f"repair (proved): {finding.suggestion}".split("\n")
    level = "error" if fails else "warning" if finding.status in ("tested", "skipped") else "notice"
    listed = ",".join(f"{name}={_property(str(value))}" for name, value in properties.items())
    return f"::{level} {listed}::{'%0A'.join(map(_escaped, lines))}"


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _escaped(text).replace(":", "%3A").replace(",", "%2C")
