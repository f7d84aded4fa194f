"""The named moves of which derivations are made. Each computes the next term; the prover then decides the step."""

from symlin.theory.moves.algebra import expand, factor
from symlin.theory.moves.conjugates import conjugate, modulus
from symlin.theory.moves.definitions import linear_phase, on_circle, recognise, unfold, write_out
from symlin.theory.moves.definitions import use as use
from symlin.theory.moves.move import Move, Rewrite
from symlin.theory.moves.ranges import choose_case, reindex, sift, split, trim
from symlin.theory.moves.sums import constants_out, distribute, geometric, orthogonality, pair, swap
from symlin.theory.moves.symmetries import mirror, symmetry, zero_tap
from symlin.theory.moves.waves import euler, parity, trigonometry

__all__ = [
    "Move",
    "Rewrite",
    "choose_case",
    "conjugate",
    "constants_out",
    "distribute",
    "euler",
    "expand",
    "factor",
    "geometric",
    "linear_phase",
    "mirror",
    "modulus",
    "on_circle",
    "orthogonality",
    "pair",
    "parity",
    "recognise",
    "reindex",
    "sift",
    "split",
    "swap",
    "symmetry",
    "trigonometry",
    "trim",
    "unfold",
    "write_out",
    "zero_tap",
]
