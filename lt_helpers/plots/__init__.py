"""The course's figures: the house style, showing a figure, the animation and the Lexis diagram."""

from lt_helpers.plots.animation import animate
from lt_helpers.plots.diagram import lexis
from lt_helpers.plots.showing import display_png, in_notebook, show, to_png
from lt_helpers.plots.style import COLORS, use_style

__all__ = [
    "COLORS",
    "animate",
    "display_png",
    "in_notebook",
    "lexis",
    "show",
    "to_png",
    "use_style",
]
