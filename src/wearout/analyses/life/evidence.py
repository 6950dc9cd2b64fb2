"""Whether the data call for a compound family. One that they do not call for is left out of the ranking."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.estimation.compounds.fits import CompoundFits
from wearout.goodness.ranking import aicc
from wearout.results import rows, warning_rows

PREFERRED, NOT_PREFERRED = "preferred", "not preferred"
UNRANKED = "Not ranked: the evidence for its further parameters is too weak."


def evidence(fits: CompoundFits, weibull_loglik: np.ndarray) -> np.ndarray:
    """The likelihood-ratio statistic. The Weibull lies on the family's edge, so it is not chi-square."""
    return np.where(fits.is_at_edge, 0.0, 2 * (fits.loglik - weibull_loglik))


def is_preferred(fits: CompoundFits, statistic: np.ndarray, best_plain_aicc: np.ndarray) -> np.ndarray:
    """A lognormal sample, say, also bends on Weibull paper, so the plain families must be beaten too."""
    return (statistic > fits.family.evidence) & (aicc(fits) < best_plain_aicc)


def evidence_rows(
    fits: CompoundFits, labels: np.ndarray, statistic: np.ndarray, preferred: np.ndarray, *, leads: bool
) -> Iterator[pd.DataFrame]:
    yield rows(
        group=labels,
        model=fits.family.name,
        estimator="mle",
        quantity="evidence",
        at=fits.family.evidence,
        estimate=statistic,
        method="likelihood_ratio",
        note=np.where(fits.exists, np.where(preferred, PREFERRED, NOT_PREFERRED), fits.reasons),
    )
    if leads:
        yield warning_rows(
            labels[fits.exists & ~preferred],
            "no_evidence",
            f"The answer comes from the {fits.family.title} because it is listed first, but a plainer family "
            "explains the data about as well. Its further parameters may be fitting chance.",
        )
