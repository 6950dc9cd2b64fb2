"""Which systems the robust estimate discounts, and whether that changes the conclusion."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.components.fits import LEVELS, Stored
from wearout.analyses.components.options import MLE
from wearout.analyses.components.selection import best_rows, by_group
from wearout.analyses.life.cases import case_table, describe
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.robust.divergence import case_weights
from wearout.numerics import segments
from wearout.results import rows, stack

# A failure is down-weighted if it counts for less than this share of the median one.
LOW_WEIGHT = 0.5
# About the share of sound samples in which an outlier is named.
RARE = 0.01
MOST_LISTED = 20
CHANGED, UNCHANGED, UNKNOWN = "changed", "unchanged", "unknown"


def discounted(stored: Stored, options: SimpleNamespace) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Results rows, and the cases that they list, outliers first."""
    name, tuning = options.robust
    fits = stored.fits(options.robust)
    fitted = np.flatnonzero(fits.exists)
    fits, labels = fits.take(fitted), stored.labels[fitted]
    data, owner = fits.data, segments.owners(fits.data.offsets)
    weight, is_outlier = case_weights(fits, tuning, LEVELS[name]), _is_outlier(fits)
    is_low = weight < LOW_WEIGHT

    listed = np.flatnonzero(is_low | is_outlier)
    listed = listed[np.lexsort((weight[listed], ~is_outlier[listed], owner[listed]))]
    sizes = np.bincount(owner[listed], minlength=len(data))
    rank = segments.ranges(np.ones_like(sizes), sizes)
    listed, rank = listed[rank <= MOST_LISTED], rank[rank <= MOST_LISTED]
    cases = case_table(data, listed).assign(
        group=pd.array(labels[owner[listed]], dtype="str"),
        weight=weight[listed],
        is_outlier=is_outlier[listed],
    )
    found = partial(rows, model=options.family, estimator=name)
    results = [
        found(group=labels, quantity="down_weighted", at=tuning, estimate=data.total(is_low)),
        found(group=labels, quantity="outliers", at=tuning, estimate=data.total(is_outlier)),
        found(
            group=labels[owner[listed]],
            quantity="weight",
            at=rank,
            estimate=weight[listed],
            method=np.where(is_outlier[listed], "outlier", ""),
            note=describe(cases),
        ),
    ]
    return stack(results), cases


def shift_rows(
    inferred: pd.DataFrame, counts: pd.DataFrame, biased: list[str], options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """The conclusion changes if either estimator's answer or mean life is outside the other's bounds."""
    outliers = counts[counts["quantity"] == "outliers"].set_index("group")["estimate"]
    sides = [best_rows(inferred, estimator, options.fitted) for estimator in (MLE, options.robust)]
    plain, robust = (by_group(side, *options.lead).loc[outliers.index] for side in sides)
    means = [by_group(side, "mean_life").loc[outliers.index] for side in sides]
    is_apart = np.zeros(len(outliers), dtype=bool)
    for one, other in ((plain, robust), means):
        is_apart |= _is_outside(other, one).to_numpy()
        # Unless they were simulated, the robust bounds are too narrow in a small sample to convict alone.
        is_apart |= (
            _is_outside(one, other) & ((other["method"] == "calibrated") | (outliers > 0))
        ).to_numpy()

    verdicts = inferred[inferred["quantity"].isin(["requirement", "second_verdict"])]
    differ = verdicts.groupby("group")["note"].nunique().reindex(outliers.index) > 1
    # Without an outlier, the verdicts differ only because the robust estimator is less precise.
    is_changed = is_apart | (differ & (outliers > 0)).to_numpy()
    compared = (plain["estimate"].notna() & robust["estimate"].notna()).to_numpy()
    yield rows(
        group=outliers.index.to_numpy(),
        model=options.family,
        estimator=options.robust.name,
        quantity="conclusion",
        at=options.robust.tuning,
        estimate=(robust["estimate"] / plain["estimate"]).to_numpy(),
        note=np.select([outliers.index.isin(biased), is_changed], [UNKNOWN, CHANGED], UNCHANGED),
    )[compared]


def _is_outside(estimates: pd.DataFrame, bounds: pd.DataFrame) -> pd.Series:
    return (estimates["estimate"] < bounds["lower"]) | (estimates["estimate"] > bounds["upper"])


def _is_outlier(fits: Fits) -> np.ndarray:
    data = fits.data
    log_survival = fits.log_survival(segments.owners(data.offsets), data.lower)
    # A system that is still running can only be too old.
    tail = np.minimum(np.exp(log_survival), np.where(data.exact, -np.expm1(log_survival), 1))
    # Student's t allows for the error of the fit itself. Its degrees of freedom were set by simulation.
    limit = special.stdtrit((data.failures - 1) / 2, RARE / (2 * data.units))
    return special.ndtri(tail) < data.each_case(limit)
