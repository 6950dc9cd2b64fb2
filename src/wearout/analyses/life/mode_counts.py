"""Which failure modes each group has, and how often."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.data.lifetimes import Lifetimes, limits
from wearout.estimation.competing import NO_MODE, mode_samples

UNKNOWN, OTHER = "(unknown)", "(other)"
# A group's rarest modes are pooled, so that a column of free text cannot swamp the analysis.
MOST_MODES = 10


def modes_by_number(records: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, Lifetimes]]:
    """For the groups with one mode, then those with two, and so on: their modes and a sample for each.

    The table has group, mode and failures, with each group's commonest mode first. A group none of whose
    failures has a mode is left out.
    """
    cases = pd.DataFrame(dict(zip(("lower", "upper", "entry"), limits(records), strict=True))).assign(
        count=records["count"].to_numpy(float) if "count" in records else 1.0,
        group=records["group"].astype("str").array,
        mode=records["mode"].array,
    )
    failed = np.isfinite(cases["upper"])
    cases["mode"] = cases["mode"].where(failed, "")
    cases = cases[cases["group"].isin(cases.loc[cases["mode"] != "", "group"].unique())]
    cases["mode"] = cases["mode"].mask(failed & (cases["mode"] == ""), UNKNOWN)
    rare = _placed(cases, _counted(cases)).query("place >= @MOST_MODES - 1 and modes > @MOST_MODES")
    cases.loc[rare.index, "mode"] = OTHER

    counted = _counted(cases)
    cases = _placed(cases, counted)
    for _, own in counted.groupby("modes"):
        group = pd.Index(own["group"].unique()).get_indexer(cases["group"])
        some, place = cases[group >= 0], cases["place"].fillna(NO_MODE).to_numpy(int)[group >= 0]
        columns = (some[name].to_numpy() for name in ("lower", "upper", "entry", "count"))
        yield (
            own.reset_index(drop=True),
            mode_samples(group[group >= 0], place, own["modes"].iloc[0], *columns),
        )


def _counted(cases: pd.DataFrame) -> pd.DataFrame:
    counted = (
        cases[cases["mode"] != ""].groupby(["group", "mode"], as_index=False).agg(failures=("count", "sum"))
    )
    counted = counted.sort_values(["group", "failures", "mode"], ascending=[True, False, True])
    of_group = counted.groupby("group")["mode"]
    return counted.assign(place=of_group.cumcount(), modes=of_group.transform("size"))


def _placed(cases: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    return cases.join(counted.set_index(["group", "mode"])[["place", "modes"]], on=["group", "mode"])
