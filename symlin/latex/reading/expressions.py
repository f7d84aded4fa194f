"""Reads a syntax tree as a term: sums, products, powers and functions."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import sympy

from symlin.latex.kinds import REAL_TYPES, Kind
from symlin.latex.reading import arithmetic, binders, ellipsis, functions, letters, names, operators, transforms
from symlin.latex.reading.arithmetic import evaluated
from symlin.latex.reading.conditions import condition
from symlin.latex.reading.filters import main_filter
from symlin.latex.reading.reader import Reader, Row
from symlin.latex.reading.scene import Domain, Scene
from symlin.latex.scope import Scope, Size
from symlin.latex.syntax.symbols import MODULI, base_letter
from symlin.latex.syntax.trees import Tree, Unreadable
from symlin.model import limits, terms

_Read = TypeVar("_Read")
_ENCLOSING = {"modulus": "abs", "floor": "floor", "ceiling": "ceil", "conjugate": "conj"}


class TermReader(Reader):
    def term(self, tree: Tree) -> sympy.Expr:
        limits.check_time()
        if tree.error:
            raise tree.error.anew()
        if tree.kind == "sum":
            return self._sum(tree)
        return self._signed(tree) if tree.kind == "term" else self.product((tree,))

    def _signed(self, term: Tree) -> sympy.Expr:
        value = self.product(term.parts)
        negated = term.text == "-"
        if term.text in ("±", "∓"):
            self.usage.signs.add("argument" if self.in_argument else "exponent" if self.in_phase else "term")
            negated = (self.sign < 0) == (term.text == "±")
        return terms.negative(value) if negated else value

    def _sum(self, tree: Tree) -> sympy.Expr:
        parts = tree.parts
        if len(parts) == 1:
            return self._signed(parts[0])
        bars = [(at, term.parts[-1]) for at, term in enumerate(parts) if term.parts[-1].kind == "at"]
        if len(bars) == 1 and bars[0][0] and not self.prefers("bar", "the bar as covering the last term only"):
            at, bar = bars[0]
            covered = replace(tree, parts=(*parts[:at], replace(parts[at], parts=parts[at].parts[:-1])))
            with self.binding(binders.evaluation(self, bar)):
                value = self._sum(covered)
            return arithmetic.total(
                [value, *([self._sum(replace(tree, parts=parts[at + 1 :]))] if parts[at + 1 :] else [])]
            )
        cut = next((at for at, factor in enumerate(parts[-1].parts) if factor.text in MODULI), None)
        if cut and parts[-1].parts[cut + 1 :] and not self.prefers("mod", "mod as applying to the last term only"):
            last = replace(parts[-1], parts=parts[-1].parts[:cut])
            value = self._sum(replace(tree, parts=(*parts[:-1], last)))
            return terms.Remainder(arithmetic.tidy(value), self.product(parts[-1].parts[cut + 1 :]))
        joined = binders.with_trailing_terms(self, parts)
        gaps = [at for at, term in enumerate(joined) if term.lone.kind == "dots"]
        values = [self._signed(term) for at, term in enumerate(joined) if at not in gaps]
        return self._filled(list(map(evaluated, values)), gaps, joined) if gaps else arithmetic.total(values)

    def _filled(self, values: list[sympy.Expr], gaps: list[int], parts: list[Tree]) -> sympy.Expr:
        """Each ellipsis takes the terms from the one before it, up to the next run's first term."""
        cuts = [at - rank for rank, at in enumerate(gaps)]
        total, start = sympy.S.Zero, 0
        for rank, cut in enumerate(cuts):
            end = cut + 1 if rank + 1 < len(cuts) else len(values)
            before, after = tuple(values[start:cut]), tuple(values[cut:end])
            index = sympy.Symbol("i′", integer=True)
            subtracted = parts[gaps[rank]].text == "-"
            run = ellipsis.fill(before, after, index, subtracted=subtracted) if before and after else None
            if run is None:
                dots = parts[gaps[rank]].lone
                raise Unreadable(
                    "the terms around these dots show no pattern that symlin can follow", dots.start, dots.end
                )
            total, start = total + run, end
        self.usage.readings["the dots as a sum in equal steps"] = None
        return total

    def product(self, row: Row) -> sympy.Expr:
        if len(row) == 1 and row[0].kind in ("name", "number"):
            return self.unit(row, 0)[0]
        bars = [at for at, tree in enumerate(row) if tree.kind == "at"]
        if bars:
            start = bars[-2] + 1 if len(bars) > 1 and bars[-2] + 1 < bars[-1] else 0
            with self.binding(binders.evaluation(self, row[bars[-1]])):
                value = self.product(row[start : bars[-1]])
            return arithmetic.product([self.product(row[:start]), value, self.product(row[bars[-1] + 1 :])])
        if (convolved := transforms.convolution(self, row)) is not None:
            return convolved
        factors: list[sympy.Expr] = []
        at = 0
        while at < len(row):
            operator = row[at].text if row[at].kind == "operator" else ""
            start = at + bool(operator)
            if start == len(row):
                raise Unreadable("a factor is missing here", row[at].start, row[at].end)
            if not operator and at and row[at].kind == "number" == row[at - 1].kind and not row[at - 1].sup:
                raise Unreadable("two numbers stand side by side", row[at - 1].start, row[at].end)
            value, at = self.unit(row, start)
            mixed = not operator and start and row[start - 1].kind == "number" and row[start].kind == "fraction"
            if (
                mixed
                and value.is_Rational
                and 0 < value < 1
                and self.prefers("mixed", "a number before a fraction as their sum", excuses=True)
            ):
                value = terms.Terms(factors.pop(), value)
            if operator == "/":
                value, at = self._divisor(row, start, value, at)
                factors, value = [], self._quotient(arithmetic.product(factors), value, row[start])
            elif operator in MODULI:
                factors, value = [], terms.Remainder(arithmetic.tidy(arithmetic.product(factors)), value)
            elif operator not in ("", "·", "*"):
                what = (
                    "this ⋆ may be a convolution or a correlation"
                    if operator == "⋆"
                    else "symlin does not read this operator here"
                )
                raise Unreadable(what, row[start - 1].start, row[start - 1].end)
            factors.append(value)
        return arithmetic.product(factors)

    def _divisor(self, row: Row, start: int, value: sympy.Expr, at: int) -> tuple[sympy.Expr, int]:
        """a/bc is (a/b)c or a/(bc). The first is taken, except in 1/2π."""
        end = at
        while end < len(row) and functions.is_plain(self, row, end):
            end += 1
        if row[start].kind == "number" and at < len(row) and row[at].letter in ("π", "j"):
            if self.prefers("slash", f"/{row[start].text}{row[at].text} as dividing by {row[start].text} only"):
                return value, at
            value, at = terms.Factors(value, self.term(row[at])), at + 1
        spelt = "".join(tree.spelling for tree in row[start:end])
        if end > at and self.prefers("slash", f"/{spelt} as /({spelt})"):
            return terms.Factors(value, self.product(row[at:end])), end
        return value, at

    def _quotient(self, top: sympy.Expr, bottom: sympy.Expr, place: Tree) -> sympy.Expr:
        if evaluated(bottom) == 0:
            raise Unreadable("this divides by zero", place.start, place.end)
        return arithmetic.quotient(top, bottom)

    def unit(self, row: Row, at: int) -> tuple[sympy.Expr, int]:
        tree, rest = row[at], row[at + 1 :]
        called = bool(rest) and rest[0].kind == "group"
        if tree.kind == "number" or (tree.kind == "name" and not called and tree.text != "e"):
            return self.raised(self._atom(tree), tree), at + 1
        if tree.kind == "summation":
            return binders.summation(self, tree, rest), len(row)
        if tree.kind == "integral":
            return binders.integral(self, tree, rest), len(row)
        if tree.kind == "limit":
            return binders.limit(self, tree, rest), len(row)
        if tree.kind == "function":
            return functions.read(self, row, at)
        if found := transforms.read(self, row, at) or operators.read(self, row, at):
            return found
        if tree.kind == "name" and rest and names.takes_argument(self, tree, rest[0]):
            if rest[0].sub:
                raise Unreadable("symlin does not read this subscript", rest[0].sub.start, rest[0].sub.end)
            return self.raised(self.raised(self._within_call(tree, rest[0]), tree), rest[0]), at + 2
        if tree.kind == "name" and tree.key == "e" and tree.sup and "e" not in self.bound and tree.sup.text != "*":
            return terms.Exp(self._exponent(tree.sup)), at + 1
        if tree.kind == "group" and tree.sub and tree.sub.kind == "chain":
            with self.binding(binders.evaluation(self, tree)):
                return self.term(replace(tree, sub=None)), at + 1
        if tree.kind == "group" and tree.text == "{" and len(row) > 1 and len(tree.parts[0].parts) > 1:
            self.usage.doubts.append("a sum in braces stands in a product, and the braces do not print")
        return self.raised(self._atom(tree), tree), at + 1

    def _within_call(self, name: Tree, group: Tree) -> sympy.Expr:
        outside, self.in_index, self.in_argument = (self.in_index, self.in_argument), False, True
        try:
            return names.call(self, name, group)
        finally:
            self.in_index, self.in_argument = outside

    def _exponent(self, tree: Tree) -> sympy.Expr:
        return self.within(lambda: self.term(tree), index=self.in_index)

    def raised(self, value: sympy.Expr, tree: Tree) -> sympy.Expr:
        if tree.sup is None:
            return value
        if tree.sup.kind == "operator":
            return self.applied("conj", value)
        if tree.sup.letter in ("T", "H") and not isinstance(value, terms.Exp):
            raise Unreadable("it is about vectors or matrices", tree.start, tree.end)
        if tree.kind == "name" and tree.sup.lone.kind == "group" and value.has(terms.Applied):
            raise Unreadable("this superscript may be a label or a derivative", tree.sup.start, tree.sup.end)
        exponent = self._exponent(tree.sup)
        if evaluated(value) == 0 and evaluated(exponent).is_negative:
            raise Unreadable("this divides by zero", tree.start, tree.end)
        return self._power(
            value,
            exponent,
            twiddle=tree.kind == "name" and tree.text in ("W", "w") and bool(tree.sub or tree.text == "W"),
        )

    def _power(self, base: sympy.Expr, exponent: sympy.Expr, *, twiddle: bool = False) -> sympy.Expr:
        """A power of W_N is meant as e^{-j2πx/N}, whatever the principal branch says."""
        whole = twiddle or evaluated(exponent).is_integer
        if isinstance(base, terms.Exp) and (
            whole or evaluated(base.args[0]).is_real or self.prefers("branch", "(e^x)^y as e^(xy)", excuses=True)
        ):
            return terms.Exp(arithmetic.tidy(arithmetic.product([base.args[0], exponent])))
        return terms.Power(base, exponent)

    def applied(self, function: str, value: sympy.Expr) -> sympy.Expr:
        if function in ("conj", "Re", "Im", "abs"):
            self._note_complex(function, evaluated(value))
        self.usage.kinked |= function == "abs"
        if function == "sinc" and self.prefers("sinc", "sinc x as sin(x)/x"):
            value = terms.Quotient(value, sympy.pi)
        if function == "abs" and not self.scope.literal and (signed := self._unsigned(value)) is not None:
            return signed
        return arithmetic.FUNCTIONS[function](value)

    def _note_complex(self, function: str, value: sympy.Expr) -> None:
        """Nobody conjugates what is plainly real, so its letters are complex. In a text, a modulus is a sign too."""
        if function != "abs":
            samples = (factor for term in sympy.Add.make_args(value) for factor in sympy.Mul.make_args(term))
            for name in {each.name for each in samples if isinstance(each, terms.Tap)} & self.usage.signals.keys():
                self.usage.domains.setdefault(f"{name}[n]", "complex")
        plainly_real = all(x.is_real for x in value.free_symbols) and not value.has(sympy.I, terms.Applied)
        if self.scope.literal and (function == "abs" or not plainly_real):
            return
        factors = [factor for term in sympy.Add.make_args(value) for factor in sympy.Mul.make_args(term)]
        real = letters.ANGLES | ({"r"} if not (self.scope.literal and value.is_Symbol) else set())
        for base in (factor.as_base_exp()[0] for factor in factors):
            if (
                base.is_Symbol
                and not base.is_integer
                and base.name not in self.bound
                and base_letter(base.name) not in real
                and (function != "abs" or not self.prefers("real", f"{base.name} as real"))
            ):
                self.usage.domains.setdefault(base.name, "complex")

    def _unsigned(self, value: sympy.Expr) -> sympy.Expr | None:
        """Many texts write |H| for the amplitude, with its sign."""
        filters = [
            each
            for each in self.usage.filters.values()
            if isinstance(value, terms.Response) and each.name == value.name
        ]
        if filters and filters[0].beta is not None:
            for sign, topic in ((1, "magnitude"), (-1, "negated magnitude")):
                if self.prefers(topic, f"the magnitude as {'-' * (sign < 0)}A(ω), which can be negative", excuses=True):
                    return sign * filters[0].amplitude(value.operands[0])
        return None

    def _atom(self, tree: Tree) -> sympy.Expr:
        if tree.kind == "name":
            return names.plain(self, tree)
        if tree.kind == "group" and tree.sub and len(tree.parts) == 1 and (self.in_index or tree.text == "⟨"):
            return terms.Remainder(self.index(tree.parts[0]), self.index(tree.sub))  # ((n - m))_N
        if tree.sub:
            raise Unreadable("symlin does not read this subscript", tree.sub.start, tree.sub.end)
        if tree.kind == "number":
            if places := len(tree.text.partition(".")[2]):
                self.usage.decimal_places = max(places, self.usage.decimal_places or 0)
            return arithmetic.number(tree.text)
        if tree.kind == "group" and len(tree.parts) == 1 and tree.text != "⟨":
            return self.term(tree.parts[0])
        if tree.kind == "fraction":
            return self._quotient(self.term(tree.parts[0]), self.term(tree.parts[1]), tree.parts[1])
        if tree.kind in ("binomial", "factorial"):
            return (terms.Binomial if tree.kind == "binomial" else terms.Factorial)(*map(self.index, tree.parts))
        if tree.kind in ("floor", "ceiling"):
            return self.applied(_ENCLOSING[tree.kind], self.within(lambda: self.term(tree.parts[0])))
        if tree.kind == "root":
            self.usage.kinked = True
            degree = self.term(tree.parts[1]) if len(tree.parts) > 1 else sympy.Integer(2)
            return self._power(self.term(tree.parts[0]), self._quotient(sympy.S.One, degree, tree))
        if tree.kind in _ENCLOSING:
            return self.applied(_ENCLOSING[tree.kind], self.term(tree.parts[0]))
        if tree.kind == "cases" and tree.parts:
            pairs = [pair for branch in tree.parts for pair in self._branch(branch)]
            if not self.expanding:
                self.usage.cases.append(tuple(holds for _, holds in pairs))
            if self.usage.by_type:
                main_filter(self)
                if all(holds is sympy.false for _, holds in pairs):
                    self.usage.obstacles.append("none of its cases is for this type")
            return terms.Cases(*(part for pair in pairs for part in pair))
        what = {
            "infinity": "∞, except as the limit of a sum,",
            "group": "a list",
            "dots": "dots in a product",
            "chain": "a relation inside brackets",
        }
        raise Unreadable(f"symlin does not read {what.get(tree.kind, 'this')} here", tree.start, tree.end)

    def _branch(self, branch: Tree) -> list[tuple[sympy.Expr, sympy.Basic]]:
        """A case for n = ±1 is two cases, each with its own sign in the value."""
        value, holds = branch.parts
        if letters.has_two_signs(holds) and letters.has_two_signs(value):
            return self.either_sign(lambda: (self.term(value), condition(self, holds, paired=True)))
        return [(self.term(value), condition(self, holds))]


def settled(
    read: Callable[[Reader], _Read], scope: Scope, scene: Scene, kind: Kind, sign: int = 1
) -> tuple[_Read, Reader]:
    """Reads until each letter has the domain that any part of the formula gives it."""
    domains: dict[str, Domain] = {}
    while True:
        reader = TermReader(scope, scene, kind, sign=sign)
        reader.domains = domains
        found = read(reader)
        if not reader.usage.domains.keys() - domains.keys():
            return found, reader
        domains = reader.usage.domains | domains


def read_alone(tree: Tree, scope: Scope) -> tuple[sympy.Expr, Reader] | None:
    """SymPy's view of a term in its likeliest reading, or None if it has none."""
    found = _as_written(tree, scope)
    return found and (evaluated(found[0]), found[1])


def is_readable(tree: Tree, scope: Scope) -> bool:
    return _as_written(tree, scope) is not None


def _as_written(tree: Tree, scope: Scope) -> tuple[sympy.Expr, Reader] | None:
    reader = TermReader(scope, Scene(scope.size or Size.counting("N", order=False)), REAL_TYPES[0])
    try:
        return reader.term(tree), reader
    except Unreadable:
        return None
