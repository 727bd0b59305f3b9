"""Mistakes that exercises of several labs share."""

from lt_helpers.checks.exercise import Mistake

BOTH_PLOTTED = Mistake(
    "Both plotted",
    "Draw women and men only: filter out the rows whose Gender is Both.",
    when=lambda t: t.shows(t.df[t.df["Gender"] == "Both"]),
)
EVERY_YEAR_PLOTTED = Mistake(
    "every year plotted",
    "Draw only the years in `years`. `.isin(years)` picks their rows.",
    when=lambda t: t.shows(t.df[~t.df["Year"].isin(t.years)]),
)
BOTH_LEFT_OUT = Mistake(
    "Both left out",
    "This result is for every gender in the input, Both included. Only the plots leave it out.",
    when=lambda t: len(t.got) and set(t.missing["Gender"]) == {"Both"},
)
TABLES_MIXED = Mistake(
    "tables missing",
    "Some tables have no row in your result. A table is one country, gender and year, so group by "
    "all three, and keep every gender.",
    when=lambda t: len(t.got) and len(t.missing),
)
