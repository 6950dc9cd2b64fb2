"""How often the 95% bounds of `kind: growth` miss the truth, on simulated power-law processes."""

import argparse

import numpy as np
import pandas as pd

import wearout

# Every system expects age^SHAPE failures by each age.
SHAPE = 0.6
# The age by which failures are projected.
AGE = 200.0
# Records, and the true MTBF or ratio of each sample.
Design = tuple[pd.DataFrame, np.ndarray]


def mtbf_at(age: np.ndarray) -> np.ndarray:
    return age ** (1 - SHAPE) / SHAPE


def to_failure(samples: int, rng: np.random.Generator, failures: int, lost: int = 0) -> Design:
    times = rng.standard_exponential((samples, failures)).cumsum(axis=1) ** (1 / SHAPE)
    times[:, :lost] = np.nan
    records = {"sample": np.arange(samples).repeat(failures), "system": 0, "time": times.ravel()}
    return pd.DataFrame(records | {"event": "failure"}), mtbf_at(times[:, -1])


def to_time(samples: int, rng: np.random.Generator, *expected: float) -> Design:
    """One system for each number of failures expected."""
    parts, ends = [], np.array(expected) ** (1 / SHAPE)
    for system, (mean, end) in enumerate(zip(expected, ends, strict=True)):
        sample = np.arange(samples).repeat(rng.poisson(mean, samples))
        times = end * rng.uniform(size=len(sample)) ** (1 / SHAPE)
        parts.append(pd.DataFrame({"sample": sample, "system": system, "time": times, "event": "failure"}))
        parts.append(pd.DataFrame({"sample": range(samples), "system": system, "time": end, "event": "end"}))
    return pd.concat(parts), np.full(samples, mtbf_at(ends.max()))


def pooled_to_failures(samples: int, rng: np.random.Generator, systems: int, failures: int) -> Design:
    parts = [to_failure(samples, rng, failures) for _ in range(systems)]
    records = pd.concat([records.assign(system=system) for system, (records, _) in enumerate(parts)])
    return records, np.max([truth for _, truth in parts], axis=0)


def grouped(samples: int, rng: np.random.Generator, expected: float) -> Design:
    edges = np.linspace(0, expected ** (1 / SHAPE), 6)
    counts = rng.poisson(np.diff(edges**SHAPE), (samples, 5))
    records = {"sample": np.arange(samples).repeat(5), "time": np.tile(edges[1:], samples)}
    return pd.DataFrame(records | {"count": counts.ravel()}), np.full(samples, mtbf_at(edges[-1]))


def paired(first: Design, second: Design) -> Design:
    return pd.concat([first[0], second[0].assign(system=1)]), second[1] / first[1]


def report(name: str, design: Design, **options: object) -> None:
    records, truth = design
    results = wearout.analyse(records, kind="growth", by="sample", times=[AGE], **options)
    results = results[~results["group"].str.contains("/")].dropna(subset="estimate")
    truths = {"mtbf": truth, "mtbf_ratio": truth, "shape": SHAPE, "lambda": 1.0}
    truths |= {"expected_failures": AGE**SHAPE, "projected_mtbf": mtbf_at(np.array(AGE))}
    for (quantity, method), rows in results[results["quantity"].isin(truths)].groupby(["quantity", "method"]):
        true = np.broadcast_to(truths[quantity], len(truth))[rows["group"].astype(int)]
        high, low = 100 * (rows["lower"] > true).mean(), 100 * (rows["upper"] < true).mean()
        lacking = rows[["lower", "upper"]].isna().any(axis=1).sum()
        shares = " | ".join(f"{share:.1f}" for share in (100 - high - low, high, low))
        print(f"| {name} | {quantity} | {method} | {shares} | {lacking} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=20_000)
    n, rng = parser.parse_args().samples, np.random.default_rng(1)
    print("| Design | Quantity | Method | Covers, % | Lower too high | Upper too low | No bounds |")
    report("2 failures", to_failure(n, rng, 2))
    report("10 failures, 3 lost", to_failure(n, rng, 10, 3))
    report("40 failures, 3 lost", to_failure(n, rng, 40, 3))
    report("set time, 10 expected", to_time(n, rng, 10))
    report("set time, 40 expected", to_time(n, rng, 40))
    report("3 unequal ends, 9 expected", to_time(n, rng, 2, 3, 4))
    report("3 systems to 4 failures each", pooled_to_failures(n, rng, 3, 4))
    report("5 intervals, 15 expected", grouped(n, rng, 15))
    report("5 and 10 failures", paired(to_failure(n, rng, 5), to_failure(n, rng, 10, 2)), ratio=[0, 1])
    report("set times, 6 and 12 expected", paired(to_time(n, rng, 6), to_time(n, rng, 12)), ratio=[0, 1])
