"""The probability plot: the data and the fit on the family's own paper."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from wearout.analyses.life.curves import Curves
from wearout.report import plotting, words
from wearout.report.life.findings import Findings
from wearout.report.parts import Figure, Key

Paper = Callable[[np.ndarray], np.ndarray]

# In order of preference: a tick is kept if it has room beside those before it.
_TICKS = (
    *(0.1, 0.5, 0.9, 0.01, 0.99, *(10.0**-power for power in range(3, 10)), 0.999, 0.9999),
    *(0.3, 0.7, 0.03, 0.003, 0.0003, 0.00003, 0.2, 0.05, 0.02, 0.005, 0.002, 0.95, 0.8, 0.4, 0.6),
)
_LEAST, _GREATEST = 1e-9, 1 - 1e-6
OTHER_COLOURS = (plotting.PURPLE, plotting.GREEN, plotting.AMBER, plotting.GREY)


def probability_plot(
    findings: Findings, curves: Curves, name: str, *, title: str = "", caption: str = "", fit_label: str = ""
) -> Figure:
    fitted = curves.fitted
    assert fitted is not None
    grid, points = fitted.grid, curves.points
    asked, required = _asked_points(findings, curves), _required_point(findings)
    others = list(zip(fitted.others.items(), OTHER_COLOURS, strict=False))

    def height(probabilities: ArrayLike) -> np.ndarray:
        # The band reaches 0 and 1, which no paper has room for.
        return fitted.paper(np.clip(np.asarray(probabilities, dtype=float), 1e-15, 1 - 1e-15))

    marks = np.vstack([points[["time", "probability"]].to_numpy(), asked, required])
    ages = np.append(plotting.padded_range(marks[:, 0], log=fitted.log_time, room=0.02), grid["time"])
    left, right = plotting.padded_range(ages, log=fitted.log_time, room=0)
    shares = np.append(marks[:, 1], grid["probability"].max()).clip(_LEAST, _GREATEST)
    bottom, top = plotting.padded_range(height(np.append(shares, shares.min() / 2)), room=0.08)

    def draw(axes: Axes) -> None:
        time = grid["time"]
        axes.fill_between(
            time, height(grid["lower"]), height(grid["upper"]), color=plotting.PALE_BLUE, linewidth=0
        )
        axes.plot(time, height(grid["probability"]), color=plotting.BLUE)
        for (_, probabilities), colour in others:
            axes.plot(time, height(probabilities), color=colour, linewidth=1.6, dashes=(4, 2.5))
        plotting.dots(axes, points["time"], height(points["probability"]))
        for age, share in required:
            level = height([share])[0]
            axes.plot(
                [left, age, age], [level, level, bottom], color=plotting.RED, linewidth=1, dashes=(3, 3)
            )
            axes.plot(age, level, "D", color=plotting.RED, markersize=5.5, clip_on=False)
        plotting.number_axis(axes, "x", left, right, log=fitted.log_time)
        ticks = _paper_ticks(height, bottom, top)
        plotting.labelled_axis(axes, "y", bottom, top, height(ticks), [*map(words.given_percent, ticks)])

    keys = [
        *[Key("Data", "dot", plotting.INK)] * (len(points) > 0),
        Key(fit_label or findings.fit_label, "line", plotting.BLUE),
        *[Key(words.capitalised(findings.bounds_name), "band", plotting.PALE_BLUE)]
        * bool(grid["lower"].count()),
        *(Key(words.capitalised(label), "dashed", colour) for (label, _), colour in others),
        *[Key("Requirement", "diamond", plotting.RED)] * len(required),
    ]
    svg = plotting.plot(name, draw, x_title=findings.age_title, y_title="Units failed", height=236)
    return Figure(title, svg, keys, caption)


def _asked_points(findings: Findings, curves: Curves) -> np.ndarray:
    """Where the fit crosses each B-life and age that was asked for, as rows of (age, share failed)."""
    assert curves.fitted is not None
    time, probability = (curves.fitted.grid[column].to_numpy() for column in ("time", "probability"))
    shares, ages = np.divide(findings.options.asked_b_lives, 100), np.array(findings.options.asked_times)
    return np.column_stack(
        [
            np.append(np.interp(shares, probability, time), ages),
            np.append(shares, np.interp(ages, time, probability)),
        ]
    )


def _required_point(findings: Findings) -> np.ndarray:
    threshold, at = findings.threshold, findings.options.lead[1]
    if threshold is None:
        return np.empty((0, 2))
    return np.array([[at, 1 - threshold] if findings.leads_with_share else [threshold, at / 100]])


def _paper_ticks(height: Paper, bottom: float, top: float) -> list[float]:
    kept: dict[float, float] = {}
    for share, level in zip(_TICKS, height(np.array(_TICKS)), strict=True):
        if bottom <= level <= top and all(
            abs(level - other) > (top - bottom) / 12 for other in kept.values()
        ):
            kept[share] = level
    return sorted(kept)
