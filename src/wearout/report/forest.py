"""The forest plot: many estimates with their bounds, one to a line."""

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes

from wearout.report import plotting, words
from wearout.report.parts import Figure, Key
from wearout.results import MET, NOT_MET, UNDECIDED

VERDICT_COLOURS = {NOT_MET: plotting.RED, UNDECIDED: plotting.AMBER, MET: plotting.GREEN}
MOST_PLOTTED = 20


def side_by_side(
    ranked: pd.DataFrame,
    *,
    x_title: str,
    bounds: str,
    threshold: float | None,
    share: bool = False,
    nouns: str = "groups",
    chosen: str = "riskiest",
) -> Figure | None:
    """The interval plot of those groups that have an estimate, or of the first of them."""
    fitted = ranked.dropna(subset="estimate")
    if fitted.empty:
        return None
    plotted = fitted.head(MOST_PLOTTED)
    shows_all = len(plotted) == len(fitted)
    return Figure(
        f"The {nouns} side by side" if shows_all else f"The {len(plotted)} {chosen} {nouns}",
        interval_plot("intervals", plotted, x_title=x_title, share=share, threshold=threshold),
        verdict_keys(plotted["verdict"]) if threshold else [],
        f"Estimates with their {bounds}. A line that ends in an arrow runs off the plot.",
    )


def verdict_keys(verdicts: pd.Series) -> list[Key]:
    """The legend of an `interval_plot`. Empty without a requirement."""
    keys = [
        Key(words.capitalised(verdict), "dot", colour)
        for verdict, colour in VERDICT_COLOURS.items()
        if verdict in verdicts.to_numpy()
    ]
    return [*keys, Key("Requirement", "dashed", plotting.INK)] if keys else []


def interval_plot(
    name: str,
    groups: pd.DataFrame,
    *,
    x_title: str,
    share: bool = False,
    threshold: float | None = None,
    label_length: int = 18,
) -> Markup:
    """A line for each row of `groups`, whose index labels it and whose columns are `estimate`, `lower`,
    `upper` and perhaps `verdict`. An arrow marks a bound that lies off the plot."""
    values = groups[["estimate", "lower", "upper"]].to_numpy()
    anchors = np.append(values[:, 0], np.nan if threshold is None else threshold)
    log = not share and not (values < 0).any()
    low, high = _interval_limits(values, anchors, log=log, share=share)
    verdicts = groups.get("verdict", [""] * len(groups))
    colours = [VERDICT_COLOURS.get(verdict, plotting.BLUE) for verdict in verdicts]

    def draw(axes: Axes) -> None:
        places = np.arange(len(groups))
        estimate, lower, upper = values.T
        axes.hlines(places, lower.clip(low, high), upper.clip(low, high), colours, linewidth=2, alpha=0.55)
        axes.scatter(estimate, places, 16, colours, linewidths=0, zorder=3)
        for edge, is_off, arrow in ((low, lower < low, "<"), (high, upper > high, ">")):
            shades = [colour for colour, off in zip(colours, is_off, strict=True) if off]
            axes.scatter([edge] * len(shades), places[is_off], 14, shades, marker=arrow, lw=0, clip_on=False)
        if threshold is not None:
            axes.axvline(threshold, color=plotting.INK, linewidth=1.2, dashes=(4, 3))
        if share:
            plotting.share_axis(axes, "x", low, high)
        else:
            plotting.number_axis(axes, "x", low, high, log=log)
        labels = plotting.shortened_apart(list(groups.index), label_length)
        plotting.labelled_axis(axes, "y", len(groups) - 0.4, -0.6, places, labels)
        axes.grid(False, axis="y")

    return plotting.plot(name, draw, x_title=x_title, y_title="", height=48 + 13 * len(groups))


def _interval_limits(
    values: np.ndarray, anchors: np.ndarray, *, log: bool, share: bool
) -> tuple[float, float]:
    low, high = plotting.padded_range(np.append(values, anchors), log=log)
    if share:
        return max(low, 0.0), min(high, 1.0)
    if log and (anchors > 0).any():
        # One group's vast interval must not squeeze all the others into a sliver.
        least, greatest = plotting.padded_range(anchors, log=True)
        return max(low, least / 10), min(high, greatest * 10)
    return low, high
