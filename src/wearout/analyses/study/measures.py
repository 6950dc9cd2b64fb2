"""From a cell's sums to its measures, each with its simulation error (Morris, White and Crowther 2019)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.study.cells import Cell
from wearout.analyses.study.subjects.subject import MIXED
from wearout.analyses.study.tally import KEY, point_of
from wearout.results import rows

# The limits on a measure are 95% ones, whatever the `confidence` of the method under study.
Z = 1.959963984540054
_NEITHER = "neither size nor power: the true value differs from sample to sample"


@dataclass(frozen=True)
class Measure:
    """For each key of a cell."""

    value: np.ndarray
    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # The samples that it rests on. Where there are none, the key has no such measure.
    count: np.ndarray


@np.errstate(all="ignore")
def measures(totals: pd.DataFrame, cell: Cell) -> pd.DataFrame:
    """A row for each measure of each key, with the cell's answer first."""
    totals = _in_order(totals, cell)
    parts = [
        totals[[*KEY, "hypothesis", "reason"]].assign(measure=name, **vars(found))[found.count > 0]
        for name, found in _measures(totals, cell.samples)
    ]
    table = pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)
    return table.assign(point=point_of(table), cell=cell.label, samples=cell.samples)


def result_rows(scores: pd.DataFrame) -> pd.DataFrame:
    """`group` names the cell and what was estimated or tested. The other names are those of its own row."""
    names = zip(scores["cell"], scores["part"], scores["quantity"], strict=True)
    finite = np.isfinite(scores["value"])
    return rows(
        group=[" / ".join(filter(None, parts)) for parts in names],
        **{name: scores[name].to_numpy() for name in ("model", "estimator", "at", "method")},
        **{name: scores[name].where(finite).to_numpy() for name in ("se", "lower", "upper")},
        quantity=scores["measure"].to_numpy(),
        estimate=scores["value"].where(finite).to_numpy(),
        note=[_note(row) for row in scores.to_dict("records")],
    )


def _note(row: dict) -> str:
    if not np.isfinite(row["value"]):
        return "No estimate: the samples are too few, or some values too large."
    if row["measure"] == "no_estimate_rate":
        return row["reason"]
    notes = [_NEITHER if row["hypothesis"] == MIXED else row["hypothesis"]] * (
        row["measure"] == "rejection_rate"
    )
    if row["count"] < row["samples"] and row["measure"] != "true_value":
        notes.append(f"from {row['count']:.0f} of {row['samples']} samples")
    return "; ".join(notes)


def _measures(totals: pd.DataFrame, samples: int) -> Iterator[tuple[str, Measure]]:
    def sums(name: str, powers: int) -> np.ndarray:
        return totals[[f"{name}{power}" for power in range(powers + 1)]].to_numpy().T

    def share(name: str) -> Measure:
        return _share(*sums(name, 1))

    errors, intervals, tests = sums("error", 4), totals["covered0"].to_numpy(), totals["rejected0"].to_numpy()
    is_estimate, is_verdict = totals["truth0"].to_numpy() > 0, totals["met0"].to_numpy() > 0
    yield "true_value", _true_value(*sums("truth", 2))
    yield "bias", _mean(*errors[:3])
    variance, mse = _variance(errors), _mean(*errors[::2])
    yield from {"variance": variance, "sd": _root(variance), "mse": mse, "rmse": _root(mse)}.items()
    yield "efficiency", _efficiency(sums("mle_square", 2), sums("own_square", 2), sums("square_gap", 2))
    yield "mean_se", _mean(*sums("se", 2))
    yield "sd_of_se", _root(_variance(sums("se", 4)))

    yield "coverage", share("covered")
    yield "lower_coverage", share("lower_holds")
    yield "upper_coverage", share("upper_holds")
    yield "se_coverage", share("within_se")
    yield "width", _mean(*sums("width", 2))
    logs = _mean(*sums("log_ratio", 2))
    ratio = np.exp(logs.value)
    yield "bound_ratio", Measure(ratio, ratio * logs.se, np.exp(logs.lower), np.exp(logs.upper), logs.count)
    yield "unbounded_rate", _share(intervals, intervals - totals["width0"].to_numpy())

    yield "rejection_rate", share("rejected")
    # A sample with no verdict row has not shown the requirement either.
    judged = samples * is_verdict
    yield "met_rate", _share(judged, totals["met1"].to_numpy())
    yield "not_met_rate", _share(judged, totals["not_met1"].to_numpy())
    yield "truly_met_rate", share("truly_met")
    yield "false_pass_rate", share("false_pass")

    answered = np.where(is_estimate, errors[0], tests)
    yield "no_estimate_rate", _share(samples * ~is_verdict, samples - answered)
    yield "no_interval_rate", _share(samples * (intervals > 0), samples - intervals)


