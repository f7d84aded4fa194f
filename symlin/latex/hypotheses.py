"""Puts the conditions to a claim. It is the one place that does, and it keeps two promises.

A proof uses only what is stated, and what the formula itself implies, which is then named in `usage.implied`. A
counterexample meets every stated condition: each one goes into the claim, or else leaves an obstacle to refuting it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import sympy

from symlin.latex import implied
from symlin.latex.reading.arithmetic import evaluated, tidy
from symlin.latex.reading.conditions import condition
from symlin.latex.reading.filters import main_filter
from symlin.latex.reading.reader import Reader
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import terms
from symlin.model.claims import Claim, Setting
from symlin.model.signals import Mirror, Signal

Values = dict[sympy.Symbol, sympy.Expr]
_MOST_INSTANCES = 32


def instances(reader: Reader, claim: Claim, beside: Sequence[Tree], place: Tree) -> list[tuple[Claim, Values]]:
    """The claim in its setting, once for each way in which its conditions give letters their values."""
    stated = list(_stated(reader, [*reader.scope.assumptions, *beside]))
    symbols = claim.left.free_symbols | claim.right.free_symbols
    scope, size = reader.scope, reader.scene.size.symbol
    if (scope.kinds or (scope.sizes if scope.literal else scope.typed)) and any(
        size in each.free_symbols for each in (*stated, claim.left, claim.right)
    ):
        main_filter(reader)
    usage = reader.usage
    if usage.bins and any(signal.mirror for signal in usage.signals.values()):
        usage.obstacles.append("beside a DFT, the symmetry of a signal may be meant as circular")
    setting = Setting(tuple(usage.filters.values()), signals=tuple(usage.signals.values()))
    claim = Claim(claim.left, claim.right, setting, claim.relation, claim.period)
    endless = (
        each
        for side in (claim.left, claim.right)
        for each in terms.parts_of(side, terms.Summation)
        if each.has(sympy.oo)
    )
    bound = {each.args[1].name for each in endless} - {symbol.name for symbol in symbols}
    if any(tree.has_letter(name) and not _is_about_signal(tree) for tree in beside for name in bound):
        usage.obstacles.append("the condition beside it may be the range of its sum")
    stated, read = stated and _connected(stated, symbols | set(claim.symbols)), stated
    idle = [each for each in read if each not in stated and each.has(terms.Exp, terms.Cos, terms.Sin, terms.Binder)]
    if idle and beside and scope.literal:
        usage.narrowings.append("the inequality beside it restricts nothing in it, and symlin does not judge it")
    stated = [_for_every_integer(reader, each, claim, stated) for each in stated]
    usage.stated = [each for each in stated if each is not sympy.true]
    settled = (
        found for each in _with_multiples(reader, claim.assuming(*usage.stated)) for found in _with_values(each, {})
    )
    found = list(islice(settled, _MOST_INSTANCES + 1))
    if not found or len(found) > _MOST_INSTANCES:
        why = "list too many values" if found else "contradict one another, or give one letter several values"
        raise Unreadable(f"its conditions {why}", place.start, place.end)
    return [(each.assuming(*implied.conditions(reader, each)), values) for each, values in found]


def _is_about_signal(tree: Tree) -> bool:
    return any(each.text in ("[", "(") for each in tree.walk())


def _stated(reader: Reader, trees: Sequence[Tree]) -> Iterator[sympy.Basic]:
    usage, paired = reader.usage, reader.usage.two_signs
    for tree in trees:
        try:
            with reader.expansion(("", "plain")):
                if _describes_signal(reader, tree):
                    continue
                parts = terms.conjuncts(condition(reader, tree, paired=paired))
        except Unreadable:
            usage.obstacles.append("symlin does not read the condition beside it")
            if reader.scope.literal and tree.text == "in" and _is_about_signal(tree.parts[0]):
                usage.narrowings.append("symlin does not judge the ∈ beside it, which may be a claim of its own")
            continue
        for part in parts:
            applied = terms.parts_of(part, terms.Applied)
            # h[n] >= 0 is about every n, which no one point can show. H(z) != 0 only leaves out some points.
            sweeping = any(x.name.islower() for each in applied for x in each.free_symbols) and not isinstance(
                part, sympy.Ne
            )
            if sweeping or part.has(terms.Named):
                usage.obstacles.append("symlin cannot tell which filters or signals meet the condition beside it")
            if not part.has(terms.Named):
                yield part


def _describes_signal(reader: Reader, tree: Tree) -> bool:
    """Takes in "x causal", "x even", x[n] = ±x[c - n], and x[n] = 0 for n before or after some point."""
    signals = reader.usage.signals
    subject = tree.parts[0].factors[:1] if tree.kind in ("words", "chain") and tree.parts else ()
    if tree.kind == "words" and subject and subject[0].key in signals and tree.text in ("causal", "even", "odd"):
        signal, sign = signals[subject[0].key], -1 if tree.text == "odd" else 1
        if tree.text == "causal":
            return _narrow(reader, signal, "first", sympy.S.Zero)
        return _narrow(reader, signal, "mirror", Mirror(sign, sympy.S.Zero))
    equation, *ranges = tree.parts if tree.kind == "branch" else (tree,)
    if (
        equation.kind != "chain"
        or equation.text != "="
        or not any(t.key in signals for t in equation.walk() if t.kind == "name")
    ):
        return False
    left, right = (evaluated(reader.term(side)) for side in equation.parts)
    if isinstance(left, terms.Tap) and not left.args[1].is_Symbol and right.as_coeff_Mul()[0] in (1, -1):
        left, right = right.as_coeff_Mul()[1], right.as_coeff_Mul()[0] * left
    if not (isinstance(left, terms.Tap) and left.name in signals and left.args[1].is_Symbol):
        return False
    signal, n = signals[left.name], left.args[1]
    if right == 0 and ranges:
        outside = sympy.Or.make_args(sympy.And(*(condition(reader, each) for each in ranges)))
        if not all(isinstance(each, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge) and n in each.args for each in outside):
            return False
        for each in outside:
            end, step = (each.gts, 1) if each.lts == n else (each.lts, -1)
            if end.has(n) or not end.is_integer:
                return False
            if not _narrow(
                reader, signals[left.name], "first" if step > 0 else "last", end + step * each.rel_op.endswith("=")
            ):
                return False
        return True
    sign, image = right.as_coeff_Mul()
    tap = image.args[0] if isinstance(image, terms.Conjugate) else image
    total = sympy.expand(tap.args[1] + n) if isinstance(tap, terms.Tap) and tap.name == left.name else n
    mirrored = sign in (1, -1) and not ranges and not total.has(n) and total.is_integer
    return bool(mirrored) and _narrow(reader, signal, "mirror", Mirror(int(sign), total, image is not tap))


def _narrow(reader: Reader, signal: Signal, part: str, value: object) -> bool:
    """A second statement of the same kind cannot be taken in."""
    if signal.name not in reader.usage.described:
        signal = Signal(signal.name, signal.real)  # without what an excuse has guessed
        reader.usage.described.add(signal.name)
    if getattr(signal, part) not in (None, value):
        return False
    reader.usage.signals[signal.name] = replace(signal, **{part: value})  # type: ignore[arg-type]
    return True


def _connected(conditions: list[sympy.Basic], symbols: set[sympy.Symbol]) -> list[sympy.Basic]:
    """Those that bear on these symbols, directly or through one another."""
    while True:
        found = [
            each
            for each in conditions
            if each.free_symbols & symbols or not each.free_symbols or each.has(terms.Applied)
        ]
        wider = symbols.union(*(each.free_symbols for each in found))
        if wider == symbols:
            return found
        symbols = wider


def _multiple(comparison: sympy.Basic, loose: set[sympy.Symbol]) -> tuple[sympy.Symbol, sympy.Expr, sympy.Expr] | None:
    """m, x and a, where the comparison is of x with a m, and m is an integer that stands nowhere else."""
    if not isinstance(comparison, sympy.Eq | sympy.Ne):
        return None
    excess = sympy.expand(evaluated(terms.difference(*comparison.args)))
    for m in sorted(
        (x for x in excess.free_symbols & loose if x.is_integer and x.name[0].islower()), key=terms.spelling
    ):
        step = excess.coeff(m)
        rest, sign = sympy.expand(excess - step * m), -1 if step.could_extract_minus_sign() else 1
        if abs(step) != 1 and step != 0 and rest.free_symbols and not rest.has(m):
            return m, -sign * rest, sign * step
    return None


def _is_multiple(value: sympy.Expr, step: sympy.Expr, relation: type = sympy.Eq) -> sympy.Basic:
    return relation(terms.Remainder(value, step), 0, evaluate=False)


def _for_every_integer(reader: Reader, stated: sympy.Basic, claim: Claim, others: list[sympy.Basic]) -> sympy.Basic:
    """n ≠ mN holds if it does for every m."""
    found = _multiple(stated, stated.free_symbols - set(claim.symbols)) if isinstance(stated, sympy.Ne) else None
    if found is None:
        return stated
    if any(found[0] in each.free_symbols for each in others if each is not stated and each.func is not sympy.Ne):
        reader.usage.obstacles.append(f"symlin cannot tell for which {found[0]} its condition is meant")
    return _is_multiple(found[1], found[2], sympy.Ne)


def _with_multiples(reader: Reader, claim: Claim) -> Iterator[Claim]:
    """A case for n = mN applies if that holds for some m. One for ω = 2πm is a claim of its own."""
    lists = {*terms.parts_of(claim.left, terms.Cases), *terms.parts_of(claim.right, terms.Cases)}
    for cases in terms.ordered(each for each in lists if terms.parts_of(each, sympy.Eq, sympy.Ne)):
        others = [part.xreplace({cases: sympy.Dummy()}) for part in (claim.left, claim.right)]
        elsewhere = set().union(*(part.free_symbols for part in (*others, *claim.setting.hypotheses)))
        loose = (claim.left.free_symbols | claim.right.free_symbols) - elsewhere
        for at, (value, holds) in enumerate(cases.branches):
            if not (found := _multiple(holds, loose)):
                if any(_multiple(each, loose) for each in holds.atoms(sympy.Rel)):
                    reader.usage.obstacles.append(
                        "a letter in its cases may stand for any integer; write that with mod"
                    )
                continue
            m, x, step = found

            def changed(value: sympy.Expr, holds: sympy.Basic, cases: sympy.Basic = cases, at: int = at) -> Claim:
                new = {cases: terms.Cases(*cases.args[: 2 * at], value, holds, *cases.args[2 * at + 2 :])}
                return replace(claim, left=claim.left.xreplace(new), right=claim.right.xreplace(new))

            value = terms.substitute(value, {m: terms.Quotient(x, step)})
            if all(symbol.is_integer for symbol in x.free_symbols) or not x.free_symbols <= set(claim.symbols):
                yield from _with_multiples(reader, changed(value, _is_multiple(x, step, holds.func)))
                return
            equal, some = isinstance(holds, sympy.Eq), sympy.Symbol(f"{m.name}′", integer=True)
            yield from _with_multiples(
                reader, changed(value, sympy.S(equal)).assuming(sympy.Eq(x, step * some, evaluate=False))
            )
            yield from _with_multiples(
                reader, changed(value, sympy.S(not equal)).assuming(_is_multiple(x, step, sympy.Ne))
            )
            return
    yield claim


def _with_values(claim: Claim, values: Values) -> Iterator[tuple[Claim, Values]]:
    """Puts in each value that a condition gives a letter, as no search would hit on it."""
    conditions = claim.setting.conditions
    if sympy.false in conditions:
        return
    for at, each in enumerate(conditions):
        rest = (*conditions[:at], *conditions[at + 1 :])
        options = _options(each)
        for option in options:
            yield from _with_values(replace(claim, setting=replace(claim.setting, conditions=(*option, *rest))), values)
        if options:
            return
        if given := _value_given(each):
            inner = _substituted(replace(claim, setting=replace(claim.setting, conditions=rest)), given)
            yield from _with_values(inner, {x: terms.substitute(value, given) for x, value in values.items()} | given)
            return
    yield claim, values


def _options(stated: sympy.Basic) -> list[tuple[sympy.Basic, ...]]:
    """The alternatives of a condition that lists values for a real or complex letter."""
    if isinstance(stated, sympy.Eq) and isinstance(stated.lhs, terms.Modulus) and (x := stated.lhs.args[0]).is_Symbol:
        if x.is_integer or x in stated.rhs.free_symbols:
            return []
        turns = (1, -1) if x.is_real else (terms.Exp(sympy.I * sympy.Symbol(f"∠{x}", real=True)),)
        size = sympy.Ge(stated.rhs, 0, evaluate=bool(stated.rhs.is_Rational))
        return [(sympy.Eq(x, stated.rhs * turn, evaluate=False), size) for turn in turns]
    equations = stated.atoms(sympy.Eq) if isinstance(stated, sympy.Or) else ()
    listed = any(not x.is_integer for each in equations for x in each.free_symbols)
    return [terms.conjuncts(each) for each in stated.args] if listed else []


def _value_given(stated: sympy.Basic) -> Values | None:
    if not isinstance(stated, sympy.Eq) or stated.has(terms.Applied):
        return None
    for x, value in (stated.args, stated.args[::-1]):
        if x.is_Symbol and x not in value.free_symbols and (not x.is_integer or tidy(value).is_integer):
            return {x: value}
    excess = tidy(terms.difference(*stated.args))
    for x in sorted((x for x in excess.free_symbols if not x.is_integer), key=lambda x: (bool(x.is_real), x.name)):
        slope, rest = excess.coeff(x), excess.xreplace({x: 0})
        if (
            not excess.has(terms.Node)
            and slope.is_number
            and slope != 0
            and sympy.expand(excess - slope * x - rest) == 0
        ):
            value = -rest / slope
            if not x.is_real or value.is_real:
                return {x: value}
    return None


def _substituted(claim: Claim, values: Values) -> Claim:
    def put(term: sympy.Basic) -> sympy.Basic:
        return terms.substitute(term, values)

    def decided(stated: sympy.Basic) -> sympy.Basic:
        plain = isinstance(stated, sympy.Rel) and not stated.free_symbols and not stated.has(terms.Node)
        ordered = plain and (stated.rel_op in ("==", "!=") or all(side.is_real for side in stated.args))
        return stated.func(*stated.args) if ordered else stated

    setting = claim.setting
    filters = tuple(
        replace(
            each,
            length=tidy(put(each.length)),
            phase=put(each.phase),
            values=each.values and tuple(map(put, each.values)),
            formula=None if each.formula is None else put(each.formula),
        )
        for each in setting.filters
    )
    signals = tuple(
        replace(
            each,
            first=None if each.first is None else put(each.first),
            last=None if each.last is None else put(each.last),
            mirror=each.mirror and replace(each.mirror, total=put(each.mirror.total)),
        )
        for each in setting.signals
    )
    conditions = tuple(part for each in setting.conditions if (part := decided(put(each))) is not sympy.true)
    return replace(
        claim, left=put(claim.left), right=put(claim.right), setting=Setting(filters, (), conditions, signals)
    )
