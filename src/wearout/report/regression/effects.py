"""What each term does to life, in a sentence."""

import math

import numpy as np

from wearout.analyses.regression.parameters import constant_name
from wearout.data.covariate_records import covariates_of
from wearout.estimation.regression.design import Term
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.regression.findings import Findings


def effect_sentences(findings: Findings, most: int) -> str:
    """The curves, then the clearest effects, then the terms that show none."""
    rows = [
        (term, label, row)
        for term in findings.terms
        for label in term.labels
        if (row := findings.row(f"coefficient:{label}")) and not math.isnan(row.estimate)
    ]
    # A stress that was raised on purpose is of interest even if its effect is in doubt.
    is_told = [not row.lower <= 0 <= row.upper or term.transform == "arrhenius" for term, _, row in rows]
    told = sorted(
        (entry for entry, shown in zip(rows, is_told, strict=True) if shown), key=lambda e: e[2].p_value
    )
    sentences = [_effect(findings, *entry) for entry in told]
    sentences += filter(None, (_curve(findings, term) for term in findings.terms if term.is_smooth))
    rest = len(sentences) - most
    unclear = [term.name for term, _, _ in rows if all(term is not other for other, _, _ in told)]
    return words.joined(
        *sentences[:most],
        f"The tables give {words.counted(rest, 'more effect')}." if rest > 0 else "",
        f"The data show no clear effect of {words.listed([*dict.fromkeys(unclear)], 'or')}."
        if unclear
        else "",
    )


def _effect(findings: Findings, term: Term, label: str, row: Row) -> str:
    is_log = findings.options.link == "log"
    if term.transform == "arrhenius" and is_log:
        of = "" if constant_name(term, findings.terms) == "activation_energy" else f" for {term.name}"
        return f"The activation energy{of} is {_with_bounds(row.estimate, row.lower, row.upper, ' eV')}."
    if term.levels:
        cause, step = f"With {label} instead of {_reference(findings, term)},", 1.0
    elif term.transform == "log":
        cause, step = f"With {term.name} doubled,", math.log(2)
    else:
        low, high = _quartiles(findings, term)
        if term.transform:
            step = float(np.diff(term.columns(np.array([low, high]))[0])[0])
            cause = f"As {term.name} rises from {words.number(low)} to {words.number(high)},"
        else:
            step = 10.0 ** math.floor(math.log10(high - low))
            cause = f"For each rise of {words.given(step)} in {term.name},"
    estimate, (lower, upper) = step * row.estimate, sorted([step * row.lower, step * row.upper])
    if not is_log:
        return f"{cause} the {findings.predictor} changes by {_with_bounds(estimate, lower, upper)}."
    with np.errstate(over="ignore"):
        return (
            f"{cause} {findings.response} is multiplied by {_with_bounds(*np.exp([estimate, lower, upper]))}."
        )


def _curve(findings: Findings, term: Term) -> str:
    curve = findings.own(f"effect:{term.name}")
    if curve.empty:
        return ""
    least, most = (curve.loc[place] for place in (curve["estimate"].idxmin(), curve["estimate"].idxmax()))
    if least["upper"] >= most["lower"]:
        return f"The data show no clear effect of {term.name}."
    rise = most["estimate"] - least["estimate"]
    size = (
        f", about {words.number(math.exp(rise), 2)} times as great," if findings.options.link == "log" else ""
    )
    return (
        f"Along {term.name}, {findings.response} is least at {words.number(least['at'])} "
        f"and greatest{size} at {words.number(most['at'])}."
    )


def _reference(findings: Findings, term: Term) -> str:
    """The first level with failures, which is the first without a coefficient."""
    return next(level for level in term.levels if findings.row(f"coefficient:{term.name}={level}") is None)


def _quartiles(findings: Findings, term: Term) -> np.ndarray:
    """Of the distinct values, so that they differ."""
    return np.quantile(covariates_of(findings.records)[term.name].unique(), [0.25, 0.75])


def _with_bounds(estimate: float, lower: float, upper: float, unit: str = "") -> str:
    shown = words.bounded(estimate, lower, upper)
    return f"{shown.about}{unit} ({shown.span})"
