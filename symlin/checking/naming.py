"""Learns a text's notation from the sum that defines its transfer function, and from how it splits off the delay."""

from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

import sympy

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.latex.reading import letters
from symlin.latex.reading.expressions import read_alone
from symlin.latex.scope import FUNCTION_FORMS, Form, Role, Size, Value
from symlin.latex.syntax.symbols import base_letter, in_font
from symlin.latex.syntax.trees import Statement, Tree
from symlin.model import terms

_FREQUENCIES = set("θϑνλfφ")  # if they stand in the argument of a response
_SIGNALS = set("xyuvsewdrXYUVSEWD")  # and windows: their sums define no filter


class _Transform(NamedTuple):
    """A sum of taps times powers of z. The `standard` one has negative powers, and no factor in front."""

    limits: tuple[sympy.Expr, sympy.Expr]
    standard: bool
    scaled: bool


def _call(tree: Tree, context: Context) -> tuple[Tree, Tree] | None:
    """The name and the argument of H(z), H(e^{jω}) or H(ω)."""
    factors = tree.factors
    if len(factors) != 2 or factors[0].kind != "name" or factors[1].kind != "group" or any(f.sup for f in factors):
        return None
    return (
        (factors[0], factors[1].parts[0])
        if letters.form_of(factors[1].parts[0], context) not in ("index", "plain")
        else None
    )


def _tap_in(row: tuple[Tree, ...]) -> tuple[str, bool] | None:
    """The name of what is indexed by the sum's own index, and whether by a subscript."""
    sign = row[0]
    index = sign.sub and (sign.sub.parts[0] if sign.sub.kind == "chain" else sign.sub).letter
    if len(row) == 2 and row[1].kind == "group" and len(row[1].parts) == 1:  # its terms are in braces
        row = (sign, *row[1].parts[0].factors)
    for at, factor in enumerate(row[1:], 1):
        if index and factor.kind == "name" and factor.text not in ("z", "e") and not factor.sup:
            if factor.sub and factor.sub.letter == index:
                return factor.text, True
            if row[at + 1 :] and row[at + 1].kind == "group" and row[at + 1].parts[0].letter == index:
                return factor.key, False
    return None


def learn_defining_sum(statement: Statement, context: Context, around: Surroundings) -> bool:
    """Whether H(z) = Σ h[n] z^{-n}, in whatever letters, is among the statement's links."""
    call = None if statement.continues or context.notation_given else _call(statement.terms[0], context)
    if call is None or base_letter(call[0].text) in _SIGNALS or (call[0].sub and call[0].key not in context.roles):
        return False
    if call[0].key in context.roles and context.roles[call[0].key].part != "system":
        return False
    for term in statement.terms[1:3]:
        row = tuple(dropwhile(lambda factor: factor.kind == "fraction", term.factors))
        tap = _tap_in(row) if row and row[0].kind == "summation" else None
        found = tap and base_letter(tap[0]) not in _SIGNALS and _transform(statement.terms[0], term, tap[0], context)
        if tap and found and found.standard:
            return _adopt(call, tap, found.limits, context, around)
        if found and (found.scaled or context.main_family is None):
            # Some fields normalise the sum, or write positive powers of z. It is then an ordinary definition.
            context.roles.pop(call[0].key, None)
    return False


def learn_convolution(statement: Statement, context: Context, around: Surroundings) -> None:
    """y[n] = Σ h[k] x[n-k] shows, as well as the defining sum does, whether the upper limit counts from 0 or 1."""
    output = statement.terms[0].factors[:1]
    if context.size_given or statement.continues or len(statement.terms) < 2 or [each.key for each in output] != ["y"]:
        return
    bare = replace(context, meanings={}, values={}, examples={}, sizes=[])
    found = read_alone(statement.terms[1], bare)
    if not found or not isinstance(found[0], terms.Summation):
        return
    body, index, lower, upper = found[0].args
    taps = {each for each in body.atoms(terms.Tap) if each.name in found[1].usage.filters}
    inputs = body.atoms(terms.Applied) - taps
    plain = [tap.args[1] for tap in taps] == [index] and len(inputs) == 1 and body == taps.pop() * inputs.pop()
    free = upper.free_symbols and not any((x.name, "plain") in context.meanings for x in upper.free_symbols)
    if plain and free and lower == 0:
        _resize((lower, _in_integers(upper)), context, around)


