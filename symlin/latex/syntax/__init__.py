"""LaTeX to syntax trees that keep their source positions. Nothing here knows what a name means."""
