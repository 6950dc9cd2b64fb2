"""The rows of residuals, for one group's fit."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.cases import case_notes
from wearout.analyses.regression.groups import Group
from wearout.diagnostics.quantile_residuals import (
    MOST_UNITS_TO_REFIT,
    envelope,
    quantile_residuals,
    unit_by_unit,
)
from wearout.estimation.regression.design import Design
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.model import FatigueModel, relative_deviation
from wearout.inference.significance import rejects
from wearout.numerics.streams import stream
from wearout.results import rows, warning_rows

DRAWN = "censored"


def envelope_rows(fit: Fits, group: Group, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    family, size = fit.model.family, fit.cases.count.shape[1]
    condition = group.conditions[1] if group.conditions else np.zeros(size, dtype=int)
    rng = stream(options.seed, group.label, "envelope")
    shown = envelope(fit, condition, (1 - options.confidence) / 2, options.replicates, rng)
    is_simulated = group.data.units[0] <= MOST_UNITS_TO_REFIT
    found = partial(rows, group=group.label, model=family.name, estimator="mle")
    yield found(
        quantity="envelope",
        at=shown.score,
        estimate=shown.residual,
        lower=shown.lower,
        upper=shown.upper,
        method="simulated" if is_simulated else "order_statistics",
        note=np.where(shown.is_drawn, DRAWN, ""),
    )
    note = "" if is_simulated else f"No p-value is simulated for more than {MOST_UNITS_TO_REFIT:,} units."
    test = shown.test
    yield found(
        quantity="residual_test", estimate=test.statistic, p_value=test.p_value, method="simulated", note=note
    )
    if family.name == options.family and rejects(test.p_value, 1 - options.confidence):
        yield warning_rows(
            group.label,
            "poor_fit",
            f"The residuals stray from the {family.title} by more than chance explains. Look for a mistyped "
            "value among the most influential rows, or try another family.",
        )


@np.errstate(all="ignore")
def residual_rows(fit: Fits, group: Group, design: Design, cases: np.ndarray) -> Iterator[pd.DataFrame]:
    """A censored case's time is taken as it stands, but for its quantile residual, which is a median."""
    model, coefficients, spread, reference = fit.model, fit.parameters[0, :-1], fit.spread, fit.reference
    found = partial(
        rows,
        group=group.label,
        model=model.family.name,
        estimator="mle",
        at=cases + 1,
        note=case_notes(group, cases),
    )
    time, predictor = group.data.last_seen[cases], fit.cases.matrix[fit.samples[0]][:, cases].T @ coefficients
    location = model.location(predictor, spread, reference)
    mean = np.exp(location + model.family.mean_offset(spread))
    yield found(quantity="fitted_mean", estimate=mean)
    yield found(quantity="quantile_residual", estimate=quantile_residuals(unit_by_unit(fit, cases), 0.5)[0])
    if isinstance(model, FatigueModel):
        yield found(quantity="standardised_residual", estimate=(time / mean - 1) / relative_deviation(spread))
    else:
        yield found(
            quantity="standardised_residual", estimate=model.family.score(np.log(time) - location, spread)
        )
    residual = model.working_residual(time, predictor, reference)
    for term in design.terms:
        effect = coefficients @ design.effect(term, group.covariates[term.name][cases])
        yield found(
            quantity=f"partial_residual:{term.name}", estimate=model.gain(reference) * (effect + residual)
        )
