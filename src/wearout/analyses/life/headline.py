"""The rows that a life page leads with."""

import pandas as pd

from wearout.analyses.life.options import LifeOptions


def headline(results: pd.DataFrame, options: LifeOptions) -> pd.DataFrame:
    """The first family's B-lives and reliabilities under the first interval method, the answer first."""
    asked = results[
        (results["model"] == options.fitted_families[0])
        & (results["estimator"] == "mle")
        & (results["method"] == options.intervals[0])
        & results["quantity"].isin(["b_life", "reliability"])
    ]
    quantity, at = options.lead
    is_answer = (asked["quantity"] == quantity) & (asked["at"] == at)
    return pd.concat([asked[is_answer], asked[~is_answer]]).sort_values(
        "group", kind="stable", ignore_index=True
    )
