"""The ``release`` command."""

from pathlib import Path
from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command()(release)


def release(
    out: Annotated[Path, typer.Option(metavar="ZIP", help="The zip file to write.")],
    labs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LAB]...", help="Labs by number or name.", show_default="all"),
    ] = None,
) -> None:
    """Write the students' handout: labs and all that runs them, with no solution or hidden test."""
    from lt_helpers.course.handout import write_handout
    from lt_helpers.course.labs import all_labs, find_lab

    named = {find_lab(name) for name in labs or []}
    chosen = [lab for lab in all_labs() if lab in named or not named]
    write_handout(chosen, out.expanduser())
    print(f"Wrote {out}, with {', '.join(lab.name for lab in chosen)}.")
    print("Students unpack it and run `python run.py` in its folder.")
