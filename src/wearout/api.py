"""The Python interface: the workflow's own stages, without Snakemake."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from wearout.analyses.kind import Kind
from wearout.analyses.validation import checked, checked_kind
from wearout.data.dataset import Dataset
from wearout.data.options import ReadOptions
from wearout.errors import InputError
from wearout.pipeline.in_process import Data, outcome_of, read_data

if TYPE_CHECKING:
    from wearout.analyses.life.compound_fit import CompoundFit
    from wearout.analyses.life.fit import Fit


def analyse(data: Data | None, kind: str = "life", **options: Any) -> pd.DataFrame:
    """The rows of results.csv. `data` is a path, a pattern, a list of these or a DataFrame.

    The options are those of an analysis in config.yaml.
    """
    chosen = checked_kind(kind, "analyse")
    base = _frame_taken_from(options)
    settings = checked(chosen.options, options, "analyse")
    if data is None and chosen.needs_data:
        raise InputError(f'analyse: the kind "{kind}" needs data. Give a path or a DataFrame.')
    dataset = None if data is None else _read(chosen, data, settings, base)
    return outcome_of(kind, chosen, settings, dataset).results


def fit(
    data: Data,
    family: str = "weibull",
    by: str | Sequence[str] | None = None,
    *,
    coefficients: Sequence[float] | None = None,
    **read_options: Any,
) -> Fit | CompoundFit:
    """Maximum likelihood alone, for each group of `by`. `.table()` gives the results rows."""
    from wearout.analyses.life import KIND
    from wearout.analyses.life.fit import fit_records

    base = _frame_taken_from(read_options)
    options = checked(KIND.read_options, {"by": by, **read_options}, "fit")
    return fit_records(_read(KIND, data, options, base).records, family, coefficients)


def _frame_taken_from(options: dict[str, Any]) -> pd.DataFrame | None:
    """An install base that is given as a DataFrame. Options hold only names, so one takes its place."""
    if not isinstance(base := options.get("population"), pd.DataFrame):
        return None
    options["population"] = "DataFrame"
    return base


def _read(kind: Kind, data: Data, options: ReadOptions, base: pd.DataFrame | None) -> Dataset:
    """There is no page here to show the reader's doubts, such as a file exported twice."""
    dataset = read_data(kind, data, options, base)
    for doubt in dataset.reading.warnings:
        warnings.warn(doubt, stacklevel=3)
    return dataset
