"""`wearout check`: how each file is read and all that is wrong with it, without analysing."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from wearout.data.dataset import Dataset, Source
from wearout.data.wording import RowError, counted, listed
from wearout.errors import InputError
from wearout.pipeline.config import Analysis, checked_analysis, load_config
from wearout.pipeline.inputs import content_of, find_data
from wearout.pipeline.yaml_text import read_yaml
from wearout.runner.single_file import kind_of

# Each costs another reading of the files.
_MOST_PROBLEMS = 50


@dataclass
class Checked:
    heading: str
    problems: list[str] = field(default_factory=list)
    # What is left without the rows and files that have problems.
    dataset: Dataset | None = None


def check_config(file: Path) -> list[Checked]:
    try:
        return [_check(analysis) for analysis in load_config([file]).analyses]
    except InputError as error:
        return [Checked(str(file), str(error).splitlines()), *map(_check, _sound_analyses(file))]


def check_file(file: str, kind: str | None) -> Checked:
    try:
        kind = kind or kind_of(Source(name := find_data([file], ())[0], content_of(name))).name
        return _check(checked_analysis(file, {"kind": kind, "data": file}, "--kind"))
    except InputError as error:
        return Checked(file, [str(error)])


def _sound_analyses(file: Path) -> Iterator[Analysis]:
    """Those without mistakes of their own, whose files can be checked all the same."""
    with suppress(InputError):
        given = read_yaml(file, str(file))
        entries = given.get("analyses") if isinstance(given, Mapping) else None
        for name, entry in entries.items() if isinstance(entries, Mapping) else ():
            with suppress(InputError):
                yield checked_analysis(str(name), entry, str(file))


def _check(analysis: Analysis) -> Checked:
    checked = Checked(f"{analysis.name} ({analysis.kind.name})")
    options, problems = analysis.options, checked.problems
    base = _sources(options.install_base, (), problems)
    lacks_base = bool(problems)
    data = _sources(analysis.data, () if lacks_base else options.install_base, problems)
    if lacks_base:
        options = options.model_copy(update={"population": ()})
    # The readers stop at the first fault. So its rows, or its file, are set aside, and the rest read again.
    while data and not checked.dataset and len(problems) < _MOST_PROBLEMS:
        try:
            checked.dataset = analysis.kind.read(data, options, base)
        except RowError as error:
            if str(error) in problems:
                break
            problems.append(str(error))
            data, base = ([_without_rows(source, error) for source in files] for files in (data, base))
        except InputError as error:
            if not (problems and "no rows to analyse" in str(error)):
                problems.append(str(error))
            sound = [
                source for source in data if not str(error).startswith((f"{source.name}:", f"{source.name},"))
            ]
            data = sound if len(sound) < len(data) else []
    if not problems:
        try:
            analysis.kind.check(checked.dataset, options)
            analysis.kind.blocks(checked.dataset, options)
        except InputError as error:
            problems.append(str(error))
    return checked


def _sources(patterns: Sequence[str], install_base: Sequence[str], problems: list[str]) -> list[Source]:
    sources: dict[Path, Source] = {}
    for pattern in patterns:
        try:
            for name in find_data([pattern], install_base):
                sources.setdefault(Path(name).resolve(), Source(name, content_of(name)))
        except InputError as error:
            problems.append(str(error))
    return list(sources.values())


def _without_rows(source: Source, error: RowError) -> Source:
    if source.name != error.file:
        return source
    return replace(source, faulty_rows=(*source.faulty_rows, *error.rows.tolist()))


def check_lines(results: Sequence[Checked]) -> list[str]:
    lines = []
    for checked in results:
        lines += [checked.heading, *(f"  {line}" for line in _lines(checked)), ""]
    problems = sum(len(checked.problems) for checked in results)
    doubts = sum(len(checked.dataset.reading.warnings) for checked in results if checked.dataset)
    return [*lines, f"{counted(problems, 'problem')} and {counted(doubts, 'warning')}."]


def _lines(checked: Checked) -> Iterator[str]:
    if checked.dataset:
        reading = checked.dataset.reading
        yield from (*reading.files, *reading.notes, _summary(checked.dataset))
        yield from (f"Warning: {warning}" for warning in reading.warnings)
    elif not checked.problems:
        yield "It reads no file."
    yield from (f"Problem: {problem}" for problem in checked.problems)
    if len(checked.problems) >= _MOST_PROBLEMS:
        yield "There may be more. Put these right, and check again."


def _summary(dataset: Dataset) -> str:
    records, unit = dataset.records, dataset.reading.unit
    words = f"Read {counted(len(records), 'record')}"
    if (groups := records["group"].nunique()) > 1:
        words += f" in {groups:,} groups"
    if "status" in records:
        units = records.get("count", np.ones(len(records)))
        totals = records.assign(units=units).groupby("status", observed=True)["units"].sum()
        words += f": {listed(f'{total:,.0f} {status}' for status, total in totals.items())}"
    return f"{words}.{f' The unit is {unit}.' if unit else ''}"
