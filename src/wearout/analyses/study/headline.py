"""The rows that a study's page leads with."""

import pandas as pd

from wearout.analyses.study.options import StudyOptions

_LEADING = ("coverage", "rejection_rate")


def headline(results: pd.DataFrame, options: StudyOptions) -> pd.DataFrame:
    """The first coverage or rejection rate of the first quantity, in each cell."""
    rates = results[results["quantity"].isin(_LEADING)].drop_duplicates("group")
    studied = rates["group"].str.rpartition(" / ")[2] if len(rates) else rates["group"]
    return rates[studied.isin(studied[:1])].reset_index(drop=True)
