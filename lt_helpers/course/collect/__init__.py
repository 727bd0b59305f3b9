"""From a folder or a download to one submission per student and lab."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from lt_helpers.course.records import SetAside, Submission

LabOf = Callable[[str, bytes], str | None]


@dataclass(frozen=True)
class Collection:
    """All that was found. Litter apart, each file is in one of the two lists."""

    submissions: list[Submission]  # one per (student id, lab), sorted so
    set_aside: list[SetAside]  # for the report


@contextmanager
def collect(
    path: Path, lab_of: LabOf, *, exclude: Iterable[Path] = (), roster: Path | None = None
) -> Iterator[Collection]:
    """Find the submissions in ``path``, which is never changed.

    ``lab_of(file name, content)`` names a file's lab, or gives None. It is called once per file,
    notebook or not. ``exclude`` holds folders and files to pass over, such as the output folder
    and the sheet. ``roster`` is a JSON file, read and updated here, that keeps each student's id
    from one download to the next: pass ``DIR / "students.json"``.

    A submission can be read only inside the ``with`` block. One with a ``problem`` is a
    needs_attention row. Raises LabsError if ``path`` is missing, empty or past the limits.
    """
    raise NotImplementedError
    yield
