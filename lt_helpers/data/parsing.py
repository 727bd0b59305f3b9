"""Parse the files of the full edition, and refuse any that is not whole."""

import io
import re
from datetime import date

import numpy as np
import pandas as pd

AGES = np.arange(111)
TABLE_COLUMNS = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]
COUNT_COLUMNS = ["Female", "Male", "Total"]
WORLD_AGES = np.arange(101)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class BadFile(ValueError):
    """A file is not what it should be. The message completes "The file cannot be used: ..."."""


def release_date(title: str) -> str:
    """The date of "Last modified" in an HMD title line, as YYYY-MM-DD; empty if it has none."""
    found = re.search(r"Last modified:\s*(\d{1,2})[ -](\w{3})\w*[ -](\d{4})", title)
    try:
        day, month, year = found.groups() if found else ("", "", "")
        return date(int(year), _MONTHS.index(month.lower()) + 1, int(day)).isoformat()
    except ValueError:
        return ""


def parse_hmd(content: bytes, columns: list[str]) -> pd.DataFrame:
    """An HMD file by single year and age: ``Year``, ``Age`` and ``columns``.

    Years with no figure in the first of those (Belgium in 1914-1918) are left out.
    ``attrs["released"]`` is the date in the title line.
    """
    header = re.search(rb"^[ \t]*Year[ \t]+Age\b.*", content[:2000], re.MULTILINE)
    if header is None or header[0].decode("latin-1").split() != ["Year", "Age", *columns]:
        raise BadFile(f"it has no header line with Year, Age, {', '.join(columns)}")
    body = content[header.start() :].replace(b"110+", b"110")
    types = {"Year": "int64", "Age": "int64"} | dict.fromkeys(columns, "float64")
    try:
        frame = pd.read_csv(io.BytesIO(body), sep=r"\s+", na_values=".", dtype=types)
    except (ValueError, OverflowError) as error:
        raise BadFile("it has a line that is not figures for one year and one age") from error
    years = np.unique(frame["Year"])
    if not (
        len(body.split()) == (len(frame) + 1) * len(types)
        and np.array_equal(frame["Age"], np.tile(AGES, len(years)))
        and np.array_equal(frame["Year"], np.repeat(years, len(AGES)))
    ):
        raise BadFile("it is cut short, or a year does not have every age from 0 to 110")
    values = frame[columns].to_numpy()
    if (values < 0).any() or np.isinf(values).any():
        raise BadFile("it has negative or infinite figures")
    known = ~np.isnan(values[:, 0]).reshape(len(years), len(AGES)).all(axis=1)
    if not known.any():
        raise BadFile("it has no figures")
    frame = frame[np.repeat(known, len(AGES))].reset_index(drop=True)
    frame.attrs["released"] = release_date(content[: header.start()].decode("latin-1"))
    return frame


def parse_world(content: bytes) -> pd.DataFrame:
    """The UN extract, from thousands to persons: ``Country, Age, Deaths, Population``."""
    try:
        raw = pd.read_csv(io.BytesIO(content), encoding="utf-8-sig")
        frame = pd.DataFrame(
            {
                "Country": raw["country"].astype("category"),
                "Age": raw["age"].astype("int64"),
                "Deaths": (raw["deaths"].astype("float64") * 1000).round(),
                "Population": (raw["pop"].astype("float64") * 1000).round(),
            }
        ).sort_values(["Country", "Age"], ignore_index=True)
    except (ValueError, KeyError) as error:
        raise BadFile("it is not a table of country, age, deaths and pop") from error
    ages = np.tile(WORLD_AGES, frame["Country"].nunique())
    if frame.empty or not np.array_equal(frame["Age"], ages) or frame.isna().any(axis=None):
        raise BadFile("it is cut short, or a country does not have every age from 0 to 100")
    return frame
