"""What a matplotlib figure shows, as plain data."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lt_helpers.checks.faults import Fault
from lt_helpers.checks.values import a_type

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Look = tuple[tuple[float, ...], str, str]  # colour, dashes and marker


@dataclass(frozen=True)
class Line:
    """The points of a line that are not missing, in the order in which they are joined."""

    x: np.ndarray
    y: np.ndarray
    look: Look


@dataclass(frozen=True)
class Panel:
    """One pair of axes."""

    lines: list[Line]
    log: bool
    title: str
    texts: list[str]  # written in it or beside it
    xlabel: str
    ylabel: str
    legend: dict[str, Look]


@dataclass(frozen=True)
class Drawn:
    """A whole figure."""

    figure: "Figure"
    panels: list[Panel]
    legend: dict[str, Look]
    texts: list[str]
    has_key: bool  # a legend or a colour bar, anywhere


def figure_of(result: Any) -> "Figure":
    """The figure behind a Figure, an Axes, a seaborn grid or plot, or a collection of those."""
    from matplotlib.figure import Figure

    while isinstance(result, list | tuple | np.ndarray) and len(result):
        result = result[0]
    if type(result).__module__ == "seaborn._core.plot":
        result = (result.plot() if hasattr(result, "plot") else result)._figure
    for _ in range(3):  # an Axes, then perhaps a SubFigure, then the Figure
        if isinstance(result, Figure):
            return result
        result, last = getattr(result, "figure", None), result
        if result is None:
            break
    raise Fault(
        "wrong type",
        f"It should be a seaborn grid, or a matplotlib Figure or Axes. Yours is {a_type(last)}.",
    )


def read_figure(result: Any) -> Drawn:
    """What ``result`` shows."""
    figure = figure_of(result)
    shown = [axes for axes in figure.axes if axes.get_visible() and axes.axison]
    bars = [axes for axes in shown if hasattr(axes, "_colorbar")]
    parts = [figure, *figure.subfigs]
    legends = [legend for part in parts for legend in part.legends]
    legends += [legend for axes in figure.axes if (legend := axes.get_legend())]
    entries = {text: look for legend in legends for text, look in _entries(legend).items()}
    return Drawn(
        figure,
        [_panel(axes, figure) for axes in shown if axes not in bars],
        entries,
        [text.get_text() for part in parts for text in part.texts],
        bool(entries or bars),
    )


def _panel(axes: "Axes", figure: "Figure") -> Panel:
    titles = [axes.get_title(side) for side in ("left", "center", "right")]
    return Panel(
        _lines(axes),
        _is_logarithmic(axes),
        " ".join(filter(None, titles)),
        [text.get_text() for text in axes.texts],
        axes.get_xlabel() or figure.get_supxlabel(),
        axes.get_ylabel() or figure.get_supylabel(),
        _entries(axes.get_legend()),
    )


def _is_logarithmic(axes: "Axes") -> bool:
    """By what the axis does: seaborn's objects interface has a log scale of its own."""
    heights = axes.yaxis.get_transform().transform(np.array([[1e-3], [1.0], [1e3]])).ravel()
    return bool(np.isclose(heights[1] - heights[0], heights[2] - heights[1]))


def _lines(axes: "Axes") -> list[Line]:
    from matplotlib.collections import LineCollection

    found = []
    for line in axes.lines:  # a guide from axhline or axvline is not in the data's coordinates
        marked = line.get_linestyle() != "None" or line.get_marker() != "None"
        if line.get_visible() and marked and line.get_transform() == axes.transData:
            found.append((_x_values(line), np.asarray(line.get_xydata())[:, 1], _look(line)))
    for many in axes.collections:
        if isinstance(many, LineCollection):
            colours = np.asarray(many.get_edgecolor())
            for number, points in enumerate(many.get_segments()):
                colour = tuple(colours[number % len(colours)][:3].round(3))
                x, y = np.reshape(points, (-1, 2)).T
                found.append((x, y, (colour, "-", "None")))
    lines = [Line(x[np.isfinite(y)], y[np.isfinite(y)], look) for x, y, look in found]
    return [line for line in lines if line.x.size]


def _x_values(line: Any) -> np.ndarray:
    try:  # years written as text are drawn at 0, 1, 2...
        return np.asarray(line.get_xdata(orig=True), dtype=float)
    except (TypeError, ValueError):
        return np.asarray(line.get_xydata())[:, 0]


def _look(handle: Any) -> Look:
    from matplotlib.colors import to_rgb

    colour = tuple(np.round(to_rgb(handle.get_color()), 3))
    dashes = str(getattr(handle, "_unscaled_dash_pattern", handle.get_linestyle()))
    return colour, dashes, str(handle.get_marker())


def _entries(legend: Any) -> dict[str, Look]:
    from matplotlib.lines import Line2D

    if legend is None or not legend.get_visible():
        return {}
    pairs = zip(legend.get_texts(), legend.legend_handles, strict=False)
    unknown: Look = ((), "", "")
    return {t.get_text(): _look(h) if isinstance(h, Line2D) else unknown for t, h in pairs}
