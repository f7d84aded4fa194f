"""Turns symlin's terms into stock SymPy expressions, for `subs`, `lambdify` and `sympy.latex`."""

from collections.abc import Callable

import sympy

from symlin.model import terms

_STOCK: dict[type, Callable[..., sympy.Basic]] = {
    terms.Terms: sympy.Add,
    terms.Factors: sympy.Mul,
    terms.Quotient: lambda top, bottom: top / bottom,
    terms.Power: sympy.Pow,
    terms.Exp: sympy.exp,
    terms.Cos: sympy.cos,
    terms.Sin: sympy.sin,
    terms.Sinc: lambda x: sympy.sinc(sympy.pi * x),
    terms.Log: sympy.log,
    terms.Angle: sympy.arg,
    terms.ArcTan: sympy.atan,
    terms.Factorial: sympy.factorial,
    terms.Binomial: sympy.binomial,
    terms.Product: lambda body, *limits: sympy.Product(body, limits),
    terms.Limit: sympy.Limit,
    terms.Conjugate: sympy.conjugate,
    terms.Modulus: sympy.Abs,
    terms.RealPart: sympy.re,
    terms.ImaginaryPart: sympy.im,
    terms.Floor: sympy.floor,
    terms.Ceiling: sympy.ceiling,
    terms.Remainder: sympy.Mod,
    terms.Delta: lambda x: sympy.KroneckerDelta(x, 0),
    terms.Cases: lambda *parts: sympy.Piecewise(*zip(parts[::2], parts[1::2], strict=True)),
    terms.Summation: lambda body, *limits: sympy.Sum(body, limits),
    terms.Integration: lambda body, *limits: sympy.Integral(body, limits),
    terms.At: sympy.Subs,
    terms.Slope: sympy.Derivative,
    terms.Tap: lambda name, index: sympy.IndexedBase(name.name)[index],
    terms.Transform: lambda name, point: sympy.Function(name.name.upper())(point),
    terms.Response: lambda name, frequency: sympy.Function(name.name.upper())(sympy.exp(sympy.I * frequency)),
    terms.Amplitude: lambda name, frequency: sympy.Function("A", real=True)(frequency),
    terms.Named: lambda name, *xs: sympy.Function(name.name)(*xs) if xs else sympy.Symbol(name.name),
    terms.NamedSequence: lambda name, *xs: sympy.IndexedBase(name.name)[xs],
    terms.NamedSample: lambda name, *xs: sympy.IndexedBase(name.name)[xs],
}


def to_sympy(term: sympy.Basic) -> sympy.Basic:
    """Taps become `IndexedBase("h")[n]`, and sums become `Sum`."""
    if not term.args:
        return term
    parts = list(map(to_sympy, term.args))
    return _STOCK[type(term)](*parts) if type(term) in _STOCK else terms.rebuilt(term, parts)
