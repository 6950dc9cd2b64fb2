"""An invented fleet of 10,000 groups of 100 rows, fitted by wearout and by two peers."""

import warnings
from collections.abc import Callable
from time import process_time

import numpy as np
import pandas as pd
import surpyval
from survival import regression

import wearout

GROUPS, ROWS = 10_000, 100
# surpyval takes too long for the whole fleet, so its time is scaled up from the first groups.
GROUPS_FOR_FITS, GROUPS_FOR_BOUNDS = 200, 20


def fleet() -> pd.DataFrame:
    """About 70% of the units are suspended."""
    rng = np.random.default_rng(1)
    shape, scale = rng.uniform(0.8, 3, (GROUPS, 1)), rng.uniform(500, 5000, (GROUPS, 1))
    lives, ends = scale * rng.weibull(shape, (GROUPS, ROWS)), scale * rng.uniform(0.01, 1.1, (GROUPS, ROWS))
    return pd.DataFrame(
        {
            "part": np.arange(GROUPS).repeat(ROWS),
            "time": np.minimum(lives, ends).ravel(),
            "failed": (lives <= ends).ravel().astype(int),
        }
    )


def timed(work: Callable[[], np.ndarray], repeats: int = 3) -> tuple[float, np.ndarray]:
    """The least processor time, and the answer."""
    times = []
    for _ in range(repeats):
        start = process_time()
        answer = work()
        times.append(process_time() - start)
    return min(times), answer


def by_part(results: pd.DataFrame, quantity: str, column: str = "estimate") -> np.ndarray:
    rows = results[results["quantity"] == quantity]
    return rows[column].to_numpy()[np.argsort(rows["group"].astype(int).to_numpy())]


def groups_of(records: pd.DataFrame, count: int = GROUPS) -> list[tuple[np.ndarray, np.ndarray]]:
    """The peers are spared the cost of grouping."""
    time, failed = (records[name].to_numpy().reshape(GROUPS, ROWS)[:count] for name in ("time", "failed"))
    return list(zip(time, failed, strict=True))


def survival_shapes(groups: list[tuple[np.ndarray, np.ndarray]], family: str) -> np.ndarray:
    law, intercept = regression.SurvregDistribution(family), np.ones((ROWS, 1))
    fits = (
        regression.survreg_fit_raw(
            regression.SurvregData(np.log(time), failed.astype(np.int32), intercept), law
        )
        for time, failed in groups
    )
    sigma = np.exp([fit.coefficients[-1] for fit in fits])
    return 1 / sigma if family == "weibull" else sigma


def surpyval_fits(groups: list[tuple[np.ndarray, np.ndarray]]) -> list:
    return [surpyval.Weibull.fit(time, 1 - failed) for time, failed in groups]


def report(work: str, peer: str, ours: float, theirs: float, answers: tuple[np.ndarray, np.ndarray]) -> None:
    difference = np.abs(answers[0][: len(answers[1])] / answers[1] - 1).max()
    print(f"| {work} | {ours:.2f} s | {peer} | {theirs / ours:,.1f} times | {difference:.0e} |", flush=True)


def main() -> None:
    warnings.simplefilter("ignore")
    records = fleet()
    read = {"by": "part", "columns": {"status": "failed"}}
    print(f"{1 - records['failed'].mean():.0%} suspended")
    print("| Work | wearout | Peer | Faster by | Largest relative difference |\n|-|-|-|-|-|")
    for family, parameter in (("lognormal", "sigma"), ("weibull", "shape")):
        ours, shapes = timed(
            lambda f=family, p=parameter: by_part(wearout.fit(records, f, **read).table(), p)
        )
        theirs, expected = timed(lambda f=family: survival_shapes(groups_of(records), f))
        report(f"{family} fits", "survival", ours, theirs, (shapes, expected))

    some = groups_of(records, GROUPS_FOR_FITS)
    theirs, expected = timed(lambda: np.array([fit.params[1] for fit in surpyval_fits(some)]), 1)
    report("weibull fits", "surpyval", ours, theirs * GROUPS / len(some), (shapes, expected))

    few = groups_of(records, GROUPS_FOR_BOUNDS)
    theirs, expected = timed(
        lambda: np.array([np.ravel(fit.quantile_cb(0.1, method="lr"))[0] for fit in surpyval_fits(few)]), 1
    )
    ours, _ = timed(lambda: by_part(wearout.analyse(records, **read), "b_life"), 1)
    # The default bounds are wider by design, so agreement is checked on the plain likelihood ratio.
    plain = wearout.analyse(records[: ROWS * len(few)], intervals="likelihood", **read)
    answers = by_part(plain, "b_life", "lower"), expected
    report("the whole default analysis", "surpyval, B10 bounds", ours, theirs * GROUPS / len(few), answers)


if __name__ == "__main__":
    main()
