"""The ``lt-labs`` command. Argument parsing only: a command imports its work when it runs."""

import io
import sys

import typer

from lt_helpers.cli import author, data, grading, student
from lt_helpers.errors import LabsError

app = typer.Typer(
    help="Life Table Labs: a Jupyter course on life tables and mortality.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for _module in (student, data, grading, author):
    _module.register(app)


def main() -> None:
    """Run a command. A user's mistake ends in one message and exit status 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="lt-labs")
    except LabsError as error:
        print(f"lt-labs: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        print(f"lt-labs: {error.strerror or error}{where}", file=sys.stderr)
        sys.exit(2)
