"""What the compound families add to a life page."""

import math
from dataclasses import replace

import pandas as pd

from wearout.analyses.life.compounds import NEVER_REACHED
from wearout.analyses.life.curves import with_compounds
from wearout.analyses.life.evidence import NOT_PREFERRED, PREFERRED
from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.findings import Findings, Row, family_title, first
from wearout.report.life.paper import probability_plot
from wearout.report.parts import Figure, Section, Table
from wearout.report.rendering import render

_SIGNS = {
    "weibull3": "an age before which no unit fails",
    "weibull_mixture": "two populations",
    "weibull_defective": "a defective fraction among sound units",
}
_NOTE = (
    "The evidence is twice the gain in log-likelihood over the Weibull. A family is preferred if that passes "
    "a mark which plain Weibull data reach about 1% of the time, and its AICc beats each plain family listed."
)


def with_populations(section: Section, findings: Findings) -> Section:
    evidence = findings.rows("evidence")
    if evidence.empty:
        return section
    criteria = findings.rows("aicc")[["group", "model", "estimate"]].rename(columns={"estimate": "aicc"})
    preferred = evidence[evidence["note"] == PREFERRED].merge(criteria, on=["group", "model"])
    best = preferred.sort_values("aicc", kind="stable").drop_duplicates("group").sort_values("group")
    if not findings.rows("loglik", model="weibull")["estimate"].count():
        sentence = "The failures are too few to tell whether this is one population."
    elif best.empty:
        signs = [_SIGNS[model] for model in evidence["model"].unique()]
        sentence = f"The data give no clear sign of {words.listed(signs, 'or')}."
    else:
        sentence = (
            _groups_sentence(findings, best)
            if findings.options.by
            else _sentence(findings, best["model"].iloc[0])
        )
    body = render(
        "life/populations.html",
        sentence=sentence,
        figure=_figure(findings, best if len(best) else evidence),
        table=_fleet_table(findings, evidence) if findings.options.by else _table(findings, evidence),
    )
    return replace(
        section,
        answer=words.joined(section.answer, "" if findings.options.by else _never_reached(findings)),
        context=words.joined(section.context, sentence),
        body=section.body + body,
    )


def _never_reached(findings: Findings) -> str:
    row = first(findings.answers)
    if row is None or row.note != NEVER_REACHED:
        return ""
    lower = (findings.row("requirement") or row).lower
    if math.isinf(lower):
        return f"With {findings.confidence} confidence, that share never fails, unless other modes set in."
    bound = words.bounded(math.nan, lower, math.inf, threshold=findings.threshold).lower
    return f"With {findings.confidence} confidence it is at least {findings.age(bound)}." if bound else ""


def _sentence(findings: Findings, model: str) -> str:
    def shown(name: str) -> words.Bounded:
        row: Row = first(findings.fitted(name, model))
        return words.bounded(row.estimate, row.lower, row.upper, share=name == "fraction")

    if model == "weibull3":
        age = shown("threshold")
        detail = f"it is {findings.age(age.about)} ({age.span})"
    elif model == "weibull_defective":
        detail = f"{shown('fraction').about} of units ({shown('fraction').span}) can fail at all"
    else:
        detail = (
            f"{shown('fraction').about} of units ({shown('fraction').span}) have a Weibull scale of "
            f"{findings.age(shown('scale_1').about)}, and the rest {shown('scale_2').about}"
        )
    return f"The data point to {_SIGNS[model]}: {detail}."


def _groups_sentence(findings: Findings, best: pd.DataFrame) -> str:
    signs = [
        f"to {_SIGNS[str(model)]} for {fleet.named(pd.Index(rows['group']), findings.options.by)}"
        for model, rows in best.groupby("model")
    ]
    chance = (
        "Up to 1 plain group in 100 does so by chance, for each family."
        if len(findings.answers) >= 20
        else ""
    )
    return words.joined(f"The data point {words.listed(signs)}.", chance)


def _figure(findings: Findings, evidence: pd.DataFrame) -> Figure | None:
    """Of the group with the strongest evidence."""
    strongest = first(evidence.dropna(subset="estimate").nlargest(1, "estimate"))
    if strongest is None or not (curves := findings.curves(strongest.group)).fitted:
        return None
    curves = with_compounds(
        curves, findings.records, findings.outcome.tables, findings.family, strongest.group
    )
    title = fleet.group_name(strongest.group, findings.options.by) if findings.options.by else ""
    caption = (
        "Points that bend or level off, and follow a curve better than the line, suggest more than one law."
    )
    return probability_plot(findings, curves, "populations", title=title, caption=caption)


def _table(findings: Findings, evidence: pd.DataFrame) -> Table:
    rows = []
    for row in evidence.itertuples():
        answer = findings.answer_under(row.model)
        shown = findings.shown(answer) if answer and not math.isnan(row.estimate) else None
        rows.append(
            (
                words.capitalised(family_title(row.model)),
                words.fixed(row.estimate),
                words.given(row.at),
                _finding(row.note),
                shown.estimate if shown else "",
                shown.span if shown else "",
            )
        )
    headers = (
        "Distribution",
        "Evidence",
        "Mark",
        "Finding",
        findings.lead_header,
        f"{findings.confidence} bounds",
    )
    return Table(headers, rows, (0, 3), _NOTE)


def _fleet_table(findings: Findings, evidence: pd.DataFrame) -> FleetTable:
    order = (
        (evidence["estimate"] / evidence["at"])
        .groupby(evidence["group"])
        .max()
        .sort_values(ascending=False, kind="stable")
        .index
    )
    columns = [Column(words.capitalised(" / ".join(findings.options.by)), order.tolist())]
    for model, own in evidence.groupby("model", sort=False):
        rows = own.set_index("group").loc[order]
        cells = [
            words.fixed(row.estimate) + f" ({PREFERRED})" * (row.note == PREFERRED)
            for row in rows.itertuples()
        ]
        columns.append(Column(words.capitalised(family_title(str(model))), cells, rows["estimate"].tolist()))
    return FleetTable(columns, _NOTE)


def _finding(note: str) -> str:
    return note if note in (PREFERRED, NOT_PREFERRED) else "no estimate"
