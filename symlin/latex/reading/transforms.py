"""The z-transform, the DTFT and the DFT of a sequence, their inverses, and convolution."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import sympy

from symlin.latex.reading import arithmetic, letters
from symlin.latex.reading.conditions import condition
from symlin.latex.reading.reader import Reader, Row
from symlin.latex.syntax.symbols import TRANSFORMS, base_letter
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms

Family = Literal["z-transform", "DTFT", "DFT"]
Function = Callable[[sympy.Expr], sympy.Expr]
_FAMILIES: dict[str, Family] = {"Z": "z-transform", "F": "DTFT", "DTFT": "DTFT", "DFT": "DFT"}
_DISCRETE = (("DTFT", "*"), ("DTFT", "d"))
_TIMES = "nmkl"  # the letters that may count time, the likeliest first


class Call(NamedTuple):
    """𝒵{operand}, or its inverse."""

    family: Family
    inverse: bool
    operand: Tree
    name: Tree


def call_at(reader: Reader, row: Row, at: int) -> Call | None:
    name, group = row[at], row[min(at + 1, len(row) - 1)]
    if name.kind != "name" or group.kind != "group" or len(group.parts) != 1 or reader.scope.role_of(name):
        return None
    worded = name.text in TRANSFORMS
    family = _FAMILIES.get(name.text.removeprefix("I") if worded else base_letter(name.text))
    defined = reader.is_scalar(name.key) or any(key[0] in (name.key, name.text) for key in reader.scope.meanings)
    styled = worded or (len(name.text) == 1 and not name.text.isascii())
    if family is None or defined or group.text not in (("\\{", "[", "(") if styled else ("\\{",)):
        return None
    if (name.sub and not _is_own_mark(reader, family, name.sub)) or (name.sup and name.sup.spelling != "-1"):
        raise Unreadable(f"{name.key} may be an operator that symlin does not know", name.start, group.end)
    return Call(family, bool(name.sup) != (worded and name.text[0] == "I"), group.parts[0], name)


def _is_own_mark(reader: Reader, family: Family, mark: Tree) -> bool:
    """DFT_N gives the size, and a star or a d marks the Fourier transform of a sequence."""
    return mark.letter == (reader.scope.points or "N") if family == "DFT" else (family, mark.spelling) in _DISCRETE


def read(reader: Reader, row: Row, at: int) -> tuple[sympy.Expr, int] | None:
    """The transform or the convolution (x * h)[n] at this place, and where the next factor starts."""
    tree, group = row[at], row[min(at + 1, len(row) - 1)]
    if call := call_at(reader, row, at):
        return reader.raised(_of_call(reader, call), group), at + 2
    inner = tree.parts[0].factors if tree.kind == "group" and len(tree.parts) == 1 and not tree.sup else ()
    named = len(inner) > 2 and all(each.kind == "name" and not each.sup for each in inner[::2])
    if not (
        named and {each.text for each in inner[1::2]} <= {"*", "⊛"} and group is not tree and group.kind == "group"
    ):
        return None
    if len(group.parts) != 1 or (group.text != "[" and letters.form_of(group.parts[0], reader.scope) != "index"):
        return None
    argument = Tree("group", group.start, group.end, "[", (Tree("name", group.start, group.end, "n"),))
    applied = tuple(part for each in inner for part in ((each, argument) if each.kind == "name" else (each,)))
    with reader.binding({"n": reader.index(group.parts[0])}):
        return reader.raised(_convolved(reader, _operands(applied), "n", inner[1].text == "⊛"), group), at + 2


def _of_call(reader: Reader, call: Call) -> sympy.Expr:
    check_discrete(reader, call.operand)
    place = call.name
    if (call.inverse and reader.scope.literal and reader.scope.time not in reader.names) or (
        call.family == "DFT" and not call.inverse and time_in(call.operand) == reader.scope.bin
    ):
        reader.usage.obstacles.append("symlin takes n for the time and k for the bin, and this formula may not")
    if not call.inverse:
        return forward(
            reader,
            call.family,
            sequence(reader, call.operand, ranges_of(reader, call.operand)),
            variable(reader, call.family, place),
            place,
        )
    if call.family == "z-transform":
        raise Unreadable("symlin reads an inverse z-transform only as a whole side", place.start, call.operand.end)
    return inverse(reader, call.family, call.operand, reader.variable(reader.scope.time, place))


def check_discrete(reader: Reader, tree: Tree) -> None:
    called = any(
        a.kind == "name" and a.text == "s" and b.kind == "group"
        for t in tree.walk()
        for a, b in zip(t.parts, t.parts[1:], strict=False)
    )
    if letters.is_continuous(tree, reader.bound) and not (called and not tree.has_letter("t")):
        raise Unreadable("it is in continuous time, which symlin leaves out", tree.start, tree.end)


def time_in(tree: Tree) -> str:
    return next((letter for letter in _TIMES if tree.has_letter(letter)), "n")


def ranges_of(reader: Reader, tree: Tree) -> list[Tree]:
    """The conditions beside a sequence that give a range for its time."""
    timed = (each for each in reader.beside if each.has_letter(time_in(tree)))
    return [each for each in timed if not any(part.text == "[" for part in each.walk())]


def sequence(reader: Reader, tree: Tree, ranges: Sequence[Tree] = ()) -> Function:
    """What the tree is at each time: zero outside these ranges, which then restrict nothing else."""
    reader.beside = [each for each in reader.beside if each not in ranges]
    if ranges:
        reader.usage.readings["the sequence as 0 outside its stated range"] = None

    def at(index: sympy.Expr) -> sympy.Expr:
        with reader.binding({time_in(tree): index}, summing=True):
            return terms.where(reader.term(tree), sympy.And(*(condition(reader, each) for each in ranges)))

    return at


def _letter(reader: Reader, family: Family) -> str:
    return {"z-transform": "z", "DFT": reader.scope.bin}.get(family) or reader.frequency or "ω"


def variable(reader: Reader, family: Family, place: Tree) -> sympy.Expr:
    return reader.variable(_letter(reader, family), place)


def points(reader: Reader, place: Tree) -> sympy.Expr:
    """The size of a DFT: the length of the filter, where that has a letter of its own, and otherwise N."""
    size = reader.scope.size
    letter = size.name if size and size.name and size.length == size.symbol else "N"
    letter = reader.scope.points or letter
    if letter not in reader.names and (reader.has_sums or reader.names & {"π", *letters.COUNTS}):
        reader.usage.obstacles.append(f"its DFT may have another size than {letter}; `--length` would say")
    reader.usage.dft_size = reader.variable(letter, place)
    return reader.usage.dft_size


def twiddle(reader: Reader, exponent: sympy.Expr, size: sympy.Expr) -> sympy.Expr:
    sign = 1 if reader.prefers("twiddle", "the DFT with a plus sign in its exponent", excuses=True) else -1
    return terms.Exp(terms.Quotient(arithmetic.tidy(terms.Factors(sign * 2 * sympy.I * sympy.pi, exponent)), size))


def _scale(reader: Reader, size: sympy.Expr) -> sympy.Expr:
    """Books differ on where the 1/N goes."""
    for share, words in ((-1, "1/N"), (-sympy.S.Half, "1/√N")):
        if reader.prefers(f"scale {words}", f"the DFT with a factor {words}", excuses=True):
            return terms.Power(size, share)
    return sympy.S.One


def _unused(reader: Reader, name: str, *others: sympy.Expr, **domain: bool) -> sympy.Symbol:
    """A variable to bind that captures no letter of the formula."""
    taken = reader.names | {symbol.name for term in (*others, *reader.bound.values()) for symbol in term.free_symbols}
    while name in taken:
        name += "′"
    return reader.fresh(name, **domain)


def forward(
    reader: Reader, family: Family, samples: Function, at: sympy.Expr, place: Tree, size: sympy.Expr | None = None
) -> sympy.Expr:
    n = _unused(reader, "n′", at, integer=True)
    reader.usage.transformed = True
    if family == "DFT":
        size = points(reader, place) if size is None else size
        reader.usage.dft_size = size
        reader.usage.bins.append(arithmetic.evaluated(at))
        lower, upper, kernel = sympy.S.Zero, arithmetic.tidy(size - 1), twiddle(reader, terms.Factors(at, n), size)
    elif family == "DTFT":
        lower, upper, kernel = -sympy.oo, sympy.oo, terms.Exp(arithmetic.tidy(terms.Factors(-sympy.I, at, n)))
    else:
        lower, upper, kernel = sympy.S.Zero if is_one_sided(reader) else -sympy.oo, sympy.oo, terms.Power(at, -n)
    reader.sums.append((n, lower, upper))
    try:
        total = terms.Summation(terms.Factors(samples(n), kernel), n, lower, upper)
    finally:
        reader.sums.pop()
    return total if size is None else arithmetic.product([_scale(reader, size), total])


def is_one_sided(reader: Reader) -> bool:
    return reader.prefers("one-sided", "the z-transform as one-sided", excuses=True)


def inverse(
    reader: Reader,
    family: Family,
    spectrum: Tree,
    at: sympy.Expr,
    period: tuple[sympy.Expr, ...] = (-sympy.pi, sympy.pi),
) -> sympy.Expr:
    """The inverse DTFT or DFT."""
    letter, reader.usage.transformed = _letter(reader, family), True
    own = _unused(reader, f"{letter}′", at, **{"integer" if family == "DFT" else "real": True})
    with reader.binding({letter: own}):
        value = reader.term(spectrum)
    if family == "DTFT":
        wave = terms.Exp(arithmetic.tidy(terms.Factors(sympy.I, own, at)))
        return terms.Quotient(terms.Integration(terms.Factors(value, wave), own, *period), 2 * sympy.pi)
    size = points(reader, spectrum)
    total = terms.Summation(terms.Factors(value, twiddle(reader, terms.Factors(-own, at), size)), own, 0, size - 1)
    return terms.Quotient(total, arithmetic.product([size, _scale(reader, size)]))


def _operands(row: Row) -> list[Row]:
    cuts = [at for at, tree in enumerate(row) if tree.kind == "operator" and tree.text in ("*", "⊛")]
    return [row[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(row)], strict=True)]


def convolution(reader: Reader, row: Row) -> sympy.Expr | None:
    """A * between functions of one time or frequency, of which one is a signal. Any other * multiplies."""
    if len(row) < 3:
        return None
    operands = _operands(row)
    if len(operands) < 2 or not all(operands):
        return None
    prefixed = next((at for at, tree in enumerate(row) if tree.kind in ("summation", "integral", "limit")), None)
    if prefixed is not None and prefixed < len(operands[0]):
        return None  # the sum reaches over the *, and its terms come back here
    shared = (
        x
        for x in (*_TIMES, reader.frequency or "t", "t")
        if all(any(t.has_letter(x) for t in each) for each in operands)
    )
    letter, circled = next(shared, None), any(tree.text == "⊛" for tree in row)
    if letter is None or not (circled or _has_signal(row)):
        return None
    if letter == "t":
        raise Unreadable("it is a convolution in continuous time, which symlin leaves out", row[0].start, row[-1].end)
    # Within a sum over the same letter, as in Σ h[n]*x[n], it is more often a programmer's product.
    summed = (
        any(
            index == reader.bound.get(letter) and str(index) == letter and upper.is_finite
            for index, _, upper in reader.sums
        )
        and not circled
    )
    description = f"* as a {'convolution' if summed else 'product'}"
    if summed != (not circled and reader.prefers("star", description, excuses=True)):
        return None
    spectra = letter == reader.scope.bin and all(
        tree.text[0].isupper() for tree in row if tree.kind == "name" and tree.text != "k"
    )
    return _convolved(reader, operands, letter, circled or spectra)


def _has_signal(row: Row) -> bool:
    rows = (each.parts for each in (Tree("term", 0, 0, parts=row)).walk() if each.kind == "term")
    calls = ((name, group) for parts in rows for name, group in zip(parts, parts[1:], strict=False))
    return any(name.kind == "name" and name.text not in "jπωe" and group.kind == "group" for name, group in calls)


def _convolved(reader: Reader, operands: list[Row], letter: str, circular: bool) -> sympy.Expr:
    def factor(row: Row, at: sympy.Expr) -> sympy.Expr:
        with reader.binding({letter: at}):
            return reader.product(row)

    def combined(rows: list[Row], at: sympy.Expr) -> sympy.Expr:
        if len(rows) == 1:
            return factor(rows[0], at)
        own = _unused(reader, "m" + "′" * len(rows), at, **{"integer" if letter in _TIMES else "real": True})
        rest = terms.Remainder(at - own, size) if circular and letter in _TIMES else at - own
        body = terms.Factors(factor(rows[0], own), combined(rows[1:], rest))
        if letter in _TIMES:
            return terms.Summation(body, own, *((0, size - 1) if circular else (-sympy.oo, sympy.oo)))
        whole = terms.Integration(body, own, -sympy.pi, sympy.pi)
        scaled = reader.prefers("periodic", "convolution in frequency with a factor 1/2π", excuses=True)
        return terms.Quotient(whole, 2 * sympy.pi) if scaled else whole

    place = operands[0][0]
    if not circular and letter in _TIMES and ("N" in reader.names or reader.usage.bins):
        circular = reader.prefers("circular", "* as circular convolution", excuses=True)
    size = points(reader, place) if circular else sympy.S.One
    reader.usage.readings[f"* as {'circular ' * circular}convolution"] = None
    return combined(operands, reader.variable(letter, place))
