"""What stands around the topics: the conventions before them, and the account of the proofs after."""

from collections.abc import Iterator, Sequence

import sympy

from symlin.model.document import Basis, Block, Chain, Paragraph, Reference, Relation, Section, listed, text
from symlin.model.filters import Filter, Symmetry
from symlin.model.terms import N, beta, n, omega
from symlin.theory import moves
from symlin.theory.lesson import EVERY_TAP, Lesson, equals, setting_of
from symlin.theory.shapes import times, turn


def conventions(lesson: Lesson) -> Section:
    filter, linear = Filter(Symmetry.GENERAL), Filter(Symmetry.COMPLEX)

    def defined(name: str, term: sympy.Expr) -> Chain:
        return lesson.derive(f"conventions:{name}", term, setting_of(filter)).by(moves.unfold).chain()

    # The letter is named even where the length is a number, since parities and general sections speak of it.
    sizes = (size if lesson.length is None else equals(size, lesson.spelt(size)) for size in (N, N - 1))
    blocks: list[Block] = [
        Paragraph(
            text("A filter of length {} and order {} ", *sizes)
            + lesson.text(
                "has taps {} for {}, and is zero elsewhere. Its transfer function is", filter.tap(n), EVERY_TAP
            )
        ),
        defined("transform", filter.transform()),
        lesson.say("and on the unit circle that is its frequency response,"),
        defined("response", filter.response()),
        lesson.say(
            "The filter has linear phase if its response is a delay and a constant phase times a real function of "
            "either sign, the amplitude. If the end taps are not zero, that delay can only be {}. With {},",
            linear.delay,
            Relation((0, "<=", beta, "<", sympy.pi)),
        ),
        lesson.derive("conventions:amplitude", linear.response(), setting_of(linear))
        .by_definition(times(turn(beta), turn(-omega * linear.delay), linear.amplitude()))
        .chain(),
        lesson.say(
            "The amplitude is a function of {} itself, and unlike the response it need not repeat after {}. A sum "
            "whose upper limit is below its lower limit is empty. An identity holds wherever its denominators are not "
            "zero.",
            *(omega, 2 * sympy.pi),
        ),
    ]
    return lesson.section("conventions", "Conventions", blocks)


def _chains(blocks: Sequence[Block]) -> Iterator[Chain]:
    for block in blocks:
        if isinstance(block, Section):
            yield from _chains(block.blocks)
        elif isinstance(block, Chain):
            yield block


def closing_note(lesson: Lesson, sections: Sequence[Section], lemmas: Sequence[str]) -> Section:
    chains = list(_chains(sections))
    proved = sum(step.basis is Basis.PROVED for chain in chains for step in chain.steps)
    lengths = sorted({length for chain in chains for length in chain.lengths})
    scope = "for every length that the type allows" if lesson.length is None else "for the lengths that they state"
    entries = f", and {lesson.tally.entries} more equations behind its tables and text" if lesson.tally.entries else ""
    among = f"at lengths from {lengths[0]} to {lengths[-1]}" if len(lengths) > 1 else f"at length {lengths[0]}"
    account = text(
        f"symlin proved the {proved} steps of this report that are no definitions{entries}, each by exact algebra, "
        f"for all taps and {scope}. Apart from that proof, symlin evaluated both sides of each from the definitions, "
        f"{among}, and found them equal to {lesson.digits} digits."
    )
    cited = [Reference(label) for label in lemmas]
    if cited:
        account += text(" The reasoning in words also rests on {}, cited and not proved here.", listed(list(cited)))
    return Section("proofs", text("What was proved"), (Paragraph(account),))
