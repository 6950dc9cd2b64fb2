"""Bar charts: each failure's chance of being the closest, and the two variables' shares of the wins."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.report import plotting, words
from wearout.report.closeness import names
from wearout.report.closeness.findings import Findings
from wearout.report.parts import Figure, Key

_MOST_RANKINGS, _MOST_DUELS = 4, 20
_FEWEST_BARS, _MOST_LABELLED = 6, 9
# With this few bars, there is room for the tenths that the answer gives.
_MOST_IN_FULL = 7
# A bar below this share of the tallest would not be seen.
_VISIBLE = 0.004
_OTHERS = "#9db9da"


def figures(findings: Findings) -> list[Figure]:
    duels = findings.rows("closeness").dropna(subset="estimate").head(_MOST_DUELS)
    rankings = {
        quantile: findings.ranking(quantile) for quantile in findings.options.quantiles[:_MOST_RANKINGS]
    }
    return [
        *([_duel_figure(findings, duels)] if len(duels) else []),
        *(_ranking_figure(findings, quantile, found) for quantile, found in rankings.items() if len(found)),
    ]


def with_a_chance(ranking: pd.DataFrame) -> pd.DataFrame:
    seen = np.flatnonzero(ranking["estimate"] >= _VISIBLE * ranking["estimate"].max())
    return ranking.iloc[seen[0] : max(seen[-1] + 1, seen[0] + _FEWEST_BARS)]


def _ranking_figure(findings: Findings, quantile: float, ranking: pd.DataFrame) -> Figure:
    bars = with_a_chance(ranking)
    numbers, chances = bars["at"].to_numpy(), bars["estimate"].to_numpy()
    tops = np.fmax(chances, bars["upper"].to_numpy())

    def draw(axes: Axes) -> None:
        colours = np.where(chances > chances.max() - 1e-7, plotting.BLUE, _OTHERS).tolist()
        axes.bar(numbers, chances, 0.8 if len(bars) < 60 else 1, color=colours, linewidth=0)
        if bars["lower"].notna().any():
            axes.vlines(numbers, bars["lower"], bars["upper"], plotting.INK, linewidth=1)
        for number, share, top in zip(numbers, chances, tops, strict=True):
            if len(bars) <= _MOST_LABELLED and 0.005 <= share < 0.995:
                label = f"{share:.1%}" if len(bars) <= _MOST_IN_FULL else f"{share:.0%}"
                axes.text(number, top + 0.025 * tops.max(), label, ha="center", color=plotting.INK)
        step = math.ceil(len(bars) * (len(f"{numbers[-1]:,.0f}") + 2) / 40)
        ticks = numbers[numbers % step == 0]
        labels = [f"{tick:,.0f}" for tick in ticks]
        plotting.labelled_axis(axes, "x", numbers[0] - 0.6, numbers[-1] + 0.6, ticks, labels)
        plotting.share_axis(axes, "y", 0, min(1.1 * tops.max(), 1))
        axes.set_ylim(bottom=0)
        axes.grid(False, axis="x")

    x_title = f"{words.capitalised(findings.noun)}, in order"
    svg = plotting.plot(f"closest {quantile}", draw, x_title=x_title, y_title="Chance of being the nearest")
    caption = words.joined(
        "Those not shown have next to no chance." if len(bars) < len(ranking) else "",
        f"Lines span the baseline’s shapes within {findings.confidence} bounds."
        if bars["lower"].notna().any()
        else "",
    )
    return Figure(f"Which {findings.noun} lands nearest the {names.b_life(quantile)}?", svg, (), caption)


def _duel_figure(findings: Findings, duels: pd.DataFrame) -> Figure:
    duels = duels.sort_values("at")
    places, wins = np.arange(len(duels)), duels["estimate"].to_numpy()
    labels = ["" if math.isnan(at) else names.b_life(at).removesuffix(" life") for at in duels["at"]]

    def draw(axes: Axes) -> None:
        axes.barh(places, wins, 0.7, color=plotting.BLUE, linewidth=0)
        axes.barh(places, 1 - wins, 0.7, left=wins, color=plotting.AMBER, linewidth=0)
        axes.axvline(0.5, color=plotting.INK, linewidth=1.2, dashes=(4, 3))
        plotting.share_axis(axes, "x")
        plotting.labelled_axis(axes, "y", len(duels) - 0.4, -0.6, places, labels)
        axes.grid(False, axis="y")

    svg = plotting.plot("duel", draw, x_title="Share of cases", y_title="", height=52 + 20 * len(duels))
    colours = (plotting.BLUE, plotting.AMBER)
    keys = [
        Key(words.capitalised(name), "band", colour)
        for name, colour in zip(findings.rivals, colours, strict=True)
    ]
    return Figure("Which of the two lands nearer?", svg, [*keys, Key("Half", "dashed", plotting.INK)])
