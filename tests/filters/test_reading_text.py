"""Taps as people type them and tools save them, each with its right value or its message."""

import csv
import io
from itertools import product

import pytest
from sympy import I, Rational, cos, exp, pi, sqrt, symbols

from symlin import SymlinError
from symlin.filters import read_taps
from symlin.model.errors import LimitError

a, b, h0, h1, alpha = symbols("a b h0 h1 alpha", real=True)
R = Rational
QUARTERS = (R(1, 4), R(1, 2), R(1, 4))
SIGNED = (-3, 20, 100, 20, -3)


def read(tmp_path, text, name="taps.txt", **options):
    path = tmp_path / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_taps(path, **options)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1 -2 1", (1, -2, 1)),
        ("1,2", (1, 2)),
        ("1, 2; 3\t4", (1, 2, 3, 4)),
        ("1 − 2j, −3", (1 - 2 * I, -3)),
        ("1 -2j 1", (1, -2 * I, 1)),
        ("1+2i 1-2i", (1 + 2 * I, 1 - 2 * I)),
        ("[1. +2.j  0.5-1.j]", (1 + 2 * I, R(1, 2) - I)),
        ("0.5000 + 0.2000i   0.5000 - 0.2000i", (R(1, 2) + I / 5, R(1, 2) - I / 5)),
        ("(1+2j), (1-2j)", (1 + 2 * I, 1 - 2 * I)),
        ("j -j", (I, -I)),
        ("1/4 1/2 1/4", QUARTERS),
        ("¼ ½ ¼", QUARTERS),
        (".25 5e-1 2.5D-01", QUARTERS),
        ("[1 2 1]/4", QUARTERS),
        ("1/4*[1, 2, 1]", QUARTERS),
        ("0.25 * {1, 2, 1}", QUARTERS),
        ("-[1 2]", (-1, -2)),
        ("(1, 2, 1)", (1, 2, 1)),
        ("[[1], [2], [1]]", (1, 2, 1)),
        ("h = 1 2 1", (1, 2, 1)),
        ("h[n] = {1, 2, 1}", (1, 2, 1)),
        (r"\frac{1}{4}, \frac{1}{2}, \frac{1}{4}", QUARTERS),
        ("1 √2 1", (1, sqrt(2), 1)),
        ("1+sqrt(3), 2√2, 2^(1/3)", (1 + sqrt(3), 2 * sqrt(2), 2 ** R(1, 3))),
        ("[(1+sqrt(3))/4, (3+sqrt(3))/4]", (R(1, 4) + sqrt(3) / 4, R(3, 4) + sqrt(3) / 4)),
        ("cos(pi/7) e^(j*pi/5) exp(-jπ/5)", (cos(pi / 7), exp(I * pi / 5), exp(-I * pi / 5))),
        ("a b b a", (a, b, b, a)),
        ("a, 0, -a", (a, 0, -a)),
        ("[a 2b a+b]", (a, 2 * b, a + b)),
        ("h0 h1 h[1] h₀", (h0, h1, h1, h0)),
        ("1 alpha 1", (1, alpha, 1)),
        ("7", (7,)),
        ("[1, 2], 3", (1, 2, 3)),
        ("0.5 [1 2] 0.5", (R(1, 2), 1, 2, R(1, 2))),
        ("1 2 3\n3 2 1", (1, 2, 3, 3, 2, 1)),
        ("1,2, 2,1", (1, 2, 2, 1)),
        ("1 + 2z^-1 + z^-2", (1, 2, 1)),
        ("1 -2z^{-1} +z^{-3}", (1, -2, 0, 1)),
        ("H(z) = (1 + z⁻¹)³", (1, 3, 3, 1)),
        ("(1+z**-1)(1-z**(-1))/2", (R(1, 2), 0, R(-1, 2))),
        ("1 + 2/z + 1/z^2", (1, 2, 1)),
        ("z^-2 + a z^-3", (0, 0, 1, a)),
        ("z + 2 + 1/z", (1, 2, 1)),
        ("h0 + h1z^-1 + az⁻²", (h0, h1, a)),
        ("1 + jz^-1", (1, I)),
        ("1 - 2cos(pi/7) z^-1 + z^-2", (1, -2 * cos(pi / 7), 1)),
    ],
)
def test_typed_taps(text, values):
    assert read_taps(text).values == values


