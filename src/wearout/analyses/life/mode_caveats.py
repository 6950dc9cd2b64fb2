"""Plain warnings about the analysis of failure modes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.life.mode_counts import UNKNOWN
from wearout.estimation.competing import FEWEST_FOR_A_SHAPE, Competing
from wearout.results import UNDECIDED, verdicts, warning_rows


def mode_warnings(fits: Competing, modes: pd.DataFrame) -> Iterator[pd.DataFrame]:
    thin = (
        modes[~fits.has_shape]
        .groupby("group")["mode"]
        .agg(lambda names: ", ".join(f"“{name}”" for name in names))
    )
    notes = [
        f"Too few failures to show a shape, which takes {FEWEST_FOR_A_SHAPE} at different ages: {names}. A "
        "constant failure rate was assumed there, which understates any wear-out."
        for names in thin
    ]
    yield warning_rows(thin.index.to_numpy(object), "thin_mode", notes)
    yield warning_rows(
        modes.loc[modes["mode"] == UNKNOWN, "group"].to_numpy(object),
        "unknown_mode",
        f"Some failures have no mode, and were treated as one of their own, “{UNKNOWN}”. The named modes "
        "probably matter more than is shown.",
    )
    yield warning_rows(
        np.asarray(modes.loc[fits.shaped.data.has_inspections, "group"].unique(), dtype=object),
        "modes_inspected",
        "For each mode’s fit, a unit found failed of another mode was taken to have left in the middle of "
        "its interval. That is rough where many units fail between two inspections.",
    )


def disagreements(
    answers: pd.DataFrame, combined: pd.DataFrame, pooled: pd.DataFrame, joint: pd.DataFrame
) -> pd.DataFrame:
    """Where a fit for each mode does not bear out the single fit.

    `answers` and `combined` have the answer of each; `pooled` and `joint` have all their rows.
    """
    single, combined = answers.drop_duplicates("group").set_index("group"), combined.set_index("group")
    single = single.reindex(combined.index)
    outside = (combined["estimate"] < single["lower"]) | (combined["estimate"] > single["upper"])
    given = verdicts(pooled).reindex(combined.index, fill_value=UNDECIDED)
    own = joint[joint["quantity"] == "modes_requirement"].set_index("group")["note"].reindex(combined.index)
    overturned = (given != UNDECIDED) & (own != given)
    notes = np.where(
        overturned,
        "The verdict rests on one fit to all the failures. With a fit for each mode it would be “"
        + own.fillna("").astype(object)
        + "”.",
        "A fit for each mode puts the answer outside the bounds of the one fit to all the failures.",
    )
    flagged = (outside | overturned).to_numpy()
    advice = " Where modes differ in shape, one line cannot follow them all, so go by the modes."
    return warning_rows(combined.index[flagged].to_numpy(object), "modes_differ", notes[flagged] + advice)
