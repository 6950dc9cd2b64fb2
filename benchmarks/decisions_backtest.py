"""The failure forecast on Backblaze's drives of 2013, from what was known after 150 days of each.

Run with the path of the file, which has the columns time, status and group. A drive that left the record
within the horizon could not fail in all of it, so each horizon is scored in two ways.
"""

import sys

import numpy as np
import pandas as pd

import wearout
from wearout.analyses.kind import Version
from wearout.analyses.life import KIND
from wearout.analyses.life.follow_up import follow_up
from wearout.pipeline.in_process import read_data
from wearout.results import stack

CUT, HORIZONS = 150, (30, 60, 100, 116)


def cut(drives: pd.DataFrame, days: int) -> pd.DataFrame:
    status = drives["status"].where(drives["time"] <= days, "suspended")
    return drives.assign(time=drives["time"].clip(upper=days), status=status)


def for_the_running_done(drives: pd.DataFrame, horizon: int, **asked: str) -> pd.DataFrame:
    options = KIND.options(families="weibull", **asked)
    earlier, later = (
        Version(read_data(KIND, cut(drives, days), options).records, options, stack([]))
        for days in (CUT, CUT + horizon)
    )
    predicted, observed = (side.set_index(["quantity", "group"]) for side in follow_up(earlier, later))
    return predicted.loc["new_failures"].assign(
        failed=observed.loc["new_failures", "estimate"], flag=observed.loc["getting_worse", "note"]
    )


def shown(row: pd.Series) -> str:
    return f"{row['estimate']:.0f} ({row['lower']:.0f} to {row['upper']:.0f})"


def main(path: str) -> None:
    drives = pd.read_csv(path)
    known = cut(drives, CUT)
    print(f"Known: {(known['status'] == 'failed').sum()} failures among {len(known):,} drives, of which")
    print(f"{((known['status'] == 'suspended') & (known['time'] < CUT)).sum():,} were suspended sooner.")
    print("| Horizon | Forecast | For the running done | Failed | Models within bounds | Above | Flagged |")
    print("|-|-|-|-|-|-|-|")
    for horizon in HORIZONS:
        results = wearout.analyse(known, families="weibull", goodness_tests=False, horizon=horizon)
        forecast = results[results["quantity"] == "expected_failures"].iloc[0]
        pooled = for_the_running_done(drives, horizon).iloc[0]
        models = for_the_running_done(drives, horizon, by="group").dropna(subset="upper")
        within = np.sum(models["failed"].between(models["lower"], models["upper"]))
        print(
            f"| {horizon} | {shown(forecast)} | {shown(pooled)} | {pooled['failed']:.0f} "
            f"| {within} of {len(models)} | {(models['failed'] > models['upper']).sum()} "
            f"| {', '.join(models.index[models['flag'] == 'worse'])} |"
        )


if __name__ == "__main__":
    main(sys.argv[1])