@pytest.mark.parametrize(
    "text",
    [
        "0.25\n0.5\n0.25\n",
        "0.25,\r\n0.5,\r\n0.25",
        "0.25;0.5;0.25;",
        "0,25\n0,5\n0,25",
        "0,25;0,5;0,25",
        "0,25\t0,5\t0,25",
        '"0,25","0,5","0,25"',
        '"0.25"\n"0.5"\n"0.25"',
        "h\n0.25\n0.5\n0.25",
        "3 taps, lowpass (48 kHz)\n2024-05-01\n\nCoefficient\n-----------\n0.25\n0.5\n\n0.25\n",
        "Passband [0, 4000]\n0.25\n0.5\n0.25",
        "n,h[n]\n0,0.25\n1,0.5\n2,0.25",
        "taps:\n  - 0.25\n  - 0.5\n  - 0.25",
        "[filter]\ntaps = 0.25, 0.5, 0.25\nfs = 8000",
        "'0.25','0.5','0.25'",
        "#define TAPS 0.25, \\\n 0.5, 0.25 // three",
        "std::vector<float> taps({0.25, 0.5, 0.25});",
        "value,n\n0.25,0\n0.5,1\n0.25,2",
        "```csv\n０．２５\n0.5\n0.25\n```",
        ",0\n0,0.25\n1,0.5\n2,0.25",
        "1 0.25\n2 0.5\n3 0.25",
        "-1\t0.25\n0\t0.5\n1\t0.25",
        "0.0e+00 2.5e-01\n1.0e+00 5.0e-01\n2.0e+00 2.5e-01",
        "sep=;\nIndex;Wert\n0;0,25\n1;0,5\n2;0,25\n;\n",
        ";0,25\n;0,5\n;0,25",
        "Title,,\n,,\n0.25,,\n0.5,,\n0.25,,\n",
        "0,0.25,first\n1,0.5,middle\n2,0.25,last",
        "0,1,2\n0.25,0.5,0.25",
        "h0,h1,h2\n0.25,0.5,0.25",
        "n,0,1,2\nh,0.25,0.5,0.25",
        "fs,48000\ncoefficients,0.25,0.5,0.25",
        "| n | h |\n|---|---|\n| 0 | 0.25 |\n| 1 | 0.5 |\n| 2 | 0.25 |",
        "h0,0.25\nh1,0.5\nh2,0.25",
        "0: 0.25\n1: 0.5\n2: 0.25",
        "Tap 1 = 0.25\nTap 2 = 0.5\nTap 3 = 0.25",
        "3\n0.25\n0.5\n0.25",
        "# 1 2 3\n0.25 % 7\n0.5 // 8\n/* 9\n9 */ 0.25",
        "; designed by hand\n0.25\n0.5\n0.25",
        "h =\n\n   1.0e-01 *\n\n  Columns 1 through 2\n\n    2.5000    5.0000\n\n  Column 3\n\n    2.5000\n",
        "[1] 0.25 0.50\n[3] 0.25",
        "0.25f, 0.5f,\n0.25f",
        "[0,25; 0,5; 0,25]",
        "b = [0.25 ... % half 1\n 0.5 ...\n 0.25]'; % it's 3 long\na = 1;",
        "b = [0.25; 0.5; 0.25]; a = [1];",
        "%{\nold = [1 1];\n%}\nN = 4;\nb = single([1 2 1]) ./ N;\nplot([0 1], [0 1])",
        'import numpy as np\n"""[1, 1]"""\nh = np.array([\n  1, 2,  # 5\n  1,\n], dtype=np.float64) / 4\n',
        "array([0.25, 0.5 ,\n       0.25])",
        "[np.float64(0.25), np.float64(0.5), np.float64(0.25)]",
        "TAPS: list[float] = [0.25, 0.5, 0.25]",
        "h <- c(0.25, 0.5, 0.25)",
        "h <- c(1, 2, 1)/4",
        "var h = []float64{0.25, 0.5, 0.25}",
        "real(8), parameter :: h(3) = (/ 2.5d-1, &\n 0.5d0, 2.5d-1 /)",
        "{2.5*^-1, 0.5, 2.5*^-1}",
        "h(0) = h(2) = 0.25\nh(1) = 0.5",
        "0    0.25\n1    0.50\n2    0.25\nName: h, dtype: float64",
        "#define N 3\nconst int L = 3;\nstatic const float h[N] = {0.25f, /* 1, */ 5e-1F, // 2\n .25,};",
        "float h[3] PROGMEM =\n{ (float)0.25, (float) 0.5, (float)0.25 };\nint f(int x) { return g(x, 2); }",
        "#define Q 0.25\ndouble h[] = {Q, 2*Q, Q};",
        "#define TAPS { 0.25, \\\n 0.5, 0.25 }",
        "constexpr std::array<float, 3> h{0.25f, 0.5f, 0.25f};",
        "const filter_t low = { .size = 3, .taps = { { 0.25, 0.5, 0.25 } }, };",
        "pub const H: [f32; 3] = [0.25_f32, 0.5, 0.25];",
        "double[] h = new double[] {0.25, 0.5, 0.25};",
        "h[0] = 0.25;\nh[2] = 0.25;\nh[1] = 0.5;",
        "FILTER LENGTH = 3\nH( 1) = 0.25000000E+00 = H( 3)\nH( 2) = 0.50000000E+00 = H( 2)\n",
        "[0.25, 0.5, 0.25]",
        '{"fs": 48000, "name": "low", "tags": ["audio", "test"], "taps": [0.25, "1/2", 2.5e-1], "a": [1]}',
        '[{"n": 0, "h": 0.25}, {"n": 1, "h": 0.5}, {"n": 2, "h": 0.25}]',
        '{"h": {"0": 0.25, "1": 0.5, "2": 0.25}}',
        "[[0, 0.25], [1, 0.5], [2, 0.25]]",
        "radix=10;\ncoefdata=\n 0.25\n 0.5\n 0.25\n;",
        "% Coefficient Format: Decimal\n% Filter Length : 3\n\nNumerator:  \n0.25\n0.5\n0.25\n",
        "% Coefficient Format: Hexadecimal\nNumerator:\n3fd0000000000000\n3fe0000000000000\n3fd0000000000000",
        "% Coefficient Format: Hexadecimal\nNumerator:\n3e800000\n3f000000\n3e800000",
        "% Coefficient Format: Hexadecimal\n% Numerator : s8,7 -> [-1 1)\nNumerator:\n20\n40\n20",
        "% Coefficient Format: Binary\n% Numerator : s4,3 -> [-1 1)\nNumerator:\n0010\n0100\n0010",
        "restype,fir\nfs,32000.0\nntaps,3\ntaps,0.25,0.5,0.25\n",
    ],
)
def test_files_of_one_filter(tmp_path, text):
    assert read(tmp_path, text).values == QUARTERS


