"""A user's machine: a home with spaces and accents in its name, and none of our environment."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.launching import own_jupyter

ROOT = Path(__file__).parents[2]
NOBODY = 65534
# Python would otherwise switch to UTF-8 by itself.
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def run(*command, status=0, **options):
    """What a command prints. It must end with ``status``."""
    done = subprocess.run(
        list(map(str, command)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=1200,
        **options,
    )
    assert done.returncode == status and "Traceback" not in done.stdout, done.stdout
    return done.stdout


def uv(*words, **options):
    """uv installs what pip would, in a tenth of the time. The handout's test uses pip."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    return run(shutil.which("uv", path=path), "--no-python-downloads", *words, **options)


def not_root():
    """The options with which a process is not root's."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return {"user": NOBODY, "group": NOBODY, "extra_groups": []} if is_root else {}


def find_python(version, **user):
    """A Python of that version which the user may run; failing that, any that the course takes."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    paths = [sys.executable, *pyenv.glob("versions/3.*/bin/python")]
    paths += [Path(folder, f"python{v}") for folder in os.get_exec_path() for v in (version, "3")]
    found = {}
    for path in paths:
        try:
            code = "import sys; assert sys.version_info >= (3, 11); print(sys.version)"
            done = subprocess.run([path, "-c", code], capture_output=True, cwd="/", **user)
        except OSError:
            continue
        if done.returncode == 0:
            found[path] = done.stdout.decode()
    if not found:
        pytest.skip("needs a Python 3.11 or later that a user other than root may run")
    return max(found, key=lambda path: found[path].startswith(f"{version}."))


def environment(home, **more):
    """The user's variables. The installers' settings stay, and nothing that leads to our code."""
    dropped = ("LT_", "PYTHON", "VIRTUAL_ENV", "XDG_", "JUPYTER", "MPL", "PYTEST")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    own = {"LT_EDITION": "bundled", "LT_CACHE_DIR": str(home / "cache"), "COLUMNS": "200"}
    return kept | own | own_jupyter(home) | more


def latin_1_locale(folder):
    """The variables of a French Latin-1 locale, made in ``folder``; or ASCII, if none can be."""
    name = "fr_FR.ISO-8859-1"
    command = ["localedef", "-i", "fr_FR", "-f", "ISO-8859-1", folder / name]
    if shutil.which("localedef") and subprocess.run(command, capture_output=True).returncode == 0:
        return {"LOCPATH": str(folder), "LC_ALL": name}
    return ASCII_LOCALE


def copy_checkout(folder):
    """The files that a clone has, as they are now."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    return folder
