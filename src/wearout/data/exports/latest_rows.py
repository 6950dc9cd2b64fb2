"""Cumulative exports: a unit's latest row replaces its earlier ones.

Which is the latest rests on the files' names and content, never on their modification times.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearout.data.columns.roles import Fields
from wearout.data.exports.latest_repairs import replaced_repairs
from wearout.data.exports.latest_totals import replaced_totals
from wearout.data.wording import counted, place, quoted
from wearout.errors import InputError

# Groups may each number their units from 1, and one unit may be watched over several spans of its age.
_UNIT = ("group", "label", "id", "entry")
_DATE_IN_NAME = re.compile(r"(?<!\d)((?:19|20)\d\d)[-_. ]?(0[1-9]|1[0-2])(?:[-_. ]?(\d\d))?(?!\d)")
_IF_DIFFERENT = "If they are different units, add `columns: {id: null}`."


def latest_rows(records: pd.DataFrame, files: Sequence[Fields]) -> tuple[pd.DataFrame, list[str]]:
    """The records that stand, and warnings. Each file's notes say which of its rows were replaced."""
    if "system" in records and "event" in records:
        replaced, doubts = replaced_repairs(records)
    elif "id" in records and "hours" in records:
        names = [fields.origin.name for fields in files]
        replaced, doubts = replaced_totals(records, _oldest_first(names), are_dated=_are_dated(names))
    elif "id" in records and "status" in records:
        replaced, doubts = _replaced_lives(records, files)
    else:
        return records, []
    if not len(replaced):
        return records, doubts
    # Units that were withdrawn on a row go with it.
    places = records[["file", "row"]].groupby(["file", "row"], observed=True).ngroup()
    is_gone = places.isin(places[replaced])
    origins = {fields.origin.name: fields.origin for fields in files}
    for name, rows in records[is_gone].groupby("file", observed=True)["row"]:
        origins[name].note_left_out(rows.unique(), "replaced by a later record of the same unit")
    kept = records[~is_gone].reset_index(drop=True)
    return kept.assign(group=kept["group"].cat.remove_unused_categories()), doubts


def _replaced_lives(records: pd.DataFrame, files: Sequence[Fields]) -> tuple[pd.Index, list[str]]:
    named = records[(records["id"] != "") & records["id"].duplicated(keep=False)]
    order = {name: at for at, name in enumerate(_oldest_first([fields.origin.name for fields in files]))}
    rows = named.assign(
        unit=named.groupby([name for name in _UNIT if name in named], observed=True, dropna=False).ngroup(),
        export=named["file"].map(order).astype(int),
        failed=named["status"] != "suspended",
        is_dated=named["file"].isin([fields.origin.name for fields in files if "time" not in fields]),
    ).sort_values(["unit", "export", "failed", "time"], kind="stable")
    doubts = _moved_units(rows)

    # Each unit's furthest row in each file, beside the one in the file before.
    furthest = rows.drop_duplicates(["unit", "export"], keep="last")
    if _are_dated(list(order)) or _ages_rise(furthest):
        latest = furthest.drop_duplicates("unit", keep="last")
    else:
        # The files are out of order, so a failure outranks a suspension, and then the greater age wins.
        progress = furthest.assign(age=furthest["time"].mask(furthest["failed"], 0))
        latest = progress.sort_values(["unit", "failed", "age", "export"]).drop_duplicates(
            "unit", keep="last"
        )
    standing = latest.set_index("unit").reindex(rows["unit"]).set_axis(rows.index)
    is_replaced = rows["export"] != standing["export"]
    if is_replaced.any():
        doubts += _corrections(furthest[is_replaced[furthest.index]], standing)

    snapshots = _earlier_snapshots(rows[~is_replaced], standing[~is_replaced])
    if len(snapshots):
        doubts.append(
            f"A file lists the same id more than once, as it does {_pair(rows, standing, snapshots[0])}. "
            f"Only each unit's latest row was counted. {_IF_DIFFERENT}"
        )
    return rows.index[is_replaced].append(snapshots), doubts


