"""The rows that a components page leads with."""

import pandas as pd

from wearout.analyses.components.options import ComponentsOptions
from wearout.analyses.components.selection import TAKE_AT, best_rows


def headline(results: pd.DataFrame, options: ComponentsOptions) -> pd.DataFrame:
    """The first estimator's B-lives, reliabilities and mean life of a component, the answer first."""
    found = best_rows(results, options.fitted[0], options.fitted)
    asked = found[found["quantity"].isin([*TAKE_AT, "mean_life"])]
    quantity, at = options.lead
    is_answer = (asked["quantity"] == quantity) & (asked["at"] == at)
    return pd.concat([asked[is_answer], asked[~is_answer]]).sort_values(
        "group", kind="stable", ignore_index=True
    )
