"""Calling a student's function so that it neither disturbs the notebook nor is disturbed."""

import io
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any

import numpy as np

from lt_helpers.lifetable.calculator import OFF_LIMITS

MOST_PRINTED = 600
# What beginners' commonest errors mean, by a phrase of the error's type and text.
NUDGES = {
    "UndefinedVariableError": "Inside `query` and `eval`, a bare name is a column. Put @ before "
    "the name of a variable or an argument.",
    "dtype category": "A categorical column stays categorical after `.map`, and cannot be used in "
    "arithmetic. Add `.astype(float)`.",
    "bitwise_xor": "A power is written `**`, and not `^`.",
    "bitwise_and": "Put brackets round each comparison that `&` joins.",
    "bitwise_or": "Put brackets round each comparison that `|` joins.",
    "is ambiguous": "`if`, `and` and `or` need one True or False. Between conditions on vectors "
    "write `&` or `|`, with brackets round each comparison.",
}


@dataclass(frozen=True)
class Called:
    """What came of a call."""

    result: Any
    error: BaseException | None
    printed: str


class _Start(io.TextIOBase):
    """Keeps the start of what is printed."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.text = ""

    def write(self, text: str) -> int:
        self.text += text[: MOST_PRINTED - len(self.text)]
        return len(text)


def call(function: Callable[..., Any], args: list[Any], kwargs: dict[str, Any]) -> Called:
    """Call ``function`` with its prints collected, its warnings dropped and its figures unshown."""
    printed = _Start()
    token = OFF_LIMITS.set(True)
    try:
        with ExitStack() as stack:
            stack.enter_context(redirect_stdout(printed))
            stack.enter_context(redirect_stderr(printed))
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            stack.enter_context(np.errstate(all="ignore"))
            stack.enter_context(_own_figures())
            return Called(function(*args, **kwargs), None, printed.text)
    except (Exception, SystemExit) as error:
        return Called(None, error, printed.text)
    finally:
        OFF_LIMITS.reset(token)


@contextmanager
def _own_figures() -> Iterator[None]:
    plt: Any = sys.modules.get("matplotlib.pyplot")
    if plt is None:
        yield
        return
    show, before = plt.show, set(plt.get_fignums())
    plt.show = lambda *_, **__: None
    try:
        yield
    finally:
        plt.show = show
        for number in set(plt.get_fignums()) - before:
            plt.close(number)


def where(error: BaseException, function: Callable[..., Any]) -> str:
    """The error, and the last line of the student's own code on the way to it."""
    own = getattr(function, "__globals__", None)
    lines = [step for step in traceback.walk_tb(error.__traceback__) if step[0].f_globals is own]
    text = f"{type(error).__name__}: {str(error)[:400]}".removesuffix(": ")
    nudges = [nudge for phrase, nudge in NUDGES.items() if phrase in text]
    if lines:
        frame, number = lines[-1]
        source = linecache.getline(frame.f_code.co_filename, number).strip()[:200]
        text += f"\nIt happened in line {number} of your cell"
        text += f":\n    {source}" if source else "."
    return "\n".join([text, *nudges])
