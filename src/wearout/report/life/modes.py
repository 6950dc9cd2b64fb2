"""What a `mode` column adds to a life page."""

import math
from dataclasses import replace

import pandas as pd

from wearout.analyses.life.modes import COMBINED, OF_MODE, TABLE, WITHOUT, gain_percent
from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life import mode_plots
from wearout.report.life.findings import Findings, Row, first
from wearout.report.life.sentences import PROMINENT
from wearout.report.parts import Figure, Notice, Section, Table
from wearout.report.rendering import render

_INDEPENDENT = "The modes are taken to be independent, so removing one leaves the others as they are."


def with_modes(section: Section, findings: Findings) -> Section:
    if findings.rows("mode_failures").empty:
        return section
    modes = _modes(findings)
    quantity, at = findings.options.lead
    combined = findings.rows(quantity, model=COMBINED, at=at).dropna(subset="estimate").set_index("group")
    figure: Figure | None
    table: Table | FleetTable
    if findings.options.by:
        sentence, together = _fleet_sentence(modes), ""
        figure, table = mode_plots.failure_bars(modes), _fleet_table(findings, modes, combined)
    elif combined.empty:
        return replace(section, context=words.joined(section.context, _commonest(modes)))
    else:
        sentence, together = _sentence(findings, first(modes)), _together(findings, first(combined))
        figure, table = mode_plots.mode_lines(findings, modes), _table(findings, modes)
    body = render("life/modes.html", sentence=sentence, figure=figure, table=table)
    return replace(
        section,
        answer=words.joined(section.answer, together, sentence),
        body=section.body + body if findings.options.by else body + section.body,
        notices=[*section.notices, *_fleet_notices(findings)],
    )


def _modes(findings: Findings) -> pd.DataFrame:
    """A row for each mode of each group, the one that matters most first. Its bounds are the gain's."""

    def named(quantity: str, prefix: str = OF_MODE, **wanted: object) -> pd.DataFrame:
        rows = findings.rows(quantity, **wanted)
        rows = rows[rows["model"].str.startswith(prefix)]
        return rows.assign(mode=rows["model"].str.removeprefix(prefix)).set_index(["group", "mode"])

    quantity, at = findings.options.lead
    modes = named("mode_failures")[["estimate"]].rename(columns={"estimate": "failures"})
    modes["seen"] = named("mode_share")["estimate"]
    modes["share"] = named("mode_share_by_age" if findings.leads_with_share else "mode_share_by_b_life")[
        "estimate"
    ]
    modes["shape"] = named("shape")["estimate"]
    modes["without"] = named(quantity, WITHOUT, at=at)["estimate"]
    modes = modes.join(named("life_gain", WITHOUT)[["estimate", "lower", "upper"]])
    return modes.reset_index().sort_values(["group", "share"], ascending=[True, False], kind="stable")


def _by_then(findings: Findings) -> str:
    at = findings.options.lead[1]
    return f"by {findings.given_age(at) if findings.leads_with_share else 'the ' + findings.lead_name}"


def _gained_life(findings: Findings) -> str:
    return findings.name_of("b_life", gain_percent(findings.options.lead, findings.options.asked_b_lives))


def _gain(mode: Row) -> words.Bounded:
    # Digits are counted in the part gained, or 1.04 would read as 1.0.
    shown = words.bounded(*(100 * (ratio - 1) for ratio in (mode.estimate, mode.lower, mode.upper)))
    lower = "0" if mode.lower < 1.001 else shown.lower
    upper = "0.1" if mode.upper < 1.001 else shown.upper
    estimate = "under 0.1" if mode.estimate < 1.001 else shown.estimate
    return words.Bounded(
        *(text + "%" * (text not in ("", words.MISSING)) for text in (estimate, lower, upper))
    )


def _share(share: float) -> str:
    if math.isnan(share):
        return words.MISSING
    return "under 1%" if share < 0.005 else "over 99%" if share > 0.995 else f"{share:.0%}"


def _sentence(findings: Findings, mode: Row) -> str:
    gain = _gain(mode)
    return (
        f"The mode that matters most is “{mode.mode}”, with {_share(mode.share)} of the failures "
        f"{_by_then(findings)}. Removing it would lengthen the {_gained_life(findings)} "
        f"by {gain.about} ({gain.span})."
    )


