"""When should we replace?"""

import math

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes

from wearout.analyses.life.next_failures import METHOD
from wearout.analyses.life.replacement import CANNOT_PAY, NO_CHEAPER, ONLY_A_BOUND, cost_curve
from wearout.report import fleet, forest, plotting, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.counts import GROUPS_LISTED, GROUPS_PLOTTED
from wearout.report.life.findings import Findings, Row, reason
from wearout.report.life.rivals import fleet_notices, is_apart, model_title, rival_rows, rival_title
from wearout.report.parts import Figure, Key, Section, Table
from wearout.report.rendering import render

_SLIGHT_SAVING = 0.01
_NO_CHEAPER = (
    "Replacing early cannot pay, since a planned replacement costs no less than a failure. "
    "Check that the two “costs” are not swapped."
)
_ASSUMED = (
    "Costs are long-run averages without discounting. Each replacement is as good as new, and a unit is "
    "replaced when it fails or reaches the age, whichever is first."
)


def replacement_section(findings: Findings) -> Section:
    ages, savings = (
        findings.rows(name, method=METHOD).set_index("group") for name in ("replacement_age", "saving")
    )
    chances = {
        name: findings.of_groups(name)["estimate"] for name in ("chance_of_saving", "chance_any_age_pays")
    }
    groups = ages.assign(saving=savings["estimate"], least=savings["lower"], most=savings["upper"], **chances)
    if (groups["note"] == NO_CHEAPER).any():
        return Section(_NO_CHEAPER, Markup())
    return _fleet(findings, groups) if findings.options.by else _single(findings, next(groups.itertuples()))


def _single(findings: Findings, group: Row) -> Section:
    if group.note == ONLY_A_BOUND:
        earliest = findings.age(words.bounded(math.nan, group.lower, math.inf).lower)
        answer = f"With {findings.confidence} confidence, the best replacement age is at least {earliest}."
        return Section(answer, _body("With no failures, it has no estimate.", notes=_ASSUMED))
    if math.isnan(group.saving):
        return Section(
            "The data give no replacement age.", _body(f"No replacement age: {reason(group.note)}")
        )
    others = findings.rows("replacement_age", method="").assign(
        saving=findings.rows("saving", method="")["estimate"].array
    )
    compared = [
        [model_title(row.model), _age(row) or "cannot pay", _share(row.saving)]
        for row in others.dropna(subset="saving").itertuples()
    ]
    headers = ["Distribution", words.titled_with_unit("Replace at", findings.unit), "Saving"]
    body = _body(
        _detail(findings, group),
        figures=_cost_figures(findings, group, "Cost against replacement age"),
        tables=[("Under other distributions", Table(headers, compared))],
        notes=_ASSUMED,
    )
    doubts = (_rival_advice(findings, rival) for rival in _rivals(findings).itertuples())
    return Section(words.joined(_advice(findings, group), *doubts), body)


def _advice(findings: Findings, group: Row) -> str:
    if group.note.startswith(CANNOT_PAY):
        return "Replacing early cannot pay: the fitted failure rate does not rise enough with age."
    age = findings.age(_age(group)) if findings.unit else f"age {_age(group)}"
    if group.saving < _SLIGHT_SAVING:
        return (
            f"Replacing early hardly pays: the best age, about {findings.age(_age(group))}, saves under 1%."
        )
    saving = f"{_share(group.saving)} over running to failure"
    if group.chance_of_saving >= findings.options.confidence:
        bounds = f"{_savings(group)} with {findings.confidence} confidence"
        return f"Replace at about {age}, which saves about {saving} ({bounds})."
    doubt = "the data cannot say how sure that is"
    if not math.isnan(group.chance_of_saving):
        doubt = f"the chance that it saves anything is only {_chance(group.chance_of_saving)}"
    return f"Replacing at about {age} may save {saving}, but {doubt}."


def _detail(findings: Findings, group: Row) -> str:
    if math.isnan(group.chance_any_age_pays) and math.isnan(group.chance_of_saving):
        return ""
    span = words.bounded(group.estimate, group.lower, group.upper).between
    where = f"With {findings.confidence} confidence the best age is {findings.age(span)}." if span else ""
    if math.isnan(group.estimate):
        chance = _chance(group.chance_any_age_pays)
        return words.joined(f"The chance that some replacement age would pay after all is {chance}.", where)
    rates = (words.number(findings.total(name)) for name in ("cost_rate", "cost_rate_to_failure"))
    return words.joined(
        "A unit costs {} for each {} that it runs, against {} if it runs to failure.".format(
            next(rates), words.singular(findings.unit) or "unit of age", next(rates)
        ),
        f"The chance of some saving is {_chance(group.chance_of_saving)}.",
        where,
        "No unit has reached that age yet, so it rests on the distribution’s shape." * bool(group.note),
    )


