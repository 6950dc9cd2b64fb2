"""Which results rows are an estimator's.

`at` holds the tuning value, except where it holds a percentage or an age. There `method` names every
tuning value but the first.
"""

from collections.abc import Sequence

import pandas as pd

from wearout.analyses.components.options import MLE, Estimator

TAKE_AT = ("b_life", "reliability")


def method_suffix(estimator: Estimator, fitted: Sequence[Estimator]) -> str:
    first = next(one for one in fitted if one.name == estimator.name)
    return "" if estimator == first else f" at tuning {estimator.tuning:.15g}"


def rows_of(results: pd.DataFrame, estimator: Estimator, fitted: Sequence[Estimator]) -> pd.DataFrame:
    """Its rows with bounds, the most trustworthy method first, and `method` without the tuning value."""
    found = results[results["estimator"] == estimator.name]
    method = found["method"].str.replace(r" at tuning .*", "", regex=True)
    is_tuned = (found["at"] == estimator.tuning) | (estimator == MLE)
    is_its = is_tuned.mask(
        found["quantity"].isin(TAKE_AT), found["method"] == method + method_suffix(estimator, fitted)
    )
    is_bounded = found["quantity"].isin([*TAKE_AT, "mean_life", "shape", "scale", "mu", "sigma"])
    return found.assign(method=method)[is_its & is_bounded]


def best_rows(results: pd.DataFrame, estimator: Estimator, fitted: Sequence[Estimator]) -> pd.DataFrame:
    return rows_of(results, estimator, fitted).drop_duplicates(["group", "quantity", "at"])


def by_group(rows: pd.DataFrame, quantity: str, at: float | None = None) -> pd.DataFrame:
    """One quantity from `best_rows`, indexed by group."""
    return rows[(rows["quantity"] == quantity) & ((rows["at"] == at) | (quantity not in TAKE_AT))].set_index(
        "group"
    )
