"""The report job: one analysis's page and tables, from its cached stages."""

from dataclasses import asdict, replace

import pandas as pd
from markupsafe import Markup

from wearout.errors import InputError
from wearout.pipeline import artefacts, history
from wearout.pipeline.cache import stage_artefacts
from wearout.pipeline.changes import Current, Recorded, compare, earlier_versions, last_different
from wearout.pipeline.files import sha256
from wearout.pipeline.frames import parquet_bytes, read_tables
from wearout.pipeline.history import Finding
from wearout.pipeline.ingest import ingested
from wearout.pipeline.outcome import Outcome
from wearout.pipeline.plan import Task
from wearout.pipeline.result_changes import no_changes
from wearout.report import changes as changes_report
from wearout.report.pages import analysis_page
from wearout.report.parts import time_unit
from wearout.report.spreadsheet import csv_bytes
from wearout.results import overall_verdict
from wearout.runner.publishing import Report


def report_job(task: Task) -> None:
    analysis = task.analysis
    version = artefacts.read_facts(task.artefact("ingest"))["data_version"]
    dataset = ingested(task)
    # First, because it can name the row and a stage's refusal cannot.
    analysis.kind.check(dataset, analysis.options)
    tables = analysis.kind.conclude(map(read_tables, stage_artefacts(task)), dataset, analysis.options)
    outcome = Outcome(task.name, analysis.kind, analysis.options, dataset, version, tables)
    report = report_on(outcome, task)
    facts = {"finding": asdict(report.finding), "changed": report.changed, "warnings": report.warnings}
    artefacts.write(task.artefact("report"), facts, report.files)


def report_on(outcome: Outcome, task: Task | None = None) -> Report:
    """With a task, the report also looks back on the history and brings the tables that it keeps."""
    finding = Finding("ok", "", overall_verdict(outcome.results), outcome.data_version)
    files = {"results.csv": csv_bytes(outcome.results)}
    changed, changes_html, changes = "", None, no_changes()
    if task:
        headline = outcome.kind.headline(outcome.results, outcome.options)
        results_file, headline_file = parquet_bytes(outcome.results), parquet_bytes(headline)
        files |= {"results.parquet": results_file, "headline.parquet": headline_file}
        finding = replace(
            finding,
            inputs=task.inputs,
            results=sha256(results_file),
            headline=sha256(headline_file),
            results_csv=sha256(files["results.csv"]),
            key=task.numbers_key,
        )
        now = Current(finding, task.written, outcome.results, headline, outcome.dataset)
        changed, changes_html, changes = _what_changed(task, now, time_unit(outcome))

    page = analysis_page(outcome, changes_html)
    files |= {
        "index.html": page.html.encode(),
        "changes.csv": csv_bytes(changes),
    }
    warnings = outcome.dataset.reading.warnings if outcome.dataset else ()
    return Report(
        outcome.name, outcome.options.title, replace(finding, message=page.answer), files, changed, warnings
    )


def _what_changed(task: Task, now: Current, unit: str) -> tuple[str, Markup | None, pd.DataFrame]:
    earlier = [Recorded(run, task.name) for run in history.runs() if run.number in task.earlier_runs]
    before = last_different(earlier, now.finding)
    if before is None:
        return "", None, no_changes()
    try:
        versions = earlier_versions(earlier, now.finding)
        changes = compare(before, now, versions[-1] if versions else None)
        html = changes_report.section(changes, versions, now.headline, unit)
    except InputError as error:
        # Today's answer does not depend on yesterday's files.
        return f"No comparison with run {before.run.number} is possible. {error}", None, no_changes()
    return changes_report.summary(changes), html, changes.table()
