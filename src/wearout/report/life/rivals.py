"""Forecasts and replacement ages under fits that follow the data better than the one behind the answer."""

import pandas as pd

from wearout.analyses.life.evidence import PREFERRED
from wearout.analyses.life.modes import COMBINED
from wearout.report import fleet, words
from wearout.report.life.findings import Findings, family_title
from wearout.report.parts import Notice

# A smaller difference, as a ratio, would change no plan.
NOTABLE_RATIO = 1.25


def model_title(model: str) -> str:
    return "A fit for each mode" if model == COMBINED else words.capitalised(family_title(model))


def rival_title(model: str) -> str:
    return "a fit for each mode" if model == COMBINED else f"the {family_title(model)}, which fits better"


def rival_rows(findings: Findings, quantity: str) -> pd.DataFrame:
    """By group: the row of all the modes together, or else of the best preferred compound family."""
    criteria = findings.rows("aicc")[["group", "model", "estimate"]].rename(columns={"estimate": "aicc"})
    preferred = findings.rows("evidence", note=PREFERRED)[["group", "model"]].merge(criteria)
    best = preferred.sort_values("aicc", kind="stable").drop_duplicates("group")[["group", "model"]]
    rows = findings.rows(quantity, method="")
    rivals = pd.concat([rows[rows["model"] == COMBINED], rows.merge(best)])
    return rivals[~rivals["note"].str.startswith("No estimate")].drop_duplicates("group").set_index("group")


def is_apart(answers: pd.DataFrame, rivals: pd.DataFrame) -> pd.Series:
    """For each of the rivals' groups: whether its estimate is notably another, or outside the bounds."""
    given, other = answers.reindex(rivals.index), rivals["estimate"]
    return (
        (other > NOTABLE_RATIO * given["estimate"])
        | (given["estimate"] > NOTABLE_RATIO * other)
        | (other < given["lower"])
        | (other > given["upper"])
    )


def fleet_notices(findings: Findings, rivals: pd.DataFrame, what: str) -> list[Notice]:
    return [
        Notice(
            f"The {what} depends on the model.",
            f"In {fleet.named(own.index, findings.options.by)}, it is notably different under "
            f"{rival_title(str(model))}. results.csv has it under the model “{model}”.",
        )
        for model, own in rivals.groupby("model")
    ]
