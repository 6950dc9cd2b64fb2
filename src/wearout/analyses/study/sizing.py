"""How many units are enough: the cells that differ only in size, and the first of them to reach a target."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from wearout.analyses.study.cells import Cell, written
from wearout.analyses.study.options import StudyOptions
from wearout.analyses.study.subjects.subject import POWER
from wearout.analyses.study.tally import KEY
from wearout.results import rows, stack

# The settings that can grow with the size of a test.
_OF_SIZE = ("n", "failures", "removed")


def cell_table(cells: Sequence[Cell]) -> pd.DataFrame:
    """What the page says of each cell. Those of one `series` differ only in size."""
    table = pd.DataFrame(
        {
            "cell": cell.label,
            "series": _without(cell, _OF_SIZE),
            "n": sum(group.n or 1 for group in cell.subject.groups),
            "is_grouped": len(cell.subject.groups) > 1,
            "noun": cell.subject.noun,
            "samples": cell.samples,
            "confidence": cell.subject.options.confidence,
            "settings": json.dumps(cell.settings),
            "groups": json.dumps([asdict(group) for group in cell.subject.groups]),
        }
        for cell in cells
    )
    # Where one n is tried under several schemes, the scheme is a choice of its own.
    if table.duplicated(["series", "n"]).any():
        table["series"] = [_without(cell, ["n"]) for cell in cells]
    return table


def _without(cell: Cell, names: Sequence[str]) -> str:
    return written({name: value for name, value in cell.settings.items() if name not in (*names, "samples")})


def answer_scores(scores: pd.DataFrame) -> pd.DataFrame:
    """The measures of each cell's first key, which is the recommended method's for the main question."""
    return scores.merge(scores.drop_duplicates("cell")[["cell", *KEY]])


def goals(scores: pd.DataFrame, options: StudyOptions) -> dict[str, pd.DataFrame]:
    """For each aim that applies, a row for each cell: its measure, and whether that has `reached` it."""
    first, measure = answer_scores(scores), scores["measure"]
    verdicts = scores[scores["quantity"] == "requirement"].drop_duplicates(["cell", "measure"])
    deserving = verdicts["cell"][(verdicts["measure"] == "truly_met_rate") & (verdicts["value"] > 0)]
    tests = scores[measure == "rejection_rate"].drop_duplicates("cell")
    chances = {
        "requirement": verdicts[(verdicts["measure"] == "met_rate") & verdicts["cell"].isin(deserving)],
        # A sample that allows no test finds no difference.
        "power": tests[tests["hypothesis"] == POWER].assign(
            value=lambda t: t["value"] * t["count"] / t["samples"]
        ),
    }
    found = {
        aim: table.assign(aim=options.power, reached=table["value"] >= options.power)
        for aim, table in chances.items()
    }
    if options.precision:
        ratios = first[first["measure"] == "bound_ratio"]
        is_typical = ratios["count"] >= options.power * ratios["samples"]
        found["precision"] = ratios.assign(
            aim=options.precision, reached=(ratios["value"] <= options.precision) & is_typical
        )
    return {aim: table for aim, table in found.items() if len(table)}


def sizing_rows(cells: pd.DataFrame, scores: pd.DataFrame, options: StudyOptions) -> pd.DataFrame:
    parts = []
    for aim, table in goals(scores, options).items():
        sized = table.merge(cells[["cell", "series", "n"]]).sort_values("n", kind="stable")
        for series, own in sized.groupby("series", sort=False):
            if own["n"].nunique() > 1:
                needed = smallest_enough(own)
                parts.append(
                    rows(
                        group=series,
                        quantity="n_needed",
                        at=own["aim"].iloc[0],
                        estimate=needed,
                        method=aim,
                        note="No estimate: the largest n in the grid falls short."
                        if np.isnan(needed)
                        else "the smallest in the grid, over all groups",
                    )
                )
    return stack(parts)


def smallest_enough(cells: pd.DataFrame) -> float:
    """The n from which every cell reaches its goal, or NaN."""
    short = cells["n"][~cells["reached"]]
    return float(cells["n"][cells["n"] > (short.max() if len(short) else -1)].min())
