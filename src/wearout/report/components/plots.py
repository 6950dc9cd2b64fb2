"""The estimates against the tuning value, and the reliability of the system and of a component."""

import numpy as np
from matplotlib.axes import Axes

from wearout.analyses.components.curves import group_curves
from wearout.analyses.components.options import MLE
from wearout.analyses.components.selection import by_group
from wearout.report import plotting, words
from wearout.report.components.findings import ESTIMATORS, Findings
from wearout.report.parts import Figure, Key

_COLOURS = {"mde_system": plotting.BLUE, "mde_component": plotting.PURPLE, "mde_kernel": plotting.GREEN}


def tuning_plots(findings: Findings) -> list[Figure]:
    """For the answer and the mean life, where a divergence estimate exists."""
    path = findings.rows("tuning_path")
    followed = path.loc[(path["at"] > 0) & path["estimate"].notna(), "method"].unique()
    asked = (findings.options.lead, ("mean_life", 0.0))
    return [_tuning_plot(findings, quantity, at) for quantity, at in asked if quantity in followed]


def _tuning_plot(findings: Findings, quantity: str, at: float) -> Figure:
    path, robust = findings.rows("tuning_path", method=quantity), findings.options.robust
    (mle,) = by_group(findings.best(MLE), quantity, at).itertuples()
    required = [findings.threshold] if findings.threshold and quantity != "mean_life" else []
    is_share, anchors = quantity == "reliability", np.append(path["estimate"], required)
    # A vast bound must not flatten the curves.
    bounds = np.clip([mle.lower, mle.upper], np.nanmin(anchors) / 10, np.nanmax(anchors) * 10)
    values = np.append(anchors, bounds)
    is_log = not is_share and bool(np.nanmax(values) > 20 * np.nanmin(values))
    low, high = plotting.padded_range(values, log=is_log, room=0.08)
    names = list(path["estimator"].unique())

    def draw(axes: Axes) -> None:
        axes.fill_between(
            [-1, 2], *np.clip([mle.lower, mle.upper], low, high), color=plotting.PALE_BLUE, lw=0
        )
        for name in names:
            line = path[path["estimator"] == name]
            # Only the system-level estimate tends to maximum likelihood.
            line = line if name == "mde_system" else line[line["at"] > 0]
            axes.plot(line["at"], line["estimate"], color=_COLOURS[name])
            if robust and robust.name == name:
                used = line[line["at"] == robust.tuning]
                axes.plot(used["at"], used["estimate"], "D", color=_COLOURS[name], markersize=6)
        axes.plot(0, mle.estimate, "o", color=plotting.INK, markersize=6)
        for level in required:
            axes.axhline(level, color=plotting.RED, linewidth=1.2, dashes=(4, 3))
        plotting.number_axis(axes, "x", -0.03, 1.03)
        if is_share:
            plotting.share_axis(axes, "y", max(low, 0), min(high, 1))
        else:
            plotting.number_axis(axes, "y", low, high, log=is_log)

    keys = [
        Key("Maximum likelihood", "dot", plotting.INK),
        Key(f"Its {findings.confidence} bounds", "band", plotting.PALE_BLUE),
        *(Key(words.capitalised(ESTIMATORS[name]), "line", _COLOURS[name]) for name in names),
        *([Key("Robust estimate", "diamond", _COLOURS[robust.name])] if robust else []),
        *[Key("Requirement", "dashed", plotting.RED)] * len(required),
    ]
    title = findings.header_of(quantity, at)
    svg = plotting.plot(
        f"tuning {quantity}", draw, x_title="Tuning value (higher is more robust)", y_title=title, height=220
    )
    return Figure(f"{words.capitalised(findings.name_of(quantity, at))} against tuning", svg, keys)


def reliability_plot(findings: Findings) -> Figure:
    curves = group_curves(findings.records, findings.outcome.tables, findings.options, "")
    least = np.concatenate([curves.system, curves.component, curves.step_levels]).min()

    def draw(axes: Axes) -> None:
        axes.plot(curves.ages, curves.component, color=plotting.BLUE)
        axes.plot(curves.ages, curves.system, color=plotting.AMBER)
        axes.step(curves.step_ages, curves.step_levels, where="post", color=plotting.INK, linewidth=1.2)
        plotting.number_axis(axes, "x", curves.ages[0], curves.ages[-1], log=curves.is_log)
        plotting.share_axis(axes, "y", max(0, 1 - 1.1 * max(1 - least, 1e-9)), 1)

    keys = [
        Key("One component, fitted", "line", plotting.BLUE),
        Key("The system, fitted", "line", plotting.AMBER),
        *[Key("The systems, observed", "line", plotting.INK)] * (len(curves.step_ages) > 0),
    ]
    return Figure(
        "Reliability of a component and of the system",
        plotting.plot("reliability", draw, x_title=findings.age_title, y_title="Surviving"),
        keys,
    )
