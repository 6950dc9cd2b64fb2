"""The tables of estimates for one set of records."""

import math

from wearout.analyses.regression.conditions import described
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.parts import Table
from wearout.report.regression.findings import Findings, term_form

_AT_USE = ("b_life", "reliability", "mean_life", "scale", "mu")
_PARAMETERS = {
    "activation_energy": "Activation energy (eV)",
    "power_exponent": "Power-law exponent",
    "shape": "Shape",
    "sigma": "Sigma",
    "precision": "Precision δ",
}
_CRITERIA = {
    "aic": "AIC, penalised",
    "bic": "BIC, penalised",
    "ordinary_aic": "AIC, ordinary",
    "ordinary_bic": "BIC, ordinary",
    "edf": "the stated edf",
    "given": "you",
}
_METHODS = {"calibrated": "Calibrated", "likelihood": "Likelihood-ratio", "wald": "Wald"}


def at_use(findings: Findings) -> Table:
    rows = []
    for label in map(described, findings.options.at):
        found = [
            row
            for quantity in _AT_USE
            for row in findings.own(quantity, group=label, method=findings.options.intervals[0]).itertuples()
        ]
        for place, row in enumerate(found):
            verdict = (
                findings.answers["verdict"][label] if (row.quantity, row.at) == findings.options.lead else ""
            )
            rows.append(
                ("" if place else label, _name_at_use(findings, row), *_cells(findings, row), verdict)
            )
    note = f"{_METHODS[findings.options.intervals[0]]} two-sided bounds, rounded outward."
    if findings.threshold:
        note += " A verdict rests on a one-sided bound, which lies closer to the estimate."
    return Table(
        ("At", "", "Estimate", f"{findings.confidence} bounds", "Requirement"), rows, (0, 1, 4), note
    )


def acceleration(findings: Findings) -> Table:
    factors = findings.own("acceleration_factor", method=findings.options.intervals[0])
    rows = [
        (label if len(findings.options.at) > 1 else "", str(row.note), *_cells(findings, row))
        for label in map(described, findings.options.at)
        for row in factors[factors["group"] == label].itertuples()
    ]
    note = "How many times longer life is at the use condition than at the other."
    return Table(("Use", "Against", "Factor", f"{findings.confidence} bounds"), rows, (0, 1), note)


def parameter_names(findings: Findings, model: str) -> dict[str, str]:
    """The quantities of a model's fit, with their names for a reader."""
    names = {"intercept": "Intercept"}
    for term in (term for term in findings.terms if not term.is_smooth):
        labels = [f"{term.name}={level}" for level in term.levels] or [term.name]
        names |= {f"coefficient:{label}": label if term.levels else term_form(term) for label in labels}
    for stem, name in _PARAMETERS.items():
        for quantity in findings.starting_with(stem, model)["quantity"]:
            if stem != "sigma" or model in ("lognormal", "normal"):
                names[quantity] = name + quantity.removeprefix(stem).replace(":", ": ", 1)
    return names


def coefficients(findings: Findings, model: str) -> Table:
    rows = []
    for quantity, name in parameter_names(findings, model).items():
        if (row := findings.row(quantity, model=model)) and not (
            quantity == "intercept" and math.isnan(row.estimate)
        ):
            is_tested = quantity.startswith("coefficient") and not math.isnan(row.p_value)
            se = "" if math.isnan(row.se) else words.number(row.se, 2)
            rows.append(
                (
                    name,
                    *_cells(findings, row),
                    se,
                    words.p_value(row.p_value, findings.size) if is_tested else "",
                )
            )
    sum_of = f"mean {findings.response}" if model == "normal" else findings.predictor
    note = f"The terms add up to the {sum_of}."
    if any(term.levels for term in findings.terms):
        note += " Each level is set against the one that is not listed."
    return Table(
        ("Figure", "Estimate", f"{findings.confidence} bounds", "Standard error", "p-value"), rows, note=note
    )


def splines(findings: Findings) -> Table:
    rows = [
        (name, words.fixed(freedom.estimate), words.number(weight.estimate), _CRITERIA[weight.method])
        for name in findings.options.smooth
        if (weight := findings.row(f"smoothing:{name}")) and (freedom := findings.row(f"edf:{name}"))
        if not math.isnan(weight.estimate)
    ]
    note = "One degree of freedom is a straight line. The bounds take λ as known."
    return Table(("Curve", "Degrees of freedom", "λ", "Set by"), rows, (0, 3), note)


def other_intervals(findings: Findings) -> Table:
    options = findings.options
    asked = [
        (
            f"{findings.lead_name} at {described(given)}",
            options.lead[0],
            {"group": described(given), "at": options.lead[1]},
        )
        for given in options.at
    ]
    asked += [(name, quantity, {}) for quantity, name in parameter_names(findings, options.family).items()]
    rows = [
        (name, _METHODS[method], findings.shown(row).span)
        for name, quantity, wanted in asked
        for method in options.intervals[1:]
        if (row := findings.row(quantity, method=method, **wanted)) and not math.isnan(row.estimate)
    ]
    return Table(("", "Method", f"{findings.confidence} bounds"), rows, (0, 1))


def _name_at_use(findings: Findings, row: Row) -> str:
    name = findings.quantity_name(row.quantity, row.at)
    return name if row.quantity in ("reliability", "mu") else words.titled_with_unit(name, findings.unit)


def _cells(findings: Findings, row: Row) -> tuple[str, str]:
    if math.isnan(row.estimate):
        return "no estimate", ""
    shown = findings.shown(row)
    return shown.estimate, shown.span
