"""Linear phase forces the symmetry of the taps, and fixes the delay."""

import sympy

from symlin.model.document import Block, Reference, Section, listed
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import (
    Cases,
    Conjugate,
    ImaginaryPart,
    N,
    Named,
    NamedSequence,
    RealPart,
    Remainder,
    Sin,
    beta,
    n,
    omega,
    z,
)
from symlin.theory import moves
from symlin.theory.lesson import EVERY_TAP, Lesson, equals, setting_of
from symlin.theory.moves.definitions import defining_sum
from symlin.theory.moves.symmetries import opposite_tap
from symlin.theory.shapes import conjugate, plus, power, times, total, turn

alpha = sympy.Symbol("alpha", real=True)
_ANY, _LINEAR = Filter(Symmetry.GENERAL_COMPLEX), Filter(Symmetry.COMPLEX)


def undelayed(frequency: sympy.Expr = omega) -> Named:
    return Named("B", frequency)


def undelayed_response(delay: sympy.Expr = alpha) -> sympy.Expr:
    return times(turn(-beta), turn(delay * omega), _ANY.response())


def _delay(lesson: Lesson) -> tuple[Section, sympy.Expr]:
    stretched = NamedSequence("u", n)
    setting = setting_of(_ANY).defining(undelayed(), undelayed_response())
    setting = setting.defining(stretched, Cases(_ANY.tap(n / 2), sympy.Eq(Remainder(n, 2), 0), 0, sympy.true))
    frequency = 2 * alpha - 2 * n
    expansion = times(turn(-beta), total(times(_ANY.tap(n), turn(omega * frequency)), n, 0, N - 1))
    highest, highest_conjugate = frequency.subs(n, 0), -frequency.subs(n, N - 1)
    excess = sympy.expand(highest - highest_conjugate)
    delay = -excess.subs(alpha, 0) / excess.coeff(alpha)
    written = lesson.derive("necessity:expansion", undelayed(2 * omega), setting).then(
        expansion, "write out the response"
    )
    blocks: list[Block] = [
        lesson.say(
            "Let the taps be complex, with {} and {} not zero. Suppose that the phase is linear, with some real delay "
            "{} and constant phase {}. That is to say that this function is real:",
            *(_ANY.tap(0), _ANY.tap(N - 1), alpha, beta),
        ),
        lesson.define("necessity:undelayed", undelayed(), setting).chain(),
        lesson.say(
            "An even number of taps cannot be centred on a sample. Upsampling removes that difficulty: with a zero "
            "between each two taps,"
        ),
        lesson.define("necessity:upsampled", stretched, setting).chain(),
        lesson.say("the length becomes {}, which is odd, and the transform is", 2 * N - 1),
        lesson.derive("necessity:upsampling", total(times(stretched, power(z, -n)), n, 0, 2 * N - 2), setting)
        .then(defining_sum(_ANY.transform(z**2), _ANY), "only even samples count", main=False)
        .by(moves.recognise(_ANY.transform(z**2)))
        .chain(),
        lesson.say("So the upsampled sequence, advanced by {} samples, has the response", 2 * alpha),
        (expanded := written.chain()),
        lesson.say("and its conjugate is"),
        lesson.derive("necessity:conjugate", Conjugate(undelayed(2 * omega)), setting)
        .by(moves.use(expanded), moves.conjugate, saying="conjugate each term")
        .chain(),
        lesson.say(
            "These are the same function, so by {} they have the same highest frequency. In the first it is {}, from "
            "the first tap. In the second it is {}, from the last. Hence {}: a whole number of samples for the "
            "upsampled sequence, and a whole or a half number for the filter.",
            *(Reference("lemma:uniqueness"), highest, highest_conjugate, equals(alpha, delay)),
        ),
    ]
    return lesson.section("necessity:delay", "The delay", blocks, alpha=delay), delay


