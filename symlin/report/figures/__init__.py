"""Figures: each kind is drawn once, as a scene, which prints as SVG and as a LaTeX picture."""

from symlin.model.document import Figure
from symlin.model.errors import InternalError
from symlin.report.edition import Edition
from symlin.report.figures.scene import Scene


def draw(figure: Figure, edition: Edition, width: float) -> Scene:
    """`width` is in points."""
    from symlin.report.figures import plane, plots  # NumPy is loaded only for a figure

    kinds = {
        "taps": plots.taps,
        "response": plots.response,
        "filter": plots.one_filter,
        "decibels": plots.decibels,
        "factors": plots.factors,
        "delay": plots.delay,
        "zeros": plane.zeros,
    }
    if figure.kind not in kinds:
        raise InternalError(f"no figure of kind {figure.kind!r}")
    return kinds[figure.kind](figure.data["panels"], edition, width)
