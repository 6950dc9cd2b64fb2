"""The diagnose stage: residuals, local influence, and the fit without the most influential units."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.cases import case_contents, case_notes, empty_cases
from wearout.analyses.regression.deletion import deletion_rows
from wearout.analyses.regression.groups import Batch, Group, groups_and_batches
from wearout.analyses.regression.parameters import effect_rows
from wearout.analyses.regression.residuals import envelope_rows, residual_rows
from wearout.analyses.regression.stored_fits import fitted_batches, stored_fits
from wearout.analyses.regression.stress_curves import empty_curves, stress_curves
from wearout.diagnostics.local_influence import Influence, local_influence
from wearout.estimation.regression.design import Design
from wearout.estimation.regression.fits import Fits
from wearout.results import Tables, rows, stack

# Of more cases, an even spread of half as many is listed, with the most influential.
MOST_CASES_LISTED = 600
_LEADERS = 10


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    results: list[pd.DataFrame] = []
    cases, curves = [empty_cases(records)], [empty_curves()]
    batches = groups_and_batches(records, options)[1] if options.wants_diagnostics else []
    for batch, fits in fitted_batches(batches, earlier["fits"], options):
        results += _line_rows(batch, fits)
        for row, sample in enumerate(fits.samples):
            fit, group, design = fits.take([row]), batch.groups[sample], batch.designs[sample]
            listed, influence = _influence(fit, group, design)
            results += envelope_rows(fit, group, options)
            results += residual_rows(fit, group, design, listed)
            results += influence
            results += deletion_rows(batch, fit, _most_influential(influence), options)
            cases.append(case_contents(group, listed))
            curves += stress_curves(batch, fit, listed, options)
        if "normal" in options.other_families:
            gaussian = stored_fits(earlier["fits"], batch, "normal", options.link)
            for row, sample in enumerate(gaussian.samples):
                results += envelope_rows(gaussian.take([row]), batch.groups[sample], options)
    return {
        "results": stack(results),
        "cases": pd.concat(cases, ignore_index=True),
        "curves": pd.concat(curves, ignore_index=True),
    }


def _line_rows(batch: Batch, fits: Fits) -> Iterator[pd.DataFrame]:
    return effect_rows(batch, fits, [term for term in batch.designs[0].linear if not term.levels])


def _influence(fit: Fits, group: Group, design: Design) -> tuple[np.ndarray, list[pd.DataFrame]]:
    """The cases that are listed, and their rows."""
    length = len(group.data.count)
    spread = np.linspace(0, length - 1, MOST_CASES_LISTED // 2).astype(int)
    usual = np.arange(length) if length <= MOST_CASES_LISTED else spread
    parts: list[pd.DataFrame] = []
    listed = [usual]
    for influence in local_influence(fit, design.smooth_of):
        leaders = [_largest(values[:length]) for values in (influence.curvature, np.abs(influence.direction))]
        listed.append(np.unique(np.concatenate([usual, *leaders])))
        parts += _influence_rows(fit, group, influence, listed[-1])
    return np.unique(np.concatenate(listed)), parts


def _largest(values: np.ndarray) -> np.ndarray:
    return np.argpartition(values, -min(_LEADERS, len(values)))[-_LEADERS:]


def _influence_rows(
    fit: Fits, group: Group, influence: Influence, cases: np.ndarray
) -> Iterator[pd.DataFrame]:
    found = partial(
        rows, group=group.label, model=fit.model.family.name, estimator="mle", method=influence.scheme
    )
    part = f":{influence.part}" if influence.part else ""
    notes = "" if part else case_notes(group, cases)
    yield found(quantity=f"curvature{part}", at=cases + 1, estimate=influence.curvature[cases], note=notes)
    yield found(quantity=f"leading_direction{part}", at=cases + 1, estimate=influence.direction[cases])
    yield found(quantity=f"largest_curvature{part}", estimate=influence.largest)


def _most_influential(influence: list[pd.DataFrame]) -> np.ndarray:
    """By the weight of a case on all parameters, which comes first."""
    return influence[0].sort_values("estimate", ascending=False, kind="stable")["at"].to_numpy(int) - 1
