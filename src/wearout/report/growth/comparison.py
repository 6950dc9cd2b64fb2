"""The ratio of two systems' MTBFs: in words, as a density, and for each group of a fleet."""

import pandas as pd

from wearout.inference.growth.mtbf_pivots import ratio_pivot
from wearout.report import fleet, forest, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.growth import groups, plots
from wearout.report.growth.findings import Findings, by_risk
from wearout.report.growth.sentences import exceptions, verdict_bounds, with_confidence
from wearout.report.parts import VERDICT_SENTENCES, Figure
from wearout.results import verdicts


def answer(findings: Findings) -> str:
    (first, second), row = _names(findings), findings.whole("mtbf_ratio")
    shown = findings.shown(row)
    opening = f"The MTBF of {second} is {shown.about} times that of {first}"
    if required := findings.options.required_ratio:
        judged = findings.whole("requirement")
        return f"{VERDICT_SENTENCES[judged.note]} {opening}. {verdict_bounds(findings, judged, required, '')}"
    if row.lower > 1 or row.upper < 1:
        reading = f"So {second if row.lower > 1 else first} is the more reliable."
    else:
        reading = "The data cannot tell which is the more reliable."
    return f"{opening}{with_confidence(findings, shown)}. {reading}"


def fleet_answer(findings: Findings) -> str:
    (first, second), everyone = _names(findings), _ratios(findings)
    tally, ratios = fleet.verdict_sentence(everyone["verdict"]), everyone.dropna(subset="estimate")
    if ratios.empty:
        return words.joined(tally, f"No group has an MTBF for both {first} and {second}.")
    two_sided = findings.of_groups("mtbf_ratio")
    better, worse = (two_sided["lower"] > 1).sum(), (two_sided["upper"] < 1).sum()
    return words.joined(
        tally,
        f"Of {words.counted(len(ratios), 'group')} compared, {second} is shown to be more reliable than "
        f"{first} in {better:,} and less reliable in {worse:,}.",
    )


def mtbf_verdict(findings: Findings) -> str:
    """For an MTBF that is required beside the comparison."""
    if not findings.threshold:
        return ""
    goal = f"an MTBF of {findings.time(words.given(findings.threshold))}"
    if whole := findings.whole("requirement"):
        pooled = f"For the systems pooled, with {goal} required: {VERDICT_SENTENCES[whole.note].lower()}"
        return words.joined(pooled, exceptions(findings))
    tally = fleet.verdict_sentence(findings.groups["verdict"]).replace("group", findings.noun)
    return words.joined(f"With {goal} required: {tally.lower()}", groups.unlike_systems(findings))


def context(findings: Findings) -> str:
    required = findings.options.required_ratio
    is_approximate = findings.rows("mtbf_ratio", method="approximate")["estimate"].notna().any()
    return words.joined(
        f"The requirement is a ratio of {words.given(required)}." if required and findings.options.by else "",
        "Each system has its own power-law (Crow-AMSAA) fit, and its MTBF is for the end of its own test.",
        groups.stopping(findings),
        "Bounds on a ratio are approximate unless both tests stopped at a failure." if is_approximate else "",
    )


def density_plot(findings: Findings) -> Figure:
    required = findings.options.required_ratio
    return plots.density_plot(
        findings,
        "mtbf_ratio",
        ratio_pivot(*map(findings.fit, findings.options.ratio or ())).density,
        title="The ratio of the MTBFs",
        x_title=_ratio_title(findings),
        mark=("Requirement", required) if required else ("Equal MTBFs", 1.0),
        height=180,
    )


def forest_plot(findings: Findings) -> Figure | None:
    ratios, required = _ratios(findings).dropna(subset="estimate"), findings.options.required_ratio
    plotted = ratios.head(forest.MOST_PLOTTED)
    if plotted.empty:
        return None
    title = "The groups side by side" if len(plotted) == len(ratios) else f"The {len(plotted)} lowest ratios"
    svg = forest.interval_plot("forest", plotted, x_title=_ratio_title(findings), threshold=required or 1.0)
    caption = f"Estimates with their {fleet.bounds_name(findings.confidence, judged=bool(required))}."
    return Figure(title, svg, forest.verdict_keys(plotted["verdict"]), caption)


def table(findings: Findings) -> FleetTable:
    ratios, judged = _ratios(findings), bool(findings.options.required_ratio)
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), ratios.index.tolist()),
        *([fleet.verdict_column(ratios["verdict"])] if judged else []),
        *groups.bounded_columns(findings, ratios, "Ratio", judged=judged),
    ]
    if any(ratios["note"]):
        columns.append(Column("Note", ratios["note"].tolist(), minor=True))
    return FleetTable(columns)


def _ratios(findings: Findings) -> pd.DataFrame:
    ratios = findings.of_groups("mtbf_ratio").assign(verdict="")
    if findings.options.required_ratio:
        ratios[["lower", "upper"]] = findings.of_groups("requirement")[["lower", "upper"]]
        ratios["verdict"] = verdicts(findings.outcome.results)
    return by_risk(ratios)


def _names(findings: Findings) -> list[str]:
    return [fleet.group_name(name, ["system"]) for name in findings.options.ratio or ()]


def _ratio_title(findings: Findings) -> str:
    first, second = _names(findings)
    return f"MTBF of {second} ÷ MTBF of {first}"
