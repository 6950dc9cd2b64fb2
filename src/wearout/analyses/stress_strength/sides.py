"""The stresses and the strengths of each group, as records and as fits."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from wearout.analyses.life.stored_fits import stored_fits
from wearout.data.labelled_records import label_meant
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.existence import Obstacle
from wearout.estimation.maximum_likelihood import Fits

SIDES = ("stress", "strength")

# The fitter's own reasons speak of failures and ages.
_OBSTACLES = {
    Obstacle.NO_FAILURES: "every {side} is suspended, so none was measured",
    Obstacle.NEVER_SEEN_WORKING: "every {side} is known only to lie below some value",
    Obstacle.ONE_FAILURE_TIME: "it takes two distinct values of {side} to show its scatter",
    Obstacle.ONE_POSSIBLE_TIME: "the intervals allow every {side} to be the same, so they do not show its "
    "scatter",
}
_IF_FIXED = {
    "stress": "If the stress is fixed, use `kind: life` on the strengths alone, with `times: [{value}]`: "
    "its reliability is the answer.",
    "strength": "If the strength is fixed, use `kind: life` on the stresses alone, with `times: [{value}]`: "
    "the share that it calls failed is the chance of holding.",
}
_NO_MAXIMUM = "the likelihood of the {side} has no maximum in this family. Try another"


def side_records(records: pd.DataFrame, options: Any) -> dict[str, pd.DataFrame]:
    """Each side's rows, in the groups that have both. A group's labels are matched among themselves."""
    chosen = {side: np.zeros(len(records), dtype=bool) for side in SIDES}
    places: dict[str, dict[str, np.ndarray]] = {}
    for (group, label), rows in records.groupby(["group", "label"], observed=True).indices.items():
        places.setdefault(group, {})[label] = rows
    for of_label in places.values():
        stress, strength = (label_meant(getattr(options, side), list(of_label)) for side in SIDES)
        if stress is not None and strength is not None and stress != strength:
            chosen["stress"][of_label[stress]] = chosen["strength"][of_label[strength]] = True
    return {side: records[rows] for side, rows in chosen.items()}


def of_side(results: pd.DataFrame, side: str) -> pd.DataFrame:
    """Rows of a life analysis, renamed: `shape` becomes `stress_shape`."""
    return results.assign(quantity=f"{side}_" + results["quantity"])


def groups_of(records: pd.DataFrame) -> np.ndarray:
    return np.unique(records["group"].unique().astype(object))


@dataclass(frozen=True)
class Pairs:
    """One family fitted to both sides of each group that has both."""

    labels: np.ndarray
    stress: Fits
    strength: Fits

    @classmethod
    def stored(cls, sides: dict[str, pd.DataFrame], table: pd.DataFrame, model: str) -> Self:
        fits = []
        for side in SIDES:
            labels, data = Lifetimes.from_records(sides[side])
            fits.append(stored_fits(table[table["side"] == side], model, labels, data))
        return cls(labels, *fits)

    @property
    def fits(self) -> dict[str, Fits]:
        return {"stress": self.stress, "strength": self.strength}

    @property
    def exists(self) -> np.ndarray:
        return self.stress.exists & self.strength.exists

    @property
    def reasons(self) -> np.ndarray:
        reasons = np.full(len(self.labels), "", dtype=object)
        for side, fits in self.fits.items():
            for sample in np.flatnonzero(~fits.exists):
                reason = _OBSTACLES.get(fits.obstacle[sample], _NO_MAXIMUM).format(side=side)
                reasons[sample] = f"No estimate: {reason}."
                if fits.obstacle[sample] in (Obstacle.ONE_FAILURE_TIME, Obstacle.ONE_POSSIBLE_TIME):
                    reasons[sample] += " " + _IF_FIXED[side].format(
                        value=_only_value(fits.data.take([int(sample)]))
                    )
        return reasons

    def where(self, chosen: np.ndarray) -> "Pairs":
        samples = np.flatnonzero(chosen)
        return Pairs(self.labels[samples], self.stress.take(samples), self.strength.take(samples))


def _only_value(data: Lifetimes) -> str:
    measured = data.lower[data.exact]
    return f"{measured[0]:.12g}" if len(measured) else "that value"
