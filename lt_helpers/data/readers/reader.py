"""``read_table``."""

from pathlib import Path

import pandas as pd


def read_table(path: str | Path) -> pd.DataFrame:
    """Read a CSV file as it is."""
    return pd.read_csv(path)
