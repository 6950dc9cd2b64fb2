import numpy as np
import pytest
from pytest import approx

import wearout
from tests.samples import fitted, mixed_records, truth, watched
from wearout.diagnostics.residuals import cox_snell


@pytest.mark.parametrize("seed", range(3))
def test_the_cases_named_are_those_whose_deletion_moves_b10_most(seed):
    rng = np.random.default_rng(seed)
    records = watched(truth("weibull").rvs(25, random_state=rng), rng.uniform(50, 200, 25))
    without = fitted("weibull", *(records.drop(index) for index in records.index))
    b10 = np.array([without.age_at(sample, np.log([0.9]))[0] for sample in range(25)])
    order = np.argsort(-np.abs(np.log(b10 / wearout.fit(records).distribution().ppf(0.1))))
    results = wearout.analyse(records, families="weibull", goodness_tests=False)
    assert results[results.quantity == "influence"].estimate.to_numpy() == approx(b10[order[:3]])


def test_weibull_residuals_add_up_to_the_failures():
    # That is the likelihood equation of the scale, under any censoring.
    fits = fitted("weibull", mixed_records("weibull", 50, np.random.default_rng(1)))
    assert fits.data.total(cox_snell(fits)) == approx(fits.data.failures)
