"""Time lt.life_table on the course's tables at once, against the same tables one at a time.

    python -m tools.benchmark_life_table

It uses the edition that the loaders give. Times are CPU seconds, the best of three. The time of a
call per table is scaled up from every 50th table.
"""

import time
import timeit
from collections.abc import Callable

import pandas as pd

from lt_helpers.data import load_counts, load_life_tables, populations
from lt_helpers.lifetable import life_table

KEYS = ["Country", "Gender", "Year"]


def seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def row(name: str, frame: pd.DataFrame, smooth: bool = False) -> str:
    tables = [table for _, table in frame.groupby(KEYS, observed=True)]
    at_once = seconds(lambda: life_table(frame, smooth=smooth))
    sample = tables[::50]
    apart = seconds(lambda: [life_table(table, smooth=smooth) for table in sample])
    apart *= len(tables) / len(sample)
    return f"| {name} | {len(tables):,} | {at_once:.2f} | {apart:.1f} | {apart / at_once:.0f} |"


def main() -> None:
    rates, counts = load_life_tables(), load_counts(populations.COURSE)
    print(f"The {rates.attrs['edition']} edition.\n")
    print("| Input | Tables | One call (s) | A call per table (s) | Ratio |")
    print("|---|--:|--:|--:|--:|")
    print(row("`mx`", rates[[*KEYS, "Age", "mx"]]), flush=True)
    print(row("Counts, `smooth=True`", counts, smooth=True))


if __name__ == "__main__":
    main()
