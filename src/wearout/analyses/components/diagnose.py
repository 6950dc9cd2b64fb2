"""The diagnose stage: what outliers and the tuning value do to the answer, and what it rests on."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.components.biases import bias_warnings, biased_groups
from wearout.analyses.components.fits import LEVELS, Stored, fitted_by, reasons
from wearout.analyses.components.options import Estimator
from wearout.analyses.components.outliers import discounted, shift_rows
from wearout.analyses.life.bounds import FAR_PAST
from wearout.analyses.life.caveats import FEW_FAILURES, PART_OF_A_UNIT
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.quantities import MeanLife, Quantity, life_quantity, parameters
from wearout.results import Tables, rows, stack, warning_rows

PATH = tuple(step / 10 for step in range(11))


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    stored = Stored.of(records, options, earlier["fits"])
    warnings = bias_warnings(stored, options.fitted)
    results, tables = [*_caveats(stored, options), warnings], {}
    if options.robust:
        counts, tables["discounted"] = discounted(stored, options)
        biased = biased_groups(stored, options.robust, warnings)
        results += [counts, *shift_rows(earlier["results"], counts, biased, options)]
    if options.wants_tuning_path:
        results += _path_rows(stored, options)
    return {"results": stack(results), **tables}


@np.errstate(all="ignore")
def _estimates(quantity: Quantity, fits: Fits) -> np.ndarray:
    at = np.full(len(fits.data), quantity.at[0])
    return quantity.natural(quantity.working(fits.location, fits.spread, at))


def _path_rows(stored: Stored, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    component, mle, (lead, at) = stored.system.component, stored.fits(), options.lead
    followed = [
        life_quantity(component, lead, (at,)),
        MeanLife(component, "mean_life"),
        *parameters(component),
    ]
    for name in dict.fromkeys(name for name, _ in options.fitted if name in LEVELS):
        for tuning in sorted({*PATH, *(tuning for _, tuning in options.fitted)}):
            fits = fitted_by(Estimator(name, tuning), mle)
            values = np.stack([_estimates(quantity, fits) for quantity in followed], axis=1).ravel()
            refusals = reasons(fits).repeat(len(followed))
            yield rows(
                group=stored.labels.repeat(len(followed)),
                model=options.family,
                estimator=name,
                quantity="tuning_path",
                at=tuning,
                estimate=np.where(np.isinf(values), np.nan, values),
                method=[quantity.name for quantity in followed] * len(stored.labels),
                note=np.where(np.isinf(values), "No estimate: the fitted value is infinite.", refusals),
            )


def _caveats(stored: Stored, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    fits, labels, component = stored.fits(options.fitted[0]), stored.labels, stored.system.component
    data = fits.data
    yield warning_rows(
        labels[fits.exists & (data.failures < FEW_FAILURES)],
        "few_failures",
        f"Fewer than {FEW_FAILURES} systems failed. So few can confirm neither the family nor the structure, "
        "and only a gross outlier shows. Decide on the bounds, not on the estimate.",
    )
    yield warning_rows(
        labels[fits.exists & (data.failures == data.units)],
        "no_survivors",
        "The data hold no surviving systems. If others are still running, add them as suspended: without "
        "them, life is badly underestimated.",
    )
    ages = [_estimates(life_quantity(component, "b_life", (at,)), fits) for at in options.asked_b_lives]
    ages += [np.full(len(data), time) for time in options.asked_times]
    # Redundancy hides a component's early failures, and a long series hides its late ones.
    failed = -np.expm1([fits.log_survival(np.arange(len(data)), age) for age in ages])
    is_unseen = (failed * data.units < PART_OF_A_UNIT) | (np.array(ages) > FAR_PAST * data.oldest)
    yield warning_rows(
        labels[fits.exists & is_unseen.any(axis=0)],
        "extrapolation",
        "A B-life or reliability that was asked for lies far outside the ages at which these systems fail. "
        "There the answer rests on the family’s shape alone.",
    )