def _fleet(findings: Findings, groups: pd.DataFrame) -> Section:
    groups = groups.assign(is_sure=groups["chance_of_saving"] >= findings.options.confidence)
    groups = groups.sort_values(["is_sure", "saving"], ascending=False, kind="stable")
    paying, known = groups[groups["estimate"].notna()], groups[groups["saving"].notna()]
    if known.empty:
        return Section("No group has a fit that would give a replacement age.", Markup())
    tally = {
        "pays in": groups["is_sure"].sum(),
        "may pay in": len(paying) - groups["is_sure"].sum(),
        "cannot pay in": len(known) - len(paying),
        "cannot be judged in": len(groups) - len(known),
    }
    phrases = [f"{phrase} {count:,}" for phrase, count in tally.items() if count]
    phrases[0] += f" of {words.counted(len(groups), 'group')}"
    top = next(known.itertuples())
    name, figures = fleet.group_name(top.Index, findings.options.by), []
    if len(paying):
        x_title = words.titled_with_unit("Replacement age", findings.unit)
        svg = forest.interval_plot("replacement ages", paying.head(GROUPS_PLOTTED), x_title=x_title)
        caption = f"With {findings.confidence} bounds. A line that ends in an arrow runs off the plot."
        caption *= bool(paying["lower"].notna().any())
        figures.append(Figure("Where replacing saves most", svg, caption=caption))
    body = _body(
        f"For {name}: {_advice(findings, top)}",
        figures=[*figures, *_cost_figures(findings, top, name)],
        tables=[("Ages and savings, group by group", _group_table(findings, known))],
        notes=f"“Pays” means a chance of at least {findings.confidence} of some saving. {_ASSUMED}",
    )
    notices = fleet_notices(findings, _rivals(findings), "replacement age")
    return Section(f"Replacing early {words.listed(phrases)}.", body, notices=notices)


def _group_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    listed = groups.head(GROUPS_LISTED)
    rows = list(listed.itertuples())
    spans = [words.bounded(row.estimate, row.lower, row.upper).span if _age(row) else "" for row in rows]
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), listed.index.tolist()),
        Column(
            words.titled_with_unit("Replace at", findings.unit),
            [_age(row) or "cannot pay" for row in rows],
            listed["estimate"].fillna(np.inf).tolist(),
        ),
        Column(f"{findings.confidence} bounds", spans, listed["lower"].tolist(), minor=True),
        Column("Saving", [_share(row.saving) for row in rows], listed["saving"].tolist()),
        Column(
            "Chance of a saving",
            [_chance(row.chance_of_saving) for row in rows],
            listed["chance_of_saving"].tolist(),
        ),
    ]
    return FleetTable(columns, "results.csv has every group." * (len(listed) < len(groups)))


def _cost_figures(findings: Findings, group: Row, title: str) -> list[Figure]:
    assert findings.options.costs
    curve = cost_curve(
        findings.records,
        findings.outcome.tables,
        findings.family,
        group.Index,
        findings.options.costs,
        group.estimate,
    )
    if curve.empty:
        return []

    def draw(axes: Axes) -> None:
        axes.axhline(1, color=plotting.INK, linewidth=1.2, dashes=(4, 3))
        axes.plot(curve.index, curve.clip(upper=10), color=plotting.BLUE)
        axes.plot([group.estimate], [1 - group.saving], "D", color=plotting.GREEN, markersize=7)
        plotting.number_axis(axes, "x", 0, curve.index[-1])
        plotting.share_axis(axes, "y", 0, min(max(2.0, 1.5 * curve.min()), 8.0))

    keys = [
        Key("Replacing at that age", "line", plotting.BLUE),
        Key("Running to failure", "dashed", plotting.INK),
    ]
    keys += [Key("Least cost", "diamond", plotting.GREEN)] * bool(_age(group))
    x_title = words.titled_with_unit("Replacement age", findings.unit)
    svg = plotting.plot("costs", draw, x_title=x_title, y_title="Cost, against running to failure")
    return [Figure(title, svg, keys)]


def _rivals(findings: Findings) -> pd.DataFrame:
    """Those that give another age, or disagree on whether any age pays."""
    rivals, savings = rival_rows(findings, "replacement_age"), rival_rows(findings, "saving")["estimate"]
    ages, given = (
        findings.rows(name, method=METHOD).set_index("group").reindex(rivals.index)
        for name in ("replacement_age", "saving")
    )
    differs = is_apart(ages, rivals) | (ages["estimate"].isna() != rivals["estimate"].isna())
    matters = (savings >= _SLIGHT_SAVING) | (given["estimate"] >= _SLIGHT_SAVING)
    return rivals.assign(saving=savings)[differs & matters]


def _rival_advice(findings: Findings, rival: Row) -> str:
    advice = "replacing early cannot pay"
    if _age(rival):
        advice = f"the best age is about {findings.age(_age(rival))}, and saves {_share(rival.saving)}"
    return f"But under {rival_title(rival.model)}, {advice}."


def _age(row: Row) -> str:
    return "" if math.isnan(row.estimate) else words.bounded(row.estimate, row.lower, row.upper).estimate


def _share(saving: float) -> str:
    return "none" if saving == 0 else "under 1%" if saving < _SLIGHT_SAVING else words.percent(saving)


def _savings(group: Row) -> str:
    least = math.floor(100 * max(group.least, -1e6))
    return f"{f'{least}%' if least >= 0 else f'a loss of {-least:,}%'} to {math.ceil(100 * group.most)}%"


def _chance(chance: float) -> str:
    """Rounded down, so that it never seems to reach a confidence that it misses."""
    if math.isnan(chance):
        return words.MISSING
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{math.floor(100 * chance)}%"


def _body(detail: str, **parts: object) -> Markup:
    values = {"figures": (), "tables": (), "notes": ""} | parts
    return render(
        "life/decision.html", name="replacement", question="When should we replace?", detail=detail, **values
    )
