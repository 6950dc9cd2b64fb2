"""Systems or groups side by side: the answer for a fleet, its interval plot and its tables."""

import math

import pandas as pd

from wearout.report import fleet, forest, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.growth.findings import IMPROVING, UNCLEAR, WORSENING, Findings, age_text
from wearout.report.growth.sentences import OUT_OF_REACH
from wearout.report.growth.tables import PROJECTED, with_bounds
from wearout.report.parts import Figure
from wearout.results import MET

_MOST_CURVES = 4


def answer(findings: Findings) -> str:
    fitted, noun = findings.fitted, findings.noun
    tally = fleet.verdict_sentence(findings.groups["verdict"]).replace("group", noun)
    if fitted.empty:
        reason, *others = findings.groups["note"].unique()
        why = "." if others else reason.removeprefix("No estimate")
        return words.joined(tally, f"The MTBF cannot be estimated for any {noun}{why}")
    worst = next(fitted.itertuples())
    name, shown = findings.name(worst.Index), findings.shown(worst)
    figures = f"{findings.time(shown.about)} ({findings.bounds_name}: {shown.span})"
    if len(fitted) == 1:
        lowest = f"Only {name} has an estimate: its MTBF is now {figures}."
    elif tally:
        opening = "The lowest estimate is for" if worst.verdict == MET else "Most at risk is"
        lowest = f"{opening} {name}, whose MTBF is now {figures}."
    else:
        which = f"{noun}s" if len(fitted) == len(findings.groups) else f"{noun}s with an estimate"
        lowest = f"Of {len(fitted):,} {which}, {name} now has the shortest MTBF: {figures}."
        lowest = words.joined(lowest, _surest(findings))
    return words.joined(tally, lowest, unlike_systems(findings), _trends(findings))


def unlike_systems(findings: Findings) -> str:
    """A group's pooled MTBF, and its verdict, can hide a failing system."""
    warnings = findings.rows("warning")
    mixed = pd.Index(warnings["group"][warnings["method"].isin(["unlike_rates", "unlike_shapes"])].unique())
    if mixed.empty:
        return ""
    return (
        f"Within {findings.named(mixed)} the systems differ, so pooling may hide a poor one. "
        "To fit each on its own, set pool: false."
    )


def context(findings: Findings) -> str:
    groups, noun = findings.groups, findings.noun
    lacking = len(groups) - len(findings.fitted)
    return words.joined(
        f"The requirement is an MTBF of {findings.time(words.given(findings.threshold))}."
        if findings.threshold
        else "",
        f"The data hold {words.counted(groups['failures'].sum(), 'failure')}, and each {noun} has its own "
        "power-law (Crow-AMSAA) fit. Its MTBF is for the end of its own test.",
        stopping(findings),
        f"There is no estimate for {words.counted(lacking, noun)}, listed below with the reason."
        if lacking
        else "",
    )


def stopping(findings: Findings) -> str:
    endings = set(findings.rows("end")["note"])
    if endings == {"grouped"}:
        return "Failures are counted by interval."
    if endings == {"time"}:
        return "Each test is taken to have stopped at a set time, its end row."
    if endings == {"failure"}:
        return "Each test is taken to have stopped at its last failure."
    return "Each test is taken to have stopped at its end row, or else at its last failure."


def plotted_labels(findings: Findings) -> list[str]:
    """Those that get a plot of their cumulative failures."""
    if findings.options.ratio:
        return [] if findings.options.by else list(findings.options.ratio)
    return findings.fitted.index[:_MOST_CURVES].tolist()


def forest_plot(findings: Findings) -> Figure | None:
    return forest.side_by_side(
        findings.groups,
        x_title=findings.mtbf_header,
        bounds=findings.bounds_name,
        threshold=findings.threshold,
        nouns=f"{findings.noun}s",
    )


