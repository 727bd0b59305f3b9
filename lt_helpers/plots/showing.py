"""Showing a finished figure, with its source line and a text alternative."""

import base64
import html
import io
import re
import sys
import textwrap
from typing import TYPE_CHECKING, Any

from lt_helpers.errors import LabsError
from lt_helpers.plots.style import LABELS, source_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DPI = 110
SOURCE_LETTERS_PER_INCH = 16
FACET = re.compile(r"\b(?:Country|Gender|Area|Year) = ")


def show(figure: Any, description: str, source: Any, title: str = "") -> None:
    """Show a Figure, an Axes or a seaborn grid in the course's style.

    description: what the figure shows, for a reader who cannot see it.
    source: the frame that ``lt.load_...`` gave, a text, or a list of those, for the source line.
    title: a heading over the whole figure.
    """
    import matplotlib.pyplot as plt
    from matplotlib.figure import Figure

    whole = getattr(figure, "figure", None)
    if not isinstance(whole, Figure):
        raise LabsError(
            f"lt.show needs a figure, and was given {figure!r:.60}. If that comes from your own "
            "function, end the function by returning the grid or the figure."
        )
    plt.close(whole)
    credit = source_line(source)
    for axes in whole.axes:
        _tidy(axes)
    png = to_png(whole, DPI, title, credit)
    display_png(png, description)


def _tidy(axes: "Axes") -> None:
    """Spell out bare column names, and write a logarithmic axis in plain decimals."""
    from matplotlib import ticker

    for text in (axes.title, *axes.texts):
        text.set_text(FACET.sub("", text.get_text()).replace(" | ", ", "))
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_text(LABELS.get(axis.label.get_text(), axis.label.get_text()))
        if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
            low, high = sorted(axis.get_view_interval())
            if high < 3 * low:
                axis.set_major_locator(ticker.MaxNLocator(5))
            elif high < 150 * low:
                axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(lambda value, _: f"{value:,.10f}".rstrip("0").rstrip("."))
            axis.set_minor_locator(ticker.NullLocator())
        elif (
            axis.label.get_text() == "Year" and type(axis.get_major_locator()) is ticker.AutoLocator
        ):
            axis.get_major_locator().set_params(integer=True, steps=[1, 2, 5, 10])  # type: ignore[call-arg]


def to_png(figure: "Figure", dpi: int, title: str = "", credit: str = "") -> bytes:
    """The figure as a small PNG, cropped to what it shows."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    canvas = FigureCanvasAgg(figure)
    figure.set_dpi(dpi)
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
        figure.set_layout_engine("none")
    box = figure.get_tightbbox(canvas.get_renderer())
    inches = {"transform": figure.dpi_scale_trans, "ha": "left"}
    added = []
    if title:
        heading = textwrap.fill(title, int(box.width * 10))
        added.append(figure.text(box.x0, box.y1 + 0.1, heading, size=12, weight="bold", **inches))
    if credit:
        credit = textwrap.fill(credit, int(box.width * SOURCE_LETTERS_PER_INCH))
        added.append(
            figure.text(box.x0, box.y0 - 0.08, credit, size=8, color="#555555", va="top", **inches)
        )
    to_inches = figure.dpi_scale_trans.inverted()
    box = box.union([box, *(text.get_window_extent().transformed(to_inches) for text in added)])
    raw, small = io.BytesIO(), io.BytesIO()
    options = {"format": "png", "facecolor": "white", "pil_kwargs": {"compress_level": 0}}
    figure.savefig(raw, dpi=dpi, bbox_inches=box.padded(0.1), **options)
    for text in added:
        text.remove()
    image = Image.open(raw).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(small, "png")
    return small.getvalue()


def in_notebook() -> bool:
    """Whether there is anywhere to show a figure."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and ipython.get_ipython() is not None


def display_png(png: bytes, description: str) -> None:
    """Show a picture. JupyterLab gives a text alternative only to one that comes as HTML."""
    from IPython.display import display

    data = base64.b64encode(png).decode("ascii")
    image = f'<img alt="{html.escape(description)}" src="data:image/png;base64,{data}">'
    display({"text/html": image, "image/png": data, "text/plain": description}, raw=True)
