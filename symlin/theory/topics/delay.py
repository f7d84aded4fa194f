"""Fractional delay as band-limited interpolation, and what it implies for linear phase."""

import sympy

from symlin.model.claims import Setting
from symlin.model.document import Block, Figure, Reference, Relation, Section
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import Conjugate, Modulus, N, Named, Quotient, RealPart, Sin, Sinc, beta, k, n, omega, z
from symlin.theory import examples, moves
from symlin.theory.lesson import Lesson, equals, setting_of
from symlin.theory.shapes import plus, power, times, total, turn
from symlin.theory.topics.complex import mean_over_period
from symlin.theory.topics.necessity import alpha, undelayed, undelayed_response

t = sympy.Symbol("t", real=True)
_FILTER = Filter(Symmetry.GENERAL_COMPLEX)


def _signal(time: sympy.Expr = t) -> Named:
    return Named("x", time)


def _over_taps(weight: sympy.Expr) -> sympy.Expr:
    return total(times(_FILTER.tap(k), weight), k, 0, N - 1)


_SETTING = setting_of(_FILTER).defining(_signal(), _over_taps(Sinc(t - k)))


def _interpolation(lesson: Lesson) -> Section:
    delayed = mean_over_period(times(_FILTER.response(), turn(-omega * alpha), turn(omega * n)))
    panel = {"taps": examples.SMOOTH, "delay": sympy.Rational(7, 4)}
    blocks: list[Block] = [
        lesson.say(
            "What does a delay of {} samples mean if {} is not an integer? With {}, the band-limited signal through "
            "the taps is",
            *(alpha, alpha, equals(Sinc(t), Quotient(Sin(sympy.pi * t), sympy.pi * t))),
        ),
        lesson.define("delay:signal", _signal(), _SETTING).chain(),
        lesson.say("At each integer all the terms but one vanish:"),
        lesson.derive("delay:samples", _signal(n), _SETTING).then(_FILTER.tap(n), "zeros of the sinc").chain(),
        lesson.say("Now multiply the response by {} and take the inverse transform:", turn(-omega * alpha)),
        lesson.derive("delay:ideal", delayed, _SETTING)
        .then(_over_taps(mean_over_period(turn(omega * (n - alpha - k)))), "write out the response", main=False)
        .by(moves.orthogonality)
        .by(moves.recognise(_signal(n - alpha)), saying=lesson.text("by {}", Reference("delay:signal")))
        .chain(),
        lesson.say("So the ideal delay interpolates, shifts, and samples again ({}).", Reference("delay:figure")),
        Figure(
            "delay:figure",
            lesson.text("A delay of {} samples, as a shift of the band-limited signal.", panel["delay"]),
            "delay",
            {"panels": (panel,)},
        ),
    ]
    return lesson.section("delay:interpolation", "The ideal delay", blocks)


def _half_integer(lesson: Lesson) -> Section:
    setting, real = _SETTING.defining(undelayed(), undelayed_response()), undelayed()
    sine, scale = Sin(sympy.pi * t), Quotient(Sin(sympy.pi * t), sympy.pi)
    imbalance = plus(_signal(alpha + t), times(-1, turn(2 * beta), Conjugate(_signal(alpha - t))))
    blocks: list[Block] = [
        lesson.say("Away from the integers, every sinc has the same sine in its numerator:"),
        lesson.derive("delay:fractions", _signal(), _SETTING)
        .by(moves.unfold, moves.trigonometry, saying="write out the sinc", main=False)
        .then(times(scale, _over_taps(Quotient(power(-1, k), t - k))), "take out {}", sine)
        .chain(),
        lesson.say(
            "Over a common denominator the sum has a numerator of degree at most {}, which is not zero unless all the "
            "taps are. By {}, the signal has at most {} zeros that are not integers.",
            *(N - 1, Reference("lemma:roots"), N - 1),
        ),
        lesson.say("Suppose now that the phase is linear with delay {}, so that this function is real:", alpha),
        lesson.define("delay:undelayed", real, setting).chain(),
        lesson.say("Then the signal has conjugate symmetry about {}, for this difference vanishes:", alpha),
        lesson.derive("delay:symmetry", imbalance, setting)
        .then(
            times(turn(beta), mean_over_period(times(plus(real, times(-1, Conjugate(real))), turn(omega * t)))),
            "as in {}",
            Reference("delay:ideal"),
        )
        .chain(),
        lesson.say(
            "The signal is zero at every integer {} beyond the taps, and so also at its mirror image {}. Those are "
            "infinitely many zeros, and only finitely many may lie off the integers. Hence {} is an integer.",
            *(n, 2 * alpha - n, 2 * alpha),
        ),
    ]
    return lesson.section("delay:half-integer", "The delay is a whole or a half number", blocks)


def _rational(lesson: Lesson) -> Section:
    response, transform = Named("Y", omega), Named("T", z)
    setting = Setting().defining(response, times(turn(beta), turn(-omega * alpha), RealPart(Named("R", omega))))
    blocks: list[Block] = [
        lesson.say(
            "Could a recursive filter have linear phase? Whatever its length, a linear-phase response is a delay and "
            "a constant phase times the real part of some function:"
        ),
        lesson.define("delay:any-response", response, setting).chain(),
        lesson.say("It differs from its conjugate only by a delay and a constant:"),
        lesson.derive("delay:ratio", response, setting)
        .then(times(turn(2 * beta), turn(-2 * omega * alpha), Conjugate(response)), "the last factor is real")
        .chain(),
        lesson.say(
            "Let it be the response of a rational {} with real coefficients. On the unit circle the conjugate is then "
            "{}, so by {} the ratio of the two is a constant times {} everywhere. A pole at some {} with {} would thus "
            "bring one at {}, outside the circle. By {}, a causal and stable filter has none there. So its poles all "
            "lie at the origin: a real, causal, stable, rational filter with linear phase is FIR.",
            *(transform, Named(transform.name, 1 / z), Reference("lemma:rational"), power(z, -2 * alpha), z),
            *(Relation((0, "<", Modulus(z), "<", 1)), 1 / z, Reference("lemma:poles")),
        ),
    ]
    return lesson.section("delay:rational", "Rational filters", blocks)


def develop(lesson: Lesson) -> Section:
    blocks: list[Block] = [_interpolation(lesson), _half_integer(lesson), _rational(lesson)]
    return lesson.section("delay", "Fractional delay", blocks)
