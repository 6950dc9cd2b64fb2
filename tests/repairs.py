"""Failure histories for the tests of `kind: growth`."""

from pathlib import Path

import numpy as np
import pandas as pd

import wearout
from wearout.analyses.growth import KIND
from wearout.data.histories import Histories
from wearout.estimation.power_law import PowerLawFits, fit_power_law

DATA = Path(__file__).resolve().parents[1] / "data"
ENGINE, VALVE_SEATS = DATA / "engine.csv", DATA / "valve_seat.csv"
# Two electronic systems, each watched for 200 hours: Crow (1974), as reprinted by Tian et al.
FIRST = [4.3, 4.4, 10.2, 23.5, 23.8, 26.4, 74.0, 77.1, 92.1, 197.2]
SECOND = [0.1, 5.6, 18.6, 19.5, 24.2, 26.7, 45.1, 45.6, 75.7, 79.7, 98.6, 120.1, 161.8, 180.6, 190.8]
LOST = np.nan


def system(times, end=None, name="a", **columns) -> pd.DataFrame:
    ends = [] if end is None else [end]
    events = ["failure"] * len(times) + ["end"] * len(ends)
    return pd.DataFrame(
        {"system": name, "time": np.array([*times, *ends], float), "event": events, **columns}
    )


def joined(*systems) -> pd.DataFrame:
    return pd.concat(systems, ignore_index=True)


ELECTRONICS = joined(system(FIRST, 200, "1"), system(SECOND, 200, "2"))


def histories(records, **options) -> Histories:
    return Histories.from_records(KIND.read(records, KIND.options(**options)).records)[1]


def fitted(records, **options) -> PowerLawFits:
    return fit_power_law(histories(records, **options))


def growth(data, **options) -> pd.DataFrame:
    return wearout.analyse(data, kind="growth", **options)


def row(results, quantity, group="", **wanted):
    """The first such row, which has the recommended method."""
    found = results[(results["quantity"] == quantity) & (results["group"] == group)]
    for column, value in wanted.items():
        found = found[found[column] == value]
    return next(found.itertuples())


def bounds(found) -> tuple[float, float]:
    return found.lower, found.upper


def to_failures(rng, samples, failures, *, shape=0.6, lost=0, name="a") -> pd.DataFrame:
    """Invented systems that expect age^shape failures, one in each `sample`."""
    times = rng.standard_exponential((samples, failures)).cumsum(axis=1) ** (1 / shape)
    times[:, :lost] = LOST
    return system(times.ravel(), name=name, sample=np.arange(samples).repeat(failures))


def to_age(rng, samples, end, *, shape=0.6, name="a") -> pd.DataFrame:
    sample = np.arange(samples).repeat(rng.poisson(end**shape, samples))
    ends = pd.DataFrame({"system": name, "time": end, "event": "end", "sample": np.arange(samples)})
    return joined(system(end * rng.uniform(size=len(sample)) ** (1 / shape), name=name, sample=sample), ends)
