"""Cumulative failures with the fit, the MTBF on log-log paper, and the density with its interval."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.analyses.growth import curves
from wearout.estimation.power_law import PowerLawFits
from wearout.report import plotting, words
from wearout.report.findings import Row
from wearout.report.growth.findings import Findings
from wearout.report.parts import Figure, Key

_MOST_DOTS = 300
_CURVE_POINTS, _DENSITY_POINTS = 32, 90
# The fit is drawn on to those of `times` at which age and failures lie within this multiple of the test's.
_FARTHEST = 3
# With few failures a bound lies so far out that it would squeeze all else into a corner.
_FARTHEST_BOUND = 6


def failures_plot(findings: Findings, label: str, number: int = 0) -> Figure:
    """The page's main plot, or with a `number` one of several small ones."""
    fit, tail = findings.fit(label), findings.size / 2
    last, is_pool = _last_age(findings, fit), fit.data.systems[0] > 1
    seen = _thinned(curves.observed_curve(fit, tail))
    # Closer together at the start, where the curve bends most.
    fitted = curves.expected_curve(fit, last * np.linspace(0.02, 1, _CURVE_POINTS) ** 2, tail)
    highest = np.append(seen["estimate"], fitted["estimate"]).max()
    top = 1.05 * np.clip(np.nan_to_num(fitted["upper"].max()), highest, 2 * highest)
    shows_steps = is_pool and not number

    def draw(axes: Axes) -> None:
        _band(axes, fitted, 0, top)
        axes.plot(np.append(0, fitted["age"]), np.append(0, fitted["estimate"]), color=plotting.BLUE)
        if shows_steps:
            bounds = seen[["lower", "upper"]]
            axes.step(seen["age"], bounds, where="post", color=plotting.GREY, linewidth=1, dashes=(1, 2))
        plotting.dots(axes, seen["age"], seen["estimate"])
        plotting.number_axis(axes, "x", -0.01 * last, 1.02 * last)
        plotting.number_axis(axes, "y", 0, top)

    y_title = "Failures per system" if is_pool else "Failures"
    svg = plotting.plot(f"failures-{number}", draw, x_title=findings.age_header, y_title=y_title, height=210)
    if number:
        return Figure(words.capitalised(findings.name(label)), svg)
    keys = [
        *failure_keys(findings),
        *[Key("Bounds with no model", "dotted", plotting.GREY)] * bool(shows_steps),
    ]
    caption = words.joined(
        "A curve that flattens means improvement.",
        "The dots are the mean cumulative function, among the systems that reached each age."
        if is_pool
        else "",
    )
    return Figure("Cumulative failures", svg, keys, caption)


def failure_keys(findings: Findings) -> list[Key]:
    return [
        Key("Observed", "dot", plotting.INK),
        Key("Power-law fit", "line", plotting.BLUE),
        Key(f"{findings.confidence} bounds", "band", plotting.PALE_BLUE),
    ]


def mtbf_plot(findings: Findings, label: str) -> Figure:
    fit, tail, required = findings.fit(label), findings.size / 2, findings.threshold
    seen, last = _thinned(curves.observed_curve(fit, tail)), _last_age(findings, fit)
    ages = np.geomspace(min(seen["age"].min(), fit.data.last_end[0] / 2), last, _CURVE_POINTS)
    fitted, average = curves.mtbf_curve(fit, ages, tail), seen["age"] / seen["estimate"]
    now = fit.mtbf[0]
    bounds = fitted[["lower", "upper"]].iloc[-1].clip(now / _FARTHEST_BOUND, now * _FARTHEST_BOUND)
    # A steep fit starts many decades away from anything that was seen.
    line = fitted["estimate"].clip(min(average.min(), now) / 10, max(average.max(), now) * 10)
    low, high = plotting.padded_range([*average, *line, *bounds, now, required or np.nan], log=True)

    def draw(axes: Axes) -> None:
        _band(axes, fitted, low, high)
        axes.plot(ages, fitted["estimate"], color=plotting.BLUE)
        axes.plot(ages, fitted["estimate"] * fit.shape[0], color=plotting.GREY, linewidth=1.2)
        plotting.dots(axes, seen["age"], average)
        if required:
            axes.axhline(required, color=plotting.RED, linewidth=1.2, dashes=(4, 3))
        plotting.number_axis(axes, "x", *plotting.padded_range(ages, log=True, room=0.02), log=True)
        plotting.number_axis(axes, "y", low, high, log=True)

    svg = plotting.plot("mtbf", draw, x_title=findings.age_header, y_title=findings.mtbf_header)
    keys = [
        Key("At each age", "line", plotting.BLUE),
        Key(f"{findings.confidence} bounds", "band", plotting.PALE_BLUE),
        Key("Cumulative", "line", plotting.GREY),
        *[Key("Requirement", "dashed", plotting.RED)] * bool(required),
    ]
    caption = "The dots are age over failures so far. If the model holds, they follow the grey line."
    return Figure("MTBF against age", svg, keys, caption)


