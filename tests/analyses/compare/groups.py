"""Samples and look-ups for the tests of `compare`."""

from pathlib import Path

import numpy as np
import pandas as pd

import wearout
from wearout.data.lifetimes import Lifetimes

DATA = Path(__file__).resolve().parents[3] / "data"
MOTORS, ALUMINIUM, BATCHES = (
    DATA / f"{name}.csv" for name in ("imotor", "aluminium_fatigue", "weibull_batches")
)
QUICK = {"replicates": 99, "goodness_tests": False}


def frame(**groups) -> pd.DataFrame:
    """A negative time is a suspension."""
    times = np.concatenate(list(groups.values())).astype(float)
    labels = np.repeat(list(groups), [len(values) for values in groups.values()])
    return pd.DataFrame(
        {"group": labels, "time": abs(times), "status": np.where(times < 0, "suspended", "failed")}
    )


def samples(records: pd.DataFrame) -> Lifetimes:
    return Lifetimes.from_records(records if "status" in records else records.assign(status="failed"))[1]


def compared(data, **options) -> pd.DataFrame:
    return wearout.analyse(data, "compare", **QUICK | options)


def row(results: pd.DataFrame, quantity: str, group: str = "", **wanted) -> pd.Series:
    """The first such row, which is the recommended one."""
    for column, value in {"quantity": quantity, "group": group, **wanted}.items():
        results = results[results[column] == value]
    return results.iloc[0]
