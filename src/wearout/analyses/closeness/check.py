"""Records that the options cannot use."""

import pandas as pd

from wearout.analyses.closeness.options import ClosenessOptions
from wearout.analyses.closeness.samples import labelled
from wearout.data.assembly import refuse_records
from wearout.data.wording import all_quoted
from wearout.errors import InputError


def check(records: pd.DataFrame, options: ClosenessOptions) -> None:
    as_values = {
        role: contender.group
        for role, contender in options.contenders.items()
        if contender.is_observed and contender.values not in ("records", "extremes")
    }
    if options.extract:
        as_values["extract"] = options.extract.group
    for name, label in {"baseline": options.baseline.group, **as_values}.items():
        if labelled(records, label).empty:
            present = sorted(set(records["label"]) - {""})
            raise InputError(
                f'{records["file"].iloc[0]}: no row belongs to "{label}", which {name}.group names. '
                + (
                    f"The groups are {all_quoted(present)}."
                    if present
                    else "Say which column holds the groups with `columns: {group: ...}`."
                )
            )
    for name, label in as_values.items():
        used = labelled(records, label)
        refuse_records(
            used,
            (used["status"] != "failed") | (used.get("entry", 0) > 0),
            f'"{name}" needs exact failure times of units watched from new. Censored records can only be '
            'used to fit the "baseline".',
        )
