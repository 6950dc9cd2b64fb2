"""Plain warnings about what an answer rests on."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import FAR_PAST
from wearout.diagnostics.bend import find_bends
from wearout.distributions import family_named
from wearout.distributions.family import LocationScaleFamily
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.quantities import BLife
from wearout.results import warning_rows

FEW_FAILURES = 20
# A percentage is beyond what the sample can show if it comes to less than this share of one unit.
PART_OF_A_UNIT = 0.2


def caveat_rows(
    fits: Fits, labels: np.ndarray, b_lives: tuple[float, ...], times: tuple[float, ...]
) -> Iterator[pd.DataFrame]:
    data = fits.data
    yield from sample_caveats(fits, labels, {percent: b_life(fits, percent) for percent in b_lives}, times)
    if not fits.family.log_time:
        below_zero = -np.expm1(fits.log_survival(np.arange(len(data)), np.zeros(len(data))))
        yield warning_rows(
            labels[below_zero > 0.001],
            "negative_life",
            [
                f"This {fits.family.title} fit has {share:.1%} of units failing before age zero, so "
                "its early B-lives mean little. A family such as the Weibull has no such fault."
                for share in below_zero[below_zero > 0.001]
            ],
        )
    yield _bends(fits, labels)


def sample_caveats(
    fits: Fits | CompoundFits, labels: np.ndarray, lives: dict[float, np.ndarray], times: tuple[float, ...]
) -> Iterator[pd.DataFrame]:
    """Those that hold in any family. `lives` has the B-lives by percentage."""
    data = fits.data
    few = (data.failures > 0) & (data.failures < FEW_FAILURES)
    yield warning_rows(
        labels[few], "few_failures", [_few_failures(int(count)) for count in data.failures[few]]
    )
    yield warning_rows(
        labels[(data.failures > 0) & (data.failures == data.units)],
        "no_survivors",
        "The data hold no surviving units. That is right if every unit ran to failure. If others are still "
        "running, add them as suspended: without them, life is badly underestimated.",
    )
    yield _extrapolation(fits, labels, lives, times)


@np.errstate(all="ignore")
def b_life(fits: Fits, percent: float) -> np.ndarray:
    quantity = BLife(fits.family, "b_life")
    return quantity.natural(quantity.working(fits.location, fits.spread, np.full(len(fits.data), percent)))


def _few_failures(count: int) -> str:
    return (
        f"Only {count} {'failure' if count == 1 else 'failures'}. The bounds allow for that, but so few "
        "cannot confirm the family. Decide on the bounds, not on the estimate."
    )


def _extrapolation(
    fits: Fits | CompoundFits, labels: np.ndarray, lives: dict[float, np.ndarray], times: tuple[float, ...]
) -> pd.DataFrame:
    data = fits.data
    ages = {f"the B{percent:g} life": life for percent, life in lives.items()}
    ages |= {f"reliability at {_age(time, digits=10)}": np.full(len(data), time) for time in times}
    late = {name: fits.exists & (age > FAR_PAST * data.oldest) for name, age in ages.items()}
    rare = {
        f"the B{percent:g} life": fits.exists & (data.units * percent / 100 < PART_OF_A_UNIT)
        for percent in lives
    }

    def sentence(sample: int) -> str:
        parts = []
        if names := [name for name, applies in late.items() if applies[sample]]:
            parts.append(f"far past the oldest unit ({_age(data.oldest[sample])}) for {' and '.join(names)}")
        if names := [name for name, applies in rare.items() if applies[sample]]:
            parts.append(f"far below what {data.units[sample]:,.0f} units can show for {' and '.join(names)}")
        return f"Extrapolation {', and '.join(parts)}. There the answer rests on the family's shape alone."

    affected = np.flatnonzero(np.logical_or.reduce([*late.values(), *rare.values()])).tolist()
    return warning_rows(labels[affected], "extrapolation", [sentence(sample) for sample in affected])


def _bends(fits: Fits, labels: np.ndarray) -> pd.DataFrame:
    if not (isinstance(fits.family, LocationScaleFamily) and fits.family.has_spread):
        fits = maximum_likelihood(family_named("weibull"), fits.data)
    bends = find_bends(fits)
    bent = np.flatnonzero(np.isfinite(bends.age))
    notes = [
        f"The {fits.family.title} plot bends {'up' if ratio > 1 else 'down'} near {_age(age, digits=2)}. "
        + (
            "That suggests two failure modes, with wear-out taking over."
            if ratio > 1
            else "That suggests two failure modes or a weak batch, or that another family fits better."
        )
        + " A “mode” column gives a fit for each cause, and weibull_mixture under “families” needs none."
        for age, ratio in zip(bends.age[bent], bends.slope_ratio[bent], strict=True)
    ]
    return warning_rows(labels[bent], "bend", notes)


def _age(age: float, *, digits: int = 6) -> str:
    return f"{float(f'{age:.{digits}g}'):,.12g}"
