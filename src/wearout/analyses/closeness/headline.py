"""The rows that a closeness page leads with."""

import pandas as pd

from wearout.analyses.closeness.options import ClosenessOptions


def headline(results: pd.DataFrame, options: ClosenessOptions) -> pd.DataFrame:
    """For each group and quantile, the closeness of the two variables or else the closest failure."""
    quantity = "closeness" if options.first else "closest_number"
    return results[results["quantity"] == quantity].reset_index(drop=True)
