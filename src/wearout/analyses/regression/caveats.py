"""What a reader should know before trusting a fit or its answers."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.regression.groups import Batch, Group
from wearout.analyses.regression.use import Use
from wearout.data.wording import all_quoted, counted, listed, quoted
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.smoothing import FAILURES_PER_PARAMETER, criterion
from wearout.goodness.ranking import DECISIVE_GAP
from wearout.results import warning_rows

GREAT_INFLATION = 25
# A spline through so few levels of a test may well need all its freedom.
MOST_FREE_COLUMNS = 10


def of_fits(batch: Batch, fits: Fits) -> Iterator[pd.DataFrame]:
    labels = batch.labels[fits.samples]
    yield warning_rows(
        labels[fits.cases.failures[fits.samples] < FAILURES_PER_PARAMETER * fits.size],
        "few_failures",
        f"There are fewer than {FAILURES_PER_PARAMETER} failures for each parameter. The bounds allow for "
        "that, but so few cannot confirm the model. Decide on the bounds, not on the estimate.",
    )
    notes = {}
    for label, sample in zip(labels, fits.samples, strict=True):
        if tied := [
            name for name, times in batch.designs[sample].inflation.items() if times > GREAT_INFLATION
        ]:
            notes[label] = (
                f"{all_quoted(tied)} move almost in step with other terms, so each one’s own effect is "
                "poorly known. Answers hold only for conditions that keep to that step."
            )
    yield warning_rows(list(notes), "nearly_collinear", list(notes.values()))
    notes = {}
    for spline, name in enumerate(batch.designs[0].splines):
        freedom = fits.freedom[:, batch.designs[0].smooth_of == spline]
        is_costly = fits.cases.failures[fits.samples] < 2 * FAILURES_PER_PARAMETER * fits.size
        is_rough = (freedom.sum(axis=1) > MOST_FREE_COLUMNS) & (is_costly | (freedom.mean(axis=1) > 0.9))
        for label in labels[is_rough]:
            notes[label] = (
                f"The curve of {quoted(name)} is very wavy for these data, and may be following chance or a "
                "few wild values. Compare it with `smoothing: bic`, or set its `edf`."
            )
    yield warning_rows(list(notes), "rough_curve", list(notes.values()))


def of_families(batch: Batch, fits: Fits, rivals: list[Fits]) -> Iterator[pd.DataFrame]:
    criteria = np.full((1 + len(rivals), len(batch.groups)), np.inf)
    for place, fitted in enumerate([fits, *rivals]):
        criteria[place, fitted.samples] = criterion(fitted, "ordinary_aic")
    criteria = criteria[:, fits.samples]
    gaps, best = criteria[0] - criteria.min(axis=0), criteria.argmin(axis=0)
    beaten = np.flatnonzero(gaps > DECISIVE_GAP)
    notes = [
        f"The {rivals[best[row] - 1].model.family.title} family fits decisively better than the "
        f"{fits.model.family.title}: its AIC is lower by {gaps[row]:,.0f}."
        for row in beaten
    ]
    yield warning_rows(batch.labels[fits.samples[beaten]], "better_family", notes)


def of_barren_levels(group: Group) -> pd.DataFrame:
    levels = listed(
        f"{quoted(level)} of {quoted(name)} ({counted(int(units), 'unit')})"
        for name, level, units in group.levels_without_failures
    )
    return warning_rows(
        group.label,
        "level_without_failures",
        f"No unit has failed at the level {levels}. Life there may be any amount longer, so it has no "
        "estimate, and those units say nothing of the other terms. The fit is that of the rest.",
    )


def of_uses(batch: Batch, fits: Fits, uses: list[Use]) -> Iterator[pd.DataFrame]:
    notes, reach = {}, {}
    for use in uses:
        sample = fits.samples[use.fit]
        if sample not in reach:
            reach[sample] = _greatest_leverage(fits, sample, batch.designs[sample].smooth_of)
        straight, inverse, greatest = reach[sample]
        if beyond := list(_beyond_the_failures(batch.groups[sample], use)):
            notes[use.label] = (
                f"{'; '.join(beyond)}. The answer assumes that the same relation and the same cause of "
                "failure hold there, and its bounds do not allow for a change."
            )
        elif use.vector[straight] @ inverse @ use.vector[straight] > greatest * (1 + 1e-6):
            notes[use.label] = (
                "Each value is within the range of the data, but no unit ran near this combination of them. "
                "The answer assumes that their effects simply add up."
            )
    yield warning_rows(list(notes), "extrapolation", list(notes.values()))


def _beyond_the_failures(group: Group, use: Use) -> Iterator[str]:
    for term in (term for term in group.terms if not term.levels):
        values, value = group.covariates[term.name], use.condition[term.name]
        failed = values[~group.data.suspended]
        if not failed.min() <= value <= failed.max():
            is_tested = values.min() <= value <= values.max()
            where, among = ("in which units failed", failed) if is_tested else ("of the data", values)
            yield (
                f"{quoted(term.name)} at {value:.10g} is outside the range {where}, "
                f"{among.min():.10g} to {among.max():.10g}"
                + (
                    ", where its curve is continued as a straight line"
                    if term.is_smooth and not is_tested
                    else ""
                )
            )


def _greatest_leverage(
    fits: Fits, sample: int, smooth_of: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """The design's straight columns, the inverse of their moments, and how far out any case lies."""
    straight = np.flatnonzero((smooth_of < 0) | (np.diff(smooth_of, prepend=-1) > 0))
    matrix = fits.cases.matrix[sample, straight]
    inverse = np.linalg.inv((matrix * fits.cases.count[sample]) @ matrix.T)
    return straight, inverse, ((inverse @ matrix) * matrix).sum(axis=0).max()
