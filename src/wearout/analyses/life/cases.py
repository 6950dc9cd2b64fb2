"""Cases as the user would write them, and where they stand in today's files."""

import numpy as np
import pandas as pd

from wearout.data.dataset import PLACE
from wearout.data.lifetimes import Lifetimes, limits


def case_table(data: Lifetimes, cases: np.ndarray) -> pd.DataFrame:
    kinds = [data.exact[cases], data.suspended[cases], data.left[cases]]
    status = np.select(kinds, ["failed", "suspended", "left"], "interval")
    return pd.DataFrame(
        {
            "status": pd.array(status, dtype="str"),
            "time": np.where(status == "left", data.upper[cases], data.lower[cases]),
            "time_end": np.where(status == "interval", data.upper[cases], np.nan),
            "entry": data.entry[cases],
        }
    )


def describe(cases: pd.DataFrame) -> list[str]:
    wording = {
        "failed": "failed at {:.10g}",
        "suspended": "suspended at {:.10g}",
        "left": "failed before {:.10g}",
        "interval": "failed between {:.10g} and {:.10g}",
    }
    columns = (cases[name].tolist() for name in ("status", "time", "time_end", "entry"))
    return [
        wording[status].format(time, time_end) + (f", watched from {entry:.10g}" if entry else "")
        for status, time, time_end, entry in zip(*columns, strict=True)
    ]


def places(records: pd.DataFrame, case: pd.Series) -> pd.DataFrame:
    """The file and row of every record of a case, which is a row of `case_table` with its group."""
    records = records[records["group"] == case["group"]]
    wanted = limits(pd.DataFrame([case]))
    same = np.logical_and.reduce(
        [column == value for column, value in zip(limits(records), wanted, strict=True)]
    )
    return records.loc[same, list(PLACE)].reset_index(drop=True)
