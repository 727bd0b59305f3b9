"""The author's command."""

from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command()(build)


def build(
    labs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LAB]...", help="Labs by number or name; all if none."),
    ] = None,
    run: Annotated[
        bool,
        typer.Option("--run", help="First execute each solution on the full edition of the data."),
    ] = False,
) -> None:
    """Make the students' copies in notebooks/ from solutions/ (for authors)."""
    from lt_helpers.course.build import build as build_labs

    changed = [f"Wrote {path.parent.name}/{path.name}" for path in build_labs(labs or [], run)]
    print("\n".join(changed) or "Everything is up to date.")
