"""Some hundreds of weighted ages in place of many thousands, for the searches of the compound families.

A bin of neighbouring ages gives way to the two that have its first three moments. The bins are narrow both
in rank and in log age, and hold single ages at either end, where a threshold or a small population acts.
"""

import numpy as np
from scipy.special import logit

from wearout.estimation.likelihood import Terms
from wearout.numerics import segments
from wearout.numerics.quadrature import two_point_rule

MOST_KEPT = 600
_LOG_ODDS_OF_A_BIN, _BINS_OF_LOG_AGE = 0.15, 64


@np.errstate(all="ignore")
def thinned(terms: Terms) -> Terms:
    """For terms of one age each, with weights of one sign. A sample of up to `MOST_KEPT` stays as it is."""
    sizes, sample = np.diff(terms.offsets), segments.owners(terms.offsets)
    is_kept = (sizes <= MOST_KEPT)[sample] | (terms.points[0] == 0)
    if is_kept.all():
        return terms
    cases = np.flatnonzero(~is_kept)
    cases = cases[np.lexsort((terms.points[0, cases], sample[cases]))]
    owner, log_age, weight = sample[cases], np.log(terms.points[0, cases]), terms.weight[cases]
    runs = np.append(segments.run_starts(owner), len(owner))
    first, last = (ends.repeat(np.diff(runs)) for ends in (runs[:-1], runs[1:] - 1))
    levels = (
        owner,
        np.floor(logit((np.arange(len(owner)) - first + 0.5) / (last - first + 1)) / _LOG_ODDS_OF_A_BIN),
        np.floor(
            np.nan_to_num((log_age - log_age[first]) / (log_age[last] - log_age[first])) * _BINS_OF_LOG_AGE
        ),
    )
    starts = np.unique(np.concatenate([segments.run_starts(level) for level in levels]))
    points, weights = two_point_rule(log_age, weight, np.append(starts, len(owner)))
    owners = np.append(sample[is_kept], np.tile(owner[starts], 2))
    ages = np.append(terms.points[0, is_kept], np.exp(points))
    weights = np.append(terms.weight[is_kept], weights)
    order = np.flatnonzero(weights)[np.argsort(owners[weights != 0], kind="stable")]
    return Terms(ages[None, order], weights[order], np.searchsorted(owners[order], np.arange(len(sizes) + 1)))
