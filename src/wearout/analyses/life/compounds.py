"""What each stage does for the compound families, whose fits have a table of their own."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import Named, interval_rows, methods_for
from wearout.analyses.life.demonstration import settled_by_counting
from wearout.analyses.life.stored_fits import loglik_rows, stored_models, stored_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions.compounds import COMPOUNDS
from wearout.estimation.compounds.fits import CompoundFits, fit_compound
from wearout.estimation.compounds.likelihood import CompoundLikelihood
from wearout.inference.compound_bounds import CompoundBounds
from wearout.inference.intervals import Intervals
from wearout.results import Tables, judge, stack

TABLE = "compound_fits"
NEVER_REACHED = "No estimate: on this fit, too few of the units ever fail."
_POINT = [f"coordinate_{index}" for index in range(max(len(each.coordinates) for each in COMPOUNDS.values()))]


def compound_tables(families: Sequence[str], labels: np.ndarray, data: Lifetimes) -> Tables:
    """Empty unless `families` has a compound one."""
    fitted = [fit_compound(COMPOUNDS[name], data) for name in families if name in COMPOUNDS]
    if not fitted:
        return {}
    stored = [
        pd.DataFrame(fits.point.T, columns=_POINT[: len(fits.point)]).assign(
            group=labels,
            model=fits.family.name,
            leads=fits.family.name == families[0],
            loglik=fits.loglik,
            obstacle=fits.obstacle,
        )
        for fits in fitted
    ]
    results = stack(loglik_rows(fits, labels) for fits in fitted)
    return {"results": results, TABLE: pd.concat(stored, ignore_index=True)}


def stored_compounds(tables: Tables, labels: np.ndarray, data: Lifetimes) -> list[CompoundFits]:
    """In the order of `families`."""
    found = []
    for model in stored_models(tables[TABLE]) if TABLE in tables else ():
        stored, family = stored_rows(tables[TABLE], model, labels), COMPOUNDS[model]
        point = stored[_POINT[: len(family.coordinates)]].to_numpy().T
        loglik, obstacle = stored["loglik"].to_numpy(), stored["obstacle"].to_numpy()
        found.append(CompoundFits(CompoundLikelihood(family, data), point, loglik, obstacle))
    return found


def leading_compound(tables: Tables, labels: np.ndarray, data: Lifetimes) -> CompoundFits | None:
    """The fits that give the answer, if those are not the first of the plain families'."""
    return (
        stored_compounds(tables, labels, data)[0]
        if TABLE in tables and tables[TABLE]["leads"].any()
        else None
    )


def compound_rows(
    fits: CompoundFits, labels: np.ndarray, options: SimpleNamespace, *, leads: bool
) -> Iterator[pd.DataFrame]:
    asked = {"b_life": options.asked_b_lives, "reliability": options.asked_times, "mean_life": (np.nan,)}
    for method in methods_for(fits.family.name, options.intervals):
        bounds = CompoundBounds(fits, method, (1 - options.confidence) / 2)
        yield from parameter_rows(bounds, labels)
        for name, at in asked.items():
            if at:
                yield _rows(bounds, labels, Named(name, at), bounds.life(name, at))
        if leads and options.requirement and method == options.intervals[0]:
            bounds, (name, at) = (
                CompoundBounds(fits, method, 1 - options.confidence),
                options.requirement.quantity,
            )
            found = bounds.life(name, (at,))
            verdicts = judge(found.lower[:, 0], found.upper[:, 0], options.requirement.threshold)
            table = _rows(bounds, labels, Named(name, (at,)), found).assign(
                quantity="requirement", note=verdicts
            )
            yield settled_by_counting(table, fits, options.requirement, options.confidence)


def parameter_rows(bounds: CompoundBounds, labels: np.ndarray) -> Iterator[pd.DataFrame]:
    for name, found in bounds.parameters().items():
        table = _rows(bounds, labels, Named(name), found)
        table.loc[bounds.fits.is_at_edge, "note"] = bounds.fits.family.at_edge
        yield table


def _rows(bounds: CompoundBounds, labels: np.ndarray, quantity: Named, found: Intervals) -> pd.DataFrame:
    table = interval_rows(bounds.fits, labels, quantity, found, bounds.method)
    # A B-life that is never reached may still have a lower bound.
    endless = np.isposinf(found.estimate.ravel())
    table.loc[endless, "note"] = NEVER_REACHED
    if quantity.name == "b_life":
        table.loc[endless, "lower"], table.loc[endless, "upper"] = found.lower.ravel()[endless], np.inf
    return table
