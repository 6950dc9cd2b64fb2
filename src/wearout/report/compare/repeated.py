"""The page under `by`: one comparison for each of its groups."""

import math
from dataclasses import replace

import numpy as np

from wearout.inference.significance import holm, rejects
from wearout.report import words
from wearout.report.compare import plots
from wearout.report.compare.findings import Findings, shown_ratio
from wearout.report.compare.tables import RATIO_TITLES
from wearout.report.fleet import Column, FleetTable, group_name
from wearout.report.parts import Section
from wearout.report.rendering import render

_MOST_PLOTTED = 6
_MOST_NAMED = 3


def section(everything: list[Findings]) -> Section:
    ranked = sorted(everything, key=lambda each: each.test.p_value if each.is_tested else math.inf)
    figures = [
        replace(figure, title=_name(each))
        for number, each in enumerate(ranked[:_MOST_PLOTTED])
        for figure in (plots.overlays(each, f"groups-{number}")[:1] if each.is_tested else [])
    ]
    body = render(
        "compare/repeated.html",
        figures=figures,
        is_selection=len(ranked) > _MOST_PLOTTED,
        comparisons=_comparisons(ranked),
        pairs=_pairs(ranked),
        caveats=_caveats(ranked),
    )
    return Section(_answer(ranked), body, _context(ranked))


def _answer(ranked: list[Findings]) -> str:
    tested = [each for each in ranked if each.is_tested]
    if not tested:
        return words.joined("No comparison could be made.", ranked[0].test.note)
    differing, made = (
        [each for each in tested if each.differs(each.test)],
        words.counted(len(tested), "comparison"),
    )
    if not differing:
        return f"No difference between the groups is shown in {'any of ' * (len(tested) > 1)}the {made}."
    which = f": {_named(differing)}" if len(differing) <= _MOST_NAMED else ""
    return f"The groups differ in {len(differing):,} of {made}{which}."


def _context(ranked: list[Findings]) -> str:
    level, p_values = ranked[0].level, np.array([each.test.p_value for each in ranked])
    tested, sure = np.isfinite(p_values).sum(), sum(rejects(p_value, level) for p_value in holm(p_values))
    chance = (
        f"Each is tested at {words.given_percent(level)} on its own. Allowing for their number (Holm), "
        f"{words.counted(sure, 'difference')} {'stands' if sure == 1 else 'stand'}."
    )
    # A simulated p-value has a floor, which many comparisons can lift above the level.
    replicates = ranked[0].options.replicates
    if tested > level * (replicates + 1) and any(each.test.se > 0 for each in ranked):
        chance = (
            f"Each is tested at {words.given_percent(level)} on its own, so chance alone would give about "
            f"{tested * level:,.0f}."
        )
    shapes = [each for each in ranked if each.shapes_differ]
    return words.joined(
        chance if tested > 1 and any(each.differs(each.test) for each in ranked) else "",
        f"The Weibull shapes differ in {_named(shapes)}, so there no one ratio holds at every age."
        if shapes
        else "",
        f"{words.capitalised(words.counted(len(ranked) - tested, 'comparison'))} could not be made."
        * bool(0 < tested < len(ranked)),
    )


def _comparisons(ranked: list[Findings]) -> FleetTable:
    def counts(header: str, values: list[float]) -> Column:
        return Column(header, [words.fixed(value, 0) for value in values], values, minor=True)

    def finding(each: Findings) -> str:
        if not each.is_tested:
            return each.test.note
        return "shapes differ" if each.shapes_differ else "differ" if each.differs(each.test) else "not shown"

    columns = [
        _by_column(ranked),
        counts("Groups", [len(each.comparison.labels) for each in ranked]),
        counts("Failures", [each.comparison.data.failures.sum() for each in ranked]),
        Column("p", [each.p_value(each.test) for each in ranked], [each.test.p_value for each in ranked]),
        Column("Finding", [*map(finding, ranked)]),
    ]
    return FleetTable(columns, "Ranked by the evidence. The other tests and ratios are in results.csv.")


def _pairs(ranked: list[Findings]) -> FleetTable | None:
    lines = [(each, pair) for each in ranked for pair in each.pairs]
    ratios = [pair.ratio for _, pair in lines]
    shown = [shown_ratio(row.estimate, row.lower, row.upper) for row in ratios]
    first = ranked[0]
    columns = [
        _by_column([each for each, _ in lines] or ranked),
        Column("Pair", [pair.title for _, pair in lines]),
        Column(
            RATIO_TITLES[first.options.model],
            [text.estimate for text in shown],
            [row.estimate for row in ratios],
        ),
        Column(f"{first.confidence} bounds", [text.span for text in shown], [row.lower for row in ratios]),
        Column("p", [*map(first.p_value, ratios)], [row.p_value for row in ratios], minor=True),
    ]
    note = "The p-values are adjusted for the pairs within each comparison (Holm). The bounds are not."
    return FleetTable(columns, note) if lines else None


def _caveats(ranked: list[Findings]) -> list[str]:
    """Each warning once, with the comparisons that it is about."""
    about: dict[str, list[Findings]] = {}
    for each in ranked:
        for code in each.warnings:
            about.setdefault(code, []).append(each)
    caveats = []
    for code, found in about.items():
        texts = {each.warnings[code] for each in found}
        if len(texts) == 1:
            caveats.append(f"In {_named(found)}: {texts.pop()}")
        else:
            more = words.counted(len(found) - 1, "more comparison")
            caveats.append(f"In {_name(found[0])}: {found[0].warnings[code]} The like holds for {more}.")
    return caveats


def _by_column(chosen: list[Findings]) -> Column:
    return Column(
        words.capitalised(" / ".join(chosen[0].options.by)), [each.comparison.name for each in chosen]
    )


def _name(findings: Findings) -> str:
    return group_name(findings.comparison.name, findings.options.by)


def _named(chosen: list[Findings]) -> str:
    if len(chosen) > _MOST_NAMED:
        return words.counted(len(chosen), "comparison")
    return words.listed([*map(_name, chosen)])
