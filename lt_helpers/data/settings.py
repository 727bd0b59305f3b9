"""What the environment says about the data. It is read at each load, so a change takes effect."""

import os
from pathlib import Path

import platformdirs

from lt_helpers.errors import LabsError


def forced_edition() -> str | None:
    """``full`` or ``bundled`` if LT_EDITION asks for one."""
    edition = os.environ.get("LT_EDITION", "").strip().lower()
    if edition not in ("", "full", "bundled"):
        raise LabsError(f"LT_EDITION is {edition!r}. Set it to full or bundled, or unset it.")
    return edition or None


def data_dir() -> Path | None:
    """The folder of ready files that LT_DATA_DIR names. It is never written to."""
    return _folder("LT_DATA_DIR")


def cache_dir() -> Path:
    """The folder for downloads, which need not exist yet."""
    return _folder("LT_CACHE_DIR") or platformdirs.user_cache_path("life-table-labs", False)


def mirror() -> str:
    """The address from which LT_MIRROR says to download the pinned files; empty if it is unset."""
    return os.environ.get("LT_MIRROR", "").strip().rstrip("/")


def exists(path: Path) -> bool:
    """Like ``Path.exists``, but False and not an error inside a folder that may not be read."""
    return os.access(path, os.F_OK)


def _folder(variable: str) -> Path | None:
    value = os.environ.get(variable, "").strip()
    return Path(value).expanduser().absolute() if value else None
