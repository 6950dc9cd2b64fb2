"""Reliability analysis with bounds that hold at your sample size."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wearout.errors import InputError

if TYPE_CHECKING:
    from wearout import distributions
    from wearout.api import analyse, fit

__version__ = "0.1.0"
__all__ = ["InputError", "analyse", "distributions", "fit"]


def __getattr__(name: str) -> Any:
    # Snakemake imports this package on every run, and must not pay for NumPy and pandas.
    if name in ("analyse", "fit"):
        return getattr(import_module("wearout.api"), name)
    if name == "distributions":
        return import_module("wearout.distributions")
    raise AttributeError(f"module 'wearout' has no attribute {name!r}")
