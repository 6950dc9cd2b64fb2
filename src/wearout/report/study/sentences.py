"""Whether the method can be trusted on this design."""

from typing import Any

import pandas as pd

from wearout.analyses.study.subjects.subject import POWER, SIZE
from wearout.report import words
from wearout.report.parts import Notice
from wearout.report.study.findings import Findings
from wearout.report.study.names import method_names, quantity_name, share, spelled

_OPEN = 'That does not settle whether {}: raise "samples".'
# Shares of samples without an estimate: enough for a notice, and enough for the answer itself.
_SOME_WITHOUT, _MANY_WITHOUT = 0.02, 0.1
_MOST_NAMED = 4


def answer(findings: Findings) -> str:
    leading = findings.leading
    if leading["coverage"].notna().any():
        return words.joined(_of_intervals(leading.dropna(subset="coverage")), _unanswered(leading))
    if leading["rejection_rate"].notna().any():
        return words.joined(_of_tests(leading.dropna(subset="rejection_rate")), _unanswered(leading))
    first = next(leading.itertuples())
    if leading["rmse"].notna().any():
        errors = leading["rmse"].dropna()
        span = " to ".join(dict.fromkeys(map(words.number, (errors.min(), errors.max()))))
        return f"The root mean squared error in the {quantity_name(first)} was {span}."
    return words.joined(f"No sample gave the {quantity_name(first)}.", first.reason)


def error(findings: Findings) -> str:
    """How far a single estimate tends to be out, in the first cell."""
    row: Any = next(findings.leading.itertuples())
    if not (row.rmse > 0 and row.true_value > 0 and row.coverage >= 0 and row.rmse_se < 0.2 * row.rmse):
        return ""
    bias = f"{abs(row.bias) / row.true_value:.0%} too {'high' if row.bias > 0 else 'low'}"
    relative = words.number(100 * row.rmse / row.true_value, 2)
    has_bias = abs(row.bias) > max(3 * row.bias_se, 0.005 * row.true_value)
    return words.capitalised(
        f"{where(row, '', ', ')}the estimate’s root mean squared error is {relative}% "
        f"of the true value{f', and on average it is {bias}' if has_bias else ''}."
    )


def notices(findings: Findings) -> list[Notice]:
    found, leading = [], findings.leading
    if (leading["no_estimate_rate"] >= _SOME_WITHOUT).any():
        worst = _extreme(leading, -leading["no_estimate_rate"])
        text = (
            f"{share(worst.no_estimate_rate)} of the samples gave none{where(worst)}. Each figure here is of "
            "the samples that gave what it needs."
        )
        found.append(
            Notice(
                "Not always an answer.",
                words.joined(text, worst.reason.replace("No estimate:", "The reason:")),
            )
        )
    if short := _also_short(findings):
        heading = "Others fall short too." if leading["falls_short"].any() else "Not every method holds."
        text = f"These miss more often than they claim: {short}. The tables mark them with †."
        found.append(Notice(heading, text))
    return found


def _unanswered(rows: pd.DataFrame) -> str:
    worst = _extreme(rows, -rows["no_estimate_rate"])
    if worst.no_estimate_rate < _MANY_WITHOUT:
        return ""
    lacking = "estimate" if rows["true_value"].notna().any() else "test"
    return f"But {share(worst.no_estimate_rate)} of samples gave no {lacking}{where(worst)}."


def _also_short(findings: Findings) -> str:
    """Such as "the Wald bounds on the shape and scale", leaving out what the answer is about."""
    short: dict[tuple[str, str], list[str]] = {}
    leading = findings.leading.index
    for topic in findings.topics():
        rows = topic.assign(by_method=method_names(topic))
        for row in (
            rows[rows["falls_short"] & ~rows.index.isin(leading)].drop_duplicates("by_method").itertuples()
        ):
            short.setdefault(_promise(row), []).append(quantity_name(row))
    phrases = [f"{before}{words.listed(_few(names))}{after}" for (before, after), names in short.items()]
    return "; ".join(_few(phrases))


def _promise(row: Any) -> tuple[str, str]:
    """The words before and after the quantities for which a method falls short."""
    if row.coverage_count > 0:
        return f"the {row.by_method} bounds on the ", ""
    return "the verdict on the " if row.passes_too_often else "the ", f" ({row.by_method})"


