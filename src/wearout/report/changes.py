"""The "What changed" section, and the same news as plain text."""

import json
import math
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from wearout.analyses.forecast.headline import period
from wearout.pipeline.changes import Changes, FollowUp, Recorded
from wearout.report import words
from wearout.report.parts import Table
from wearout.report.rendering import render
from wearout.results import KEY

_MOST_LINES = 12
_MOST_PLOTS = 6
_MOST_VERSIONS = 24
_MOST_NAMED = 5
_MOST_IN_BRIEF = 2
_SHOWN = ("estimate", "lower", "upper")


def summary(changes: Changes) -> str:
    """A few sentences for the index and the terminal."""
    since = f"Since run {changes.since.number} ({changes.since.date})"
    return words.joined(f"{since}: {_causes(changes)}.", *_flips(changes, _MOST_IN_BRIEF), *_news(changes))


def section(changes: Changes, versions: Sequence[Recorded], headline: pd.DataFrame, unit: str) -> Markup:
    """`versions` are the earlier versions of the data, and `headline` is today's."""
    from wearout.report.trends import trend_figure

    moved = _largest_moves_first(changes)
    followed = moved if _is_fleet(headline) else headline
    versions = versions[-_MOST_VERSIONS:]
    figures = [
        trend_figure(f"trend-{number}", _figure_name(row), row[list(KEY)], versions, headline, unit)
        for number, (_, row) in enumerate(followed.head(_MOST_PLOTS if versions else 0).iterrows())
    ]
    return render(
        "changes.html",
        since=changes.since,
        flips=_flips(changes),
        causes=_cause_sentences(changes),
        estimates=_estimates(moved),
        follow_up=changes.follow_up and _follower(changes.follow_up).part(changes.follow_up, unit),
        figures=[figure for figure in figures if figure],
    )


def text_lines(changes: Changes) -> list[str]:
    estimates = _estimates(_largest_moves_first(changes))
    moves = [f"{name}: {before} -> {after}" for name, before, after, _ in estimates.rows]
    ending = [estimates.note] if estimates.note else [] if moves else ["No headline figure moved."]
    return [*_flips(changes), *_cause_sentences(changes), *moves, *ending, *_news(changes)]


def _follower(follow_up: FollowUp) -> ModuleType:
    return import_module(f"wearout.report.{follow_up.kind}.follow_up")


def _news(changes: Changes) -> list[str]:
    return _follower(changes.follow_up).news(changes.follow_up) if changes.follow_up else []


def _causes(changes: Changes) -> str:
    causes = [_row_counts(changes)] if changes.rows else []
    if changes.files_removed:
        causes.append(f"{_named(changes.files_removed)} no longer read")
    if changes.options:
        causes.append(f"{_named(list(changes.options))} changed")
    return "; ".join(causes) or "the same data and options, with other software"


def _cause_sentences(changes: Changes) -> list[str]:
    sentences = [f"{words.capitalised(_row_counts(changes))}." if changes.rows else "The data are the same."]
    for how, rows in vars(changes.rows).items() if changes.rows else ():
        if len(rows):
            then = " (as it was)" if how == "removed" else ""
            sentences.append(f"{how.capitalize()}: {_places(rows)}{then}.")
    for heading, files in (("New", changes.files_added), ("No longer read", changes.files_removed)):
        if files:
            sentences.append(f"{heading}: {_named(files)}.")
    for name, (before, after) in changes.options.items():
        sentences.append(f'The option "{name}" was {_option(before)}, and is now {_option(after)}.')
    if not changes.rows and not changes.options and len(changes.results):
        sentences.append("So are the options: the differences come from other software.")
    return sentences


def _row_counts(changes: Changes) -> str:
    added, removed, edited = (len(rows) for rows in vars(changes.rows).values())
    counts = f"{added:,} {'row' if added == 1 else 'rows'} added, {removed:,} removed and {edited:,} edited"
    return f"{counts}; {changes.aged:,} still running changed only in age" if changes.aged else counts


def _places(rows: pd.DataFrame) -> str:
    """Such as "a.csv, rows 4, 72-80"."""
    places = []
    for file, numbers in rows.groupby("file", observed=True)["row"]:
        ordered = np.unique(numbers)
        firsts = ordered[np.diff(ordered, prepend=-1) > 1]
        lasts = ordered[np.diff(ordered, append=ordered[-1] + 2) > 1]
        spans = [f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts[:_MOST_NAMED], lasts, strict=False)]
        more = " and others" if len(firsts) > _MOST_NAMED else ""
        places.append(f"{file}, {'row' if len(ordered) == 1 else 'rows'} {', '.join(spans)}{more}")
    return "; ".join(places[:_MOST_NAMED]) + ("; and other files" if len(places) > _MOST_NAMED else "")


