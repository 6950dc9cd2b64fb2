"""Studentised bootstrap intervals."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.simulation import refits
from wearout.inference.intervals import Intervals, by_routes
from wearout.inference.quantities import Problems, Question


def bootstrap_intervals(
    fits: Fits,
    questions: Sequence[Question],
    replicates: int,
    stream_of: Callable[[int], np.random.Generator],
) -> list[Intervals]:
    """`stream_of` gives each sample its own generator. Replicates without an estimate are left out."""
    names = np.full(len(fits.data), "", dtype=object)

    def route(fits: Fits, samples: np.ndarray, questions: Sequence[Question]) -> list[np.ndarray]:
        found = []
        for sample in samples:
            bounds, usable = _bounds(fits, sample, questions, replicates, stream_of(sample))
            names[sample] = f"studentised; {usable:,} of {replicates:,} replicates had an estimate"
            found.append(bounds)
        return [np.concatenate(parts) for parts in zip(*found, strict=True)]

    return [replace(answer, route=names) for answer in by_routes(fits, questions, [("", fits.exists, route)])]


def _bounds(
    fits: Fits, sample: int, questions: Sequence[Question], replicates: int, rng: np.random.Generator
) -> tuple[list[np.ndarray], int]:
    observed = [Problems.of(question.quantity, fits, np.array([sample])) for question in questions]
    errors: list[list[np.ndarray]] = [[] for _ in questions]
    usable = 0
    for refit in refits(fits, sample, replicates, rng):
        usable += refit.exists.sum()
        for question, truth, parts in zip(questions, observed, errors, strict=True):
            drawn = Problems.of(question.quantity, refit, np.flatnonzero(refit.exists))
            shape = (-1, len(question.quantity.at))
            parts.append(
                (drawn.estimate[::2].reshape(shape) - truth.estimate[::2]) / drawn.se[::2].reshape(shape)
            )

    bounds = []
    for question, truth, parts in zip(questions, observed, errors, strict=True):
        # Fewer replicates than this cannot show the tail.
        if (usable + 1) * question.tail < 1 - 1e-9:
            bounds.append(np.full(len(truth.side), np.nan))
            continue
        pivots = np.quantile(
            np.concatenate(parts), [1 - question.tail, question.tail], axis=0, method="weibull"
        )
        bounds.append(truth.estimate - pivots.T.ravel() * truth.se)
    return bounds, usable
