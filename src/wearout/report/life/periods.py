"""A forecast's periods: their table, their plot and the words for the horizon."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.report import plotting, words
from wearout.report.life import counts
from wearout.report.life.findings import Findings
from wearout.report.parts import Figure, Key, Table

_MOST_TICKS = 12


def period_table(findings: Findings, periods: pd.DataFrame) -> Table:
    so_far = periods["estimate"].cumsum()
    rows = [
        [
            f"{row.at:.0f}",
            _short(end),
            counts.expected(row.estimate),
            counts.span(row.lower, row.upper),
            counts.expected(total),
        ]
        for row, end, total in zip(periods.itertuples(), findings.options.period_ends, so_far, strict=True)
    ]
    further = words.titled_with_unit("Further age", findings.unit)
    headers = [
        _period_name(findings),
        further,
        "Expected",
        f"{findings.confidence} bounds",
        "Expected so far",
    ]
    return Table(
        headers, rows, note="Each period’s bounds hold on their own, and do not add up to the total’s."
    )


def period_figure(findings: Findings, periods: pd.DataFrame, title: str) -> Figure:
    places = np.arange(len(periods)) + 1
    high = periods[["estimate", "upper"]].max().max()

    def draw(axes: Axes) -> None:
        if periods["upper"].notna().any():
            axes.bar(
                places, periods["upper"] - periods["lower"], 0.7, periods["lower"], color=plotting.PALE_BLUE
            )
        axes.plot(
            places,
            periods["estimate"],
            color=plotting.BLUE,
            marker="o",
            markersize=6 if len(places) < 40 else 0,
        )
        ticks = places[:: math.ceil(len(places) / _MOST_TICKS)]
        plotting.labelled_axis(axes, "x", 0.4, len(places) + 0.6, ticks, [str(tick) for tick in ticks])
        plotting.number_axis(axes, "y", 0, 1.08 * high if high > 0 else 1)
        axes.grid(False, axis="x")

    options, x_title = findings.options, _period_name(findings)
    caption = f"In each {x_title.lower()} a unit gains {findings.age(_short(options.period_ends[0]))}."
    if options.usage:
        caption = f"In each month a unit gains {findings.age(words.given(options.usage))}."
        caption += " The last is only part of a month." * (
            not _is_whole(options.period_ends[-1] / options.usage)
        )
    keys = [Key("Expected", "dot", plotting.BLUE)] * bool(periods["estimate"].notna().any())
    keys += [Key(f"{findings.confidence} bounds", "band", plotting.PALE_BLUE)] * bool(
        periods["upper"].notna().any()
    )
    return Figure(title, plotting.plot("periods", draw, x_title=x_title, y_title="Failures"), keys, caption)


def horizon_words(findings: Findings) -> str:
    horizon, usage = findings.options.period_ends[-1], findings.options.usage
    text = (
        f"the next {findings.age(words.given(horizon))}"
        if findings.unit
        else f"a further age of {words.given(horizon)}"
    )
    if not usage:
        return text
    months = horizon / usage
    if _is_whole(months):
        return f"{text} ({words.counted(round(months), 'month')})"
    return f"{text} ({words.number(months)} months)"


def _short(age: float) -> str:
    return words.given(float(f"{age:.5g}"))


def _is_whole(months: float) -> bool:
    return math.isclose(months, round(months))


def _period_name(findings: Findings) -> str:
    return "Month" if findings.options.usage else "Period"
