"""Templates. Every value is escaped unless it is Markup or renders itself through `__html__`."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup


def render(template: str, /, **values: Any) -> Markup:
    """Fill a shared template ("table.html") or a kind's own ("life/single.html")."""
    return Markup(_environment().get_template(template).render(values))


@cache
def _environment() -> Environment:
    here = Path(__file__).parent
    return Environment(
        loader=FileSystemLoader([here / "templates", here]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
