"""Turns notes, in any of their formats, into passages: headings, prose, formulas and directives."""

from symlin.checking.documents.files import read_documents, read_text

__all__ = ["read_documents", "read_text"]
