"""Cumulative exports of repairs, in which a system has many rows."""

import pandas as pd

from wearout.data.wording import place


def replaced_repairs(records: pd.DataFrame) -> tuple[pd.Index, list[str]]:
    """A system's rows in a file whose failures another repeats, and ends that another file runs past."""
    named = records[records["system"] != ""]
    if named["file"].nunique() < 2:
        return named.index[:0], []
    rows = pd.DataFrame(
        {
            "system": named.groupby(["group", "system"], observed=True).ngroup(),
            "file": named["file"].cat.codes,
            "time": named["time"].fillna(0),
            "count": named.get("count", 1.0),
            "is_end": named["event"] == "end",
        }
    )
    reach = rows.groupby(["system", "file"])["time"].agg(["max", "min", "size"]).reset_index()
    latest = reach.sort_values(["max", "size"], kind="stable").drop_duplicates("system", keep="last")
    latest = latest.set_index("system").reindex(rows["system"]).set_axis(rows.index)
    is_earlier = rows["file"] != latest["file"]

    failures = rows[~rows["is_end"]]
    failure = ["system", "time", "count"]
    failures = failures.assign(tie=failures.groupby(["file", *failure]).cumcount())
    keys = pd.MultiIndex.from_frame(failures[[*failure, "tie"]])
    is_repeated = pd.Series(keys.isin(keys[~is_earlier[failures.index]]), failures.index)
    is_held = is_repeated.reindex(rows.index, fill_value=True).groupby([rows["system"], rows["file"]])
    is_outrun = rows["is_end"] & (rows["time"] < latest["min"])
    is_replaced = is_earlier & (is_held.transform("all") | is_outrun)
    twice = named.loc[failures.index[is_repeated & (is_earlier & ~is_replaced)[failures.index]]]
    doubts = [
        f"{place(file, both['row'].to_numpy())}: another file has failures of the same system at the same "
        "times, and both were counted, since the files differ otherwise. Delete any that were exported twice."
        for file, both in twice.groupby("file", observed=True)
    ]
    return rows.index[is_replaced], doubts
