"""The page of `kind: growth`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.growth import cautions, comparison, groups, plots, sentences, tables
from wearout.report.growth.findings import Findings
from wearout.report.parts import Section
from wearout.report.rendering import render
from wearout.report.words import joined


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    if findings.options.ratio:
        return _comparison_section(findings)
    if not findings.options.by and "" in findings.samples.index:
        return _single_section(findings)
    return _fleet_section(findings)


def _single_section(findings: Findings) -> Section:
    """One system, or the pool of all of them."""
    body = render(
        "growth/single.html",
        failures=plots.failures_plot(findings, ""),
        mtbf=plots.mtbf_plot(findings, ""),
        density=plots.mtbf_density_plot(findings),
        caveats=cautions.single_caveats(findings),
        estimates=tables.estimates(findings),
        intervals=tables.intervals(findings, "mtbf"),
        corrected=tables.bias_corrected(findings),
        null_tests=tables.null_tests(findings, "mtbf"),
        projections=tables.projections(findings),
        missions=tables.missions(findings),
        tests=tables.model_tests(findings),
        mean_cumulative=tables.mean_cumulative(findings),
        table=groups.table(findings),
        unfitted=groups.unfitted_table(findings),
    )
    return Section(sentences.answer(findings), body, sentences.context(findings), cautions.notices(findings))


def _fleet_section(findings: Findings) -> Section:
    body = render("growth/fleet.html", forest=groups.forest_plot(findings), **_group_parts(findings))
    return Section(groups.answer(findings), body, groups.context(findings), cautions.notices(findings))


def _comparison_section(findings: Findings) -> Section:
    is_fleet = bool(findings.options.by)
    body = render(
        "growth/comparison.html",
        figure=comparison.forest_plot(findings) if is_fleet else comparison.density_plot(findings),
        ratios=comparison.table(findings) if is_fleet else None,
        intervals=tables.intervals(findings, "mtbf_ratio"),
        null_tests=tables.null_tests(findings, "mtbf_ratio"),
        tests=tables.model_tests(findings),
        **_group_parts(findings),
    )
    answer = comparison.fleet_answer(findings) if is_fleet else comparison.answer(findings)
    return Section(
        joined(answer, comparison.mtbf_verdict(findings)),
        body,
        comparison.context(findings),
        cautions.notices(findings),
    )


def _group_parts(findings: Findings) -> dict[str, object]:
    labels = groups.plotted_labels(findings)
    return {
        "noun": findings.noun,
        "table": groups.table(findings),
        "unfitted": groups.unfitted_table(findings),
        "projections": groups.projections(findings),
        "figures": [
            plots.failures_plot(findings, label, number) for number, label in enumerate(labels, start=1)
        ],
        "keys": plots.failure_keys(findings) if labels else [],
        "plots_all": len(labels) == len(findings.fitted) or bool(findings.options.ratio),
        "caveats": cautions.group_caveats(findings),
    }
