"""Options, which have the same names on the command line, in Python and in a document's directives."""

import os
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import sympy

from symlin.checking.context.state import Context
from symlin.latex import kinds
from symlin.latex.definitions import define, head_of
from symlin.latex.expansion import NotFinite
from symlin.latex.reading import letters
from symlin.latex.reading.concrete import concrete_filter, rational_taps
from symlin.latex.scope import FUNCTION_FORMS, Example, Role, Size, TapFormula, Value
from symlin.latex.syntax.layout import statements
from symlin.latex.syntax.parser import parse_condition
from symlin.latex.syntax.symbols import base_letter, in_font
from symlin.latex.syntax.tokens import tokenize
from symlin.latex.syntax.trees import Statement, Tree, Unreadable
from symlin.latex.taps import FormulaTaps, taps_by_formula
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError
from symlin.model.filters import FilterType, Symmetry
from symlin.model.notation import Notation, load_notation
from symlin.proof import check_digits

Several = str | Iterable[str] | None
_REPEATABLE = ("let", "filter", "assume", "integer", "complex")


@dataclass(frozen=True, kw_only=True)
class Options:
    type: str | int | FilterType | None = None
    length: str | int | None = None
    order: str | int | None = None
    let: Several = None
    taps: Any = None
    filter: Several = None
    notation: str | os.PathLike[str] | Notation | None = None
    digits: int | None = None
    assume: Several = None
    integer: Several = None
    complex: Several = None
    displays_only: bool = False

    @staticmethod
    def of(given: dict[str, Any]) -> "Options":
        names = [field.name for field in fields(Options)]
        for name in given:
            if name not in names:
                raise SymlinError(f"unknown option {name!r}: the options are {', '.join(names)}")
        return Options(**given)


