"""The worked example of Sert et al. (2024). Expected values are recomputed from their formulas."""

import math

import pandas as pd

from tests.report.pages import DATA

CANCER = DATA / "breast_cancer_progressive.csv"
# Their θ over sigma.
THETA = math.sqrt(2)
ESTIMATORS = ["mle", "amle", "pivotal", "approximate_pivotal"]
QUICK = {"goodness_tests": False, "nonparametric": False, "residuals": False}


def small_test(scale: float = 1.0) -> pd.DataFrame:
    """Invented."""
    return pd.DataFrame({"time": [scale * time for time in (11, 19, 34, 48, 70)], "removed": [2, 0, 4, 0, 3]})
