"""Lifetime families and the G laws: `weibull(shape=2, scale=100)` and `g(10, 6)` behave like SciPy's."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any

from wearout.distributions import families

if TYPE_CHECKING:
    from wearout.distributions.compounds import Compound
    from wearout.distributions.family import Family

LOADED_BY_NAME = ("wearout.distributions.families",)
# Found without importing them, so that checking a config does not load NumPy.
FAMILY_NAMES = tuple(module.name for module in iter_modules(families.__path__))
# These have more than two parameters and a fitter of their own, and only `life` takes them.
COMPOUND_NAMES = ("weibull3", "weibull_mixture", "weibull_defective")
LIFE_FAMILY_NAMES = (*FAMILY_NAMES, *COMPOUND_NAMES)
_G_LAWS = ("g", "inverse_g", "ratio_g")
_TOTAL_LAWS = ("laguerre", "weibull_total")


def family_named(name: str) -> Family:
    return import_module(f"{families.__name__}.{name}").FAMILY


def model_named(name: str) -> Family | Compound:
    if name in COMPOUND_NAMES:
        from wearout.distributions.compounds import COMPOUNDS

        return COMPOUNDS[name]
    return family_named(name)


def __getattr__(name: str) -> Any:
    if name in LIFE_FAMILY_NAMES:
        return model_named(name)
    if name in _G_LAWS:
        return getattr(import_module(f"{__name__}.g_laws"), name)
    if name in _TOTAL_LAWS:
        return getattr(import_module(f"{__name__}.total_laws"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*LIFE_FAMILY_NAMES, *_G_LAWS, *_TOTAL_LAWS]
