"""A regression for each of many groups, side by side."""

import pandas as pd

from wearout.report import fleet, forest, words
from wearout.report.findings import reason
from wearout.report.fleet import Column, FleetTable
from wearout.report.parts import Figure
from wearout.report.regression.findings import Findings
from wearout.report.regression.sentences import life_sentences, model_sentence
from wearout.report.regression.tables import parameter_names

_MOST_EFFECTS = 4
# For the warnings whose own sentences differ from group to group.
_MEANINGS = {
    "extrapolation": "The use condition lies beyond the data. The answer assumes that the same relation and "
    "the same cause of failure hold there.",
    "different_shapes": "The shape differs from one condition to another, though the model has one for all.",
    "better_family": "Another family fits decisively better.",
    "level_without_failures": "Some level has no failures, and its units were left out. See results.csv.",
    "nearly_collinear": "Some terms move almost in step, so each one’s own effect is poorly known.",
    "rough_curve": "A curve is hardly smoothed.",
}


def answer(findings: Findings) -> str:
    if findings.options.at:
        ranked = _ranked(findings)
        tally = fleet.verdict_sentence(ranked["verdict"])
        worst = next(ranked.dropna(subset="estimate").itertuples(), None)
        if worst is None:
            return words.joined(tally, "No group has an estimate at the use conditions.")
        return words.joined(tally, life_sentences(findings, worst, f"At worst, for {worst.Index}"))
    sentences = []
    for label, rows in _effects(findings).items():
        rises, falls = (rows["lower"] > 0).sum(), (rows["upper"] < 0).sum()
        sentences.append(
            f"The coefficient of {label} is clearly positive in {rises:,} of "
            f"{words.counted(rows['estimate'].count(), 'group')}, and clearly negative in {falls:,}."
        )
    if not (fitted := findings.own("loglik")["estimate"].count()):
        return "The regression has no estimate for any group."
    return words.joined(*sentences) or f"There is a regression for {words.counted(fitted, 'group')}."


def context(findings: Findings) -> str:
    lacking = findings.own("loglik")["estimate"].isna().sum()
    return words.joined(
        model_sentence(findings, "Each group has its own"),
        f"There is no estimate for {words.counted(lacking, 'group')}; the caveats say why."
        if lacking
        else "",
    )


def caveats(findings: Findings) -> list[str]:
    fits = findings.answers.reset_index() if findings.options.at else findings.own("loglik")
    lines = findings.without_estimates(fits.set_index("group"), reason)
    lines += fleet.warning_caveats(findings.rows("warning"), _MEANINGS, findings.options.by)
    return lines + fleet.chance_caveats(
        fits["estimate"].count(), findings.options.confidence, one_sided=bool(findings.threshold)
    )


def interval_figure(findings: Findings) -> Figure | None:
    if findings.options.at:
        name, rows = findings.lead_name, _ranked(findings)
    elif effects := _effects(findings):
        label, rows = next(iter(effects.items()))
        name, rows = f"Coefficient of {label}", rows.sort_values("estimate", kind="stable")
    else:
        return None
    is_share = bool(findings.options.at) and findings.options.lead[0] == "reliability"
    return forest.side_by_side(
        rows,
        x_title=name,
        bounds=findings.bounds_name,
        threshold=findings.threshold,
        share=is_share,
        chosen="lowest",
    )


def table(findings: Findings) -> list[FleetTable]:
    by, tables = words.capitalised(" / ".join(findings.options.by)), []
    if findings.options.at:
        ranked = _ranked(findings)
        columns = [
            Column(f"{by} / use condition", ranked.index.tolist()),
            *([fleet.verdict_column(ranked["verdict"])] if findings.threshold else []),
            *_columns(
                findings,
                ranked,
                findings.lead_name,
                findings.bounds_name,
                findings.threshold,
            ),
        ]
        tables.append(FleetTable(columns, "The worst first. Bounds are rounded outward."))
    failures = findings.of_groups("failures")["estimate"]
    columns = [Column(by, failures.index.tolist()), fleet.count_column("Failures", failures, minor=True)]
    for label, rows in _effects(findings).items():
        columns += _columns(
            findings, rows.reindex(failures.index), label, f"{findings.confidence} bounds", None
        )
    return [
        *tables,
        FleetTable(columns, f"Coefficients of the {findings.predictor}. results.csv has them all."),
    ]


def _ranked(findings: Findings) -> pd.DataFrame:
    return findings.answers.sort_values(["severity", "estimate"], kind="stable")


def _effects(findings: Findings) -> dict[str, pd.DataFrame]:
    rows = findings.starting_with("coefficient:")
    effects = rows[rows["method"] == findings.options.intervals[0]].groupby("quantity", sort=False)
    names = parameter_names(findings, findings.options.family)
    return {names[str(quantity)]: of.set_index("group") for quantity, of in [*effects][:_MOST_EFFECTS]}


def _columns(
    findings: Findings, rows: pd.DataFrame, name: str, bounds: str, threshold: float | None
) -> list[Column]:
    shown = [findings.shown(row, threshold) for row in rows.itertuples()]
    return fleet.bounded_columns(rows, shown, name, bounds)
