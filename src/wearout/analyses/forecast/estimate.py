"""The estimate stage: each model fitted to the training periods, and its errors on them and after them."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.models import method_of, model_rows, objections, remark, searched_orders
from wearout.estimation.forecasting.extrapolation import Extrapolation, percentage_errors, total
from wearout.results import Tables, rows, stack

_HAS_ZERO = "No estimate: an error is no percentage of a value of zero."
# Orders whose MAPE is within this many percentage points of the least fit as good as equally well.
NEARLY_AS_GOOD = 0.1


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    everyone = Histories.of(records)
    histories = everyone.usable(options.holdout)
    training, ahead = histories.training(options.holdout), options.holdout + options.horizon
    results = [rows(group=everyone.names, quantity="periods", estimate=everyone.series.lengths)]
    forecasts = np.full((len(options.models), ahead, len(training)), np.nan)
    for place, model in enumerate(options.models):
        is_taken = objections(model, training) == ""
        for length in np.unique(training.lengths[is_taken]):
            alike = is_taken & (training.lengths == length)
            fit = method_of(model, options)(training.window(np.flatnonzero(alike), 0, length), ahead)
            forecasts[place][:, alike] = fit.path[length:]
            results += _fit_rows(model, fit, histories.take(alike), length, options)
    return {"results": stack(results), "forecasts": by_step(histories.names, options.models, value=forecasts)}


def by_step(names: np.ndarray, models: tuple[str, ...], **columns: np.ndarray) -> pd.DataFrame:
    """A table, in the order of group, model and step, of arrays laid out as models, steps, groups."""
    _, steps, _ = next(iter(columns.values())).shape
    keys = pd.MultiIndex.from_product([names, models, range(1, steps + 1)], names=["group", "model", "step"])
    flat = {name: values.transpose(2, 0, 1).ravel() for name, values in columns.items()}
    return keys.to_frame(index=False).astype({"group": "str"}).assign(**flat)


def _fit_rows(
    model: str, fit: Extrapolation, histories: Histories, length: int, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """For series that are all trained on `length` periods."""
    names, known = histories.names, length + options.holdout
    for name, values in fit.parameters.items():
        origin = "given" if name == "order" and options.order else ""
        yield model_rows(model, name, group=names, estimate=values, note=origin)

    actual = histories.series.window(np.arange(len(names)), 0, known)
    absolute = np.abs(fit.path[:known] - actual)
    percentage = np.where(actual == 0, np.nan, percentage_errors(fit.path[:known], actual))
    spans = {"fit": slice(length)}
    if options.holdout:
        spans |= {"prediction": slice(length, None), "total": slice(None)}
    for name, span in spans.items():
        count, note = len(actual[span]), remark((actual[span] == 0).any(axis=0), _HAS_ZERO)
        yield model_rows(
            model, f"{name}_mape", group=names, estimate=total(percentage[span]) / count, note=note
        )
        yield model_rows(model, f"{name}_mae", group=names, estimate=total(absolute[span]) / count)

    if options.wants_details:
        at, labels = histories.periods(np.zeros(len(histories.timelines), int), known)
        yield model_rows(
            model, "fitted", group=names, at=at[:length], estimate=fit.path[:length], note=labels[:length]
        )
        note = labels + remark(actual == 0, f". {_HAS_ZERO}")
        yield model_rows(model, "percentage_error", group=names, at=at, estimate=percentage, note=note)
    if fit.order_errors is not None:
        yield from _search_rows(model, fit.order_errors, names, options)


def _search_rows(
    model: str, errors: np.ndarray, names: np.ndarray, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    orders = searched_orders(options)
    is_near = errors <= errors.min(axis=0) + NEARLY_AS_GOOD
    lower, upper = orders[is_near.argmax(axis=0)], orders[::-1][is_near[::-1].argmax(axis=0)]
    yield model_rows(model, "order_range", group=names, estimate=upper - lower, lower=lower, upper=upper)
    if options.wants_details:
        yield model_rows(model, "order_mape", group=names, at=orders[:, None], estimate=errors)
