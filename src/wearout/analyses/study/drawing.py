"""Units put on test: their lives, and how much of them the test sees."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.study.groups import Group
from wearout.analyses.study.laws import Law
from wearout.data.cells.statuses import FAILED, INTERVAL, LEFT, STATUSES, SUSPENDED
from wearout.numerics.streams import stream

# Sample labels have this many digits, so that they sort as their numbers do.
LABEL_DIGITS = 8


class Chance:
    """Random numbers with a row for each sample, from a stream of that sample's own.

    The streams do not depend on the cell, so two cells differ less by chance than either does from the truth.
    """

    def __init__(self, seed: int, numbers: range) -> None:
        self.labels = [f"{number + 1:0{LABEL_DIGITS}d}" for number in numbers]
        self.streams = [stream(seed, label, "study") for label in self.labels]

    def __len__(self) -> int:
        return len(self.labels)

    def uniform(self, count: int) -> np.ndarray:
        return np.stack([rng.random(count) for rng in self.streams])

    def exponential(self, count: int) -> np.ndarray:
        return np.stack([rng.standard_exponential(count) for rng in self.streams])

    def groups(self, samples: np.ndarray) -> pd.Categorical:
        """The "group" column of records that belong to these samples."""
        return pd.Categorical.from_codes(samples, pd.Index(self.labels))


@dataclass(frozen=True)
class Trial:
    """A row for each sample, and a column for each unit."""

    lives: np.ndarray
    # The age at which the unit was withdrawn, if it lasted so long.
    ends: np.ndarray
    # The failure, counted from 1, at which it was withdrawn. 0 if it was not.
    stages: np.ndarray
    # If there are any, a failure is known only to lie between two of these ages.
    inspections: Sequence[float] = ()

    @property
    def failed(self) -> np.ndarray:
        return self.lives <= self.ends

    @property
    def seen(self) -> np.ndarray:
        return np.minimum(self.lives, self.ends)

    def recorded(self) -> np.ndarray:
        """Each unit's time, its time_end, and its place in STATUSES."""
        time, end = self.seen, np.full(self.lives.shape, np.nan)
        status = np.where(self.failed, FAILED, SUSPENDED)
        if self.inspections:
            ages = np.array(self.inspections)
            found = np.searchsorted(ages, time)
            status = np.where(self.failed, np.where(found == 0, LEFT, INTERVAL), SUSPENDED)
            end[status == INTERVAL] = ages[found[status == INTERVAL]]
            time = ages[found - (status == INTERVAL)]
        return np.stack([time, end, status])

    def failures_within(self, horizon: float) -> np.ndarray:
        """How many of the survivors would fail in this much further age."""
        return (~self.failed & (self.lives <= self.ends + horizon)).sum(axis=1)

    def withdrawn_life(self, stage: int, rank: int) -> np.ndarray:
        """When the `rank`-th of the units withdrawn at a stage would have failed."""
        return np.sort(np.where(self.stages == stage, self.lives, np.nan), axis=1)[:, rank - 1]


def run_trial(chance: Chance, group: Group, law: Law, outliers: Law | None) -> Trial:
    hazards, is_outlier = chance.exponential(group.n), outlying(chance, group, group.n)
    lives = law.lives(hazards)
    if outliers and is_outlier.any():
        lives[is_outlier] = outliers.lives(hazards[is_outlier])
    ends, stages = _withdrawals(lives, withdrawals_of(group))
    return Trial(lives, np.minimum(ends, planned_ends(chance, group, group.n)), stages, group.inspections)


def outlying(chance: Chance, group: Group, units: int) -> np.ndarray:
    """Which units follow the law of the outliers."""
    draws = chance.uniform(units)
    return draws.argsort(axis=1) < round(group.share * units) if group.fixed_share else draws < group.share


def withdrawals_of(group: Group) -> dict[int, int]:
    """The units that leave at each failure at which any do."""
    leaving = (
        {group.failures: group.n - group.failures} if group.failures else dict(enumerate(group.removed, 1))
    )
    return {stage: units for stage, units in leaving.items() if units}


def planned_ends(chance: Chance, group: Group, units: int) -> np.ndarray:
    """The age up to which each unit is watched."""
    if not group.ages:
        return np.full((len(chance), units), group.time or max(group.inspections, default=np.inf))
    reached = np.cumsum(group.shares or np.ones(len(group.ages)))
    return np.array(group.ages)[np.searchsorted(reached / reached[-1], chance.uniform(units))]


def lifetime_records(chance: Chance, trials: Sequence[Trial], labels: Sequence[str] = ()) -> pd.DataFrame:
    """As a reader would give them. With `labels`, each trial is one labelled group of every sample."""
    time, end, status = np.concatenate([trial.recorded() for trial in trials], axis=2)
    columns = {
        "group": chance.groups(np.arange(len(chance)).repeat(time.shape[1])),
        "time": time.ravel(),
        "status": pd.Categorical.from_codes(status.ravel().astype(np.int8), pd.Index(STATUSES)),
    }
    if any(trial.inspections for trial in trials):
        columns["time_end"] = end.ravel()
    if labels:
        places = np.arange(len(trials)).repeat([trial.lives.shape[1] for trial in trials])
        columns["label"] = pd.Categorical.from_codes(np.tile(places, len(chance)), pd.Index(labels))
    return pd.DataFrame(columns)


def _withdrawals(lives: np.ndarray, leaving: dict[int, int]) -> tuple[np.ndarray, np.ndarray]:
    ends, stages = np.full(lives.shape, np.inf), np.zeros(lives.shape, dtype=int)
    for stage, units in leaving.items():
        on_test = np.where(stages == 0, lives, np.inf)
        age = np.partition(on_test, stage - 1, axis=1)[:, stage - 1 : stage]
        running = (stages == 0) & (lives > age)
        # The units are in no order, so the first that are still running are a random choice.
        chosen = running & (np.cumsum(running, axis=1) <= units)
        ends, stages = np.where(chosen, age, ends), np.where(chosen, stage, stages)
    return ends, stages
