"""The speed of a divergence bootstrap, and how the estimators of `components` behave in simulation.

Name the parts to run, or none for all: speed, consistency, errors, coverage, outliers. Speed is in CPU time.
"""

import sys
from time import process_time

import numpy as np
import pandas as pd
from scipy import integrate, optimize

import wearout
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.signature import Signature
from wearout.distributions.system import system_of
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.robust.divergence import minimum_divergence, refit
from wearout.estimation.simulation import draws
from wearout.inference.quantities import Question, parameters
from wearout.inference.refitted import refitted_intervals
from wearout.numerics.quadrature import legendre

SCALE, SHAPE, TUNING, REPLICATES = 3.0, 2.0, 0.5, 250
B10 = SCALE * (-np.log(0.9)) ** (1 / SHAPE)
SIGNATURE = (0.25, 0.25, 0.5, 0.0)
SYSTEM = system_of(family_named("weibull"), Signature(SIGNATURE))
LEVELS = ("system", "component", "kernel")


def system_lives(rng: np.random.Generator, samples: int, systems: int, signature=SIGNATURE) -> np.ndarray:
    """Each component is failed in turn, so nothing of the code under test is used."""
    lives = np.sort(SCALE * rng.weibull(SHAPE, (samples, systems, len(signature))))
    fatal = rng.choice(len(signature), (samples, systems, 1), p=signature)
    return np.take_along_axis(lives, fatal, axis=2)[..., 0]


def censored(lives: np.ndarray, scheme: str, rng: np.random.Generator) -> pd.DataFrame:
    """Every scheme but "none" leaves about a fifth of the usual systems running."""
    ends = {
        "none": np.inf,
        "at a failure": np.sort(lives)[:, [round(0.8 * lives.shape[1]) - 1]],
        "at an age": 3.36,
        "at random": 1.85 * system_lives(rng, *lives.shape),
    }[scheme]
    return pd.DataFrame(
        {
            "group": np.arange(len(lives)).repeat(lives.shape[1]),
            "time": np.minimum(lives, ends).ravel(),
            "status": np.where(lives <= ends, "failed", "suspended").ravel(),
        }
    )


def likelihood_fits(records: pd.DataFrame):
    return maximum_likelihood(SYSTEM, Lifetimes.from_records(records)[1])


