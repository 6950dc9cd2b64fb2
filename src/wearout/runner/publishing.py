"""Putting finished analyses into reports/ and history/. Every run does this, so it needs no pandas."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from wearout.pipeline import history
from wearout.pipeline.config import NAME_PATTERN
from wearout.pipeline.files import write_whole
from wearout.pipeline.history import Finding
from wearout.report.index import Entry, failure_page, index_page

REPORTS = Path("reports")
INDEX = REPORTS / "index.html"
_SUMMARY = REPORTS / "summary.json"
_SUMMARY_FORMAT = 1
_PUBLISHED = ("results.csv", "changes.csv", "index.html")


@dataclass(frozen=True)
class Report:
    """One analysis, ready to publish."""

    name: str
    title: str | None
    finding: Finding
    files: Mapping[str, bytes] = field(default_factory=dict)
    changed: str = ""
    warnings: Sequence[str] = ()
    # A job was cut short, through no fault of the input, so the last good page stays.
    is_unfinished: bool = False

    @property
    def remarks(self) -> list[str]:
        return [*(f"Check the data. {warning}" for warning in self.warnings), *filter(None, [self.changed])]

    @property
    def entry(self) -> Entry:
        finding, remarks = self.finding, " ".join(self.remarks)
        status = "ok" if finding.is_ok else "failed"
        return Entry(self.name, self.title, status, finding.message, finding.verdict, remarks)  # type: ignore[arg-type]


def failed(name: str, title: str | None, message: str, *, is_unfinished: bool = False) -> Report:
    if is_unfinished and (REPORTS / name / "results.csv").exists():
        message += " Its page and tables are still those of an earlier run."
    return Report(name, title, Finding("failed", message), is_unfinished=is_unfinished)


def history_tables(reports: Sequence[Report]) -> dict[Path, bytes]:
    tables = {}
    for report in reports:
        if report.finding.results and report.finding.headline:
            tables[history.table_path(report.finding.results)] = report.files["results.parquet"]
            tables[history.table_path(report.finding.headline)] = report.files["headline.parquet"]
    return tables


def publish(title: str, reports: Sequence[Report], history_files: Mapping[Path, bytes] | None = None) -> None:
    """The history goes first, so that nothing is reported that could not be reproduced."""
    files, stale = dict(history_files or {}), []
    for report in reports:
        folder = REPORTS / report.name
        if report.finding.is_ok:
            files |= {folder / name: report.files[name] for name in _PUBLISHED}
        elif not (report.is_unfinished and (folder / "results.csv").exists()):
            files[folder / "index.html"] = failure_page(report.entry).encode()
            stale += [folder / name for name in _PUBLISHED if name != "index.html"]
    files[INDEX] = index_page(title, [report.entry for report in reports]).encode()
    files[_SUMMARY] = _summary(reports)
    write_whole(files)
    for path in stale:
        path.unlink(missing_ok=True)


def withdraw_all_but(names: Sequence[str]) -> None:
    """Remove the pages of analyses that were last reported and have left the config."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = {name.casefold() for name in names}
        for name in json.loads(_SUMMARY.read_bytes())["analyses"]:
            if name.casefold() not in kept and re.fullmatch(NAME_PATTERN, name):
                for file in _PUBLISHED:
                    (REPORTS / name / file).unlink(missing_ok=True)
                with suppress(OSError):
                    (REPORTS / name).rmdir()


def closing_lines(reports: Sequence[Report]) -> list[str]:
    """What the terminal ends with."""
    remarks = [f"{report.name}: {remark}" for report in reports for remark in report.remarks]
    answers = [
        f"{report.name}: {'' if report.finding.is_ok else 'FAILED. '}{report.finding.message}"
        for report in reports
    ]
    return [*remarks, *([""] if remarks else []), *answers, f"Report: {INDEX.absolute()}"]


def _summary(reports: Sequence[Report]) -> bytes:
    shown = ("status", "message", "verdict", "data_version")
    analyses = {report.name: {name: getattr(report.finding, name) for name in shown} for report in reports}
    return f"{json.dumps({'format': _SUMMARY_FORMAT, 'analyses': analyses}, indent=1)}\n".encode()
