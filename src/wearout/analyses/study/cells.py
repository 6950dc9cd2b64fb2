"""A study's cells: each group of its data, if it has any, under each entry of its grid."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from wearout.analyses.study.design import Design
from wearout.analyses.study.groups import Group
from wearout.analyses.study.options import MOST_CELLS, StudyOptions
from wearout.analyses.study.subjects import Subject, subject_class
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


def cells_of(dataset: Dataset | None, options: StudyOptions) -> list[Cell]:
    subject = subject_class(options.studied_kind.name)
    cells = []
    for group, common in _designs(dataset, options):
        for number, entry in enumerate(options.entries, 1):
            try:
                design = common.overlaid(entry)
                if entry.censoring and entry.censoring[0].removed and "n" not in entry.model_fields_set:
                    design = design.model_copy(update={"n": ()})
                asked, groups = subject.settled(design)
                settings = ({"group": group} if group else {}) | _flattened(entry.given)
                for own, extra in [(groups, {})] if subject.takes_groups else _apart(groups):
                    label = " / ".join(filter(None, [group, entry.name or "", written(extra) * bool(entry.name)]))
                    cell_subject = subject(asked, own, options.quantities)
                    cells.append(Cell(label * bool(entry.name), cell_subject, design.samples, settings | extra))
            except InputError as error:
                where = [f'group "{group}"'] * bool(group) + [f"grid, entry {number}"] * bool(options.grid)
                raise InputError(f"{', '.join(['study', *where])}: {error}") from None
        if len(cells) > MOST_CELLS:
            raise InputError(f'study: that is over {MOST_CELLS:,} cells. Keep fewer groups with "where".')
    return _labelled(cells)


def written(settings: dict[str, Any]) -> str:
    """Such as "n=20, scale=[1, 2]"."""
    return ", ".join(_text(value) if name == "group" else f"{name}={_text(value)}" for name, value in settings.items())


def _designs(dataset: Dataset | None, options: StudyOptions) -> Iterator[tuple[str, Design]]:
    given = options.design
    if dataset is None:
        if options.by:
            raise InputError('study: "by" names a column of "data". Without data, list the cells in "grid".')
        yield "", given
        return
    subject = subject_class(options.studied_kind.name)
    parts = {str(label): part for label, part in dataset.records.groupby("group", observed=True)}
    for label in sorted(parts):
        try:
            fitted = Design.model_validate(subject.fitted(parts[label], given))
        except InputError as error:
            group = f', group "{label}"' if label else ""
            raise InputError(f"{parts[label]['file'].iloc[0]}{group}: {error}") from None
        yield label, fitted.overlaid(given)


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
