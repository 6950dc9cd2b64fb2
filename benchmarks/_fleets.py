"""Invented lifetimes that several benchmarks share."""

import numpy as np
import pandas as pd


def lifetimes(sizes: np.ndarray) -> pd.DataFrame:
    """A shape and a scale for each part, and about 70% of the units suspended."""
    rng, part = np.random.default_rng(1), np.arange(len(sizes)).repeat(sizes)
    shape, scale = rng.uniform(0.8, 3, len(sizes))[part], rng.uniform(500, 5000, len(sizes))[part]
    lives, ends = scale * rng.weibull(shape), scale * rng.uniform(0.01, 1.1, len(part))
    return pd.DataFrame({"part": part, "time": np.minimum(lives, ends), "status": (lives <= ends) * 1})
