"""The error that a user can mend."""


class LabsError(ValueError):
    """A user's mistake. The message names the cause and the remedy, and needs no traceback."""

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows in place of a traceback."""
        return str(self).splitlines()
