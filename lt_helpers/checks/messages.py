"""Putting a failed trial into words. They are plain text, and no meaning rests on colour."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from lt_helpers.checks.exercise import Exercise
from lt_helpers.checks.faults import ADVICE
from lt_helpers.checks.forms import FORMS, in_form, is_vector
from lt_helpers.checks.judging import Trial

WIDTH = 88
MOST_ROWS = 24
# The detail of these says it all, and the general advice is for the hidden tests.
SELF_EXPLAINED = {"error", "wrong type", "wrong length", "wrong column type", "missing line"}
NO_INPUT_NEEDED = {
    *("not attempted", "changed signature", "nothing returned", "used lt.life_table"),
    *("unlabelled axes", "unlabelled panels", "wrong scale", "no lines", "lines look alike"),
}


def advice(exercise: Exercise, mistake: str) -> str:
    """What to say about a mistake whatever the input; empty if there is no such mistake."""
    own = {each.name: each.advice for each in exercise.mistakes}
    return own.get(mistake) or ADVICE.get(mistake, "")


def wrapped(text: str) -> str:
    """Prose at a readable width. An indented line is code, and stays as it is."""
    return "\n".join(
        line if line.startswith(" ") else textwrap.fill(line, WIDTH, break_on_hyphens=False)
        for line in text.splitlines()
    )


def failure(exercise: Exercise, trial: Trial) -> str:
    """The whole message of a failed visible check."""
    assert trial.fault is not None
    mistake = trial.fault.mistake
    nudge = "" if mistake in SELF_EXPLAINED else advice(exercise, mistake)
    parts = [f"✗ {exercise.name}: {mistake}", wrapped(nudge), wrapped(trial.fault.detail)]
    if mistake not in NO_INPUT_NEEDED:
        parts.append(_the_call(exercise, trial))
    if trial.printed.strip():
        parts.append("Your function printed:\n" + textwrap.indent(trial.printed.rstrip(), "    "))
    parts.append(f'For a hint, run lt.hint("{exercise.name}") in a new cell.')
    return "\n\n".join(filter(None, parts))


def _the_call(exercise: Exercise, trial: Trial) -> str:
    listed, tables = [], []
    plain = exercise.arguments(trial.case)
    passed = in_form(plain, trial.form, exercise.ordered)
    for name, value in plain.items():
        if isinstance(value, pd.DataFrame | pd.Series) or np.ndim(value) > 1:
            listed.append(name)
            shown = getattr(value, "attrs", {}).get("shown")
            text = _tabulated(passed[name], shown, "reindexed" in trial.form)
            tables.append(f"where {name} is\n{textwrap.indent(text, '    ')}")
        else:
            listed.append(f"{name}={np.asarray(value).tolist() if is_vector(value) else value!r}")
    has = [trial.case.about, *(FORMS[form][1] for form in trial.form)]
    about = f"This case has {', and '.join(filter(None, has))}. " if any(has) else ""
    call = textwrap.indent(textwrap.fill(f"{exercise.name}({', '.join(listed)})", WIDTH), "    ")
    return "\n".join([wrapped(f"{about}The call was"), call, *tables])


def _tabulated(value: Any, shown: list[str] | None, with_index: bool) -> str:
    if isinstance(value, pd.Series):
        return value.to_string(max_rows=MOST_ROWS)
    if not isinstance(value, pd.DataFrame):
        return str(value)
    shown = shown or list(value.columns)
    filler = [name for name in value.columns if name not in shown]
    text = value[shown].to_string(index=with_index or any(value.index.names), max_rows=MOST_ROWS)
    return text + (f"\n(and the columns {', '.join(filler)})" if filler else "")
