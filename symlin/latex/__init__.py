"""Typed mathematics, to syntax, to terms and claims in a given scope."""
