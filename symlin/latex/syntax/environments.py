"""Cuts the tokens of an environment into rows and cells."""

from symlin.latex.syntax.tokens import Token
from symlin.latex.syntax.trees import Unreadable


def environment_rows(tokens: list[Token], start: int, begin: Token) -> tuple[list[list[list[Token]]], int]:
    """The cells of the environment whose content starts here, row by row, and where the tokens after it start."""
    rows: list[list[list[Token]]] = [[[]]]
    depth = 0
    for at, token in enumerate(tokens[start:], start):
        if token.kind == "end" and not depth:
            trimmed = [[cell for cell in map(trim, row) if cell] for row in rows]
            return [row for row in trimmed if row], at + 1
        depth += {"begin": 1, "end": -1}.get(token.kind, 0)
        if token.kind == "row" and not depth:
            rows.append([[]])
        elif token.kind in ("cell", "gap") and not depth:
            rows[-1].append([])
        else:
            rows[-1][-1].append(token)
    raise Unreadable(f"this {begin.text} environment is never ended", begin.start, begin.end, malformed=True)


def trim(tokens: list[Token]) -> list[Token]:
    """Without punctuation and spacing at either end."""
    kept = [at for at, token in enumerate(tokens) if token.kind not in ("comma", "stop", "gap", "cell")]
    return tokens[kept[0] : kept[-1] + 1] if kept else []
