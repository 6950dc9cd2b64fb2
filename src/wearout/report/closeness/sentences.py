"""What the page says of one group."""

import math

import numpy as np

from wearout.analyses.closeness.baseline import family_of, form_parameters
from wearout.report import words
from wearout.report.closeness import names
from wearout.report.closeness.findings import Findings, chance, is_even, reason, span
from wearout.report.findings import Row

# A simulated chance within this many standard errors of a half names no winner.
_DOUBTFUL_ERRORS = 3


def answer(findings: Findings) -> str:
    row = next(findings.answers.itertuples())
    if math.isnan(row.estimate):
        return f"Closeness to {findings.target} cannot be found: {reason(row.note)}"
    return _duel(findings, row) if findings.options.first else _closest(findings)


def context(findings: Findings) -> str:
    options = findings.options
    is_single_duel = options.first and options.field and not options.by
    return words.joined(
        _dependence(findings) if options.first else "",
        _closest(findings) if is_single_duel else "",
        _baseline(findings),
    )


def caveats(findings: Findings) -> list[str]:
    options = findings.options
    lines = [
        "Closeness counts how often, not by how much or on which side. It gives no safe bound on a life: "
        "for a warranty, use the bounds of a life analysis."
    ]
    if options.first:
        lines.append("It is not transitive: A can beat B, and B beat C, while C beats A.")
    if options.field and not options.field.units and not options.first:
        lines.append(
            "The test is taken to have as many units as the data, all run to failure. For one that stops "
            'early or withdraws units, give "removed".'
        )
    has_bounds = findings.outcome.results.query("quantity in ('closeness', 'closest')")["lower"].notna().any()
    if any(contender.fit for contender in options.contenders.values()):
        lines.append("The chances take the fitted weights and baseline as exact.")
    elif findings.is_fitted and form_parameters(family_of(options.baseline)) and not has_bounds:
        lines.append("The chances take the baseline’s fitted shape as exact. With few failures it is not.")
    if options.extract:
        lines.append("Records follow the order of the rows, and of the files if there are several.")
        if findings.rows("run_record").empty:
            lines.append('The data end before they set the record that "extract" asks for.')
    return lines


def _duel(findings: Findings, row: Row) -> str:
    (first, second), target = findings.rivals, findings.target
    if is_even(row.estimate):
        return f"{words.capitalised(first)} and {second} are equally often the nearer to {target}."
    is_open = row.lower < 0.5 < row.upper or abs(row.estimate - 0.5) < _DOUBTFUL_ERRORS * row.se
    bounds = f" ({span(row)} with {findings.confidence} confidence)" if span(row) else ""
    if not math.isnan(row.se):
        bounds = f" (simulated, with a standard error of {words.percent(row.se, 1)})"
    share = chance(row.estimate)
    verdict = f"So {first if row.estimate > 0.5 else second} is the closer."
    return words.joined(
        f"{words.capitalised(first)} lands nearer {target} than {second} in {share} of cases{bounds}.",
        "That does not settle which is the closer." if is_open else verdict,
        _reversal(findings, row),
    )


def _reversal(findings: Findings, row: Row) -> str:
    duels = findings.rows("closeness")
    reversed_at = duels.loc[(duels["estimate"] - 0.5) * np.sign(row.estimate - 0.5) < -1e-7, "at"]
    targets = words.listed([f"the {names.b_life(quantile)}" for quantile in reversed_at])
    return f"For {targets} it is the other way round." if targets else ""


def _closest(findings: Findings) -> str:
    member, ranking = findings.options.field, findings.ranking(findings.options.quantiles[0])
    if member is None or ranking.empty:
        return ""
    best, *others = ranking.nlargest(2, "estimate").itertuples()
    if findings.noun == "failure":
        units = words.counted(member.units or findings.total("units"), "unit")
        withdrawn = f", of which {sum(member.withdrawals):,} are withdrawn" if member.withdrawals else ""
        among, cases = f"In a test of {units}{withdrawn}", "tests"
    else:
        among, cases = "Of all the records", "sequences"
    if not others:
        return f"{among}, there is only one failure to land near {findings.target}."
    winner = f"the {words.ordinal(int(best.at))} {findings.noun}"
    bounds = f" ({span(best)} with {findings.confidence} confidence)" if span(best) else ""
    share = f"in {chance(best.estimate)} of {cases}{bounds}"
    (second,) = others
    is_tied = best.estimate - second.estimate < 1e-7
    standing = "does so just as often" if is_tied else f"is next, with {chance(second.estimate)}"
    return (
        f"{among}, {winner} most often lands nearest {findings.target}: {share}. "
        f"The {words.ordinal(int(second.at))} {standing}."
    )


def _dependence(findings: Findings) -> str:
    options = findings.options
    return words.joined(
        "The two come from one sample." if options.is_one_sample else "The two are independent.",
        "The target is random, and independent of both." if options.target else "",
    )


def _baseline(findings: Findings) -> str:
    baseline = findings.options.baseline
    family = family_of(baseline)
    if findings.is_fitted and findings.options.by:
        return f"Each group has its own fitted {family.title} baseline."
    values = [f"{name} {words.given(value)}" for name, value in baseline.parameters.items()] or [
        f"{name} {words.number(row.estimate)}"
        for name in family.parameters
        for row in findings.rows(name).dropna(subset="estimate").itertuples()
    ]
    text = f"The baseline is {family.title}" + (f" with {words.listed(values)}" if values else "")
    if findings.is_fitted and values:
        text += f", fitted to {words.counted(findings.total('failures'), 'failure')}"
        text += "" if baseline.group is None else f" of group {baseline.group}"
    if findings.options.by:
        return f"{text}."
    ages = [
        f"Its {names.b_life(row.at)} is {words.with_unit(words.number(row.estimate), findings.unit)}."
        for row in findings.rows("quantile").head(1).dropna(subset="estimate").itertuples()
    ]
    return words.joined(f"{text}.", *ages)