def _few(items: list[str]) -> list[str]:
    rest = len(items) - _MOST_NAMED
    return [*items[:_MOST_NAMED], f"{rest:,} more"] if rest > 1 else items


def where(row: Any, before: str = " ", after: str = "") -> str:
    if not row.cell:
        return ""
    return f"{before}{'with' if '=' in row.cell else 'for'} {row.cell}{after}"


def span(shares: pd.Series) -> str:
    return " to ".join(dict.fromkeys(map(share, (shares.min(), shares.max()))))


def _of_intervals(rows: pd.DataFrame) -> str:
    name = quantity_name(next(rows.itertuples()))
    subject = words.joined("The", _level(rows), _method(rows), f"bounds on the {name}")
    short = rows[rows["covers_too_little"] | rows["lower_too_high"] | rows["upper_too_low"]]
    if short.empty:
        covered = f"covered the truth in {span(rows['coverage'])} of samples."
        if rows["is_open"].any():
            return f"{subject} {covered} {_OPEN.format('they hold')}"
        return f"{subject} hold on {_designs(rows)}: they {covered}"
    worst = _extreme(short, short["coverage"] - short["confidence"])
    opening = f"{subject} fall short{_in_some(short, rows)}:{where(worst)}"
    if worst.covers_too_little:
        return f"{opening} they covered the truth in only {share(worst.coverage)} of samples."
    side = "lower bound was above" if worst.lower_too_high else "upper bound was below"
    missed = 1 - (worst.lower_coverage if worst.lower_too_high else worst.upper_coverage)
    claimed = share((1 - worst.confidence) / 2)
    return f"{opening} the {side} the truth in {share(missed)} of samples, not {claimed}."


def _of_tests(rows: pd.DataFrame) -> str:
    name, method = quantity_name(next(rows.itertuples())), _method(rows)
    subject = f"The {name} ({method})" if method else f"The {name}"
    sizes, powers = (rows[rows["hypothesis"] == hypothesis] for hypothesis in (SIZE, POWER))
    found = f"found a real difference in {span(powers['rejection_rate'])} of samples."
    if len(sizes):
        return words.joined(f"{subject} {_of_sizes(sizes)}", f"It {found}" if len(powers) else "")
    if len(powers):
        return f"{subject} {found}"
    return f"{subject} rejected in {span(rows['rejection_rate'])} of samples."


def _of_sizes(rows: pd.DataFrame) -> str:
    short = rows[rows["rejects_too_often"]]
    if len(short):
        worst = _extreme(short, -short["rejection_rate"])
        return (
            f"rejects too often{_in_some(short, rows)}:{where(worst)} it gave a false alarm in "
            f"{share(worst.rejection_rate)} of samples, not {share(1 - worst.confidence)}."
        )
    alarms = f"gave a false alarm in {span(rows['rejection_rate'])} of samples."
    if rows["is_open"].any():
        return f"{alarms} {_OPEN.format('it holds its level')}"
    levels = {words.given_percent(round(1 - confidence, 9)) for confidence in rows["confidence"]}
    level = f"{levels.pop()} level" if len(levels) == 1 else "level"
    return f"holds its {level} on {_designs(rows)}: it {alarms}"


def _level(rows: pd.DataFrame) -> str:
    return words.given_percent(rows["confidence"].iloc[0]) if rows["confidence"].nunique() == 1 else ""


def _method(rows: pd.DataFrame) -> str:
    return spelled(rows["method"].iloc[0]) if rows["method"].nunique() == 1 else ""


def _designs(rows: pd.DataFrame) -> str:
    return {1: "this design", 2: "both designs"}.get(len(rows), f"all {len(rows):,} designs")


def _in_some(short: pd.DataFrame, rows: pd.DataFrame) -> str:
    return (
        f" on {_designs(rows)}" if len(short) == len(rows) else f" on {len(short):,} of {len(rows):,} designs"
    )


def _extreme(rows: pd.DataFrame, badness: pd.Series) -> Any:
    """The row where this is lowest."""
    return next(rows.loc[[badness.idxmin()]].itertuples())
