"""Makes the proved repairs of errors in the author's own files."""
