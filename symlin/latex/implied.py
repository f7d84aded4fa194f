"""What a formula takes for granted: an index is an integer, a count is not negative, a denominator is not zero."""

from collections.abc import Iterator
from functools import lru_cache

import sympy

from symlin.latex.reading import letters
from symlin.latex.reading.arithmetic import evaluated, tidy
from symlin.latex.reading.filters import MAIN
from symlin.latex.reading.reader import Reader
from symlin.model import terms
from symlin.model.claims import Claim

LONG_ENOUGH = 5  # texts seldom mean their formulas for shorter filters
_RESTRICTING = terms.Factorial, terms.Binomial, terms.Log, sympy.log
# SymPy tries hard to decide each comparison that it makes.
_at_least, _at_most, _above, _below = (
    lru_cache(maxsize=1 << 10)(each) for each in (sympy.Ge, sympy.Le, sympy.Gt, sympy.Lt)
)


def conditions(reader: Reader, claim: Claim) -> list[sympy.Basic]:
    """Those that narrow the claim go into `usage.assumed`. The rest only say where its sides exist."""
    usage, setting, free = reader.usage, claim.setting, set(claim.symbols)
    sides = [evaluated(claim.left), evaluated(claim.right)]
    bounds = [each for each in setting.conditions if each.func is not sympy.Ne and not each.has(terms.Remainder)]
    restricted = set(setting.sizes).union(*(terms.letters_of(each) for each in bounds))
    restricted |= {x for x in free if x.name in usage.universal and x.name.islower()}
    # N < 5 leaves N a count. N < 0, or N > -3, does not.
    signed = (each for each in bounds if hasattr(each, "lts") and (each.gts.is_nonpositive or each.lts.is_negative))
    counts = {x for x in free if x.name in letters.COUNTS} - set(setting.sizes).union(
        *(terms.letters_of(each) for each in signed)
    )
    counts -= {x for each in bounds if hasattr(each, "lts") and each.lts.is_nonnegative for x in each.gts.free_symbols}
    assumed = list(_counts(reader, sides, free - restricted, counts))
    assumed += _dotted(reader, sides, free)
    assumed += _whole_places(reader, sides, free)
    assumed += _within_period(reader, sides, free - restricted)
    assumed += _band_edges(reader, sides, free - restricted)
    assumed += [each for each in usage.ranges if terms.letters_of(each) <= free]
    usage.assumed.update(dict.fromkeys(assumed))
    _note_domains(reader, claim, sides)
    formulas = [each.formula for each in setting.filters if each.formula is not None]
    defined = (each for part in (claim.left, claim.right, *formulas) for each in _where_defined(part, frozenset(free)))
    # A logarithm does not cut down a range that the text gives.
    ranged = {x for each in setting.conditions for x in terms.letters_of(each) if not x.is_integer}
    found = [*assumed, *(each for each in defined if each.func is not sympy.Gt or not terms.letters_of(each) <= ranged)]
    excluded = (
        each
        for each in found
        if each.func in (sympy.Ne, sympy.Gt) and any(x.name.islower() for x in terms.letters_of(each))
    )
    usage.assumed.update(dict.fromkeys(each for each in excluded if each not in setting.conditions))
    for x in sorted(
        {x.name for each in usage.assumed for x in terms.letters_of(each) if x.name.islower()} & usage.universal
    ):
        if not any(x == y.name for each in bounds for y in terms.letters_of(each)):
            usage.narrowings.append(f"it holds where its sides have a value, which is not for all {x}")
    poles = (
        power.base
        for side in sides
        for power in terms.parts_of(side, sympy.Pow)
        if power.exp.is_negative and not side.has(sympy.oo)
    )
    for base in (base for base in poles if not base.has(terms.Node) and not base.is_integer and not setting.conditions):
        for x in (x for x in base.free_symbols if x.name in usage.universal and base.diff(x).is_number):
            usage.narrowings.append(f"it holds where its sides have a value, which is not for all {x}")
    found += [*_covered_by_cases(sides), *_positive_bases(reader, sides, free)]
    if formulas and reader.scope.formula:
        found += [each for each in reader.scope.formula.conditions if terms.letters_of(each) <= free]
    if not reader.scope.literal:
        symbols = set(setting.sizes).union(*(terms.letters_of(side) for side in sides))
        found += customary(reader, symbols, list(setting.conditions), sides)
    return list(dict.fromkeys(found))


