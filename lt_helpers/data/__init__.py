"""The course's data, in two editions: the full one (HMD and UN files) and the bundled one."""

from lt_helpers.data.loaders import load_counts, load_life_tables, load_world

__all__ = ["load_counts", "load_life_tables", "load_world"]
