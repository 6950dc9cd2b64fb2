"""The tables of a life analysis of one population."""

import math

import pandas as pd

from wearout.analyses.life.cases import places
from wearout.analyses.life.evidence import UNRANKED
from wearout.analyses.life.weibayes import KNOWN
from wearout.distributions import model_named
from wearout.goodness.ranking import DECISIVE_GAP, LEADING_GAP
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.life.findings import Findings, family_title, first, reason
from wearout.report.parts import Table

_METHODS = {
    "likelihood": "Likelihood ratio",
    "linear_wald": "Wald, symmetric",
    "umvue": "Unbiased (UMVUE)",
    "amle": "Approximate MLE",
    "revised_amle": "Revised approximate MLE",
}
_PLACES_NAMED = 3
# Remarks in a row's `note` that the page passes on.
_FAR_PAST, _TIED = "far past the data", "tied"


def estimates(findings: Findings) -> Table:
    """B-lives, reliabilities, mean life and parameters, under the first interval method."""
    found = [findings.fitted(quantity, findings.family) for quantity in _quantities(findings.family)]
    note = f"{method_name(findings.options.intervals[0])} two-sided bounds, rounded outward."
    if findings.threshold is not None:
        note += " The verdict rests on a one-sided bound, which lies closer to the estimate."
    return _bounded_table(findings, found, note)


def fallback_estimates(findings: Findings) -> Table:
    found = [findings.fallback(quantity) for quantity in _quantities(findings.fallback_family)]
    return _bounded_table(findings, [rows.dropna(subset=["lower", "upper"], how="all") for rows in found], "")


def _bounded_table(findings: Findings, found: list[pd.DataFrame], note: str) -> Table:
    rows = []
    for row in (row for of_quantity in found for row in of_quantity.sort_values("at").itertuples()):
        shown, name = findings.shown(row), findings.header_of(row.quantity, row.at)
        if _FAR_PAST in row.note:
            name += " †"
        rows.append((name, shown.estimate, shown.span))
    if any(name.endswith("†") for name, *_ in rows):
        note = words.joined(
            note, f"†\N{NO-BREAK SPACE}This lies {_FAR_PAST}, so it rests on the distribution’s form."
        )
    return Table(("Figure", "Estimate", f"{findings.confidence} bounds"), rows, note=note)


def alternatives(findings: Findings) -> Table:
    """The first family under the other estimators and interval methods."""
    return by_method(findings, findings.family, without=findings.options.intervals[0])


def by_method(findings: Findings, family: str, *, without: str | None = None) -> Table:
    rows = []
    for quantity in (*_quantities(family), "r_squared"):
        found = findings.rows(quantity, model=family).sort_values("at", kind="stable")
        # The robust fits have a table of their own.
        for row in found[
            ~found["method"].isin([without, KNOWN]) & (found["estimator"] != "mde")
        ].itertuples():
            is_interval = row.estimator == "mle"
            shown = findings.shown(row)
            rows.append(
                (
                    "R²" if quantity == "r_squared" else findings.header_of(quantity, row.at),
                    method_name(row.method if is_interval else row.estimator),
                    shown.estimate if is_interval else _unbounded(row),
                    shown.span if is_interval else "",
                )
            )
    return Table(("Figure", "Method", "Estimate", f"{findings.confidence} bounds"), rows, text_columns=(0, 1))


def ranking(findings: Findings) -> Table:
    """The fitted families, best first, each with its own answer."""
    rows = []
    for family in _ranked_families(findings):
        behind, answer = findings.row("aicc_delta", model=family), findings.answer_under(family)
        shown = findings.shown(answer) if answer else None
        rows.append(
            (
                _family_cell(family) + (" (used)" if family == findings.family else ""),
                words.fixed(behind.estimate if behind else math.nan),
                shown.estimate if shown else "",
                shown.span if shown else "",
            )
        )
    headers = ("Distribution", "AICc over best", findings.lead_header, f"{findings.confidence} bounds")
    note = "A lower AICc is a better fit."
    note += f" A difference under {LEADING_GAP:g} means little, and one over {DECISIVE_GAP:g} is decisive"
    note += ", unless units are very few." if findings.total("units") < 10 else "."
    if findings.row("aicc_delta", note=UNRANKED):
        note += " A distribution with further parameters is ranked only if the evidence calls for them."
    return Table(headers, rows, note=note)


