"""Chi-square bounds on a constant failure rate. They exist even with no failures."""

import numpy as np
from scipy import special


def rate_bounds(
    failures: np.ndarray,
    exposure: np.ndarray,
    tail: np.ndarray | float,
    *,
    stopped_at_failure: np.ndarray | bool = False,
) -> tuple[np.ndarray, np.ndarray]:
    """Exact when the test stopped at a failure; Garwood's (1936) bounds when it stopped at a time."""
    least = np.where(failures > 0, special.gammaincinv(np.where(failures > 0, failures, 1), tail), 0.0)
    most = special.gammainccinv(np.where(stopped_at_failure & (failures > 0), failures, failures + 1), tail)
    with np.errstate(divide="ignore", invalid="ignore"):
        return least / exposure, most / exposure
