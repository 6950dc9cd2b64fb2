"""When the withdrawn units would have failed, on a life page."""

import math

import pandas as pd

from wearout.analyses.life.options import WithdrawnUnit
from wearout.report import fleet, words
from wearout.report.findings import Row
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.findings import Findings, family_title, first, reason
from wearout.report.parts import Table
from wearout.report.rendering import render

_BOUNDS = "The bounds allow for chance and for the error in the fit."
# By `estimator` and `method`.
_PREDICTORS = {
    ("mle", "calibrated"): "Calibrated",
    ("mle", "plug_in"): "Plug-in",
    ("predictive_mle", "wald"): "Joint maximum, Wald bounds",
    ("predictive_mle", "plug_in"): "Plug-in, joint sigma",
    ("predictive_mle", "linearised"): "Linearised, joint sigma",
    ("known", "plug_in"): "Plug-in, known sigma",
    ("known", "linearised"): "Linearised, known sigma",
}


def prediction_sentence(findings: Findings) -> str:
    """For the first unit that was asked about, in one population."""
    if not findings.options.withdrawn:
        return ""
    asked = findings.options.withdrawn[0]
    row, (age, units) = first(_calibrated(findings, asked)), _withdrawal(findings, asked)
    assert row is not None
    if math.isnan(row.estimate):
        return "When the withdrawn units would have failed cannot be predicted."
    shown, left = _shown(row, age), f"withdrawn at {findings.given_age(age)}"
    subject = f"Of the {words.counted(units, 'unit')} {left}, the {words.ordinal(asked.rank)} to fail"
    when = findings.age(shown.about) if findings.unit else f"an age of {shown.about}"
    bounds = (
        f" ({findings.age(shown.between)} with {findings.confidence} confidence)" if shown.between else ""
    )
    return f"{subject if units > 1 else f'The unit {left}'} would have lasted to {when}{bounds}."


def withdrawn_part(findings: Findings) -> str:
    if not findings.options.withdrawn:
        return ""
    table, others = (
        (_fleet_table(findings), None)
        if findings.options.by
        else (_predictions(findings), _other_predictions(findings))
    )
    return render("life/withdrawn.html", table=table, others=others, omissions=_omissions(findings))


def _predictions(findings: Findings) -> Table:
    rows, is_past_data = [], False
    for asked in findings.options.withdrawn:
        age, units = _withdrawal(findings, asked)
        for row in _calibrated(findings, asked).dropna(subset="estimate").itertuples():
            shown, which = _shown(row, age), f"{words.ordinal(asked.rank)} of {units:,.0f}"
            rows.append((f"{asked.stage:,}", words.given(age), which, shown.estimate, shown.span))
            is_past_data |= row.upper > findings.total("oldest")
    note = f"From the {family_title(findings.family)}. {_BOUNDS}"
    if is_past_data:
        note += " Past the end of the test they rest on the distribution’s tail, which the data cannot check."
    headers = ("Stage", words.titled_with_unit("Withdrawn at", findings.unit), "Failure")
    return Table((*headers, *_prediction_headers(findings)), rows, note=note)


def _other_predictions(findings: Findings) -> Table:
    """Every predictor of the first family and the half-normal, and the others' calibrated one."""
    rows = []
    for asked in findings.options.withdrawn:
        age = _withdrawal(findings, asked)[0]
        for row in findings.rows(asked.quantity, at=asked.rank).dropna(subset="estimate").itertuples():
            if row.method == "calibrated" or row.model in (findings.family, "half_normal"):
                shown, family = _shown(row, age), words.capitalised(family_title(row.model))
                rows.append(
                    (_name(asked), family, _PREDICTORS[row.estimator, row.method], shown.estimate, shown.span)
                )
    note = "Decide on calibrated bounds. Those that take a fitted value for the truth are too short."
    headers = ("Failure", "Distribution", "Method", *_prediction_headers(findings))
    return Table(headers, rows, text_columns=(0, 1, 2), note=note)


def _fleet_table(findings: Findings) -> FleetTable:
    labels = findings.answers["group"].tolist()
    columns = [Column(words.capitalised(" / ".join(findings.options.by)), labels)]
    for asked in findings.options.withdrawn:
        rows = _calibrated(findings, asked).set_index("group").loc[labels]
        ages = findings.rows("stage_age", at=asked.stage).set_index("group")["estimate"].reindex(labels)
        shown = [_shown(row, age) for row, age in zip(rows.itertuples(), ages, strict=True)]
        cells = [
            words.MISSING if text.estimate == words.MISSING else f"{text.estimate} ({text.span})"
            for text in shown
        ]
        columns.append(
            Column(words.titled_with_unit(_name(asked), findings.unit), cells, rows["estimate"].tolist())
        )
    note = f"Ages at failure, with {findings.confidence} prediction bounds in brackets. {_BOUNDS}"
    return FleetTable(columns, note)


def _omissions(findings: Findings) -> list[str]:
    rows = pd.concat([_calibrated(findings, asked) for asked in findings.options.withdrawn])
    lines = []
    for note, alike in rows[rows["estimate"].isna()].groupby("note", sort=False):
        groups = fleet.named(pd.Index(alike["group"].unique()), findings.options.by)
        lines.append(f"No prediction{f' for {groups}' if findings.options.by else ''}: {reason(note)}")
    if rows["note"].str.contains("`replicates`").any():
        lines.append("The simulations were too few to give bounds at this confidence. Raise “replicates”.")
    return lines


def _calibrated(findings: Findings, asked: WithdrawnUnit) -> pd.DataFrame:
    return findings.rows(asked.quantity, model=findings.family, at=asked.rank, method="calibrated")


def _withdrawal(findings: Findings, asked: WithdrawnUnit) -> tuple[float, float]:
    """Its age and its units."""
    age, units = (findings.rows(name, at=asked.stage)["estimate"] for name in ("stage_age", "stage_removed"))
    return age.iloc[0], units.iloc[0]


def _shown(row: Row, withdrawn_at: float) -> words.Bounded:
    """No bound is rounded to before the withdrawal."""
    threshold = None if math.isnan(withdrawn_at) else withdrawn_at
    return words.bounded(row.estimate, row.lower, row.upper, threshold=threshold)


def _name(asked: WithdrawnUnit) -> str:
    return f"{words.ordinal(asked.rank)} of stage {asked.stage:,}"


def _prediction_headers(findings: Findings) -> tuple[str, str]:
    return words.titled_with_unit("Predicted age", findings.unit), f"{findings.confidence} bounds"
