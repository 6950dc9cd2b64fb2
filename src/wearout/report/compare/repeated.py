"""The page under `by`: one comparison for each of its groups."""

from dataclasses import replace

import numpy as np

from wearout.analyses.compare.options import TOTALS
from wearout.inference.significance import holm, rejects
from wearout.report import words
from wearout.report.compare import plots
from wearout.report.compare.findings import Findings, shown_ratio
from wearout.report.compare.tables import RATIO_TITLES, own_shapes_note, with_bounds
from wearout.report.findings import Row
from wearout.report.fleet import Column, FleetTable, group_name
from wearout.report.parts import Section
from wearout.report.rendering import render

_MOST_PLOTTED = 6
_MOST_NAMED = 3
_SHAPES, _DIFFER, _MIXED, _NOT_SHOWN = "shapes differ", "differ", "tests disagree", "not shown"


def section(everything: list[Findings]) -> Section:
    ranked = sorted(everything, key=_rank)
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
        own_shapes=_b_life_ratios(ranked),
        caveats=_caveats(ranked),
    )
    return Section(_answer(ranked), body, _context(ranked))


def _finding(findings: Findings) -> str:
    if not findings.is_tested:
        return findings.test.note
    if findings.shapes_differ:
        return _SHAPES
    if findings.ranks_contradict or findings.only_pairs_differ:
        return _MIXED
    return _DIFFER if findings.differs(findings.test) else _NOT_SHOWN


def _evidence(findings: Findings) -> Row:
    """The test that the finding rests on."""
    return findings.row("equal_shapes") if findings.shapes_differ else findings.test


def _rank(findings: Findings) -> tuple[int, float]:
    if not findings.is_tested:
        return 3, 1.0
    return {_MIXED: 1, _NOT_SHOWN: 2}.get(_finding(findings), 0), _evidence(findings).p_value


def _answer(ranked: list[Findings]) -> str:
    tested = [each for each in ranked if each.is_tested]
    if not tested:
        return words.joined("No comparison could be made.", ranked[0].test.note)
    differing = [each for each in tested if _finding(each) in (_DIFFER, _SHAPES)]
    mixed = [each for each in tested if _finding(each) == _MIXED]
    made = words.counted(len(tested), "comparison")
    if differing:
        which = f": {_named(differing)}" if len(differing) <= _MOST_NAMED else ""
        opening = f"The groups differ in {len(differing):,} of {made}{which}."
    elif mixed:
        opening = f"The groups may differ in {len(mixed):,} of {made}."
    else:
        by_reference = ranked[0].options.model == TOTALS and any(each.sole_reference for each in tested)
        subject = "the reference and the other groups" if by_reference else "the groups"
        opening = f"No difference between {subject} is shown in {'any of ' * (len(tested) > 1)}the {made}."
        if ranked[0].options.sided == "one":
            opening = (
                f"No group is shown to outlast the reference in {'any of ' * (len(tested) > 1)}the {made}."
            )
    by_ranks = [each for each in mixed if each.ranks_contradict]
    by_pairs = [each for each in mixed if not each.ranks_contradict]
    return words.joined(
        opening,
        f"In {_named(by_ranks)} the log-rank test and the Weibull test disagree." if by_ranks else "",
        f"In {_named(by_pairs)} a pair differs, though the overall test falls short." if by_pairs else "",
    )


def _context(ranked: list[Findings]) -> str:
    level, p_values = ranked[0].level, np.array([each.test.p_value for each in ranked])
    tested, sure = np.isfinite(p_values).sum(), sum(rejects(p_value, level) for p_value in holm(p_values))
    shapes = [each for each in ranked if each.shapes_differ]
    in_scale = " in scale" * bool(shapes)
    chance = (
        f"Each is tested at {words.given_percent(level)} on its own. Allowing for their number (Holm), "
        f"{words.counted(sure, 'difference')}{in_scale} {'stands' if sure == 1 else 'stand'}."
    )
    # A simulated p-value has a floor, which many comparisons can lift above the level.
    replicates = ranked[0].options.replicates
    if tested > level * (replicates + 1) and any(each.test.se > 0 for each in ranked):
        chance = (
            f"Each is tested at {words.given_percent(level)} on its own, so chance alone would give about "
            f"{tested * level:,.0f}."
        )
    return words.joined(
        chance if tested > 1 and any(each.differs(each.test) for each in ranked) else "",
        f"The Weibull shapes, tested apart at {words.given_percent(ranked[0].firm_level)}, differ in "
        f"{_named(shapes)}, so there no one ratio holds at every age."
        if shapes
        else "",
        f"{words.capitalised(words.counted(len(ranked) - tested, 'comparison'))} could not be made."
        * bool(0 < tested < len(ranked)),
    )


def _comparisons(ranked: list[Findings]) -> FleetTable:
    def counts(header: str, values: list[float]) -> Column:
        return Column(header, [words.fixed(value, 0) for value in values], values, minor=True)

    tests = [*map(_evidence, ranked)]
    columns = [
        _by_column(ranked),
        counts("Groups", [len(each.comparison.labels) for each in ranked]),
        counts("Failures", [each.comparison.data.failures.sum() for each in ranked]),
        Column("p-value", [*map(ranked[0].p_value, tests)], [test.p_value for test in tests]),
        Column("Finding", [*map(_finding, ranked)]),
    ]
    note = words.joined(
        "Ranked by the evidence.",
        "Where the shapes differ, p is that of their test." * any(each.shapes_differ for each in ranked),
        "The other tests and ratios are in results.csv.",
    )
    return FleetTable(columns, note)


def _pairs(ranked: list[Findings]) -> FleetTable | None:
    lines = [(each, pair) for each in ranked if not each.shapes_differ for pair in each.pairs]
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
        Column("p-value", [*map(first.p_value, ratios)], [row.p_value for row in ratios], minor=True),
    ]
    note = "The p-values are adjusted for the pairs within each comparison (Holm). The bounds are not."
    return FleetTable(columns, note) if lines else None


def _b_life_ratios(ranked: list[Findings]) -> FleetTable | None:
    lines = [(each, pair) for each in ranked if "unequal_shapes" in each.warnings for pair in each.pairs]
    if not lines:
        return None
    columns = [_by_column([each for each, _ in lines]), Column("Pair", [pair.title for _, pair in lines])]
    for header, percent in (("Ratio of B10 lives", 10), ("Ratio of medians", 50)):
        ratios = [each.row("b_life_ratio", pair.name, at=percent) for each, pair in lines]
        cells = [with_bounds(row, ratio=True) for row in ratios]
        columns.append(Column(header, cells, [row.estimate for row in ratios]))
    return FleetTable(columns, own_shapes_note(ranked[0]))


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