def tests(findings: Findings) -> Table:
    p_values = {
        family: [
            row.p_value if (row := findings.row(test, model=family)) else math.nan
            for test in words.DISTANCE_TESTS
        ]
        for family in _ranked_families(findings)
    }
    rows = [
        (_family_cell(family), *map(words.p_value, values))
        for family, values in p_values.items()
        if not all(map(math.isnan, values))
    ]
    note = (
        "Simulated p-values. One under 0.05 is evidence against the distribution; a large one proves nothing."
    )
    if findings.rows("anderson_darling")["note"].str.contains(_TIED).any():
        note += " Many failure times are tied, which makes these p-values too small."
    return Table(("Distribution", *words.DISTANCE_TESTS.values()), rows, note=note)


def parameters(findings: Findings) -> Table:
    rows = []
    for family in _ranked_families(findings):
        values = [
            findings.row(name, model=family, estimator="mle") for name in model_named(family).parameters
        ]
        fit = [findings.row(quantity, model=family, estimator="mle") for quantity in ("loglik", "aicc")]
        rows.append(
            (
                _family_cell(family),
                ", ".join(f"{row.quantity} {words.number(row.estimate, 4)}" for row in values if row),
                *(words.fixed(row.estimate, 2) if row else "" for row in fit),
            )
        )
    return Table(("Distribution", "Parameters", "Log-likelihood", "AICc"), rows, text_columns=(0, 1))


def omissions(findings: Findings) -> list[str]:
    """Why a family was not fitted or not tested, once for each reason."""
    fits, tested = findings.rows("loglik", estimator="mle"), findings.rows("anderson_darling")
    unfitted = fits[fits["estimate"].isna()]
    untested = tested[tested["p_value"].isna() & ~tested["model"].isin(unfitted["model"])]
    return [
        *(
            f"No estimate for the {words.listed([*map(family_title, rows['model'])], 'or')}: {reason(note)}"
            for note, rows in unfitted.groupby("note", sort=False)
        ),
        *map(words.sentence, untested["note"].unique()),
    ]


def influence(findings: Findings) -> Table:
    cases = findings.outcome.tables.get("influence", pd.DataFrame(columns=["rank"]))
    answer = first(findings.answers)
    assert answer is not None
    rows = []
    for row in findings.rows("influence").itertuples():
        case = cases[cases["rank"] == row.at].iloc[0]
        change = row.estimate / answer.estimate - 1 if answer.estimate else math.nan
        without = _unbounded(row, share=findings.leads_with_share)
        rows.append(
            (
                f"{words.capitalised(row.note)} ({_places(places(findings.records, case))})",
                "no estimate" if math.isnan(row.estimate) else without,
                ""
                if findings.leads_with_share or math.isnan(change)
                else f"{change:+z.1%}".replace("-", "−"),
            )
        )
    with_all = findings.with_lead_unit(_unbounded(answer, share=findings.leads_with_share))
    note = f"With every unit, the {findings.lead_name} is {with_all}. Check that these records are right."
    return Table(("Unit", "Answer without it", "Change"), rows, note=note)


def method_name(method: str) -> str:
    return _METHODS.get(method) or words.capitalised(method.replace("_", " "))


def _quantities(family: str) -> tuple[str, ...]:
    return ("b_life", "reliability", "mean_life", *model_named(family).parameters)


def _ranked_families(findings: Findings) -> list[str]:
    """The asked families that have an estimate, by AICc."""
    aicc = findings.rows("aicc_delta").set_index("model")["estimate"]
    fitted = findings.rows("loglik", estimator="mle").dropna(subset="estimate")["model"]
    asked = fitted[fitted.isin(findings.options.fitted_families)]
    return list(aicc.reindex(asked).sort_values(kind="stable").index)


def _family_cell(family: str) -> str:
    return words.capitalised(family_title(family))


def _unbounded(row: Row, *, share: bool = False) -> str:
    return (
        words.percent(row.estimate, 3)
        if share or row.quantity == "reliability"
        else words.number(row.estimate)
    )


def _places(found: pd.DataFrame) -> str:
    """Such as "fans.csv, rows 4, 9 and 12"."""
    named = found.head(_PLACES_NAMED)
    by_file = [
        f"{file}, {'rows' if len(rows) > 1 else 'row'} {', '.join(map(str, rows))}"
        for file, rows in named.groupby("file", observed=True, sort=False)["row"]
    ]
    more = len(found) - len(named)
    return "; ".join(by_file) + (f" and {more:,} more" if more else "")
