"""How often the bounds of `rate` miss the truth, and what `by` saves. Speed is in CPU time."""

from time import process_time

import numpy as np
import pandas as pd

import wearout

SAMPLES = 40_000
FLEET, SINGLES = 1000, 50
# Each design's failures in each record, and its true shape.
LIGHTS = [2, 9, 8, 8, 6, 5]
STOPPED_AT_FAILURE = [([1], 1), ([5], 1), ([2], 0.3), (LIGHTS, 0.7), (LIGHTS, 3)]
SHAPE_UNKNOWN = [([3, 3], 1), ([1, 1, 1], 0.5), ([1] * 10, 1), (LIGHTS, 0.7), (LIGHTS, 3)]
EXPECTED_FAILURES = [1, 5, 30, 1000]


def misses(results: pd.DataFrame, quantity: str, truth: float, method: str | None = None) -> str:
    rows = results[results["quantity"] == quantity]
    rows = rows[rows["method"] == method] if method else rows.drop_duplicates("group")
    if rows.empty:
        return ""
    return f"{100 * (rows['lower'] > truth).mean():.1f}/{100 * (rows['upper'] < truth).mean():.1f}"


def report(design: str, records: pd.DataFrame, true_shape: float, **options: object) -> None:
    """The true MTBF is 1 throughout."""
    results = wearout.analyse(records, "rate", by="sample", requirement={"mtbf": 1}, **options)
    cells = [misses(results, "mtbf", 1), misses(results, "requirement", 1)]
    cells += [misses(results, "rate", true_shape, method) for method in ("exact_lr", "chi_square")]
    print(f"| {design} | {' | '.join(cells)} |", flush=True)


def ending_at_failures(failures: list[int], shape: float, rng: np.random.Generator) -> pd.DataFrame:
    counts = np.tile(failures, SAMPLES)
    sample = np.arange(SAMPLES).repeat(len(failures))
    return pd.DataFrame({"sample": sample, "failures": counts, "hours": rng.gamma(shape * counts) / shape})


def coverage(rng: np.random.Generator) -> None:
    print("| Design | MTBF | Verdict | `rate`, `exact_lr` | `rate`, `chi_square` |\n|-|-|-|-|-|")
    for expected in EXPECTED_FAILURES:
        counts = rng.poisson(expected, SAMPLES)
        records = pd.DataFrame({"sample": np.arange(SAMPLES), "failures": counts, "hours": expected})
        report(f"Fixed exposure, {expected:,} expected", records, 1)
    for failures, shape in STOPPED_AT_FAILURE:
        records = ending_at_failures(failures, shape, rng)
        report(
            f"Stopped at failure {sum(failures)}, shape {shape}",
            records,
            shape,
            stopped="failure",
            shape=shape,
        )
    for failures, shape in SHAPE_UNKNOWN:
        design = f"Shape {shape} estimated from {sum(failures)} failures in {len(failures)} records"
        report(design, ending_at_failures(failures, shape, rng), shape, stopped="failure", shape="estimate")


def fleet_speed(rng: np.random.Generator) -> None:
    records = ending_at_failures(LIGHTS, 1, rng).head(FLEET * len(LIGHTS))
    options = {"stopped": "failure", "rate": 1, "requirement": {"mtbf": 1}, "goodness_tests": False}
    singles = [part for _, part in records.groupby("sample")][:SINGLES]
    start = process_time()
    wearout.analyse(records, "rate", by="sample", **options)
    middle = process_time()
    for part in singles:
        wearout.analyse(part, "rate", **options)
    ratio = (process_time() - middle) * FLEET / SINGLES / (middle - start)
    print(f"\n{FLEET:,} groups with `by`: {ratio:.0f} times faster than one call for each.")


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    coverage(generator)
    fleet_speed(generator)
