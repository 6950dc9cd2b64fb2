"""Cumulative exports of totals, in which a unit's figures only ever grow."""

from collections.abc import Sequence

import pandas as pd

from wearout.data.wording import quoted


def replaced_totals(
    records: pd.DataFrame, oldest_first: Sequence[str], *, are_dated: bool
) -> tuple[pd.Index, list[str]]:
    """A unit's rows in earlier files, unless its totals fall and so belong to each file's own period."""
    named = records[records["id"] != ""]
    unit = named.groupby(["group", "label", "id"], observed=True).ngroup().rename("unit")
    is_shared = named["file"].groupby(unit).transform("nunique") > 1
    if not is_shared.any():
        return records.index[:0], []
    shared, unit = named[is_shared], unit[is_shared]
    order = list(oldest_first)
    if not are_dated:
        typical = shared["hours"].groupby(unit).rank(pct=True).groupby(shared["file"], observed=True).mean()
        order = [order, sorted(order, key=lambda name: typical.get(name, 0))][not _grow(shared, unit, order)]
    example = f"The files share ids, such as {quoted(shared['id'].iloc[0])}"
    if not _grow(shared, unit, order):
        return records.index[:0], [
            f"{example}. Some of their totals fall from file to file, so all were added up. If the totals "
            "are cumulative, name only the latest file. If not, add `columns: {id: null}`."
        ]
    export = _exports(shared, order)
    return shared.index[export < export.groupby(unit).transform("max")], [
        f"{example}, whose totals never fall, so only the latest were counted. If each file covers a period "
        "of its own, add `columns: {id: null}`."
    ]


def _exports(rows: pd.DataFrame, order: Sequence[str]) -> pd.Series:
    return rows["file"].astype(str).map({name: at for at, name in enumerate(order)})


def _grow(rows: pd.DataFrame, unit: pd.Series, order: Sequence[str]) -> bool:
    totals = rows[["failures", "hours"]].groupby([unit, _exports(rows, order)]).sum()
    return not (totals.groupby("unit").diff() < 0).to_numpy().any()
