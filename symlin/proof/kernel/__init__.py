"""The trusted part: the only code that can make a `Theorem`.

Read it in this order: atoms, roots, ring, regions, division, order, sums, closing, binding, convergence, functions,
samples, meaning, signs, theorem.
"""

from symlin.proof.kernel.theorem import Gap, Theorem, gaps, prove

__all__ = ["Gap", "Theorem", "gaps", "prove"]