@pytest.mark.parametrize(
    "text",
    [
        "; a comment, 1\nRadix = 16; the radix\nCoefficient_Width = 12;\nCoefData = ffd,\n014,\n064,\n014,\nffd;",
        "radix=16; coefdata=fffd,0014,0064,0014,fffd;",
        "radix=16;\ncoefdata=3fffd,00014,00064,00014,3fffd;",
        "radix=16;\ncoefficient_width=10;\ncoefdata=ffd,014,064,014,3fd;",
        "radix=2;\ncoefdata=11111101,00010100,01100100,00010100,11111101;",
        "memory_initialization_radix=10;\nmemory_initialization_vector=-3 20 100 20 -3;",
        "const short h[5] = {0xFFFD, 0x0014, 0x0064, 0x0014, 0xfffd};",
        "const int h[] = {0xFFFD, 0x0014, 0x0064, 0x0014, 0xfffd};",
        "q15_t h[] = {(q15_t)0xFFFD, 20, 100L, 024, -0x3};",
        "assign h[0] = -16'sd3;\nassign h[1] = 16'd20;\nassign h[2] = 16'h0064;\nassign h[3] = 8'b0001_0100;\n"
        "assign h[4] = 16'hFFFD;",
        'constant h : taps_t := (x"FD", x"14", to_signed(100, 8), "00010100", -3); -- five taps',
        "fffd\n0014\n0064\n0014\nfffd",
        "11111101\n00010100\n01100100\n00010100\n11111101",
        "0xFFFD, 0x0014, 0x0064,\n0x0014, 0xFFFD",
        "- 3\n+ 20\n+ 100\n+ 20\n- 3",
        "0,-3\n1,20\n2,100\n3,20\n4,-3",
        "-3 20 100\n20 -3",
    ],
)
def test_integer_words(tmp_path, text):
    taps = read(tmp_path, text)
    assert taps.values == SIGNED
    assert not taps.floating


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("point", ".,")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_every_way_that_a_spreadsheet_saves_a_table(delimiter, point, quoting):
    taps = ["-0.046875", "0", "1.5", "0", "-0.046875"]
    for indexed, headed, across, titled, padded in product((False, True), repeat=5):
        rows = [[str(n)] * indexed + [tap.replace(".", point)] for n, tap in enumerate(taps)]
        rows = [["n"] * indexed + ["Coefficient"]] * headed + rows
        rows = [list(row) for row in zip(*rows, strict=True)] if across else rows
        rows = [["A lowpass filter"] + [""] * (len(rows[0]) - 1)] * titled + rows
        file = io.StringIO()
        csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(row + [""] * padded for row in rows)
        assert read_taps(file.getvalue()).values == tuple(map(R, taps)), file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "name: low\nfs: 48000\ntaps:\n  - -3\n  - 20\n  - 100\n  - 20\n  - -3\n",
        "taps:\n- -3\n- 20\n- 100\n- 20\n- -3\nwindow: hann\nwidth: 8\n",
        "The taps of my filter\n\n- -3\n- 20\n- 100\n- 20\n- -3\n",
        "- 3\n  20\n 100\n  20\n- 3\n",
    ],
)
def test_a_bullet_is_told_from_a_minus_sign(tmp_path, text):
    assert read(tmp_path, text).values == SIGNED