def _in_integers(limit: sympy.Expr) -> sympy.Expr:
    return limit.xreplace({x: sympy.Symbol(x.name, integer=True) for x in limit.free_symbols})


def _transform(head: Tree, term: Tree, tap: str, context: Context) -> _Transform | None:
    roles = {tap: Role("taps"), head.factors[0].key: Role("system")}
    given = {key: meaning for key, meaning in context.meanings.items() if meaning.standing == "given"}
    trial = replace(context, roles=roles, meanings=given, values={}, examples={}, sizes=[])
    left, right = read_alone(head, trial), read_alone(term, trial)
    if not left or not right:
        return None
    sampled = {symbol: 1 for side in (left[0], right[0]) for symbol in side.free_symbols if symbol.name == "T"}
    whole = left[0].xreplace(sampled)
    scale, total = right[0].xreplace(sampled).as_independent(terms.Summation, as_Add=False)
    if not isinstance(whole, terms.Transform | terms.Response) or not isinstance(total, terms.Summation):
        return None
    (body, index, lower, upper), (point,) = total.args, whole.operands
    kernel = point**-index if isinstance(whole, terms.Transform) else terms.Exp(-sympy.I * point * index)
    weight, limits = body / terms.Tap(whole.name, index), (_in_integers(lower), _in_integers(upper))
    if len(whole.free_symbols) != 1 or point.as_coeff_Mul()[0] < 0 or weight not in (kernel, point**index):
        return None
    return _Transform(limits, standard=weight == kernel and scale == 1, scaled=scale != 1)


def _size(lower: sympy.Expr, upper: sympy.Expr, context: Context, origin: str) -> Size | None:
    """None where the limits look more like a slip than like a convention."""
    length = sympy.expand(upper - lower + 1)
    if lower not in (0, -upper) and (context.sizes or lower != 1) or len(length.free_symbols) > 1:
        return None
    size = Size(length, lower, origin)
    if size.symbol is None:
        return None
    slope = length.coeff(size.symbol)
    return size if size.symbol.is_integer and slope in (1, 2) and length - slope * size.symbol in (0, 1) else None


def _adopt(
    call: tuple[Tree, Tree],
    tap: tuple[str, bool],
    limits: tuple[sympy.Expr, sympy.Expr],
    context: Context,
    around: Surroundings,
) -> bool:
    (name, argument), finite = call, not any(limit.is_infinite for limit in limits)
    known = [role for key in (name.key, tap[0]) if (role := context.roles.get(key))]
    if not finite and not known:
        return False
    family = known[0].family if known else tap[0]
    context.main_family = context.main_family or family
    form: Form | None = None if tap[0] == base_letter(name.text).lower() else "subscript" if tap[1] else "index"
    context.roles.pop(tap[0], None)
    context.roles[tap[0]] = Role("taps", form=form, family=family)
    plain = base_letter(name.text)
    for key in {name.key} | (
        {plain, in_font("SCRIPT", plain)} if name.key in (plain, in_font("SCRIPT", plain)) else set()
    ):
        context.roles[key] = Role("system", family=family)
    context.meanings = {
        key: each
        for key, each in context.meanings.items()
        if key[0] not in (name.key, tap[0]) or each.standing == "given"
    }
    context.response_of_frequency |= letters.form_of(argument, context) == "frequency"
    learn_frequency(name, argument, context)
    if finite and not context.size_given:
        _resize(limits, context, around)
    return True