def _counts(
    reader: Reader, sides: list[sympy.Expr], loose: set[sympy.Symbol], counts: set[sympy.Symbol]
) -> Iterator[sympy.Basic]:
    """A sum has no negative number of terms, and one of M terms has some. A letter with cases may have any value."""
    unbounded = loose | counts
    cased = (part for side in sides for part in terms.parts_of(side, terms.Cases, terms.Delta))
    tests = (part.args[1::2] if isinstance(part, terms.Cases) else part.args for part in cased)
    signed = {x for each in tests for test in each for x in test.free_symbols if x.name.islower()}
    integers = {name for name in reader.usage.universal if reader.usage.domains.get(name) == "integer"}  # M ∈ ℤ
    least = {x: 0 for x in unbounded if x.is_integer and x.name in letters.COUNTS - integers}
    sums = {each for side in sides for each in terms.parts_of(side, terms.Summation, terms.Product)}
    counts = {_count(each) for each in sums if not any(end.is_infinite for end in each.args[2:])}
    for count in terms.ordered(counts):
        own = terms.letters_of(count)
        if not own or not own <= unbounded - signed or terms.parts_of(count, terms.Node):
            continue
        if (bound := _least_for(count)) is None:
            yield from [_at_least(count, 0, evaluate=False)] if own <= loose else []
        else:
            (x,) = own
            least[x] = max(bound, least.get(x, 0))
    for x in sorted(least, key=terms.spelling):
        positive = (
            not least[x]
            and x.name[0].isupper()
            and (not reader.scope.literal or reader.prefers("count", f"{x.name} as at least 1", excuses=True))
        )
        yield _at_least(x, 1 if positive else least[x], evaluate=False)


@lru_cache(maxsize=1 << 10)
def _count(total: sympy.Expr) -> sympy.Expr:
    return sympy.expand(total.args[3] - total.args[2] + 1)


@lru_cache(maxsize=1 << 8)
def _least_for(count: sympy.Expr) -> int | None:
    """The least value of its one letter, if the count rises with that in equal steps."""
    x, *more = count.free_symbols
    slope, offset = count.coeff(x), count.xreplace({x: 0})
    if more or not (slope.is_Rational and slope > 0 and sympy.expand(count - slope * x - offset) == 0):
        return None
    return 1 if count == x and x.name[0].isupper() else max(0, int(sympy.ceiling(-offset / slope)))


def _dotted(reader: Reader, sides: list[sympy.Expr], free: set[sympy.Symbol]) -> list[sympy.Basic]:
    """In a text, dots between letters that both vary stand for some terms."""
    sums = {each for side in sides for each in terms.parts_of(side, terms.Summation) if each.args[1].name == "i′"}
    counts = terms.ordered(set(map(_count, sums)))
    several = (count for count in counts if len(count.free_symbols) > 1 and count.free_symbols <= free)
    return [] if reader.scope.literal else [_at_least(count, 1, evaluate=False) for count in several]


def _within_period(reader: Reader, sides: list[sympy.Expr], unbounded: set[sympy.Symbol]) -> Iterator[sympy.Basic]:
    """A sample that an inverse DFT gives is one of the first N. So is any index, where nothing else will do."""
    size = reader.usage.dft_size
    if size is None and not (reader.scope.literal or reader.usage.filters) and isinstance(sides[0], terms.Tap):
        periods = (
            each for each in terms.parts_of(sides[1], terms.Summation) if each.args[2] == 0 and each.has(sympy.pi)
        )
        size = min((each.args[3] + 1 for each in periods if each.args[3].is_integer), key=terms.spelling, default=None)
    times = [side.args[1] for side in sides if isinstance(side, terms.Tap) and side.args[1] in unbounded]
    indices = [
        x for x in sorted(unbounded, key=terms.spelling) if x.is_integer and x.name[0].islower() and size is not None
    ]
    bins = [x for x in indices if reader.prefers("bins", f"{x.name} as one of 0..{terms.spelling(size)}-1")]
    for x in (*times, *bins) if size is not None else ():
        yield from (_at_least(x, 0), _below(x, size))


def _whole_places(reader: Reader, sides: list[sympy.Expr], free: set[sympy.Symbol]) -> Iterator[sympy.Basic]:
    """A sum up to N/2 - 1 is for even N. The length of a filter is not for the formula to choose."""
    of_filter = any(each.name == MAIN for side in sides for each in terms.parts_of(side, terms.Applied))
    ends = {
        end
        for side in sides
        for each in terms.parts_of(side, terms.Summation)
        for end in each.args[2:]
        if not of_filter
    }
    bins = {_fractional_part(each) for each in reader.usage.bins} - {sympy.S.Zero}
    for place in terms.ordered(ends | bins):
        top, bottom = terms.as_fraction(place)
        if bottom != 1 and bottom.is_integer and top.is_integer and top.free_symbols and place.free_symbols <= free:
            rest = top.xreplace(dict.fromkeys(top.free_symbols, 0))
            top, rest = (top - rest, -rest % bottom) if bottom.is_Integer else (top, 0)
            yield sympy.Eq(terms.Remainder(top, bottom), rest, evaluate=False)
        elif place in bins:
            reader.usage.narrowings.append("it holds if the DFT has values between its bins, those of the DTFT")


