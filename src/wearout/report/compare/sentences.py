"""The answer in words."""

import math

from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.report import words
from wearout.report.compare.findings import Findings, Pair, shown_ratio
from wearout.report.findings import Row

_PAIRS_NAMED = 3


def answer(findings: Findings) -> str:
    if not findings.is_tested:
        return words.joined("The groups cannot be compared by this model.", findings.test.note)
    if findings.shapes_differ:
        return _differing_shapes(findings)
    clearest = findings.clearest_pairs
    ratio = _ratio(findings, clearest[0], clearest[0].ratio) if clearest else ""
    if findings.ranks_contradict and ratio:
        ratio = f"If the lives are Weibull, {ratio}" if len(findings.pairs) == 1 else ""
    elif len(findings.pairs) > 1 and ratio:
        ratio = f"Where the evidence is strongest, {ratio}"
    ratio = words.capitalised(ratio) if ratio.startswith("group ") else ratio
    return words.joined(_opening(findings), ratio, _untested_gap(findings))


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
    if (ranks := findings.dissenting_ranks) and not findings.ranks_contradict:
        found.append(
            f"The log-rank test, which assumes no family, shows {'a' if findings.differs(ranks) else 'no'} "
            f"difference ({_stated_p(findings, ranks)})."
        )
    if findings.options.model == TOTALS:
        reference = findings.named(findings.pairs[0].under)
        found.append(
            f"The Weibull shape is taken to be {words.given(findings.options.shape or 0)}. The test uses "
            f"only each group’s total, and depends on the choice of {reference} as reference."
        )
    return found


def _opening(findings: Findings) -> str:
    p_value, subject = _stated_p(findings, findings.test), _subject(findings)
    life = "mean life" if findings.options.model == INVERSE_GAUSSIAN else "life"
    if findings.ranks_contradict:
        by_ranks = f"log-rank test ({_stated_p(findings, findings.dissenting_ranks)})"
        by_model = f"Weibull test ({p_value})"
        finds, misses = (by_model, by_ranks) if findings.differs(findings.test) else (by_ranks, by_model)
        why = (
            "The Weibull fits poorly, and the log-rank test does not rely on it."
            if "poor_fit" in findings.warnings
            else "The log-rank test assumes no family."
        )
        return (
            f"The tests disagree. The {finds} shows a difference in life between {subject}, but the "
            f"{misses} does not. {why}"
        )
    if findings.differs(findings.test):
        return f"There is a difference in {life} between {subject} ({p_value})."
    if findings.only_pairs_differ:
        pair = findings.clearest_pairs[0]
        return (
            f"Taken as a pair, {findings.named(pair.over)} and {findings.named(pair.under)} differ in {life} "
            f"({_stated_p(findings, pair.ratio)}), though the overall test falls short ({p_value})."
        )
    if findings.options.sided == "one":
        return f"No group is shown to outlast {findings.named(findings.pairs[0].under)} ({p_value})."
    return f"No difference in {life} is shown between {subject} ({p_value})."


def _subject(findings: Findings) -> str:
    """What the overall test set against what."""
    labels, reference = findings.comparison.labels, findings.sole_reference
    if len(labels) == 2:
        return words.listed([*map(findings.named, labels)])
    if findings.options.model == TOTALS and reference is not None:
        some = "at least one" if findings.differs(findings.test) else "any"
        return f"{findings.named(reference)} and {some} of the {len(labels) - 1:,} other groups"
    return f"the {len(labels):,} groups"


def _untested_gap(findings: Findings) -> str:
    """The test of totals cannot see a gap between groups on either side of its reference."""
    if findings.options.model != TOTALS or findings.differs(findings.test):
        return ""
    by_ratio = sorted(findings.pairs, key=lambda pair: pair.ratio.estimate)
    shortest, longest = by_ratio[0], by_ratio[-1]
    if not shortest.ratio.estimate < 1 < longest.ratio.estimate:
        return ""
    return (
        f"The widest gap, between {findings.named(shortest.over)} and {findings.named(longest.over)}, was "
        f'not tested: make {findings.named(shortest.over)} the "reference" to test it.'
    )


def _which_pairs(findings: Findings) -> str:
    differing = [pair for pair in findings.clearest_pairs if findings.differs(pair.ratio)]
    overall, count = findings.differs(findings.test), len(findings.pairs)
    if not differing and not overall:
        alike = "That does not show the groups to be alike: the bounds say how far apart they could be."
        return "" if findings.ranks_contradict else alike
    if count == 1:
        return (
            "" if differing and overall else "The evidence is borderline: the test and the bounds disagree."
        )
    allowing = f"Allowing for {count:,} comparisons"
    if (reference := findings.sole_reference) is not None:
        return (
            f"{allowing}, {_tally(findings, differing)} from {findings.named(reference)}. "
            "No other pair was compared."
        )
    if not differing:
        return f"{allowing}, no one pair is shown to differ."
    if len(differing) == count:
        tally = "every pair differs"
    else:
        tally = "one pair differs" if len(differing) == 1 else f"{len(differing):,} pairs differ"
        if len(differing) <= _PAIRS_NAMED:
            tally += ": " + "; ".join(f"{pair.over} and {pair.under}" for pair in differing)
    return f"{allowing}, {tally}."


def _tally(findings: Findings, differing: list[Pair]) -> str:
    if not differing:
        return "no one group is shown to differ"
    if len(differing) == len(findings.pairs):
        return "every other group differs"
    if len(differing) > _PAIRS_NAMED:
        return f"{len(differing):,} groups differ"
    names = words.listed([findings.named(pair.over) for pair in differing])
    return f"{names} {'differs' if len(differing) == 1 else 'differ'}"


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
