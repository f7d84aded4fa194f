"""Binary files that other libraries read: WAV, MAT and xlsx."""

import csv
import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy

from symlin.filters.reading.arrays import array_candidates, check_unpacked
from symlin.filters.reading.tables import table_candidates
from symlin.filters.reading.taps import Candidate, check_count, quoted
from symlin.model import limits
from symlin.model.errors import SymlinError

_NUMERIC = ("double", "single", "int", "uint")


@contextmanager
def _library(name: str, kind: str) -> Iterator[Any]:
    """These libraries raise almost anything on a damaged file."""
    try:
        module = import_module(name)
    except ImportError:
        raise SymlinError(f"reading {kind} needs {name.partition('.')[0]}: pip install 'symlin[files]'") from None
    try:
        yield module
    except SymlinError:
        raise
    except Exception as error:
        raise SymlinError(f"it cannot be read as {kind}: {quoted(str(error))}") from None


def wav_candidates(data: bytes) -> list[Candidate]:
    """Integer samples are fractions of full scale."""
    with _library("scipy.io.wavfile", "a WAV file") as wavfile, warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        samples = wavfile.read(io.BytesIO(data))[1]
    if (
        any("EOF" in str(each.message) or "ncomplete" in str(each.message) for each in warned)
        or int.from_bytes(data[4:8], "little") > len(data)
        and data[:4] == b"RIFF"
    ):
        raise SymlinError("the WAV file is cut short")
    if samples.dtype.kind in "iu":
        scale = 2.0 ** (8 * samples.dtype.itemsize - 1)
        samples = samples / scale - (samples.dtype.kind == "u")
    channels = samples.reshape(len(samples), -1).T if len(samples) else []
    return [each for rank, channel in enumerate(channels, 1) for each in array_candidates(f"channel {rank}", channel)]


def mat_candidates(data: bytes) -> list[Candidate]:
    if data.startswith(b"MATLAB 7.3"):
        raise SymlinError("it is a MAT-file of version 7.3; save it with -v7")
    with _library("scipy.io", "a MAT-file") as files, warnings.catch_warnings(action="error"):
        listed = files.whosmat(io.BytesIO(data))
        names = [name for name, shape, kind in listed if kind.startswith(_NUMERIC) and math.prod(shape) <= limits.TAPS]
        arrays = files.loadmat(io.BytesIO(data), variable_names=names) if names else {}
    lists = (name for name in names if numpy.squeeze(arrays[name]).ndim <= 2)
    found = [each for name in lists for each in array_candidates(name, arrays[name])]
    return [each for each in found if each.size > 1] or found


def xlsx_candidates(data: bytes) -> list[Candidate]:
    """Each sheet is read as the table that it would be saved as."""
    with _library("openpyxl", "a spreadsheet") as openpyxl, warnings.catch_warnings(action="ignore"):
        check_unpacked(zipfile.ZipFile(io.BytesIO(data)).infolist())
        books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=each) for each in (True, False)]
        sheets = {
            own.title: _as_text(own, formulas)
            for own, formulas in zip(*(book.worksheets for book in books), strict=True)
        }
    found = {title: table_candidates(text) for title, text in sheets.items() if any(map(str.isdigit, text))}
    several = len(found) > 1
    return [
        replace(each, name=f"{title}: {each.name}") if several else each for title in found for each in found[title]
    ]


def _as_text(values: Any, formulas: Any) -> str:
    text = io.StringIO()
    rows = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
    for number, (row, written) in enumerate(rows, 1):
        limits.check_time()
        check_count(number // 2)
        if any(value is None and formula is not None for value, formula in zip(row, written, strict=True)):
            raise SymlinError(f"row {number} has a formula whose value was not saved; open the file and save it again")
        csv.writer(text, delimiter=";", lineterminator="\n").writerow(
            " ".join(str(each).split()) if each is not None else "" for each in row
        )
    return text.getvalue()