def line(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def pair(values: np.ndarray, digits: int = 3) -> str:
    return ", ".join(f"{value:.{digits}f}" for value in values)


def density(time: np.ndarray, scale: float, shape: float) -> np.ndarray:
    """Written out for this one system, as a script would."""
    hazard = (time / scale) ** shape
    working = np.exp(-hazard)
    failed = 1 - working
    return shape / time * hazard * working * (working**3 + 3 * failed * working**2 + 6 * failed**2 * working)


def speed(rng: np.random.Generator) -> None:
    nodes, weights = legendre(64)

    def by_rule(scale: float, shape: float) -> float:
        ages = scale * np.exp((16 * nodes - 13) / shape)
        return 16 / shape * weights @ (ages * density(ages, scale, shape) ** (1 + TUNING))

    def by_quad(scale: float, shape: float) -> float:
        return integrate.quad(lambda time: density(time, scale, shape) ** (1 + TUNING), 0, np.inf)[0]

    def divergence(point: np.ndarray, lives: np.ndarray, integral) -> float:
        return integral(*np.exp(point)) - (1 + 1 / TUNING) * np.mean(density(lives, *np.exp(point)) ** TUNING)

    line("Systems", "Batch (ms)", "SciPy, `quad`", "SciPy, fixed rule", "Median gap in log estimates")
    for systems in (10, 50):
        fits = minimum_divergence(
            likelihood_fits(censored(system_lives(rng, 1, systems), "none", rng)), TUNING
        )
        questions = [Question(quantity, 0.95) for quantity in parameters(SYSTEM.component)]
        refits, times = [], []

        def estimates(data: Lifetimes, truth: np.ndarray, refits: list = refits) -> np.ndarray:
            refits.append(refit(SYSTEM, data, TUNING, "system", truth))
            return refits[-1]

        for _ in range(5):
            start = process_time()
            refitted_intervals(fits, estimates, questions, REPLICATES, np.random.default_rng)
            times.append(process_time() - start)
        # The loops get the same samples, and are not charged for drawing them.
        drawn = draws(fits, 0, REPLICATES, np.random.default_rng(0)).lower.reshape(REPLICATES, -1)
        truth, ratios = [fits.location[0], -fits.spread[0]], []
        for integral in (by_quad, by_rule):
            start = process_time()
            with np.errstate(all="ignore"):
                found = [optimize.minimize(divergence, truth, (lives, integral), "BFGS").x for lives in drawn]
            ratios.append(f"{(process_time() - start) / np.median(times):.0f} times slower")
        gap = np.median(np.abs(np.transpose(found) - refits[0] * [[1], [-1]]))
        line(systems, f"{1000 * np.median(times):.0f}", *ratios, f"{gap:.0e}")


def consistency(rng: np.random.Generator) -> None:
    line("Censoring", "Systems", *(f"`mde_{level}`" for level in LEVELS))
    for scheme in ("at a failure", "at an age", "at random"):
        for systems, samples in ((50, 1000), (500, 400), (5000, 40)):
            mle = likelihood_fits(censored(system_lives(rng, samples, systems), scheme, rng))
            fitted = [minimum_divergence(mle, TUNING, level) for level in LEVELS]
            means = [np.exp([fits.location, -fits.spread]).mean(axis=1) for fits in fitted]
            line(scheme, f"{systems:,}", *map(pair, means))


def errors(rng: np.random.Generator) -> None:
    line("Design", "Tuning", "Mean sandwich error", "Spread of the estimates", "Coverage")
    for systems, scheme, tunings in ((50, "none", (0.01, 0.5, 0.9)), (200, "at a failure", (0.5,))):
        mle = likelihood_fits(censored(system_lives(rng, 4000, systems), scheme, rng))
        for tuning in tunings:
            fits = minimum_divergence(mle, tuning)
            logs, log_se = (
                np.array([fits.location, -fits.spread]),
                np.sqrt(fits.covariance[:, [0, 1], [0, 1]].T),
            )
            covered = np.abs(logs - np.log([[SCALE], [SHAPE]])) < 1.96 * log_se
            cells = (np.exp(logs) * log_se).mean(axis=1), np.exp(logs).std(axis=1), covered.mean(axis=1)
            line(f"{systems}, {scheme}", tuning, *map(pair, cells))


def coverage(rng: np.random.Generator) -> None:
    methods = ("calibrated", "bootstrap", "sandwich", "fisher")
    line("Systems, censoring", "Estimator", *(f"`{method}`" for method in methods))
    for systems, scheme, others in (
        (6, "none", ()),
        (10, "none", ("mde_component", "mde_kernel")),
        (20, "at an age", ()),
        (20, "at random", ()),
        (50, "at a failure", ("mde_component", "mde_kernel")),
    ):
        records, estimators = (
            censored(system_lives(rng, 1000, systems), scheme, rng),
            ("mle", "mde_system", *others),
        )
        results = wearout.analyse(
            records,
            "components",
            by="group",
            signature=SIGNATURE,
            estimators=estimators,
            bootstrap=True,
            replicates=119,
        )
        lives = results[results["quantity"] == "b_life"]
        for estimator in estimators:
            found = [
                lives[(lives["estimator"] == estimator) & (lives["method"] == method)] for method in methods
            ]
            misses = [
                f"{100 * (rows['lower'] > B10).mean():.1f} / {100 * (rows['upper'] < B10).mean():.1f}"
                if len(rows)
                else ""
                for rows in found
            ]
            line(f"{systems}, {scheme}", f"`{estimator}`", *misses)


def outliers(rng: np.random.Generator) -> None:
    line(
        "Systems",
        "Contaminants",
        "An outlier named",
        "Conclusion changed",
        "Error of B10: `mle`, `mde_system`",
    )
    for systems, contaminants, factor in (
        (10, 0, 1),
        (50, 0, 1),
        (10, 1, 10),
        (50, 5, 3),
        (50, 5, 1 / 3),
        (50, 5, 1 / 30),
    ):
        lives = system_lives(rng, 1000, systems)
        lives[:, :contaminants] *= factor
        results = wearout.analyse(censored(lives, "none", rng), "components", by="group", signature=SIGNATURE)
        rows = dict(list(results.groupby("quantity")))
        b10 = rows["b_life"].drop_duplicates(["group", "estimator"])
        error = (np.log(b10["estimate"] / B10) ** 2).groupby(b10["estimator"]).mean() ** 0.5
        line(
            systems,
            f"{contaminants}, lives × {factor:.2g}" if contaminants else "none",
            f"{(rows['outliers']['estimate'] > 0).mean():.1%}",
            f"{(rows['conclusion']['note'] == 'changed').mean():.1%}",
            pair(error[["mle", "mde_system"]], 2),
        )


if __name__ == "__main__":
    for part in (speed, consistency, errors, coverage, outliers):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part(np.random.default_rng(1))
            print()
