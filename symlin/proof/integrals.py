"""Evaluates integrals. One whose integrand has cases is cut where they change."""

from collections.abc import Iterator
from itertools import pairwise

import sympy

from symlin.model import limits, terms
from symlin.proof import effort
from symlin.proof.arithmetic import Balls, CannotEvaluate, Number, Pair, Undefined
from symlin.proof.calculator import Calculator, Scope, is_affine

_BRANCHED = (terms.Log, terms.Angle, terms.ArcTan, terms.Slope, terms.Named)
_PARTS_A_STEP = 8
_CUTS = (sympy.Rational(389, 1009), sympy.Rational(617, 1013))  # no rule has a node at a simple fraction of the way


def integrated(calculator: Calculator, term: terms.Integration, scope: Scope) -> Number:
    calculator.arithmetic.leave_analytic()
    body, variable, *ends = term.args
    values = [calculator.lifted(calculator.value(end, scope)) for end in ends]
    if any(isinstance(end, Pair) for end in values):
        raise CannotEvaluate("an integral's limit is differentiated or integrated")
    if not all(map(calculator.arithmetic.may_be_real, values)):
        raise CannotEvaluate("an integral has a limit that is not real")
    switches = dict(_switches(body, variable, scope))
    if not switches:
        return _smooth(calculator, body, variable, scope, *values)
    lower, upper = (calculator.exactly(end, scope) for end in ends)
    lines = {part: calculator.exactly(line, scope, {variable: variable}) for part, line in switches.items()}
    roots = {-line.subs(variable, 0) / line.diff(variable) for line in lines.values() if line.has(variable)}
    if not all(x.is_real for x in (lower, upper, *roots)):
        raise CannotEvaluate("a condition within an integral is not real")
    cuts = sorted({lower, upper, *(x for x in roots if (x - lower) * (upper - x) > 0)}, reverse=bool(upper < lower))
    parts = []
    for start, end in pairwise(cuts):
        signs = {part: sympy.sign(line.subs(variable, (start + end) / 2)) for part, line in lines.items()}
        piece = [calculator.lifted(calculator.value(x, {})) for x in (start, end)]
        parts.append(_smooth(calculator, _settled(body, signs), variable, scope, *piece))
    return calculator.total(parts)


def _switches(term: sympy.Basic, variable: sympy.Symbol, scope: Scope) -> Iterator[tuple[sympy.Basic, sympy.Basic]]:
    """Each comparison or modulus that turns on the sign of an affine function of the variable, with that function."""
    if variable not in term.free_symbols:
        return
    line = terms.difference(*term.args) if isinstance(term, sympy.Rel) else None
    line = term.args[0] if terms.kind(term) is terms.Modulus and not term.has(sympy.I) else line
    if line is not None and is_affine(line, variable) and line.free_symbols <= {variable, *scope}:
        yield term, line
    elif isinstance(term, terms.Binder | terms.Slope):
        if term.args[1] != variable:
            inner = {symbol: value for symbol, value in scope.items() if symbol != term.args[1]}
            yield from _switches(term.args[0], variable, inner)
    else:
        yield from (found for arg in term.args for found in _switches(arg, variable, scope))


def _settled(term: sympy.Basic, signs: dict[sympy.Basic, sympy.Expr]) -> sympy.Basic:
    if term in signs:
        return term.func(signs[term], 0) if isinstance(term, sympy.Rel) else terms.Factors(signs[term], term.args[0])
    return terms.rebuilt(term, [_settled(arg, signs) for arg in term.args]) if term.has(*signs) else term


def _smooth(
    calculator: Calculator, body: sympy.Basic, variable: sympy.Symbol, scope: Scope, lower: Number, upper: Number
) -> Number:
    steps = 1 + len(terms.parts_of(body, sympy.Basic)) // _PARTS_A_STEP

    def integrand(t: Number) -> Number:
        limits.check_time()
        effort.spend(steps)
        return calculator.lifted(calculator.value(body, scope | {variable: t}))

    balls = calculator.arithmetic
    if not (isinstance(balls, Balls) and _has_only_real_poles(body, variable)):
        return balls.integral(integrand, lower, upper)
    # If the integral exists, its singular points are removable. At a true pole the two ways of cutting disagree.
    cuts = (lower + (upper - lower) * share.p / share.q for share in _CUTS)
    first, second = (
        balls.integral(integrand, lower, cut, removable=True) + balls.integral(integrand, cut, upper, removable=True)
        for cut in cuts
    )
    if not first.overlaps(second):
        raise Undefined
    return first


def _has_only_real_poles(body: sympy.Basic, variable: sympy.Symbol) -> bool:
    """Whether it divides by something that varies, and is analytic off the real axis, as sin(Nω/2)/sin(ω/2) is."""
    divisors, pending = [], [body]
    for term in pending:
        node, args = terms.kind(term), term.args
        if variable not in term.free_symbols:
            continue
        power = args[1] if node is terms.Power and variable in args[0].free_symbols else None
        squared = power is not None and terms.kind(args[0]) is terms.Modulus and power.is_even
        rooted = power is not None and not power.is_integer
        if (
            node in (*_BRANCHED, terms.Modulus)
            or rooted
            or (node is terms.Transform and terms.kind(args[1]) is not terms.Exp)
        ):
            return False
        divisors += [args[1]] if node is terms.Quotient else []
        divisors += [args[0]] if power is not None and not power.is_nonnegative else []
        pending += args[0].args if squared else args
    varying = [divisor for divisor in divisors if variable in divisor.free_symbols]
    return bool(varying) and all(_has_only_real_zeros(divisor, variable) for divisor in varying)


def _has_only_real_zeros(term: sympy.Basic, variable: sympy.Symbol) -> bool:
    node, args = terms.kind(term), term.args
    if variable not in term.free_symbols:
        return True
    if node is sympy.Mul or (node is terms.Power and args[1].is_Integer):
        return all(_has_only_real_zeros(arg, variable) for arg in args)
    line = args[0] if node in (terms.Sin, terms.Cos) else term
    return (
        is_affine(line, variable)
        and all(atom.is_real for atom in line.atoms() if atom.is_Atom)
        and not line.has(terms.Applied, terms.Power, sympy.Pow, terms.Log)
    )