def table(findings: Findings) -> FleetTable | None:
    groups, judged = findings.fitted, bool(findings.threshold)
    if groups.empty:
        return None
    shape = findings.of_groups("shape").loc[groups.index]
    columns = [
        fleet.label_column(groups.index, findings.label_columns),
        *([fleet.verdict_column(groups["verdict"])] if judged else []),
        fleet.count_column("Failures", groups["failures"], minor=True),
        _age_column(groups),
        *bounded_columns(findings, groups, findings.mtbf_header, judged=judged),
        Column(
            "β",
            [findings.shown(row).estimate for row in shape.itertuples()],
            shape["estimate"].tolist(),
            True,
        ),
        Column("Trend", groups["trend"].tolist(), minor=judged),
    ]
    note = words.joined(
        fleet.ranking_note(judged=judged),
        f"A trend is named where the {findings.confidence} bounds of β leave out 1.",
    )
    further = findings.of_groups("further_test_time")["estimate"].reindex(groups.index)
    if (further > 0).any():
        cells = [*map(_time_to_reach, further, groups["end"])]
        columns.append(Column("To reach", cells, further.fillna(math.inf).tolist(), minor=True))
        note += " “To reach” is the further test time at which the fitted MTBF reaches the requirement."
    return FleetTable(columns, note)


def unfitted_table(findings: Findings) -> FleetTable | None:
    groups = findings.groups[findings.groups["estimate"].isna()]
    if groups.empty:
        return None
    average = findings.of_groups("average_mtbf").loc[groups.index].sort_values(["upper", "lower"])
    groups = groups.loc[average.index]
    spans = [findings.shown(row).span for row in average.itertuples()]
    columns = [
        fleet.label_column(groups.index, findings.label_columns),
        fleet.count_column("Failures", groups["failures"]),
        _age_column(groups),
        Column(words.titled_with_unit("MTBF if no trend", findings.unit), spans, average["lower"].tolist()),
        Column("Why", [words.capitalised(note.removeprefix("No estimate: ")) for note in groups["note"]]),
    ]
    note = (
        f"These {findings.confidence} bounds assume a constant failure intensity. No verdict rests on them."
    )
    return FleetTable(columns, note)


def projections(findings: Findings) -> FleetTable | None:
    def keyed(quantity: str) -> pd.DataFrame:
        rows = findings.rows(quantity)
        return rows[rows["group"] != ""].set_index(["group", "at"])

    keys = keyed("expected_failures").index
    if keys.empty:
        return None
    ages = keys.get_level_values("at").tolist()
    columns = [
        fleet.label_column(keys.get_level_values("group"), findings.label_columns),
        Column(findings.age_header, [*map(words.given, ages)], ages),
    ]
    for quantity, header in (PROJECTED | {"projected_mtbf": findings.mtbf_header}).items():
        rows = keyed(quantity).reindex(keys)
        if rows["estimate"].notna().any():
            cells = [with_bounds(findings, row) for row in rows.itertuples()]
            columns.append(Column(header, cells, rows["estimate"].tolist()))
    note = f"For one system, if the trend goes on, with {findings.confidence} bounds on what is expected."
    return FleetTable(columns, note)


def bounded_columns(findings: Findings, rows: pd.DataFrame, header: str, *, judged: bool) -> list[Column]:
    shown = [findings.shown(row) for row in rows.itertuples()]
    return fleet.bounded_columns(rows, shown, header, fleet.bounds_name(findings.confidence, judged=judged))


def _trends(findings: Findings) -> str:
    counts = findings.fitted["trend"].value_counts()
    phrases = {WORSENING: "worsening", IMPROVING: "improving", UNCLEAR: "unclear"}
    tally = [f"{phrase} for {counts[trend]:,}" for trend, phrase in phrases.items() if trend in counts]
    by_chance = len(findings.fitted) * findings.size / 2
    doubt = f"; with no trends at all, chance would show about {by_chance:,.0f} each way"
    return f"The trend is {words.listed(tally)}{doubt if by_chance >= 1 else ''}."


def _surest(findings: Findings) -> str:
    """The lowest estimate often comes from a failure or two."""
    surest = next(findings.fitted.sort_values("upper", kind="stable").itertuples())
    if surest.Index == findings.fitted.index[0] or not (upper := findings.shown(surest).upper):
        return ""
    return f"The most surely short is that of {findings.name(surest.Index)}: at most {findings.time(upper)}."


def _time_to_reach(further: float, end: float) -> str:
    if not further <= OUT_OF_REACH * end:
        return "out of reach"
    return words.rounded_up(further, 2) if further else ""


def _age_column(groups: pd.DataFrame) -> Column:
    cells = [age_text(end) if end else words.MISSING for end in groups["end"]]
    return Column("Age", cells, groups["end"].tolist(), minor=True)
