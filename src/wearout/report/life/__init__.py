"""The page of `kind: life`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.life.bmoppe import with_bmoppe
from wearout.report.life.findings import Findings
from wearout.report.life.fleet import fleet_section
from wearout.report.life.single import single_section
from wearout.report.parts import Section


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return with_bmoppe(fleet_section(findings) if outcome.options.by else single_section(findings), findings)
