"""How often a compound family is wrongly preferred, and its bounds miss: the tables of docs/populations.md.

python benchmarks/populations.py [SAMPLES]
"""

import sys

import numpy as np
from _lives import misses, stopped_at

from wearout.analyses.life.evidence import evidence, is_preferred
from wearout.distributions import family_named
from wearout.distributions.compounds import COMPOUNDS
from wearout.estimation.compounds.fits import fit_compound
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.goodness.ranking import aicc
from wearout.inference.compound_bounds import CompoundBounds
from wearout.numerics.streams import stream

# Units, Weibull shape, and the share failed when the test stops.
PLAIN = ((10, 2, 1), (30, 1.2, 1), (30, 4, 1), (100, 2, 1), (50, 2, 0.5), (1000, 2, 0.02))
# The truth, units, the age at which the test stops, and an age at which reliability is asked.
MIXED = {"fraction": 0.25, "shape_1": 1.2, "scale_1": 20, "shape_2": 4, "scale_2": 200}
DESIGNS = (
    ("weibull3", {"shape": 2, "scale": 100, "threshold": 50}, 30, np.inf, 60),
    ("weibull_mixture", MIXED, 60, 250, 100),
    ("weibull_defective", {"shape": 1.5, "scale": 30, "fraction": 0.2}, 100, 80, 15),
)


def wrongly_preferred(samples: int) -> None:
    print(f"| Units | Shape | Failed | {' | '.join(COMPOUNDS)} |\n|{'-|' * 6}")
    for units, shape, failed in PLAIN:
        lives = stream(1, "plain", units, str(shape)).weibull(shape, (samples, units))
        data = stopped_at(lives, (-np.log1p(-failed)) ** (1 / shape) if failed < 1 else np.inf)
        weibull, cells = maximum_likelihood(family_named("weibull"), data), []
        for family in COMPOUNDS.values():
            fits = fit_compound(family, data)
            cells.append(f"{is_preferred(fits, evidence(fits, weibull.loglik), aicc(weibull)).mean():.1%}")
        print(f"| {units:,} | {shape} | {failed:.0%} | {' | '.join(cells)} |", flush=True)


def coverage(samples: int) -> None:
    print(
        f"\n| Family | Units | Fitted | Preferred | B10 | Reliability | Threshold or fraction |\n|{'-|' * 7}"
    )
    for name, truth, units, end, age in DESIGNS:
        law = COMPOUNDS[name](**truth)
        data = stopped_at(law.ppf(stream(1, name).random((samples, units))), end)
        fits, weibull = fit_compound(COMPOUNDS[name], data), maximum_likelihood(family_named("weibull"), data)
        preferred = is_preferred(fits, evidence(fits, weibull.loglik), aicc(weibull))
        bounds, extra = (
            CompoundBounds(fits, "calibrated", 0.025),
            "fraction" if "fraction" in truth else "threshold",
        )
        scored = (
            (bounds.life("b_life", (10,)), law.ppf(0.1)),
            (bounds.life("reliability", (age,)), law.sf(age)),
            (bounds.parameters()[extra], truth[extra]),
        )
        cells = [misses(found.lower[fits.exists], found.upper[fits.exists], true) for found, true in scored]
        print(
            f"| {name} | {units} | {fits.exists.mean():.0%} | {preferred.mean():.0%} | {' | '.join(cells)} |",
            flush=True,
        )


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    wrongly_preferred(count)
    coverage(count)
