"""Invented life tests, and ways to ask about them."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import wearout

MOTORS = Path(__file__).resolve().parents[2] / "data" / "imotor.csv"
ARRHENIUS = {"transform": {"temp": "arrhenius"}}


def regression(data, **options) -> pd.DataFrame:
    """The quick way, unless told otherwise."""
    return wearout.analyse(data, kind="regression", **{"diagnostics": False, "intervals": "wald"} | options)


def calibrated(data, **options) -> pd.DataFrame:
    return regression(data, intervals="calibrated", **options)


def rows_of(results: pd.DataFrame, quantity: str, **wanted) -> pd.DataFrame:
    rows = results[results["quantity"] == quantity]
    for column, value in wanted.items():
        rows = rows[rows[column] == value]
    return rows


def row(results: pd.DataFrame, quantity: str, **wanted) -> pd.Series:
    """The first, which is of the chosen family."""
    return rows_of(results, quantity, **wanted).iloc[0]


def warnings_of(results: pd.DataFrame) -> dict[str, str]:
    return dict(rows_of(results, "warning")[["method", "note"]].to_numpy())


def life_test(size: int = 40, seed: int = 1, *, stop: float = np.inf) -> pd.DataFrame:
    """Weibull lives of shape 2 at four loads, from two suppliers."""
    rng = np.random.default_rng(seed)
    load, supplier = np.resize([10.0, 20, 30, 40], size), np.resize(["A"] * 4 + ["B"] * 4, size)
    life = np.exp(7 - 0.05 * load + 0.4 * (supplier == "B")) * rng.weibull(2, size)
    status = np.where(life > stop, "suspended", "failed")
    return pd.DataFrame({"time": life.clip(max=stop), "status": status, "load": load, "supplier": supplier})


def mean_life(load, gap):
    return 100 * np.exp(-0.4 * load + 0.5 * np.sin(gap))


def fatigue_law(mean, precision):
    return stats.fatiguelife(np.sqrt(2 / precision), scale=mean * precision / (precision + 1))


def fatigue_test(size: int = 60, seed: int = 1, *, stop: float = np.inf, knots: int = 8) -> pd.DataFrame:
    """Birnbaum-Saunders lives that are linear in the load and curved in the gap."""
    rng = np.random.default_rng(seed)
    load, gap = rng.normal(size=size), np.resize(np.linspace(0, 6, knots), size)
    life = fatigue_law(mean_life(load, gap), 25).rvs(random_state=rng)
    status = np.where(life > stop, "suspended", "failed")
    return pd.DataFrame({"time": life.clip(max=stop), "status": status, "load": load, "gap": gap})
