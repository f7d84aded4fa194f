"""What looks like a factor but acts on the next: d/dω and the Chebyshev polynomial T_k."""

import sympy

from symlin.latex.reading.letters import is_angle
from symlin.latex.reading.reader import Reader, Row
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms


def read(reader: Reader, row: Row, at: int) -> tuple[sympy.Expr, int] | None:
    """The operator at this place, if there is one, with its operand, and where the next factor starts."""
    tree, group = row[at], row[min(at + 1, len(row) - 1)]
    if parts := _derivative_parts(tree):
        value, end = _derivative(reader, row, at, *parts)
        return reader.raised(value, tree), end
    if tree.kind != "name" or group.kind != "group" or not base_letter(tree.text).isupper():
        return None
    if reader.is_scalar(tree.key) or any(key[0] in (tree.key, tree.text) for key in reader.scope.meanings):
        return None
    if (group.text == "\\{" and not reader.scope.role_of(tree)) or tree.key == "𝔼":
        what = (
            "an expectation, and symlin leaves statistics out"
            if base_letter(tree.text) == "E"
            else "an operator that symlin does not know"
        )
        what = "the Laplace transform, and symlin leaves continuous time out" if tree.text == "ℒ" else what
        raise Unreadable(f"{tree.key} may be {what}", tree.start, group.end)
    if tree.text == "T" and tree.sub and group.text in ("(", "[") and len(group.parts) == 1:
        argument = reader.term(group.parts[0])
        if isinstance(argument, terms.Cos):
            reader.usage.readings["T as a Chebyshev polynomial"] = None
            value = terms.Cos(terms.Factors(reader.index(tree.sub), argument.args[0]))
            return reader.raised(reader.raised(value, tree), group), at + 2
    return None


def _derivative(reader: Reader, row: Row, at: int, name: str, order: int, operand: Row) -> tuple[sympy.Expr, int]:
    end = at + 1 if operand else len(row)
    inner = operand or row[at + 1 :]
    if len(inner) == 1 and inner[0].kind == "group" and len(inner[0].parts) == 1 and not inner[0].sup:
        inner = inner[0].parts[0].factors
    if order == 1 and inner[1:] and is_angle(inner):
        value, taken = reader.unit(inner, 1)
        if taken == len(inner) and value != 0:
            # Between its jumps, the angle of f has the slope Im(f'/f).
            return terms.ImaginaryPart(
                terms.Quotient(reader.derivative(name, 1, lambda: reader.product(inner[1:])), value)
            ), end
    if not operand and inner and (first := reader.unit(row, at + 1)[1]) < end:
        end = first if reader.prefers("derivative", "the derivative as of the next factor only") else end
    return reader.derivative(name, order, lambda: reader.product(operand or row[at + 1 : end])), end


def _derivative_parts(fraction: Tree) -> tuple[str, int, Row] | None:
    """The variable, the order and whatever stands after the upper d, if this fraction is a derivative."""
    if fraction.kind != "fraction":
        return None
    top, bottom = (part.factors for part in fraction.parts)
    if not top or len(bottom) != 2 or top[0].key != "d" or bottom[0].letter != "d" or bottom[1].kind != "name":
        return None
    order = top[0].sup.spelling if top[0].sup else "1"
    if order not in ("1", "2", "3", "4") or order != (bottom[1].sup.spelling if bottom[1].sup else "1"):
        raise Unreadable("symlin reads derivatives up to the fourth", fraction.start, fraction.end)
    return bottom[1].key, int(order), top[1:]
