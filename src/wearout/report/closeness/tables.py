"""The tables of one group."""

import math

import pandas as pd

from wearout.analyses.closeness.baseline import family_of
from wearout.analyses.closeness.contender import POWERS
from wearout.report import words
from wearout.report.closeness import names
from wearout.report.closeness.findings import Findings, chance, reason, span
from wearout.report.closeness.plots import with_a_chance
from wearout.report.parts import Table

_MOST_ROWS = 200


def duels(findings: Findings) -> Table:
    rows = [
        (
            words.capitalised(findings.target) if math.isnan(row.at) else names.b_life(row.at),
            chance(row.estimate),
            span(row),
            chance(1 - row.estimate),
            words.sentence(reason(row.note)),
        )
        for row in findings.rows("closeness").itertuples()
    ]
    headers = ("Target", "First is nearer", f"{findings.confidence} bounds", "Second is nearer", "Note")
    note = "The first is {}; the second is {}.".format(*findings.rivals) if rows else ""
    return Table(headers, rows, (0, 4), note)


def ranking(findings: Findings) -> Table:
    rankings = {quantile: findings.ranking(quantile) for quantile in findings.options.quantiles}
    rows = [
        (names.b_life(quantile), words.ordinal(int(row.at)), chance(row.estimate), span(row))
        for quantile, found in rankings.items()
        if len(found)
        for row in with_a_chance(found).nlargest(_MOST_ROWS // 10, "estimate").sort_values("at").itertuples()
    ]
    headers = ("Target", words.capitalised(findings.noun), "Nearest of all", f"{findings.confidence} bounds")
    return Table(headers, rows, note="The likeliest are listed here, and the rest in results.csv.")


def estimates(findings: Findings) -> Table:
    rows = []
    for name in family_of(findings.options.baseline).parameters if findings.is_fitted else ():
        for row in findings.rows(name).dropna(subset="estimate").itertuples():
            shown = words.bounded(row.estimate, row.lower, row.upper)
            rows.append((f"Baseline: {name}", shown.estimate, shown.span, words.number(row.se, 2)))
    figures = {name: name for name in POWERS} | {"constant": "constant M", "loglik": "log-likelihood"}
    rows += [
        (
            f"{role.capitalize()}: {title}",
            words.fixed(row.estimate, 2) if name == "loglik" else words.number(row.estimate),
            "",
            "" if math.isnan(row.se) else words.number(row.se, 2),
        )
        for role in findings.options.contenders
        for name, title in figures.items()
        for row in findings.rows(f"{role}_{name}").dropna(subset="estimate").itertuples()
    ]
    return Table(("", "Value", f"{findings.confidence} bounds", "Standard error"), rows)


def tests(findings: Findings) -> Table:
    asked = [("Baseline", title, test) for test, title in words.DISTANCE_TESTS.items()] + [
        (role.capitalize(), words.DISTANCE_TESTS["kolmogorov_smirnov"], f"{role}_kolmogorov_smirnov")
        for role in findings.options.contenders
    ]
    rows = [
        (name, title, words.number(row.estimate), words.p_value(row.p_value), words.sentence(row.note))
        for name, title, quantity in asked
        for row in findings.rows(quantity).itertuples()
    ]
    note = "A p-value under 0.05 is evidence against the law. One that ignores fitting is too large."
    return Table(("Law", "Test", "Statistic", "p-value", "Note"), rows, (0, 1, 4), note)


def records(findings: Findings) -> Table:
    found = findings.rows("record")
    rows = [
        (words.ordinal(int(row.at)), words.given(row.estimate)) for row in found.head(_MOST_ROWS).itertuples()
    ]
    return Table(("Record", words.titled_with_unit("Value", findings.unit)), rows, note=_cut_note(found))


def runs(findings: Findings) -> Table:
    extract, found = findings.options.extract, findings.rows("run_record")
    if extract is None:
        return Table((), [])
    extremes = findings.rows("run_extreme")["estimate"]
    rows = [
        (words.fixed(row.at, 0), words.given(row.estimate), words.given(extreme))
        for row, extreme in zip(found.head(_MOST_ROWS).itertuples(), extremes, strict=False)
    ]
    record = f"{words.ordinal(extract.upper_record or extract.lower_record or 1)} record"
    note = f"A run ends when it sets its {record}, and the next starts at the following value."
    headers = ("Run", record, "Largest value" if extract.upper_record else "Smallest value")
    return Table(headers, rows, note=words.joined(note, _cut_note(found)))


def _cut_note(found: pd.DataFrame) -> str:
    return f"All {len(found):,} are in results.csv." if len(found) > _MOST_ROWS else ""
