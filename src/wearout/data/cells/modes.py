"""The `mode` column of lifetimes: why each unit failed."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.labels import lookalike_warning
from wearout.data.columns.headers import find_header, plain_words
from wearout.data.columns.roles import Fields
from wearout.data.options import ReadOptions
from wearout.data.wording import quoted


def with_modes(fields: Fields, records: pd.DataFrame) -> pd.DataFrame:
    """The records with each failure's mode as text. Suspensions have none, whatever their cell says."""
    splitting = {at for name in fields.options.by for at in find_header(name, fields.table.headers)}
    if "mode" not in fields or "mode" in fields.options.by or fields.positions["mode"] in splitting:
        return records
    column = fields["mode"]
    codes, words = column.distinct
    words = pc.if_else(pa.array(column.missing_words()), pa.scalar("", words.type), words)
    modes = pd.Series(pd.array(words.take(codes[records.index]), dtype="str"))
    modes = modes.where(np.asarray(records["status"] != "suspended"), "")
    fields.origin.warnings += lookalike_warning(pd.Index(modes.unique()).sort_values())
    return records.assign(mode=modes.array)


def split_by_mode(options: ReadOptions) -> list[str]:
    """Warnings. A unit that failed of one mode had survived the others until then, which is evidence too."""
    mapped = options.columns.get("mode")
    return [
        f"If {quoted(name)} is the mode of failure, `{option}` makes every life far too short: each mode "
        f"loses the units that outlasted it. Take it out of `{option}`. In `life`, "
        f"`columns: {{mode: {quoted(name)}}}` gives a fit for each mode, with the others as suspensions."
        for option, names in (("by", options.by), ("where", options.where))
        for name in names
        if name == mapped
        or re.fullmatch(r"(failure |root )?(mode|cause|mechanism)( of failure)?", plain_words(name))
    ]
