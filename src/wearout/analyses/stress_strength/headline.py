"""The rows that a stress-strength page leads with."""

import pandas as pd

from wearout.analyses.stress_strength.options import StressStrengthOptions


def headline(results: pd.DataFrame, options: StressStrengthOptions) -> pd.DataFrame:
    """Each group's chance that strength exceeds stress, by maximum likelihood in the chosen family."""
    is_answer = (results["model"] == options.family) & (results["estimator"] == "mle")
    return results[is_answer & (results["quantity"] == "reliability")].reset_index(drop=True)
