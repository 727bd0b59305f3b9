"""HMD files that the user fetched with a login or imported.

They have no pinned checksum, so they are judged by content and kept apart from the pinned files, as
``own-v1/ESP.fltper_1x1/0001_2026-12-21.txt``. The highest number is in use; none is overwritten.
"""

from datetime import date
from pathlib import Path

from lt_helpers.data import catalogue, settings
from lt_helpers.data.parsing import BadFile
from lt_helpers.errors import LabsError
from lt_helpers.files import write_whole

_SET_ASIDE = "set-aside"


def folder() -> Path:
    return settings.cache_dir() / "own-v1"


def newest(name: str) -> Path | None:
    """The file of that name that was added last, if any was."""
    try:
        return max((folder() / Path(name).stem).glob("[0-9][0-9][0-9][0-9]_*.txt"), default=None)
    except OSError:
        return None


def obtained(path: Path) -> str:
    """The day on which a file was added, which HMD asks to see in a citation."""
    return path.stem.partition("_")[2]


def check(name: str, content: bytes) -> None:
    """Raise ``BadFile`` unless the content is a whole, dated HMD file of that name's kind."""
    if not catalogue.parse(name, content).attrs["released"]:
        raise BadFile("its first line does not have HMD's date of release")


def add(name: str, content: bytes) -> None:
    """Keep content that has passed ``check``."""
    last = newest(name)
    if last is None or last.read_bytes() != content:
        number = int(last.name[:4]) + 1 if last else 1
        _write(folder() / Path(name).stem / f"{number:04}_{date.today()}.txt", content)


def is_set_aside() -> bool:
    """Whether the user has gone back to the pinned files."""
    return settings.exists(folder() / _SET_ASIDE)


def set_aside(aside: bool) -> None:
    """Go back to the pinned files, or return to the user's own. Nothing is deleted."""
    if aside:
        _write(folder() / _SET_ASIDE, b"`lt-labs data --use own` puts these files back in use.\n")
    else:
        (folder() / _SET_ASIDE).unlink(missing_ok=True)


def _write(path: Path, content: bytes) -> None:
    try:
        write_whole(path, content)
    except OSError as error:
        raise LabsError(
            f"Cannot write to {folder()} ({error.strerror}). "
            "Set LT_CACHE_DIR to a folder that you can write to."
        ) from error
