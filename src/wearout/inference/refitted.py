"""Bounds from any estimator's refits to samples simulated from its own fit, for many samples at once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.simulation import CASES_AT_ONCE, cases_per_replicate, draws
from wearout.inference.intervals import Intervals, by_routes
from wearout.inference.quantities import Question
from wearout.numerics import segments

# Given samples and, in two rows, the location and spread that each was drawn from: their estimates.
Refit = Callable[[Lifetimes, np.ndarray], np.ndarray]

# A larger sample gets at most FEWER_REPLICATES, and one past MOST_CASES gets none.
CASES_FOR_ALL_REPLICATES, FEWER_REPLICATES, MOST_CASES = 1000, 399, 20_000


@dataclass(frozen=True)
class Refitted:
    """For each question, two kinds of interval."""

    # The estimate give or take so many standard deviations of its refits, on the working scale.
    normal: list[Intervals]
    # From the refits' errors in units of their own widths. It is for location-scale families, and would be
    # exact for complete and Type II samples if those errors did not depend on the true shape.
    pivotal: list[Intervals]
    # For each sample, the replicates that were drawn.
    replicates: np.ndarray


@np.errstate(all="ignore")
def refitted_intervals(
    fits: Fits,
    refit: Refit,
    questions: Sequence[Question],
    replicates: int,
    stream_of: Callable[[int], np.random.Generator],
) -> Refitted:
    """`stream_of` gives each sample its own generator. Replicates without an estimate are left out."""
    count = len(fits.data)
    cases = np.array([cases_per_replicate(fits.data, sample) for sample in range(count)])
    drawn = np.select(
        [~fits.exists | (cases > MOST_CASES), cases > CASES_FOR_ALL_REPLICATES],
        [0, min(replicates, FEWER_REPLICATES)],
        replicates,
    )
    # For each question, sample and `at`: the standard error, the normal bounds and the pivotal bounds.
    tables = [np.full((count, len(question.quantity.at), 5), np.nan) for question in questions]
    notes = np.where(fits.exists, "the sample is too large to simulate", "").astype(object)
    for samples, refits in _refits(fits, refit, drawn, cases, stream_of):
        usable = np.isfinite(refits[0]).sum(axis=1)
        notes[samples] = [f"{kept:,} of {refits.shape[2]:,} replicates had an estimate" for kept in usable]
        fitted = np.stack([fits.location[samples], fits.spread[samples]])[:, :, None]
        for question, table in zip(questions, tables, strict=True):
            for column, at in enumerate(question.quantity.at):
                table[samples, column] = _summary(question, at, fitted, refits)

    def finished(bounds: slice) -> list[Intervals]:
        def route(_: Fits, samples: np.ndarray, __: Sequence[Question]) -> list[np.ndarray]:
            return [table[samples, :, bounds].ravel() for table in tables]

        found = by_routes(fits, questions, [("", fits.exists, route)])
        return [replace(one, se=table[..., 0], route=notes) for one, table in zip(found, tables, strict=True)]

    return Refitted(finished(slice(1, 3)), finished(slice(3, 5)), drawn)


def _refits(
    fits: Fits,
    refit: Refit,
    drawn: np.ndarray,
    cases: np.ndarray,
    stream_of: Callable[[int], np.random.Generator],
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Blocks of samples, with their refits as (location or spread, sample, replicate)."""
    for replicates in np.unique(drawn[drawn > 0]).tolist():
        alike = np.flatnonzero(drawn == replicates)
        for block in segments.blocks(cases[alike] * replicates, CASES_AT_ONCE):
            samples, parts = alike[block], []
            streams = {sample: stream_of(sample) for sample in samples.tolist()}
            # Only a sample that is alone in its block is ever split, so its draws are free of the batch.
            at_once = max(1, CASES_AT_ONCE // cases[samples].sum())
            for done in range(0, replicates, at_once):
                size = min(at_once, replicates - done)
                data = _joined([draws(fits, sample, size, rng) for sample, rng in streams.items()])
                truth = np.stack([fits.location[samples], fits.spread[samples]]).repeat(size, axis=1)
                parts.append(refit(data, truth).reshape(2, len(samples), size))
            yield samples, np.concatenate(parts, axis=2)


def _joined(batches: list[Lifetimes]) -> Lifetimes:
    columns = ("lower", "upper", "entry", "count", "sizes")
    lower, upper, entry, count, sizes = (
        np.concatenate([getattr(one, name) for one in batches]) for name in columns
    )
    return Lifetimes(lower, upper, entry, count, segments.offsets_from(sizes))


def _summary(question: Question, at: float, fitted: np.ndarray, refits: np.ndarray) -> np.ndarray:
    quantity, kept = question.quantity, np.isfinite(refits[0])
    usable = kept.sum(axis=1)

    def working(location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return quantity.working(location.ravel(), spread.ravel(), np.full(location.size, at)).reshape(
            location.shape
        )

    def deviation(values: np.ndarray) -> np.ndarray:
        mean = np.where(kept, values, 0).sum(axis=1) / usable
        return np.sqrt(np.where(kept, (values - mean[:, None]) ** 2, 0).sum(axis=1) / (usable - 1))

    estimate, values = working(*fitted)[:, 0], working(*refits)
    margin = -ndtri(question.tail) * deviation(values)
    # The truths from which each refit's error would have led to the estimate in hand.
    narrowing = fitted[1] - refits[1]
    truths = working(fitted[0] - (refits[0] - fitted[0]) * np.exp(narrowing), fitted[1] + narrowing)
    rank = np.floor((usable + 1) * question.tail + 1e-9).astype(int)
    places = np.column_stack([rank - 1, usable - rank]).clip(0, kept.shape[1] - 1)
    # Fewer replicates than this cannot show the tail.
    pivotal = np.where(rank[:, None] > 0, np.take_along_axis(np.sort(truths), places, axis=1), np.nan)
    summary = np.column_stack(
        [deviation(quantity.natural(values)), estimate - margin, estimate + margin, pivotal]
    )
    return np.where((2 * usable > kept.shape[1])[:, None], summary, np.nan)
