"""The paper's system, and samples of system lives made by failing each component."""

from pathlib import Path

import numpy as np
import pandas as pd

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.signature import Signature
from wearout.distributions.system import system_of

DATA = Path(__file__).resolve().parents[2] / "data"
ORIGINAL, CONTAMINATED = (DATA / f"system_lifetimes{end}.csv" for end in ("", "_contaminated"))
SIGNATURE = (0.25, 0.25, 0.5, 0.0)
SYSTEM = system_of(family_named("weibull"), Signature(SIGNATURE))


def times_in(path) -> np.ndarray:
    return pd.read_csv(path)["time"].to_numpy()


def system_lives(shape: tuple[int, ...], seed: int = 1, *, weibull_shape: float = 2) -> np.ndarray:
    """One component in series with three in parallel, each of scale 3."""
    lives = 3 * np.random.default_rng(seed).weibull(weibull_shape, (4, *shape))
    return np.minimum(lives[0], lives[1:].max(axis=0))


def records(lives, ends=np.inf) -> pd.DataFrame:
    """A group for each row of `lives`, each unit watched until its `ends`."""
    lives = np.atleast_2d(lives)
    return pd.DataFrame(
        {
            "group": [f"{row:04}" for row in range(len(lives)) for _ in lives[row]],
            "time": np.minimum(lives, ends).ravel(),
            "status": np.where(lives <= ends, "failed", "suspended").ravel(),
        }
    )


def samples(lives, ends=np.inf) -> Lifetimes:
    return Lifetimes.from_records(records(lives, ends))[1]


def failure_number(lives, rank: int) -> np.ndarray:
    return np.sort(np.atleast_2d(lives))[:, [rank - 1]]
