"""How far the argument of a function reaches: `\\cos\\omega n`, `\\sin(n+0.5)\\omega`, `2\\cos\\theta z^{-1}`."""

from dataclasses import replace

import sympy

from symlin.latex.reading import letters
from symlin.latex.reading.arithmetic import evaluated
from symlin.latex.reading.reader import Reader, Row
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

_PLAIN_FACTORS = ("number", "name", "fraction", "group", "root", "floor", "ceiling")
_OF_ANGLES = ("sin", "cos", "tan", "cot", "sec", "csc", "exp")
_DOTS = ("·", "*")
_LONGEST = 10  # factors of one angle


def read(reader: Reader, row: Row, at: int) -> tuple[sympy.Expr, int]:
    """The function at this place with its argument, and where the next factor starts."""
    function = row[at]
    if function.sup and function.sup.spelling == "-1" and function.text in ("sin", "cos", "tan"):
        function = replace(function, text=f"arc{function.text}", sup=None)
    if (
        at + 1 == len(row)
        or (function.sub and function.text != "log")
        or (function.sup and function.sup.spelling == "-1")
    ):
        raise Unreadable(f"symlin does not read this use of {function.text}", function.start, function.end)

    def spelt(end: int) -> str:
        return f"the function as {function.text}({''.join(tree.spelling for tree in row[at + 1 : end])})"

    end, others = _ends(reader, row, at + 1, function.text in _OF_ANGLES)
    taken = [
        other
        for rank, (other, natural) in enumerate(others)
        if reader.prefers(f"argument {rank}", spelt(other), excuses=not natural)
    ]
    end = (taken or [end])[0]
    if end > at + 2:
        reader.usage.readings[spelt(end)] = None
    argument, outer = row[at + 1 : end], None
    if len(argument) == 1 and argument[0].kind == "group" and argument[0].text != "{" and argument[0].sup:
        argument, outer = (argument[0].bare(),), argument[0]
    if function.text in (*_OF_ANGLES, "sinc"):
        value = reader.within(lambda: reader.product(argument))
    else:
        value = reader.product(argument)
    if function.text == "arg" and at and evaluated(value).is_real:
        reader.usage.obstacles.append("its ∠ may be that of a phasor")
    value = _logarithm(reader, function, value) if function.text == "log" else reader.applied(function.text, value)
    value = reader.raised(value, function)
    return (reader.raised(value, outer) if outer else value), end


def _logarithm(reader: Reader, function: Tree, value: sympy.Expr) -> sympy.Expr:
    if function.sub:
        return terms.Quotient(terms.Log(value), terms.Log(reader.term(function.sub)))
    for base in (10, 2):
        if reader.prefers(f"log to base {base}", f"log as to base {base}"):
            return terms.Quotient(terms.Log(value), terms.Log(base))
    return terms.Log(value)


def _ends(reader: Reader, row: Row, start: int, of_angle: bool) -> tuple[int, list[tuple[int, bool]]]:
    """Where the argument most likely ends, and where else it may.

    An end that is not natural can save a formula from refutation, but proves nothing.
    """
    bracketed = row[start].kind == "group"
    if not of_angle or not is_plain(reader, row, start):
        end = last = start + 1 if bracketed else reader.unit(row, start)[1]
        while not bracketed and last < len(row) and (is_plain(reader, row, last) or row[last].text in ("/", "z", "e")):
            last += 1
        return end, [(last, True)] if last > end and row[last - 1].kind != "operator" else []
    ends = [start + 1]
    while ends[-1] < len(row) and len(ends) < _LONGEST:
        at = ends[-1] + (row[ends[-1]].kind == "operator")
        if at == len(row) or not is_plain(reader, row, at):
            break
        ends.append(at + 1)
    angled = [end for end in ends if _has_angle(reader, row[start:end])]
    dotted = [end for end in ends[:-1] if row[end].text in _DOTS]
    if bracketed and (ends[0] in angled or not angled):
        # Old texts write cos(2π/N)nk, but nobody continues an angle past a dot.
        last = (dotted or ends[-1:])[0]
        return ends[0], [(last, row[start].text == "{")] if last > ends[0] else []
    if bracketed and dotted and dotted[0] < angled[0]:
        return ends[0], [(ends[-1], True)]
    angled = angled or ends
    cancelled = [end for end in ends[:-1] if row[end].text == "/" and _cancels(row[start:end], row[end + 1 : ends[-1]])]
    likeliest = min([*cancelled, *(end for end in dotted if end in angled), ends[-1]])
    others = [(end, _may_end_before(reader, row[end])) for end in angled if end < likeliest and row[end].letter is None]
    others += [(ends[-1], True)] if likeliest != ends[-1] else []
    return likeliest, others + ([(ends[0], True)] if bracketed else [])


def _cancels(above: Row, below: Row) -> bool:
    """Nobody writes sin(x/x) for sin x/x, but sin πN/(N + 1) is one angle."""
    letters_above = {tree.spelling for tree in above if tree.kind == "name"}
    products = (tree for tree in below if not {"+", "-"} & set(tree.spelling))
    return any(each.kind == "name" and each.spelling in letters_above for tree in products for each in tree.walk())


def _may_end_before(reader: Reader, factor: Tree) -> bool:
    """cos ω(M - n) is one angle; cos θ (1 + r) need not be."""
    return not any(tree.kind == "name" and reader.is_counter(tree.key) for tree in factor.walk())


def _has_angle(reader: Reader, factors: Row) -> bool:
    names = (base_letter(tree.text) for factor in factors for tree in factor.walk() if tree.kind == "name")
    return any(name in letters.ANGLES or name in reader.scope.frequencies for name in names)


def is_plain(reader: Reader, row: Row, at: int) -> bool:
    """Whether this factor could be part of an angle: no tap, function, exponential or power of z is in it."""
    tree, scope = row[at], reader.scope
    if tree.kind not in _PLAIN_FACTORS:
        return False
    for each in tree.walk():
        if each.kind in ("function", "summation", "integral", "cases"):
            return False
        if each.kind == "name" and (each.text in ("z", "e", *scope.roles) or scope.role_of(each)):
            return False
    if tree.kind == "name" and tree.sub and (tree.text, "subscript") in scope.meanings:
        return base_letter(tree.text) in letters.ANGLES
    if tree.kind == "name" and at + 1 < len(row) and row[at + 1].kind == "group":
        return reader.is_scalar(tree.key) or base_letter(tree.text) in letters.ANGLES | {"i", "j"}
    return True
