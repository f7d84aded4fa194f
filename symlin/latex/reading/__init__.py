"""Syntax trees to SymPy terms, under one interpretation of whatever is ambiguous."""
