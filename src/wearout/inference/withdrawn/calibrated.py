"""Prediction intervals that allow for the error in the fit.

The test is simulated and fitted again. The rise that each refit assigns to the withdrawn unit's true life
takes the place of the beta law. It is the rise that is calibrated: its probability would round to 1.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.data.schemes import Schemes
from wearout.distributions.family import LocationScaleFamily
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.estimation.simulation import CASES_AT_ONCE, cases_per_replicate, draws
from wearout.inference.withdrawn.mixture import mixture
from wearout.inference.withdrawn.unit import Laws, Unit, median_and_bounds
from wearout.numerics import segments

# A life costs far less than a refit, so each refit is tried on several, spread evenly over their law.
LIVES_PER_REFIT = 8


@dataclass(frozen=True)
class Simulation:
    replicates: int
    # The generator for a sample's own simulation, and for one that all samples with a scheme share.
    own_stream: Callable[[int], np.random.Generator]
    shared_stream: Callable[[str], np.random.Generator]


@dataclass(frozen=True)
class Prediction:
    # Columns of median, lower and upper bound. NaN where a sample lacks the unit.
    ages: np.ndarray
    # For each sample, the refits that had an estimate. None where nothing was simulated.
    refits: np.ndarray | None = None


def calibrated(
    fits: Fits, units: Sequence[Unit], confidence: float, simulation: Simulation
) -> list[Prediction]:
    """For progressive Type II samples that all have a fit."""
    if fits.family.has_spread or not isinstance(fits.family, LocationScaleFamily):
        return simulated(fits, units, confidence, simulation)
    found = np.full((len(units), len(fits.data), 3), np.nan)
    for ages, unit in zip(found, units, strict=True):
        samples = np.flatnonzero(unit.exists)
        ages[samples] = mixture(fits.take(samples), unit.take(samples), confidence)
    return [Prediction(ages) for ages in found]


def simulated(
    fits: Fits, units: Sequence[Unit], confidence: float, simulation: Simulation
) -> list[Prediction]:
    truths, samples, design, stream_of = _designs(fits, units, simulation)
    replicates = simulation.replicates
    rises, usable = np.full((len(units), len(samples), 3), np.nan), np.zeros(len(samples), dtype=int)
    for block in segments.blocks(replicates * (truths.data.failures + LIVES_PER_REFIT), CASES_AT_ONCE):
        designs = np.arange(len(samples))[block]
        asked = [unit.take(samples[designs]) for unit in units]
        truth = truths.take(designs)
        refitted, withdrawn_at = _refits(truth, asked, replicates, [*map(stream_of, designs)])
        usable[designs] = np.isfinite(refitted.location).reshape(-1, replicates).sum(axis=1)
        for found, unit, age in zip(rises, asked, withdrawn_at, strict=True):
            assigned = _assigned_rises(truth, refitted, unit, age)
            found[designs] = _quantiles(assigned, usable[designs], median_and_bounds(confidence))
    laws = Laws(fits.family, fits.location, fits.spread)
    return [
        Prediction(laws.age_after(unit.withdrawal.age, found[design]), usable[design])
        for unit, found in zip(units, rises, strict=True)
    ]


def _designs(
    fits: Fits, units: Sequence[Unit], simulation: Simulation
) -> tuple[Fits, np.ndarray, np.ndarray, Callable[[int], np.random.Generator]]:
    """The tests to simulate, the sample that each copies, each sample's test, and each test's stream.

    In a location-scale family the rise's law depends on the scheme alone, so one test serves all alike.
    """
    if not isinstance(fits.family, LocationScaleFamily):
        everyone = np.arange(len(fits.data))
        return fits, everyone, everyone, simulation.own_stream
    schemes = Schemes.of(fits.data)
    names = [str(removed.tolist()) for removed in np.split(schemes.removed, schemes.offsets[1:])[:-1]]
    # Ties can move a stage that was asked for.
    keys = [np.unique(np.array(names, dtype=object), return_inverse=True)[1]]
    keys += [unit.withdrawal.stage for unit in units]
    _, samples, design = np.unique(np.column_stack(keys), axis=0, return_index=True, return_inverse=True)
    standard = replace(fits.take(samples), location=np.zeros(len(samples)), spread=np.zeros(len(samples)))
    return standard, samples, design.ravel(), lambda test: simulation.shared_stream(names[samples[test]])


def _refits(
    truth: Fits, units: Sequence[Unit], replicates: int, streams: Sequence[np.random.Generator]
) -> tuple[Laws, np.ndarray]:
    """Every test's refits, end to end, and a row for each unit of the ages at which it was withdrawn."""
    stages = np.array([unit.withdrawal.stage for unit in units]).repeat(replicates, axis=1)
    found, done = np.empty((2 + len(units), stages.shape[1])), 0
    for drawn in _batches(truth, replicates, streams):
        refit = maximum_likelihood(truth.family, drawn, several_starts=False)
        batch, done = slice(done, done + len(drawn)), done + len(drawn)
        # A simulated sample starts with its failures, in order.
        withdrawn_at = drawn.lower[drawn.offsets[:-1] + np.maximum(stages[:, batch], 1) - 1]
        found[:, batch] = refit.location, refit.spread, *withdrawn_at
    return Laws(truth.family, found[0], found[1]), found[2:]


