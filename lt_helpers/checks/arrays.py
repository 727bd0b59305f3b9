"""Results that are a number, a vector, a matrix, or several things at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lt_helpers.checks.exercise import Kind
from lt_helpers.checks.faults import Fault
from lt_helpers.checks.values import ABSOLUTE, a_type, compare_values, floats, texts

SEQUENCES = (list, tuple, range, np.ndarray, pd.Series, pd.Index, pd.api.extensions.ExtensionArray)


@dataclass(frozen=True)
class Number(Kind):
    """One number. ``t.got`` and ``t.want`` are floats."""

    within: float = ABSOLUTE

    def read(self, result: Any) -> float:
        if isinstance(result, (*SEQUENCES, pd.DataFrame)) and getattr(result, "ndim", 1) > 0:
            raise Fault(
                "wrong type",
                f"It should be a single number, and yours is {a_type(result)}. "
                "Pick one value out, or sum them up.",
            )
        return float(floats(result, "The result"))

    def compare(self, got: float, want: float) -> None:
        compare_values(np.array(got), np.array(want), lambda _: "The result", self.within)


@dataclass(frozen=True)
class Vector(Kind):
    """Numbers or texts in order: a list, an array or a Series. ``t.got`` is an array."""

    text: bool = False
    within: float = ABSOLUTE

    def read(self, result: Any) -> np.ndarray:
        wanted = "It should be a list, a one-dimensional array or a Series"
        if not isinstance(result, SEQUENCES):
            raise Fault("wrong type", f"{wanted}, and yours is {a_type(result)}.")
        values = (texts if self.text else floats)(result, "The result")
        if values.ndim != 1:
            raise Fault("wrong type", f"{wanted}, and yours has the shape {values.shape}.")
        return values

    def compare(self, got: np.ndarray, want: np.ndarray) -> None:
        if len(got) != len(want):
            raise Fault("wrong length", f"Its length should be {len(want)}, and is {len(got)}.")
        compare_values(got, want, lambda i: f"The value at position {i}", self.within)


@dataclass(frozen=True)
class Matrix(Kind):
    """Numbers in rows and columns, by position: an array, a frame or nested lists."""

    within: float = ABSOLUTE

    def read(self, result: Any) -> np.ndarray:
        if isinstance(result, (*SEQUENCES, pd.DataFrame)):
            values = floats(result, "The result")
            if values.ndim == 2:
                return values
            raise Fault(
                "wrong type",
                f"It should have two dimensions, rows and columns. Its shape is {values.shape}.",
            )
        raise Fault("wrong type", f"It should have rows and columns. Yours is {a_type(result)}.")

    def compare(self, got: np.ndarray, want: np.ndarray) -> None:
        if got.shape != want.shape:
            raise Fault("wrong length", f"Its shape should be {want.shape}, and is {got.shape}.")
        width = want.shape[1]
        compare_values(got, want, lambda i: f"Row {i // width}, column {i % width}", self.within)


class Several(Kind):
    """A tuple with named parts: ``Several(level=Number(), slope=Number())``."""

    def __init__(self, **parts: Kind) -> None:
        self.parts = parts

    def read(self, result: Any) -> tuple[Any, ...]:
        wanted = f"It should be {len(self.parts)} things, ({', '.join(self.parts)})"
        if not isinstance(result, SEQUENCES) or not getattr(result, "ndim", 1):
            raise Fault("wrong type", f"{wanted}, and yours is {a_type(result)}.")
        if len(result) != len(self.parts):
            raise Fault("wrong length", f"{wanted}, and yours has {len(result)}.")
        read = []
        for (name, kind), part in zip(self.parts.items(), result, strict=True):
            with _in_part(name):
                read.append(kind.read(part))
        return tuple(read)

    def compare(self, got: tuple[Any, ...], want: tuple[Any, ...]) -> None:
        for (name, kind), mine, right in zip(self.parts.items(), got, want, strict=True):
            with _in_part(name):
                kind.compare(mine, right)


@contextmanager
def _in_part(name: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise Fault(fault.mistake, f"Look at the part `{name}`. {fault.detail}") from None