def _symmetry(lesson: Lesson, delay: sympy.Expr) -> Section:
    centred = Named("C", omega)
    setting = setting_of(_ANY).defining(centred, undelayed_response(delay))
    tap, opposite = times(turn(-beta), _ANY.tap(n)), times(turn(-beta), _ANY.tap(N - 1 - n))
    wave = turn(omega * (delay - n))
    coefficient = plus(tap, times(-1, conjugate(opposite)))
    halves = total(times(tap, wave), n, 0, N - 1)
    blocks: list[Block] = [
        lesson.say("With that delay the real function is"),
        lesson.define("necessity:centred", centred, setting).chain(),
        lesson.say("and this difference must vanish at every frequency:"),
        lesson.derive("necessity:difference", plus(centred, times(-1, Conjugate(centred))), setting)
        .then(plus(halves, times(-1, conjugate(halves))), "write out the response", main=False)
        .reindexing(moves.reindex(N - 1 - n).on(-1))
        .then(total(times(coefficient, wave), n, 0, N - 1), "pair the terms")
        .chain(),
        lesson.say("So each of its coefficients is zero, and the taps have conjugate symmetry:"),
        lesson.derive("necessity:symmetry", _ANY.tap(n), setting, EVERY_TAP)
        .by_lemma(opposite_tap(_LINEAR, n), "uniqueness", times(turn(beta), coefficient))
        .chain(),
    ]
    return lesson.section("necessity:taps", "The symmetry", blocks)


def _real_taps(lesson: Lesson) -> Section:
    real, twice = Filter(Symmetry.GENERAL), turn(2 * beta)
    phases = sorted(sympy.solveset(sympy.sin(2 * beta), beta, sympy.Interval.Ropen(0, sympy.pi)))
    setting, response, reflected = setting_of(real), real.response(), real.response(-omega)

    def reflected_part(name: str, part: type) -> Block:
        image = times(lesson.sign(part(reflected), part(response), setting), part(response))
        draft = lesson.derive(f"necessity:{name}-part", part(reflected), setting)
        return draft.then(image, "by {}", Reference("necessity:hermitian")).chain()

    blocks: list[Block] = [
        lesson.say(
            "If the taps are real, then {} makes {} the ratio of the two end taps, which is real. So we need a zero of",
            Reference("necessity:symmetry"),
            twice,
        ),
        lesson.derive("necessity:imaginary", ImaginaryPart(twice), setting)
        .then(Sin(2 * beta), "Euler's formula")
        .chain(),
        lesson.say(
            "Thus {} is a multiple of {}. It may be taken as {}, where {} is {}: real taps with linear phase are "
            "symmetric or antisymmetric, and there are no types beyond the four.",
            *(beta, phases[1] - phases[0], listed(phases, "or"), twice, listed([turn(2 * b) for b in phases], "or")),
        ),
        lesson.say("The same two cases show at zero frequency for any real filter, of linear phase or not. We have"),
        lesson.derive("necessity:hermitian", reflected, setting)
        .by(moves.unfold)
        .then(Conjugate(response), "the taps are real")
        .chain(),
        lesson.say("so the real part of the response is even,"),
        reflected_part("real", RealPart),
        lesson.say("and its imaginary part is odd:"),
        reflected_part("imaginary", ImaginaryPart),
        lesson.say(
            "By {}, near {} the real part goes as an even power of {} and the imaginary part as an odd one, unless it "
            "is zero throughout, so one of them outweighs the other. If it is the real part, the phase tends to {} or "
            "{} from both sides, and is continuous. If it is the imaginary part, the response has a zero there, and "
            "the phase jumps by {} between {} and {}.",
            *(Reference("lemma:order"), equals(omega, 0), omega, 0, sympy.pi, sympy.pi, -sympy.pi / 2, sympy.pi / 2),
        ),
    ]
    return lesson.section("necessity:real", "Real taps", blocks, phases=sympy.FiniteSet(*phases))


def develop(lesson: Lesson) -> Section:
    first, delay = _delay(lesson)
    opening = lesson.say(
        "Symmetric and antisymmetric taps have linear phase. Conversely, linear phase forces a symmetry on "
        "the taps, once any that are zero at the ends are set aside."
    )
    blocks: list[Block] = [opening, first, _symmetry(lesson, delay), _real_taps(lesson)]
    return lesson.section("necessity", "Linear phase forces symmetry", blocks)
