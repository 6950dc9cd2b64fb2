"""What the plot of life against one covariate shows, with the others held at the first use condition."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.conditions import Condition
from wearout.analyses.regression.groups import Batch
from wearout.analyses.regression.use import uses_of, vectors_at
from wearout.estimation.regression.fits import Fits
from wearout.inference.quantities import BLife
from wearout.inference.regression.profile import Targets

MOST_TERMS, _GRID = 2, 50


def plotted_percent(lead: tuple[str, float]) -> float:
    """The B-life that is drawn beside the median."""
    return lead[1] if lead[0] == "b_life" and lead[1] != 50 else 10.0


def empty_curves() -> pd.DataFrame:
    texts = {name: pd.Series([], dtype="str") for name in ("group", "term", "mark")}
    return pd.DataFrame(texts | {name: pd.Series([], dtype=float) for name in ("value", "life")})


@np.errstate(all="ignore")
def stress_curves(
    batch: Batch, fit: Fits, cases: np.ndarray, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """`mark` is median or b_life for the lines, and failed or suspended for the data."""
    group, design = batch.groups[fit.samples[0]], batch.designs[fit.samples[0]]
    uses = [use for use in uses_of(batch, fit, options.at[:1]) if not use.reason]
    if not uses and len(design.terms) > 1:
        return
    held: Condition = uses[0].condition if uses else {}
    data, matrix = group.data, fit.cases.matrix[fit.samples[0]]

    def lives(vectors: np.ndarray, percent: float) -> np.ndarray:
        quantity, each = BLife(fit.model.family, "b_life"), np.zeros(len(vectors), dtype=int)
        return np.exp(Targets(each, vectors, each + percent, quantity).estimate(fit))

    for term in [term for term in design.terms if not term.levels][:MOST_TERMS]:
        values = group.covariates[term.name]
        ends = [values.min(), values.max(), held.get(term.name, values[0])]
        grid = np.linspace(min(ends), max(ends), _GRID)
        along, moved = (
            vectors_at(design, [held | {term.name: value} for value in of]) for of in (grid, values[cases])
        )
        # Each age is scaled by what moving the other covariates does to its median.
        ages = (
            data.last_seen[cases] * lives(moved, 50) / lives(np.pad(matrix[:, cases].T, ((0, 0), (0, 1))), 50)
        )
        marks = (
            ("median", grid, lives(along, 50)),
            ("b_life", grid, lives(along, plotted_percent(options.lead))),
            (np.where(data.suspended[cases], "suspended", "failed"), values[cases], ages),
        )
        for mark, value, life in marks:
            yield pd.DataFrame(
                {"group": group.label, "term": term.name, "mark": mark, "value": value, "life": life}
            )
