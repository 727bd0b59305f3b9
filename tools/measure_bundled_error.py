"""Measure the bundled edition against the full one, and print the table of docs/data.md.

    python -m tools.measure_bundled_error

It needs the full edition: set LT_DATA_DIR, or let it download.
"""

import contextlib
import io
import os
from collections.abc import Callable, Iterator
from unittest import mock

import numpy as np
import pandas as pd

from lt_helpers.data import load_counts, load_life_tables, load_world, populations
from lt_helpers.lifetable import life_table

KEYS = ["Country", "Gender", "Year", "Age"]


def both_editions(load: Callable[[], pd.DataFrame]) -> pd.DataFrame:
    """The rows that are in both editions; the full edition's columns end in ``_full``."""
    editions = []
    for edition in ("bundled", "full"):
        forced = mock.patch.dict(os.environ, LT_EDITION=edition)
        with forced, contextlib.redirect_stdout(io.StringIO()):
            editions.append(load().astype({"Country": str}))
    keys = [key for key in KEYS if key in editions[0]]
    return editions[0].merge(editions[1], on=keys, suffixes=("", "_full"))


def gap(rows: pd.DataFrame, column: str) -> pd.Series:
    return (rows[column] - rows[f"{column}_full"]).abs()


def per_cent(rows: pd.DataFrame, column: str) -> pd.Series:
    rows = rows[rows[f"{column}_full"] > 0]
    return 100 * gap(rows, column) / rows[f"{column}_full"]


def errors() -> Iterator[tuple[str, pd.Series]]:
    """Each comparison's name, and its absolute errors."""
    tables = both_editions(load_life_tables).query("Gender != 'Both'")
    europe = tables.query("Country != 'USA'")
    recent = europe.query("Year >= 1950")
    yield "`e0`, Europe, from 1950 (years)", gap(recent.query("Age == 0"), "ex")
    yield "`e0`, Europe, 1946-1949 (years)", gap(europe.query("Age == 0 and Year < 1950"), "ex")
    yield "`e65`, Europe, from 1950 (years)", gap(recent.query("Age == 65"), "ex")
    for ages, first, last in (("age 0", 0, 0), ("ages 1-39", 1, 39), ("ages 40-89", 40, 89)):
        rows = recent[recent["Age"].between(first, last)]
        yield f"`qx` at {ages}, Europe, from 1950 (%)", per_cent(rows, "qx")
    yield "`e0`, USA, from 1933 (years)", gap(tables.query("Country == 'USA' and Age == 0"), "ex")

    counts = both_editions(lambda: load_counts(populations.COURSE))
    counts = counts.query("Gender != 'Both' and Year >= 1950 and Age < 90")
    yield "`Exposure` at ages 0-89, from 1950 (%)", per_cent(counts, "Exposure")

    world = both_editions(load_world)
    totals = world.groupby("Country").sum()
    crude, e0 = {}, {}
    for end in ("", "_full"):
        crude[f"rate{end}"] = 1000 * totals[f"Deaths{end}"] / totals[f"Population{end}"]
        counted = {column: world[f"{column}{end}"] for column in ("Deaths", "Population")}
        table = life_table(world[["Country", "Age"]].assign(**counted))
        e0[f"ex{end}"] = table.query("Age == 0").set_index("Country")["ex"]
    yield "Crude death rate, the world (per 1,000)", gap(pd.DataFrame(crude), "rate")
    yield "`e0`, the world (years)", gap(pd.DataFrame(e0), "ex")


def report() -> str:
    """The errors as a Markdown table."""
    lines = ["| Absolute error in | Compared | Median | 95th percentile | Largest |"]
    lines.append("|---|--:|--:|--:|--:|")
    for name, values in errors():
        figures = " | ".join(f"{figure:.2f}" for figure in np.percentile(values, [50, 95, 100]))
        lines.append(f"| {name} | {len(values):,} | {figures} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(report())
