"""The goodness stage: test the family against each side."""

from types import SimpleNamespace

import pandas as pd

from wearout.analyses.life.goodness import POOR_FIT, distance_test_rows
from wearout.analyses.stress_strength.sides import Pairs, of_side, side_records
from wearout.goodness.distance import TESTS
from wearout.results import Tables, stack, warning_rows


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    sides, results = side_records(records, options), []
    if sides["stress"].empty or not options.wants_goodness_tests:
        return {"results": stack([])}
    pairs = Pairs.stored(sides, earlier["fits"], options.family)
    for side, fits in pairs.fits.items():
        tests = stack(distance_test_rows(fits, pairs.labels, options))
        rejected = tests[(tests["quantity"] == TESTS[0]) & (tests["p_value"] <= POOR_FIT)]
        notes = [
            f"The {fits.family.title} family does not fit the {side} well "
            f"(Anderson-Darling p = {row.p_value:.2g}). The bounds assume that it does."
            + (" Many values are tied, and rounding alone can cause this." if "tied" in row.note else "")
            for row in rejected.itertuples()
        ]
        results += [
            of_side(tests, side),
            warning_rows(rejected["group"].to_numpy(), f"poor_{side}_fit", notes),
        ]
    return {"results": stack(results)}
