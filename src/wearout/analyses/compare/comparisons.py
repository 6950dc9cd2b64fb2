"""The records as comparisons: one for each group of `by`, among the labels that it holds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.data.labelled_records import label_meant
from wearout.data.lifetimes import Lifetimes
from wearout.data.wording import quoted
from wearout.errors import did_you_mean
from wearout.numerics import segments
from wearout.numerics.streams import stream

# With more groups than this, each is set against the largest alone.
MOST_FOR_ALL_PAIRS = 15

ONE_GROUP = "There is only one group, so there is nothing to compare."
NOT_COMPLETE = (
    'The model {model} needs every unit watched from new until it failed. "model: weibull" takes '
    "suspensions, inspections and late entry."
)
NO_SCATTER = (
    "The model inverse_gaussian needs two distinct lives in each group, and {label} has only one. "
    '"model: weibull" borrows the shape of the other groups; "model: weibull_totals" takes it as known.'
)


@dataclass(frozen=True)
class Comparison:
    # The label of `by`, which is the `group` of the rows about the whole comparison.
    name: str
    labels: list[str]
    # A sample for each label.
    data: Lifetimes

    @property
    def names(self) -> np.ndarray:
        """The `group` of each label's rows."""
        return self._within(map(unmistakable, self.labels))

    def pair_names(self, pairs: np.ndarray) -> np.ndarray:
        return self._within(" vs ".join(unmistakable(self.labels[at]) for at in pair) for pair in pairs)

    def obstacle(self, model: str) -> str:
        """Why the model cannot compare these groups, or ""."""
        data = self.data
        if len(data) < 2:
            return ONE_GROUP
        if model != WEIBULL and (not data.exact.all() or data.has_late_entry.any() or not data.sizes.all()):
            return NOT_COMPLETE.format(model=model)
        if model == INVERSE_GAUSSIAN and (data.sizes < 2).any():
            return NO_SCATTER.format(label=quoted(self.labels[data.sizes.argmin()]))
        return ""

    def unknown_label(self, options: Any) -> str:
        """Which option names a group that is not here, or ""."""
        alternatives = [label for case in options.power_at if isinstance(case, dict) for label in case]
        reference = [] if options.reference is None else [options.reference]
        named = {"reference": reference, "predict_from": options.predict_from, "power_at": alternatives}
        for option, labels in named.items():
            for label in labels:
                if label_meant(label, self.labels) is None:
                    return f'"{option}" names {quoted(label)}, which is no group. ' + did_you_mean(
                        label, self.labels
                    )
        return ""

    def place_of(self, label: str) -> int:
        return self.labels.index(label_meant(label, self.labels) or label)

    def reference(self, options: Any) -> int | None:
        """The group that all others are set against. None if every pair is compared."""
        if options.reference is not None:
            return self.place_of(options.reference)
        if options.model == TOTALS:
            return len(self.labels) - 1
        return int(self.data.units.argmax()) if len(self.labels) > MOST_FOR_ALL_PAIRS else None

    def pairs(self, options: Any) -> np.ndarray:
        """A row for each ratio: the group above the line, and the one below."""
        places, reference = range(len(self.labels)), self.reference(options)
        if reference is None:
            return np.array([(later, earlier) for earlier, later in combinations(places, 2)])
        return np.array([(place, reference) for place in places if place != reference])

    def stream(self, seed: int, purpose: str, among: Iterable[int] | None = None) -> np.random.Generator:
        """With two groups, the pair is given the very samples that the overall test had."""
        labels = self.labels if among is None else [self.labels[place] for place in among]
        return stream(seed, self.name, purpose, *labels)

    def _within(self, names: Iterable[str]) -> np.ndarray:
        return np.array([f"{self.name} / {name}" if self.name else name for name in names], dtype=object)


def comparisons(records: pd.DataFrame) -> list[Comparison]:
    groups, labels = records["group"].cat, records["label"].cat
    ordered = sorted(labels.categories, key=_alphabetical)
    places = labels.reorder_categories(ordered).cat.codes.to_numpy()
    cell = groups.codes.to_numpy(np.int64) * len(ordered) + places
    cells, data = Lifetimes.from_records(records.assign(group=cell))
    group, place = np.divmod(cells.astype(np.int64), len(ordered))
    offsets = segments.offsets_from(np.unique(group, return_counts=True)[1])
    return [
        Comparison(
            groups.categories[group[start]],
            [ordered[at] for at in place[start:stop]],
            data.take(np.arange(start, stop)),
        )
        for start, stop in pairwise(offsets)
    ]


def all_groups(chosen: list[Comparison]) -> tuple[np.ndarray, Lifetimes]:
    """The names and samples of every comparison's groups, as one batch."""
    parts = [comparison.data for comparison in chosen]
    columns = zip(
        *((part.lower, part.upper, part.entry, part.count, part.sizes) for part in parts), strict=True
    )
    lower, upper, entry, count, sizes = map(np.concatenate, columns)
    names = np.concatenate([comparison.names for comparison in chosen])
    return names, Lifetimes(lower, upper, entry, count, segments.offsets_from(sizes))


def _alphabetical(label: str) -> tuple[list[tuple[str, int, str]], str]:
    """Lot 9 comes before lot 10."""
    pieces = re.findall(r"([^0-9]*)0*([0-9]*)", label.casefold())
    return [(text, len(digits), digits) for text, digits in pieces], label


def unmistakable(label: str) -> str:
    """Quoted if it could be taken for a pair, or for a label within a group of `by`."""
    return '"' + label.replace('"', '""') + '"' if re.search(r'^"|(^| )(/|vs)( |$)', label) else label
