"""Records that allow no comparison under the chosen options."""

import pandas as pd

from wearout.analyses.compare.comparisons import NOT_COMPLETE, ONE_GROUP, comparisons
from wearout.analyses.compare.options import WEIBULL, CompareOptions
from wearout.data.assembly import refuse_records
from wearout.data.wording import listed, quoted
from wearout.errors import InputError


def check(records: pd.DataFrame, options: CompareOptions) -> None:
    """Under `by`, a comparison that cannot be made says why in its rows, unless none can be."""
    found = comparisons(records)
    reasons = [each.obstacle(options.model) or each.unknown_label(options) for each in found]
    if not all(reasons):
        return
    files = listed(records["file"].unique())
    if all(reason == ONE_GROUP for reason in reasons):
        cure = (
            "`by` repeats the comparison; the column to compare is named by"
            if options.by
            else f"Every row is {quoted(found[0].labels[0])}. Add the other groups, or name their column with"
        )
        raise InputError(f"{files}: {ONE_GROUP} {cure} `columns: {{group: ...}}`.")
    reason = next(reason for reason in reasons if reason != ONE_GROUP)
    if options.model != WEIBULL and reason == NOT_COMPLETE.format(model=options.model):
        refuse_records(records, (records["status"] != "failed") | (records.get("entry", 0) > 0), reason)
    raise InputError(f"{files}: {reason}")
