"""Curves over the grid: for each measure of the main question, a line for each method."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.analyses.study.cells import written
from wearout.report import plotting, words
from wearout.report.parts import Figure, Key
from wearout.report.study.findings import Findings
from wearout.report.study.names import estimator_names, method_names

_MOST_PANELS = 4
_MOST_TICKS = 8


@dataclass(frozen=True)
class _Axis:
    title: str
    # Each cell's place, and the name of the other settings, which cells on one line share.
    places: dict[str, float]
    others: dict[str, str]
    is_numeric: bool


def figures(findings: Findings) -> list[Figure]:
    if len(findings.cells) < 2:
        return []
    axis, main = _axis(findings.cells), next(findings.topics())
    main = main.assign(by_method=method_names(main), by_estimator=estimator_names(main))
    verdicts = findings.rows[findings.rows["met_rate"].notna()].drop_duplicates("cell").assign(by_method="")
    nominal = main["confidence"].iloc[0] if main["confidence"].nunique() == 1 else None
    size, power = nominal and 1 - nominal, findings.options.power
    sizes, powers = (main[main["hypothesis"] == name] for name in ("size", "power"))
    wanted = [
        ("Coverage", main, "coverage", "by_method", nominal),
        ("False alarms", sizes, "rejection_rate", "by_method", size),
        ("Power", powers, "rejection_rate", "by_method", power),
        ("Requirement shown", verdicts, "met_rate", "by_method", power),
        ("Upper bound ÷ lower bound", main, "bound_ratio", "by_method", findings.options.precision),
        ("Root mean squared error", main, "rmse", "by_estimator", None),
        ("Efficiency against the MLE", main, "efficiency", "by_estimator", 1.0),
    ]
    return [
        _figure(title, lines, axis, measure, target, caption)
        for heading, rows, measure, by, target in wanted
        for title, lines, caption in _panels(heading, rows[np.isfinite(rows[measure])], axis, by)
    ]


def _axis(cells: pd.DataFrame) -> _Axis:
    """The size if it varies, or else the number that varies most, or else the cells in their order."""
    names, settings = cells["cell"].tolist(), [json.loads(text) for text in cells["settings"]]
    if (cells.groupby("series")["n"].nunique() > 1).any():
        title = words.capitalised(f"{cells['noun'].iloc[0]}s")
        return _Axis(
            title,
            dict(zip(names, cells["n"], strict=True)),
            dict(zip(names, cells["series"], strict=True)),
            True,
        )
    numbers = {name: _numbers([own.get(name) for own in settings]) for name in settings[0]}
    if varied := {name: values for name, values in numbers.items() if len(set(values)) > 1}:
        chosen = max(varied, key=lambda name: len(set(varied[name])))
        others = [written({name: value for name, value in own.items() if name != chosen}) for own in settings]
        places = dict(zip(names, varied[chosen], strict=True))
        return _Axis(words.capitalised(chosen), places, dict(zip(names, others, strict=True)), True)
    places = {name: place + 1.0 for place, name in enumerate(names)}
    return _Axis("Design, in the order of the tables", places, dict.fromkeys(names, ""), False)


def _numbers(values: list[Any]) -> list[float]:
    """The values as numbers. Of lists, the one entry that differs among them. Empty if there is none."""
    if all(isinstance(value, list) for value in values) and len(set(map(len, values))) == 1:
        columns = [list(column) for column in zip(*values, strict=True) if len(set(map(str, column))) > 1]
        values = columns[0] if len(columns) == 1 else [None]
    return values if all(type(value) in (int, float) for value in values) else []


def _panels(
    heading: str, rows: pd.DataFrame, axis: _Axis, by: str
) -> Iterator[tuple[str, dict[str, pd.DataFrame], str]]:
    """One plot if its lines are few enough, or else one for each setting of the other options."""
    rows = rows.drop_duplicates(["cell", by]).assign(other=rows["cell"].map(axis.others))
    if rows["cell"].nunique() < 2:
        return
    names = [name for name in (by, "other") if rows[name].nunique() > 1] or [by]
    if rows.groupby(names).ngroups <= len(plotting.SERIES) or "other" not in names:
        panels = [("", rows)]
    else:
        panels, names = [(str(name), own) for name, own in rows.groupby("other", sort=False)], [by]
    for other, own in panels[:_MOST_PANELS]:
        lines = {
            "; ".join(filter(None, map(str, name))): line for name, line in own.groupby(names, sort=False)
        }
        is_cut = len(lines) > len(plotting.SERIES) or len(panels) > _MOST_PANELS
        shown = dict(list(lines.items())[: len(plotting.SERIES)])
        yield f"{heading}: {other}" if other else heading, shown, "The tables have the rest." * is_cut


def _figure(
    title: str, lines: dict[str, pd.DataFrame], axis: _Axis, measure: str, target: float | None, caption: str
) -> Figure:
    rows, is_share = pd.concat(lines.values()), measure.endswith(("coverage", "_rate"))
    places = np.unique(rows["cell"].map(axis.places))
    log_x = axis.is_numeric and places[0] > 0 and places[-1] > 5 * places[0]
    values = np.append(rows[measure], [target] if target else [])
    log_y = not is_share and values.min() > 0 and values.max() > 8 * values.min()
    limits = [f"{measure}_lower", f"{measure}_upper"]
    # One wild sample's bar must not flatten the curves.
    ends = rows[limits].to_numpy().clip(*((0, 1) if is_share else (values.min() / 2, values.max() * 2)))
    low, high = plotting.padded_range(np.append(values, ends), log=log_y)

    # As in the plot of errors, where the MLE has the first.
    colours = (*plotting.SERIES[1:], plotting.SERIES[0]) if measure == "efficiency" else plotting.SERIES

    def draw(axes: Axes) -> None:
        if target:
            axes.axhline(target, color=plotting.INK, linewidth=1, linestyle="--")
        for colour, line in zip(colours, lines.values(), strict=False):
            line = line.assign(x=line["cell"].map(axis.places)).sort_values("x")
            axes.vlines(line["x"], *line[limits].to_numpy().T.clip(low, high), color=colour, linewidth=1)
            mark = "o-" if axis.is_numeric else "o"
            # The first line is the recommended method's, and no other may hide it.
            axes.plot(
                line["x"],
                line[measure],
                mark,
                color=colour,
                markersize=5,
                zorder=2 + (colour == plotting.SERIES[0]),
            )
        left, right = plotting.padded_range(places, log=log_x)
        plotting.number_axis(axes, "x", left, right, log=log_x)
        if len(places) <= _MOST_TICKS and not (axis.is_numeric and _are_crowded(places, log_x)):
            plotting.labelled_axis(axes, "x", left, right, places, [words.given(place) for place in places])
        if is_share:
            plotting.share_axis(axes, "y", max(low, 0), min(high, 1))
        else:
            plotting.number_axis(axes, "y", low, high, log=log_y)

    svg = plotting.plot(f"{measure} {title}", draw, x_title=axis.title, y_title="", height=220)
    keys = [
        Key(words.capitalised(name), "line", colour)
        for name, colour in zip(lines, colours, strict=False)
        if name
    ]
    aim = [Key("Equal" if measure == "efficiency" else "Aim", "dashed", plotting.INK)] if target else []
    return Figure(
        title,
        svg,
        [*keys, *aim],
        words.joined("Bars are the 95% limits of the simulation.", caption),
    )


def _are_crowded(places: np.ndarray, log: bool) -> bool:
    positions = np.log(places) if log else places
    return len(places) > 1 and np.diff(positions).min() < 0.1 * np.ptp(positions)