def test_a_table_of_antisymmetric_pairs(tmp_path):
    assert read(tmp_path, "h[0] = -h[3] = -1\nh[1] = -h[2] = 27\n").values == (-1, 27, -27, 1)


def test_large_positive_words_stay_positive(tmp_path):
    assert read(tmp_path, "radix=16; coefdata=0063,2253,5087,5087,2253,0063;").values[2] == 0x5087
    assert read(tmp_path, "short h[] = {0x1f32, 0x1f64};").values == (0x1F32, 0x1F64)
    assert read(tmp_path, "int h[] = {0x40, 0xC0, 0xFF, 0xC0, 0x40};").values[2] == 255
    assert read(tmp_path, "radix=16; coefdata=5,7,5;", width=3).values == (-3, -1, -3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert read(tmp_path, "Größe des Filters\r\n0,25\r\n0,5\r\n0,25\r\n".encode(encoding)).values == QUARTERS


@pytest.mark.parametrize(
    "text",
    ["re,im\n1,2\n1,-2", '[{"re": 1, "im": 2}, {"re": 1, "im": -2}]', "(1+2j)\n(1-2j)", "1 + 2i\n1 - 2i"],
)
def test_complex_columns(tmp_path, text):
    assert read(tmp_path, text).values == (1 + 2 * I, 1 - 2 * I)


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("n,low,high\n0,1,1\n1,2,-2\n2,1,1", {"low": (1, 2, 1), "high": (1, -2, 1), "2": (1, -2, 1)}),
        ("int lp[] = {1, 2, 1};\nint hp[] = {1, -1};", {"lp": (1, 2, 1), "hp": (1, -1)}),
        ("int h[2][3] = {{1, 2, 1}, {1, 0, -1}};", {"h[0]": (1, 2, 1), "h[1]": (1, 0, -1)}),
        ('{"b": [1, 1], "x": {"a": [1, 3]}}', {"b": (1, 1), "x.a": (1, 3)}),
        ("1 5 1\n1 0 -1", {"row 2": (1, 0, -1), "all": (1, 5, 1, 1, 0, -1)}),
        ("Low:\n1\n1\n\nHigh:\n1\n-1", {"Low": (1, 1), "High": (1, -1)}),
        ("1,5\n2,5\n1,5", {"decimal-comma": (R(3, 2), R(5, 2), R(3, 2)), "column 1": (1, 2, 1)}),
        ("512\n1,024\n512", {"thousands": (512, 1024, 512), "decimal-comma": (512, R(128, 125), 512)}),
        ("0.5 0.25\n1.0 0.0\n0.5 -0.25", {"complex": (R(1, 2) + I / 4, 1, R(1, 2) - I / 4)}),
        ("(1,2)\n(1,-2)", {"column 2": (2, -2), "complex": (1 + 2 * I, 1 - 2 * I)}),
        ("0,1, 0,2, 0,1", {"decimal-comma": (R(1, 10), R(1, 5), R(1, 10))}),
        ("Numerator:\n1\n1\n\nNumerator:\n1\n-1", {"stage 2": (1, -1)}),
    ],
)
def test_several_lists_are_offered_and_one_is_picked(tmp_path, text, choices):
    with pytest.raises(SymlinError, match="--select") as refusal:
        read(tmp_path, text)
    for name, values in choices.items():
        assert name in str(refusal.value)
        assert read(tmp_path, text, select=name).values == values
    with pytest.raises(SymlinError, match="is not one of these"):
        read(tmp_path, text, select="other")


