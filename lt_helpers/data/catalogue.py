"""The files of the full edition: their names, addresses and checksums."""

import csv
import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from lt_helpers.data import parsing

TABLE_KINDS = ("fltper", "mltper", "bltper")
COUNT_KINDS = ("Deaths", "Exposures")
KINDS = TABLE_KINDS + COUNT_KINDS
WORLD_FILE = "wpp/UN_mortality_2023_country_age.csv"


@dataclass(frozen=True)
class Pin:
    """A public copy of a file, fixed by its size and checksum."""

    name: str
    sha256: str
    size: int
    url: str

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


@cache
def pins() -> dict[str, Pin]:
    """Every file that can be downloaded with no login, by name."""
    lines = Path(__file__).with_name("downloads.tsv").read_text(encoding="utf-8").splitlines()
    return {
        row["file"]: Pin(row["file"], row["sha256"], int(row["bytes"]), row["url"])
        for row in csv.DictReader(lines, delimiter="\t")
    }


def file_names(codes: Iterable[str], kinds: tuple[str, ...] = KINDS) -> list[str]:
    """The names of some populations' files, relative to the data folder or the cache."""
    return [f"hmd/{code}.{kind}_1x1.txt" for code in codes for kind in kinds]


def parse(name: str, content: bytes) -> pd.DataFrame:
    """Parse ``content`` as the file of that name, or raise ``BadFile``."""
    if name == WORLD_FILE:
        return parsing.parse_world(content)
    is_table = any(kind in name for kind in TABLE_KINDS)
    return parsing.parse_hmd(content, parsing.TABLE_COLUMNS if is_table else parsing.COUNT_COLUMNS)
