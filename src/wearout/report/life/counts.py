"""Predicted counts of failures, as text and as a plot."""

import math

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes

from wearout.report import plotting, words
from wearout.report.fleet import Column

# A fleet's page names no more groups than these, so that it stays small.
GROUPS_PLOTTED, GROUPS_LISTED = 15, 500
_LEAST_SHOWN = 0.01


def expected(count: float) -> str:
    """An expected count: 0.31, 8.0 or 1,240."""
    if 0 < count < _LEAST_SHOWN:
        return f"under {_LEAST_SHOWN}"
    return words.number(count, 2 if count < 100 else 3)


def about(count: float) -> str:
    return expected(count) if count < _LEAST_SHOWN else f"about {expected(count)}"


def span(lower: float, upper: float) -> str:
    if math.isnan(upper):
        return words.MISSING
    return f"{upper:,.0f}" if lower == upper else f"{lower:,.0f} to {upper:,.0f}"


def count_columns(groups: pd.DataFrame, confidence: str) -> list[Column]:
    return [
        Column("Expected", [expected(count) for count in groups["estimate"]], groups["estimate"].tolist()),
        Column(
            f"{confidence} bounds",
            list(map(span, groups["lower"], groups["upper"])),
            groups["upper"].tolist(),
        ),
    ]


def count_plot(name: str, groups: pd.DataFrame, x_title: str) -> Markup:
    """A line for each row of `groups`, with a diamond where it has a column `observed`."""
    places = np.arange(len(groups))
    high = 1.05 * max(groups.filter(["estimate", "upper", "observed"]).max().max(), 1)

    def draw(axes: Axes) -> None:
        axes.hlines(places, groups["lower"], groups["upper"], plotting.BLUE, linewidth=5, alpha=0.3)
        axes.scatter(groups["estimate"], places, 20, plotting.BLUE, linewidths=0, zorder=3)
        if "observed" in groups:
            colours = np.where(groups["is_worse"], plotting.RED, plotting.INK).tolist()
            axes.scatter(groups["observed"], places, 22, colours, marker="D", linewidths=0, zorder=4)
        plotting.number_axis(axes, "x", -0.02 * high, high)
        labels = plotting.shortened_apart(list(groups.index), 18)
        plotting.labelled_axis(axes, "y", len(groups) - 0.4, -0.6, places, labels)
        axes.grid(False, axis="y")

    return plotting.plot(name, draw, x_title=x_title, y_title="", height=60 + 13 * len(groups))
