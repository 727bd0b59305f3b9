"""``lt-labs review``: formgrader, with its marks carried into the tables and pages as they come."""

import contextlib
import threading
import time
import webbrowser
from pathlib import Path

from jupyter_server.serverapp import ServerApp

from lt_helpers.course.grading.console import Console, shown
from lt_helpers.course.grading.folder import Course
from lt_helpers.course.grading.gradebook import open_book
from lt_helpers.course.grading.results import publish
from lt_helpers.course.records import Result
from lt_helpers.errors import LabsError

START = "/formgrader/gradebook"
REST = 4  # times as long as an update took, so that a large class leaves formgrader responsive


class _Server(ServerApp):
    """A Jupyter server with formgrader alone."""

    def find_server_extensions(self) -> None:
        """Leave out JupyterLab and the rest: no page offers to run a student's notebook."""


def review(out: Path, *, launch: bool = True, port: int | None = None) -> None:
    """Serve formgrader on this machine until Ctrl-C."""
    console, course = Console(), Course(out.resolve())
    if not (course.config.is_file() and course.gradebook.is_file()):
        raise LabsError(
            f"{out} holds no marks. Give the folder that you gave to `lt-labs grade --out`."
        )
    course.check()
    _update(course)
    stop = threading.Event()
    watcher = threading.Thread(target=_watch, args=(course, stop, console), daemon=True)
    with contextlib.chdir(course.root):  # where nbgrader looks for its settings
        server = _server(course, port)
        address = f"http://127.0.0.1:{server.port}{server.base_url.rstrip('/')}{START}"
        address += f"?token={server.identity_provider.token}"
        console.say(f"Formgrader is at {address}")
        console.say("Marks are saved as you give them. Press Ctrl-C here when you have done.")
        if launch:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        watcher.start()
        try:
            server.start()
        finally:
            stop.set()
            watcher.join()
    console.say()
    console.standing(_update(course), course.root)
    for sheet in course.root.glob("*-filled.*"):
        if sheet.stat().st_mtime < course.gradebook.stat().st_mtime:
            console.say(f"{shown(sheet)} lacks your latest marks: grade again with --sheet.")


def _server(course: Course, port: int | None) -> ServerApp:
    server = _Server.instance()
    options = {
        "ip": "127.0.0.1",
        "root_dir": course.root,
        "default_url": START,
        "open_browser": False,
        "answer_yes": True,
        "allow_root": True,
        "log_level": "ERROR",
        "jpserver_extensions": "nbgrader.server_extensions.formgrader=True",
    }
    if port is not None:
        options |= {"port": port, "port_retries": 0}
    try:
        server.initialize([f"--ServerApp.{name}={value}" for name, value in options.items()])
    except SystemExit:
        raise LabsError("Formgrader could not start. Try another --port.") from None
    return server


def _update(course: Course) -> list[Result]:
    with open_book(course) as book:
        return publish(book)


def _watch(course: Course, stop: threading.Event, console: Console) -> None:
    seen, pause = course.gradebook.stat().st_mtime_ns, 0.0
    said = ""
    while not stop.wait(max(1.0, pause)):
        started = time.monotonic()
        try:
            if seen != (now := course.gradebook.stat().st_mtime_ns):
                _update(course)
                seen = now
        except (LabsError, OSError) as error:  # a spreadsheet may have grades.csv open
            if said != (message := f"The tables and pages could not be updated yet: {error}"):
                console.say(said := message, warning=True)
        pause = REST * (time.monotonic() - started)