def _resize(limits: tuple[sympy.Expr, sympy.Expr], context: Context, around: Surroundings) -> None:
    size = _size(*limits, context, around.origin)
    if size is None:
        if limits[0] == 0 and limits[1].is_Integer and context.size and context.size.name:
            number = context.size.symbol_at(int(limits[1]) + 1)
            context.values.setdefault(context.size.name, Value(number, around.origin, around.level))
        return
    meaning = context.meanings.get((size.name or "", "plain"))
    if meaning and meaning.standing == "current" and (value := read_alone(meaning.pieces[0].body, context)):
        expanded = _size(
            limits[0].subs(size.symbol, value[0]), limits[1].subs(size.symbol, value[0]), context, around.origin
        )
        size = expanded or size
    size = next((each for each in context.sizes if each == size and each.origin), size)
    context.meanings.pop((size.name or "", "plain"), None)
    # Two conventions for one letter within a section: either may be the slip, so both stay in force.
    kept = [each for each in context.sizes if each != size and (each.name != size.name or size.name in context.summed)]
    context.sizes = [size, *kept][:4]
    context.summed.add(size.name or "")


def learn_frequency(name: Tree, argument: Tree, context: Context) -> None:
    """The θ of H(e^{jθ}) is the frequency."""
    named = [tree for tree in argument.walk() if tree.kind == "name" and tree.key not in ("e", "i", "j", "π")]
    letter = named[0].key if len(named) == 1 else ""
    if letter in _FREQUENCIES and context.role_of(name) and (letter, "plain") not in context.meanings:
        context.frequencies.add(base_letter(letter))


def learn_names(statement: Statement, context: Context) -> None:
    if not statement.continues and (call := _call(statement.terms[0], context)) and len(statement.terms) > 1:
        if any(tree.kind == "name" and tree.text in _FREQUENCIES for tree in statement.terms[-1].walk()):
            learn_frequency(*call, context)
        _learn_amplitude(statement, context)


def _learn_amplitude(statement: Statement, context: Context) -> None:
    """The unknown factor in H(e^{jω}) = e^{-jωα} X(ω) is the amplitude."""
    call = None if statement.continues or context.notation_given else _call(statement.terms[0], context)
    role = context.roles.get(call[0].key) if call else None
    if not call or not role or role.part != "system" or letters.form_of(call[1], context) == "point":
        return
    for term in statement.terms[1:]:
        row = term.parts[0].parts if len(term.parts) == 1 else ()
        calls = [
            name
            for name, group in zip(row, row[1:], strict=False)
            if name.kind == "name"
            and name.text[0].isupper()
            and _call(replace(term.parts[0], parts=(name, group)), context)
        ]
        if len(calls) != 1 or not any(factor.text in ("e", "exp") for factor in row) or context.role_of(calls[0]):
            continue
        name, found = calls[0], read_alone(term, context)
        keys = [key for form in FUNCTION_FORMS if (key := (name.key, form)) in context.meanings]
        if any(context.meanings[key].standing != "stale" for key in keys) or base_letter(name.text) in "DXYWQ":
            continue
        if found and len(found[1].usage.unknown) <= 1 and not any(map(context.role_of, context.names_in([term]))):
            for key in keys:
                del context.meanings[key]
            context.roles[name.key] = Role("amplitude")
            return


def note_amplitude(tree: Tree, context: Context) -> None:
    """The prose calls this the amplitude, or says that it is real."""
    if context.notation_given or (call := _call(tree, context)) is None or letters.form_of(call[1], context) == "point":
        return
    name, role = call[0], context.roles.get(call[0].key)
    systems = {base_letter(key) for key, each in context.roles.items() if each.part == "system"}
    akin = base_letter(name.text) in systems and (not name.sub or name.sub.spelling in ("r", "R", "a", "A", "zp"))
    if (role and role.part == "amplitude") or (role is None and akin):
        context.roles[name.key] = Role("amplitude", real=True)
