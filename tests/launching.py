"""Running a command that opens JupyterLab, as a user whose Jupyter files are in a test's folder."""

import os
import re
import signal
import socket
import subprocess
import time
from contextlib import contextmanager

import psutil

PATIENCE = 300
ADDRESS = re.compile(r"http://\S+\?token=\w+")


def own_jupyter(home):
    """The variables that keep Jupyter's files under ``home``, on a free port, with no browser."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    return {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "IPYTHONDIR": str(home / "ipython"),
        "JUPYTER_PORT": str(port),
        "BROWSER": "true",
    }


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


@contextmanager
def launched(command, log, **options):
    """Yield the address that the command prints; then press Ctrl+C, and expect a clean end."""

    def printed():
        return log.read_text(encoding="utf-8", errors="replace")

    def address():
        assert process.poll() is None, printed()
        return ADDRESS.search(printed())

    with log.open("wb") as stream:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream, **options
        )
    try:
        yield wait_for(address, "JupyterLab's address")[0]
        if os.name == "posix":  # Windows has no Ctrl+C for one process alone
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == 0, printed()
            assert printed().endswith("JupyterLab has stopped.\n"), printed()
    finally:
        if process.poll() is None:
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
            process.kill()
            process.wait()
