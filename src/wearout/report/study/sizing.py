"""How many units are needed."""

import math
from functools import partial
from typing import Any

import pandas as pd

from wearout.analyses.study.measures import Z
from wearout.analyses.study.sizing import goals, smallest_enough
from wearout.report import words
from wearout.report.study.findings import Findings
from wearout.report.study.sentences import span

_MOST_SERIES = 3
_TYPICAL = 0.8


def answer(findings: Findings) -> str:
    options, cells = findings.options, findings.cells
    aims = {
        "requirement": f"To show the requirement {words.given_percent(options.power)} of the time",
        "power": f"For a power of {words.given_percent(options.power)}",
        "precision": f"For bounds within a factor of {words.given(options.precision or 1)} of each other",
    }
    found = {
        aim: table.merge(cells[["cell", "series", "n", "noun", "is_grouped"]])
        for aim, table in goals(findings.outcome.tables["scores"], options).items()
    }
    # A test that comes unasked with a requirement or a precision is not what the design is sized for.
    if found.keys() - {"power"} or findings.leading["coverage"].notna().any():
        found.pop("power", None)
    sentences = [_needed(aim, aims[aim], table) for aim, table in found.items()]
    if "requirement" not in found:
        sentences.append(_undeserved(findings))
    return words.joined(*sentences) or _width(findings)


def _needed(aim: str, wanted: str, table: pd.DataFrame) -> str:
    series = [(name, own) for name, own in table.groupby("series", sort=False) if own["n"].nunique() > 1]
    if not series:
        if aim == "requirement":
            return f"The requirement was shown in {span(table['value'])} of samples."
        if aim == "precision":
            factors = " to ".join(
                dict.fromkeys(words.number(v) for v in (table.value.min(), table.value.max()))
            )
            return f"The bounds typically lay a factor of {factors} apart."
        return ""
    sizes = [f"{_size(own)}{f' with {name}' if name else ''}" for name, own in series[:_MOST_SERIES]]
    more = "; results.csv has the rest" * (len(series) > _MOST_SERIES)
    return f"{wanted}, it takes {'; '.join(sizes)}{more}."


def _size(cells: pd.DataFrame) -> str:
    needed, first = smallest_enough(cells), cells.iloc[0]
    is_close = (cells["value"] - cells["aim"]).abs() < Z * cells["se"]

    units = partial(_units, first)

    def is_borderline(count: float) -> bool:
        return bool(is_close[cells["n"] == count].all())

    if math.isnan(needed):
        most = cells["n"].max()
        return f"{'about' if is_borderline(most) else 'more than'} {units(most)}"
    fewer = cells["n"][cells["n"] < needed].max()
    enough = f"about {units(needed)}" if is_borderline(needed) else units(needed)
    if math.isnan(fewer):
        return enough if is_borderline(needed) else f"at most {enough}"
    return f"{enough} ({fewer:,} are {'borderline' if is_borderline(fewer) else 'too few'})"


def _undeserved(findings: Findings) -> str:
    verdicts = findings.rows[findings.rows["truly_met_rate"] == 0]
    if verdicts.empty:
        return ""
    return (
        f"This truth does not meet the requirement; {span(verdicts['met_rate'])} of samples passed wrongly."
    )


def _width(findings: Findings) -> str:
    # Where many intervals reach zero or infinity, the ratio of the others is not typical.
    rows = findings.leading[findings.leading["bound_ratio_count"] >= _TYPICAL * findings.leading["samples"]]
    rows = rows[(rows["series"] == rows["series"].iloc[0]) & (rows["true_value"] > 0)] if len(rows) else rows
    if (
        rows.empty
        or rows["falls_short"].any()
        or rows["quantity"].iloc[0].startswith(("reliability", "withdrawn"))
    ):
        return ""
    ends = rows.sort_values("n").drop_duplicates("n").iloc[[0, -1]].drop_duplicates("n")
    factors = [f"{words.number(row.bound_ratio)} with {_units(row, row.n)}" for row in ends.itertuples()]
    series = f" ({rows['series'].iloc[0]})" if rows["series"].iloc[0] else ""
    return f"The upper bound over the lower is typically {', and '.join(factors)}{series}."


def _units(cell: Any, count: float) -> str:
    return words.counted(count, cell.noun) + " in all" * bool(cell.is_grouped)
