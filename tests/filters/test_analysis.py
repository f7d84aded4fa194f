"""Type, amplitude, factors and delay, against SciPy and against values worked by hand."""

import json

import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal
from sympy import I, Rational, cos, pi, sin, sqrt

from symlin import SymlinError, analyze
from symlin.model.terms import omega

a, b = sympy.symbols("a b", real=True)
GRID = numpy.linspace(-3.1, 3.1, 41)


def on_grid(expression):
    return numpy.broadcast_to(sympy.lambdify(omega, expression, "numpy")(GRID), GRID.shape)


def assert_gives_response(found, taps, error=1e-12):
    amplitude = on_grid(found.amplitude)
    assert not numpy.iscomplexobj(amplitude)
    response = numpy.exp(1j * (float(found.beta) - float(found.delay) * GRID)) * amplitude
    assert numpy.allclose(response, signal.freqz(taps, worN=GRID)[1], rtol=0, atol=error)


@pytest.mark.parametrize(
    ("taps", "kind", "delay", "beta", "amplitude", "fixed", "cannot_be"),
    [
        ("1 2 3 2 1", "I", 2, 0, 3 + 4 * cos(omega) + 2 * cos(2 * omega), (1,), ()),
        ("1 2 2 1", "II", "3/2", 0, 4 * cos(omega / 2) + 2 * cos(3 * omega / 2), (1, 1), ("highpass", "bandstop")),
        (
            "1 2 0 -2 -1",
            "III",
            2,
            pi / 2,
            4 * sin(omega) + 2 * sin(2 * omega),
            (1, 0, -1),
            ("lowpass", "highpass", "bandstop"),
        ),
        ("0 0 -1 1 0", "IV", "5/2", pi / 2, -2 * sin(omega / 2), (1, -1), ("lowpass", "bandstop")),
        (
            "a b b a",
            "II",
            "3/2",
            0,
            2 * b * cos(omega / 2) + 2 * a * cos(3 * omega / 2),
            (1, 1),
            ("highpass", "bandstop"),
        ),
        ("-5", "I", 0, 0, -5, (1,), ()),
    ],
)
def test_the_four_types(taps, kind, delay, beta, amplitude, fixed, cannot_be):
    found = analyze(taps)
    assert (found.type, found.delay, found.beta, found.amplitude) == (kind, Rational(delay), beta, amplitude)
    assert (found.factors.Q, found.cannot_be, found.exact) == (fixed, cannot_be, True)


DESIGNS = {
    "firwin I": (signal.firwin(41, 0.3), "I"),
    "firwin II": (signal.firwin(40, 0.37), "II"),
    "firwin half-band": (signal.firwin(41, 0.5), "I"),
    "firls I": (signal.firls(31, [0, 0.3, 0.4, 1], [1, 1, 0, 0]), "I"),
    "firwin2 III": (signal.firwin2(31, [0, 0.5, 1], [0, 1, 0], antisymmetric=True), "III"),
    "remez I": (signal.remez(35, [0, 0.1, 0.2, 0.5], [1, 0]), "I"),
    "remez II": (signal.remez(36, [0, 0.1, 0.2, 0.5], [1, 0]), "II"),
    "remez III": (signal.remez(31, [0.05, 0.45], [1], type="hilbert"), "III"),
    "remez IV": (signal.remez(20, [0, 0.45], [1], type="differentiator"), "IV"),
    "shifted": (signal.firwin(30, 0.2) * numpy.exp(0.9j * numpy.arange(30) + 2j), "complex"),
    "single precision": (signal.firwin(21, 0.2).astype(numpy.float32), "I"),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_designs_agree_with_scipy(name):
    taps, kind = DESIGNS[name]
    found = analyze(taps)
    assert found.type == kind
    assert_gives_response(found, taps.astype(complex), 1e-7 if taps.dtype == numpy.float32 else 1e-12)
    for frequency in found.sign_changes:
        sides = [found.amplitude.evalf(30, subs={omega: frequency + step}) for step in (-1e-9, 1e-9)]
        assert sides[0] * sides[1] < 0
    inner = numpy.linspace(-3.14 if kind == "complex" else 0.001, 3.14, 20_000)
    crossings = numpy.count_nonzero(numpy.diff(numpy.sign(sympy.lambdify(omega, found.amplitude)(inner))))
    assert crossings == sum(inner[0] < float(frequency) < inner[-1] for frequency in found.sign_changes)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.integers(-9, 9), max_size=5), st.integers(1, 9), st.sampled_from([1, -1]), st.integers(-1, 4))
