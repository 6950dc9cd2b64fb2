"""The pictures of failure modes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.analyses.life.modes import TABLE
from wearout.distributions import family_named
from wearout.report import plotting
from wearout.report.life.findings import Findings
from wearout.report.life.paper import OTHER_COLOURS, probability_plot
from wearout.report.parts import Figure

_MOST_BARS = 12


@np.errstate(all="ignore")
def mode_lines(findings: Findings, modes: pd.DataFrame) -> Figure | None:
    """The probability plot, with all the modes together in place of the single fit."""
    curves = findings.curves("")
    if curves.fitted is None:
        return None
    time, fits = curves.fitted.grid["time"].to_numpy(), findings.outcome.tables[TABLE].set_index("mode")
    log_survivals = {
        fit.Index: family_named(fit.model).log_survival(
            np.log(time) - fit.location, np.full(len(time), fit.spread)
        )
        for fit in fits.loc[modes["mode"]].itertuples()
    }
    grid = curves.fitted.grid.assign(
        probability=-np.expm1(sum(log_survivals.values())), lower=np.nan, upper=np.nan
    )
    alone = {f"“{plotting.shortened(name, 40)}” alone": -np.expm1(own) for name, own in log_survivals.items()}
    caption = "A dashed line is the life if that mode acted alone. The highest at an age matters most there."
    if len(alone) > len(OTHER_COLOURS):
        caption += f" The {len(OTHER_COLOURS)} that matter most are shown."
    curves = replace(curves, fitted=replace(curves.fitted, grid=grid, others=alone))
    return probability_plot(findings, curves, "modes", caption=caption, fit_label="All modes together")


def failure_bars(modes: pd.DataFrame) -> Figure:
    failures = modes.groupby("mode")["failures"].sum().nlargest(_MOST_BARS)

    def draw(axes: Axes) -> None:
        places = np.arange(len(failures))
        axes.barh(places, failures, height=0.6, color=plotting.BLUE)
        plotting.number_axis(axes, "x", 0, 1.05 * failures.max())
        labels = plotting.shortened_apart(list(failures.index), 18)
        plotting.labelled_axis(axes, "y", len(failures) - 0.4, -0.6, places, labels)
        axes.grid(False, axis="y")

    height = 48 + 18 * len(failures)
    return Figure(
        "", plotting.plot("modes", draw, x_title="Failures in all groups", y_title="", height=height)
    )
