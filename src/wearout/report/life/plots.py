"""Reliability and failure rate against age, and the residual plot."""

import numpy as np
from matplotlib.axes import Axes

from wearout.analyses.life.curves import Curves, residual_points
from wearout.report import plotting, words
from wearout.report.life.findings import Findings
from wearout.report.parts import Figure, Key


def reliability_plot(findings: Findings, curves: Curves) -> Figure:
    """It needs no fit: without one it shows the data's own estimate."""
    steps, grid = curves.steps, curves.fitted.grid if curves.fitted else None
    left, right, log = _age_range(curves)
    step_ages = np.r_[left, steps["time"], max(findings.total("oldest"), steps["time"].max())]
    step_levels = np.r_[1, steps["reliability"], steps["reliability"].iloc[-1:]]
    least = min(step_levels.min(), 1 if grid is None else 1 - grid["probability"].max())

    def draw(axes: Axes) -> None:
        if grid is not None:
            axes.fill_between(
                grid["time"], 1 - grid["upper"], 1 - grid["lower"], color=plotting.PALE_BLUE, lw=0
            )
            axes.plot(grid["time"], 1 - grid["probability"], color=plotting.BLUE)
        if len(steps):
            axes.step(step_ages, step_levels, where="post", color=plotting.INK, linewidth=1.2)
        plotting.number_axis(axes, "x", left, right, log=log)
        # Reliable parts would otherwise give a flat line along the top.
        plotting.share_axis(axes, "y", max(0, 1 - 1.5 * max(1 - least, 1e-9)), 1)

    keys = [Key(curves.steps_name, "line", plotting.INK)] * (len(steps) > 0)
    if grid is not None:
        keys += [
            Key("Fit", "line", plotting.BLUE),
            Key(words.capitalised(findings.bounds_name), "band", plotting.PALE_BLUE),
        ]
    svg = plotting.plot("reliability", draw, x_title=findings.age_title, y_title="Units surviving")
    return Figure("Reliability", svg, keys)


def hazard_plot(findings: Findings, curves: Curves) -> Figure:
    assert curves.fitted is not None
    left, right, log = _age_range(curves)
    grid = curves.fitted.grid
    grid = grid[np.isfinite(grid["hazard"])]
    # A falling rate is infinite at age 0, and would flatten the rest of the curve.
    settled = grid["hazard"][log | (grid["time"] >= left + (right - left) / 50)]

    def draw(axes: Axes) -> None:
        axes.plot(grid["time"], grid["hazard"], color=plotting.BLUE)
        plotting.number_axis(axes, "x", left, right, log=log)
        if log:
            plotting.number_axis(axes, "y", *plotting.padded_range(settled, log=True, room=0.2), log=True)
        else:
            plotting.number_axis(axes, "y", 0, plotting.padded_range(np.append(settled, 0), room=0.2)[1])

    y_title = f"Failures per unit, per {words.singular(findings.unit) or 'unit of age'}"
    svg = plotting.plot("hazard", draw, x_title=findings.age_title, y_title=y_title)
    caption = "The fit’s hazard: how fast survivors fail at each age. Its bounds are not shown."
    return Figure("Failure rate", svg, caption=caption)


def residual_plot(findings: Findings) -> Figure | None:
    points = residual_points(findings.records, findings.outcome.tables, findings.options, "")
    points = points[np.isfinite(points).all(axis=1)]
    if points.empty:
        return None
    limit = plotting.padded_range(np.append(points.to_numpy(), 0))[1]

    def draw(axes: Axes) -> None:
        axes.plot([0, limit], [0, limit], color=plotting.BLUE, linewidth=1.2)
        plotting.dots(axes, points["residual"], points["cumulative_hazard"])
        for side in "xy":
            plotting.number_axis(axes, side, 0, limit)

    svg = plotting.plot(
        "residuals", draw, x_title="Cox-Snell residual", y_title="Cumulative hazard of the residuals"
    )
    caption = "Where the distribution fits, the points follow the line. The last few always scatter."
    return Figure("Residuals", svg, caption=caption)


def _age_range(curves: Curves) -> tuple[float, float, bool]:
    """The limits of the age axis, and whether it is logarithmic."""
    steps = curves.steps["time"]
    ages = np.append(steps, curves.fitted.grid["time"] if curves.fitted else steps * 1.1)
    least, greatest = float(ages.min()), float(ages.max())
    if 0 < steps.median() < greatest / 50:
        return (*plotting.padded_range(ages, log=True, room=0), True)
    return (least if greatest / 2 < least < greatest and curves.fitted else 0.0), greatest or 1.0, False
