"""Derivations of the user's own identities: found by a search, or written by hand."""

from symlin.proving.by_hand import Derivation
from symlin.proving.proof import Proof
from symlin.proving.proofs import NotProved, prove

__all__ = ["Derivation", "NotProved", "Proof", "prove"]
