"""Checks many documents: on every core, and without doing again what an earlier run has done."""
