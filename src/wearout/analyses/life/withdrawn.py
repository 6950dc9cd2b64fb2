"""The rows that say when the units withdrawn from a progressive test would have failed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.half_normal import progressive_reasons
from wearout.analyses.life.options import WithdrawnUnit
from wearout.data.lifetimes import Lifetimes
from wearout.data.schemes import Withdrawal, why_not_progressive
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.withdrawn.calibrated import Prediction, Simulation, calibrated
from wearout.inference.withdrawn.half_normal import joint_estimate, linearised
from wearout.inference.withdrawn.unit import Laws, Unit, plug_in
from wearout.numerics.streams import stream
from wearout.results import rows

_TOO_SHORT = "too short: it ignores the error in the fit"


def withdrawal_rows(
    data: Lifetimes, labels: np.ndarray, asked: Sequence[WithdrawnUnit]
) -> Iterator[pd.DataFrame]:
    """What left the test at each stage that was asked about."""
    for stage in dict.fromkeys(unit.stage for unit in asked):
        withdrawal = Withdrawal.at(data, stage)
        kept = (why_not_progressive(data) == "") & np.isfinite(withdrawal.age)
        for quantity, values in (("stage_age", withdrawal.age), ("stage_removed", withdrawal.units)):
            yield rows(group=labels[kept], quantity=quantity, at=stage, estimate=values[kept])


def prediction_rows(fits: Fits, labels: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    if not options.withdrawn:
        return
    unfitted = progressive_reasons(fits)
    units = [Unit(Withdrawal.at(fits.data, asked.stage), asked.rank) for asked in options.withdrawn]
    samples = np.flatnonzero((unfitted == "") & np.any([unit.exists for unit in units], axis=0))
    usable, name = fits.take(samples), fits.family.name
    replicates, seed = options.prediction_draws
    simulation = Simulation(
        replicates,
        own_stream=lambda sample: stream(seed, labels[samples[sample]], "withdrawn", name),
        shared_stream=lambda scheme: stream(seed, "withdrawn", name, scheme),
    )
    present = [unit.take(samples) for unit in units]
    predictions = calibrated(usable, present, options.confidence, simulation)
    for asked, everyone, unit, found in zip(options.withdrawn, units, present, predictions, strict=True):
        reasons = np.where(unfitted == "", _why_absent(everyone, asked), unfitted)
        layout = _Layout(name, asked, labels, samples, reasons)
        yield layout.rows("mle", "calibrated", found.ages, note=_route(found, replicates))
        at_fit = plug_in(Laws(fits.family, usable.location, usable.spread), unit, options.confidence)
        yield layout.rows("mle", "plug_in", at_fit, note=_TOO_SHORT)
        if name == "half_normal":
            yield from _half_normal_rows(usable, unit, layout, options)


@dataclass(frozen=True)
class _Layout:
    """Spreads what was found for `samples` over a row for every group."""

    model: str
    asked: WithdrawnUnit
    labels: np.ndarray
    samples: np.ndarray
    # For every group, why it has no prediction.
    reasons: np.ndarray

    def rows(
        self,
        estimator: str,
        method: str,
        ages: np.ndarray,
        *,
        se: np.ndarray | float = np.nan,
        note: np.ndarray | str = "",
        quantity: str = "",
    ) -> pd.DataFrame:
        numbers, notes = np.full((len(self.labels), 4), np.nan), np.full(len(self.labels), "", dtype=object)
        numbers[self.samples, : ages.shape[1]], numbers[self.samples, 3], notes[self.samples] = ages, se, note
        notes[~np.isfinite(numbers[:, 0])] = "No estimate: the prediction could not be computed."
        numbers[(self.reasons != "") | ~np.isfinite(numbers[:, 0])] = np.nan
        return rows(
            group=self.labels,
            model=self.model,
            estimator=estimator,
            quantity=quantity or self.asked.quantity,
            at=self.asked.rank,
            **dict(zip(("estimate", "lower", "upper", "se"), numbers.T, strict=True)),
            method=method,
            note=np.where(self.reasons == "", notes, self.reasons),
        )


def _half_normal_rows(
    fits: Fits, unit: Unit, layout: _Layout, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    joint = joint_estimate(fits, unit)
    wald = joint.wald(options.confidence)
    note = np.select(
        [np.isnan(joint.se), wald[:, 1] < unit.withdrawal.age],
        [
            "no Wald bounds: the first failure is likeliest at the withdrawal itself",
            "the lower bound is before the withdrawal, where the failure cannot be",
        ],
        "",
    )
    yield layout.rows("predictive_mle", "wald", wald, se=joint.se, note=note)
    yield layout.rows("predictive_mle", "", joint.sigma[:, None], quantity=f"{layout.asked.quantity}_sigma")
    sigmas = [("predictive_mle", joint.sigma, _TOO_SHORT)]
    if options.known_sigma:
        sigmas.append(("known", np.full(len(fits.data), options.known_sigma), "if `known_sigma` is true"))
    for estimator, sigma, remark in sigmas:
        laws = Laws(fits.family, np.log(sigma), fits.spread)
        yield layout.rows(estimator, "plug_in", plug_in(laws, unit, options.confidence), note=remark)
        yield layout.rows(estimator, "linearised", linearised(laws, unit, options.confidence), note=remark)


def _why_absent(unit: Unit, asked: WithdrawnUnit) -> np.ndarray:
    return np.select(
        [np.isnan(unit.withdrawal.age), ~unit.exists],
        [
            f"No estimate: the test ended before stage {asked.stage:,}.",
            f"No estimate: too few units were withdrawn at stage {asked.stage:,} for rank {asked.rank:,}.",
        ],
        "",
    ).astype(object)


def _route(found: Prediction, replicates: int) -> np.ndarray:
    routes = np.full(len(found.ages), "exact, by averaging over the scale", dtype=object)
    if found.refits is not None:
        routes[:] = [f"{refits:,} of {replicates:,} simulations had an estimate" for refits in found.refits]
    routes[found.ages[:, 2] == np.inf] += "; the data give no upper bound"
    routes[np.isnan(found.ages[:, 1:]).all(axis=1)] += "; too few for bounds, so raise `replicates`"
    routes[np.isnan(found.ages[:, 1:]).sum(axis=1) == 1] += "; a bound could not be found"
    return routes
