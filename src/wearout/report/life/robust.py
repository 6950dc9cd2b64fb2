"""What the estimator `mde` adds to a life page."""

import math

import pandas as pd

from wearout.analyses.life.robust import UNSTABLE, sandwich_method
from wearout.distributions import family_named
from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.findings import Findings, family_title, first, reason
from wearout.report.parts import Table
from wearout.report.rendering import render

_NOTE = (
    "Minimum divergence gives unlikely failures less weight, the more so the higher the tuning. "
    "Its sandwich bounds are too tight in small samples, and no verdict rests on them."
)


def robust_part(findings: Findings) -> str:
    if not findings.options.tunings:
        return ""
    family = findings.options.robust_family
    omissions = _omissions(findings, family)
    if findings.options.by:
        return render(
            "life/robust.html", sentence="", table=_fleet_table(findings, family), omissions=omissions
        )
    sentence = words.joined(_comparison(findings, family), _discounted(findings, family))
    return render("life/robust.html", sentence=sentence, table=_table(findings, family), omissions=omissions)


def _answers(findings: Findings, family: str, tuning: float) -> pd.DataFrame:
    quantity, at = findings.options.lead
    method = sandwich_method(tuning, findings.options.tunings)
    return findings.rows(quantity, model=family, estimator="mde", at=at, method=method)


def _comparison(findings: Findings, family: str) -> str:
    tuning = max(findings.options.tunings)
    robust, plain = first(_answers(findings, family, tuning)), findings.answer_under(family)
    if robust is None or plain is None or robust.note == UNSTABLE or math.isnan(robust.lower + plain.lower):
        return ""
    side = "outside" if robust.estimate < plain.lower or robust.estimate > plain.upper else "within"
    return (
        f"At tuning {words.given(tuning)}, the robust {family_title(family)} fit puts the "
        f"{findings.lead_name} at {findings.with_lead_unit(findings.shown(robust).about)}, {side} the bounds "
        f"of the ordinary fit ({findings.with_lead_unit(findings.shown(plain).span)})."
    )


def _discounted(findings: Findings, family: str) -> str:
    if (_answers(findings, family, max(findings.options.tunings))["note"] == UNSTABLE).any():
        return ""
    ages = [note.removeprefix("failed at ") for note in findings.rows("low_weight", model=family)["note"]]
    if not ages:
        return ""
    failures = "failures" if len(ages) > 1 else "failure"
    return f"It gives least weight to the {failures} at {findings.age(words.listed(ages))}. Check the data."


def _table(findings: Findings, family: str) -> Table:
    rows = []
    for tuning in findings.options.tunings:
        for answer in _answers(findings, family, tuning).dropna(subset="estimate").itertuples():
            shown = findings.shown(answer)
            parameters = ", ".join(
                f"{name} {words.number(value, 4)}"
                for name in family_named(family).parameters
                for value in findings.rows(name, model=family, estimator="mde", at=tuning)["estimate"]
            )
            rows.append((words.given(tuning), parameters, shown.estimate, shown.span))
    headers = ("Tuning", "Parameters", findings.lead_header, f"{findings.confidence} bounds")
    return Table(headers, rows, text_columns=(0, 1), note=_NOTE)


def _fleet_table(findings: Findings, family: str) -> FleetTable:
    plain = findings.fitted(findings.options.lead[0], family, at=findings.options.lead[1])
    fits = {"Maximum likelihood": plain} | {
        f"Tuning {words.given(tuning)}": _answers(findings, family, tuning)
        for tuning in findings.options.tunings
    }
    columns = [Column(words.capitalised(" / ".join(findings.options.by)), plain["group"].tolist())]
    for header, rows in fits.items():
        cells = [findings.shown(row).estimate for row in rows.itertuples()]
        columns.append(Column(header, cells, rows["estimate"].tolist()))
    return FleetTable(columns, f"{findings.lead_header} under the {family_title(family)}. {_NOTE}")


def _omissions(findings: Findings, family: str) -> list[str]:
    lines = []
    for tuning in findings.options.tunings:
        rows = _answers(findings, family, tuning)
        for note, alike in rows[rows["estimate"].isna() | (rows["note"] == UNSTABLE)].groupby(
            "note", sort=False
        ):
            opening = "The estimate" if note == UNSTABLE else "No estimate"
            groups = f" for {fleet.named(pd.Index(alike['group']), findings.options.by)}"
            lines.append(
                f"{opening} at tuning {words.given(tuning)}{groups if findings.options.by else ''}"
                + (" is " if note == UNSTABLE else ": ")
                + reason(note)
            )
    return lines
