"""Invented records, and their results by quantity."""

import numpy as np
import pandas as pd

import wearout

COSTS = {"planned": 100, "unplanned": 1000}


def seen_at(
    date: float, units: int = 120, *, shape: float = 2.5, scale: float = 1000, seed: int = 1
) -> pd.DataFrame:
    """Units that went into service between the dates 0 and 600."""
    rng = np.random.default_rng(seed)
    age, life = date - rng.uniform(0, 600, units), scale * rng.weibull(shape, units)
    status = np.where(life <= age, "failed", "suspended")
    return pd.DataFrame({"time": np.minimum(age, life), "status": status})[age > 0]


def analysed(records, family="weibull", **options) -> pd.DataFrame:
    # The quickest that the options allow. The decisions do not depend on it.
    method = "calibrated" if "shape" in options else "wald"
    results = wearout.analyse(records, families=family, goodness_tests=False, intervals=method, **options)
    return results.set_index("quantity")
