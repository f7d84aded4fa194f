"""Reads ranges and conditions: `0 \\le n \\le N`, `k = 1, \\dots, M`, `N odd`, `otherwise`."""

import re

import sympy

from symlin.latex.reading.reader import Reader
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

_RELATIONS = {"=": sympy.Eq, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge, "!=": sympy.Ne}
_OTHERWISE = re.compile(r"(?:for )?(?:otherwise|else|elsewhere|o\.?w|all other \w+)\W*", re.IGNORECASE)
_PARITY = re.compile(r"(?:(?:for|if|when)\s+)?(?:(\$?[A-Za-z]\$?)\s+)?(?:is\s+)?(odd|even)(?:\s+(\$?[A-Za-z]\$?))?\W*")


def condition(reader: Reader, tree: Tree) -> sympy.Basic:
    if tree.error:
        raise tree.error
    if tree.kind == "words":
        return _in_words(reader, tree)
    if tree.kind == "either":
        return sympy.Or(*(condition(reader, part) for part in tree.parts))
    relations = tree.text.split()
    if relations in (["="], [":="]) and any(part.text == "mod" for part in tree.parts[1].factors):
        subject, residue = map(reader.term, tree.parts)
        if isinstance(residue, terms.Remainder) and not subject.has(terms.Remainder):  # N = 1 mod 4
            return sympy.Eq(terms.Remainder(subject - residue.args[0], residue.args[1]), 0, evaluate=False)
    if tree.kind != "chain" or not set(relations) <= {*_RELATIONS, "in"}:
        raise _unreadable(tree)
    last = tree.parts[-1].lone
    if relations == ["in"] and last.letter in ("ℤ", "ℝ", "ℂ"):
        if last.letter == "ℤ":
            reader.index(tree.parts[0])
        return sympy.true
    if relations == ["in"] and last.kind == "group" and last.text in "([" and len(last.parts) == 2:
        lower, subject, upper = map(reader.term, (last.parts[0], tree.parts[0], last.parts[1]))
        return _compare(tree, ["<=" if last.text == "[" else "<"] * 2, [lower, subject, upper])
    if relations in (["="], ["in"], ["!="]) and last.kind == "group" and last.text == "\\{":
        among = _among(reader, tree.parts[0], last)
        return sympy.Not(among) if relations == ["!="] else among
    if "in" in relations:
        raise _unreadable(tree)
    return _compare(tree, relations, [reader.term(part) for part in tree.parts])


def _unreadable(tree: Tree) -> Unreadable:
    return Unreadable("symlin does not read this condition", tree.start, tree.end)


def _compare(tree: Tree, relations: list[str], values: list[sympy.Expr]) -> sympy.Basic:
    links = []
    for relation, left, right in zip(relations, values, values[1:], strict=False):
        difference = left - right
        if relation not in ("=", "!=") and (difference.has(sympy.I) or difference is sympy.nan):
            raise _unreadable(tree)
        moduli = [side.args[0] for side in (left, right) if isinstance(side, terms.Modulus)]
        if relation in ("<", "<=") and isinstance(left, terms.Modulus) and moduli[0].is_real:
            links.append(_compare(tree, [relation] * 2, [-right, moduli[0], right]))
        elif relation in (">", ">=") and isinstance(left, terms.Modulus) and moduli[0].is_real:
            links.append(sympy.Or(*(_compare(tree, [relation], [x, right]) for x in (moduli[0], -moduli[0]))))
        else:
            links.append(_RELATIONS[relation](left, right, evaluate=bool(difference.is_number)))
    return sympy.And(*links)


def _among(reader: Reader, subject: Tree, listed: Tree) -> sympy.Basic:
    if any(tree.text in ("±", "∓") for tree in listed.walk()):
        raise _unreadable(listed)
    gaps = [at for at, item in enumerate(listed.parts) if item.lone.kind == "dots"]
    if not gaps:
        value = reader.term(subject)
        return sympy.Or(*(_compare(listed, ["="], [value, reader.term(item)]) for item in listed.parts))
    if len(gaps) > 1 or gaps[0] == 0:
        raise _unreadable(listed)
    value = reader.index(subject)
    leading = [reader.term(item) for item in listed.parts[: gaps[0]]]
    step = sympy.expand(leading[1] - leading[0]) if len(leading) > 1 else sympy.S.One
    if not step.is_Integer or step == 0:
        raise _unreadable(listed)
    ends = [reader.term(item) for item in listed.parts[gaps[0] + 1 :][-1:]]
    within = _compare(listed, ["<=" if step > 0 else ">="] * 2, [leading[0], value, *ends])
    if abs(step) == 1:
        return within
    return sympy.And(within, sympy.Eq(terms.Remainder(value - leading[0], abs(step)), 0, evaluate=False))


def _in_words(reader: Reader, tree: Tree) -> sympy.Basic:
    if _OTHERWISE.fullmatch(tree.text):
        return sympy.true
    if not tree.parts and reader.kind.type and (kinds := reader.scope.kinds_named(tree.text)):
        reader.usage.by_type = True
        return sympy.true if reader.kind in kinds else sympy.false
    match = _PARITY.fullmatch(tree.text)
    letter = match and (match[1] or match[3] or "").strip("$")
    subject = tree.parts[0] if tree.parts else Tree("name", tree.start, tree.end, letter) if letter else None
    if not match or not subject:
        raise _unreadable(tree)
    value, parity = reader.index(subject), int(match[2] == "odd")
    if value.is_Integer:
        return sympy.true if value % 2 == parity else sympy.false
    return sympy.Eq(terms.Remainder(value, 2), parity, evaluate=False)
