"""Random taps are written in each format, and read back. The writers here share nothing with the reader."""

import io
import sys
from dataclasses import dataclass
from fractions import Fraction

import numpy
import openpyxl
import pytest
import scipy.io
import scipy.io.wavfile
from hypothesis import given, settings
from hypothesis import strategies as st

from symlin import SymlinError
from symlin.filters import read_bytes_as_taps

REMARKS = ["", "", "-3", "tap 7, 0x1F", "h[9] = 4;", "(old: 12)", "width=3"]


@dataclass
class Filter:
    taps: list[int]
    width: int
    signed: bool
    remarks: list[str]
    choice: int

    def word(self, tap, form):
        digits = {"x": -(-self.width // 4), "X": -(-self.width // 4), "b": self.width, "d": 1}[form]
        return f"{tap % 2**self.width:0{digits}{form}}"

    def pick(self, *options):
        return options[self.choice % len(options)]

    def lines(self, items, mark, separator=""):
        ends = [separator] * (len(items) - 1) + [""]
        rows = zip(items, ends, self.remarks, strict=False)
        return "".join(f"  {item}{end}{f' {mark} {remark}' * bool(remark)}\n" for item, end, remark in rows)


@st.composite
def filters(draw):
    width, signed = draw(st.sampled_from([5, 8, 10, 12, 16, 18, 32])), draw(st.booleans())
    low = -(2 ** (width - 1)) * signed
    taps = draw(st.lists(st.integers(low, low + 2**width - 1), min_size=3, max_size=9).filter(any))
    remarks = draw(st.lists(st.sampled_from(REMARKS), min_size=9, max_size=9))
    return Filter(taps, width, signed, remarks, draw(st.integers(0, 59)))


# Each gives the file, and whether it states the width and the sign itself.
def vhdl(f):
    kind, last = "signed" if f.signed else "unsigned", len(f.taps) - 1
    form = f.pick(
        lambda t: f'"{f.word(t, "b")}"',
        lambda t: f'{f.width}X"{f.word(t, "X")}"',
        lambda t: f"to_{kind}({t}, {f.width})",
        lambda t: f'b"{f.word(t, "b")}"',
        lambda t: f"conv_{kind}({t}, W)",
    )
    items = [form(tap) for tap in f.taps]
    span, items = f.pick(
        (f"0 to {last}", items),
        (f"{last} downto 0", items[::-1]),
        (f"0 to {last}", [f"{at} => {item}" for at, item in enumerate(items)][::-1]),
    )
    types = f"constant W : integer := {f.width};\nsubtype c is {kind}(W-1 downto 0);\ntype t is array ({span}) of c;\n"
    return f"{types}constant h : t := (\n{f.lines(items, '--', ',')});\n", True


def verilog(f):
    form = f.pick(*(lambda t, x=x: f"{f.width}'{x.replace('x', 'h')}{f.word(t, x)}" for x in "xbd"), str)
    kind, last, values = f"{'signed ' * f.signed}[{f.width - 1}:0]", len(f.taps) - 1, [form(tap) for tap in f.taps]
    text = f.pick(
        f"wire {kind} h [0:{last}];\n" + f.lines([f"assign h[{at}] = {x};" for at, x in enumerate(values)], "//"),
        f.lines([f"parameter {kind} c{at} = {x};" for at, x in enumerate(values, 1)], "//"),
        f"reg {kind} c;\nalways @* case (a)\n{f.lines([f'{at}: c = {x};' for at, x in enumerate(values)], '//')}"
        "default: c = 0;\nendcase\n",
        f"localparam {kind} h [0:{last}] = '{{\n{f.lines(values, '//', ',')}}};\n",
        f"localparam {kind} h [{last}:0] = '{{\n{f.lines(values[::-1], '//', ',')}}};\n",
    )
    return f"module fir;\n{text}endmodule\n", f.signed


def c(f):
    bits = next(each for each in (8, 16, 32) if each >= f.width)
    items = [f.pick(str(tap), f"0x{tap % 2**bits:X}", f"({tap})") for tap in f.taps]
    return f"static const {'u' * (not f.signed)}int{bits}_t h[] = {{\n{f.lines(items, '//', ',')}}};\n", True


def coe(f):
    form, radix = f.pick(("x", 16), ("b", 2))
    words = ",\n".join(f.word(tap, form) for tap in f.taps)
    return f"; {f.remarks[0]} here\nradix={radix};\ncoefficient_width={f.width};\ncoefdata=\n{words};\n", f.signed


def mif(f):
    radix, form = f.pick(("HEX", "X"), ("BIN", "b"), ("DEC" if f.signed else "UNS", None))
    entries = [f"{at:X} : {f.word(tap, form) if form else tap};" for at, tap in enumerate(f.taps)]
    head = f"WIDTH={f.width};\nDEPTH={len(f.taps)};\nADDRESS_RADIX=HEX;\nDATA_RADIX={radix};\n"
    return f"{head}CONTENT BEGIN\n{f.lines(entries, '--')}END;\n", f.signed and not form


def image(f):
    form = f.pick("x", "X", "b")
    return f.pick("@0\n", "") + f.lines([f.word(tap, form) for tap in f.taps], "//"), False


def column(f):
    items = [f.pick(f.word(tap, "d"), f"0x{f.word(tap, 'X')}") for tap in f.taps]
    return f.pick("", "Coefficients\n", "mode: real\n") + f.lines(items, "#"), False


def script(f):
    items = [f.pick(f.word(tap, "d"), f"0x{f.word(tap, 'x')}") for tap in f.taps]
    return f"import numpy as np\nh = np.array([\n{f.lines(items, '#', ',')}])\ny = np.convolve(h, x)\n", False


@pytest.mark.parametrize("write", [vhdl, verilog, c, coe, mif, image, column, script])
@settings(max_examples=150)
@given(filters())
def test_taps_come_back_or_are_refused(write, filter):
    text, is_stated = write(filter)
    width = None if is_stated else filter.width + (not filter.signed)
    try:
        taps = read_bytes_as_taps(text.encode(), "taps.mem" if write is image else "taps", width=width)
    except SymlinError as error:
        # Digits alone may not show their radix, and that is the only excuse.
        assert write is image, f"{text}\n{error}"
        assert "--select" in str(error)
    else:
        assert list(taps.values) == filter.taps, text


TAPS = [-3, 0, 19, 32, 19, 0, -3]


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rank, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{rank}") if rank else book.active
        for row in rows:
            sheet.append(row)
    return saved(book.save)


SIXTY_FOURTHS = numpy.array(TAPS) / 64
FILES = {
    "float.wav": saved(lambda file: scipy.io.wavfile.write(file, 8000, SIXTY_FOURTHS.astype("f4"))),
    "16.wav": saved(lambda file: scipy.io.wavfile.write(file, 8000, numpy.array(TAPS, "i2") * 512)),
    "8.wav": saved(lambda file: scipy.io.wavfile.write(file, 8000, (numpy.array(TAPS) * 2 + 128).astype("u1"))),
    "a.mat": saved(lambda file: scipy.io.savemat(file, {"Num": SIXTY_FOURTHS, "Den": 1, "name": "low"})),
    "a.npz": saved(lambda file: numpy.savez(file, h=SIXTY_FOURTHS, spec=numpy.array({}), cube=numpy.ones((2, 2, 2)))),
    "a.xlsx": workbook([["n", "h"], *([at, tap / 64] for at, tap in enumerate(TAPS))], [["Designed by windowing"]]),
    "row.xlsx": workbook([list(SIXTY_FOURTHS)]),
}


@pytest.mark.parametrize("name", FILES)
def test_a_binary_file_whole_and_cut_short(name):
    assert read_bytes_as_taps(FILES[name], "taps").values == tuple(Fraction(tap, 64) for tap in TAPS)
    with pytest.raises(SymlinError):
        read_bytes_as_taps(FILES[name][:-40], "taps")


def test_channels_and_sheets_are_offered():
    stereo = saved(lambda file: scipy.io.wavfile.write(file, 8000, numpy.array([[1, 1], [1, -1]], "f4")))
    with pytest.raises(SymlinError, match="channel 2"):
        read_bytes_as_taps(stereo, "taps")
    assert read_bytes_as_taps(workbook([[1], [1]], [[1], [-1]]), "taps", select=2).values == (1, -1)


def test_a_formula_with_no_saved_value_is_refused():
    with pytest.raises(SymlinError, match="row 3 has a formula"):
        read_bytes_as_taps(workbook([[1], [2], ["=A1"]]), "taps")


def test_a_missing_library_is_named_with_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(SymlinError, match=r"needs openpyxl: pip install 'symlin\[files\]'"):
        read_bytes_as_taps(FILES["a.xlsx"], "taps")


@pytest.mark.parametrize(
    "script",
    [
        "Wn = [0.2 0.4];\nb = fir1(30, Wn);",
        "import scipy.signal as s\nbands = [0, 0.2, 0.3, 0.5]\nout = s.remez(31, bands, gains)",
        "r = [0.5 2 -1];\ng = poly(r);",
        "import numpy as np\nx = [1, 2, 3, 4]\nh = np.ones(3)/3\ny = np.convolve(x, h)",
        "b = [1 2 1];\nb2 = conv(b, b);",
        "b = [1 2 1];\ny = filter(b, [1 -0.9], x);",
        "import numpy as np\ng = 1\ng /= 4\nh = g*np.array([1, 2, 1])",
        "k = 2;\nk = k/4;\nh = [1 k 1];",
        "h = [1 1i 2]';",
    ],
)
def test_a_list_that_is_not_the_filter_of_its_script_is_not_taken_for_it(script):
    try:
        values = read_bytes_as_taps(script.encode(), "script").values
    except SymlinError:
        return
    assert any(each.free_symbols for each in values)


@pytest.mark.parametrize(
    "script",
    [
        "import numpy as np\nh = np.array([2, 4, 2]) \\\n    / 2",
        "b = [1 2 1];\nx = randn(1, 100);\ny = filter(b, 1, x);\n[H, w] = freqz(b, 1);",
        "import numpy as np\nh = [1, 2, 1]\ny = np.convolve(x, h)\nprint(h)",
    ],
)
def test_a_script_may_use_its_filter(script):
    assert read_bytes_as_taps(script.encode(), "script").values == (1, 2, 1)
