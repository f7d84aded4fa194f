"""Reads the two sides of a link whose left side is an aspect of the filter: its phase, its delay or its output."""

from typing import Literal

import sympy

from symlin.latex.reading import letters, names
from symlin.latex.reading.reader import Reader
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

Aspect = Literal["phase", "delay", "output"]
Sides = tuple[sympy.Expr, sympy.Expr]


def sides(reader: Reader, aspect: Aspect, left: Tree, right: Tree) -> Sides:
    return {"phase": _phase, "delay": _delay, "output": _output}[aspect](reader, left, right)


def _phase(reader: Reader, left: Tree, right: Tree) -> Sides:
    """φ is the phase of H, up to jumps of π, exactly where H = e^{2jφ} H*."""
    head, *rest = left.factors
    angle = reader.within(lambda: reader.term(right))
    if head.kind == "function":
        response, end = reader.unit(tuple(rest), 0) if rest else (sympy.S.Zero, 0)
        response = response if end == len(rest) else sympy.S.Zero
    else:
        (filter, first), frequency = names.main_filter(reader), reader.term(rest[0].parts[0])
        response = filter.response(frequency) * terms.Exp(-sympy.I * frequency * first)
        if reader.prefers("lag", f"{head.key} as minus the phase", excuses=True):
            angle = -angle
        if reader.prefers("offset", f"{head.key} as leaving out the constant phase", excuses=True):
            angle, reader.usage.phase = angle + (filter.beta or 0), True
    varying = any(letters.is_frequency(symbol.name, reader.scope) for symbol in response.free_symbols)
    if not (varying and response.has(terms.Response)) or angle.has(terms.Cases, terms.Applied):
        raise Unreadable("symlin reads only the phase of a response as one function of ω", left.start, right.end)
    reader.usage.angle = angle
    return response, terms.Exp(2 * sympy.I * angle) * terms.Conjugate(response)


def _delay(reader: Reader, left: Tree, right: Tree) -> Sides:
    filter, first = names.main_filter(reader)
    if filter.beta is None:
        raise Unreadable("a filter without linear phase has no constant delay", left.start, left.end)
    reader.usage.phase = True
    reader.usage.readings[f"{left.factors[0].key} as the group delay"] = None
    return filter.delay + first, reader.term(right)


def _output(reader: Reader, left: Tree, right: Tree) -> Sides:
    """Two sums of multiples of inputs agree for every input if they agree for every x[n] = z^n."""
    z = sympy.Symbol("z")
    value, (filter, first) = reader.term(right), names.main_filter(reader)
    inputs = {each: z ** each.args[-1] for each in value.atoms(terms.Named) if each.name == "x"}
    n = reader.index(left.factors[1].parts[0])
    delayed = n.is_Symbol and not any(sympy.expand(each.args[-1] - n).has(n) for each in inputs)
    if not delayed or value.has(z) or not _is_linear(value, list(inputs)):
        raise Unreadable("this is no sum of multiples of delayed inputs", right.start, right.end)
    reader.usage.unknown = {key: tree for key, tree in reader.usage.unknown.items() if tree.key != "x"}
    reader.usage.readings["the input as x[n] = z^n"] = None
    return filter.transform(z) * z ** (n - first), value.xreplace(inputs)


def _is_linear(term: sympy.Expr, inputs: list[sympy.Expr]) -> bool:
    if term.is_Add:
        return all(_is_linear(part, inputs) for part in term.args)
    inner = [part for part in term.args if part.has(*inputs)]
    wraps = term.is_Mul or isinstance(term, terms.Summation)
    return term in inputs or (wraps and len(inner) == 1 and _is_linear(inner[0], inputs))
