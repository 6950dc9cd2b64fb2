"""A million-row additive fit against a tenth of it, and a Weibull regression against lifelines.

Each is a whole `wearout.analyse` from a DataFrame of invented units, timed in CPU seconds on one thread.
"""

import argparse
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd

import wearout

MOST_GIGABYTES, MOST_GROWTH, LEAST_SPEED_UP = 2, 12, 5


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    result = call()
    return time.process_time() - start, result


def fatigue_lives(rows: int) -> pd.DataFrame:
    """Linear in the load and curved in the gap, with a tenth running out."""
    rng = np.random.default_rng(1)
    load, gap = rng.normal(size=rows), rng.uniform(0, 6, rows)
    life = np.exp(5 - 0.4 * load + 0.5 * np.sin(gap) + 2 * np.arcsinh(0.15 * rng.normal(size=rows)))
    stop = np.quantile(life, 0.9)
    return pd.DataFrame({"time": life.clip(max=stop), "status": (life < stop) * 1, "load": load, "gap": gap})


def additive_fit(rows: int) -> None:
    """With every default: the choice of λ, the Gaussian fit, the checks and all local influence."""
    options = {"kind": "regression", "family": "birnbaum_saunders", "linear": "load", "smooth": "gap"}
    wearout.analyse(fatigue_lives(100), **options)
    data = fatigue_lives(rows)
    seconds, results = timed(lambda: wearout.analyse(data, **options))
    slope = results[results["quantity"] == "coefficient:load"].iloc[0]
    assert abs(slope.estimate + 0.4) < 4 * slope.se
    assert (results["quantity"] == "largest_curvature").sum() == 3
    print(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9)


def growth() -> bool:
    measured = []
    for rows in (100_000, 1_000_000):
        # A process for each, so that the peak memory is its own.
        output = subprocess.check_output([sys.executable, __file__, "--rows", str(rows)])
        seconds, gigabytes = map(float, output.split())
        measured.append((seconds, gigabytes))
        print(f"{rows:,} rows, one spline and its local influence: {seconds:.1f} s, {gigabytes:.2f} GB")
    ratio = measured[1][0] / measured[0][0]
    print(f"  {ratio:.1f} times the time (target at most {MOST_GROWTH}, and under {MOST_GIGABYTES} GB)")
    return ratio <= MOST_GROWTH and measured[1][1] < MOST_GIGABYTES


def against_lifelines(rows: int = 100_000, covariates: int = 3) -> bool:
    from lifelines import WeibullAFTFitter

    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(rows, covariates))).add_prefix("x")
    life = np.exp(7 + data.to_numpy() @ np.linspace(-0.5, 0.3, covariates)) * rng.weibull(1.8, rows)
    end = rng.uniform(500, 3000, rows)
    data = data.assign(time=np.minimum(life, end), status=(life < end) * 1)

    calls = [
        lambda: WeibullAFTFitter().fit(data, "time", "status"),
        lambda: wearout.analyse(data, kind="regression", diagnostics=False),
        lambda: wearout.analyse(data, kind="regression"),
    ]
    # In turns, so that a busy spell slows all three alike.
    rounds = [[timed(call) for call in calls] for _ in range(7)]
    theirs, *ours = np.median([[seconds for seconds, _ in one] for one in rounds], axis=0)
    peer, *tables = (result for _, result in rounds[-1])
    print(f"{rows:,} rows, Weibull, {covariates} covariates: lifelines {theirs:.2f} s")
    names = "estimates and bounds, as lifelines gives", "by default, with every diagnostic"
    for name, seconds, results in zip(names, ours, tables, strict=True):
        loglik = results.loc[results["quantity"] == "loglik", "estimate"].iloc[0]
        assert -1e-6 < loglik - peer.log_likelihood_ < 0.1
        print(f"  {name}: {seconds:.2f} s, {theirs / seconds:.1f} times faster")
    print(f"  (target {LEAST_SPEED_UP}; only the first, which is like for like, sets the exit status)")
    return theirs / ours[0] >= LEAST_SPEED_UP


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, help="time one additive fit, and print its seconds and gigabytes")
    if rows := parser.parse_args().rows:
        additive_fit(rows)
    else:
        raise SystemExit(not all([growth(), against_lifelines()]))
