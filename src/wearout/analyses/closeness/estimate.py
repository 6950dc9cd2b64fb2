"""The estimate stage: the baseline, the records in the data, and fitted weights.

Its table "settings" has a row for each group: all that the later stages need, or the reason for a gap.
"""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.closeness.baseline import baselines_of, fitted_baseline, given_baseline
from wearout.analyses.closeness.contender import POWERS, Contender
from wearout.analyses.closeness.samples import Observed, extraction_rows, observed
from wearout.analyses.closeness.variables import in_blocks, power_columns, weighted_law
from wearout.distributions.weighted import weight_terms
from wearout.errors import InputError
from wearout.estimation.weights import fit_weights
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    has_data = len(records) > 0
    if not has_data:
        _refuse_uses_of_data(options)
    labels = np.array(sorted(records["group"].unique()) or [""], dtype=object)
    if has_data and not options.baseline.parameters:
        tables = fitted_baseline(options.baseline, records, labels, options.confidence)
    else:
        tables = given_baseline(options.baseline, labels, has_data=has_data)
    settings, results = tables["settings"], [tables["results"]]
    if has_data:
        of_baseline = observed(records, Contender(group=options.baseline.group), stack([]), settings["group"])
        settings["units"] = of_baseline.total(1.0, len(labels))
        results.append(rows(group=labels, quantity="units", estimate=settings["units"]))
    extracted = stack(extraction_rows(records, options.extract) if options.extract else [])

    for role, contender in options.contenders.items():
        if contender.fit:
            values = observed(records, contender, extracted, settings["group"])
            results += _fit(role, contender, values, settings, options)
        if contender.form == "weights":
            results += _constant_rows(role, contender, settings, options.baseline.family)
    return tables | {"results": stack([*results, extracted]), "settings": settings}


def _refuse_uses_of_data(options: SimpleNamespace) -> None:
    uses = {
        "baseline.group": options.baseline.group is not None,
        "extract": options.extract,
        "by": options.by,
        **{role: contender.is_observed for role, contender in options.contenders.items()},
    }
    for name in filter(uses.get, uses):
        raise InputError(f'"{name}" asks for values from the data, but there is no "data". Name a file.')


@np.errstate(all="ignore")
def _fit(
    role: str, contender: Contender, values: Observed, settings: pd.DataFrame, options: SimpleNamespace
) -> list[pd.DataFrame]:
    """Adds the fitted powers to the settings."""
    baselines, groups = baselines_of(options.baseline, settings), len(settings)
    terms = weight_terms(baselines.odds(values.case, values.age))
    sizes = values.total(1.0, groups)
    mean_terms = np.column_stack([values.total(term, groups) / sizes for term in terms])
    free = [place for place, name in enumerate(POWERS) if name in (contender.fit or ())]
    fits = fit_weights(mean_terms, sizes, contender.powers, free)
    settings[power_columns(role)] = fits.weights

    lacks_fit = np.isnan(fits.weights[:, 0])
    reason = np.select(
        [settings["reason"] != "", sizes == 0],
        [settings["reason"].to_numpy(object), f'No estimate: there are no values to fit "{role}" to.'],
        f'No estimate: the likelihood of "{role}" has no maximum at positive powers. Fit fewer of them.',
    )
    settings["reason"] = np.where(lacks_fit, reason, settings["reason"])

    found = partial(rows, group=settings["group"], model=options.baseline.family, estimator="mle")
    note = np.where(lacks_fit, reason, "takes the baseline as known")
    return [
        found(quantity=f"{role}_{POWERS[at]}", estimate=fits.weights[:, at], se=fits.se[:, at], note=note)
        for at in free
    ]


def _constant_rows(
    role: str, contender: Contender, settings: pd.DataFrame, model: str
) -> Iterator[pd.DataFrame]:
    for block in in_blocks(settings[settings["reason"] == ""]):
        log_constant = weighted_law(role, contender, block).log_constant
        constant = np.exp(np.where(np.abs(log_constant) < 700, log_constant, np.nan))
        for name, values in (("constant", constant), ("log_constant", log_constant)):
            note = np.where(np.isnan(values), "No estimate: it is beyond the range of the arithmetic.", "")
            yield rows(
                group=block["group"], model=model, quantity=f"{role}_{name}", estimate=values, note=note
            )