def _fractional_part(index: sympy.Expr) -> sympy.Expr:
    """The terms of an index that need not be integers. A remainder is as whole as its dividend."""
    parts = (term.args[0] if isinstance(term, terms.Remainder) else term for term in sympy.Add.make_args(index))
    added = (term for part in parts for term in sympy.Add.make_args(part))
    return sympy.Add(
        *(term for term in added if not term.is_integer and not isinstance(term, terms.Floor | terms.Ceiling))
    )


def _band_edges(reader: Reader, sides: list[sympy.Expr], unbounded: set[sympy.Symbol]) -> list[sympy.Basic]:
    """A frequency at which a response changes its case lies within the band, and the ends of a band are in order."""
    tests = sorted(
        {test for side in sides for case in terms.parts_of(side, terms.Cases) for _, test in case.branches},
        key=terms.spelling,
    )
    if not tests:
        return []
    constants = {x for x in unbounded if "_" in x.name and x.is_real and letters.is_frequency(x.name, reader.scope)}
    edges = sorted(constants & set().union(*(test.free_symbols for test in tests)), key=terms.spelling)
    found = [bound for x in edges for bound in (_above(x, 0), _below(x, sympy.pi))]
    for test in tests:
        orders = [each for each in test.atoms(sympy.Rel) if hasattr(each, "lts")] if isinstance(test, sympy.And) else []
        pairs = {(a.lts, b.gts) for a in orders for b in orders if a.gts == b.lts and a.gts not in edges}
        found += [
            low < high
            for low, high in sorted(pairs, key=terms.spelling)
            if low in edges and high in edges and low != high
        ]
    orders = [each for test in tests for each in test.atoms(sympy.Rel) if hasattr(each, "lts")]
    ends = {each.gts for each in orders if _is_frequency(each.lts, reader)}
    ends |= {each.lts for each in orders if _is_frequency(each.gts, reader) and not each.gts.is_Symbol}
    # An edge such as 2π f_c or ω_0 + ω_c.
    others = sorted(
        (end for end in ends - set(edges) if end.free_symbols and end.free_symbols <= unbounded), key=terms.spelling
    )
    if others and reader.prefers("edges", "the edges of its bands as between 0 and π", excuses=True):
        found += [bound for end in others for bound in (_above(end, 0), _below(end, sympy.pi))]
    return found


def _is_frequency(term: sympy.Basic, reader: Reader) -> bool:
    """Whether it is ω or |ω|."""
    x = term.args[0] if terms.kind(term) is terms.Modulus else term
    return bool(x.is_Symbol and "_" not in x.name and letters.is_frequency(x.name.rstrip("′"), reader.scope))


def _note_domains(reader: Reader, claim: Claim, sides: list[sympy.Expr]) -> None:
    usage, scope = reader.usage, reader.scope
    free = sorted(set(claim.symbols) - set(claim.setting.sizes), key=terms.spelling)
    integers = [x.name for x in free if x.is_integer and x.name not in scope.integers]
    reals = [x.name for x in free if x.is_real and not x.is_integer and x.name[0] not in letters.ANGLES | {"β", "∠"}]
    conjugating = any(
        terms.parts_of(side, terms.Conjugate, terms.Modulus, terms.RealPart, terms.ImaginaryPart, terms.Angle)
        for side in sides
    )
    for found, one, many in ((integers, "an integer", "integers"), (reals * conjugating, "real", "real")):
        if found:
            usage.implied[f"{', '.join(found)} {'are ' + many if found[1:] else 'is ' + one}"] = None
    places = [each.args[-1] for side in sides for each in terms.parts_of(side, terms.Tap, terms.Delta)]
    places += [end for side in sides for each in terms.parts_of(side, terms.Summation) for end in each.args[2:]]
    for x in (
        x for x in free if not x.name.isascii() and usage.domains.get(x.name) == "integer" and x.name in integers
    ):
        weights = [place.coeff(x) for place in places if place.has(x)]
        if weights and all(weight.is_Integer and abs(weight) > 1 for weight in weights):
            usage.narrowings.append(
                f"it holds if {x} is an integer, which it need not be; `--integer {x}` would say so"
            )


