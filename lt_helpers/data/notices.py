"""Lines for the user. They go to stdout: nbgrader takes anything on stderr for a failure."""

from lt_helpers.invocation import as_typed

_said: set[str] = set()


def say_once(topic: str, line: str) -> None:
    """Print the line, unless this process has already spoken on that topic."""
    if topic not in _said:
        _said.add(topic)
        print(as_typed(line), flush=True)
