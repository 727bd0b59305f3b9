"""The house style: colours, the words on the axes, and the source line."""

from typing import Any

from lt_helpers.errors import LabsError

# The countries' colours are Okabe and Ito's, and Paul Tol's, which colour-blind readers can tell
# apart: warm for southern Europe, cool for the north.
COLORS = {
    "Spain": "#D55E00",
    "Italy": "#E69F00",
    "France": "#CC79A7",
    "England & Wales": "#0072B2",
    "United Kingdom": "#0072B2",
    "Netherlands": "#56B4E9",
    "Sweden": "#009E73",
    "USA": "#222222",
    "Japan": "#332288",
    "Nigeria": "#999933",
    "Kazakhstan": "#882255",
    "SE": "#CC3311",
    "NE": "#0077BB",
    "Female": "#AA3377",
    "Male": "#117788",
    "Both": "#777777",
}
CYCLE = ["#4477AA", "#EE6677", "#228833", "#CCBB44", "#66CCEE", "#AA3377", "#777777"]
CYCLE += ["#EE7733", "#332288", "#000000"]  # ten, like matplotlib's own: a plot may need as many

# What a figure says in place of a column's bare name.
LABELS = {
    "Age": "Age (years)",
    "mx": "Deaths per person-year, mx",
    "qx": "Probability of dying, qx",
    "ax": "Years lived in the age of death, ax",
    "lx": "Survivors, lx",
    "dx": "Deaths, dx",
    "Lx": "Person-years lived, Lx",
    "Tx": "Person-years left, Tx",
    "ex": "Life expectancy, ex (years)",
    "e0": "Life expectancy at birth (years)",
    "Exposure": "Exposure (person-years)",
}


def use_style() -> None:
    """Give every later figure the course's look, and keep printed tables short."""
    import pandas as pd
    import seaborn as sns

    settings = {
        "figure.figsize": (7.5, 4.2),
        "figure.dpi": 100,
        "font.sans-serif": ["DejaVu Sans"],
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": "#888888",
        "grid.color": "#E6E6E6",
        "legend.frameon": False,
        "lines.linewidth": 1.6,
    }
    sns.set_theme(context="notebook", style="whitegrid", palette=CYCLE, font_scale=0.9, rc=settings)
    pd.set_option("display.max_rows", 30, "display.min_rows", 8)


def source_line(source: Any) -> str:
    """The credit under a figure, from a loaded frame, a text, or a list of those."""
    credits = []
    for each in source if isinstance(source, list | tuple) else [source]:
        credit = each if isinstance(each, str) else getattr(each, "attrs", {}).get("source")
        if not credit:
            raise LabsError(
                "This figure's source is not known. Pass the frame as it was loaded, such as "
                'source=tables, or a text, such as source="Made-up numbers".'
            )
        credits.append(credit)
    return "Source: " + "; ".join(dict.fromkeys(credits))
