"""One analysis in two runs, compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from wearout.data.dataset import Dataset
from wearout.pipeline import artefacts, history
from wearout.pipeline.config import checked_analysis
from wearout.pipeline.frames import from_parquet
from wearout.pipeline.history import Finding, Run
from wearout.pipeline.ingest import ingested, read_inputs
from wearout.pipeline.plan import ingest_task
from wearout.pipeline.row_changes import RowChanges, row_changes
from wearout.results import KEY, NOT_MET, UNDECIDED, stack

_FIGURES = ("estimate", "lower", "upper", "p_value")
_COMPARED = (*_FIGURES, "note")
_SIDES = ("_before", "_after")
COLUMNS = (*KEY, *(name + side for name in _COMPARED for side in _SIDES))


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

    @property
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
class Changes:
    since: Run
    # None where the records are the same.
    rows: RowChanges | None
    files_added: list[str]
    files_removed: list[str]
    # Before and after; None where the option was not given.
    options: dict[str, tuple[Any, Any]]
    # These three have the COLUMNS, and only the rows that differ.
    verdicts: pd.DataFrame
    headline: pd.DataFrame
    results: pd.DataFrame

    def table(self) -> pd.DataFrame:
        """changes.csv: flipped verdicts, then the rows of data that changed, then every other result."""
        counts = (
            {} if self.rows is None else {f"rows_{how}": len(rows) for how, rows in vars(self.rows).items()}
        )
        counted = pd.DataFrame({"quantity": [*counts], "estimate_after": np.array([*counts.values()], float)})
        others = self.results.drop(self.verdicts.index)
        return pd.concat([self.verdicts, counted, others], ignore_index=True)[list(COLUMNS)]


@dataclass(frozen=True)
class Drift:
    """How far other software has moved the results of the same data and options, in rows."""

    differing: int
    gone: int
    new: int
    # Relative to the larger of the two figures; 1 where a figure came or went.
    largest_move: float


def drift(before: pd.DataFrame, after: pd.DataFrame) -> Drift:
    rows = _differences(before, after)
    is_new, is_gone = (rows[f"note{side}"].isna() for side in _SIDES)
    kept = rows[~(is_new | is_gone)]
    old, new = (kept[[name + side for name in _FIGURES]].to_numpy(dtype=float) for side in _SIDES)
    moved = (old != new) & ~(np.isnan(old) & np.isnan(new))
    with np.errstate(invalid="ignore"):
        moves = np.abs(new - old)[moved] / np.maximum(np.abs(old), np.abs(new))[moved]
    largest = np.nan_to_num(moves, nan=1).max(initial=0)
    return Drift(len(kept), int(is_gone.sum()), int(is_new.sum()), float(largest))


def no_changes() -> pd.DataFrame:
    return _differences(stack([]), stack([]))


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


def compare(before: Recorded, after: Recorded | Current) -> Changes:
    rows = None
    if before.finding.data_version != after.finding.data_version:
        old, new = before.dataset, after.dataset
        rows = row_changes(old, new) if old and new else None
        # The version is a hash, which another release may work out otherwise from the same records.
        if rows and not any(map(len, vars(rows).values())):
            rows = None
    old_files, new_files = ({file.name for file in side.finding.inputs} for side in (before, after))
    results = _differences(before.results, after.results)
    return Changes(
        since=before.run,
        rows=rows,
        files_added=sorted(new_files - old_files),
        files_removed=sorted(old_files - new_files),
        options=history.changed_entries(before.written, after.written),
        verdicts=_flipped(results),
        headline=_differences(before.headline, after.headline),
        results=results,
    )


def _differences(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The rows that differ, in today's order, and then those that are gone."""
    old, new = (side[[*KEY, *_COMPARED]] for side in (before, after))
    joined = old.merge(new.assign(order=np.arange(len(new))), "outer", on=list(KEY), suffixes=_SIDES)
    differs = np.zeros(len(joined), dtype=bool)
    for name in _COMPARED:
        was, now = (joined[name + side] for side in _SIDES)
        differs |= ((was != now) & ~(was.isna() & now.isna())).to_numpy()
    return joined[differs].sort_values("order", kind="stable", ignore_index=True)[list(COLUMNS)]


def _flipped(differences: pd.DataFrame) -> pd.DataFrame:
    """Each group's new verdict with its old one, the bad news first."""
    judged = differences[differences["quantity"] == "requirement"]
    # By group, since the row's other names change with the family, the method or the requirement.
    old = judged.dropna(subset="note_before").drop_duplicates("group").set_index("group")
    flips = judged.dropna(subset="note_after").copy()
    for name in _COMPARED:
        flips[f"{name}_before"] = old[f"{name}_before"].reindex(flips["group"]).array
    flips = flips[flips["note_before"].notna() & (flips["note_before"] != flips["note_after"])]
    return flips.sort_values(
        "note_after", key=lambda verdict: verdict.map({NOT_MET: 0, UNDECIDED: 1}), kind="stable"
    )
