"""One headline figure, plotted across the versions of the data."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.pipeline.changes import Recorded
from wearout.report import plotting, words
from wearout.report.parts import Figure, Key

_MOST_TICKS = 5
# Bounds from a few failures can be huge, and would flatten the estimates into a line.
_FARTHEST_BOUND = 3
_LIVES = ("b_life", "mean_life", "mtbf")


def trend_figure(
    name: str, title: str, key: pd.Series, versions: Sequence[Recorded], today: pd.DataFrame, unit: str
) -> Figure | None:
    """`key` names a results row. None unless it has an estimate in at least two versions."""
    headlines = [*(version.headline for version in versions), today]
    estimate, lower, upper = np.array([_values(headline, key) for headline in headlines]).T
    if np.isfinite(estimate).sum() < 2:
        return None
    labels = [*(f"run {version.run.number}" for version in versions), "now"]
    positions = np.arange(len(labels))
    reach = _FARTHEST_BOUND * np.abs(estimate[np.isfinite(estimate)]).max()
    bounds = np.concatenate([lower, upper])
    shown = np.concatenate([estimate, bounds[np.abs(bounds) <= reach]])
    low, high = plotting.padded_range(shown)
    low = low if (shown < 0).any() else max(low, 0)

    def draw(axes: Axes) -> None:
        axes.fill_between(
            positions, lower.clip(low, high), upper.clip(low, high), color=plotting.PALE_BLUE, linewidth=0
        )
        axes.plot(positions, estimate, color=plotting.BLUE, marker="o", markersize=6)
        ticks = positions[:: -math.ceil(len(labels) / _MOST_TICKS)][::-1]
        room = 0.04 * positions[-1]
        plotting.labelled_axis(
            axes, "x", -room, positions[-1] + room, ticks, [labels[tick] for tick in ticks]
        )
        if key["quantity"] == "reliability":
            plotting.share_axis(axes, "y", low, min(high, 1))
        else:
            plotting.number_axis(axes, "y", low, high)

    y_title = words.capitalised(unit) if key["quantity"] in _LIVES else ""
    svg = plotting.plot(name, draw, x_title="Version of the data", y_title=y_title, height=190)
    return Figure(
        title, svg, [Key("Estimate", "line", plotting.BLUE), Key("Bounds", "band", plotting.PALE_BLUE)]
    )


def _values(headline: pd.DataFrame, key: pd.Series) -> np.ndarray:
    rows = headline
    for column, wanted in key.items():
        rows = rows[rows[column].isna() if pd.isna(wanted) else rows[column] == wanted]
    return rows[["estimate", "lower", "upper"]].to_numpy()[0] if len(rows) else np.full(3, np.nan)
