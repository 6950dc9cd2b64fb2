"""Invented lifetimes fitted by wearout, from a DataFrame with its checks on, and by two peers."""

import sys
import warnings

import numpy as np
import pandas as pd
import surpyval
from _fleets import lifetimes
from _timing import print_heading, print_ratio, timed
from survival import regression

import wearout

GROUPS = 10_000
# surpyval takes too long for the whole fleet, so its time is scaled up from the first groups.
GROUPS_FOR_BOUNDS = 20
# The peers stop their searches sooner than wearout does.
AGREEMENT = 1e-5

Group = tuple[np.ndarray, np.ndarray]


def resamples(records: pd.DataFrame, replicates: int) -> pd.DataFrame:
    drawn = np.random.default_rng(2).integers(len(records), size=replicates * len(records))
    return records.iloc[drawn].reset_index(drop=True).assign(part=np.arange(replicates).repeat(len(records)))


def groups_of(records: pd.DataFrame) -> list[Group]:
    """The peers are spared the cost of grouping."""
    cuts = np.flatnonzero(np.diff(records["part"])) + 1
    return list(zip(*(np.split(records[name].to_numpy(), cuts) for name in ("time", "status")), strict=True))


def by_part(results: pd.DataFrame, quantity: str, column: str = "estimate") -> np.ndarray:
    rows = results[results["quantity"] == quantity]
    return rows[column].to_numpy()[np.argsort(rows["group"].replace("", "0").astype(int).to_numpy())]


def survival_sigmas(groups: list[Group], family: str) -> np.ndarray:
    law = regression.SurvregDistribution(family)
    samples = (
        regression.SurvregData(np.log(time), failed.astype(np.int32), np.ones((len(time), 1)))
        for time, failed in groups
    )
    return np.exp([regression.survreg_fit_raw(sample, law).coefficients[-1] for sample in samples])


def beside_survival(work: str, records: pd.DataFrame, family: str, target: float) -> float:
    groups = groups_of(records)
    by, given = ("part", records) if len(groups) > 1 else (None, records.drop(columns="part"))
    ours, table = timed(lambda: wearout.fit(given, family, by=by).table())
    theirs, expected = timed(lambda: survival_sigmas(groups, family))
    sigmas = 1 / by_part(table, "shape") if family == "weibull" else by_part(table, "sigma")
    difference = np.abs(sigmas / expected - 1).max()
    print_ratio(work, "survival", (ours, theirs), target, difference)
    return difference


def beside_surpyval(fleet: pd.DataFrame) -> float:
    few = fleet[fleet["part"] < GROUPS_FOR_BOUNDS]

    def lower_bounds() -> np.ndarray:
        fits = (surpyval.Weibull.fit(time, 1 - failed) for time, failed in groups_of(few))
        return np.array([np.ravel(fit.quantile_cb(0.1, method="lr"))[0] for fit in fits])

    theirs, expected = timed(lower_bounds, 1)
    ours, _ = timed(lambda: wearout.analyse(fleet, by="part"), 1)
    # The default bounds are wider by design, so agreement is checked on the plain likelihood ratio.
    plain = wearout.analyse(few, by="part", intervals="likelihood")
    difference = np.abs(by_part(plain, "b_life", "lower") / expected - 1).max()
    times = ours, theirs * GROUPS / GROUPS_FOR_BOUNDS
    print_ratio("The fleet's whole default analysis", "surpyval, B10 bounds", times, 300, difference)
    return difference


def main() -> None:
    warnings.simplefilter("ignore")
    fleet = lifetimes(np.random.default_rng(0).integers(50, 151, GROUPS))
    print(f"{1 - fleet['status'].mean():.0%} of the fleet is suspended.")
    print_heading()
    differences = [
        beside_survival("Weibull fits of the fleet", fleet, "weibull", 8),
        beside_survival("One Weibull fit of a million rows", lifetimes(np.array([10**6])), "weibull", 12),
        beside_survival("2,000 bootstrap refits", resamples(lifetimes(np.array([50])), 2000), "weibull", 8),
        beside_survival("Lognormal fits of the fleet", fleet, "lognormal", 3),
        beside_surpyval(fleet),
    ]
    if not np.max(differences) < AGREEMENT:
        sys.exit("The answers do not agree.")


if __name__ == "__main__":
    main()