def mtbf_density_plot(findings: Findings) -> Figure:
    fit = findings.fit("")
    return density_plot(
        findings,
        "mtbf",
        lambda values: curves.mtbf_density(fit, values),
        title="The MTBF now",
        x_title=findings.mtbf_header,
        mark=("Requirement", findings.threshold) if findings.threshold else None,
    )


def density_plot(
    findings: Findings,
    quantity: str,
    density: Callable[[np.ndarray], np.ndarray],
    *,
    title: str,
    x_title: str,
    mark: tuple[str, float] | None,
    height: int = 250,
) -> Figure:
    row, shortest = findings.whole(quantity), findings.whole(quantity, method="shortest")
    left, right = _density_limits(row)
    if mark and left - (right - left) < mark[1] < right + (right - left):
        left, right = min(left, 0.97 * mark[1]), max(right, 1.03 * mark[1])
    else:
        mark = None
    values = np.linspace(max(left, right / 1000), right, _DENSITY_POINTS)
    heights = np.nan_to_num(density(values), posinf=0)
    peak = heights.max() or 1
    heights /= peak

    def draw(axes: Axes) -> None:
        inside = values.clip(np.fmax(row.lower, values[0]), np.fmin(row.upper, right))
        axes.fill_between(inside, np.interp(inside, values, heights), color=plotting.PALE_BLUE, linewidth=0)
        axes.plot(values, heights, color=plotting.BLUE)
        if shortest:
            ends = np.array([shortest.lower, shortest.upper])
            axes.plot(ends, density(ends[[1, 1]]) / peak, color=plotting.INK, linewidth=1.5, dashes=(1, 1.5))
        if mark:
            axes.axvline(mark[1], color=plotting.RED, linewidth=1.2, dashes=(4, 3))
        plotting.number_axis(axes, "x", left, right)
        plotting.labelled_axis(axes, "y", 0, 1.05, [], [])

    svg = plotting.plot("density", draw, x_title=x_title, y_title="Density", height=height)
    keys = [
        Key(f"{findings.confidence} interval", "band", plotting.PALE_BLUE),
        *[Key("Shortest interval", "dotted", plotting.INK)] * bool(shortest),
        *([Key(mark[0], "dashed", plotting.RED)] if mark else []),
    ]
    caption = words.joined(
        "The area under the curve is confidence.",
        "" if shortest else "The curve is approximate for this design.",
        "The interval runs on past the right edge." if row.upper > right else "",
    )
    return Figure(title, svg, keys, caption)


def _density_limits(row: Row) -> tuple[float, float]:
    lower, upper = np.nan_to_num(row.lower), np.fmin(row.upper, _FARTHEST_BOUND * row.estimate)
    width = max(upper - lower, 0.5 * (upper - row.estimate), 1e-3 * row.estimate)
    return float(max(lower - 0.35 * width, 0)), float(upper + 0.35 * width)


def _last_age(findings: Findings, fit: PowerLawFits) -> float:
    end = fit.data.last_end[0]
    reach = end * _FARTHEST ** (1 / max(fit.shape[0], 1))
    return max([end, *(age for age in findings.options.times if age <= reach)])


def _band(axes: Axes, curve: pd.DataFrame, low: float, high: float) -> None:
    lower, upper = (curve[side].clip(low, high) for side in ("lower", "upper"))
    axes.fill_between(curve["age"], lower, upper, color=plotting.PALE_BLUE, linewidth=0)


def _thinned(curve: pd.DataFrame) -> pd.DataFrame:
    """Evenly on both a linear and a logarithmic axis."""
    if len(curve) <= _MOST_DOTS:
        return curve
    ranks = [space(1, len(curve), _MOST_DOTS // 2) for space in (np.linspace, np.geomspace)]
    return curve.iloc[np.unique(np.round(ranks).astype(int)) - 1]
