"""Running many notebooks at once."""

from collections.abc import Iterable
from concurrent.futures import Future
from pathlib import Path
from typing import Self

from nbformat import NotebookNode

from lt_helpers.course.execution.limits import Limits


class Runner:
    """Runs repaired notebooks, ``jobs`` at a time (by default one per core).

    Entering starts the warm process and returns at once. ``private`` names files and folders that
    student code must not read even if they lie among Python's own: the course and the submissions.
    Leaving stops whatever still runs, and cancels what has not started.
    """

    def __init__(
        self, limits: Limits | None = None, jobs: int | None = None, private: Iterable[Path] = ()
    ) -> None:
        raise NotImplementedError

    def __enter__(self) -> Self:
        raise NotImplementedError

    def __exit__(self, *_: object) -> None:
        raise NotImplementedError

    def submit(self, notebook: NotebookNode) -> Future[NotebookNode]:
        """Queue ``notebook``, and return at once. See ``run``."""
        raise NotImplementedError

    def run(self, notebook: NotebookNode) -> NotebookNode:
        """An executed copy of ``notebook``, with an outcome in each cell that was due to run.

        A test cell that passed has no stderr, error or result; any other has an error output.
        Written answers keep their outputs. Whatever students' code does, this does not raise:
        a ``LabsError`` means that this machine could not run the notebook, so it has no mark.
        """
        raise NotImplementedError
