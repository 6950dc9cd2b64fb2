"""A fleet of repairable systems with `by`, beside the same systems analysed one by one."""

import argparse
import time

import numpy as np
import pandas as pd

import wearout

TARGET = 20
OPTIONS = {"kind": "growth", "requirement": {"mtbf": 100}, "times": [5000]}


def invented_fleet(systems: int, rng: np.random.Generator) -> pd.DataFrame:
    """Each system has 5 to 60 failures. Half end at a set time, and a fifth have lost their first times."""
    parts = []
    for system in range(systems):
        times = np.sort(rng.uniform(size=rng.integers(5, 61))) ** (1 / rng.uniform(0.4, 1.2)) * 3000
        times[: rng.integers(1, 3) * (system % 5 == 0)] = np.nan
        events = ["failure"] * len(times)
        if system % 2:
            times, events = np.append(times, 3000), [*events, "end"]
        parts.append(pd.DataFrame({"system": f"S{system:04}", "time": times, "event": events}))
    return pd.concat(parts, ignore_index=True)


def compare(fleet: pd.DataFrame, *, everything: bool) -> float:
    """Both sides compute the same rows, and must agree to the last bit."""
    options = OPTIONS | {"goodness_tests": everything, "nonparametric": everything}
    systems = dict(iter(fleet.groupby("system")))
    wearout.analyse(fleet.head(5), **options)

    start = time.process_time()
    together = wearout.analyse(fleet, by="system", **options)
    middle = time.process_time()
    apart = {name: wearout.analyse(records, **options) for name, records in systems.items()}
    end = time.process_time()

    joined = pd.concat([rows.assign(group=name) for name, rows in apart.items()], ignore_index=True)
    pd.testing.assert_frame_equal(together, joined, check_exact=True)
    ratio = (end - middle) / (middle - start)
    what = "with simulated tests and the MCF" if everything else "with a fleet's defaults"
    print(f"{len(systems):,} systems {what}: by {middle - start:.2f} s, one by one {end - middle:.1f} s")
    print(f"  {ratio:.0f} times faster (target {TARGET})")
    return ratio


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--systems", type=int, default=1000)
    parser.add_argument("--everything", action="store_true", help="add the simulated tests and the MCF")
    arguments = parser.parse_args()
    fleet = invented_fleet(arguments.systems, np.random.default_rng(1))
    raise SystemExit(compare(fleet, everything=arguments.everything) < TARGET)
