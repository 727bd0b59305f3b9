"""The Lexis diagram: calendar time across, age up, and each life a diagonal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lt_helpers.errors import LabsError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PERIOD, COHORT = "#4477AA", "#EE6677"
MOST_TICKS = 12


def lexis(
    years: tuple[int, int],
    ages: tuple[int, int],
    lives: Iterable[tuple[float, float | None]] = (),
    period: int | None = None,
    cohort: int | None = None,
) -> "Axes":
    """Draw a Lexis diagram from the first to the last of ``years`` and ``ages``.

    lives: pairs of the moments of birth and death, such as (2001.5, 2003.2); None if still alive.
    period, cohort: a calendar year, and a year of birth, to shade.
    """
    import matplotlib.pyplot as plt
    from matplotlib.ticker import MaxNLocator

    if years[0] >= years[1] or ages[0] >= ages[1]:
        raise LabsError("Give years and ages as (first, last), such as (2000, 2006) and (0, 5).")
    _, axes = plt.subplots(figsize=(7, 4.6))
    top = ages[1]
    if period is not None:
        axes.axvspan(period, period + 1, color=PERIOD, alpha=0.3, lw=0, label=f"The year {period}")
    if cohort is not None:
        corners = [cohort, cohort + 1, cohort + 1 + top, cohort + top], [0, 0, top, top]
        label = f"Born in {cohort}"
        axes.fill(*corners, label=label, facecolor=COHORT, alpha=0.3, hatch="..", lw=0)
    for born, died in lives:
        end = years[1] if died is None else died
        axes.plot([born, end], [0, end - born], color="#222222", lw=1.3, label="A life")
        if died is not None:
            axes.plot(end, end - born, "X", color="#222222", ms=8, label="A death")
    axes.set(xlim=years, ylim=ages, xlabel="Calendar year", ylabel="Age (years)", aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(MOST_TICKS, integer=True, steps=[1, 2, 5, 10]))
    handles = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    if handles:
        axes.legend(handles.values(), handles, loc="upper left", bbox_to_anchor=(1, 1))
    return axes
