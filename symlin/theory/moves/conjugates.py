"""Moves on conjugates, moduli, and real and imaginary parts."""

from collections.abc import Iterator

import sympy

from symlin.model import terms
from symlin.model.claims import Setting
from symlin.model.filters import Symmetry
from symlin.model.terms import Conjugate, Exp, ImaginaryPart, Modulus, Power, RealPart, Tap, j
from symlin.theory import shapes
from symlin.theory.moves.move import Rewrite, filter_of, move
from symlin.theory.shapes import Binders, changed, factors, plus, power, times


def _is_real_sample(term: sympy.Expr, setting: Setting) -> bool:
    if not isinstance(term, Tap):
        return False
    filter, signal = filter_of(term, setting), setting.signal_named(term.name)
    return (
        filter.symmetry not in (Symmetry.COMPLEX, Symmetry.GENERAL_COMPLEX) if filter else bool(signal and signal.real)
    )


@move
def conjugate(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Conjugates term by term, or writes a real or an imaginary part with the conjugate."""
    real = []

    def is_real(part: sympy.Expr) -> bool:
        real.append(_is_real_sample(part, setting))
        return real[-1]

    def inward(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        return shapes.conjugate(changed(part.args[0], inward), is_real) if isinstance(part, Conjugate) else None

    def halves(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if not isinstance(part, RealPart | ImaginaryPart):
            return None
        sign = 1 if isinstance(part, RealPart) else -1
        return times(sympy.S.Half if sign > 0 else -j / 2, plus(part.args[0], times(sign, Conjugate(part.args[0]))))

    found = changed(term, inward)
    whose = "taps" if setting.filters else "samples"
    yield Rewrite(found, f"the {whose} are real" if any(real) else "conjugate each term")
    yield Rewrite(changed(term, halves), "real and imaginary parts")


def _has_unit_modulus(factor: sympy.Expr) -> bool:
    signs = isinstance(factor, Power) and factor.args[0] == -1 and factor.args[1].is_real
    return bool(signs or (isinstance(factor, Exp) and shapes.plain(factor.args[0] / j).is_real))


@move
def modulus(term: sympy.Expr, setting: Setting) -> Iterator[Rewrite]:
    """Takes numbers and unit phases out of a modulus, or writes its square as a product with the conjugate."""

    def is_real(part: sympy.Expr) -> bool:
        return isinstance(part, terms.Amplitude) or _is_real_sample(part, setting)

    def stripped(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if not isinstance(part, Modulus):
            return None
        if isinstance(ratio := part.args[0], terms.Quotient):
            top, bottom = (stripped(Modulus(each), ()) for each in ratio.args)
            return shapes.rebuilt(ratio, [top, bottom])
        row = [each for each in factors(part.args[0]) if not _has_unit_modulus(each)]
        rest = times(*(each for each in row if not each.is_number))
        return times(*(abs(each) for each in row if each.is_number), rest if rest == 1 else Modulus(rest))

    def squared(part: sympy.Expr, _: Binders) -> sympy.Expr | None:
        if not (isinstance(part, Power) and isinstance(part.args[0], Modulus) and part.args[1] == 2):
            return None
        value = part.args[0].args[0]
        return power(value, 2) if shapes.conjugate(value, is_real) == value else times(value, Conjugate(value))

    yield Rewrite(changed(term, stripped), "modulus of a product")
    found = changed(term, squared)
    yield Rewrite(
        found,
        "times its conjugate" if found.count(Conjugate) > term.count(Conjugate) else "it is real",
        "squared modulus",
    )