def _batches(truth: Fits, replicates: int, streams: Sequence[np.random.Generator]) -> Iterator[Lifetimes]:
    """Small tests all at once, or one large test in parts."""
    if len(streams) > 1:
        drawn = [draws(truth, test, replicates, rng) for test, rng in enumerate(streams)]
        lower, upper, entry, count, sizes = (
            np.concatenate([getattr(part, name) for part in drawn])
            for name in ("lower", "upper", "entry", "count", "sizes")
        )
        yield Lifetimes(lower, upper, entry, count, segments.offsets_from(sizes))
        return
    at_once = max(1, CASES_AT_ONCE // cases_per_replicate(truth.data, 0))
    for done in range(0, replicates, at_once):
        yield draws(truth, 0, min(at_once, replicates - done), streams[0])


@np.errstate(all="ignore")
def _assigned_rises(truth: Fits, refitted: Laws, unit: Unit, withdrawn_at: np.ndarray) -> np.ndarray:
    """A row for each test: the rises that its refits assign to lives drawn from the truth."""
    tests = len(truth.data)
    replicates = len(withdrawn_at) // tests
    chances = (np.arange(LIVES_PER_REFIT) + (np.arange(replicates)[:, None] + 0.5) / replicates).ravel()
    true_rises = unit.rise_at(chances / LIVES_PER_REFIT).reshape(-1, LIVES_PER_REFIT)
    true = Laws(truth.family, truth.location.repeat(replicates), truth.spread.repeat(replicates))
    lives = true.age_after(withdrawn_at, true_rises)
    rises = refitted.cumulative_hazard(lives) - refitted.cumulative_hazard(withdrawn_at[:, None])
    return np.maximum(rises, 0).reshape(tests, -1)


def _quantiles(rises: np.ndarray, refits: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Of each row, leaving out its NaNs. NaN where the refits are too few to show a tail."""
    known, refits = (~np.isnan(rises)).sum(axis=1, keepdims=True), refits[:, None]
    # Of B refits, the k-th smallest stands at a chance of k / (B + 1).
    share = (chances * (refits + 1) - 0.5) / np.maximum(refits, 1)
    place = np.clip(share * known, 0, np.maximum(known - 1, 0)).astype(int)
    shown = (refits + 1) * np.minimum(chances, 1 - chances) > 1 - 1e-9
    return np.where(shown, np.take_along_axis(np.sort(rises, axis=1), place, axis=1), np.nan)
