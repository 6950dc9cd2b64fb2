"""Invented lifetimes, and a likelihood written with SciPy alone to check the library's against."""

import numpy as np
import pandas as pd
from scipy import optimize, stats

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood

# Each family's textbook form, with a set of parameters that puts lives near 100.
SCIPY = {
    "weibull": (lambda shape, scale: stats.weibull_min(shape, scale=scale), {"shape": 1.8, "scale": 100}),
    "lognormal": (lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)), {"mu": 4.5, "sigma": 0.6}),
    "loglogistic": (lambda shape, scale: stats.fisk(shape, scale=scale), {"shape": 3, "scale": 90}),
    "exponential": (lambda rate: stats.expon(scale=1 / rate), {"rate": 0.01}),
    "gamma": (lambda shape, scale: stats.gamma(shape, scale=scale), {"shape": 2.5, "scale": 40}),
    "inverse_gaussian": (
        lambda mu, shape: stats.invgauss(mu / shape, scale=shape),
        {"mu": 100, "shape": 300},
    ),
    "birnbaum_saunders": (
        lambda shape, scale: stats.fatiguelife(shape, scale=scale),
        {"shape": 0.6, "scale": 90},
    ),
    "half_normal": (lambda sigma: stats.halfnorm(scale=sigma), {"sigma": 120}),
    "normal": (lambda mu, sigma: stats.norm(mu, sigma), {"mu": 100, "sigma": 20}),
    "gumbel": (lambda mu, sigma: stats.gumbel_l(mu, sigma), {"mu": 110, "sigma": 10}),
}


def truth(family):
    form, parameters = SCIPY[family]
    return form(**parameters)


def watched(lives, end=np.inf):
    """Records of units watched from new until `end`."""
    return pd.DataFrame(
        {"time": np.minimum(lives, end), "status": np.where(lives <= end, "failed", "suspended")}
    )


def mixed_records(family, units, rng):
    """Exact, suspended, left and interval rows, with late entry and counts."""
    life = truth(family)
    entry = np.where(rng.random(units) < 0.3, life.ppf(rng.uniform(0.02, 0.3, units)), 0)
    age = life.isf(np.where(entry > 0, life.sf(entry), 1) * rng.uniform(0, 0.999, units))
    status = rng.choice(["failed", "suspended", "left", "interval"], units, p=[0.5, 0.2, 0.1, 0.2])
    before, after = entry + (age - entry) * rng.uniform(0.6, 1, units), age * rng.uniform(1.05, 1.4, units)
    return pd.DataFrame(
        {
            "time": np.select([status == "failed", status == "left"], [age, after], before),
            "status": status,
            "time_end": np.where(status == "interval", after, np.nan),
            "entry": entry,
            "count": rng.integers(1, 4, units),
        }
    )


def batch(*samples):
    frames = [records.assign(group=f"{i:05}") for i, records in enumerate(samples)]
    return Lifetimes.from_records(pd.concat(frames, ignore_index=True).fillna({"entry": 0, "count": 1}))[1]


def watched_batch(lives, end=np.inf):
    """A sample for each row of `lives`."""
    records = watched(lives.ravel(), np.broadcast_to(end, lives.shape).ravel())
    return Lifetimes.from_records(records.assign(group=np.arange(len(lives)).repeat(lives.shape[1])))[1]


def fitted(family, *samples):
    return maximum_likelihood(family_named(family), batch(*samples))


@np.errstate(all="ignore")
def scipy_loglik(life, records):
    time, status = records["time"].to_numpy(), records["status"].to_numpy()
    entry = np.asarray(records.get("entry", 0 * time))
    at_entry = np.where(entry > 0, life.sf(entry), 1)
    chance = np.select(
        [status == "failed", status == "suspended", status == "left"],
        [life.pdf(time), life.sf(time), at_entry - life.sf(time)],
        life.sf(time) - life.sf(np.asarray(records.get("time_end", time))),
    )
    return float(np.sum(np.asarray(records.get("count", 1)) * np.log(chance / at_entry)))


def scipy_maximum(family, records):
    """The parameters and log-likelihood that a simplex search finds, starting from the truth."""
    form, start = SCIPY[family]
    found = optimize.minimize(
        lambda logs: -scipy_loglik(form(*np.exp(logs)), records),
        np.log(list(start.values())),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10},
    )
    return dict(zip(start, np.exp(found.x), strict=True)), -found.fun


def row(results, quantity, **keys):
    """The one results row with this quantity and these other columns."""
    chosen = results[results["quantity"] == quantity]
    for column, value in keys.items():
        chosen = chosen[chosen[column] == value]
    assert len(chosen) == 1, chosen
    return chosen.iloc[0]
