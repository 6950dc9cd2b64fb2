"""What was simulated."""

import json
from typing import Any

from wearout.analyses.study.measures import Z
from wearout.report import words
from wearout.report.parts import Table, time_unit
from wearout.report.parts import caveats as warnings
from wearout.report.study.findings import Findings
from wearout.report.study.names import spelled
from wearout.report.study.tables import MOST_ROWS, cut_note

_MOST_NAMED = 5


def summary(findings: Findings) -> str:
    cells, samples = findings.cells, findings.cells["samples"]
    count = " to ".join(dict.fromkeys(f"{number:,}" for number in (samples.min(), samples.max())))
    source = " like the data" if findings.outcome.dataset else ""
    each = f" of each of {len(cells):,} designs" if len(cells) > 1 else ""
    # A share rests only on the samples that gave an answer.
    rows = findings.leading
    answered = rows["coverage_count"].fillna(rows["rejection_rate_count"]).fillna(rows["samples"])
    margin = 100 * Z * (rows["confidence"] * (1 - rows["confidence"]) / answered).max() ** 0.5
    measure = "coverage" if rows["coverage"].notna().any() else "false-alarm rate"
    return (
        f"From {count} simulated samples{each}{source}, so a {measure} may be out by "
        f"{words.number(margin, 2)} percentage points."
    )


def table(findings: Findings) -> Table:
    unit = time_unit(findings.outcome)
    rows = [
        [
            cell.cell if place == 0 else "",
            group["label"] if len(groups) > 1 else "",
            _law(group["truth"]),
            f"{group['n']:,}" if group["n"] else "",
            _censoring(group, unit),
            f"{_outliers(group)} {_law(group['outliers'])}" if group["share"] else "",
        ]
        for cell in findings.cells.itertuples()
        for groups in [json.loads(str(cell.groups))]
        for place, group in enumerate(groups)
    ]
    sizes = words.capitalised(f"{findings.cells['noun'].iloc[0]}s")
    headers = ["Design", "Group", "Truth", sizes, "Censoring", "Contamination"]
    return Table(headers, rows[:MOST_ROWS], text_columns=(0, 1, 2, 4, 5), note=cut_note(len(rows)))


def caveats(findings: Findings) -> list[str]:
    found = [
        "A study is only as good as its truth. Put other plausible ones in the grid to see what rests on it."
    ]
    if findings.outcome.dataset:
        found.append(
            "What was not given was fitted to the data, and is as uncertain as any estimate from them."
        )
    if any(group["share"] for groups in findings.cells["groups"] for group in json.loads(groups)):
        found.append("Answers are scored against the truth of the uncontaminated units.")
    if len(findings.cells) > 1:
        found.append("The designs share their random numbers, so their simulation errors tend to go one way.")
    refused = warnings(findings.outcome.results)
    more = [f"Nor were {len(refused) - _MOST_NAMED:,} more."] * (len(refused) > _MOST_NAMED)
    return [*refused[:_MOST_NAMED], *more, *found]


def _outliers(group: dict[str, Any]) -> str:
    if group["fixed_share"]:
        return f"Exactly {round(group['share'] * group['n']):,}:"
    return words.given_percent(group["share"])


def _law(truth: dict[str, Any]) -> str:
    values = (
        f"{name} {', '.join(map(_number, value)) if isinstance(value, list) else _number(value)}"
        for name, value in truth.items()
        if name != "family"
    )
    return f"{spelled(truth['family'])}: {', '.join(values)}"


def _number(value: Any) -> str:
    return words.given(float(f"{float(value):.5g}"))


def _censoring(group: dict[str, Any], unit: str) -> str:
    ages, removed, inspections = (group[name] for name in ("ages", "removed", "inspections"))
    parts = [
        f"stop at the {words.ordinal(group['failures'])} failure" if group["failures"] else "",
        f"stop at {words.with_unit(_number(group['time']), unit)}" if group["time"] else "",
        f"{sum(removed):,} withdrawn over {words.counted(len(removed), 'failure')}" if removed else "",
        f"watched for {_number(min(ages))} to {words.with_unit(_number(max(ages)), unit)}" if ages else "",
        f"inspected at {words.with_unit(', '.join(map(_number, inspections)), unit)}" if inspections else "",
        f"{words.counted(group['lost'], 'early time')} lost" if group["lost"] else "",
    ]
    return "; ".join(filter(None, parts))
