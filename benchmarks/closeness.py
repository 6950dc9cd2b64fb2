"""Closeness against direct simulation, on random cases far wider than those of the tests."""

import sys
import time

import numpy as np
from scipy import stats

import wearout

CASES = int(sys.argv[1]) if len(sys.argv) > 1 else 300
DRAWS = 200_000
FAMILIES = ("weibull", "lognormal", "loglogistic", "exponential", "normal", "gumbel", "birnbaum_saunders")
FORMS = ("rank", "progressive", "upper_record", "lower_record", "weights")


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def pair(rng, form):
    """Two variables, and draws of their shares surviving. All but the weighted are of one sample."""
    if form == "weights":
        alpha, gamma, k, number = (log_uniform(rng, 0.3, 300) for _ in range(4))
        draws = rng.beta(gamma, alpha, DRAWS), np.exp(-rng.gamma(number, 1 / (k + number / 5), DRAWS))
        return [{"alpha": alpha, "gamma": gamma}, {"gamma": k + number / 5, "delta": number}], draws
    if form == "rank":
        n = int(log_uniform(rng, 3, 100_000))
        low = int(rng.integers(1, n))
        high = low + int(log_uniform(rng, 1, n - low + 1))
        first = rng.beta(n - low + 1, low, DRAWS)
        draws = first, first * rng.beta(n - high + 1, high - low, DRAWS)
        return [{"rank": rank, "of": n} for rank in (low, high)], draws
    low, high = sorted(map(int, rng.choice(40, 2, replace=False) + 1))
    if form == "progressive":
        removed = rng.integers(0, 6, 40)
        running = np.cumsum(removed[::-1] + 1)[::-1]
        hazard = np.cumsum(rng.exponential(size=(high, DRAWS)) / running[:high, None], axis=0)
        described = [{"rank": rank, "removed": removed.tolist()} for rank in (low, high)]
        return described, np.exp(-hazard[[low - 1, high - 1]])
    k = int(rng.integers(4, 30))
    hazard = np.cumsum([rng.gamma(low, 1 / k, DRAWS), rng.gamma(high - low, 1 / k, DRAWS)], axis=0)
    draws = np.exp(-hazard) if form == "upper_record" else -np.expm1(-hazard)
    return [{form: number, "k": k} for number in (low, high)], draws


def compare(seed):
    """The error in standard errors, how far the two ways round miss adding up to 1, and the time."""
    rng = np.random.default_rng(seed)
    family = getattr(wearout.distributions, FAMILIES[seed % len(FAMILIES)])
    parameters = {name: log_uniform(rng, 0.25, 8) for name in family.parameters}
    law, form = family(**parameters), FORMS[seed % len(FORMS)]
    described, shares = pair(rng, form)
    first, second = law.isf(np.clip(shares, 1e-300, 1 - 1e-16))
    same_sample = form != "weights" and bool(rng.integers(2))
    second = second if same_sample else rng.permutation(second)
    target = np.quantile((first + second) / 2, rng.uniform(0.1, 0.9))
    aim = {"quantile": float(law.cdf(target))}
    if rng.random() < 0.2:
        aim, target = {"target": {"rank": 2, "of": 3}}, law.ppf(rng.beta(2, 2, DRAWS))

    def chance(one, other):
        baseline = {"family": family.name, **parameters}
        asked = {"baseline": baseline, "first": one, "second": other, "same_sample": same_sample, **aim}
        return wearout.analyse(None, "closeness", **asked).query("quantity == 'closeness'")["estimate"].item()

    start = time.process_time()
    found = chance(*described)
    seconds = time.process_time() - start
    # Unlike the distances, this comparison keeps its digits when both are far below the target.
    wins = np.mean((first < second) == (first + second > 2 * target))
    error = (found - wins) / np.sqrt(max(found * (1 - found), 1 / DRAWS) / DRAWS)
    return error, abs(found + chance(*described[::-1]) - 1), seconds


if __name__ == "__main__":
    errors, gaps, seconds = np.array([compare(seed) for seed in range(CASES)]).T
    print(f"{CASES} cases, {DRAWS:,} draws each; {np.isnan(errors).sum()} without an answer")
    print(f"errors in standard errors: spread {np.nanstd(errors):.2f}, largest {np.nanmax(abs(errors)):.2f}")
    print(f"chance alone gives a largest of about {stats.norm.isf(0.35 / CASES):.1f}")
    print(f"largest |P(A nearer) + P(B nearer) - 1|: {np.nanmax(gaps):.1e}")
    print(f"CPU seconds an analysis: median {np.median(seconds):.3f}, longest {seconds.max():.2f}")
