"""The rows that a rate page leads with."""

import pandas as pd

from wearout.analyses.rate.options import RateOptions


def headline(results: pd.DataFrame, options: RateOptions) -> pd.DataFrame:
    """Each `by` group's MTBF, or else the MTBF and the rate of all the records pooled."""
    quantities = ["mtbf"] if options.by else ["mtbf", "rate"]
    asked = results[results["quantity"].isin(quantities) & (bool(options.by) | (results["group"] == ""))]
    # A quantity's first row has the recommended interval.
    return asked.drop_duplicates(["group", "quantity"], ignore_index=True)