def split_directive(text: str) -> tuple[list[str], Options]:
    """The bare words of a directive, such as `skip`, and its options. Backslashes are LaTeX's, and are kept."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        words = list(lexer)
    except ValueError:
        raise SymlinError("a quotation mark is never closed") from None
    commands: list[str] = []
    given: dict[str, Any] = {}
    while words:
        word = words.pop(0)
        if word in ("skip", "reset"):
            commands.append(word)
            continue
        if not word.startswith("--"):
            raise SymlinError(f"{word!r} is not skip, reset or an option such as --type")
        option, equals, value = word.partition("=")
        name = option[2:].replace("-", "_")
        Options.of({name: None})
        if name != "displays_only" and not equals and not words:
            raise SymlinError(f"{option} needs a value")
        value = value if equals or name == "displays_only" else words.pop(0)
        if name in _REPEATABLE:
            given.setdefault(name, []).append(value)
        else:
            given[name] = name == "displays_only" or (
                int(value) if name == "digits" and re.fullmatch("[0-9]{1,9}", value) else value
            )
    return commands, Options.of(given)


def apply(options: Options, context: Context, origin: str | None = None) -> None:
    """`origin` is the place of a directive. Without one, each setting is credited to its option."""
    if options.displays_only:
        context.displays_only = context.literal = True
    if options.digits is not None:
        check_digits(options.digits)
        context.digits = options.digits
    if options.notation is not None:
        _adopt(load_notation(options.notation), context, origin or "--notation")
    if options.type is not None:
        context.kinds, context.kinds_origin = kinds.parse_kinds(options.type), origin or "--type"
    if options.length is not None and options.order is not None:
        raise SymlinError("give the length or the order, but not both")
    for name, value in (("length", options.length), ("order", options.order)):
        if value is not None:
            _set_size(str(value), context, origin or f"--{name}", order=name == "order")
    context.integers |= {_letter(name, "--integer").key for name in _several(options.integer)}
    context.complexes |= {_letter(name, "--complex").key for name in _several(options.complex)}
    formula = _as_formula(options.taps)
    if options.taps is not None and formula is None:
        _set_taps(options.taps, context, origin or "--taps")
    elif origin and (options.type, options.length, options.order, formula) != (None, None, None, None):
        context.examples.pop("", None)
        if context.formula and options.type is None:
            context.kinds = ()
        context.formula = None
    for text in _several(options.filter):
        _add_filter(text, context)
    for text in _several(options.let):
        _let(text, context, origin or "--let")
    if formula and not _set_formula(formula, options.taps, context, origin or "--taps"):
        _set_taps(options.taps, context, origin or "--taps")
    for text in _several(options.let):
        for statement in statements(text):
            _let_filter(statement, text, context, origin or "--let")
    if options.type is not None and (options.length, options.order, options.taps, options.let) != (None,) * 4:
        _check_agreement(context)
    context.assumptions += [each for text in _several(options.assume) for each in _conditions(text)]


def _conditions(text: str) -> list[Tree]:
    """`x[n] = 0, n < 0` is one condition, with a range of its own."""
    tokens = tokenize(text)
    tree = parse_condition(tokens) if tokens else None
    if tree is not None and tree.kind in ("chain", "words"):
        return [tree]
    found = statements(text)
    if not found or any(
        not each.relations
        or each.continues
        or each.caveat
        or each.stray
        or each.remarks.strip() not in ("", "for", "and")
        or any(t.error for t in each.terms)
        for each in found
    ):
        raise SymlinError(f"--assume {text!r} is not a condition, such as '0 \\le n \\le N-1'")
    return [tree for each in found for tree in each.as_conditions()]


def _several(values: Several) -> list[str]:
    listed = [values] if isinstance(values, str) else list(values) if isinstance(values, Iterable) else [values]
    if values is not None and not all(isinstance(value, str) for value in listed):
        raise SymlinError(f"{values!r} is neither a string of LaTeX nor a list of them")
    return [value for value in listed if value is not None]


def _expression(text: str) -> Tree | None:
    found = statements(text)
    whole = len(found) == 1 and not found[0].relations and not found[0].terms[0].error
    return found[0].terms[0] if whole else None


def _letter(text: str, option: str) -> Tree:
    tree = _expression(text)
    if tree is None or tree.lone.kind != "name" or tree.lone.sup:
        raise SymlinError(f"{option} needs one letter, perhaps with a subscript, and not {text!r}")
    return tree.lone


def _adopt(notation: Notation, context: Context, origin: str) -> None:
    names = {
        role: _letter(getattr(notation, role), role).key for role in ("taps", "transform", "response", "amplitude")
    }
    context.roles = {names["transform"]: Role("system"), names["response"]: Role("system")}
    context.roles |= {names["taps"]: Role("taps"), names["amplitude"]: Role("amplitude", real=True)}
    context.frequencies.add(base_letter(_letter(notation.frequency, "frequency").text))
    context.notation_given = context.response_of_frequency = context.phase_confirmed = context.size_given = True
    symbol = _letter(notation.size, "size").key
    context.sizes = [Size.counting(symbol, order=notation.counts == "order", origin=origin)]


def _set_size(text: str, context: Context, origin: str, *, order: bool) -> None:
    option = "--order" if order else "--length"
    match = re.fullmatch(r"\s*(?:([^=]*[^=\d\s.+-][^=]*?)\s*(?:=\s*(\d+))?|(\d+))\s*", text, re.ASCII)
    if match is None:
        raise SymlinError(f"{option} is {text!r}: give a letter such as N, a whole number, or both, as in N=9")
    digits = match[2] or match[3]
    if digits and (len(digits) > 12 or not 1 <= int(digits) + order <= limits.TAPS):
        raise LimitError(f"{option} is {digits[:20]}, and a filter has from 1 to {limits.TAPS:,} taps")
    known = context.size.name if context.size and context.size_given else None
    symbol = _letter(match[1], option).key if match[1] else known or ("M" if order else "N")
    if symbol in context.roles or symbol in ("z", "e", "j", "π", "ω"):
        raise SymlinError(f"{option} cannot be {symbol}: that letter has another meaning")
    context.values = {name: value for name, value in context.values.items() if not value.given}
    context.meanings.pop((symbol, "plain"), None)
    context.sizes, context.size_given = [Size.counting(symbol, order=order, origin=origin)], True
    if digits:
        for name in (symbol, "N") if order and not match[1] and not known else (symbol,):
            context.values[name] = Value(sympy.Integer(int(digits)), origin, given=True)


def _set_taps(source: Any, context: Context, origin: str) -> None:
    from symlin.filters import read_taps

    _set_values(tuple(read_taps(source).values), 0, context, origin)


def _set_values(taps: tuple[sympy.Expr, ...], first: int, context: Context, origin: str) -> None:
    context.examples[""] = Example(taps, first, origin, given=True)
    _set_count(len(taps), context, origin)


def _set_count(count: int, context: Context, origin: str) -> None:
    size = context.size if context.size_given and context.size else Size.counting("N", order=False, origin=origin)
    context.sizes, context.size_given, name = [size], True, size.name or "N"
    stated, number = context.values.get(name), size.symbol_at(count)
    if stated and stated.given and stated.number != number and stated.origin in (origin, "--length", "--order"):
        raise SymlinError(f"{count} taps are given, so {name} is {number} and not {stated.number}")
    context.values[name] = Value(number, origin, given=True)


def _as_formula(taps: Any) -> Statement | None:
    """The equation that gives the taps, if they are typed as one and not as a list or a file."""
    if not isinstance(taps, str) or not re.match(r"\s*[^=\n]*[\])}]\s*:?=", taps) or os.path.isfile(taps):
        return None
    found = statements(taps)
    listed = any(
        tree.kind == "group" and len(tree.parts) > 1 for each in found for term in each.terms for tree in term.walk()
    )
    return found[0] if len(found) == 1 and not listed else None


def _set_formula(statement: Statement, text: str, context: Context, origin: str) -> bool:
    """False leaves the text to the reader of lists and polynomials, as `H(z) = (1 + z^-1)^10` is no LaTeX."""
    try:
        with limits.time_limit():
            given = taps_by_formula(
                statement, context if context.size_given else replace(context, sizes=[]), finite=True
            )
    except SymlinError as error:
        if isinstance(error, Unreadable) and "\\" not in text and statement.terms[0].mentions("z"):
            return False
        raise SymlinError(f"--taps {text!r}: {error}") from None
    if given is None and not statement.terms[0].mentions("z"):
        raise SymlinError(
            f"--taps {text!r} gives no filter: write h[n], H(z), H(e^{{j\\omega}}) or y[n] in closed form"
        )
    if given is not None:
        _adopt_formula(given, text, context, origin)
    return given is not None


def _let_filter(statement: Statement, text: str, context: Context, origin: str) -> None:
    """A definition of h[n] or H(z) gives the filter. If its taps do not end, h is a signal like any other."""
    head = head_of(statement.terms[0], statement.terms[1], context) if len(statement.terms) == 2 else None
    role = context.roles.get(head.key[0]) if head else None
    if not head or not role or role.filter or (role.part != "taps" and head.key[1] not in FUNCTION_FORMS):
        return
    others = {key: each for key, each in context.meanings.items() if key != head.key}
    whole = head.key in context.meanings and len(context.meanings[head.key].pieces) == 1
    try:
        with limits.time_limit():
            bare = replace(context, meanings=others, sizes=context.sizes if context.size_given else [])
            given = taps_by_formula(statement, bare) if whole else None
    except (NotFinite, Unreadable):
        given = None
    except SymlinError as error:
        raise SymlinError(f"--let {text!r}: {error}") from None
    if given:
        context.meanings = others
        _adopt_formula(given, text, context, origin)
    elif (
        whole
        and head.parameter
        and role.part != "amplitude"
        and not context.kinds
        and not any(map(context.role_of, context.names_in([statement.terms[1]])))
    ):
        context.roles = {name: each for name, each in context.roles.items() if each.filter}
    else:
        context.constrained = f"symlin cannot tell which filters meet {' '.join(text.split())} ({origin})"


def _adopt_formula(given: FormulaTaps, text: str, context: Context, origin: str) -> None:
    size = given.size
    if (values := rational_taps(given.taps, size.length)) is not None and size.first.is_number:
        lead = max(0, int(size.first))
        _set_values((sympy.S.Zero,) * lead + values, int(size.first) - lead, context, origin)
        return
    found = given.kinds
    if context.kinds:
        found = tuple(each for each in found if any(kind.includes(each) for kind in context.kinds))
        if not found:
            raise SymlinError(f"the taps given are not seen to be of {kinds.describe(context.kinds)}")
    context.kinds, context.kinds_origin = tuple(dict.fromkeys(found)), origin
    context.formula = TapFormula(given.taps, " ".join(text.split()), origin, given.conditions)
    context.integers |= {symbol.name for symbol in given.taps.free_symbols if symbol.is_integer}
    if size.length.is_number:
        _set_count(int(size.length), context, origin)
        size = replace(context.sizes[0], first=size.first)
    context.sizes, context.size_given = (
        [replace(size, origin=context.size.origin if context.size_given and context.size else origin)],
        True,
    )


def _check_agreement(context: Context) -> None:
    size, example = context.size, context.examples.get("")
    value = context.values.get(size.name or "") if size else None
    if size and value and value.given and len(context.kinds) == 1 and context.kinds[0].type:
        context.kinds[0].type.check_length(int(size.length.subs(size.symbol, value.number)))
    if example and example.given and all(kind.symmetry.sign for kind in context.kinds):
        filter, _ = concrete_filter(example.taps, "h")
        if not any(kind.type == filter.type for kind in context.kinds):
            actual = f"are of Type {filter.type.name}" if filter.type else "have neither symmetry"
            raise SymlinError(f"the taps given {actual}, and not of {kinds.describe(context.kinds)}")


def _add_filter(text: str, context: Context) -> None:
    parts = text.split(":")
    length = _expression(parts[2]) if len(parts) == 3 else None
    if length is None:
        raise SymlinError(f"--filter is {text!r}: give a letter, a type and a length, as in g:II:L")
    name, chosen = _letter(parts[0], "--filter"), kinds.parse_kinds(parts[1])
    if len({kind.symmetry for kind in chosen}) > 1:
        raise SymlinError(
            f"--filter needs one symmetry, not {parts[1]}: give {', '.join(s.value for s in Symmetry)} or a type"
        )
    key = name.key
    context.others[key] = (chosen[0] if len(chosen) == 1 else kinds.Kind(chosen[0].symmetry), length)
    context.integers |= {tree.key for tree in length.walk() if tree.kind == "name"}
    capital = name.text[0].upper()
    amplitudes = [known for known, role in context.roles.items() if role.part == "amplitude" and not role.filter]
    for known in amplitudes:
        context.roles[f"{known}{',' if '_' in known else '_'}{key}"] = Role("amplitude", key, real=True)
    for system in (capital, in_font("SCRIPT", capital)):
        context.roles[system + key[1:]] = Role("system", key)
    context.roles[key] = Role("taps", key)


def _let(text: str, context: Context, origin: str) -> None:
    found = statements(text)
    # G(ν) = ... defines G even where ν stands for ω - θ.
    meanings = {
        key: each
        for key, each in context.meanings.items()
        if base_letter(key[0]) not in letters.ANGLES or key[1] != "plain"
    }
    bare = replace(context, meanings=meanings)
    for statement in found:
        if error := next((term.error for term in statement.terms if term.error), None):
            raise SymlinError(f"--let {text!r}: {error}")
        head = head_of(statement.terms[0], statement.terms[1], bare) if len(statement.terms) == 2 else None
        if head is None or statement.relations[0] not in ("=", ":="):
            raise SymlinError(f"--let {text!r} is not a definition, such as 'M=(N-1)/2' or 'b[k]=2h[M-k]'")
        if context.size and head.key == (context.size.name, "plain"):
            if not statement.terms[1].spelling.isdigit() or not context.size.symbol:
                raise SymlinError(f"--let {text!r}: {head.key[0]} counts the taps, so define the other letter from it")
            order = context.size.length != context.size.symbol
            _set_size(f"{head.key[0]}={statement.terms[1].spelling}", context, origin, order=order)
        else:
            define(context, head, statement.terms[1], statement.conditions, text=text, origin=origin)
    if not found:
        raise SymlinError("--let needs a definition, such as 'M=(N-1)/2'")
