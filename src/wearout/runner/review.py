"""Listing the recorded runs, and comparing them with each other and with their reproductions."""

from collections.abc import Sequence

from wearout.errors import InputError
from wearout.pipeline import history
from wearout.pipeline.code import software
from wearout.pipeline.history import Finding, Run
from wearout.runner.publishing import Report


def list_runs() -> list[str]:
    """A line for each run, which starts with its number."""
    runs = history.runs()
    return [_line(run, len(str(runs[-1].number))) for run in runs] or [
        "No run has been recorded in this folder."
    ]


def diff_runs(numbers: list[str]) -> list[str]:
    """Two runs; one run and the latest; or the latest two."""
    runs = history.runs()
    if len(numbers) > 2:
        raise InputError('Name at most two runs, as in "wearout diff 1 3".')
    if not numbers and len(runs) < 2:
        return [f"There is nothing to compare: {'only one' if runs else 'no'} run has been recorded."]
    before, after = [*map(history.run_numbered, numbers), runs[-1]][:2] if numbers else runs[-2:]

    lines = [f"From run {before.number} ({_time(before)}) to run {after.number} ({_time(after)})"]
    lines += _software_changes(before.software, after.software)
    for name in {**after.analyses, **before.analyses}:
        lines += ["", name, *(f"  {line}" for line in _analysis_lines(name, before, after))]
    return lines


def reproduction(run: Run, reports: Sequence[Report]) -> list[str]:
    """Whether the reports, made today from a run's config and files, are what it recorded."""
    different = [report for report in reports if not report.finding.is_same_as(run.analyses[report.name])]
    if not different:
        return [f"Run {run.number} is reproduced exactly."]
    names = ", ".join(report.name for report in different)
    lines = [f"Today's results differ from those of run {run.number} for: {names}."]
    lines += _software_changes(run.software, software())
    for report in different:
        then = run.analyses[report.name]
        if report.finding.is_ok:
            lines.append(f"{report.name}: {_drift(then, report)}")
        lines.append(
            f"{report.name}, as reported then: {then.message} ({history.table_path(str(then.results))})"
        )
    return lines


def _drift(then: Finding, today: Report) -> str:
    from wearout.pipeline.frames import from_parquet
    from wearout.pipeline.result_changes import drift

    before = from_parquet(history.stored_table(then.results))
    moved = drift(before, from_parquet(today.files["results.parquet"]))
    counts = f"rows reported then: {len(before):,}; changed: {moved.differing:,}; gone: {moved.gone:,}"
    size = (
        f"The largest move is {100 * moved.largest_move:.3g}%." if moved.largest_move else "No figure moved."
    )
    return f"{counts}; new: {moved.new:,}. {size}"


def _software_changes(before: dict[str, str], after: dict[str, str]) -> list[str]:
    return [
        f"Software: {package} {old or 'absent'} -> {new or 'absent'}"
        for package, (old, new) in history.changed_entries(before, after).items()
    ]


def _analysis_lines(name: str, before: Run, after: Run) -> list[str]:
    # These bring pandas with them, which listing the runs does without.
    from wearout.pipeline.changes import Recorded, compare
    from wearout.report.changes import text_lines

    kind = (after.config["analyses"].get(name) or before.config["analyses"][name])["kind"]
    if not (before.has_results_for(name, kind) and after.has_results_for(name, kind)):
        return [f"Run {run.number}: {_outcome(run, name)}" for run in (before, after)]
    old, new = Recorded(before, name), Recorded(after, name)
    if old.finding.is_same_as(new.finding):
        return ["No change."]
    return text_lines(compare(old, new))


def _outcome(run: Run, name: str) -> str:
    finding = run.analyses.get(name)
    if finding is None:
        return "not in the config."
    return finding.message if finding.is_ok else f"failed. {finding.message}"


def _line(run: Run, width: int) -> str:
    states = []
    for name, finding in run.analyses.items():
        facts = [finding.verdict, finding.data_version and f"data {finding.data_version}"]
        states.append(f"{name}: {', '.join(filter(None, facts)) or finding.status}")
    return f"{run.number:<{width}}  {_time(run)}  {'; '.join(states)}"


def _time(run: Run) -> str:
    return f"{run.date} {run.time[11:16]} UTC"
