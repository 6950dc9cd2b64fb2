"""Records that lack one of the two sides."""

import pandas as pd

from wearout.analyses.stress_strength.options import StressStrengthOptions
from wearout.analyses.stress_strength.sides import SIDES
from wearout.data.labelled_records import label_meant
from wearout.data.wording import all_quoted
from wearout.errors import InputError


def check(records: pd.DataFrame, options: StressStrengthOptions) -> None:
    present, file = list(records["label"].unique()), records["file"].iloc[0]
    meant = {side: label_meant(getattr(options, side), present) for side in SIDES}
    for side, label in meant.items():
        if label is None:
            raise InputError(
                f'{file}: no row belongs to the group "{getattr(options, side)}". The groups are '
                f"{all_quoted(sorted(present))}. Say which one is the {side} with `{side}: ...`."
            )
    if meant["stress"] == meant["strength"]:
        raise InputError(f'{file}: `stress` and `strength` both name the group "{label}". Change one.')
