"""The three loads that the labs use."""

from collections.abc import Iterable
from functools import partial

import pandas as pd

from lt_helpers.data import catalogue, frames, parsed, populations, settings


def _read(name: str) -> pd.DataFrame:
    folder = settings.data_dir() or settings.cache_dir()
    return parsed.read(folder / name, partial(catalogue.parse, name))


def _label(frame: pd.DataFrame, source: str) -> pd.DataFrame:
    frame.attrs = {"edition": "full", "source": source}
    return frame


def load_life_tables(countries: str | Iterable[str] | None = None) -> pd.DataFrame:
    """Period life tables: a row per country, gender, year and age."""
    parts = {
        code: [_read(name) for name in catalogue.file_names([code], catalogue.TABLE_KINDS)]
        for code in populations.to_codes(countries)
    }
    return _label(frames.life_tables(parts), "Human Mortality Database (mortality.org)")


def load_counts(country: str | Iterable[str] = "Spain") -> pd.DataFrame:
    """Deaths and exposures: a row per gender, year and age."""
    parts = {
        code: frames.counts_by_gender(
            *map(_read, catalogue.file_names([code], catalogue.COUNT_KINDS))
        )
        for code in populations.to_codes(country)
    }
    return _label(frames.counts(parts), "Human Mortality Database (mortality.org)")


def load_world() -> pd.DataFrame:
    """Deaths and population in 2023: a row per country and age."""
    return _label(_read(catalogue.WORLD_FILE), "UN World Population Prospects 2024")
