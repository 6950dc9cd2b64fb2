"""How often bounds on P(strength > stress) miss the truth. Prints the table of docs/stress_strength.md."""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.family import LocationScaleFamily
from wearout.distributions.interference import Interference
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.interference.bounds import log_odds_bounds
from wearout.inference.interference.margins import Margins

SAMPLES = 2_000
TAIL = 0.05


@dataclass(frozen=True)
class Design:
    family: str
    chance: float
    stresses: int
    strengths: int
    # The widths of the two laws on the family's axis.
    widths: tuple[float, float] = (0.2, 0.1)
    # The strength test stops at the load that this share survives.
    survivors: float = 0.0
    # Or else it stops at this failure.
    last_failure: int | None = None


DESIGNS = [
    Design("weibull", 0.5, 5, 5),
    Design("weibull", 0.95, 5, 5),
    Design("weibull", 0.999, 5, 5),
    Design("weibull", 0.95, 3, 3),
    Design("weibull", 0.999, 10, 10),
    Design("weibull", 0.99, 30, 5, (0.1, 0.2)),
    Design("weibull", 0.99, 5, 30, (0.4, 0.05)),
    Design("weibull", 0.99, 10, 10, survivors=0.5),
    Design("normal", 0.95, 5, 5),
    Design("normal", 0.999, 5, 5, (0.1, 0.1)),
    Design("lognormal", 0.99, 30, 5, (0.1, 0.2)),
    Design("lognormal", 0.99, 10, 10, survivors=0.5),
    Design("loglogistic", 0.99, 5, 5),
    Design("gumbel", 0.99, 5, 5),
    Design("gamma", 0.99, 5, 5, (0.5, 0.3)),
    Design("inverse_gaussian", 0.99, 5, 5, (0.5, 0.3)),
    Design("birnbaum_saunders", 0.99, 5, 5, (0.5, 0.3)),
    Design("exponential", 0.95, 3, 3, (1, 1)),
    Design("half_normal", 0.95, 5, 5, (1, 1)),
    Design("lindley", 0.95, 5, 5),
    Design("akash", 0.95, 5, 10, survivors=0.5),
    Design("weibull", 0.99, 10, 10, last_failure=4),
    Design("weibull", 0.999, 10, 30, survivors=0.9),
]


def simulated_margins(design: Design, samples: int, rng: np.random.Generator) -> Margins:
    family = family_named(design.family)
    origin = 0.0 if family.log_time else 10.0

    def point(gap: float) -> np.ndarray:
        locations = np.array([origin, origin + gap])
        return np.column_stack([locations, locations if family.spread_is_location else np.log(design.widths)])

    def log_odds(gap: float) -> float:
        return Interference(family, family).log_odds(point(gap).reshape(1, 4))[0][0]

    truth = point(optimize.brentq(lambda gap: log_odds(gap) - special.logit(design.chance), -1, 5))
    fits = []
    sides = [(design.stresses, 0.0, None), (design.strengths, design.survivors, design.last_failure)]
    for (location, spread), (units, share, last) in zip(truth, sides, strict=True):
        surviving = -np.sort(-rng.random((samples, units))).ravel()
        survivors = surviving[last - 1 :: units].repeat(units) if last else share
        scores = family.standard.score(np.log(np.maximum(surviving, survivors)))
        values = family.to_time(location + family.offset(scores, np.full_like(scores, spread)))
        upper, ones = np.where(surviving >= survivors, values, np.inf), np.ones_like(values)
        data = Lifetimes(values, upper, 0 * ones, ones, units * np.arange(samples + 1))
        fits.append(maximum_likelihood(family, data))
    both = np.flatnonzero(fits[0].exists & fits[1].exists)
    return Margins(fits[0].take(both), fits[1].take(both))


def misses(design: Design, bounds: np.ndarray) -> str:
    """The percentages of lower and of upper bounds on the wrong side. One that was not found counts too."""
    truth = special.logit(design.chance)
    return (
        f"{100 - 100 * np.mean(bounds[:, 0] <= truth):.1f} / {100 - 100 * np.mean(bounds[:, 1] >= truth):.1f}"
    )


def main(samples: int = SAMPLES) -> None:
    print("| Family | Truth | Stresses, strengths | Calibrated | Likelihood ratio | Wald | Not found |")
    print("|-|-|-|-|-|-|-|")
    for seed, design in enumerate(DESIGNS):
        # The families without closed forms are slower, and get a quarter of the samples.
        is_quick = isinstance(family_named(design.family), LocationScaleFamily)
        margins = simulated_margins(
            design, samples if is_quick else samples // 4, np.random.default_rng(seed)
        )
        calibrated = log_odds_bounds(margins, TAIL)
        wald = margins.log_odds[:, None] + np.outer(margins.log_odds_se, special.ndtri([TAIL, 1 - TAIL]))
        cells = [
            design.family,
            f"{design.chance:g}",
            f"{design.stresses}, {design.strengths}"
            + (f" ({design.survivors:.0%} suspended)" if design.survivors else "")
            + (f" (stopped at failure {design.last_failure})" if design.last_failure else ""),
            *(
                misses(design, bounds)
                for bounds in (calibrated, log_odds_bounds(margins, TAIL, corrected=False), wald)
            ),
            f"{np.isnan(calibrated).sum()}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
