"""The page of `kind: life`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.life.bmoppe import with_bmoppe
from wearout.report.life.decisions import with_decisions
from wearout.report.life.findings import Findings
from wearout.report.life.fleet import fleet_section
from wearout.report.life.modes import with_modes
from wearout.report.life.populations import with_populations
from wearout.report.life.single import single_section
from wearout.report.life.weibayes import with_weibayes
from wearout.report.parts import Section


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    found = fleet_section(findings) if outcome.options.by else single_section(findings)
    for extended in (with_bmoppe, with_weibayes, with_populations, with_modes, with_decisions):
        found = extended(found, findings)
    return found
