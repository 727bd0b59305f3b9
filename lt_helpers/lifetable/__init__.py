"""The reference life-table calculator: pure functions, no I/O."""

from lt_helpers.lifetable.calculator import life_table

__all__ = ["life_table"]
