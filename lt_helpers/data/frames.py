"""Stack each population's figures into the frames that the loaders return, in either edition."""

import numpy as np
import pandas as pd

from lt_helpers.data import populations
from lt_helpers.data.parsing import COUNT_COLUMNS, TABLE_COLUMNS

GENDERS = ("Female", "Male", "Both")

# By HMD code, one frame per gender, in the order of GENDERS.
Parts = dict[str, list[pd.DataFrame]]


def life_tables(parts: Parts) -> pd.DataFrame:
    """The frame of ``load_life_tables``."""
    frame = _stack(parts, ["Year", "Age", *TABLE_COLUMNS])
    areas = [populations.area_of(code) for code in parts]
    present = [area for area in populations.AREAS if area in areas]
    by_country = pd.Categorical(areas, categories=present)
    return frame.assign(Area=by_country.take(frame["Country"].cat.codes.to_numpy()))


def counts(parts: Parts) -> pd.DataFrame:
    """The frame of ``load_counts``."""
    columns = ["Year", "Age", "Deaths", "Exposure"]
    return _stack(parts, columns)[["Country", "Gender", *columns]]


def counts_by_gender(deaths: pd.DataFrame, exposures: pd.DataFrame) -> list[pd.DataFrame]:
    """HMD's two files, which have a column per gender, as a frame per gender."""
    both = deaths.merge(exposures, on=["Year", "Age"], suffixes=(" deaths", " exposure"))
    return [
        both.rename(columns={f"{column} deaths": "Deaths", f"{column} exposure": "Exposure"})
        for column in COUNT_COLUMNS
    ]


def labelled(frame: pd.DataFrame, edition: str, source: str) -> pd.DataFrame:
    """The frame, marked with its edition and with the source line for its figures."""
    frame.attrs = {"edition": edition, "source": source}
    return frame


def _stack(parts: Parts, columns: list[str]) -> pd.DataFrame:
    pieces = [piece for by_gender in parts.values() for piece in by_gender]
    number = np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces])
    country, gender = np.divmod(number, len(GENDERS))
    return pd.DataFrame(
        {
            column: np.concatenate([piece[column].to_numpy() for piece in pieces])
            for column in columns
        }
    ).assign(
        Country=pd.Categorical.from_codes(country, [populations.NAMES[code] for code in parts]),
        Gender=pd.Categorical.from_codes(gender, list(GENDERS)),
    )
