"""Each estimator's fits, and the table in which the estimate stage hands them on."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from wearout.analyses.components.options import MLE, Estimator
from wearout.analyses.life.stored_fits import COVARIANCE, fits_table
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.signature import Signature
from wearout.distributions.system import System, system_of
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.robust.divergence import (
    DivergenceFits,
    Level,
    Refusal,
    is_too_steep,
    minimum_divergence,
)

LEVELS: dict[str, Level] = {"mde_system": "system", "mde_component": "component", "mde_kernel": "kernel"}


def system_family(options: Any) -> System:
    signature = (
        Signature(options.signature) if options.signature else Signature.from_cut_sets(options.cut_sets)
    )
    return system_of(family_named(options.family), signature)


def fitted_by(estimator: Estimator, mle: Fits) -> Fits:
    return minimum_divergence(mle, estimator.tuning, LEVELS[estimator.name]) if estimator.tuning else mle


def reasons(fits: Fits) -> np.ndarray:
    """Why there is no estimate, less what the fitter says of other families."""
    return (
        pd.Series(fits.reasons)
        .str.replace(r" (An exponential fit|Only a one-sided).*", "", regex=True)
        .to_numpy(object)
    )


def table_of(labels: np.ndarray, estimator: Estimator, fits: Fits) -> pd.DataFrame:
    refusal = fits.refusal if isinstance(fits, DivergenceFits) else int(Refusal.NONE)
    return fits_table(labels, fits).assign(estimator=estimator.name, tuning=estimator.tuning, refusal=refusal)


@dataclass(frozen=True)
class Stored:
    labels: np.ndarray
    system: System
    likelihood: Likelihood
    table: pd.DataFrame

    @classmethod
    def of(cls, records: pd.DataFrame, options: Any, table: pd.DataFrame) -> Self:
        (labels, data), system = Lifetimes.from_records(records), system_family(options)
        return cls(labels, system, Likelihood(system, data), table)

    def fits(self, estimator: Estimator = MLE) -> Fits:
        chosen = (self.table["estimator"] == estimator.name) & (self.table["tuning"] == estimator.tuning)
        stored = self.table[chosen].set_index("group").loc[self.labels]
        location, spread, loglik, obstacle, refusal = (
            stored[name].to_numpy() for name in ("location", "spread", "loglik", "obstacle", "refusal")
        )
        covariance = stored[COVARIANCE].to_numpy()[:, [[0, 1], [1, 2]]]
        if estimator.tuning:
            return DivergenceFits(self.likelihood, location, spread, covariance, loglik, obstacle, refusal)
        return Fits(self.likelihood, location, spread, covariance, loglik, obstacle)

    def is_unreliable(self, estimator: Estimator) -> np.ndarray:
        if not estimator.tuning:
            return np.zeros(len(self.labels), dtype=bool)
        return is_too_steep(self.fits(), self.fits(estimator), estimator.tuning, LEVELS[estimator.name])
