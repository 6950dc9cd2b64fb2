"""How many will fail next?"""

import math

import numpy as np
import pandas as pd
from markupsafe import Markup

from wearout.analyses.life.next_failures import METHOD, PAST_THE_DATA, SPARES_FAIL
from wearout.report import fleet, plotting, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life import counts
from wearout.report.life.findings import Findings, Row, reason
from wearout.report.life.periods import horizon_words, period_figure, period_table
from wearout.report.life.rivals import fleet_notices, is_apart, model_title, rival_rows, rival_title
from wearout.report.parts import Figure, Key, Notice, Section, Table
from wearout.report.rendering import render

_ASSUMED = "Every suspended or withdrawn unit is taken to be still running, and none is added or retired."
_FEW_FAILURES, _NOTABLE_SHARE = 5, 0.2
_FEW_FOR_A_MIXTURE = 25
# For groups without a fit: how the answer opens, and what is assumed.
_FALLBACKS = {
    "exponential": ("If units do not age, then", "a constant failure rate", "constant rate"),
    "weibull": ("Under the plain Weibull,", "the plain Weibull", "Weibull"),
}


def forecast_section(findings: Findings) -> Section:
    groups = _groups(findings)
    if not groups["running"].any():
        answer = "No unit is still running, so there are no failures to forecast."
        return Section(
            answer, _body("Add the running units to the data as suspended, or give their “population”.")
        )
    return _fleet(findings, groups) if findings.options.by else _single(findings, next(groups.itertuples()))


def _groups(findings: Findings) -> pd.DataFrame:
    """Each group's total under the first family, or else at a constant rate. The largest come first."""
    groups, spares = (
        findings.rows(quantity, method=METHOD).drop_duplicates("group", keep="last").set_index("group")
        for quantity in ("expected_failures", "spares")
    )
    running = findings.of_groups("running")["estimate"]
    groups = groups.assign(running=running, spares=spares["estimate"], spares_note=spares["note"])
    return groups.sort_values(["estimate", "upper"], ascending=False, kind="stable")


def _single(findings: Findings, total: Row) -> Section:
    if math.isnan(total.estimate) and math.isnan(total.upper):
        return Section("The data give no forecast of failures.", _body(f"No forecast: {reason(total.note)}"))
    periods = findings.rows("period_failures", model=total.model)
    units = f"the {words.counted(total.running, 'unit')} still running"
    bounds = f"{counts.span(total.lower, total.upper)} with {findings.confidence} confidence"
    if math.isnan(total.estimate):
        outlook = f"at most {total.upper:,.0f} of {units} should fail"
    else:
        outlook = f"{counts.about(total.estimate)} of {units} should fail"
        outlook += f" ({'the data give no bounds' if math.isnan(total.upper) else bounds})"
    condition = "Over" if total.model == findings.family else f"{_FALLBACKS[total.model][0]} over"
    answer = f"{condition} {horizon_words(findings)}, {outlook}."
    if total.spares == 0:
        answer += f" With {findings.confidence} confidence no spare is needed."
    elif total.spares > 0:
        spares = words.counted(total.spares, "spare")
        answer += f" Stock {spares} to be {findings.confidence} sure of having enough."
    for rival in _rivals(findings, _groups(findings)).itertuples():
        answer += f" But under {rival_title(rival.model)}, {counts.about(rival.estimate)} should fail."
    others = findings.rows("expected_failures", method="").dropna(subset="estimate")
    compared = [[model_title(row.model), counts.expected(row.estimate)] for row in others.itertuples()]
    body = _body(
        "",
        figures=[period_figure(findings, periods, "Failures in each period")],
        tables=[
            ("Period by period", period_table(findings, periods)),
            ("Under other distributions", Table(["Distribution", "Expected failures"], compared)),
        ],
        notes=_ASSUMED,
    )
    notices = _notices(total.note == PAST_THE_DATA, total.spares_note == SPARES_FAIL)
    return Section(answer, body, notices=notices + _mixture_notices(findings))


