"""One package for each kind of analysis: its options, and what each stage does for it."""

from importlib import import_module
from pkgutil import iter_modules

from wearout.analyses.kind import Kind


def kind_names() -> tuple[str, ...]:
    return tuple(module.name for module in iter_modules(__path__) if module.ispkg)


def kind_named(name: str) -> Kind:
    return import_module(f"{__name__}.{name}").KIND
