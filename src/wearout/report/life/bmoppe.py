"""What BMOPPE and the unbiased estimator add to a life page."""

import math
from dataclasses import replace

from wearout.distributions.coefficients import BMOPPE_CASES
from wearout.report import coefficients, words
from wearout.report.life.findings import Findings, family_title, reason
from wearout.report.parts import Notice, Section, Table
from wearout.report.rendering import render

_AT_AN_AGE = {"reliability": "Reliability", "failure_probability": "Share failed", "density": "Density"}
_MOMENTS = ("variance", "skewness", "kurtosis")


def with_bmoppe(section: Section, findings: Findings) -> Section:
    families = [name for name in findings.options.fitted_families if name in BMOPPE_CASES]
    notices = [*section.notices, *_coefficient_notices(findings), *_refusals(findings)]
    if findings.options.by or not families:
        return replace(section, notices=notices)
    wants_ages = "umvue" in findings.options.estimators and not findings.options.asked_times
    body = render(
        "life/bmoppe.html",
        unbiased=_unbiased(findings, families),
        wants_ages=wants_ages,
        moments=_moments(findings, families),
    )
    return replace(section, notices=notices, body=section.body + body)


def _coefficient_notices(findings: Findings) -> list[Notice]:
    rows = findings.outcome.rows("coefficient").drop_duplicates(["model", "at"])
    described = [
        f"{coefficients.listed(own['estimate'])} for the {family_title(str(model))}"
        for model, own in rows.groupby("model", sort=False)
    ]
    return [coefficients.notice(described, findings.unit, unit_name="time unit")] if described else []


def _refusals(findings: Findings) -> list[Notice]:
    rows = findings.outcome.rows("loglik", estimator="umvue")
    refused = rows[rows["estimate"].isna()].drop_duplicates(["group", "note"])
    return [
        Notice(
            f"No unbiased estimate for {words.counted(len(alike), 'group')}."
            if findings.options.by
            else "No unbiased estimate.",
            words.capitalised(reason(note)),
        )
        for note, alike in refused.groupby("note", sort=False)
    ]


def _unbiased(findings: Findings, families: list[str]) -> Table:
    rows = []
    for family in families:
        for quantity, name in _AT_AN_AGE.items():
            found = findings.outcome.rows(quantity, model=family)
            fitted = found[found["estimator"] == "mle"].drop_duplicates("at").set_index("at")["estimate"]
            written = words.number if quantity == "density" else words.percent
            for row in found[found["estimator"] == "umvue"].dropna(subset="estimate").itertuples():
                error = "" if math.isnan(row.se) else f"{words.number(100 * row.se, 2)}%"
                rows.append(
                    (
                        words.capitalised(family_title(family)) if len(families) > 1 else "",
                        f"{name} at {findings.given_age(row.at)}",
                        written(row.estimate, 3),
                        error,
                        written(fitted.get(row.at, math.nan), 3),
                    )
                )
    note = (
        "The unbiased estimate (UMVUE) is right on average over many samples. Its standard error is the "
        "root of an unbiased estimate of its variance. Decide on the bounds above."
    )
    headers = ("Distribution", "", "Unbiased", "Standard error", "Maximum likelihood")
    return Table(headers, rows, text_columns=(0, 1), note=note)


def _moments(findings: Findings, families: list[str]) -> Table:
    rows = []
    for family in families:
        values = [
            value
            for name in _MOMENTS
            for value in findings.outcome.rows(name, model=family)["estimate"].dropna()
        ]
        if values:
            rows.append((words.capitalised(family_title(family)), *map(words.number, values)))
    return Table(("Distribution", *map(words.capitalised, _MOMENTS)), rows)
