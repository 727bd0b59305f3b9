"""How the user starts this program, so that a suggested command works as it is typed."""

import os


def command() -> str:
    """``lt-labs``; or ``python run.py``, which sets LT_COMMAND because .venv is not on the PATH."""
    return os.environ.get("LT_COMMAND") or "lt-labs"


def as_typed(message: str) -> str:
    """``message``, with the commands that it quotes in the user's form."""
    return message.replace("`lt-labs ", f"`{command()} ")