@pytest.mark.parametrize("text", ['n,h\n0,0.5\n1,"1,234.5"\n2,0.5', "n;h\n0;0,5\n1;1.234,5\n2;0,5"])
def test_marks_between_thousands(tmp_path, text):
    assert read(tmp_path, text).values == (R(1, 2), R(2469, 2), R(1, 2))


def test_a_wrapped_symmetric_list_is_one_filter(tmp_path):
    taps = read(tmp_path, "1 4 9\n9 4 1")
    assert taps.values == (1, 4, 9, 9, 4, 1)
    assert "one list" in taps.notes[0]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Gain 4\n1\n2\n1", "Line 1, 'Gain 4', was taken for text."),
        ("65533\n19\n32\n19\n65533", "give --width 16"),
        ("int h[8] = {1, 2, 1};", "declared with 8 values and lists 3"),
        ("0 5\n1 7\n2 5", "Column 1 is an index"),
        ("5,~1\n7,~2\n5,~1", "Column 2, which ends with '~1', was taken for text"),
        ("- 1\n- 2\n- 1", "taken for a bullet"),
        ("z + 1", "multiplied by z^-1"),
    ],
)
def test_what_is_assumed_is_noted(tmp_path, text, note):
    assert any(note in line for line in read(tmp_path, text).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no taps"),
        ("# only a comment\n", "no taps"),
        ("[]", "no taps"),
        ("1 nan 1", "NaN and infinity"),
        ("NaN\n1\n1", "NaN and infinity"),
        ("1\n-inf\n1", "NaN and infinity"),
        ("[1, Infinity, 1]", "NaN and infinity"),
        ("[1, null, 1]", "null"),
        ("% Coefficient Format: Hexadecimal\nNumerator:\n7ff0000000000000", "NaN and infinity"),
        ("1\n2\noops\n2\n1", "line 3: 'oops' is not a number"),
        ("1\n2\n1O\n2\n1", "line 3: '1O' is not a number"),
        ("1\n#DIV/0!\n1", "line 2"),
        ("0.5abc\n1\n0.5", "line 1"),
        ("25%\n50%\n25%", "line 1"),
        ("0.5\n(0.25)\n0.5", "may be a negative number"),
        ("1\n1/2/2024\n1", "line 2"),
        ("1\n2 3\n2\n1", "line 2: '2 3' has 2 values"),
        ("n,h\n0,1\n1,\n2,1", "line 3: a value is missing"),
        ('["n/a", 1]', "missing"),
        ("n,h\n0,\n1,\n2,", "only the index column"),
        ("n,h\n0,1\n1,1 234.5\n2,1", "line 3"),
        ("[1, 2][3, 4]", "more than a list|times|multiplied"),
        ("1,,2", "a value is missing"),
        ("1 2 ... 2 1", "leaves taps out"),
        ("[1, 2, ..., 2, 1]", "leaves taps out"),
        ("1.2.3 4", "cannot read"),
        ("1/0 1", "divides by zero"),
        ("lowpass filter", "neither a number nor a symbol"),
        ("1/(1 - z^-1)", "does not end"),
        ("h = [1 2 1", "never closed"),
        ("h = conv([1 1], [1 1])", "argument of conv"),
        ("from scipy import signal\ntaps = signal.firwin(31, [0.2, 0.4])", "line 2: .* argument of signal.firwin"),
        ("h = [1 2 1];\nh = h / sum(h);", "line 2 changes h"),
        ("half = [1 2];\nh = [half 3 fliplr(half)];", "line 2 makes another list from half"),
        ("import numpy as np\nhalf = [1, 2]\nh = half + half[::-1]", "line 3 makes another list"),
        ("import math\nh = [1, 2]\nh.append(1)", "line 3 changes h"),
        ("import math\nh = [1, 2, 1, 7][:3]", "computed by code"),
        ("int h[5] = {1, 2, 3};\nfor (i = 0; i < 2; i++) h[4 - i] = h[i];", "line 2 changes h"),
        ("float h[] = {1/4, 1/2, 1/4};", "line 1: '1/4' would be rounded"),
        ("short h[] = {\n 1,\n 0.3 * 256,\n 1};", "line 3: .* would be rounded"),
        ("int8_t h[] = {1,\n 300, 1};", "line 2: '300' does not fit in 8 bits"),
        ("assign h[0] = 1;\nassign h[1] = 2;\nassign h[N-1] = 1;", r"line 3: .* which tap 'h\[N-1\]' is"),
        (
            "reg [7:0] h [0:2];\nassign h[0] = 8'd90;\nassign h[1] = 8'd200;\nassign h[2] = 8'd90;",
            "not declared signed",
        ),
        ("type t is array (0 to 3) of integer;\nconstant h : t := (1, 2, 1);", "declared with 4 values"),
        ("@0\n0002\n@3\n0002", "line 3: the address @3 leaves a gap"),
        ("WIDTH=8; DEPTH=3;\nCONTENT BEGIN\n0 : 1;\n1 : 1G;\n2 : 1;\nEND;", "line 4: '1g' is not a number"),
        ("WIDTH=8; DEPTH=3;\nCONTENT BEGIN\n0 : 1;\n2 : 1;\nEND;", "DEPTH is 3"),
        ("0010\n0025\n0010", "hexadecimal"),
        ("n,h\n", "no taps"),
        ("y[n] = 0.5 y[n-1] + x[n]", "does not end"),
        ("h[n] = 1/N", "give a number with --length"),
        ("h = [1 2 1] + 1", "more than a list"),
        ("__import__('os').getcwd()", "cannot read|neither"),
        ("int h[2] = {1, 2, 1};", "declared with 2 values"),
        ("int h[] = {1, K, 1};", "K is used in the list"),
        ("int h[] = {Q15(0.5), Q15(0.5)};", "not a known function"),
        ("int h[] = {1,\n#if X\n2,\n#endif\n1};", "preprocessor"),
        ("h[0] = 1;\nh[2] = 1;", r"h\[1\] is not given"),
        ("coefdata=1,2,1;", "radix"),
        ("radix=2; coefdata=01,12;", "radix 2"),
        ("radix=16; coefficient_width=8; coefdata=1ff,00;", "does not fit"),
        ("radix=10;\ncoefdata=1,2;\n2,\n1;", "more numbers after"),
        ("% Filter Length : 4\nNumerator:\n1\n2\n1", "has 4 taps, but holds 3"),
        ("Numerator:\n1\n1\nDenominator:\n1\n0.5", "IIR"),
        ("restype,iir\nb,1,1\na,1,0.5", "IIR"),
        (b"\x00\x01\x02\xff" * 50 + b"\x00\x00\x00", "not a text file"),
    ],
)
def test_bad_files_name_the_cause(tmp_path, text, message):
    with pytest.raises(SymlinError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "length", "values"),
    [
        ("y[n] = x[n] - x[n-2]", None, (1, 0, -1)),
        ("y[n] - y[n-1] = x[n] - x[n-3]", None, (1, 1, 1)),
        (r"h[n] = \delta[n-1] + 2\delta[n-2]", None, (0, 1, 2)),
        ("h[n] = u[n] - u[n-3]", None, (1, 1, 1)),
        (r"h[n] = 2 - |n|, -1 \le n \le 1", None, (1, 2, 1)),
        ("(1-z^{-4})/(1-z^{-1})", None, (1, 1, 1, 1)),
        (r"H(e^{j\omega}) = e^{-j\omega}(1 + 2\cos\omega)", None, (1, 1, 1)),
        ("h[n] = 1/N", 4, (R(1, 4),) * 4),
        ("h[n] = M - n", 3, (2, 1, 0)),
        ("y[n] = x[n] - x[n-N+1]", 4, (1, 0, 0, -1)),
        ("H(z) = (1+z^{-1})^{N-1}", 4, (1, 3, 3, 1)),
        ("hann", 5, (0, R(1, 2), 1, R(1, 2), 0)),
        ("hilbert", 3, (-2 / pi, 0, 2 / pi)),
    ],
)
def test_taps_by_formula(text, length, values):
    assert read_taps(text, length=length).values == values


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"width": 16}, "not all integers"), ({"length": 4}, "there are 3 taps"), ({"select": "b"}, "is not one of")],
)
def test_no_option_is_ignored(options, cause):
    for source in ("0.25 0.5 0.25", [0.25, 0.5, 0.25], "h = [0.25, 0.5, 0.25];", "y[n] = (x[n] + x[n-2])/2"):
        with pytest.raises(SymlinError, match=cause):
            read_taps(source, **options)


