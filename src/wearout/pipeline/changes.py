"""One analysis in two runs, compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.kind import Options, Version
from wearout.data.dataset import Dataset
from wearout.pipeline import artefacts, history
from wearout.pipeline.config import checked_analysis
from wearout.pipeline.frames import from_parquet
from wearout.pipeline.history import Finding, Run
from wearout.pipeline.ingest import ingested, read_inputs, read_kept
from wearout.pipeline.plan import ingest_task
from wearout.pipeline.result_changes import COLUMNS, differences, flipped
from wearout.pipeline.row_changes import RowChanges, aged_rows, row_changes


@dataclass(frozen=True)
class Recorded:
    """An analysis as the history has it. Tables and records are loaded when they are asked for."""

    run: Run
    name: str

    @property
    def finding(self) -> Finding:
        return self.run.analyses[self.name]

    @property
    def written(self) -> dict[str, Any]:
        return self.run.config["analyses"][self.name]

    @cached_property
    def results(self) -> pd.DataFrame:
        return from_parquet(history.stored_table(self.finding.results))

    @cached_property
    def headline(self) -> pd.DataFrame:
        return from_parquet(history.stored_table(self.finding.headline))

    @cached_property
    def dataset(self) -> Dataset | None:
        analysis = checked_analysis(self.name, self.written, f"run {self.run.number}")
        task = ingest_task(analysis, self.finding.inputs, self.run.config["groups_per_shard"])
        return ingested(task) if artefacts.is_intact(task.artefact("ingest")) else read_inputs(task)


@dataclass(frozen=True)
class Current:
    """An analysis that has just been run, and is not in the history yet."""

    finding: Finding
    written: dict[str, Any]
    results: pd.DataFrame
    headline: pd.DataFrame
    dataset: Dataset | None


@dataclass(frozen=True)
class FollowUp:
    """What an earlier version of the data predicted, against what happened."""

    since: Run
    kind: str
    # Those of the later run.
    options: Options
    # With the COLUMNS: the prediction is "before".
    rows: pd.DataFrame


@dataclass(frozen=True)
class Changes:
    since: Run
    # None where the records are the same.
    rows: RowChanges | None
    # Rows of running units that differ only because `as_of` moved. They are not among `rows`.
    aged: int
    files_added: list[str]
    files_removed: list[str]
    # Before and after; None where the option was not given.
    options: dict[str, tuple[Any, Any]]
    # The verdict of the whole analysis, before and after; None without a requirement.
    overall: tuple[str | None, str | None]
    # These three have the COLUMNS, and only the rows that differ.
    verdicts: pd.DataFrame
    headline: pd.DataFrame
    results: pd.DataFrame
    follow_up: FollowUp | None = None

    def table(self) -> pd.DataFrame:
        """changes.csv: flipped verdicts, the rows of data that changed, the follow-up, every other result."""
        counts = (
            {} if self.rows is None else {f"rows_{how}": len(rows) for how, rows in vars(self.rows).items()}
        )
        counts |= {"rows_aged": self.aged} if self.aged else {}
        counted = pd.DataFrame({"quantity": [*counts], "estimate_after": np.array([*counts.values()], float)})
        followed = [self.follow_up.rows] if self.follow_up else []
        parts = [self.verdicts, counted, *followed, self.results.drop(self.verdicts.index)]
        # The flip of the pooled records is the overall one already.
        if self.overall[0] != self.overall[1] and "" not in self.verdicts["group"].array:
            overall = [["overall_verdict", *self.overall]]
            parts.insert(
                0, pd.DataFrame(overall, columns=["quantity", "note_before", "note_after"], dtype="str")
            )
        return pd.concat(parts, ignore_index=True)[list(COLUMNS)]


def last_different(earlier: Sequence[Recorded], now: Finding) -> Recorded | None:
    """What to compare with. Saving a file again, or a new title, must not wipe out the news."""
    return next((past for past in reversed(earlier) if not past.finding.is_same_as(now)), None)


def earlier_versions(earlier: Sequence[Recorded], now: Finding) -> list[Recorded]:
    """The last run on each data version that came before this one."""
    following = [*(past.finding for past in earlier[1:]), now]
    return [
        past
        for past, after in zip(earlier, following, strict=False)
        if past.finding.data_version != after.data_version
    ]


def compare(before: Recorded, after: Recorded | Current, previous: Recorded | None = None) -> Changes:
    """`previous` is the last run on other data. Unlike `before`, it stays when only an option changes."""
    rows, aged = _changed_rows(before, after)
    overall = before.finding.verdict, after.finding.verdict
    old_files, new_files = ({file.name for file in side.finding.inputs} for side in (before, after))
    results = differences(before.results, after.results)
    return Changes(
        since=before.run,
        rows=rows,
        aged=aged,
        files_added=sorted(new_files - old_files),
        files_removed=sorted(old_files - new_files),
        options=history.changed_entries(before.written, after.written),
        overall=overall,
        # A requirement that came or went is no news of any one group.
        verdicts=flipped(results if all(overall) else results[:0]),
        headline=differences(before.headline, after.headline),
        results=results,
        follow_up=_follow_up(previous or before, after),
    )


def _follow_up(before: Recorded, after: Recorded | Current) -> FollowUp | None:
    if before.finding.data_version == after.finding.data_version:
        return None
    old, new = (checked_analysis(before.name, side.written, str(history.HISTORY)) for side in (before, after))
    if not (new.kind.follower and before.dataset and after.dataset):
        return None
    predicted, observed = import_module(new.kind.follower).follow_up(
        Version(before.dataset.records, old.options, before.results),
        Version(after.dataset.records, new.options, after.results),
    )
    rows = differences(predicted, observed)
    return FollowUp(before.run, new.kind.name, new.options, rows) if len(rows) else None


def _changed_rows(before: Recorded, after: Recorded | Current) -> tuple[RowChanges | None, int]:
    """What changed in the files, and how many other rows only aged."""
    if before.finding.data_version == after.finding.data_version:
        return None, 0
    old, new, aged = before.dataset, after.dataset, 0
    if not (old and new):
        return None, 0
    # Both are taken at the later date, since a unit may not have started by the earlier one.
    then, now = (side.written.get("as_of") for side in (before, after))
    if then and now and then < now:
        as_read, old = old, _restated(before.name, before, now)
        aged = aged_rows(as_read, old, new)
    elif then and now and then > now:
        as_read, new = new, _restated(before.name, after, then)
        aged = aged_rows(as_read, new, old)
    rows = row_changes(old, new)
    # The version is a hash, which another release may work out otherwise from the same records.
    return (rows if aged or any(map(len, vars(rows).values())) else None), aged


def _restated(name: str, side: Recorded | Current, as_of: str) -> Dataset:
    """The records that the same files give at another date."""
    analysis = checked_analysis(name, {**side.written, "as_of": as_of}, str(history.HISTORY))
    return read_kept(analysis, side.finding.inputs)
