"""Many groups side by side, for the first quantile."""

import math

from wearout.report import fleet, words
from wearout.report.closeness.findings import Findings, chance, is_even, reason
from wearout.report.fleet import Column, FleetTable


def answer(findings: Findings) -> str:
    found, groups = findings.answers["estimate"].dropna(), words.counted(len(findings.answers), "group")
    if found.empty:
        return f"Closeness to {findings.target} cannot be found for any group."
    lacking = len(findings.answers) - len(found)
    gaps = f"There is no answer for {words.counted(lacking, 'group')}." if lacking else ""
    if findings.options.first:
        first, second = findings.rivals
        wins = ((found > 0.5) & ~found.map(is_even)).sum()
        ends = " to ".join(dict.fromkeys([chance(found.min()), chance(found.max())]))
        return words.joined(
            f"{words.capitalised(first)} lands nearer {findings.target} than {second} in {ends} of cases. "
            f"It is the closer in {wins:,} of {groups}.",
            gaps,
        )
    commonest = int(found.mode().iloc[0])
    return words.joined(
        f"In {(found == commonest).sum():,} of {groups}, the {words.ordinal(commonest)} failure most often "
        f"lands nearest {findings.target}.",
        "The table gives the others." if found.nunique() > 1 else "",
        gaps,
    )


def caveats(findings: Findings) -> list[str]:
    answers, by = findings.answers.set_index("group"), findings.options.by
    lines = [
        f"No answer for {fleet.named(alike.index, by)}: {reason(note)}"
        for note, alike in answers[answers["estimate"].isna()].groupby("note", sort=False)
    ]
    for code, alike in findings.rows("warning").set_index("group").groupby("method", sort=False):
        law = str(code).removeprefix("poor_").removesuffix("_fit")
        lines.append(f'For {fleet.named(alike.index, by)}: a test rejects the law of "{law}".')
    if len(findings.options.quantiles) > 1:
        lines.append("This page is about the first quantile. The others are in results.csv.")
    return lines


def table(findings: Findings) -> FleetTable:
    answers, options = findings.answers.set_index("group")["estimate"], findings.options
    columns = [fleet.label_column(answers.index, options.by)]
    if findings.outcome.dataset:
        units = findings.of_groups("units")["estimate"].reindex(answers.index)
        columns.append(fleet.count_column("Units in the data", units, minor=True))
    if options.first:
        return FleetTable([*columns, Column("First is nearer", list(map(chance, answers)), answers.tolist())])
    best = findings.ranking(options.quantiles[0]).groupby("group")["estimate"].max().reindex(answers.index)
    ordinals = [words.MISSING if math.isnan(number) else words.ordinal(int(number)) for number in answers]
    return FleetTable(
        [
            *columns,
            Column("Closest failure", ordinals, answers.tolist()),
            Column("Its chance", list(map(chance, best)), best.tolist()),
        ]
    )
