"""From the options' descriptions to the laws that are integrated. Each row of `cases` is one problem."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.closeness.contender import POWERS, Contender
from wearout.distributions import ordered_pairs
from wearout.distributions.baselines import MEAN_FAMILIES, Baselines
from wearout.distributions.weighted import Law, Ranks, Weighted, lower_records, upper_records
from wearout.errors import InputError
from wearout.inference.closeness import Contest, Independent, OneSample, Swapped, Variable
from wearout.inference.even_median import EvenMedian, MedianAgainstRank

# Fitted weights need a table for each group.
_GROUPS_AT_ONCE = 100


def in_blocks(settings: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for start in range(0, len(settings), _GROUPS_AT_ONCE):
        yield settings.iloc[start : start + _GROUPS_AT_ONCE]


def power_columns(role: str) -> list[str]:
    return [f"{role}_{name}" for name in POWERS]


def weighted_law(role: str, contender: Contender, cases: pd.DataFrame) -> Weighted:
    return Weighted(cases[power_columns(role)].to_numpy() if contender.fit else contender.powers)


def variable(role: str, contender: Contender, cases: pd.DataFrame, baselines: Baselines) -> Variable:
    rows = np.arange(len(cases)) if contender.fit else np.zeros(len(cases), dtype=int)
    if contender.mean_of:
        if baselines.family.name not in MEAN_FAMILIES:
            raise InputError(
                f"{role}.mean_of: the law of a mean is known for the families {', '.join(MEAN_FAMILIES)}. "
                'With others, a mean can only be the "target", without values from the data.'
            )
        baselines = baselines.of_mean(contender.mean_of)
    if contender.estimator:
        # The estimate is the true quantile times the total of unit exponentials, over the divisor.
        location = np.log(cases["target"].to_numpy() * contender.units / divisor(contender))
        baselines = replace(baselines.of_mean(contender.units), location=location)
    return Variable(_law(role, contender, cases), rows, baselines)


def divisor(estimator: Contender) -> float:
    """What the total time on test is divided by, to estimate the mean life."""
    size = estimator.units
    divisors = {"mle": size, "median_unbiased": special.gammaincinv(size, 0.5), "least_mse": size + 1}
    return float(divisors[estimator.estimator or "mle"])


def independent(first: Contender, second: Contender, cases: pd.DataFrame, baselines: Baselines) -> Contest:
    if first.is_even_median:
        rival = EvenMedian(first.units, baselines)
        return Swapped(Independent(variable("second", second, cases, baselines), rival))
    leader = variable("first", first, cases, baselines)
    if second.is_even_median:
        return Independent(leader, EvenMedian(second.units, baselines))
    return Independent(leader, variable("second", second, cases, baselines))


def one_sample(first: Contender, second: Contender, baselines: Baselines) -> Contest:
    if second.is_even_median:
        return Swapped(one_sample(second, first, baselines))
    if first.is_even_median:
        return MedianAgainstRank(first.units, second.number, baselines)
    lower, higher = np.sort([[first.number], [second.number]], axis=0)
    first_is_lower = first.number < second.number
    if first.form in ("current_lower", "current_upper"):
        pairs, first_is_lower = ordered_pairs.current_records(first.number), bool(first.current_lower)
    elif first.form in ("upper_record", "lower_record"):
        pairs = ordered_pairs.record_pairs(lower, higher, first.k or 1)
    elif first.withdrawals:
        pairs = ordered_pairs.progressive_pair(lower[0], higher[0], first.withdrawals)
    else:
        pairs = ordered_pairs.rank_pairs(lower, higher, first.units)
    rows = np.zeros(len(baselines), dtype=int)
    contest = OneSample(pairs, rows, baselines.turned() if first.lower_record else baselines)
    return contest if first_is_lower else Swapped(contest)


def _law(role: str, contender: Contender, cases: pd.DataFrame) -> Law:
    match contender.form:
        case "rank" if contender.withdrawals:
            return ordered_pairs.progressive_ranks([contender.number], contender.withdrawals)
        case "rank" | "median_of":
            return Ranks(contender.number, contender.units)
        case "upper_record":
            return upper_records(contender.number, contender.k or 1)
        case "lower_record":
            return lower_records(contender.number, contender.k or 1)
        case "current_lower":
            return ordered_pairs.current_records(contender.number).lower
        case "current_upper":
            return ordered_pairs.current_records(contender.number).higher
        case "mean_of" | "estimator":
            # These have baselines of their own, which are left unweighted.
            return Ranks(1, 1)
    return weighted_law(role, contender, cases)