def test_every_form_of_the_amplitude_is_the_same(inner, end, sign, middle):
    half = [end, *inner]
    taps = half + ([] if middle < 0 else [middle * (sign > 0)]) + [sign * tap for tap in reversed(half)]
    found = analyze(taps)
    assert_gives_response(found, taps)
    factors = found.factors
    assert list(numpy.convolve(factors.Q, factors.P)) == taps
    assert factors.P[::-1] == factors.P and len(factors.P) % 2 == 1
    for form in (found.amplitude_in_cos, factors.Q0 * factors.P0):
        assert numpy.allclose(on_grid(form), on_grid(found.amplitude))
    assert (found.amplitude_in_cos / factors.Q0).atoms(cos, sin) <= {cos(omega)}


@pytest.mark.parametrize(
    ("taps", "beta"),
    [
        ([1, I], pi / 4),
        ([1, -I], 3 * pi / 4),
        ([I, 2 * I, I], pi / 2),
        ([1 + 2 * I, 3, 1 - 2 * I], 0),
        ([1 + I, 0, -1 + I], pi / 2),
        ([5, 2 + I, 3 + 4 * I], sympy.atan(Rational(1, 2))),
        ([5, -2 + I, 3 - 4 * I], pi - sympy.atan(Rational(1, 2))),
        ([sympy.exp(I * pi * n / 7) for n in range(4)], 3 * pi / 14),
    ],
)
def test_complex_taps_have_their_exact_beta(taps, beta):
    found = analyze(taps)
    assert (found.type, found.beta, found.exact) == ("complex", beta, True)
    assert_gives_response(found, [complex(tap) for tap in taps])
    assert numpy.allclose(on_grid(found.amplitude_in_cos), on_grid(found.amplitude))


@pytest.mark.parametrize(
    ("taps", "indices"),
    [
        ("1 2 3", (0, 2)),
        ("0 1 2 5 3 1", (2, 4)),
        ("1 2 5 -2 -1", (2, 2)),
        ("1 j 1", (1, 1)),
        ("a b c a", (1, 2)),
        ("1 2j", (0, 1)),
    ],
)
def test_the_first_pair_that_breaks_the_symmetry_is_named(taps, indices):
    found = analyze(taps)
    assert (found.type, found.amplitude, found.delay, found.cascade) == (None, None, None, None)
    assert found.mismatch.indices == indices


def test_equal_taps_are_recognised_however_they_are_written():
    assert analyze([sqrt(3 + 2 * sqrt(2)), 1, 1 + sqrt(2)]).type == "I"
    assert analyze([(a + b) ** 2, a**2 + 2 * a * b + b**2]).type == "II"
    assert analyze([sum(cos(2 * pi * k / 65) for k in range(1, 33)), Rational(1, 2)]).type == "IV"
    assert analyze([cos(pi / 7) * cos(2 * pi / 7) * cos(3 * pi / 7), Rational(1, 8)]).type == "II"
    assert analyze([(1 + sqrt(2)) ** 201, sympy.expand((1 + sqrt(2)) ** 201 + (1 - sqrt(2)) ** 201)]).type is None
    assert analyze([sqrt(2), sqrt(2) + Rational(1, 10**60)]).type is None


def test_only_floating_taps_get_a_tolerance():
    near = analyze("1.0 3 1.000002")
    assert (near.type, near.exact, near.taps[0]) == ("I", False, Rational("1.000001"))
    assert float(near.defect) == pytest.approx(2e-6 / 3, rel=0.01)
    assert analyze("1.0 3 1.000004").type is None
    assert analyze("1.0 3 1.000004", tolerance=1e-5).type == "I"
    assert analyze("1.0 3 1.000002", tolerance=0).type is None
    assert analyze([10**9, 1, 10**9 + 1]).type is None
    assert analyze("1 3 1000000001/1000000000").type is None


def test_a_tiny_end_tap_may_mirror_a_zero():
    found = analyze([0.0, 1.0, 2.0, 1.0, 1e-18])
    assert (found.type, found.length, found.offset, found.delay, found.exact) == ("I", 5, 0, 2, False)