def _oldest_first(names: list[str]) -> list[str]:
    return sorted(names, key=_date_in) if _are_dated(names) else names


def _date_in(name: str) -> list[tuple[str, ...]]:
    return _DATE_IN_NAME.findall(name)[-1:]


def _are_dated(names: Sequence[str]) -> bool:
    dates = {date for name in names for date in _date_in(name)}
    return len(dates) == len(names)


def _ages_rise(furthest: pd.DataFrame) -> bool:
    """Whether, from each file to the next, at least as many units move on as go back."""
    same_unit = furthest["unit"].to_numpy()[1:] == furthest["unit"].to_numpy()[:-1]
    before, after = (part[same_unit].reset_index() for part in (furthest.iloc[:-1], furthest.iloc[1:]))
    ageing = np.sign(after["time"] - before["time"])
    step = (after["failed"].astype(int) - before["failed"]).mask(~before["failed"] & ~after["failed"], ageing)
    # A failure may be withdrawn. But with dates, `as_of` makes a running unit look older in any file.
    step = step.mask((step < 0) & before["failed"] & (ageing >= 0) & ~after["is_dated"], 0)
    return bool((step.groupby([before["export"], after["export"]]).sum() >= 0).all())


def _corrections(replaced: pd.DataFrame, standing: pd.DataFrame) -> list[str]:
    """Doubts about the rows that their successors contradict, and do not merely bring up to date."""
    now = standing.loc[replaced.index]
    is_younger = (now["time"] < replaced["time"]) & ~(replaced["is_dated"] & ~replaced["failed"])
    is_changed = replaced["failed"] & (~now["failed"] | (now["time"] != replaced["time"]))
    corrected = replaced[is_changed | is_younger]
    if corrected.empty:
        return []
    units, example = corrected["unit"].nunique(), _pair(replaced, standing, corrected.index[0])
    if units > max(2, replaced["unit"].nunique() / 2):
        raise InputError(
            f"The files disagree about most of the ids that they share, such as {example}. {_IF_DIFFERENT} "
            "If one file corrects the other, take the wrong one out of the data."
        )
    return [
        f"The files disagree about {counted(units, 'id')}, such as {example}. The second row was taken for "
        f"a correction of the first. {_IF_DIFFERENT}"
    ]


def _earlier_snapshots(rows: pd.DataFrame, standing: pd.DataFrame) -> pd.Index:
    """Within one file, repeated ids are one unit's history only if every one of them can be."""
    earlier = rows[rows["row"] != standing["row"]]
    last = standing.loc[earlier.index]
    is_same = (earlier["status"] == last["status"]) & (earlier["time"] == last["time"])
    leads_on = ~earlier["failed"] & ((earlier["time"] <= last["time"]) | earlier["is_dated"])
    are_single = "count" not in rows or bool((earlier["count"] == 1).all() and (last["count"] == 1).all())
    return earlier.index if are_single and (is_same | leads_on).all() else earlier.index[:0]


def _moved_units(rows: pd.DataFrame) -> list[str]:
    """An id that changes group from file to file may be one unit, or two."""
    groups = rows.groupby([name for name in ("group", "label") if name in rows], observed=True).ngroup()
    if groups.groupby([rows["id"], rows["export"]]).nunique().to_numpy().max(initial=0) > 1:
        return []
    spread = groups.groupby(rows["id"]).nunique()
    if not len(moved := spread.index[spread > 1]):
        return []
    return [
        f"The files put {counted(len(moved), 'id')}, such as {quoted(moved[0])}, in different groups, and "
        "each was counted in both. If a unit has moved, give it one group in every file."
    ]


def _pair(rows: pd.DataFrame, standing: pd.DataFrame, at: int) -> str:
    places = (place(side.loc[at, "file"], np.array([side.loc[at, "row"]])) for side in (rows, standing))
    return f"{quoted(rows.loc[at, 'id'])} ({'; '.join(places)})"
