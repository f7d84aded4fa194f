"""Taps from Python objects: sequences, NumPy arrays and their files, and SymPy expressions."""

import io
import math
import numbers
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy
import sympy

from symlin.filters.numbers import gaussian, generic_ball
from symlin.filters.reading import arithmetic
from symlin.filters.reading.arithmetic import Laurent
from symlin.filters.reading.expressions import normalised, parse_cells
from symlin.filters.reading.taps import Candidate, Taps, check_bits, check_count, quoted
from symlin.model import limits
from symlin.model.errors import LimitError, SymlinError

_ARCHIVE_MEMBERS = 1_000
_DAMAGE = (
    *(ValueError, TypeError, EOFError, OSError, SyntaxError, OverflowError, RuntimeError, MemoryError),
    *(tokenize.TokenError, zipfile.BadZipFile, zlib.error),
)


def object_candidates(source: Any) -> list[Candidate]:
    if isinstance(source, sympy.Poly):
        source = source.as_expr()
    if isinstance(source, sympy.MatrixBase):
        source = numpy.array(source.tolist(), dtype=object)
    if isinstance(source, sympy.Expr):
        return [Candidate("taps", 1, lambda: arithmetic.as_taps(_laurent(source, 0), source.has(sympy.Float)))]
    if isinstance(source, numbers.Number):
        source = [source]
    if isinstance(source, numpy.ma.MaskedArray) and source.mask.any():
        raise SymlinError("some taps are masked; fill them in first")
    if hasattr(source, "__array__"):
        return array_candidates("", numpy.asarray(source))
    if not isinstance(source, Iterable) or isinstance(source, Mapping | Set | bytes | bytearray):
        raise SymlinError(
            f"taps must be a sequence, an array, text, a polynomial or a path, not {type(source).__name__}"
        )
    items = list(islice(source, limits.TAPS + 1))
    return [Candidate("taps", len(items), partial(_sequence, items))]


def npy_candidates(data: bytes) -> list[Candidate]:
    if (array := _load(io.BytesIO(data))) is None:
        raise SymlinError("it holds pickled objects, which are never loaded; save a numeric array")
    return array_candidates("", array)


def check_unpacked(members: list[zipfile.ZipInfo]) -> None:
    if len(members) > _ARCHIVE_MEMBERS or sum(member.file_size for member in members) > limits.FILE_BYTES:
        raise LimitError(f"unpacked, it is larger than the limit of {limits.FILE_BYTES // 2**20} MB")


def npz_candidates(data: bytes) -> list[Candidate]:
    candidates = []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
            if not members:
                raise SymlinError("it is an archive with no NumPy array in it; save a spreadsheet as .xlsx or CSV")
            check_unpacked(members)
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise SymlinError("it is compressed in a way that NumPy does not write")
                with archive.open(member) as file:
                    array = _load(file)
                if array is not None and array.ndim and array.dtype.kind in "iufc" and array.squeeze().ndim <= 2:
                    candidates += array_candidates(member.filename.removesuffix(".npy"), array)
    except _DAMAGE as error:
        raise SymlinError(f"it is a damaged .npz file: {quoted(str(error))}") from None
    return [candidate for candidate in candidates if candidate.size > 1] or candidates


