"""The section for one population."""

from markupsafe import Markup

from wearout.analyses.life.curves import Curves
from wearout.distributions import COMPOUND_NAMES
from wearout.report import words
from wearout.report.life import plots, sentences, tables
from wearout.report.life.findings import Findings, family_title
from wearout.report.life.half_normal import side_tables, sigma_test_sentence
from wearout.report.life.paper import probability_plot
from wearout.report.life.robust import robust_part
from wearout.report.life.withdrawn import prediction_sentence, withdrawn_part
from wearout.report.parts import Section, caveats
from wearout.report.rendering import render


def single_section(findings: Findings) -> Section:
    curves = findings.curves("")
    body = _fitted_body(findings, curves) if curves.fitted else _unfitted_body(findings, curves)
    answer = words.joined(sentences.answer(findings), prediction_sentence(findings))
    context = words.joined(sentences.context(findings), sigma_test_sentence(findings))
    return Section(answer, body, context, sentences.notices(findings))


def _fitted_body(findings: Findings, curves: Curves) -> Markup:
    family = family_title(findings.family)
    caption = f"On {family} paper, data that follow the distribution lie along a straight line."
    if findings.family in COMPOUND_NAMES:
        caption = "On Weibull paper, data from one plain Weibull population would lie along a straight line."
    if findings.threshold is not None:
        caption += " The requirement is met if its mark lies above the band, and not met if below."
    return render(
        "life/single.html",
        family=family,
        probability=probability_plot(
            findings, curves, "probability", title="Probability plot", caption=caption
        ),
        reliability=plots.reliability_plot(findings, curves),
        hazard=plots.hazard_plot(findings, curves),
        caveats=_caveats(findings),
        estimates=tables.estimates(findings),
        alternatives=tables.alternatives(findings),
        side_tables=side_tables(findings),
        withdrawn=withdrawn_part(findings),
        robust=robust_part(findings),
        leaders=sentences.leaders(findings),
        ranking=tables.ranking(findings),
        tests=tables.tests(findings),
        parameters=tables.parameters(findings),
        omissions=tables.omissions(findings),
        residuals=plots.residual_plot(findings),
        influence=tables.influence(findings),
    )


def _unfitted_body(findings: Findings, curves: Curves) -> Markup:
    return render(
        "life/unfitted.html",
        reliability=plots.reliability_plot(findings, curves) if len(curves.steps) else None,
        # With no fit, there is no estimate or family for few failures to cast doubt on.
        caveats=_caveats(findings, "few_failures"),
        estimates=tables.fallback_estimates(findings),
        condition=findings.fallback_condition,
        caveat=findings.fallback_caveat,
        withdrawn=withdrawn_part(findings),
        side_tables=side_tables(findings),
        ranking=tables.ranking(findings),
    )


def _caveats(findings: Findings, *omitted: str) -> list[str]:
    warnings = findings.rows("warning")
    return caveats(warnings[~warnings["method"].isin([*sentences.PROMINENT, *omitted])])
