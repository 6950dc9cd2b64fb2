"""What the half-normal's own methods add to a life page."""

import pandas as pd

from wearout.analyses.life.options import HALF_NORMAL_ESTIMATORS, PIVOT_FAMILIES
from wearout.report import fleet, words
from wearout.report.life import tables
from wearout.report.life.findings import Findings, family_title
from wearout.report.parts import Notice, Table


def side_tables(findings: Findings) -> list[tuple[str, Table]]:
    """The methods that were asked for, where they serve another family than the first."""
    options = findings.options
    served = {family for method in options.intervals for family in PIVOT_FAMILIES.get(method, ())}
    if set(HALF_NORMAL_ESTIMATORS) & set(options.estimators):
        served.add("half_normal")
    return [
        (family_title(family), tables.by_method(findings, family))
        for family in options.fitted_families[1:]
        if family in served
    ]


def sigma_test_sentence(findings: Findings) -> str:
    tests = findings.rows("sigma_test").dropna(subset="p_value")
    if tests.empty:
        return ""
    claim = f"a half-normal sigma of {findings.age(words.given(tests['at'].iloc[0]))}"
    rejected = int((tests["p_value"] <= findings.size).sum())
    if findings.options.by:
        groups = f"{rejected:,} of {words.counted(len(tests), 'group')}"
        return f"A likelihood-ratio test rejects {claim} for {groups}."
    p_value = words.p_value(tests["p_value"].iloc[0], findings.size)
    evidence = f"likelihood-ratio p {p_value if p_value.startswith('<') else '= ' + p_value}"
    return f"The data {'contradict' if rejected else 'are consistent with'} {claim} ({evidence})."


def unsuited_notices(findings: Findings) -> list[Notice]:
    """Under `by`, the groups that are no progressive tests. Without `by` such data are refused."""
    results = findings.outcome.results
    asked = results[
        results["estimator"].isin(HALF_NORMAL_ESTIMATORS) | results["method"].isin(PIVOT_FAMILIES)
    ]
    groups = asked.loc[asked["note"].str.contains("does not apply"), "group"]
    if groups.empty:
        return []
    named = fleet.named(pd.Index(groups.unique()), findings.options.by)
    text = f"In {named}, units did not all run from new and leave as another failed. results.csv has details."
    return [Notice("The methods for progressive tests do not apply to every group.", text)]
