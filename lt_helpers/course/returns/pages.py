"""What the feedback pages and the report share: templates in which all text is escaped."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from lt_helpers.course.returns.wording import counted, lab_title, number
from lt_helpers.files import write_whole


def write_page(path: Path, template: str, **values: Any) -> Path:
    """Render a template to a file that needs no other."""
    write_whole(path, _environment().get_template(template).render(values))
    return path


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(number=number, counted=counted, lab_title=lab_title)
    return environment
