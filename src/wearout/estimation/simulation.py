"""Samples from a fitted distribution, censored as the real one was."""

from collections.abc import Iterator

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import ShapeFamily
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier

# Bounds the memory, however many replicates are asked for.
CASES_AT_ONCE = 100_000
# Close enough for straight lines between them to give simulated ages to about five digits.
_LOG_HAZARDS = np.linspace(-10, 2.5, 2501)


def cases_per_replicate(data: Lifetimes, sample: int) -> int:
    return int(
        data.sizes[sample] if data.has_inspections[sample] else data.failures[sample] + data.sizes[sample]
    )


def refits(fits: Fits, sample: int, replicates: int, rng: np.random.Generator) -> Iterator[Fits]:
    """Fits to samples like one of the batch, a block at a time."""
    data = fits.data.take([sample])
    at_once = max(1, CASES_AT_ONCE // cases_per_replicate(data, 0))
    truth = fits.location[sample], fits.spread[sample]
    for done in range(0, replicates, at_once):
        drawn = draws(fits, sample, min(at_once, replicates - done), rng)
        yield maximum_likelihood(fits.family, drawn, several_starts=False, near=truth)


def draws(fits: Fits, sample: int, replicates: int, rng: np.random.Generator) -> Lifetimes:
    """Samples like one of the batch. One with inspections is resampled, whatever the fit."""
    data = fits.data.take([sample])
    draw = (
        _resample
        if data.has_inspections[0]
        else _progressive
        if data.stopped_at_failures[0]
        else _censored_by_age
    )
    return draw(fits, sample, data, replicates, rng)


def _progressive(
    fits: Fits, sample: int, data: Lifetimes, replicates: int, rng: np.random.Generator
) -> Lifetimes:
    """The same number of units leave at the same failures. Cumulative hazard has exponential spacings.

    Each sample's cases are its failures in order, and then its withdrawals.
    """
    failed = np.where(data.exact, data.count, 0).astype(int)
    stage = np.cumsum(failed)[data.suspended] - 1
    withdrawn = data.count[data.suspended]
    leaving = np.ones(failed.sum())
    leaving[stage] += withdrawn
    at_risk = np.cumsum(leaving[::-1])[::-1]
    ages = _ages(fits, sample, -np.cumsum(rng.exponential(size=(replicates, len(leaving))) / at_risk, axis=1))
    lower = np.hstack([ages, ages[:, stage]])
    upper = np.hstack([ages, np.full((replicates, len(stage)), np.inf)])
    count = np.tile(np.concatenate([np.ones(len(leaving)), withdrawn]), replicates)
    return Lifetimes(
        lower.ravel(), upper.ravel(), np.zeros(lower.size), count, lower.shape[1] * np.arange(replicates + 1)
    )


def _censored_by_age(
    fits: Fits, sample: int, data: Lifetimes, replicates: int, rng: np.random.Generator
) -> Lifetimes:
    """The conditional bootstrap: each unit is watched until the age that it would have reached."""
    failed = np.flatnonzero(data.exact).repeat(data.count[data.exact].astype(int))
    suspended = np.flatnonzero(data.suspended)
    ends, unseen = _unseen_ends(data, data.lower[failed], replicates, rng)
    known = np.broadcast_to(np.searchsorted(ends, data.lower[suspended]), (replicates, len(suspended)))
    place = np.hstack([known, unseen])
    end = ends[place]
    entry = np.concatenate([data.entry[suspended], data.entry[failed]])
    units = np.concatenate([data.count[suspended], np.ones(len(failed))]).astype(np.int64)

    at_entry = fits.log_survival_from_new(sample, entry)
    at_end = np.where(np.isinf(ends), -np.inf, fits.log_survival(sample, ends))[place]
    chance = -np.expm1(np.minimum(at_end - at_entry, 0))
    single = (units == 1).all()
    failures = (rng.random(chance.shape) < chance).astype(int) if single else rng.binomial(units, chance)

    replicate, column = np.divmod(np.arange(failures.size).repeat(failures.ravel()), len(units))
    ages = _ages(
        fits, sample, at_entry[column] + np.log1p(-rng.random(len(column)) * chance[replicate, column])
    )
    survivor_of = np.arange(replicates).repeat(len(units))
    return Lifetimes.from_cases(
        np.concatenate([replicate, survivor_of]),
        replicates,
        lower=np.concatenate([ages, end.ravel()]),
        upper=np.concatenate([ages, np.full(end.size, np.inf)]),
        entry=np.concatenate([entry[column], np.tile(entry, replicates)]),
        count=np.concatenate([np.ones(len(ages)), (units - failures).ravel()]),
    )


def _unseen_ends(
    data: Lifetimes, failed_at: np.ndarray, replicates: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The ages at which watching ends, and which of them each unit that failed first would have reached."""
    reversed_roles = Lifetimes(
        data.lower, np.where(data.suspended, data.lower, np.inf), data.entry, data.count, data.offsets
    )
    ends = kaplan_meier(reversed_roles)
    # Hazards, unlike the product-limit estimate itself, can go on after an age at which everyone left.
    hazard = np.concatenate([[0], np.cumsum(-np.log1p(-np.minimum(ends.failures / ends.at_risk, 1 - 1e-15)))])
    passed = hazard[np.searchsorted(ends.time, failed_at)]
    reached = np.searchsorted(hazard[1:], passed + rng.exponential(size=(replicates, len(failed_at))))
    return np.append(ends.time, np.inf), reached


def _resample(
    fits: Fits, sample: int, data: Lifetimes, replicates: int, rng: np.random.Generator
) -> Lifetimes:
    """Units drawn with replacement, since a file does not say when they would have been inspected."""
    count = rng.multinomial(int(data.units[0]), data.count / data.units[0], size=replicates)
    lower, upper, entry = (np.tile(column, replicates) for column in (data.lower, data.upper, data.entry))
    replicate = np.arange(replicates).repeat(len(data.lower))
    return Lifetimes.from_cases(replicate, replicates, lower, upper, entry, count.ravel())


def _ages(fits: Fits, sample: int, log_survival: np.ndarray) -> np.ndarray:
    if isinstance(fits.family, ShapeFamily) and log_survival.size > 4 * len(_LOG_HAZARDS):
        ages = _ages_from_table(fits, sample, log_survival)
    else:
        ages = fits.age_at(sample, log_survival)
    return np.clip(ages, 1e-300, 1e300) if fits.family.log_time else ages


@np.errstate(all="ignore")
def _ages_from_table(fits: Fits, sample: int, log_survival: np.ndarray) -> np.ndarray:
    """For families whose quantiles each take a search."""
    table = np.log(fits.age_at(sample, -np.exp(_LOG_HAZARDS)))
    place = (np.log(-log_survival) - _LOG_HAZARDS[0]) / (_LOG_HAZARDS[1] - _LOG_HAZARDS[0])
    below = np.clip(place, 0, len(table) - 2).astype(int)
    ages = np.exp(table[below] + (place - below) * np.diff(table)[below])
    outside = ~((place >= 0) & (place <= len(table) - 1) & np.isfinite(ages))
    ages[outside] = fits.age_at(sample, log_survival[outside])
    return ages