@pytest.mark.parametrize("taps", [[1e-17, 1.0, 2.0, 1.0], [1.0, 2.0, 1.0, -1e-17], [1e-9, 1.0, 2.0, 1.0]])
def test_dust_at_one_end_is_set_aside_and_named(taps):
    found = analyze(taps)
    assert (found.type, found.taps, found.exact) == ("I", (1, 2, 1), False)
    assert "rounding dust" in found.render()
    assert analyze(taps, tolerance=0).type is None


def test_dust_in_a_half_band_design_needs_no_multiplier():
    assert analyze(signal.firwin(31, 0.5)).multipliers.direct == 17
    longer = analyze(signal.firwin(33, 0.5))
    assert (longer.length, longer.multipliers.direct, longer.multipliers.folded) == (33, 17, 9)


def test_the_smooth_tail_of_a_window_is_not_dust():
    assert analyze(signal.windows.gaussian(41, 2), locate=False).length == 41


@pytest.mark.parametrize("taps", [signal.remez(101, [0, 0.2, 0.25, 0.5], [1, 0]), signal.firwin(200, 0.31)])
def test_sections_can_be_run_in_their_order(taps):
    cascade = analyze(taps).cascade
    impulse = float(cascade.gain) * signal.unit_impulse(len(taps))
    for section in cascade.sections:
        for _ in range(section.multiplicity):
            impulse = signal.lfilter([float(tap) for tap in section.taps], 1, impulse)
    assert abs(impulse - taps).max() < 1e-11


def test_the_group_delay_is_defined_at_zeros_on_the_circle():
    assert analyze([1, 1, 1, 1]).group_delay.subs(omega, pi / 2) == Rational(3, 2)
    # (1 + z^-2)(2 + z^-1): the second factor's delay is (1 + 2 cos)/(5 + 4 cos).
    assert analyze([0, 2, 1, 2, 1]).group_delay.subs(omega, pi / 2) == 2 + Rational(1, 5)


@pytest.mark.parametrize("taps", [[3, 1, -2, 5], [0, 2, 1j, 1 + 1j], [2, sqrt(2), 1]])
def test_a_varying_group_delay_agrees_with_scipy(taps):
    expected = signal.group_delay(([complex(tap) for tap in taps], [1]), w=GRID)[1]
    assert numpy.allclose(on_grid(analyze(taps).group_delay), expected)


def test_folding_skips_zero_taps():
    multipliers = analyze([-1, 0, 9, 16, 9, 0, -1]).multipliers
    assert (multipliers.direct, multipliers.folded) == (5, 3)


def test_the_dictionary_is_json_that_sympy_reads_back():
    data = json.loads(json.dumps(analyze("0 1 2 2 1").to_dict()))
    expected = {"length": 4, "offset": 1, "type": "II", "exact": True, "delay": "5/2", "beta": "0"}
    assert expected.items() <= data.items()
    assert data["amplitude"] == "4*cos(omega/2) + 2*cos(3*omega/2)"
    assert {"at_one": 0, "at_minus_one": 1, "on_circle": 3, "inside": 0, "outside": 0}.items() <= data["zeros"].items()


@pytest.mark.parametrize("taps", ["beta E N E beta", "a-b 1/3 -1 1/3 a-b", "-1/2 √2 -√2 1/2", "1+2j 3 1-2j", [1] * 701])
def test_the_written_amplitude_is_the_amplitude(taps):
    found = analyze(taps, locate=False)
    plain = found.amplitude.xreplace({symbol: sympy.Symbol(symbol.name) for symbol in found.amplitude.free_symbols})
    assert sympy.sympify(found.to_dict()["amplitude"]) == plain


@pytest.mark.parametrize(
    ("taps", "options", "message"),
    [
        ([], {}, "no taps"),
        ([0, 0.0], {}, "every tap is zero"),
        ("1 1", {"tolerance": -1}, "tolerance"),
        ("1 1", {"tolerance": float("nan")}, "tolerance"),
        ("1 1", {"digits": 0}, "digits"),
        ("1 1", {"digits": 10**9}, "limit"),
        ("1 1", {"width": 0}, "width"),
    ],
)
def test_bad_input(taps, options, message):
    with pytest.raises(SymlinError, match=message):
        analyze(taps, **options)
