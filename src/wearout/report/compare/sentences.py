"""The answer in words."""

import math

from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.report import words
from wearout.report.compare.findings import Findings, Pair, Row, shown_ratio

_PAIRS_NAMED = 3


def answer(findings: Findings) -> str:
    if not findings.is_tested:
        return words.joined("The groups cannot be compared by this model.", findings.test.note)
    if findings.shapes_differ:
        return _differing_shapes(findings)
    labels, p_value = findings.comparison.labels, _stated_p(findings, findings.test)
    subject = (
        words.listed([*map(findings.named, labels)]) if len(labels) == 2 else f"the {len(labels):,} groups"
    )
    life = "mean life" if findings.options.model == INVERSE_GAUSSIAN else "life"
    if findings.differs(findings.test):
        opening = f"There is a difference in {life} between {subject} ({p_value})."
    elif findings.options.sided == "one":
        opening = f"No group is shown to outlast {findings.named(findings.pairs[0].under)} ({p_value})."
    else:
        opening = f"No difference in {life} is shown between {subject} ({p_value})."
    clearest = findings.clearest_pairs
    ratio = _ratio(findings, clearest[0], clearest[0].ratio) if clearest else ""
    if len(findings.pairs) > 1 and ratio:
        ratio = f"Where the evidence is strongest, {ratio}"
    return words.joined(opening, words.capitalised(ratio) if ratio.startswith("group ") else ratio)


def context(findings: Findings) -> str:
    if not findings.is_tested:
        ranks = findings.row("log_rank")
        has_ranks = ranks is not None and not math.isnan(ranks.p_value)
        return f"The log-rank test gives {_stated_p(findings, ranks)}." if has_ranks else ""
    return words.joined("" if findings.shapes_differ else _which_pairs(findings), _prediction(findings))


def caveats(findings: Findings) -> list[str]:
    test, found = findings.test, []
    if abs(test.p_value - findings.level) < 2 * test.se:
        found.append(
            f"The p-value is within simulation error of {words.given(findings.level)}, so another seed could "
            'change the conclusion. More "replicates" would settle it.'
        )
    if findings.options.model == TOTALS:
        reference = findings.named(findings.pairs[0].under)
        found.append(
            f"The Weibull shape is taken to be {words.given(findings.options.shape or 0)}. The test uses "
            f"only each group’s total, and depends on the choice of {reference} as reference."
        )
    return found


def _which_pairs(findings: Findings) -> str:
    differing = [pair for pair in findings.clearest_pairs if findings.differs(pair.ratio)]
    overall, count = findings.differs(findings.test), len(findings.pairs)
    if not differing and not overall:
        return "That does not show the groups to be alike: the bounds say how far apart they could be."
    if count == 1:
        return (
            "" if differing and overall else "The evidence is borderline: the test and the bounds disagree."
        )
    allowing = f"Allowing for {count:,} comparisons"
    if not differing:
        return f"{allowing}, no one pair is shown to differ."
    if len(differing) == count:
        tally = "every pair differs"
    else:
        tally = "one pair differs" if len(differing) == 1 else f"{len(differing):,} pairs differ"
        if len(differing) <= _PAIRS_NAMED:
            tally += ": " + "; ".join(f"{pair.over} and {pair.under}" for pair in differing)
    return f"{allowing}, {'' if overall else 'however, '}{tally}."


def _differing_shapes(findings: Findings) -> str:
    opening = (
        f"The groups differ in how they fail: their Weibull shapes are unequal "
        f"({_stated_p(findings, findings.row('equal_shapes'))}), so no one ratio holds at every age."
    )
    if len(findings.pairs) > 1:
        return f"{opening} Compare their B10 and median lives, below."
    pair = findings.pairs[0]
    early, middle = (
        shown_ratio(row.estimate, row.lower, row.upper) for row in findings.rows("b_life_ratio", pair.name)
    )
    over, under = findings.named(pair.over), findings.named(pair.under)
    return (
        f"{opening} The B10 life of {over} is {early.about} times that of {under} ({findings.confidence} "
        f"bounds {early.span}), and its median life {middle.about} times ({middle.span})."
    )


def _ratio(findings: Findings, pair: Pair, row: Row) -> str:
    shown, over, under = (
        shown_ratio(row.estimate, row.lower, row.upper),
        findings.named(pair.over),
        findings.named(pair.under),
    )
    if math.isnan(row.estimate):
        bound = f"{over} lasts {shown.between} times as long as {under}"
        return f"{bound}, with {findings.confidence} confidence." if shown.between else ""
    on_average = "" if findings.options.model == WEIBULL else " on average"
    bounds = (
        f"{findings.confidence} bounds {shown.span}"
        if shown.lower and shown.upper
        else (f"{shown.span} with {findings.confidence} confidence" if shown.between else shown.span)
    )
    return f"{over} lasts {shown.about} times as long as {under}{on_average} ({bounds})."


def _prediction(findings: Findings) -> str:
    row = findings.row("predicted_total")
    if row is None or math.isnan(row.estimate):
        return row.note if row else ""
    shown = words.bounded(row.estimate, row.lower, row.upper)
    return (
        f"{'The next life' if row.at == 1 else f'The next {row.at:,.0f} lives'} should total "
        f"{words.with_unit(shown.about, findings.unit)}, and with {findings.confidence} probability "
        f"{shown.between}, judging {row.note.removeprefix('the median, ')}."
    )


def _stated_p(findings: Findings, row: Row) -> str:
    text = findings.p_value(row)
    return f"p {text}" if text.startswith("<") else f"p = {text}"
