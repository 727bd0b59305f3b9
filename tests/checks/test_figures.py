"""A plot is judged by what it shows."""

import numpy as np
import pytest
import seaborn.objects as so
from matplotlib.figure import Figure

from lt_helpers.checks import Plot, table
from tests.checks.test_kinds import mistake

POINTS = table("""
    Gender Year Age qx
    Female 1950 0   0.05
    Female 1950 10  0.002
    Female 1950 20  0.003
    Female 2000 0   0.004
    Female 2000 10  0.0
    Female 2000 20  0.0003
    Male   1950 0   0.06
    Male   1950 10  0.0025
    Male   2000 0   0.005
    Male   2000 10  0.0002
""")
KIND = Plot(x="Age", y="qx", line="Year", panels="Gender", log=True)


def draw(points=POINTS, panels=2, **style):
    figure = Figure()
    axes = figure.subplots(1, panels, squeeze=False)[0]
    for number, (gender, rows) in enumerate(points.groupby("Gender")):
        panel = axes[number % panels]
        for year, line in rows.groupby("Year"):
            panel.plot(line["Age"], line["qx"], label=f"year {year}", **style)
        panel.set(title=gender, xlabel="x", ylabel="y", yscale="log")
    axes[0].legend()
    return axes


def changed(change, **options):
    axes = draw(**options)
    change(axes)
    return axes[0].figure


def name_lines_directly(axes):
    axes[0].get_legend().remove()
    for line in axes[0].lines:
        axes[0].text(*line.get_xydata()[0], line.get_label())


def objects_interface():
    plot = so.Plot(POINTS[POINTS["qx"] > 0].astype({"Year": str}), x="Age", y="qx", color="Year")
    return plot.facet(col="Gender").add(so.Line()).scale(y="log")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "make",
    [
        draw,
        lambda: draw()[1],
        lambda: draw(panels=3),
        lambda: draw(POINTS[::-1], marker="o"),
        lambda: draw(POINTS[POINTS["qx"] > 0]),
        lambda: changed(lambda axes: axes[0].axvline(5)),
        lambda: changed(lambda axes: axes[0].plot([0, 20], [0.01, 0.01])),
        lambda: changed(lambda axes: axes[0].hlines(0.01, 0, 20)),
        lambda: changed(lambda axes: axes[1].set(ylabel="")),
        lambda: changed(name_lines_directly),
        objects_interface,
    ],
)
def test_right_figures(make):
    assert mistake(KIND, make(), POINTS) == ""


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: POINTS, "wrong type"),
        (Figure, "no lines"),
        (lambda: draw(POINTS[:-1]), "missing line"),
        (lambda: draw(POINTS.assign(Age=POINTS["Age"] + 1)), "missing line"),
        (lambda: changed(lambda axes: axes[0].lines[0].set_visible(False)), "missing line"),
        (lambda: changed(lambda axes: axes[0].plot([0, 9], [0.1, 0.2])), "extra line"),
        (lambda: draw(POINTS.iloc[[1, 0, *range(2, 10)]]), "zigzag line"),
        (lambda: draw(panels=1), "wrong panels"),
        (lambda: changed(lambda axes: axes[2].set_title("Both"), panels=3), "empty panels"),
        (lambda: changed(lambda axes: axes[1].set_yscale("linear")), "wrong scale"),
        (lambda: draw(POINTS.assign(qx=np.log10(POINTS["qx"]))), "wrong scale"),
        (lambda: changed(lambda axes: [a.set_xlabel("") for a in axes]), "unlabelled axes"),
        (lambda: changed(lambda axes: [a.set_title("") for a in axes]), "unlabelled panels"),
        (lambda: changed(lambda axes: axes[0].get_legend().remove()), "lines look alike"),
        (lambda: draw(color="red"), "lines look alike"),
        (lambda: changed(lambda axes: axes[0].legend(["2000", "1950"])), "wrong labels"),
        (
            lambda: changed(lambda a: [a[0].set_title("Male"), a[1].set_title("Female")]),
            "wrong labels",
        ),
    ],
)
def test_wrong_figures(make, expected):
    assert mistake(KIND, make(), POINTS) == expected


def test_an_author_is_told_of_a_case_with_twin_lines():
    with pytest.raises(ValueError, match="same points"):
        KIND.expect(POINTS[POINTS["Gender"] == "Male"].assign(qx=1.0))
