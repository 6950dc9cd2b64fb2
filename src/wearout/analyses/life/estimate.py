"""The estimate stage: fit every family to every group."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.compounds import compound_tables
from wearout.analyses.life.stored_fits import fits_table, loglik_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import COMPOUND_NAMES, family_named
from wearout.distributions.known_shape import KnownShapeWeibull
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.rank_regression import rank_regression
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    labels, data = Lifetimes.from_records(records)
    results, fitted, lines = _facts(records, labels, data), [], []
    for name in (name for name in options.fitted_families if name not in COMPOUND_NAMES):
        family = family_named(name).with_coefficients(options.coefficients)
        if options.shape and name == "weibull":
            family = KnownShapeWeibull(options.shape)
        fits = maximum_likelihood(family, data)
        common = {"group": labels, "model": family.name}
        results.append(loglik_rows(fits, labels))
        fitted.append(fits_table(labels, fits))
        if "rank_regression" in options.estimators:
            line = rank_regression(family, data)
            results.append(
                rows(
                    **common,
                    estimator="rank_regression",
                    quantity="r_squared",
                    estimate=line.r_squared,
                    note=line.reasons,
                )
            )
            lines.append(
                pd.DataFrame(
                    {**common, "location": line.location, "spread": line.spread, "reason": line.reasons}
                )
            )
    tables = compound_tables(options.fitted_families, labels, data)
    results += [tables["results"]] if tables else []
    tables |= {"results": stack(results), "fits": pd.concat(fitted, ignore_index=True)}
    return tables | ({"lines": pd.concat(lines, ignore_index=True)} if lines else {})


def _facts(records: pd.DataFrame, labels: np.ndarray, data: Lifetimes) -> list[pd.DataFrame]:
    # Counted from the records, since units suspended as they entered are no part of the sample.
    count = records["count"] if "count" in records else pd.Series(1.0, index=records.index)
    units = count.groupby(records["group"], observed=True).sum().loc[labels].to_numpy()
    facts = {"units": units, "failures": data.failures, "oldest": np.maximum(data.oldest, 0)}
    return [rows(group=labels, quantity=name, estimate=values) for name, values in facts.items()]