def _fleet(findings: Findings, groups: pd.DataFrame) -> Section:
    known = groups[groups["estimate"].notna() & (groups["running"] > 0)]
    bounded = groups[groups["estimate"].notna() | groups["upper"].notna()]
    answer = "No group has an estimate of its next failures."
    figures = []
    if len(known):
        top = next(known.itertuples())
        answer = (
            f"Over {horizon_words(findings)}, {counts.about(known['estimate'].sum())} of "
            f"{words.counted(known['running'].sum(), 'running unit')} should fail, most of all in "
            f"{fleet.group_name(top.Index, findings.options.by)}: {counts.about(top.estimate)}"
        )
        bounds = f" ({counts.span(top.lower, top.upper)} with {findings.confidence} confidence)"
        answer += "." if math.isnan(top.upper) else f"{bounds}."
        shaky = known["estimate"][
            findings.of_groups("failures")["estimate"][known.index] < _FEW_FAILURES
        ].sum()
        if shaky > _NOTABLE_SHARE * known["estimate"].sum():
            answer += (
                f" That total is unsure: {counts.about(shaky)} of it comes from fits to fewer than "
                f"{_FEW_FAILURES} failures."
            )
        periods = findings.rows("period_failures")
        periods = periods[periods["model"].array == periods["group"].map(groups["model"]).array]
        summed = periods.groupby("at")[["estimate"]].sum().assign(lower=np.nan, upper=np.nan)
        figures.append(period_figure(findings, summed, "All groups together"))
    if len(bounded):
        keys = [
            Key("Expected", "dot", plotting.BLUE),
            Key(f"{findings.confidence} bounds", "band", plotting.PALE_BLUE),
        ]
        svg = counts.count_plot("next failures", bounded.head(counts.GROUPS_PLOTTED), "Failures")
        figures.insert(0, Figure("Where most will fail", svg, keys))
    assumed = groups["model"][groups["model"] != findings.family]
    left_out = groups[groups["estimate"].isna()]
    detail = words.joined(
        *(
            f"For want of a fit, {_FALLBACKS[str(model)][1]} is assumed in "
            f"{fleet.named(own.index, findings.options.by)}."
            for model, own in assumed.groupby(assumed)
        ),
        f"The total leaves out {words.counted(left_out['running'].sum(), 'running unit')} in "
        f"{fleet.named(left_out.index, findings.options.by)}, with no estimate." * bool(len(left_out)),
    )
    tables = [("Failures and spares, group by group", _group_table(findings, groups))]
    notices = _notices(
        (groups["note"] == PAST_THE_DATA).any(),
        (groups["spares_note"] == SPARES_FAIL).any(),
        "In some groups, ",
    ) + fleet_notices(findings, _rivals(findings, groups), "forecast")
    notices += _mixture_notices(findings)
    return Section(answer, _body(detail, figures=figures, tables=tables, notes=_ASSUMED), notices=notices)


def _group_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    listed = groups.head(counts.GROUPS_LISTED)
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), listed.index.tolist()),
        fleet.count_column("Running", listed["running"], minor=True),
        *counts.count_columns(listed, findings.confidence),
        fleet.count_column("Spares", listed["spares"]),
    ]
    assumed = ["" if model == findings.family else _FALLBACKS[model][2] for model in listed["model"]]
    if any(assumed):
        columns.append(Column("Assumes", assumed, minor=True))
    note = (
        f"The spares suffice with {findings.confidence} confidence. results.csv has every group and period."
    )
    return FleetTable(columns, note)


def _notices(is_far: bool, spares_fail: bool, where: str = "") -> list[Notice]:
    doubts = [
        "the forecast passes twice the oldest age seen, so it rests on the distribution’s shape."
        * bool(is_far),
        "spares are likely to fail within the horizon too, and those failures are not counted."
        * bool(spares_fail),
    ]
    text = words.joined(*(words.capitalised(where + doubt) for doubt in doubts if doubt))
    return [Notice("A long horizon.", text)] if text else []


def _mixture_notices(findings: Findings) -> list[Notice]:
    mixed = findings.rows("spares", model="weibull_mixture").dropna(subset="estimate")["group"]
    if not (findings.of_groups("failures")["estimate"][mixed] < _FEW_FOR_A_MIXTURE).any():
        return []
    text = (
        f"With fewer than {_FEW_FOR_A_MIXTURE} failures, the wear-out of the longer-lived population may not "
        "have shown yet, and the spares may fall short."
    )
    return [Notice("Few failures for a mixture.", text)]


def _rivals(findings: Findings, groups: pd.DataFrame) -> pd.DataFrame:
    rivals = rival_rows(findings, "expected_failures")
    matters = (rivals["estimate"] - groups["estimate"].reindex(rivals.index)).abs() >= 1
    return rivals[is_apart(groups, rivals) & matters]


def _body(detail: str, **parts: object) -> Markup:
    values = {"figures": (), "tables": (), "notes": ""} | parts
    return render(
        "life/decision.html",
        name="next-failures",
        question="How many will fail next?",
        detail=detail,
        **values,
    )
