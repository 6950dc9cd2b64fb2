"""Life against a covariate, each term's effect, and the residuals in their envelope."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.analyses.regression.conditions import as_number, by_covariate, described
from wearout.analyses.regression.residuals import DRAWN
from wearout.analyses.regression.stress_curves import plotted_percent
from wearout.data.covariate_records import PREFIX
from wearout.estimation.regression.design import Term
from wearout.report import plotting, words
from wearout.report.parts import Figure, Key
from wearout.report.regression.findings import Findings, family_title

_MOST_EFFECTS = 6
_FAILED, _SUSPENDED = Key("Failed", "dot", plotting.INK), Key("Still running", "triangle", plotting.AMBER)


def stress_plots(findings: Findings) -> list[Figure]:
    curves = findings.outcome.tables["curves"]
    return [
        _stress_plot(findings, term, marks, f"stress-{number}")
        for number, term in enumerate(findings.terms)
        if len(marks := curves[curves["term"] == term.name])
    ]


def _stress_plot(findings: Findings, term: Term, marks: pd.DataFrame, name: str) -> Figure:
    options, percent = findings.options, plotted_percent(findings.options.lead)
    of = {mark: marks[marks["mark"] == mark] for mark in ("median", "b_life", "failed", "suspended")}
    use = findings.row("b_life", group=described(options.at[0]), at=percent) if options.at else None
    ends = np.array([use.lower, use.upper] if use else [])
    # Vast bounds must not squeeze the data into a sliver.
    reach = plotting.padded_range(marks["life"], log=True)
    low, high = plotting.padded_range(
        np.append(marks["life"], ends.clip(reach[0] / 10, reach[1] * 10)), log=True
    )

    def draw(axes: Axes) -> None:
        axes.plot(of["median"]["value"], of["median"]["life"], color=plotting.BLUE)
        axes.plot(
            of["b_life"]["value"], of["b_life"]["life"], color=plotting.BLUE, linewidth=1.4, dashes=(4, 2.5)
        )
        _points(axes, *(of[mark][["value", "life"]].to_numpy().T for mark in ("failed", "suspended")))
        if use:
            value = as_number(by_covariate(options.at[0], [term.name for term in findings.terms])[term.name])
            axes.plot([value, value], ends.clip(low, high), color=plotting.RED, linewidth=1.6)
            axes.plot(value, use.estimate, "D", color=plotting.RED, markersize=5.5)
        is_log = term.transform == "log"
        plotting.number_axis(axes, "x", *plotting.padded_range(marks["value"], log=is_log), log=is_log)
        plotting.number_axis(axes, "y", low, high, log=True)

    y_title = words.titled_with_unit(words.capitalised(findings.response), findings.unit)
    keys = [
        _FAILED,
        *[_SUSPENDED] * (len(of["suspended"]) > 0),
        Key("Median", "line", plotting.BLUE),
        Key(f"B{words.given(percent)}", "dashed", plotting.BLUE),
        *[Key(f"At use, with {findings.confidence} bounds", "diamond", plotting.RED)] * bool(use),
    ]
    caption = "The other covariates are at the use condition, and the data are scaled to it." * (
        len(findings.terms) > 1
    )
    svg = plotting.plot(name, draw, x_title=term.name, y_title=y_title, height=230)
    return Figure(f"{words.capitalised(findings.response)} against {term.name}", svg, keys, caption)


def effect_plots(findings: Findings) -> list[Figure]:
    terms = sorted(findings.terms, key=lambda term: not term.is_smooth)
    drawn = [(term, curve) for term in terms if len(curve := findings.own(f"effect:{term.name}"))]
    return [
        _effect_plot(findings, *entry, f"effect-{number}")
        for number, entry in enumerate(drawn[:_MOST_EFFECTS])
    ]


def _effect_plot(findings: Findings, term: Term, curve: pd.DataFrame, name: str) -> Figure:
    residuals = findings.own(f"partial_residual:{term.name}")
    cases = findings.outcome.tables["cases"].set_index("case").loc[residuals["at"]]
    points = np.array([cases[PREFIX + term.name], residuals["estimate"]], dtype=float)
    is_running = np.isinf(cases["upper"].to_numpy())

    def draw(axes: Axes) -> None:
        axes.fill_between(curve["at"], curve["lower"], curve["upper"], color=plotting.PALE_BLUE, linewidth=0)
        _points(axes, points[:, ~is_running], points[:, is_running])
        axes.plot(curve["at"], curve["estimate"], color=plotting.BLUE)
        plotting.number_axis(axes, "x", *plotting.padded_range(curve["at"]))
        plotting.number_axis(
            axes, "y", *plotting.padded_range(np.append(curve[["lower", "upper"]], points[1]))
        )

    keys = [
        Key("Effect", "line", plotting.BLUE),
        Key("± 2 standard errors", "band", plotting.PALE_BLUE),
        *[Key("Partial residual", "dot", plotting.INK)] * (len(cases) > 0),
        *[Key("At least this", "triangle", plotting.AMBER)] * bool(is_running.any()),
    ]
    svg = plotting.plot(name, draw, x_title=term.name, y_title=f"Added to {findings.predictor}", height=210)
    return Figure(f"Effect of {term.name}", svg, keys)


def envelope_plots(findings: Findings) -> list[Figure]:
    return [
        _envelope_plot(findings, str(model), rows)
        for model, rows in findings.rows("envelope").groupby("model", sort=False)
    ]


def _envelope_plot(findings: Findings, model: str, rows: pd.DataFrame) -> Figure:
    points, is_drawn = rows[["at", "estimate"]].to_numpy().T, (rows["note"] == DRAWN).to_numpy()

    def draw(axes: Axes) -> None:
        axes.fill_between(rows["at"], rows["lower"], rows["upper"], color=plotting.PALE_BLUE, linewidth=0)
        axes.plot(rows["at"], rows["at"], color=plotting.BLUE, linewidth=1)
        _points(axes, points[:, ~is_drawn], points[:, is_drawn], marker="o")
        plotting.number_axis(axes, "x", *plotting.padded_range(rows["at"]))
        plotting.number_axis(axes, "y", *plotting.padded_range(rows[["estimate", "lower", "upper"]]))

    keys = [
        _FAILED,
        *[Key("Censored: drawn within its range", "dot", plotting.AMBER)] * bool(is_drawn.any()),
        Key(f"{findings.confidence} envelope, point by point", "band", plotting.PALE_BLUE),
    ]
    svg = plotting.plot(
        f"envelope-{model}", draw, x_title="Normal score", y_title="Quantile residual", height=210
    )
    return Figure(f"Residuals of the {family_title(model)} model", svg, keys)


def _points(axes: Axes, seen: np.ndarray, censored: np.ndarray, marker: str = "^") -> None:
    size = 4 if seen.size + censored.size < 200 else 2.4
    axes.plot(*seen, "o", color=plotting.INK, markersize=size)
    axes.plot(*censored, marker, color=plotting.AMBER, markersize=size * (1.3 if marker == "^" else 1))
