"""Trying a function on cases, and finding out in what way it is wrong."""

import inspect
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

from lt_helpers.checks import forms
from lt_helpers.checks.calling import call, where
from lt_helpers.checks.exercise import Case, Exercise, Mistake
from lt_helpers.checks.faults import Fault
from lt_helpers.lifetable.calculator import OffLimits


@dataclass
class Trial:
    """One case, in one form."""

    case: Case
    form: tuple[str, ...] = ()
    fault: Fault | None = None
    got: Any = None  # as the kind read it; None if it could not
    error: BaseException | None = None
    printed: str = ""
    remark: str = ""
    earlier: list[Any] = field(default_factory=list)  # what the cases before this one got


class Judge:
    """Judges one function as an answer to one exercise."""

    def __init__(self, exercise: Exercise, function: Callable[..., Any]) -> None:
        self.exercise, self.function, self.kind = exercise, function, exercise.returns

    def judge(self, cases: Sequence[Case]) -> Trial:
        """The first trial that fails, with its mistake named; or else the very first trial."""
        passed: list[Trial] = []
        for number, case in enumerate(cases):
            others = forms.other_forms(self.exercise.arguments(case), self.exercise.ordered)
            chosen = [(), *others]
            if self.kind.slow:  # the worked example as it stands, and later cases untidy
                chosen = [chosen[-1] if number else ()]
            for form in chosen:
                trial = self._try(case, form)
                if trial.fault:
                    trial.earlier = [each.got for each in passed if each.case is not case]
                    return self._explain(trial)
                passed.append(trial)
        return passed[0]

    def _try(self, case: Case, form: tuple[str, ...], without: str = "") -> Trial:
        trial = Trial(case, form)
        try:
            self._run(trial, without)
        except Fault as fault:
            trial.fault = fault
        return trial

    def _run(self, trial: Trial, without: str) -> None:
        plain, ordered = self.exercise.arguments(trial.case), self.exercise.ordered
        plain.pop(without, None)
        given, kept = (forms.in_form(plain, trial.form, ordered) for _ in range(2))
        args, kwargs = self.exercise.split(given)
        called = call(self.function, args, kwargs)
        trial.printed, trial.error = called.printed, called.error
        if called.error is not None:
            raise self._fault_of(called.error, args, kwargs)
        if called.result is None:
            raise Fault("nothing returned")
        trial.got = self.kind.read(called.result)
        self.kind.compare(trial.got, self.kind.expect(trial.case.want))
        trial.remark = self.kind.remark(called.result)
        for name, value in given.items():
            if not forms.unchanged(kept[name], value):
                raise Fault("changed input", f"After the call, `{name}` was no longer the same.")

    def _fault_of(self, error: BaseException, args: list[Any], kwargs: dict[str, Any]) -> Fault:
        if isinstance(error, NotImplementedError) and not error.args:
            return Fault("not attempted")
        if isinstance(error, OffLimits):
            return Fault("used lt.life_table")
        try:
            inspect.signature(self.function).bind(*args, **kwargs)
        except (TypeError, ValueError):
            return Fault("changed signature", f"It should be `def {self.exercise.call}:`")
        return Fault("error", where(error, self.function))

    def _explain(self, trial: Trial) -> Trial:
        """Blame the input's form, a known mistake or an ignored argument, if one of them fits."""
        if trial.form:
            plain = self._try(trial.case, ())
            if not plain.fault:
                return self._blame_form(trial)
            plain.earlier, trial = trial.earlier, plain
        assert trial.fault is not None
        judged = trial.got is not None and trial.fault.mistake != "changed input"
        if judged or trial.fault.mistake == "error":
            trial.fault.mistake = self._known_mistake(trial) or trial.fault.mistake
        return trial

    def _blame_form(self, trial: Trial) -> Trial:
        singles = (self._try(trial.case, (one,)) for one in trial.form if len(trial.form) > 1)
        trial = next((single for single in singles if single.fault), trial)
        assert trial.fault is not None
        if trial.fault.mistake not in ("changed input", "empty panels"):
            trial.fault.mistake = forms.FORMS[trial.form[0]][0]
        return trial

    def _known_mistake(self, trial: Trial) -> str:
        bound = self.exercise.signature.bind(*trial.case.args, **trial.case.kwargs)
        bound.apply_defaults()
        want = self.kind.expect(trial.case.want)
        facts = forms.in_form(dict(bound.arguments), (), ())
        facts |= {"got": trial.got, "want": want, "error": trial.error}
        if trial.got is not None:
            facts |= self.kind.facts(trial.got, want)
            if ignored := self._ignored_argument(trial):
                assert trial.fault is not None
                trial.fault.detail = f"Passing `{ignored}` made no difference. {trial.fault.detail}"
                return "ignored argument"
        known = SimpleNamespace(**facts)
        for mistake in self.exercise.mistakes:
            if self._fits(mistake, known):
                return mistake.name
        if trial.got is not None and any(self._same(trial.got, got) for got in trial.earlier):
            return "same result"
        return ""

    def _ignored_argument(self, trial: Trial) -> str:
        if not getattr(trial.got, "size", 1):  # an empty result may have many causes
            return ""
        for name, value in self.exercise.split(self.exercise.arguments(trial.case))[1].items():
            if repr(value) != repr(self.exercise.signature.parameters[name].default):
                other = self._try(trial.case, (), without=name).got
                if other is not None and self._same(trial.got, other):
                    return name
        return ""

    def _same(self, got: Any, other: Any) -> bool:
        try:
            return self.kind.same(got, other)
        except Fault:
            return False

    def _fits(self, mistake: Mistake, known: SimpleNamespace) -> bool:
        if not isinstance(known.error, mistake.raises or type(None)):
            return False
        # A rule is written with a near miss in mind, and may not apply to a stranger result.
        with warnings.catch_warnings(action="ignore"):
            try:
                if mistake.gives is not None:
                    self.kind.compare(known.got, self.kind.expect(mistake.gives(known)))
                return mistake.when is None or bool(mistake.when(known))
            except Exception:
                return False
