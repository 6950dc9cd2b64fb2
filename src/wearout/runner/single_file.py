"""`wearout report FILE`: a report with no config, in one process."""

import re
from pathlib import Path

from wearout.analyses import kind_named, kind_names
from wearout.analyses.kind import Kind
from wearout.analyses.validation import checked, checked_kind
from wearout.data.dataset import Dataset, Source
from wearout.errors import InputError
from wearout.pipeline.in_process import outcome_of, sources_of
from wearout.runner.publishing import Report, publish
from wearout.runner.reporting import report_on

# One for each shape of input. Other kinds read the same shapes, but ask something more particular.
_FIRST_QUESTIONS = ("growth", "life", "rate", "forecast")


def report_file(file: str, kind_name: str | None = None) -> Report:
    sources = sources_of(file)
    kind = checked_kind(kind_name, "--kind") if kind_name else kind_of(sources[0])
    stem = Path(sources[0].name).name.lstrip(".").partition(".")[0]
    name = re.sub(r"[^\w-]+", "_", stem)[:60].strip("_-") or "data"
    options = checked(kind.options, {}, file)
    dataset = kind.read(sources, options)
    if not kind_name:
        dataset = _with_doubt_of_kind(dataset, file)
    report = report_on(outcome_of(name, kind, options, dataset))
    publish(file, [report])
    return report


def kind_of(source: Source) -> Kind:
    for name in _FIRST_QUESTIONS:
        if name in kind_names() and kind_named(name).recognises(source):
            return kind_named(name)
    raise InputError(
        f"{source.name}: its columns do not show what kind of records these are. Head the ages "
        '"time", or run "wearout init" and name the kind and the columns in config.yaml.'
    )


def _with_doubt_of_kind(dataset: Dataset, file: str) -> Dataset:
    """Ages and counts alone are both a table of lifetimes and a growth test's grouped failures."""
    from wearout.data.assembly import with_warnings

    records = dataset.records
    if "count" not in records or "status" not in records or (records["status"] != "failed").any():
        return dataset
    doubt = (
        f"{file} was read as the lives of separate units. If it counts the failures of a repairable system, "
        "this answer is wrong: run again with --kind growth."
    )
    return with_warnings(dataset, [doubt])
