"""Families of claims beyond one filter. Each draws a true `Claim`, and each module weighs its own in `WEIGHTS`."""

from soundness.claims import Claim, Filter
from soundness.trees import N


def equal(left, right, *conditions, kind=None):
    """With a `kind`, the claim is about the filter h of that type and of length N."""
    return Claim((left, right), conditions=conditions, filters=(Filter("h", kind, N),) if kind else ())


def one_of(rng, *choices):
    return rng.choice(choices)
