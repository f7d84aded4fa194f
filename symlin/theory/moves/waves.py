"""Moves on exponentials, sines and cosines."""

from collections.abc import Iterator
from itertools import combinations

import sympy

from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.document import LengthParity, text
from symlin.model.terms import Cos, Exp, Power, Sin, Terms, j
from symlin.theory.moves.move import Rewrite, move
from symlin.theory.shapes import (
    Binders,
    changed,
    factors,
    members,
    plain,
    plus,
    power,
    tidied,
    times,
    turn,
    without,
)

_HALF = sympy.S.Half


def _as_wave(term: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
    """The weight and the angle of its last exponential."""
    wave = next((each for each in reversed(factors(term)) if isinstance(each, Exp)), None)
    angle = None if wave is None else plain(wave.args[0] / j)
    return None if angle is None or angle.has(j) else (without(term, wave), angle)


def _paired(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    row = [changed(each, _paired) for each in part.args] if isinstance(part, Terms) else []
    for first, second in combinations(range(len(row)), 2):
        one, other = _as_wave(row[first]), _as_wave(row[second])
        if one and other and one[1] == -other[1] and other[0] in (one[0], times(-1, one[0])):
            wave = Cos(one[1]) if one[0] == other[0] else times(j, Sin(one[1]))
            row[first], row[second] = times(2, one[0], wave), sympy.S.Zero
    return plus(*row) if row and tuple(row) != part.args else None


def _in_exponentials(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    if not isinstance(part, Cos | Sin):
        return None
    up, down = turn(part.args[0]), turn(-part.args[0])
    return times(_HALF, plus(up, down)) if isinstance(part, Cos) else times(-j / 2, plus(up, times(-1, down)))


@move
def euler(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Joins two opposite exponentials into a cosine or a sine, or else writes those as exponentials."""
    for rule in (_paired, _in_exponentials):
        yield Rewrite(changed(term, rule), "Euler's formula")


class _Turns:
    """Takes whole half turns out of angles, and notes whether that needed the parity of a length."""

    def __init__(self, setting: Setting) -> None:
        known = (each for each in setting.filters if each.parity is not None and each.length.is_Symbol)
        self.parities = {each.length: each.parity or 0 for each in known}
        self.of_one = False
        self.used: sympy.Symbol | None = None

    def parted(self, half_turns: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        """A number, and what is left of the rest when even integers are dropped."""
        number, kept = sympy.S.Zero, []
        for part in sympy.Add.make_args(plain(half_turns)):
            weight, unit = part.as_coeff_Mul(rational=True)
            if unit == 1:
                number += weight
            elif unit in self.parities and weight // 1:
                self.used, number = unit, number + weight // 1 * self.parities[unit]
                kept.append(weight % 1 * unit)
            else:
                kept.append(weight % 2 * unit if unit.is_integer else part)
        return number % 2, sympy.Add(*kept)

    def rule(self, part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if isinstance(part, Power) and part.args[0] == 1:
            self.of_one = True
            return sympy.S.One
        if isinstance(part, Power) and part.args[0] == -1:
            number, rest = self.parted(part.args[1])
            return times((-1) ** (number // 1), power(-1, rest + number % 1))
        if isinstance(part, Exp) and part.has(sympy.pi):
            number, rest = self.parted(part.args[0] / (j * sympy.pi))
            quarters = 2 * number // 1 / sympy.S(2)
            return times(turn(sympy.pi * quarters), turn(sympy.pi * (rest + number - quarters)))
        if isinstance(part, Cos | Sin) and (part.has(sympy.pi) or part.args[0] == 0):
            return self._wave(part)
        return self._rounded(part) if isinstance(part, terms.Floor | terms.Ceiling) else None

    def _wave(self, part: sympy.Expr) -> sympy.Expr:
        number, rest = self.parted(part.args[0] / sympy.pi)
        whole = sympy.Add(*(each for each in sympy.Add.make_args(rest) if each.is_integer))
        value = (sympy.cos if isinstance(part, Cos) else sympy.sin)(plain(sympy.pi * (number + rest - whole)))
        return times(power(-1, whole), tidied(value))

    def _rounded(self, part: sympy.Expr) -> sympy.Expr | None:
        for size, parity in self.parities.items():
            at = part.args[0].xreplace({size: sympy.Integer(parity)})
            if at.is_Rational and (2 * part.args[0].coeff(size)).is_Integer:
                self.used = size
                return plain(part.args[0] - at + (at // 1 if isinstance(part, terms.Floor) else -(-at // 1)))
        return None

    def everywhere(self, term: sympy.Expr) -> sympy.Expr:
        rounded = {each: self._rounded(each) for each in term.atoms(terms.Floor, terms.Ceiling)}
        whole = {old: new for old, new in rounded.items() if new is not None}
        return changed(tidied(term.xreplace(whole)) if whole else term, self.rule)


def _signs(term: sympy.Basic) -> int:
    """How many negative numbers it has, outside its exponents."""
    return 0 if isinstance(term, Exp) else bool(term.is_Number and term < 0) + sum(map(_signs, term.args))


@move
def parity(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Drops whole turns from angles and even powers of -1, and uses that the length is odd or even."""
    turns = _Turns(setting)
    found = turns.everywhere(term)
    if turns.of_one and turns.used is None:
        yield Rewrite(found, text("any power of {} is {}", 1, 1))
    elif turns.used is None:
        negated = _signs(found) != _signs(term)
        angle = (Exp(j * sympy.pi), -1) if negated else (Exp(2 * j * sympy.pi), 1)
        yield Rewrite(found, text("{} is {}", *((Power(-1, 2), 1) if term.has(Power) else angle)))
    else:
        odd = turns.parities[turns.used]
        yield Rewrite(
            found,
            text("{}", LengthParity(odd))
            if turns.used == terms.N
            else text(f"{{}} {'odd' if odd else 'even'}", turns.used),
        )


def _positive_angle(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    if isinstance(part, Cos | Sin) and part.args[0].could_extract_minus_sign():
        return times(1 if isinstance(part, Cos) else -1, part.func(plain(-part.args[0])))
    return None


def _product_as_sum(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    row = [each for factor in factors(part) for each in _repeated(factor)]
    waves = sorted((each for each in row if isinstance(each, Cos | Sin)), key=lambda each: isinstance(each, Cos))[:2]
    if len(waves) < 2:
        return None
    for wave in waves:
        row.remove(wave)
    a, b = (wave.args[0] for wave in waves)
    function = sympy.cos if waves[0].func is waves[1].func else sympy.sin
    sign = -1 if isinstance(waves[1], Sin) else 1
    return times(_HALF, *row, plus(tidied(function(plain(a - b))), times(sign, tidied(function(plain(a + b))))))


def _repeated(factor: sympy.Expr) -> list[sympy.Expr]:
    base, exponent = factor.args if isinstance(factor, Power) else (factor, None)
    return [base] * exponent if isinstance(base, Cos | Sin) and exponent in (2, 3, 4) else [factor]


def _sum_of_angles(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    angles = members(tidied(part.args[0])) if isinstance(part, Cos | Sin) else ()
    if len(angles) != 2:
        return None
    a, b = map(plain, angles)
    b, sign = (-b, -1) if b.could_extract_minus_sign() else (b, 1)
    if isinstance(part, Cos):
        return plus(times(Cos(a), Cos(b)), times(-sign, Sin(a), Sin(b)))
    return plus(times(Sin(a), Cos(b)), times(sign, Cos(a), Sin(b)))


def _sinc(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
    angle = plain(sympy.pi * part.args[0]) if isinstance(part, terms.Sinc) else None
    return None if angle is None else terms.Quotient(Sin(angle), sympy.factor(angle))


@move
def trigonometry(term: sympy.Expr, _: Setting) -> Iterator[Rewrite]:
    """Uses that the cosine is even and the sine odd, or the formulas for a product, a sum of angles or the sinc."""
    turned = {type(each) for each in term.atoms(Cos, Sin) if _positive_angle(each, ()) is not None}
    said = [words for kind, words in ((Cos, "the cosine is even"), (Sin, "the sine is odd")) if kind in turned]
    yield Rewrite(changed(term, _positive_angle), ", ".join(said))
    yield Rewrite(changed(term, _product_as_sum), "product to sum", "sum to product")
    yield Rewrite(changed(term, _sum_of_angles), "sum of angles")
    yield Rewrite(changed(term, _sinc), "write out the sinc", "recognise the sinc")
