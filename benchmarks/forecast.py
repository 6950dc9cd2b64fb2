"""How often the bounds of `forecast` hold, how good the lead model is, and what `by` saves in CPU time."""

from collections.abc import Callable
from time import process_time

import numpy as np
import pandas as pd

import wearout
from wearout.analyses.forecast.headline import of_lead

SAMPLES, HORIZON, LENGTHS = 1000, 3, (8, 12, 24)
FLEET, SINGLES = 1000, 10

# Invented series. Each takes the periods, counted from 0, standard normal noise and the generator.
Process = Callable[[np.ndarray, np.ndarray, np.random.Generator], np.ndarray]
PROCESSES: dict[str, Process] = {
    "Level, 10% noise": lambda k, noise, rng: 100 + 10 * noise,
    "Straight line": lambda k, noise, rng: 50 + 5 * k + 4 * noise,
    "Growth of 15% a period": lambda k, noise, rng: 10 * np.exp(0.14 * k + 0.05 * noise),
    "Decline of 10% a period": lambda k, noise, rng: 100 * np.exp(-0.105 * k + 0.05 * noise),
    "Random walk": lambda k, noise, rng: 200 + 5 * noise.cumsum(axis=1),
    "S-curve": lambda k, noise, rng: 100 / (1 + np.exp(3 - 6 * k / k.max())) * np.exp(0.03 * noise),
    "Counts, mean 2": lambda k, noise, rng: rng.poisson(2, noise.shape).astype(float),
}


def records_of(values: np.ndarray) -> pd.DataFrame:
    sample, period = np.indices(values.shape)
    return pd.DataFrame({"sample": sample.ravel(), "period": period.ravel(), "value": values.ravel()})


def measured(values: np.ndarray, length: int) -> tuple[str, str]:
    """The share of values within bounds one and three periods ahead, and the error over naive's."""
    results = wearout.analyse(records_of(values[:, :length]), "forecast", by="sample", horizon=HORIZON)
    lead = of_lead(results, "forecast")
    sample, period = lead["group"].astype(int), lead["at"].astype(int)
    truth = values[sample, period]
    holds = (
        ((lead["lower"] <= truth) & (truth <= lead["upper"]))[lead["upper"].notna()].groupby(period).mean()
    )
    ratio = np.abs(lead["estimate"] - truth).mean() / np.abs(values[sample, length - 1] - truth).mean()
    return f"{100 * holds.iloc[0]:.0f} / {100 * holds.iloc[-1]:.0f}", f"{ratio:.2f}"


def accuracy(rng: np.random.Generator) -> None:
    headers = [f"{what}, {length} periods" for what in ("Within bounds", "Error") for length in LENGTHS]
    print(f"| Series | {' | '.join(headers)} |\n{'|-' * (len(headers) + 1)}|")
    for name, process in PROCESSES.items():
        cells = []
        for length in LENGTHS:
            noise = rng.standard_normal((SAMPLES, length + HORIZON))
            cells.append(measured(process(np.arange(length + HORIZON), noise, rng), length))
        within, errors = zip(*cells, strict=True)
        print(f"| {name} | {' | '.join((*within, *errors))} |", flush=True)


def fleet_speed(rng: np.random.Generator) -> None:
    records = records_of(PROCESSES["Straight line"](np.arange(12), rng.standard_normal((FLEET, 12)), rng))
    singles = [part for _, part in records.groupby("sample")][:SINGLES]
    start = process_time()
    wearout.analyse(records, "forecast", by="sample")
    middle = process_time()
    for part in singles:
        wearout.analyse(part[["period", "value"]], "forecast", details=False)
    ratio = (process_time() - middle) * FLEET / SINGLES / (middle - start)
    print(
        f"\n{FLEET:,} series of 12: {middle - start:.1f} s, {ratio:.0f} times faster than one call for each."
    )


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    accuracy(generator)
    fleet_speed(generator)
