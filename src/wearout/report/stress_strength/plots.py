"""The interference plot: the two fitted densities, and the strengths that fail."""

import numpy as np
from matplotlib.axes import Axes

from wearout.analyses.stress_strength.curves import group_curves
from wearout.report import plotting, words
from wearout.report.parts import Figure, Key
from wearout.report.stress_strength.findings import Findings

_COLOURS = {"stress": plotting.AMBER, "strength": plotting.BLUE}
_FAILING = f"{plotting.RED}99"
# Where each side's values are marked, as shares of the plot's height below the curves.
_DEPTHS = {"stress": -0.05, "strength": -0.11}


def interference_plot(findings: Findings, group: str, name: str, title: str) -> Figure:
    outcome = findings.outcome
    assert outcome.dataset is not None
    curves = group_curves(outcome.dataset.records, outcome.tables, findings.options, group)
    left, right = plotting.padded_range(curves.values, log=curves.is_log, room=0.01)
    # A density that is infinite at zero would flatten the rest.
    top = 1.08 * max(
        min(density.max(), 2 * np.quantile(density, 0.95)) for density in curves.density.values()
    )

    def draw(axes: Axes) -> None:
        axes.fill_between(curves.values, curves.failing / top, color=_FAILING, linewidth=0)
        for side, colour in _COLOURS.items():
            axes.plot(curves.values, curves.density[side] / top, color=colour)
            for values, marker in ((curves.measured[side], "o"), (curves.suspended[side], ">")):
                axes.plot(values, np.full(len(values), _DEPTHS[side]), marker, color=colour, alpha=0.7)
        plotting.number_axis(axes, "x", left, right, log=curves.is_log)
        plotting.labelled_axis(axes, "y", -0.16, 1, [0], [""])

    x_title = words.titled_with_unit("Stress or strength", findings.unit)
    svg = plotting.plot(name, draw, x_title=x_title, y_title="Fitted density", height=210)
    keys = [Key(words.capitalised(side), "line", colour) for side, colour in _COLOURS.items()]
    caption = words.joined(
        "The shaded area is the chance of failure: the strengths that meet a higher stress. "
        "It is not the overlap of the curves, and may be too small to see.",
        "Dots are measured values." if any(map(len, curves.measured.values())) else "",
        "An arrow is a value known only to be higher." if any(map(len, curves.suspended.values())) else "",
    )
    return Figure(title, svg, [*keys, Key("Failures", "band", _FAILING)], caption)
