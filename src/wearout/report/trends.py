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
# In heights of the plot. A band cut this far outside looks uncut, and browsers can still draw it.
_FAR_OUTSIDE = 1000
_LIVES = ("b_life", "mean_life", "mtbf")


def trend_figure(
    name: str, title: str, key: pd.Series, versions: Sequence[Recorded], today: pd.DataFrame, unit: str
) -> Figure | None:
    """`key` names a results row. None unless it has an estimate or a bound in at least two versions."""
    headlines = [*(version.headline for version in versions), today]
    estimate, lower, upper = np.array([_values(headline, key) for headline in headlines]).T
    if np.isfinite([estimate, lower, upper]).any(axis=0).sum() < 2:
        return None
    labels = [*(f"run {version.run.number}" for version in versions), "now"]
    positions = np.arange(len(labels))
    is_share = key["quantity"] == "reliability"
    lower, upper = _open_ended(lower, upper, is_share)
    low, high = _limits(estimate, lower, upper)
    far = _FAR_OUTSIDE * (high - low)
    band = np.clip([lower, upper], low - far, high + far)

    def draw(axes: Axes) -> None:
        axes.fill_between(positions, *band, color=plotting.PALE_BLUE, linewidth=0)
        # A version whose neighbours have no bounds gets no band.
        axes.vlines(positions, *band, color=plotting.PALE_BLUE, linewidth=3)
        axes.plot(positions, estimate, color=plotting.BLUE, marker="o", markersize=6)
        ticks = positions[:: -math.ceil(len(labels) / _MOST_TICKS)][::-1]
        room = 0.04 * positions[-1]
        plotting.labelled_axis(
            axes, "x", -room, positions[-1] + room, ticks, [labels[tick] for tick in ticks]
        )
        if is_share:
            plotting.share_axis(axes, "y", low, min(high, 1))
        else:
            plotting.number_axis(axes, "y", low, high)

    y_title = words.capitalised(unit) if key["quantity"] in _LIVES else ""
    svg = plotting.plot(name, draw, x_title="Version of the data", y_title=y_title, height=190)
    keys = [Key("Estimate", "line", plotting.BLUE), Key("Bounds", "band", plotting.PALE_BLUE)]
    runs_off = (lower < low).any() or (upper > high).any()
    return Figure(title, svg, keys, "The bounds run off the plot." if runs_off else "")


def _open_ended(lower: np.ndarray, upper: np.ndarray, is_share: bool) -> tuple[np.ndarray, np.ndarray]:
    """Where only one bound exists, the other is as far as the figure can go."""
    least = -np.inf if (lower < 0).any() or (upper < 0).any() else 0
    return (
        np.where(np.isnan(lower) & ~np.isnan(upper), least, lower),
        np.where(np.isnan(upper) & ~np.isnan(lower), 1 if is_share else np.inf, upper),
    )


def _limits(estimate: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> tuple[float, float]:
    # Without failures the estimate is missing or zero, and a bound sets the scale.
    sizes = pd.DataFrame(np.abs([estimate, lower, upper])).replace([0, np.inf], np.nan).bfill().iloc[0]
    reach = _FARTHEST_BOUND * (sizes.max() if sizes.notna().any() else 1)
    shown = np.concatenate([estimate, lower.clip(-reach, reach), upper.clip(-reach, reach)])
    low, high = plotting.padded_range(shown)
    return (low if (shown < 0).any() else max(low, 0)), high


def _values(headline: pd.DataFrame, key: pd.Series) -> np.ndarray:
    rows = headline
    for column, wanted in key.items():
        rows = rows[rows[column].isna() if pd.isna(wanted) else rows[column] == wanted]
    return rows[["estimate", "lower", "upper"]].to_numpy()[0] if len(rows) else np.full(3, np.nan)
