"""The rows that a regression page leads with."""

import pandas as pd

from wearout.analyses.regression.options import RegressionOptions


def headline(results: pd.DataFrame, options: RegressionOptions) -> pd.DataFrame:
    """The answers at each use condition or, without any, the coefficients."""
    own = results[(results["model"] == options.family) & (results["method"] == options.intervals[0])]
    if not options.at:
        effects = own[own["quantity"].str.startswith("coefficient:")]
        rest = own[(own["quantity"] == "intercept") & ~own["group"].isin(effects["group"])]
        return pd.concat([effects, rest]).sort_values("group", kind="stable", ignore_index=True)
    asked = own[own["quantity"].isin(["b_life", "reliability"])]
    is_answer = (asked["quantity"] == options.lead[0]) & (asked["at"] == options.lead[1])
    return pd.concat([asked[is_answer], asked[~is_answer]]).sort_values(
        "group", kind="stable", ignore_index=True
    )
