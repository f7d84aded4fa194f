"""Reads the taps, the transform, the response and the amplitude of a filter."""

from dataclasses import replace

import sympy

from symlin.latex.kinds import Kind
from symlin.latex.reading import arithmetic
from symlin.latex.reading.arguments import converted, frequency_of
from symlin.latex.reading.concrete import concrete_filter
from symlin.latex.reading.reader import Reader
from symlin.latex.scope import Example, Form, Role
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms
from symlin.model.filters import Filter

MAIN = "taps"  # the name, in claims, of the filter under discussion: no letter of a formula can be spelt so


def main_filter(reader: Reader) -> tuple[Filter, sympy.Expr]:
    """The filter under discussion, and the index of its first tap."""
    if "" in reader.scope.examples:
        return _example(reader, reader.scope.examples[""], MAIN)
    size, given = reader.scene.size, reader.scope.formula
    values = {symbol: reader.values[symbol.name] for symbol in size.length.free_symbols if symbol.name in reader.values}
    if reader.scope.constrained:
        reader.usage.obstacles.append(reader.scope.constrained)
    formula = given and terms.substitute(given.taps, values)
    filter = reader.usage.filters[MAIN] = replace(
        _filter(reader.kind, size.length.xreplace(values), MAIN), formula=formula
    )
    return filter, size.first.xreplace(values)


def _filter(kind: Kind, length: sympy.Expr, name: str) -> Filter:
    return Filter(
        kind.symmetry, length, kind.parity, name, phase=sympy.Symbol("β" if name == MAIN else f"β_{name}", real=True)
    )


def _example(reader: Reader, example: Example, name: str) -> tuple[Filter, sympy.Expr]:
    filter, first = concrete_filter(example.taps, name)
    reader.usage.filters[name] = filter
    reader.usage.examples.append(example)
    if example.listed and len(example.taps) % 2 and reader.prefers("origin", "the taps as centred on n = 0"):
        first -= len(example.taps) // 2
    return filter, sympy.Integer(example.first + first)


def other_filter(reader: Reader, name: str) -> Filter:
    kind, length = reader.scope.others[name]
    with reader.expansion((name, "index")):
        filter = reader.usage.filters[name] = _filter(kind, reader.index(length), name)
    return filter


def of_filter(reader: Reader, name: Tree, role: Role, subscript: str, form: Form, argument: Tree) -> sympy.Expr:
    scope = reader.scope
    if subscript:
        filter, first = _example(reader, scope.examples[subscript], f"h_{subscript}")
    else:
        filter, first = (other_filter(reader, role.filter), sympy.S.Zero) if role.filter else main_filter(reader)
    if role.part == "taps":
        return filter.tap(reader.index(argument) - first)
    reader.usage.transformed = True
    if first != 0 and not scope.literal and reader.prefers("causal", f"{name.key} as delayed to start at n = 0"):
        first = sympy.S.Zero
    as_amplitude = role.part == "amplitude"
    of_frequency = form == "frequency" or (form == "plain" and argument.spelling == "0")
    if not as_amplitude and of_frequency and not (scope.literal or scope.response_of_frequency):
        as_amplitude = reader.prefers("amplitude", f"{name.key}(ω) as the amplitude")
    if not as_amplitude and not of_frequency and form != "axis":
        point = reader.term(argument)
        inside = form == "plain" and point.is_Rational and 0 < abs(point) < 1
        if inside and reader.prefers(
            "cycles", f"{name.key}({argument.spelling}) as at a frequency in cycles a sample", excuses=True
        ):
            return filter.response(2 * sympy.pi * point)
        if frequency_of(point) is None:
            return arithmetic.product([filter.transform(point), terms.Power(point, -first) if first else sympy.S.One])
        form = "circle"
    frequency = converted(reader, argument, form, "frequency")
    unit = next((letter for letter in "fFν" if argument.mentions(letter)), None)
    if unit and not argument.mentions("π") and form == "frequency":
        in_cycles = unit != "ν"
        in_cycles ^= reader.prefers("hertz", f"{unit} in {'radians' if in_cycles else 'cycles'} a sample")
        frequency *= 2 * sympy.pi if in_cycles else 1
    if not as_amplitude:
        return filter.response(frequency) * (terms.Exp(-sympy.I * frequency * first) if first else 1)
    if form == "plain" and frequency in (1, -1) and reader.prefers("point", f"{name.key}(±1) as the value at z = ±1"):
        frequency = sympy.pi * (1 - frequency) / 2
    return amplitude(reader, name, filter, frequency)


def amplitude(reader: Reader, name: Tree, filter: Filter, frequency: sympy.Expr) -> sympy.Expr:
    if filter.beta is None:
        raise Unreadable("a filter without linear phase has no amplitude", name.start, name.end)
    unsigned = reader.has_moduli and not reader.scope.literal
    if unsigned and reader.prefers("unsigned", f"{name.key} as the magnitude", excuses=True):
        return terms.Modulus(filter.amplitude(frequency))
    reader.usage.amplitude = True
    signed = filter.symmetry.sign < 0 or filter.values is not None
    return ((reader.scene.factor or 1) if signed else 1) * filter.amplitude(frequency)
