"""History and forecast, and the fit's error against the order."""

import math

import numpy as np
from matplotlib.axes import Axes

from wearout.analyses.forecast.estimate import NEARLY_AS_GOOD
from wearout.report import plotting, words
from wearout.report.forecast.findings import Findings, title
from wearout.report.parts import Figure, Key

_COLOURS = {
    "ecfgm": plotting.BLUE,
    "cfgm": plotting.GREEN,
    "fagm": plotting.AMBER,
    "fagmo": plotting.PURPLE,
    "pfagm": plotting.RED,
}
# Of a long history, the latest part: the rest would squeeze the forecast into a sliver.
_MOST_PERIODS = 120
_LETTERS_ACROSS = 46
_MOST_ORDERS = 400
# A range of equally good orders that is worth a remark.
_LOOSE_ORDER = 0.1


def history_plot(findings: Findings, group: str, name: str, heading: str) -> Figure:
    history = findings.histories.take(findings.histories.names == group)
    values, model = history.series.values, findings.leads.loc[group, "model"]
    trained = len(values) - findings.options.holdout
    ahead = np.vstack(
        [
            rows.loc[rows["group"] == group, ["estimate", "lower", "upper"]]
            for rows in (findings.predictions, findings.forecasts)
        ]
    )
    estimate, lower, upper = ahead.T
    fitted = findings.rows("fitted", group=group, model=model)["estimate"].to_numpy()
    start, end = max(trained - _MOST_PERIODS, 0), trained + len(ahead)
    low, high = _limits(np.append(values[start:], estimate), ahead[:, 1:])
    labels, has_bounds = history.timelines[0].labels(end), not np.isnan(upper).all()

    def draw(axes: Axes) -> None:
        future, last, room = np.arange(trained - 1, end), values[trained - 1], high - low
        if has_bounds:
            floor, ceiling = (
                np.append(last, bound).clip(low - 100 * room, high + 100 * room) for bound in (lower, upper)
            )
            axes.fill_between(future, floor, ceiling, color=plotting.PALE_BLUE, linewidth=0)
        axes.plot(np.arange(len(fitted)), fitted, color=plotting.GREY, linewidth=1.2, dashes=(4, 3))
        axes.plot(future, np.append(last, estimate), color=plotting.BLUE)
        axes.plot(future[1:], estimate, "o", color=plotting.BLUE, markersize=3)
        plotting.dots(axes, np.arange(start, trained), values[start:trained])
        axes.plot(np.arange(trained, len(values)), values[trained:], "D", color=plotting.AMBER)
        stride = math.ceil((end - start) * (max(map(len, labels)) + 3) / _LETTERS_ACROSS)
        ticks = range(start + (len(values) - start) % stride, end, stride)
        margin = 0.03 * (end - start)
        plotting.labelled_axis(
            axes, "x", start - margin, end - 1 + margin, ticks, [labels[at] for at in ticks]
        )
        plotting.number_axis(axes, "y", low, high)

    y_title = words.titled_with_unit("Value", findings.unit)
    svg = plotting.plot(name, draw, x_title="Period", y_title=y_title, height=210)
    keys = [
        Key("Actual", "dot", plotting.INK),
        *([Key("Held out", "diamond", plotting.AMBER)] if findings.options.holdout else []),
        *([Key("Fitted", "dashed", plotting.GREY)] if len(fitted) else []),
        Key(f"Forecast ({title(model)})", "line", plotting.BLUE),
        *([Key(f"{findings.confidence} bounds", "band", plotting.PALE_BLUE)] if has_bounds else []),
    ]
    caption = words.joined(
        "The bounds run off the plot." if (lower < low).any() or (upper > high).any() else "",
        f"The first {words.counted(start, 'period')} are not shown." if start > 1 else "",
    )
    return Figure(heading, svg, keys, caption)


def _limits(values: np.ndarray, bounds: np.ndarray) -> tuple[float, float]:
    """Wide bounds must not flatten the history into a line."""
    reach = 1.5 * (np.ptp(values) or abs(values[0]))
    shown = np.append(values, bounds.clip(values.min() - reach, values.max() + reach))
    return plotting.padded_range(shown)


def order_plot(findings: Findings) -> Figure | None:
    rows = findings.rows("order_mape")
    if not np.isfinite(rows["estimate"]).any():
        return None
    curves = rows.pivot(index="at", columns="model", values="estimate")[rows["model"].unique()]
    curves, least = curves.where(np.isfinite(curves)), curves.min()
    # The dips are what matters, and a poor order can be off by thousands of percent.
    top = min(curves.max().max(), max(2 * least.median(), 1.3 * least.max(), 1))
    low, high = plotting.padded_range([least.min(), top])
    chosen = findings.by_model("order")

    def draw(axes: Axes) -> None:
        thinned = curves[:: math.ceil(len(curves) / _MOST_ORDERS)].clip(upper=100 * high)
        for model in curves.columns:
            axes.plot(thinned.index, thinned[model], color=_COLOURS[model], linewidth=1.5)
            axes.plot(chosen[model], least[model], "o", color=_COLOURS[model], markersize=5)
        plotting.number_axis(axes, "x", 0, 1.02 * curves.index[-1])
        plotting.number_axis(axes, "y", low, high)

    svg = plotting.plot("orders", draw, x_title="Order", y_title="Error of the fit (MAPE, %)", height=190)
    model = findings.lead if findings.lead in curves else curves.columns[0]
    near = findings.rows("order_range", model=model).iloc[0]
    caption = words.joined(
        "Dots mark the chosen orders.",
        f"For {title(model)}, orders as low as {words.given(near['lower'])} and as high as "
        f"{words.given(near['upper'])} come within {NEARLY_AS_GOOD} points of the least error, "
        "so the order itself means little."
        if near["estimate"] >= _LOOSE_ORDER
        else "",
        "A dot at the right-hand edge may improve with a higher “max_order”."
        if (chosen == curves.index[-1]).any()
        else "",
    )
    keys = [Key(title(name), "line", _COLOURS[name]) for name in curves.columns]
    return Figure("Error against order", svg, keys, caption)
