"""The rows of the unbiased estimator, for the families that have one."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from wearout.analyses.life.bmoppe import BELOW_ZERO
from wearout.analyses.stress_strength.sides import Pairs
from wearout.distributions.bmoppe_total import Total
from wearout.estimation.unbiased import GivenTotal, as_bmoppe, why_not_unbiased
from wearout.estimation.unbiased_interference import chance_above, true_variance, variance_estimate
from wearout.results import rows

_TOO_FEW = "No estimate: the variance needs at least 3 stresses and 3 strengths."


def unbiased_rows(pairs: Pairs) -> Iterator[pd.DataFrame]:
    families = [family for fits in pairs.fits.values() if (family := as_bmoppe(fits.family))]
    if not families:
        return
    sides = list(zip(families, pairs.fits.values(), strict=True))
    of_stress, of_strength = (why_not_unbiased(family, fits.data) for family, fits in sides)
    reasons = np.where(of_stress == "", of_strength, of_stress)
    totals = [fits.data.total(fits.data.lower) for _, fits in sides]
    for sample, label in enumerate(pairs.labels):
        found = partial(rows, group=label, model=families[0].name, estimator="umvue")
        if reasons[sample]:
            yield found(quantity=["reliability", "failure_probability"], note=reasons[sample])
            continue
        given = [
            GivenTotal(family, int(fits.data.units[sample]), total[[sample]])
            for (family, fits), total in zip(sides, totals, strict=True)
        ]
        rates = [np.exp(-fits.location[sample]) for _, fits in sides]
        # The smaller chance is the one that is integrated, so that the variance keeps its digits.
        order = 1 if chance_above(*given)[0] < 0.5 else -1
        upper, lower = given[::order]
        smaller = chance_above(upper, lower)[0]
        variances, note = [np.nan, np.nan], _TOO_FEW
        if min(upper.units, lower.units) >= 3:
            laws = Total(upper.family, upper.units), Total(lower.family, lower.units)
            variances, note = [variance_estimate(upper, lower)[0], true_variance(*laws, *rates[::order])], ""
        yield found(
            quantity=["reliability", "failure_probability"],
            estimate=[1 - smaller, smaller][::order],
            se=np.sqrt(variances[0]) if variances[0] >= 0 else np.nan,
            note=BELOW_ZERO if variances[0] < 0 else "",
        )
        yield found(
            quantity="reliability_variance",
            estimate=variances,
            method=["unbiased", "at_fitted_rate"],
            note=note,
        )
