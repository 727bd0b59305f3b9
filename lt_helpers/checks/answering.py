"""What notebooks call: the visible check, the hints, and the hidden test."""

import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from lt_helpers.checks import forms, messages, registry
from lt_helpers.checks.exercise import Case, Exercise
from lt_helpers.checks.faults import CheckFailed
from lt_helpers.checks.judging import Judge, Trial
from lt_helpers.errors import LabsError

Function = Callable[..., Any]

_hints_given: Counter[str] = Counter()


def check(function: Function) -> None:
    """Try your answer to an exercise on a few small inputs, and say what is wrong, if anything.

    Pass the function itself, with no brackets or quotes: ``lt.check(tail_sums)``.
    """
    exercise = _exercise_of(function, sys._getframe(1).f_globals)
    trial = Judge(exercise, function).judge(exercise.cases)
    _show_picture(exercise, trial)
    if trial.fault:
        message = messages.failure(exercise, trial)
        raise CheckFailed(message, trial.fault.mistake) from trial.error
    print(f"✓ {exercise.name}: passed all {len(exercise.cases)} visible cases.")
    if trial.remark:
        print(messages.wrapped(trial.remark))


def hint(name: str | Function) -> None:
    """Show an exercise's hints, one more at each call: ``lt.hint("tail_sums")``."""
    exercise = registry.find(str(getattr(name, "__name__", name)))
    _hints_given[exercise.name] += 1
    shown, count = exercise.hints[: _hints_given[exercise.name]], len(exercise.hints)
    lines = [messages.wrapped(f"Hint {n} of {count}: {text}") for n, text in enumerate(shown, 1)]
    more = "Run this cell again for the next hint." if len(shown) < count else "That is the last."
    print(*lines, more, sep="\n\n")


def examine(
    function: Function,
    reference: Function,
    cases: Sequence[Case],
    helpers: Mapping[str, Function] | None = None,
) -> None:
    """A hidden test: ``function`` must agree with ``reference`` on each case.

    A failure names the mistake, and says nothing of the cases. ``helpers`` holds right versions
    of other exercises that this one may call, so that a fault in those is not charged twice.
    """
    exercise = _exercise_of(function, sys._getframe(1).f_globals)
    for case in cases:
        args, kwargs = exercise.split(forms.in_form(exercise.arguments(case), (), ()))
        case.want = reference(*args, **kwargs)
    judge = Judge(exercise, function)
    trial = judge.judge(cases)
    if trial.fault and helpers:
        trial = _with_helpers(judge, cases, helpers)
    if trial.fault:
        mistake = trial.fault.mistake
        message = f"✗ {exercise.name}: {mistake}\n\n{messages.advice(exercise, mistake)}"
        failed = CheckFailed(message, mistake, messages.failure(exercise, trial))
        failed.__context__, failed.__suppress_context__ = trial.error, True
        raise failed


def explain(exercise: str, mistake: str) -> str:
    """The advice on a named mistake; empty if the exercise has no mistake of that name."""
    known = exercise in registry.homes()
    return messages.advice(registry.find(exercise), mistake) if known else ""


def warm_up() -> None:
    """Import every lab's declarations, for a process that is about to fork."""
    for name in registry.homes():
        registry.find(name)


def _exercise_of(function: Any, names: Mapping[str, Any]) -> Exercise:
    if not callable(function):
        raise LabsError(
            "lt.check takes the function itself, with no brackets or quotes: lt.check(tail_sums). "
            "If you wrote that, another cell has given the name a new value: run the cell that "
            "defines the function again."
        )
    # A lambda, a decorated function or an alias goes by the name that the caller has for it.
    own = getattr(function, "__name__", "")
    bound = [name for name in registry.homes() if names.get(name) is function]
    return registry.find(own if own in bound or not bound else bound[0])


def _with_helpers(judge: Judge, cases: Sequence[Case], helpers: Mapping[str, Function]) -> Trial:
    names = getattr(judge.function, "__globals__", {})
    theirs = {name: names[name] for name in helpers if name in names}
    names.update({name: helpers[name] for name in theirs})
    try:
        return judge.judge(cases)
    finally:
        names.update(theirs)


def _show_picture(exercise: Exercise, trial: Trial) -> None:
    if trial.got is None or not exercise.returns.slow:
        return
    from lt_helpers.plots import display_png, in_notebook

    try:
        png = exercise.returns.picture(trial.got) if in_notebook() else None
    except (ValueError, RuntimeError, OverflowError):  # matplotlib cannot draw it; the mark stands
        return
    if png:
        display_png(png, f"What your {exercise.name} drew from the check's made-up numbers.")