def _share(count: np.ndarray, hits: np.ndarray) -> Measure:
    """With Wilson's limits, which say something even where every sample agreed."""
    value, weight = hits / count, Z**2 / count
    se = np.sqrt(value * (1 - value) / count)
    centre, reach = value + weight / 2, np.sqrt((Z * se) ** 2 + weight**2 / 4)
    lower, upper = np.clip([centre - reach, centre + reach] / (1 + weight), 0, 1)
    return Measure(value, se, np.minimum(lower, value), np.maximum(upper, value), count)


def _normal(value: np.ndarray, se: np.ndarray, count: np.ndarray) -> Measure:
    return Measure(value, se, value - Z * se, value + Z * se, count)


def _mean(count: np.ndarray, total: np.ndarray, squares: np.ndarray) -> Measure:
    mean = total / count
    return _normal(mean, np.sqrt(np.maximum(squares / count - mean**2, 0) / (count - 1)), count)


def _true_value(count: np.ndarray, total: np.ndarray, squares: np.ndarray) -> Measure:
    """The mean, where the truth differs among samples. A scatter that is only rounding is dropped."""
    mean = _mean(count, total, squares)
    varies = mean.se * np.sqrt(count) > 1e-6 * np.abs(mean.value)
    tidy = np.array([float(f"{value:.13g}") for value in mean.value])
    return _normal(tidy, np.where(varies, mean.se, np.nan), count)


def _variance(sums: np.ndarray) -> Measure:
    count, (mean, second, third, fourth) = sums[0], sums[1:] / sums[0]
    spread = np.maximum(second - mean**2, 0)
    peak = fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4
    return _normal(
        spread * count / (count - 1), np.sqrt(np.maximum(peak - spread**2, 0) / (count - 1)), count
    )


def _root(square: Measure) -> Measure:
    value, lower, upper = np.sqrt(np.maximum([square.value, square.lower, square.upper], 0))
    return Measure(value, square.se / (2 * value), lower, upper, square.count)


def _efficiency(mle: np.ndarray, own: np.ndarray, gap: np.ndarray) -> Measure:
    """A ratio of mean squared errors. They come from the same samples, which makes it far more certain."""
    ratio, products = mle[1] / own[1], (mle[2] + own[2] - gap[2]) / 2
    scatter = np.maximum(mle[2] - 2 * ratio * products + ratio**2 * own[2], 0)
    return _normal(ratio, np.sqrt(scatter) / own[1], own[0])


def _in_order(totals: pd.DataFrame, cell: Cell) -> pd.DataFrame:
    quantities, preferred = cell.subject.scored(), cell.subject.preferred()
    points = point_of(totals)

    def rank(value: str | float) -> tuple[int, str | float]:
        return preferred.index(value) if value in preferred else len(preferred), value

    def place(number: int) -> tuple:
        part, model, estimator, quantity, at, method = totals.loc[number, KEY]
        point, at = np.nan_to_num([points[number], at], nan=-1)
        return quantities.index(quantity), rank(point), part, rank(model), rank(estimator), at, rank(method)

    return totals.take(sorted(range(len(totals)), key=place)).reset_index(drop=True)
