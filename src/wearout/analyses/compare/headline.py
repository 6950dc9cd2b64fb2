"""The rows that a compare page leads with."""

import pandas as pd

from wearout.analyses.compare.options import CompareOptions
from wearout.analyses.compare.result_rows import RATIO


def headline(results: pd.DataFrame, options: CompareOptions) -> pd.DataFrame:
    """Each pair's ratio."""
    return results[results["quantity"] == RATIO[options.model]].reset_index(drop=True)