def _load(file: IO[bytes]) -> numpy.ndarray | None:
    """Reads the header first: it can promise more data than there is memory. None for pickled objects."""
    formats = numpy.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):
            first_version = formats.read_magic(file) == (1, 0)
            read_header = formats.read_array_header_1_0 if first_version else formats.read_array_header_2_0
            shape, by_column, dtype = read_header(file)
        if dtype.hasobject:
            return None
        size = math.prod(shape) * dtype.itemsize
        if not 0 <= size <= limits.FILE_BYTES:
            raise LimitError(f"the array is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
        return numpy.frombuffer(file.read(size), dtype).reshape(shape, order="F" if by_column else "C")
    except _DAMAGE as error:
        raise SymlinError(f"it is a damaged NumPy file: {quoted(str(error))}") from None


def array_candidates(name: str, array: numpy.ndarray) -> list[Candidate]:
    if array.dtype.kind not in "iufcOU":
        raise SymlinError(f"an array of {array.dtype.name} does not hold numbers")
    array = numpy.atleast_1d(array.squeeze())
    if array.ndim == 1 or not array.size:
        check_count(0 if name else array.size)
        return [Candidate(name or "taps", array.size, partial(_sequence, array.ravel()))]
    if array.ndim > 2:
        raise SymlinError(f"an array of shape {array.shape} is not a list of taps")
    kind, lines = ("row", array) if array.shape[0] <= array.shape[1] else ("column", array.T)
    return [
        Candidate(f"{name} {kind} {place}".strip(), len(line), partial(_sequence, line))
        for place, line in enumerate(lines, 1)
    ]


def _sequence(items: Any) -> Taps:
    check_count(len(items))
    floats = [part for item in items if _is_float(item) for part in (item.real, item.imag)]
    # Floats that all have short decimal forms were typed, and a typed 0.1 means 1/10.
    typed = all(map(_is_short, floats))
    values, floating = [], bool(floats)
    for index, item in enumerate(items):
        try:
            if isinstance(item, str):
                cell = parse_cells([("in text", normalised(item).strip())])
                values.append(cell.values[0])
                floating |= cell.floating
            else:
                values.append(arithmetic.bounded(_exact(item, typed)))
                floating |= isinstance(item, Decimal) or (isinstance(item, sympy.Expr) and item.has(sympy.Float))
        except SymlinError as error:
            raise type(error)(f"tap {index}: {error}") from None
    return Taps(tuple(values), floating)


def _is_float(item: Any) -> bool:
    return isinstance(item, float | complex | numpy.inexact)


def _is_short(number: Any) -> bool:
    digits = numpy.format_float_scientific(number, trim="-").partition("e")[0].strip("-").replace(".", "")
    return len(digits) <= numpy.finfo(type(number) if isinstance(number, numpy.floating) else float).precision


def _exact(item: Any, typed: bool) -> sympy.Expr:
    if isinstance(item, complex | numpy.complexfloating):
        return gaussian(_exact(item.real, typed), _exact(item.imag, typed))
    if isinstance(item, float | numpy.floating | Decimal):
        if not (item.is_finite() if isinstance(item, Decimal) else numpy.isfinite(item)):
            raise SymlinError(f"it is {item}: NaN and infinity cannot be taps")
        if isinstance(item, Decimal):
            return arithmetic.decimal(str(item))
        if typed:
            return arithmetic.decimal(numpy.format_float_scientific(item))
        return sympy.Rational.from_coprime_ints(*item.as_integer_ratio())
    if hasattr(item, "_mpf_") or hasattr(item, "_mpc_"):
        item = sympy.sympify(item, strict=True)
    if isinstance(item, sympy.Expr):
        return _checked(item.xreplace({number: _from_float(number) for number in item.atoms(sympy.Float)}))
    if isinstance(item, numbers.Rational) and not isinstance(item, bool):
        return sympy.Rational(int(item.numerator), int(item.denominator))
    raise SymlinError(f"a {type(item).__name__} is not a number")


def _from_float(number: sympy.Float) -> sympy.Rational:
    _, _, exponent, bits = number._mpf_
    check_bits(abs(exponent) + bits)
    short = arithmetic.decimal(str(number))
    return short if sympy.Float(short, precision=number._prec) == number else sympy.Rational(number)


def _checked(value: sympy.Expr) -> sympy.Expr:
    if not value.is_Rational:
        if not generic_ball(arithmetic.bounded(value)).is_finite():
            raise SymlinError("it is not a finite number")
        if any(str(symbol) in ("omega", "z") for symbol in value.free_symbols):
            raise SymlinError("z and omega are the variables of H, so a tap cannot contain them")
    return value


def _laurent(value: sympy.Expr, depth: int) -> Laurent:
    """A SymPy expression in a symbol named z, multiplied out within the limits."""
    if depth > limits.NESTING:
        raise LimitError(f"the expression is nested deeper than the limit of {limits.NESTING}")
    if not any(str(symbol) == "z" for symbol in value.free_symbols):
        return arithmetic.constant(_exact(value, typed=True))
    if value.is_Symbol:
        return {-1: sympy.S.One}
    if value.is_Pow:
        return arithmetic.power(_laurent(value.base, depth + 1), value.exp)
    if not (value.is_Add or value.is_Mul):
        raise SymlinError("the expression is not a polynomial in 1/z")
    result, *others = (_laurent(part, depth + 1) for part in value.args)
    if value.is_Add:
        return arithmetic.total([result, *others])
    for other in others:
        result = arithmetic.product(result, other)
    return result
