"""Reads the two sides of a link that is no plain equation: a transform pair, or a filter's phase, delay or output."""

from itertools import pairwise
from typing import Literal

import sympy

from symlin.latex.reading import letters, names, transforms
from symlin.latex.reading.arithmetic import evaluated
from symlin.latex.reading.reader import Reader
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

Aspect = Literal["phase", "delay", "output", "pair"]
Sides = tuple[sympy.Expr, sympy.Expr]


def sides(reader: Reader, aspect: Aspect | None, left: Tree, right: Tree) -> Sides:
    found = {"phase": _phase, "delay": _delay, "output": _output, "pair": _pair, None: _called}[aspect](
        reader, left, right
    )
    return found or (reader.term(left), reader.term(right))


def _called(reader: Reader, left: Tree, right: Tree) -> Sides | None:
    """𝒵{x} = X and x = 𝒵⁻¹{X} both say that x and X are a pair."""
    calls = [
        transforms.call_at(reader, side.factors, 0) if len(side.factors) == 2 and not side.factors[1].sup else None
        for side in (left, right)
    ]
    for call, other, order in ((calls[0], right, 1), (calls[1], left, -1)):
        if call and not all(calls) and (call.family == "z-transform") == call.inverse and call.family != "DFT":
            sequence, spectrum = (other, call.operand) if call.inverse else (call.operand, other)
            first, second = _paired(reader, call.family, sequence, spectrum)
            return (first, second) if (order == 1) != call.inverse else (second, first)
    return None


def _pair(reader: Reader, left: Tree, right: Tree) -> Sides:
    impulses = (b for side in (left, right) for t in side.walk() for a, b in pairwise(t.parts) if a.text == "δ")
    if any(argument.mentions(reader.frequency or "f") for argument in impulses):
        raise Unreadable("an impulse in frequency is a distribution, which symlin leaves out", left.start, right.end)
    for sequence, spectrum in ((left, right), (right, left)):
        transforms.check_discrete(reader, sequence)
        variable = reader.frequency is not None and spectrum.mentions(reader.frequency)
        family: transforms.Family | None = "z-transform" if spectrum.mentions("z") else "DTFT" if variable else None
        family = family or ("DFT" if spectrum.mentions("k") and not spectrum.mentions("n") else None)
        if (
            family
            and not (family != "DFT" and sequence.mentions("z"))
            and sequence.mentions(transforms.time_in(sequence))
        ):
            first, second = _paired(reader, family, sequence, spectrum)
            return (first, second) if sequence is left else (second, first)
    if (
        left.mentions("n")
        and not right.mentions("n")
        and not any(t.kind == "group" and t.text == "[" for t in right.walk())
    ):
        return _paired(reader, "z-transform", left, right)  # δ[n] ↔ 1, whatever the transform
    raise Unreadable("symlin cannot tell which transform this arrow stands for", left.start, right.end)


def _paired(reader: Reader, family: transforms.Family, sequence: Tree, spectrum: Tree) -> Sides:
    """An ideal response has a series that does not converge absolutely, so its pair is read from right to left."""
    for side in (sequence, spectrum):
        transforms.check_discrete(reader, side)
    reader.circle, samples = False, transforms.sequence(reader, sequence, ranged=False)
    at, value = transforms.variable(reader, family, spectrum), reader.term(spectrum)
    if family == "DTFT" and at.is_Symbol and not value.has(terms.Named):
        n = reader.variable(transforms.time_in(sequence), sequence)
        slow = any(
            power.exp.is_negative and power.base.has(n) and not power.base.has(terms.Exp)
            for power in evaluated(samples(n)).atoms(sympy.Pow)
        )
        if (
            slow
            or samples(n).has(terms.Sinc)
            or any(each.has(at) for case in value.atoms(terms.Cases) for _, each in case.branches)
        ):
            reader.usage.readings[f"the pair as the inverse DTFT over -π < {at} < π"] = None
            return samples(n), transforms.inverse(reader, family, spectrum, n)
    return transforms.forward(reader, family, transforms.sequence(reader, sequence), at, sequence), value


def _phase(reader: Reader, left: Tree, right: Tree) -> Sides | None:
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
    of_filter = any(each.name in reader.usage.filters for each in response.atoms(terms.Response))
    if not (varying and of_filter) or angle.has(terms.Cases, terms.Applied, terms.Angle, terms.ArcTan):
        if head.kind == "function":
            return None
        raise Unreadable("symlin reads only the phase of a response as one function of ω", left.start, right.end)
    reader.usage.angle = evaluated(angle)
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
    value, (filter, first) = evaluated(reader.term(right)), names.main_filter(reader)
    inputs = {each: z ** each.args[-1] for each in value.atoms(terms.Applied) if each.name == "x"}
    n = reader.index(left.factors[1].parts[0])
    delayed = n.is_Symbol and not any(sympy.expand(each.args[-1] - n).has(n) for each in inputs)
    if not delayed or value.has(z) or not is_linear(value, list(inputs)):
        raise Unreadable("this is no sum of multiples of delayed inputs", right.start, right.end)
    reader.usage.unknown = {key: tree for key, tree in reader.usage.unknown.items() if tree.key != "x"}
    reader.usage.signals.pop("x", None)
    reader.usage.readings["the input as x[n] = z^n"] = None
    return filter.transform(z) * z ** (n - first), value.xreplace(inputs)


def is_linear(term: sympy.Expr, inputs: list[sympy.Expr]) -> bool:
    if term.is_Add:
        return all(is_linear(part, inputs) for part in term.args)
    inner = [part for part in term.args if part.has(*inputs)]
    wraps = term.is_Mul or isinstance(term, terms.Summation)
    return term in inputs or (wraps and len(inner) == 1 and is_linear(inner[0], inputs))