def _named(names: Sequence[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return words.listed([*names[:_MOST_NAMED], *more])


def _option(value: Any) -> str:
    if isinstance(value, dict):
        given = (f"{name}: {_option(part)}" for name, part in value.items() if part is not None)
        return f"{{{', '.join(given)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_option, value))}]"
    if isinstance(value, float):
        return f"{value:.15g}"
    return "not given" if value is None else json.dumps(value, ensure_ascii=False)


def _flips(changes: Changes, most: int = _MOST_LINES) -> list[str]:
    """The analysis's own verdict, and then those of up to `most` groups."""
    groups = changes.verdicts[changes.verdicts["group"] != ""]
    flips = [
        _group_flip(row.group, row.note_before, row.note_after) for row in groups.head(most).itertuples()
    ]
    if hidden := len(groups) - len(flips):
        flips.append(f"{words.counted(hidden, 'more verdict')} flipped, came or went.")
    before, after = changes.overall
    if before == after:
        return flips
    if before is None:
        return [f'There is now a verdict: "{after}".', *flips]
    if after is None:
        return [f'There is no longer a verdict; it was "{before}".', *flips]
    return [f'The {"overall " if flips else ""}verdict went from "{before}" to "{after}".', *flips]


def _group_flip(group: Any, before: Any, after: Any) -> str:
    if pd.isna(before):
        return f'Group {group} is new, with the verdict "{after}".'
    if pd.isna(after):
        return f'Group {group} is gone; its verdict was "{before}".'
    return f'The verdict for {group} went from "{before}" to "{after}".'


def _is_fleet(rows: pd.DataFrame) -> bool:
    return rows["group"].nunique() > 1


def _largest_moves_first(changes: Changes) -> pd.DataFrame:
    """In a fleet: groups whose verdict flipped, then by the size of the move."""
    rows = changes.headline
    before, after = (
        rows[[f"{name}_{side}" for name in _SHOWN]].to_numpy(float) for side in ("before", "after")
    )
    is_same = ((before == after) | (np.isnan(before) & np.isnan(after))).all(axis=1)
    has_moved = ~is_same | (rows["note_before"].isna() | rows["note_after"].isna()).to_numpy()
    moved, before, after = rows[has_moved], before[has_moved], after[has_moved]
    if not _is_fleet(moved):
        return moved
    with np.errstate(invalid="ignore"):
        moves = np.abs(after - before) / (np.abs(after) + np.abs(before))
    # Without failures there is no estimate, and the news is in a bound.
    size = pd.DataFrame(moves).bfill(axis="columns")[0]
    flipped = moved["group"].isin(changes.verdicts["group"])
    return moved.iloc[np.lexsort([-size.fillna(0), ~flipped])]


def _estimates(moved: pd.DataFrame) -> Table:
    rows = [
        [_figure_name(row), _with_bounds(row, "before"), _with_bounds(row, "after"), _relative_move(row)]
        for _, row in moved.head(_MOST_LINES).iterrows()
    ]
    hidden = len(moved) - len(rows)
    note = f"{words.counted(hidden, 'more figure')} moved less, or came or went." if hidden else ""
    return Table(["Figure", "Before", "After", "Change"], rows, note=note)


def _figure_name(row: pd.Series) -> str:
    name = words.capitalised(row["quantity"].replace("_", " ").replace("mtbf", "MTBF"))
    if row["quantity"] == "b_life":
        name = f"B{words.given(row['at'])} life"
    elif row["quantity"] == "forecast":
        name = f"Forecast for {period(row.filter(like='note').dropna().iloc[-1])}"
    elif not math.isnan(row["at"]):
        name = f"{name} at {words.given(row['at'])}"
    return f"{row['group']}: {name}" if row["group"] else name


def _with_bounds(row: pd.Series, side: str) -> str:
    estimate, lower, upper = (row[f"{name}_{side}"] for name in _SHOWN)
    if pd.isna(row[f"note_{side}"]):
        return words.MISSING
    shown = words.bounded(estimate, lower, upper, share=row["quantity"] == "reliability")
    figure = "no estimate" if math.isnan(estimate) else shown.estimate
    return f"{figure} ({shown.span})" if shown.between else figure


def _relative_move(row: pd.Series) -> str:
    before, after = row["estimate_before"], row["estimate_after"]
    if not (math.isfinite(before) and math.isfinite(after) and before):
        return ""
    return f"{(after - before) / abs(before):+z,.1%}".replace("-", "−")
