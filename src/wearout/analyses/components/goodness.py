"""The goodness stage: test the family and the signature together against the systems' lives."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.components.fits import Stored, reasons
from wearout.analyses.life.goodness import POOR_FIT, distance_test_rows
from wearout.goodness.distance import TESTS
from wearout.goodness.ranking import aicc
from wearout.results import Tables, rows, stack, warning_rows


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    stored = Stored.of(records, options, earlier["fits"])
    mle, labels = stored.fits(), stored.labels
    criterion = aicc(mle)
    note = np.where(mle.exists & np.isnan(criterion), "Too few systems for AICc.", reasons(mle))
    results = [
        rows(
            group=labels,
            model=options.family,
            estimator="mle",
            quantity="aicc",
            estimate=criterion,
            note=note,
        )
    ]
    if options.wants_goodness_tests:
        tests = stack(distance_test_rows(mle, labels, options))
        rejected = tests[(tests["quantity"] == TESTS[0]) & (tests["p_value"] <= POOR_FIT)]
        notes = [
            f"These lives do not look like those of this system with {mle.family.title} components "
            f"(Anderson-Darling p = {row.p_value:.2g}). Outliers, a mix of components or a wrong structure "
            f"can cause this{', as can rounded times' if 'tied' in row.note else ''}."
            for row in rejected.itertuples()
        ]
        results += [tests, warning_rows(rejected["group"].to_numpy(), "poor_fit", notes)]
    return {"results": stack(results)}
