"""Did the last forecast come true, and is a part getting worse?"""

import math

import pandas as pd
from markupsafe import Markup

from wearout.analyses.life.follow_up import CONSTANT_RATE, PLAIN_WEIBULL, WORSE
from wearout.pipeline.changes import FollowUp
from wearout.report import fleet, plotting, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life import counts
from wearout.report.life.findings import Row
from wearout.report.parts import Figure, Key
from wearout.report.rendering import render


def news(follow_up: FollowUp) -> list[str]:
    """What belongs on the index and in the terminal: an alarm, or how a forecast fared."""
    groups = _groups(follow_up)
    is_news = groups["is_worse"].any() or len(_rows(follow_up, "last_forecast"))
    return [_answer(follow_up, groups)] if is_news and len(groups) else []


def part(follow_up: FollowUp, unit: str) -> Markup:
    groups, options = _groups(follow_up), follow_up.options
    figure = table = None
    if len(groups):
        confidence = words.given_percent(options.confidence)
        keys = [
            Key("Expected", "dot", plotting.BLUE),
            Key(f"{confidence} bounds", "band", plotting.PALE_BLUE),
        ]
        plotted = groups.head(counts.GROUPS_PLOTTED)
        keys += [Key("Failed", "diamond", plotting.INK)] * (not plotted["is_worse"].all())
        keys += [Key("Failed, and too many", "diamond", plotting.RED)] * bool(plotted["is_worse"].any())
        figure = Figure("", counts.count_plot("new failures", plotted, "New failures"), keys)
        table = _table(follow_up, groups) if options.by else None
    return render(
        "life/follow_up.html",
        question="Is a part getting worse?" if options.by else "Did the failures come as predicted?",
        answer=_answer(follow_up, groups) if len(groups) else "",
        is_alarm=groups["is_worse"].any(),
        detail=words.joined(_last_forecast(follow_up, unit), *_limits(follow_up, groups)),
        figure=figure,
        table=table,
    )


def _rows(follow_up: FollowUp, quantity: str) -> pd.DataFrame:
    return follow_up.rows[follow_up.rows["quantity"] == quantity].set_index("group")


def _groups(follow_up: FollowUp) -> pd.DataFrame:
    """Those that were compared, the most surprising first."""
    tests = _rows(follow_up, "getting_worse")
    groups = _rows(follow_up, "new_failures").loc[tests.index].rename(columns={"estimate_after": "observed"})
    groups.columns = groups.columns.str.replace("^(estimate|lower|upper)_before", r"\1", regex=True)
    return groups.assign(adjusted=tests["p_value_after"], is_worse=tests["note_after"] == WORSE)


def _answer(follow_up: FollowUp, groups: pd.DataFrame) -> str:
    top, run, by = next(groups.itertuples()), f"run {follow_up.since.number}", follow_up.options.by
    if not by:
        verdict = "Failures came as predicted"
        if top.is_worse or top.observed < top.lower:
            verdict = f"{'More' if top.is_worse else 'Fewer'} units failed than predicted"
        return f"{verdict} by {run}: {_against(follow_up, top)}."
    compared = f"{words.counted(len(groups), 'group')} compared with {run}"
    if not top.is_worse:
        known = groups.dropna(subset="estimate")
        totals = (
            f" Those with an estimate had {words.counted(known['observed'].sum(), 'new failure')}, "
            f"against {counts.about(known['estimate'].sum())} expected."
        )
        return f"No sign of getting worse in the {compared}.{totals if len(known) else ''}"
    worse = groups.index[groups["is_worse"]]
    return (
        f"Getting worse: {fleet.named(worse, by)}, of {compared}. "
        f"In {fleet.group_name(top.Index, by)}: {_against(follow_up, top)}."
    )


def _against(follow_up: FollowUp, group: Row) -> str:
    failures = words.counted(group.observed, "new failure")
    confidence = f"with {words.given_percent(follow_up.options.confidence)} confidence"
    if math.isnan(group.estimate):
        return f"{failures}, against at most {group.upper:,.0f} {confidence}"
    bounds = f"{counts.span(group.lower, group.upper)} {confidence}"
    return f"{failures}, against {counts.about(group.estimate)} expected for the running done ({bounds})"


def _last_forecast(follow_up: FollowUp, unit: str) -> str:
    stated = _rows(follow_up, "last_forecast").dropna(subset="estimate_before")
    if stated.empty:
        return ""
    first, gained = (
        next(stated.itertuples()),
        _rows(follow_up, "age_gained").loc[stated.index, "estimate_after"],
    )
    bounds = f" ({counts.span(first.lower_before, first.upper_before)})"
    forecast = counts.about(stated["estimate_before"].sum()) + " failures"
    forecast += f" in {words.counted(len(stated), 'group')}" if follow_up.options.by else bounds
    horizon, run = (
        words.with_unit(age, unit) for age in (words.given(first.at), words.number(gained.median()))
    )
    return (
        f"Run {follow_up.since.number} forecast {forecast} over a further {horizon}. Since then "
        f"{'the median group’s' if follow_up.options.by else 'the'} survivors have run {run} each, counting "
        f"any new units’ running as theirs, "
        f"with {words.counted(stated['estimate_after'].sum(), 'failure')} in all."
    )


def _limits(follow_up: FollowUp, groups: pd.DataFrame) -> list[str]:
    options, notes = follow_up.options, _rows(follow_up, "new_failures")["note_after"]
    sentences = []
    if options.by and len(groups) > 1:
        rate = words.given_percent(round(1 - options.confidence, 12))
        sentences.append(f"On average at most {rate} of the groups flagged are false alarms.")
    for note, alike in notes[notes != ""].groupby(notes):
        text = f"compared {note}" if note in (CONSTANT_RATE, PLAIN_WEIBULL) else str(note)
        subject = f"The failures in {fleet.named(alike.index, options.by)} were"
        sentences.append(f"{subject if options.by else 'The failures were'} {text}.")
    return sentences


def _table(follow_up: FollowUp, groups: pd.DataFrame) -> FleetTable:
    listed, options = groups.head(counts.GROUPS_LISTED), follow_up.options
    level = round(1 - options.confidence, 12)
    columns = [
        Column(words.capitalised(" / ".join(options.by)), listed.index.tolist()),
        fleet.count_column("New failures", listed["observed"]),
        *counts.count_columns(listed, words.given_percent(options.confidence)),
        Column(
            "Adjusted p",
            [words.p_value(p, level) for p in listed["adjusted"]],
            listed["adjusted"].tolist(),
            True,
        ),
        Column("Flag", [WORSE * bool(is_worse) for is_worse in listed["is_worse"]]),
    ]
    return FleetTable(columns, "The most surprising first. changes.csv has every group.")
