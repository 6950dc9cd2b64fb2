"""A fleet's groups in order of risk."""

import pandas as pd

from wearout.report.life.findings import Findings

# What the fleet table calls each warning. Unknown codes are shown as they are.
CAUTIONS = {
    "few_failures": "few failures",
    "no_survivors": "no survivors",
    "extrapolation": "extrapolated",
    "better_family": "other fits better",
}


def ranked_groups(findings: Findings) -> pd.DataFrame:
    """Each group's answer row, indexed by its label, with its counts, shape, verdict and warnings.

    The verdict comes first, so a group that is shown to fail outranks one that has too little data. The
    estimate comes next: ranking by the lower bound would merely list the smallest groups.
    """
    groups = findings.judged(findings.answers.set_index("group")).rename(columns={"note": "reason"})
    for quantity in ("units", "failures"):
        groups[quantity] = findings.rows(quantity).set_index("group")["estimate"]
    groups["shape"] = findings.fitted("shape", findings.family).set_index("group")["estimate"]
    groups["cautions"] = _cautions(findings).reindex(groups.index, fill_value="")
    groups["share_failed"] = groups["failures"] / groups["units"]
    return groups.sort_values(
        ["severity", "estimate", "share_failed", "units"], ascending=[True, True, False, False], kind="stable"
    )


def caution(code: str) -> str:
    return CAUTIONS.get(code, code.replace("_", " "))


def _cautions(findings: Findings) -> pd.Series:
    warnings = findings.rows("warning").drop_duplicates(["group", "method"])
    # The table shows one figure, and another may be the one that is extrapolated.
    figure = "reliability" if findings.leads_with_share else findings.lead_name
    warnings = warnings[
        (warnings["method"] != "extrapolation") | warnings["note"].str.contains(figure, regex=False)
    ]
    by_group: dict[str, list[str]] = {}
    for group, code in zip(warnings["group"].tolist(), warnings["method"].tolist(), strict=True):
        by_group.setdefault(group, []).append(caution(code))
    return pd.Series({group: ", ".join(names) for group, names in by_group.items()}, dtype="str")
