"""The rows of the user's file that move the fit most, and the plots that run along those rows."""

import math
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.report import plotting, words
from wearout.report.parts import Figure, Table
from wearout.report.regression.findings import Findings
from wearout.report.regression.tables import parameter_names

_SCHEMES = {"case_weight": "Case weight", "response": "Response", "precision": "Precision"}
_PARTS = {"": "everything", ":linear": "the coefficients", ":smooth": "the curves", ":shape": "the shape"}
_NAMED, _MOST_LEADERS, _MOST_COLUMNS = 3, 60, 5


def leaders(findings: Findings) -> Table:
    rows = [
        (str(row.group), f"{row.at:.0f}", findings.place_of(row.estimate, row.group), str(row.note))
        for row in findings.own("influential_case").head(_MOST_LEADERS).itertuples()
    ]
    note = "Ranked by how sharply the fit bends with one unit’s weight. Influence is no reason to drop it."
    return Table(("Group", "Rank", "In the data", "Unit"), rows, (0, 2, 3), note)


def without(findings: Findings) -> Table:
    names = {findings.options.lead[0]: findings.lead_name} | parameter_names(
        findings, findings.options.family
    )
    columns = {quantity: findings.own(f"without:{quantity}") for quantity in names if quantity != "intercept"}
    columns = dict([entry for entry in columns.items() if len(entry[1])][:_MOST_COLUMNS])
    rows = []
    for place, row in enumerate(findings.own("without:intercept").itertuples()):
        cells = []
        for quantity, refits in columns.items():
            estimate = refits["estimate"].iloc[place]
            change = findings.own(f"relative_change:{quantity}")["estimate"].iloc[place]
            text = words.percent(estimate) if quantity == "reliability" else words.number(estimate)
            cells.append("no estimate" if math.isnan(estimate) else f"{text} ({words.fixed(change, 0)}%)")
        rows.append((str(row.note).removeprefix("without the units ranked ").partition(":")[0], *cells))
    note = "Refitted without those units. The size of each change is in brackets."
    return Table(("Without rank", *(names[quantity] for quantity in columns)), rows, note=note)


def by_scheme(findings: Findings) -> Table:
    rows = []
    for (scheme, title), (part, name) in product(_SCHEMES.items(), _PARTS.items()):
        worst = findings.own(f"curvature{part}", method=scheme).nlargest(_NAMED, "estimate")
        cells = [f"{findings.place_of(row.at)}: {words.number(row.estimate)}" for row in worst.itertuples()]
        if cells:
            rows.append(("" if part else title, name, *cells, *[""] * (_NAMED - len(cells))))
    return Table(("Disturbance", "Effect on", "Greatest curvature", "Second", "Third"), rows, range(5))


def index_plots(findings: Findings) -> list[Figure]:
    plots = []
    for scheme, title in _SCHEMES.items():
        for quantity, name in (("curvature", "Curvature"), ("leading_direction", "Leading direction")):
            if len(rows := findings.own(quantity, method=scheme)):
                plots.append(_index_plot(findings, rows, f"{title}: {name.lower()}", name))
    return plots


def residual_plots(findings: Findings) -> list[Figure]:
    rows = findings.own("standardised_residual")
    if rows.empty:
        return []
    residuals = rows["estimate"].to_numpy()
    residuals = residuals[np.isfinite(residuals)]

    def draw(axes: Axes) -> None:
        heights, edges, _ = axes.hist(residuals, "sturges", color=plotting.BLUE, rwidth=0.92)
        plotting.number_axis(axes, "x", *plotting.padded_range(edges))
        plotting.number_axis(axes, "y", 0, 1.05 * np.max(heights))

    svg = plotting.plot("histogram", draw, x_title="Standardised residual", y_title="Cases", height=180)
    caption = "A censored unit counts at the age it was last seen."
    return [
        _index_plot(findings, rows, "Standardised residuals", "Residual"),
        Figure("Their histogram", svg, (), caption),
    ]


def _index_plot(findings: Findings, rows: pd.DataFrame, title: str, y_title: str) -> Figure:
    """Each case stands at its first row."""
    first = findings.places.drop_duplicates("case").set_index("case")["row"]
    place, value = first.loc[rows["at"]].to_numpy(), rows["estimate"].to_numpy()
    low, high = plotting.padded_range(np.append(value, 0), room=0.14)

    def draw(axes: Axes) -> None:
        plotting.dots(axes, place, value)
        for case in np.argsort(-np.abs(value))[:_NAMED]:
            axes.annotate(
                str(place[case]), (place[case], value[case]), (0, 4), textcoords="offset points", ha="center"
            )
        plotting.number_axis(axes, "x", *plotting.padded_range(place))
        plotting.number_axis(axes, "y", low, high)

    return Figure(title, plotting.plot(title, draw, x_title="Row in the data", y_title=y_title, height=180))
