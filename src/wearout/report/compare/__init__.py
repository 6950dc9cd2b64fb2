"""The page of `kind: compare`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.compare import plots, repeated, sentences, tables
from wearout.report.compare.findings import Findings
from wearout.report.parts import Notice, Section
from wearout.report.rendering import render

# The warnings that a reader must see before using the answer, and their headings.
_PROMINENT = {
    "unequal_shapes": "Check the shapes.",
    "wrong_shape": "Check the shape.",
    "poor_fit": "Poor fit.",
    "unequal_pool": "Predict with care.",
}


def section(outcome: Outcome) -> Section:
    everything = Findings.of(outcome)
    return repeated.section(everything) if outcome.options.by else _single_section(everything[0])


def _single_section(findings: Findings) -> Section:
    warnings = findings.warnings
    body = render(
        "compare/single.html",
        overlays=plots.overlays(findings),
        ratio_plot=plots.ratio_plot(findings),
        pairs=tables.pairs(findings),
        own_shapes=tables.b_life_ratios(findings),
        shows_own_shapes="unequal_shapes" in warnings,
        caveats=[text for code, text in warnings.items() if code not in _PROMINENT]
        + sentences.caveats(findings),
        groups=tables.groups(findings),
        assumptions=tables.assumptions(findings),
        test=tables.tests(findings, recommended=True),
        other_tests=tables.tests(findings, recommended=False),
        shows_other_tests=findings.dissenting_ranks is not None,
        powers=tables.powers(findings),
        series=tables.series(findings),
    )
    notices = [Notice(_PROMINENT[code], text) for code, text in warnings.items() if code in _PROMINENT]
    return Section(sentences.answer(findings), body, sentences.context(findings), notices)
