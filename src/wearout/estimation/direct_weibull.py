"""The Weibull and Gumbel maximum for exact and suspended ages, from one equation in the shape.

Cases are measured back from their sample's oldest, so that no power overflows. The sums do not depend on the
order of the cases, so a million rows need no sorting.
"""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.peaks import Peaks
from wearout.numerics import segments
from wearout.numerics.exact_sums import Block, ExactSums

MOST_STEPS = 12
# Each step cubes the error, so one this small need not be followed by another.
LAST_STEP = 3e-5
# The share of a sum that its rounding may be, at the very worst.
MOST_ROUNDING = 1e-9


def weibull_peaks(family: Family, data: Lifetimes) -> Peaks:
    counts = None if data.is_uncounted else data.count.astype(np.int64)
    sums = ExactSums(data.offsets, counts)
    back = np.log(data.lower) if family.log_time else data.lower.copy()
    oldest = segments.largest(back, data.offsets)
    span = oldest - segments.smallest(back, data.offsets)
    per_span = 1 / span

    def failure_terms(block: Block, terms: np.ndarray) -> None:
        back[block.cases] -= block.each_case(oldest)
        terms[0] = data.exact[block.cases]
        np.multiply(back[block.cases], block.each_case(per_span), out=terms[1])
        terms[1] *= terms[0]

    failures, back_in_spans = sums.of(failure_terms, 2)
    # How far the average failure lies before the oldest age.
    gap = -span * back_in_spans / failures
    solvable = np.isfinite(1 / gap + gap) & (failures * sums.step < MOST_ROUNDING * -back_in_spans)
    if counts is not None:
        solvable &= segments.total(counts != data.count, data.offsets) == 0
        solvable &= data.units < 2**53

    shape, exposure, mean, variance = _solve(
        back, data.offsets, counts, sums, np.where(solvable, gap, np.nan)
    )
    shape[~(sums.units * sums.step < MOST_ROUNDING * exposure)] = np.nan
    oldest_score = np.log(failures / exposure)
    mean_score, spread_variance = mean + oldest_score, 1 / (failures * (1 + variance))
    loglik = failures * (np.log(shape) - shape * gap + oldest_score - 1)
    return Peaks.of(
        location=oldest - oldest_score / shape,
        spread=-np.log(shape),
        covariance=(
            (1 + variance + mean_score**2) * spread_variance / shape**2,
            -mean_score * spread_variance / shape,
            spread_variance,
        ),
        loglik=loglik - failures * (oldest - gap) * family.log_time,
    )


def _solve(
    back: np.ndarray, offsets: np.ndarray, counts: np.ndarray | None, sums: ExactSums, gap: np.ndarray
) -> np.ndarray:
    """Halley's method for `1 - mean = shape * gap`, on the logarithms, where it is nearly a straight line.

    Gives the shape, the exposure `sum(exp(shape * back))`, and the mean and variance of `shape * back` under
    those weights: NaN where the steps did not settle.
    """
    found = np.full((4, len(gap)), np.nan)
    samples, shape, searching = np.arange(len(gap)), 1.7 / gap, np.isfinite(gap)
    for _ in range(MOST_STEPS):
        if not searching.any():
            break
        if sums.units[searching].sum() < sums.units.sum() / 2:
            sizes = np.diff(offsets)[searching]
            cases, offsets = segments.ranges(offsets[:-1][searching], sizes), segments.offsets_from(sizes)
            back, counts = back[cases], None if counts is None else counts[cases]
            sums = ExactSums(offsets, counts)
            samples, shape, gap, searching = (each[searching] for each in (samples, shape, gap, searching))

        exposure, mean, variance, skew = _cumulants(back, sums, shape)
        rest = 1 - mean
        value, slope = np.log(rest / (shape * gap)), -(1 + variance) / rest
        bend = -(mean + 3 * variance + skew) / rest - (slope + 1) ** 2
        step = np.clip(-value / slope / np.clip(1 - value * bend / (2 * slope**2), 0.5, 2), -3, 3)
        shape = shape * np.exp(step)

        if (settled := searching & (np.abs(step) < LAST_STEP)).any():
            rise = np.expm1(step)
            found[:, samples[settled]] = np.array(
                [
                    shape,
                    exposure * np.exp(rise * (mean + rise * (variance / 2 + rise * skew / 6))),
                    (1 + rise) * (mean + rise * (variance + rise * skew / 2)),
                    (1 + rise) ** 2 * (variance + rise * skew),
                ]
            )[:, settled]
        searching &= np.abs(step) >= LAST_STEP
    return found


def _cumulants(back: np.ndarray, sums: ExactSums, shape: np.ndarray) -> tuple[np.ndarray, ...]:
    def powers(block: Block, terms: np.ndarray) -> None:
        score = np.multiply(back[block.cases], block.each_case(shape), out=terms[3])
        np.exp(score, out=terms[0])
        for power in (1, 2, 3):
            np.multiply(terms[power - 1], score, out=terms[power])

    totals = sums.of(powers, 4)
    mean, square, cube = totals[1:] / totals[0]
    variance = square - mean * mean
    return totals[0], mean, variance, cube - mean * (3 * variance + mean * mean)
