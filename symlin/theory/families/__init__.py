"""The worked derivation of a filter whose taps are given by a formula."""
