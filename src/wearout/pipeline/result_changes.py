"""Two results tables, joined to show what differs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.results import KEY, MET, NOT_MET, UNDECIDED, stack

_FIGURES = ("estimate", "lower", "upper", "p_value")
_COMPARED = (*_FIGURES, "note")
_SIDES = ("_before", "_after")
COLUMNS = (*KEY, *(name + side for name in _COMPARED for side in _SIDES))


@dataclass(frozen=True)
class Drift:
    """How far other software has moved the results of the same data and options, in rows."""

    differing: int
    gone: int
    new: int
    # Relative to the larger of the two figures; 1 where a figure came or went.
    largest_move: float


def differences(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The rows that differ, in today's order, and then those that are gone."""
    old, new = (side[[*KEY, *_COMPARED]] for side in (before, after))
    joined = old.merge(new.assign(order=np.arange(len(new))), "outer", on=list(KEY), suffixes=_SIDES)
    differs = np.zeros(len(joined), dtype=bool)
    for name in _COMPARED:
        was, now = (joined[name + side] for side in _SIDES)
        differs |= ((was != now) & ~(was.isna() & now.isna())).to_numpy()
    return joined[differs].sort_values("order", kind="stable", ignore_index=True)[list(COLUMNS)]


def drift(before: pd.DataFrame, after: pd.DataFrame) -> Drift:
    rows = differences(before, after)
    is_new, is_gone = (rows[f"note{side}"].isna() for side in _SIDES)
    kept = rows[~(is_new | is_gone)]
    old, new = (kept[[name + side for name in _FIGURES]].to_numpy(dtype=float) for side in _SIDES)
    moved = (old != new) & ~(np.isnan(old) & np.isnan(new))
    with np.errstate(invalid="ignore"):
        moves = np.abs(new - old)[moved] / np.maximum(np.abs(old), np.abs(new))[moved]
    largest = np.nan_to_num(moves, nan=1).max(initial=0)
    return Drift(len(kept), int(is_gone.sum()), int(is_new.sum()), float(largest))


def no_changes() -> pd.DataFrame:
    return differences(stack([]), stack([]))


def flipped(changed: pd.DataFrame) -> pd.DataFrame:
    """Each group's new verdict with its old one: the pooled records' first, and then the bad news.

    A group that is gone is among them, and so is a new one unless it meets the requirement.
    """
    judged = changed[changed["quantity"] == "requirement"]
    # By group, since the row's other names change with the family, the method or the requirement.
    old = judged.dropna(subset="note_before").drop_duplicates("group")
    flips = judged.dropna(subset="note_after").copy()
    for name in _COMPARED:
        flips[f"{name}_before"] = old.set_index("group")[f"{name}_before"].reindex(flips["group"]).array
    flips = pd.concat([flips, old[~old["group"].isin(flips["group"])]])
    was, now, is_pooled = flips["note_before"], flips["note_after"], flips["group"] == ""
    # The pooled records come and go with `by`, and are no group.
    is_news = (was.fillna(MET) != now) & ~(is_pooled & (was.isna() | now.isna()))
    urgency = now.map({NOT_MET: 1, UNDECIDED: 2, MET: 3}).mask(is_pooled, 0)
    return flips.loc[urgency[is_news].sort_values(kind="stable").index]
