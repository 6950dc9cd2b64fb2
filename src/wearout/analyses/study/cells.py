"""A study's cells: each group of its data, if it has any, under each entry of its grid."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from wearout.analyses.study.design import Design
from wearout.analyses.study.groups import Group
from wearout.analyses.study.options import MOST_CELLS, StudyOptions
from wearout.analyses.study.subjects import Subject, subject_class
from wearout.analyses.validation import checked
from wearout.data.dataset import Dataset
from wearout.errors import InputError

_LONGEST_LIST = 8


@dataclass(frozen=True)
class Cell:
    label: str
    subject: Subject
    samples: int
    # What the grid and the data's groups set, by names such as "n" and "scale".
    settings: dict[str, Any]


def cells_of(dataset: Dataset | None, options: StudyOptions) -> tuple[list[Cell], dict[str, str]]:
    """The cells, and for each group of `by` that gives none, the reason."""
    if dataset is None:
        if options.by:
            raise InputError('study: "by" names a column of "data". Without data, list the cells in "grid".')
        return _labelled(list(_cells("", Design(), options))), {}
    subject, given = subject_class(options.studied_kind.name), options.design
    parts = {str(label): part for label, part in dataset.records.groupby("group", observed=True)}
    if len(parts) * len(options.entries) > MOST_CELLS:
        raise InputError(f'study: that is over {MOST_CELLS:,} cells. Keep fewer groups with "where".')
    cells, refused = [], {}
    for label in sorted(parts):
        try:
            fitted = checked(Design, subject.fitted(parts[label], given), "the design of these data")
            cells += list(_cells(label, fitted, options))
        except InputError as error:
            refused[label] = str(error)
    if not cells:
        label = min(refused)
        group = f', group "{label}"' if label else ""
        raise InputError(f"{parts[label]['file'].iloc[0]}{group}: {refused[label]}")
    return _labelled(cells), refused


def written(settings: dict[str, Any]) -> str:
    """Such as "n=20, scale=[1, 2]"."""
    return ", ".join(
        _text(value) if name == "group" else f"{name}={_text(value)}" for name, value in settings.items()
    )


def _cells(group: str, copied: Design, options: StudyOptions) -> Iterator[Cell]:
    """`copied` is what the data say, which all that is stated overrides."""
    subject, common = subject_class(options.studied_kind.name), copied.overlaid(options.design)
    for number, entry in enumerate(options.entries, 1):
        design = common.overlaid(entry)
        if not (entry.n or options.n or subject.keeps_size(copied, design)):
            design = design.model_copy(update={"n": ()})
        settings = ({"group": group} if group else {}) | _flattened(entry.given)
        try:
            asked, groups = subject.settled(design)
            for own, extra in [(groups, {})] if subject.takes_groups else _apart(groups):
                label = " / ".join(filter(None, [group, entry.name, written(extra)])) if entry.name else ""
                yield Cell(label, subject(asked, own, options.quantities), design.samples, settings | extra)
        except InputError as error:
            raise InputError(f"grid, entry {number}: {error}" if options.grid else str(error)) from None


def _apart(groups: list[Group]) -> list[tuple[list[Group], dict[str, Any]]]:
    """Each group as a cell of its own, with the settings in which it differs from the others."""
    facts = [
        {"n": group.n, **group.truth, "share": group.share, "failures": group.failures, "time": group.time}
        for group in groups
    ]
    differing = [name for name in facts[0] if any(own.get(name) != facts[0][name] for own in facts)]
    return [
        ([replace(group, label="")], {name: own.get(name) for name in differing})
        for group, own in zip(groups, facts, strict=True)
    ]


def _flattened(entry: dict[str, Any]) -> dict[str, Any]:
    flat = {}
    for option, value in entry.items():
        value = value[0] if option in ("n", "censoring") and len(value) == 1 else value
        if isinstance(value, dict) and value:
            prefix = "outlier " if option == "contamination" else ""
            for name, part in value.items():
                single = part[0] if option == "censoring" and name != "removed" and len(part) == 1 else part
                flat[f"{option} {name}" if prefix + name in flat else prefix + name] = single
        elif option != "name":
            flat[option] = value or ("none" if option == "censoring" else value)
    return flat


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{name}: {_text(part)}' for name, part in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(_runs(value) if len(value) > _LONGEST_LIST else map(_text, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _runs(values: list[Any]) -> Iterator[str]:
    """A long scheme in short: nineteen zeros are "0×19"."""
    start = 0
    for stop in range(1, len(values) + 1):
        if stop == len(values) or values[stop] != values[start]:
            yield _text(values[start]) + (f"×{stop - start}" if stop - start > 1 else "")
            start = stop


def _labelled(cells: list[Cell]) -> list[Cell]:
    """A label says what its own entry set, so adding a cell renames no other."""
    seen: Counter[str] = Counter()
    named = []
    for cell in cells:
        label = cell.label or written(cell.settings) or ("as given" if len(cells) > 1 else "")
        seen[label] += 1
        named.append(replace(cell, label=label if seen[label] == 1 else f"{label} ({seen[label]})"))
    return named
