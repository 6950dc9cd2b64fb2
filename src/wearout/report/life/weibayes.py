"""What a known `shape` adds to a life page."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from wearout.report import fleet, forest, plotting, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.findings import Findings, Row
from wearout.report.parts import Figure, Key, Section, Table
from wearout.report.rendering import render
from wearout.results import MET

_GROUPS_PLOTTED = 20


def with_weibayes(section: Section, findings: Findings) -> Section:
    if not findings.options.shape:
        return section
    tried = findings.rows("answer_at_shape")
    if findings.options.by:
        body = _fleet_body(findings, tried)
        return replace(
            section,
            answer=words.joined(section.answer, f"This assumes {findings.assumed_shape}."),
            context=words.joined(section.context, _fragile_groups(findings, tried)),
            body=section.body + body,
        )
    bounded = tried[tried["lower"] > 0]
    body = render(
        "life/weibayes.html",
        sentence=_sensitivity(findings, bounded),
        figure=_figure(findings, bounded) if len(bounded) else None,
        table=_table(findings, tried),
        plan=_plan(findings),
        plans=_plans(findings),
    )
    has_fit = findings.answers["estimate"].notna().any()
    assumption = f"This assumes {findings.assumed_shape}." if has_fit else ""
    return replace(
        section,
        answer=words.joined(section.answer, assumption, _plan(findings)),
        context=words.joined(section.context, _verdict_holds(findings, tried)),
        body=section.body + body if has_fit else body + section.body,
    )


def _shown(findings: Findings, row: Row) -> words.Bounded:
    return words.bounded(
        row.estimate, row.lower, row.upper, threshold=findings.threshold, share=findings.leads_with_share
    )


def _shapes(tried: pd.DataFrame) -> str:
    least, most = words.given(tried["at"].min()), words.given(tried["at"].max())
    return f"a shape of {least}" if least == most else f"shapes from {least} to {most}"


def _sensitivity(findings: Findings, tried: pd.DataFrame) -> str:
    if tried.empty:
        return ""
    least, *_, most = (
        _shown(findings, row).lower for row in tried.sort_values("lower").iloc[[0, -1]].itertuples()
    )
    span = f"stays at {least}" if least == most else f"runs from {least} to {most}"
    return (
        f"For {_shapes(tried)}, the lower bound on the {findings.lead_name} {findings.with_lead_unit(span)}."
    )


def _verdict_holds(findings: Findings, tried: pd.DataFrame) -> str:
    if (required := findings.row("requirement")) is None:
        return _sensitivity(findings, tried[tried["lower"] > 0])
    others = tried[tried["note"] != required.note]
    if others.empty:
        return f"The verdict is the same for {_shapes(tried)}."
    nearest = others.loc[np.log(others["at"] / findings.options.shape).abs().idxmin()]
    return f"The verdict rests on the shape: at {words.given(nearest['at'])} it would be “{nearest['note']}”."


def _plan(findings: Findings) -> str:
    plan = findings.row("test_units")
    if plan is None or not math.isfinite(plan.estimate):
        return ""
    ways = f"{words.counted(plan.estimate, 'more unit')} reaching {findings.given_age(plan.at)}"
    if further := findings.row("test_further_age"):
        ways += f", or every survivor running another {findings.age(words.rounded_up(further.estimate))},"
    return f"The requirement would be shown by {ways} with no failure."


def _plans(findings: Findings) -> Table:
    plans = [
        *((row.estimate, row.at, words.given(row.at)) for row in findings.rows("test_units").itertuples()),
        *(
            (row.at, row.estimate, words.rounded_up(row.estimate))
            for row in findings.rows("test_time").itertuples()
        ),
    ]
    # Of two tests on as many units, the shorter.
    shortest = {
        units: text for units, time, text in sorted(plans, reverse=True) if math.isfinite(units + time)
    }
    note = "Any one row is enough, if no unit fails. A longer test on fewer units leans harder on the shape."
    if chance := findings.row("test_pass_chance"):
        note += f" If the estimate is right, the chance of passing is about {words.percent(chance.estimate)}."
    headers = ("New units", words.titled_with_unit("Each run for", findings.unit))
    return Table(headers, [(words.fixed(units, 0), text) for units, text in shortest.items()], (), note)


def _table(findings: Findings, tried: pd.DataFrame) -> Table:
    rows = [
        (
            words.given(row.at) + (" (assumed)" if row.at == findings.options.shape else ""),
            "" if math.isnan(row.estimate) else _shown(findings, row).estimate,
            _shown(findings, row).lower or words.MISSING,
            row.note,
        )
        for row in tried.itertuples()
    ]
    note = f"Each is a one-sided {findings.confidence} bound."
    if own := findings.row("fitted_shape"):
        shown = words.bounded(own.estimate, own.lower, own.upper)
        note += f" By themselves the data put the shape at {shown.estimate} ({shown.span})."
    return Table(("Shape", findings.lead_header, "Lower bound", "Verdict"), rows, (0, 3), note)


def _figure(findings: Findings, tried: pd.DataFrame) -> Figure:
    assumed = tried[tried["at"] == findings.options.shape]
    low, high = plotting.padded_range(np.append(tried["lower"], findings.threshold or np.nan), room=0.15)

    def draw(axes: Axes) -> None:
        axes.plot(tried["at"], tried["lower"], color=plotting.BLUE)
        axes.plot(assumed["at"], assumed["lower"], "o", color=plotting.INK, markersize=7)
        if findings.threshold:
            axes.axhline(findings.threshold, color=plotting.RED, linewidth=1.2, dashes=(4, 3))
        plotting.number_axis(axes, "x", *plotting.padded_range(tried["at"]))
        if findings.leads_with_share:
            plotting.share_axis(axes, "y", max(low, 0), min(high, 1))
        else:
            plotting.number_axis(axes, "y", max(low, 0), high)

    keys = [Key("Lower bound", "line", plotting.BLUE), Key("Assumed shape", "dot", plotting.INK)]
    keys += [Key("Requirement", "dashed", plotting.RED)] * bool(findings.threshold)
    return Figure(
        "", plotting.plot("shapes", draw, x_title="Weibull shape", y_title=findings.lead_header), keys
    )


def _fragile_groups(findings: Findings, tried: pd.DataFrame) -> str:
    met = findings.rows("requirement", note=MET)["group"]
    fragile = pd.Index(tried[tried["group"].isin(met) & (tried["note"] != MET)]["group"].unique())
    if fragile.empty:
        return ""
    return f"For {fleet.named(fragile, findings.options.by)}, “met” does not hold at all {_shapes(tried)}."


def _fleet_body(findings: Findings, tried: pd.DataFrame) -> str:
    bounds = tried.pivot(index="group", columns="at", values="lower")
    shapes = [bounds.columns[0], bounds.columns[len(bounds.columns) // 2], bounds.columns[-1]]
    bounds = bounds.sort_values(shapes[1], kind="stable")
    columns = [Column(words.capitalised(" / ".join(findings.options.by)), bounds.index.tolist())]
    for shape in shapes:
        rows = tried[tried["at"] == shape].set_index("group").loc[bounds.index]
        cells = [_shown(findings, row).lower or words.MISSING for row in rows.itertuples()]
        columns.append(Column(f"Shape {words.given(shape)}", cells, rows["lower"].tolist()))
    note = f"One-sided {findings.confidence} lower bounds: {findings.lead_header}."
    if plan := findings.row("test_units"):
        units = findings.of_groups("test_units")["estimate"].reindex(bounds.index)
        columns.append(fleet.count_column("Units to test", units))
        note += (
            f" The requirement is shown if so many more units reach {findings.given_age(plan.at)} unfailed."
        )
    spans = pd.DataFrame(
        {"estimate": bounds[shapes[1]], "lower": bounds.min(axis=1), "upper": bounds.max(axis=1)}
    )
    figure = None
    if len(spans := spans[spans["estimate"] > 0].head(_GROUPS_PLOTTED)):
        svg = forest.interval_plot(
            "shapes",
            spans,
            x_title=findings.lead_header,
            share=findings.leads_with_share,
            threshold=findings.threshold,
        )
        caption = f"The lowest lower bounds at the assumed shape, and their range over {_shapes(tried)}."
        figure = Figure("", svg, caption=caption)
    return render(
        "life/weibayes.html", sentence="", figure=figure, table=FleetTable(columns, note), plan="", plans=None
    )
