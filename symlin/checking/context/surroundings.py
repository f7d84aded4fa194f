"""What the text around a formula says of it."""

from dataclasses import dataclass

from symlin.latex.kinds import REAL_TYPES, Kind


@dataclass(frozen=True)
class Expectation:
    """A formula is tried for the `likely` kinds first. It is a mistake if it holds only outside the `allowed` ones.

    With `each`, it is a mistake unless it holds for each likely kind.
    """

    likely: tuple[Kind, ...] = REAL_TYPES
    allowed: tuple[Kind, ...] = REAL_TYPES
    each: bool = False
    origin: str = ""
    stated: bool = False  # in the formula's own sentence


@dataclass(frozen=True)
class Surroundings:
    """The strings are the words that gave the hint."""

    expectation: Expectation = Expectation()
    origin: str = "this formula"
    level: int = 0
    hypothesis: str | None = None  # it is supposed, required or to be solved
    simplified: str | None = None  # it is said to be ideal, or to leave something out
    disowned: str | None = None  # the text itself says that it may be wrong
    other_subject: str | None = None
    special_filter: str | None = None  # taps with more constraints than a symmetry
    on_topic: bool = True
    linear_phase: bool = False  # the passage speaks of it
    speaks_of_phase: bool = False  # its own sentence does
    speaks_of_delay: bool = False
    complex_taps: bool = False
    rewritten: bool = False  # it is said to be another form of what came before
    forced: bool = False  # it is said to hold of necessity
    unsure: bool = False  # it is one of several side by side, as in a table
    imaginary_amplitude: bool = False  # the amplitude is about to be written out, with a factor j