def test_a_list_that_code_changes_is_read_if_it_is_selected(tmp_path):
    taps = read(tmp_path, "h = [1 2 1];\nh = h / sum(h);", select="h")
    assert (taps.values, "line 2 changes h" in taps.notes[-1]) == ((1, 2, 1), True)


def test_python_repetition_is_not_taken_for_scaling(tmp_path):
    with pytest.raises(SymlinError, match="never run"):
        read(tmp_path, "h = [1, -1] * 3", name="design.py")


@pytest.mark.parametrize(
    "text",
    [
        "1e999999999",
        "1 1e-999999999999999999999 1",
        "[1e999999999, 1]",
        "9" * 50_000,
        "0x" + "f" * 50_000,
        "9^9^9^9",
        "(9^999)^999",
        "exp(exp(exp(9)))",
        "sqrt(10^3000+1)",
        "z^-999999999",
        "(1+z^-1)^999999999",
        "(1+z^-100)^9999",
        "(a+b+c+d+z^-1)^500",
        "(" * 5000 + "1" + ")" * 5000,
        "[" * 5000 + "1" + "]" * 5000,
        "-" * 5000 + "1",
        "1 " * 100_002,
    ],
    ids=lambda text: text[:24],
)
def test_limits(text):
    with pytest.raises(LimitError, match="limit"):
        read_taps(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SymlinError, match="no file named taps.csv"):
        read_taps("taps.csv")
    with pytest.raises(SymlinError, match="cannot read"):
        read_taps(tmp_path / "absent")


def test_only_decimals_are_floating():
    assert [read_taps(text).floating for text in ("1 2", "1/3 √2", "1 2.0", "1e3 1")] == [False, False, True, True]
