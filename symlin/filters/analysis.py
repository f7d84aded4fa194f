"""Everything that symlin can say about one filter. Each costly answer is worked out when it is first asked for."""

import math
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy

from symlin.filters import polynomials, response
from symlin.filters.cascade import Cascade, cascade_of
from symlin.filters.enclosures import Place
from symlin.filters.export import as_dict
from symlin.filters.locating import Progress
from symlin.filters.polynomials import Values
from symlin.filters.reading import Taps, read_taps
from symlin.filters.response import Factored, Wave
from symlin.filters.symmetry import Mismatch, classify
from symlin.filters.writeup import write_up
from symlin.filters.zeros import Zeros, find_zeros
from symlin.model import limits
from symlin.model.document import Document
from symlin.model.errors import LimitError, SymlinError
from symlin.model.filters import FilterType, Symmetry
from symlin.model.terms import omega, z
from symlin.report import Displayable, render, write

_SHORT_IN_SYMBOLS = 65
_CERTIFIED_DIGITS, _SHOWN_DIGITS = 15, 6


@dataclass(frozen=True)
class Multipliers:
    """One for each tap that is not zero in the direct form, and one for each mirrored pair in the folded form."""

    direct: int
    folded: int | None


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Displayable):
    """`taps` are those analysed: from `offset` on, with no zero at either end, and made symmetric if not `exact`.

    An answer that needs linear phase, or real taps, is None without it.
    """

    given: Taps
    taps: Values
    offset: int
    symmetry: Symmetry
    beta: sympy.Expr | None
    exact: bool
    defect: sympy.Float | None
    mismatch: Mismatch | None
    digits: int
    locate: bool | None
    progress: Progress = field(compare=False)
    dust: tuple[int, ...] = ()
    shown_digits: int = _SHOWN_DIGITS

    @property
    def length(self) -> int:
        return len(self.taps)

    @property
    def is_numeric(self) -> bool:
        return not any(tap.free_symbols for tap in self.taps)

    @property
    def is_short(self) -> bool:
        """Whether answers that grow faster than the filter are worth giving unasked. Sums of symbols grow fastest."""
        return self.length <= (limits.WRITTEN_LENGTH if polynomials.is_gaussian(self.taps) else _SHORT_IN_SYMBOLS)

    @property
    def filter_type(self) -> FilterType | None:
        return FilterType.of(self.symmetry.sign, self.length) if self.symmetry.sign else None

    @property
    def type(self) -> str | None:
        """ "I" to "IV", "complex", or None where the phase is not linear."""
        if self.filter_type:
            return self.filter_type.name
        return None if self.beta is None else Symmetry.COMPLEX.value

    @property
    def delay(self) -> sympy.Rational | None:
        return None if self.beta is None else self.offset + sympy.Rational(self.length - 1, 2)

    @cached_property
    def transform(self) -> sympy.Expr:
        """H(z), with the shift."""
        return sympy.Add(*(tap * z**-n for n, tap in enumerate(self.taps, self.offset)))

    @cached_property
    def waves(self) -> tuple[Wave, ...]:
        return () if self.beta is None else response.waves_of(self.taps, self.beta)

    @cached_property
    def amplitude(self) -> sympy.Expr | None:
        """The real, signed A in H(e^{j omega}) = e^{j beta} e^{-j omega delay} A(omega)."""
        return None if self.beta is None else response.sum_of(self.waves)

    @cached_property
    def cosine_polynomials(self) -> list[tuple[Wave, Values]]:
        return response.cosine_polynomials(self.waves, self.length)

    @cached_property
    def amplitude_in_cos(self) -> sympy.Expr | None:
        """A as Q0(omega) times a polynomial in cos(omega); for complex taps, a sum of two such products."""
        if self.beta is None:
            return None
        return sympy.Add(
            *(
                response.sum_of((wave,)) * sympy.Add(*(c * sympy.cos(omega) ** k for k, c in enumerate(coefficients)))
                for wave, coefficients in self.cosine_polynomials
            )
        )

    @cached_property
    def factors(self) -> Factored | None:
        return response.factored(self.taps, self.filter_type, self.beta) if self.filter_type else None

    @property
    def forced_zeros(self) -> tuple[int, ...]:
        """Which of z = 1 and z = -1 every filter of this type has."""
        return self.filter_type.forced_zeros if self.filter_type else ()

    @property
    def cannot_be(self) -> tuple[str, ...]:
        """The shapes that the type rules out."""
        return response.shapes_ruled_out(self.forced_zeros)

    @cached_property
    def group_delay(self) -> sympy.Expr:
        """In omega. Zeros on the circle only add a constant, so it stays defined at them."""
        if self.delay is not None:
            return self.delay
        rest = polynomials.without_mirrored_part(self.taps)
        return self.offset + sympy.Rational(self.length - len(rest), 2) + response.varying_delay(rest)

    @cached_property
    def zeros(self) -> Zeros:
        return self._zeros_to(self.digits)

    def _zeros_to(self, digits: int) -> Zeros:
        longest = {None: limits.LOCATED_TAPS, True: limits.LOCATED_TAPS_ON_REQUEST, False: 1}[self.locate]
        return find_zeros(self.taps, self.symmetry, digits=digits, longest=longest, progress=self.progress)

    @cached_property
    def sign_changes(self) -> tuple[sympy.Expr, ...] | None:
        """Where A changes sign and the phase jumps by pi: in [0, pi], or for complex taps in (-pi, pi]."""
        if self.beta is None or not self.zeros.complete:
            return None
        zeros = (group.zeros[0] for group in self.zeros.groups if group.multiplicity % 2)
        return tuple(sorted((zero.angle for zero in zeros if zero.place is Place.ON_CIRCLE), key=float))

    @cached_property
    def cascade(self) -> Cascade | None:
        if self.beta is None or not self.zeros.complete:
            return None
        self.progress("multiplying the sections back")
        return cascade_of(self.taps, self.zeros, self._zeros_to)

    @property
    def multipliers(self) -> Multipliers:
        dust = set(self.dust)
        used = [tap != 0 and at not in dust for at, tap in enumerate(self.taps, self.offset)]
        return Multipliers(sum(used), None if self.beta is None else sum(used[: (self.length + 1) // 2]))

    def to_dict(self) -> dict[str, Any]:
        """Plain data. Exact values are strings that SymPy reads back, in the variable `omega`."""
        return as_dict(self)

    def document(self, *, brief: bool = True) -> Document:
        """The worked example. A `brief` one cuts long lists short and has no figures."""
        return write_up(self, brief=brief)

    def render(self, format: str = "text", **style: Any) -> str:
        """The whole worked example as text, latex, markdown or html, with the options of `Report.render`."""
        return render(self.document(brief=False), format, **style)

    def write(self, path: str | os.PathLike[str], **style: Any) -> tuple[Path, ...]:
        """Writes it in the format of the extension, never over the file of taps. Gives the files written."""
        inputs = [self.given.source] if self.given.source else []
        return write(self.document(brief=False), path, inputs=inputs, **style)

    def __repr__(self) -> str:
        return f"Analysis(type={self.type!r}, length={self.length}, delay={self.delay}, exact={self.exact})"


def analyze(
    taps: Any,
    *,
    tolerance: float = 1e-6,
    digits: int | None = None,
    select: str | int | None = None,
    width: int | None = None,
    locate: bool | None = None,
    progress: Progress = lambda message: None,
    length: int | None = None,
) -> Analysis:
    """Analyses one FIR filter exactly.

    `taps` is a sequence, an array, a SymPy polynomial in 1/z, a file's path, or text such as "1 2 1".
    Floating taps that are symmetric within `tolerance` of the largest are analysed as the nearest symmetric ones.
    Zeros are certified and shown to `digits`; by default, certified to 15 and shown to 6.
    `locate` says whether to find them; by default, unless the filter is very long.
    `select` picks one of several lists in a file, and `width` is the word length of two's complement numbers.
    `length` is the number of taps, for a formula in N or a name such as "hann".
    """
    shown, digits = digits or _SHOWN_DIGITS, _CERTIFIED_DIGITS if digits is None else digits
    if isinstance(digits, bool) or not isinstance(digits, int) or digits < 1:
        raise SymlinError(f"digits must be a whole number from 1 up, not {digits!r}")
    if digits > limits.DIGITS:
        raise LimitError(f"{digits} digits is past the limit of {limits.DIGITS:,}")
    if locate not in (None, True, False):
        raise SymlinError(f"locate must be True, False or None, not {locate!r}")
    tolerance = _checked_tolerance(tolerance)
    if isinstance(taps, str) and os.path.exists(taps) and (os.sep in taps or not os.path.isdir(taps)):
        taps = Path(taps)
    given = read_taps(taps, select=select, width=width, length=length)
    found = classify(given.values, tolerance=tolerance if given.floating else 0)
    if count := len(found.dust):
        taken = f"{count:,} taps are" if count > 1 else f"Tap {found.dust[0]} is"
        ends = " The two at the ends stay, to keep the length, and need no multiplier." * (found.offset in found.dust)
        given = given.noting(
            f"{taken} within the tolerance of zero, and taken for rounding dust; --tolerance 0 keeps all.{ends}"
        )
    return Analysis(given=given, shown_digits=shown, digits=digits, locate=locate, progress=progress, **vars(found))


def _checked_tolerance(tolerance: Any) -> float:
    try:
        value = float(tolerance)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not 0 <= value < 1:
        raise SymlinError(f"the tolerance is a part of the largest tap, from 0 to below 1, not {tolerance!r}")
    return value
