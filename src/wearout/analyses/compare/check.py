"""Records that allow no comparison under the chosen options."""

import pandas as pd

from wearout.analyses.compare.comparisons import NOT_COMPLETE, ONE_GROUP, comparisons
from wearout.analyses.compare.options import TOTALS, WEIBULL, CompareOptions
from wearout.data.assembly import refuse_records
from wearout.data.labelled_records import NOT_TOTALS
from wearout.data.wording import listed, quoted
from wearout.errors import InputError


def check(records: pd.DataFrame, options: CompareOptions) -> None:
    """Under `by`, a comparison that cannot be made says why in its rows, unless none can be."""
    _refuse_totals(records, options)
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


def _refuse_totals(records: pd.DataFrame, options: CompareOptions) -> None:
    """A group that is one row of several failures, whatever the headers say."""
    if "count" not in records:
        return
    is_alone = ~records.duplicated(["group", "label"], keep=False)
    # Beside groups with scatter, the other models can take a tie for what it is, or refuse it themselves.
    if options.model == TOTALS or is_alone.all():
        refuse_records(
            records,
            is_alone & (records["count"] > 1) & (records["status"] == "failed"),
            f"a whole group in one row looks like a total. {NOT_TOTALS} "
            "If the lives really were equal, give each a row.",
        )