@lru_cache(maxsize=1 << 12)
def _where_defined(term: sympy.Basic, free: frozenset[sympy.Symbol]) -> tuple[sympy.Basic, ...]:
    return tuple(where_defined(term, set(free)))


def where_defined(term: sympy.Basic, free: set[sympy.Symbol]) -> Iterator[sympy.Basic]:
    """Conditions on free symbols without which a part of the term has no value, whatever case applies."""
    node, args = terms.kind(term), term.args
    if not any(x.is_integer for x in terms.letters_of(term)) and not terms.parts_of(term, *_RESTRICTING):
        return
    if node is terms.Cases or not args:
        yield from where_defined(args[1], free) if args else ()
        return
    if node in (terms.Quotient, terms.Remainder) or (node is terms.Power and args[1].is_Integer and args[1] < 0):
        for factor in sympy.Mul.make_args(evaluated(args[node is not terms.Power])):
            base = factor.as_base_exp()[0]
            if base.free_symbols and base.free_symbols <= free and base.is_integer:
                yield sympy.Ne(base, 0, evaluate=False)
    if node in (terms.Factorial, terms.Binomial, terms.Log) and args[0].free_symbols and args[0].free_symbols <= free:
        if node is not terms.Log:
            yield _at_least(args[0], 0, evaluate=False)
        elif _is_real(args[0]):
            yield _above(tidy(args[0]), 0, evaluate=False)
    for at, arg in enumerate(args):
        yield from where_defined(arg, free - {args[1]} if isinstance(term, terms.Binder) and not at else free)


def _is_real(term: sympy.Basic) -> bool:
    return all(x.is_real for x in term.free_symbols) and not term.has(sympy.I, terms.Applied)


def _covered_by_cases(sides: list[sympy.Expr]) -> Iterator[sympy.Basic]:
    """A side that is a list of cases speaks only of the points that they name."""
    for side in (side for side in sides if isinstance(side, terms.Cases)):
        covered = sympy.Or(*side.args[1::2])
        if covered is not sympy.true and not covered.has(terms.Applied):
            yield covered


def _positive_bases(reader: Reader, sides: list[sympy.Expr], free: set[sympy.Symbol]) -> list[sympy.Basic]:
    """The laws of roots and of real exponents are usually stated for positive numbers, and that often goes unsaid."""
    powers = (power for side in sides for power in terms.parts_of(side, sympy.Pow) if not power.exp.is_integer)
    bases = {x for power in powers for x in sympy.Mul.make_args(power.base) if x in free and x.is_real}
    chosen = [
        x
        for x in sorted(bases, key=terms.spelling)
        if reader.prefers("positive", f"{x.name} as positive", excuses=True)
    ]
    return [_above(x, 0, evaluate=False) for x in chosen]


def recovered_index(left: sympy.Expr, right: sympy.Expr) -> sympy.Symbol | None:
    """The n of an h[n] that is given by a sum over the filter's values, as in an inverse transform."""
    summed = any(each.has(terms.Applied) for each in terms.parts_of(right, terms.Summation, terms.Integration))
    return left.args[1] if summed and isinstance(left, terms.Tap) and left.args[1].is_Symbol else None


def customary(
    reader: Reader, symbols: set[sympy.Symbol], stated: list[sympy.Basic], sides: list[sympy.Expr]
) -> list[sympy.Basic]:
    """Ranges that texts take for granted: that of a recovered tap's index always, others where the scene does."""
    filter, recovered = reader.usage.filters.get(MAIN), recovered_index(*sides)
    taps = {side.args[1] for side in sides if isinstance(side, terms.Tap) and side.name == MAIN}
    restricted = set().union(*(terms.letters_of(each) for each in stated))
    conditions = []
    for symbol in sorted(symbols - restricted, key=terms.spelling):
        index = symbol.is_integer and symbol.name.islower()
        over_taps = f"{symbol.name} as running over the taps only"
        if (
            filter
            and (filter.is_arbitrary or symbol in taps)
            and index
            and (symbol == recovered or reader.prefers("support", over_taps, excuses=symbol not in taps))
        ):
            reader.usage.readings[over_taps] = None
            conditions += [_at_least(symbol, 0), _at_most(symbol, filter.length - 1)]
        banded = reader.usage.kinked and symbol.is_real and letters.is_variable(symbol.name, reader.scope)
        if banded and reader.prefers("band", f"{symbol.name} as between 0 and π", excuses=True):
            conditions += [_at_least(symbol, 0), _at_most(symbol, sympy.pi)]
    if filter and filter.length.free_symbols and reader.prefers("length", f"the length as at least {LONG_ENOUGH}"):
        conditions.append(_at_least(filter.length, LONG_ENOUGH))
    return conditions