def _together(findings: Findings, combined: Row) -> str:
    shown = findings.shown(combined)
    return (
        f"A fit for each mode puts the {findings.lead_name} at {findings.with_lead_unit(shown.about)} "
        f"({shown.span} with {findings.confidence} confidence)."
    )


def _commonest(modes: pd.DataFrame) -> str:
    name = modes.nlargest(1, "failures")["mode"].iloc[0]
    if len(modes) == 1:
        return f"Every failure is of the mode “{name}”."
    return f"The commonest mode is “{name}”, but the failures of each are too few to say which matters most."


def _leading(modes: pd.DataFrame) -> pd.DataFrame:
    """Each group's mode that matters most. Of several that are all rare, none can be named."""
    is_known = modes["share"].notna() | (modes["seen"] == 1)
    return modes.assign(mode=modes["mode"].where(is_known)).drop_duplicates("group").set_index("group")


def _fleet_sentence(modes: pd.DataFrame) -> str:
    leading = _leading(modes)["mode"].value_counts().sort_index()
    if leading.empty:
        return "No group has enough failures of each mode to say which matters most."
    return (
        f"The mode “{leading.idxmax()}” matters most in {leading.max():,} of the "
        f"{words.counted(leading.sum(), 'group')} where that can be told."
    )


def _fleet_notices(findings: Findings) -> list[Notice]:
    apart = pd.Index(findings.rows("warning", method="modes_differ")["group"])
    if apart.empty or not findings.options.by:
        return []
    text = (
        f"For {fleet.named(apart, findings.options.by)}, a fit for each mode does not bear out the answer or "
        "the verdict of the one fit to all the failures. See “Which failure mode matters?”."
    )
    return [Notice(PROMINENT["modes_differ"], text)]


def _table(findings: Findings, modes: pd.DataFrame) -> Table:
    families = findings.outcome.tables[TABLE].set_index("mode")["model"]
    written = words.percent if findings.leads_with_share else words.number
    rows = [
        (
            mode.mode,
            f"{words.fixed(mode.failures, 0)} ({_share(mode.seen)})",
            "1 (assumed)"
            if families[mode.mode] == "exponential"
            else ""
            if math.isnan(mode.shape)
            else words.number(mode.shape, 2),
            _share(mode.share),
            written(mode.without, 3),
            f"{_gain(mode).estimate} ({_gain(mode).span})",
        )
        for mode in modes.itertuples()
    ]
    headers = (
        "Mode",
        "Failures",
        "Shape",
        f"Share {_by_then(findings)}",
        f"{findings.lead_header} without it",
        f"Gain in {_gained_life(findings)}",
    )
    note = f"Gains have {findings.confidence} bounds. {_INDEPENDENT} Each mode’s fit is in results.csv."
    return Table(headers, rows, note=note)


def _fleet_table(findings: Findings, modes: pd.DataFrame, combined: pd.DataFrame) -> FleetTable:
    leading = _leading(modes).sort_values("estimate", ascending=False, kind="stable")
    together = combined.reindex(leading.index)

    def cell(shown: words.Bounded) -> str:
        return shown.estimate if shown.estimate == words.MISSING else f"{shown.estimate} ({shown.span})"

    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), leading.index.tolist()),
        Column("Mode that matters most", leading["mode"].fillna(words.MISSING).tolist()),
        Column(
            f"Its share {_by_then(findings)}",
            [*map(_share, leading["share"])],
            leading["share"].tolist(),
            minor=True,
        ),
        Column(
            f"Gain in {_gained_life(findings)} without it",
            [cell(_gain(row)) for row in leading.itertuples()],
            leading["estimate"].tolist(),
        ),
        Column(
            f"{findings.lead_header}, all modes",
            [cell(findings.shown(row)) for row in together.itertuples()],
            together["estimate"].tolist(),
            minor=True,
        ),
    ]
    return FleetTable(
        columns,
        f"{findings.confidence} bounds are in brackets. A group with one mode, or only rare ones, has none. "
        f"{_INDEPENDENT}",
    )
