"""The estimate stage: the chosen family's fit to each group, and its rivals'."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.groups import Batch, Group, groups_and_batches
from wearout.analyses.regression.stored_fits import fits_table
from wearout.data.wording import all_quoted
from wearout.estimation.regression.design import Design
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.likelihood import Likelihood
from wearout.estimation.regression.model import model_named
from wearout.estimation.regression.smoothing import Smoothing, criterion, smoothed_fit
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    groups, batches = groups_and_batches(records, options)
    refused = [group for group in groups if group.reason]
    results = [
        *_fact_rows(groups),
        rows(
            group=[group.label for group in refused],
            model=options.family,
            estimator="mle",
            quantity="loglik",
            note=[group.reason for group in refused],
        ),
    ]
    fitted = []
    for batch in batches:
        for family in (options.family, *options.other_families):
            likelihood = Likelihood(model_named(family, options.link), batch.cases)
            smoothing = _smoothing(batch, likelihood, options)
            fits, weights = smoothed_fit(likelihood, smoothing)
            results += _fit_rows(batch, fits, smoothing, weights)
            fitted.append((batch.labels, fits))
    return {"results": stack(results), "fits": fits_table(fitted)}


def _fact_rows(groups: list[Group]) -> Iterator[pd.DataFrame]:
    """Of the units that the fit rests on."""
    for quantity in ("units", "failures", "oldest"):
        values = [max(getattr(group.data, quantity)[0], 0) for group in groups]
        yield rows(group=[group.label for group in groups], quantity=quantity, estimate=values)


def _smoothing(batch: Batch, likelihood: Likelihood, options: SimpleNamespace) -> Smoothing:
    names, is_fixed = list(batch.designs[0].splines), isinstance(options.smoothing, dict)
    # A λ belongs to the scale of one model's predictor.
    is_chosen = likelihood.model.family.name == options.family
    given, rule = (options.smoothing if is_chosen else {}, "aic") if is_fixed else ({}, options.smoothing)
    freedom = options.edf if isinstance(options.edf, dict) else dict.fromkeys(names, options.edf)
    gain = likelihood.model.gain(batch.cases.reference)
    return Smoothing(
        np.array([design.roughness for design in batch.designs]) * gain[:, None] ** 2,
        batch.designs[0].smooth_of,
        np.array([given.get(name, np.nan) for name in names]),
        np.array([freedom.get(name, np.nan) for name in names]),
        # The Gaussian model is smoothed as is usual for it, without the penalty in the criterion.
        rule if is_chosen else f"ordinary_{rule[-3:]}",
    )


def _fit_rows(batch: Batch, fits: Fits, smoothing: Smoothing, weights: np.ndarray) -> Iterator[pd.DataFrame]:
    reasons = [
        "" if exists else _why_no_maximum(design, ridge)
        for design, ridge, exists in zip(batch.designs, fits.ridge, fits.exists, strict=True)
    ]
    found = partial(rows, group=batch.labels, model=fits.model.family.name, estimator="mle", note=reasons)
    loglik, size, units = fits.loglik, fits.size, batch.cases.units
    yield found(quantity="loglik", estimate=loglik)
    yield found(quantity="edf", estimate=size)
    spare = units - size - 1
    yield found(quantity="aicc", estimate=2 * size * units / np.where(spare > 0, spare, np.nan) - 2 * loglik)
    for name in ("aic", "bic"):
        yield found(quantity=name, estimate=criterion(fits, name))
    if not batch.designs[0].splines:
        return
    yield found(quantity="penalised_loglik", estimate=fits.penalised_loglik)
    for name in ("ordinary_aic", "ordinary_bic"):
        yield found(quantity=name, estimate=criterion(fits, name))
    for spline, name in enumerate(batch.designs[0].splines):
        is_given, has_target = ~np.isnan([smoothing.given[spline], smoothing.freedom[spline]])
        how = "given" if is_given else "edf" if has_target else smoothing.criterion
        weight = np.where(fits.exists, weights[:, spline], np.nan)
        yield found(quantity=f"smoothing:{name}", estimate=weight, method=how)
        yield found(
            quantity=f"edf:{name}", estimate=fits.freedom[:, smoothing.smooth_of == spline].sum(axis=1)
        )


def _why_no_maximum(design: Design, ridge: np.ndarray) -> str:
    """From the direction in which the likelihood levels off, if it does."""
    along = ridge[:-1]
    slopes = np.abs(design.coefficients[1:] @ along) / np.abs(np.diag(design.whiten))
    moves = dict(zip(design.labels, slopes, strict=True))
    moves |= {name: np.abs(along[design.smooth_of == at]).max() for at, name in enumerate(design.splines)}
    loose = [name for name, move in moves.items() if move > 0.02 * np.abs(ridge).max()]
    if loose and abs(ridge[-1]) < 0.1 * np.abs(ridge).max():
        return (
            f"No estimate: nothing limits the effect of {all_quoted(loose)}, so the likelihood has no "
            "maximum. The units failed at too few of the conditions, or all before the first inspection "
            "at some. Leave out a term, or test for longer."
        )
    return (
        "No estimate: the likelihood has no maximum, as the failures do not show how far lives scatter about "
        "the terms. It takes more distinct failure times than there are coefficients."
    )
