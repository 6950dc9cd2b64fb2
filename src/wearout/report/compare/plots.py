"""The groups overlaid, and the ratios between them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.analyses.life.nonparametric import nonparametric_rows
from wearout.distributions import family_named
from wearout.report import forest, plotting, words
from wearout.report.compare.findings import Findings
from wearout.report.compare.tables import RATIO_TITLES
from wearout.report.parts import Figure, Key

_MOST_STEPS = 150
_MOST_RATIOS = 20
_LONGEST_ROW = 25
# In order of preference: a tick is kept if it has room beside those before it.
_SHARES = (
    0.1,
    0.5,
    0.9,
    0.01,
    0.99,
    *(10.0**-power for power in range(3, 9)),
    0.3,
    0.03,
    0.003,
    0.7,
    0.2,
    0.05,
)


@dataclass(frozen=True)
class _Curve:
    label: str
    colour: str
    # The steps of the data's own estimate: their ages, and reliability before and after each.
    time: np.ndarray
    before: np.ndarray
    after: np.ndarray
    oldest: float
    # The fit, in the family's coordinates. NaN without one.
    location: float
    spread: float


def overlays(findings: Findings, name: str = "groups") -> list[Figure]:
    """Reliability, and for the Weibull models the probability plot. Empty without failures."""
    curves = _curves(findings)
    if not any(len(curve.time) for curve in curves):
        return []
    figures = [_reliability(findings, curves, name)]
    return (
        figures if findings.options.model == INVERSE_GAUSSIAN else [*figures, _paper(findings, curves, name)]
    )


def ratio_plot(findings: Findings) -> Figure | None:
    bounded = [pair for pair in findings.clearest_pairs if pair.ratio.lower > 0 or pair.ratio.upper < np.inf]
    if len(findings.pairs) < 2 or not bounded:
        return None
    shown = {pair.name for pair in bounded[:_MOST_RATIOS]}
    chosen = [pair for pair in findings.pairs if pair.name in shown]
    labels, reference = findings.comparison.labels, findings.sole_reference
    if reference is None:
        # Each side is cut on its own, or the cut would take the end of one and the start of the other.
        short = dict(zip(labels, plotting.shortened_apart(labels, (_LONGEST_ROW - 3) // 2), strict=True))
        names = [replace(pair, over=short[pair.over], under=short[pair.under]).title for pair in chosen]
    else:
        names = [pair.over for pair in chosen]
    table, title = (
        pd.DataFrame([pair.ratio for pair in chosen], index=names),
        RATIO_TITLES[findings.options.model],
    )
    svg = forest.interval_plot("ratios", table, x_title=title, threshold=1, label_length=_LONGEST_ROW)
    caption = words.joined(
        "" if reference is None else f"Each is set against {findings.named(reference)}.",
        f"Ratios with their {findings.confidence} bounds. A line that ends in an arrow runs off the plot.",
        f"These are the {_MOST_RATIOS} pairs with the strongest evidence." * (len(bounded) > _MOST_RATIOS),
    )
    return Figure("", svg, [Key("No difference", "dashed", plotting.INK)], caption)


def _curves(findings: Findings) -> list[_Curve]:
    comparison, data, curves = findings.comparison, findings.comparison.data, []
    places = np.sort(np.argsort(-data.failures, kind="stable")[: len(plotting.SERIES)])
    for place, colour in zip(places[data.sizes[places] > 0], plotting.SERIES, strict=False):
        steps = nonparametric_rows("", data.take([place]), 0.95).dropna(subset="estimate")
        time, after = steps["at"].to_numpy(), steps["estimate"].to_numpy()
        # An inspection shows the share failed by its age, so its point is not put halfway up the step.
        before = after if data.has_inspections[place] else np.append(1, after)[:-1]
        kept = np.unique(np.linspace(0, len(time) - 1, min(len(time), _MOST_STEPS)).round().astype(int))
        fit = _fit(findings, comparison.names[place])
        curves.append(
            _Curve(
                comparison.labels[place],
                colour,
                time[kept],
                before[kept],
                after[kept],
                data.oldest[place],
                *fit,
            )
        )
    return curves


def _fit(findings: Findings, name: str) -> tuple[float, float]:
    model = findings.options.model
    size, shape = (
        findings.row(quantity, name) for quantity in ("mu" if model == INVERSE_GAUSSIAN else "scale", "shape")
    )
    location = np.log(size.estimate)
    if model == INVERSE_GAUSSIAN:
        return location, (location - np.log(shape.estimate)) / 2
    return location, -np.log(findings.options.shape or shape.estimate)


def _reliability(findings: Findings, curves: list[_Curve], name: str) -> Figure:
    family = family_named(INVERSE_GAUSSIAN if findings.options.model == INVERSE_GAUSSIAN else WEIBULL)
    ages = np.concatenate([np.append(curve.time, curve.oldest) for curve in curves])
    log = min(curve.oldest for curve in curves) < ages.max() / 30
    left, right = plotting.padded_range(ages, log=True) if log else (0.0, 1.04 * ages.max())
    grid = np.geomspace(left, right, 120) if log else np.linspace(right / 1000, right, 160)
    least = min(curve.after.min(initial=1) for curve in curves)

    @np.errstate(all="ignore")
    def draw(axes: Axes) -> None:
        for curve in curves:
            levels = np.append(1, curve.after)
            times = np.r_[left, curve.time, max(curve.oldest, curve.time.max(initial=0))]
            axes.step(times, np.append(levels, levels[-1]), where="post", color=curve.colour, linewidth=1.6)
            fitted = family.log_survival(np.log(grid) - curve.location, np.full(len(grid), curve.spread))
            axes.plot(grid, np.exp(fitted), color=curve.colour, linewidth=1, dashes=(4, 2.5))
        plotting.number_axis(axes, "x", left, right, log=log)
        plotting.share_axis(axes, "y", max(0, 1 - 1.5 * max(1 - least, 1e-9)), 1)

    svg = plotting.plot(f"{name}-reliability", draw, x_title=_age_title(findings), y_title="Units surviving")
    count = len(findings.comparison.labels)
    caption = words.joined(
        "Steps are the data; dashes are the fits.",
        f"Of {count:,} groups, these have the most failures." * (count > len(plotting.SERIES)),
        "With late entry, a group’s steps count from its first entry."
        * bool(findings.comparison.data.has_late_entry.any()),
    )
    return Figure("Reliability", svg, [Key(curve.label, "line", curve.colour) for curve in curves], caption)


def _paper(findings: Findings, curves: list[_Curve], name: str) -> Figure:
    def height(share: np.ndarray) -> np.ndarray:
        return np.log(-np.log1p(-np.clip(share, 1e-12, 1 - 1e-4)))

    curves = [curve for curve in curves if len(curve.time)]
    heights = [height(1 - (curve.before + curve.after) / 2) for curve in curves]
    left, right = plotting.padded_range(np.concatenate([curve.time for curve in curves]), log=True, room=0.1)
    if 3 < right / left < 11:
        # Short of a decade the ticks are evenly spaced in age, and would crowd at the right.
        left, right = np.sqrt(left * right) * np.array([11**-0.5, 11**0.5])
    bottom, top = plotting.padded_range(np.concatenate(heights), room=0.12)
    ticks: dict[float, float] = {}
    for share, level in zip(_SHARES, height(np.array(_SHARES)), strict=True):
        if bottom <= level <= top and all(abs(level - other) > (top - bottom) / 11 for other in ticks):
            ticks[level] = share

    def draw(axes: Axes) -> None:
        for curve, points in zip(curves, heights, strict=True):
            line = (np.log([left, right]) - curve.location) * np.exp(-curve.spread)
            axes.plot([left, right], line, color=curve.colour, linewidth=1.2)
            axes.plot(curve.time, points, "o", color=curve.colour, markersize=4 if len(points) < 50 else 2.4)
        plotting.number_axis(axes, "x", left, right, log=True)
        plotting.labelled_axis(axes, "y", bottom, top, [*ticks], [*map(words.given_percent, ticks.values())])

    svg = plotting.plot(f"{name}-paper", draw, x_title=_age_title(findings), y_title="Units failed")
    caption = (
        "The lines have the stated shape. The points should rise as steeply."
        if findings.options.model == TOTALS
        else "Groups of one shape lie along parallel lines."
    )
    return Figure("Weibull plot", svg, [Key(curve.label, "dot", curve.colour) for curve in curves], caption)


def _age_title(findings: Findings) -> str:
    return words.titled_with_unit("Age", findings.unit)
