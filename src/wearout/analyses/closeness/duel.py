"""The chance that `first` lands nearer the target than `second`, for each row of `cases`."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.closeness.baseline import baselines_of
from wearout.analyses.closeness.variables import divisor, independent, one_sample, variable
from wearout.distributions.baselines import MEAN_FAMILIES, Baselines
from wearout.inference.closeness import closeness, closeness_to_random, scaled_totals_closeness
from wearout.numerics.streams import stream

_DRAWS_AT_ONCE = 200_000


def is_simulated(options: SimpleNamespace) -> bool:
    target = options.contenders.get("target")
    return bool(target and target.mean_of) and options.baseline.family not in MEAN_FAMILIES


def first_wins(cases: pd.DataFrame, options: SimpleNamespace) -> tuple[np.ndarray, np.ndarray]:
    """The chances, and their standard errors where they are simulated."""
    first, second, target = map(options.contenders.get, ("first", "second", "target"))
    baselines, exact = baselines_of(options.baseline, cases), np.full(len(cases), np.nan)
    if options.is_one_sample and first.estimator:
        return np.full(
            len(cases), scaled_totals_closeness(first.units, divisor(first), divisor(second))
        ), exact
    contest = (
        one_sample(first, second, baselines)
        if options.is_one_sample
        else independent(first, second, cases, baselines)
    )
    if target is None:
        return closeness(contest, np.arange(len(cases)), cases["target"].to_numpy()), exact
    if not is_simulated(options):
        return closeness_to_random(contest, variable("target", target, cases, baselines)), exact

    # Only the means are simulated. Given each, the chance is exact.
    chances, se = np.empty((2, len(cases)))
    for case, label in enumerate(cases["group"]):
        rng = stream(options.seed, label, "closeness", "mean")
        means = _means(baselines, case, target.mean_of, options.replicates, rng)
        given_mean = closeness(contest, np.full(len(means), case), means)
        chances[case], se[case] = given_mean.mean(), given_mean.std(ddof=1) / np.sqrt(len(means))
    return chances, se


def _means(baselines: Baselines, case: int, size: int, count: int, rng: np.random.Generator) -> np.ndarray:
    block = _DRAWS_AT_ONCE // size
    draws = (rng.logistic(size=(min(block, count - done), size)) for done in range(0, count, block))
    return np.concatenate([baselines.age(np.array(case), odds).mean(axis=1) for odds in draws])
