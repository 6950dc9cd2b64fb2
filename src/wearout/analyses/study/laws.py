"""The truths that samples are drawn from."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from wearout.distributions import COMPOUND_NAMES, FAMILY_NAMES, family_named
from wearout.distributions.coefficients import check_coefficients_suit
from wearout.distributions.family import Family
from wearout.errors import InputError, did_you_mean

POWER_LAW = "power_law"
# No file can hold a life below zero. Up to this share of them is left out, and a truth with more is refused.
MOST_BELOW_ZERO = 0.001


@dataclass(frozen=True)
class Law:
    family: Family
    location: float
    spread: float

    @classmethod
    def of(cls, truth: Mapping[str, Any]) -> Self:
        family = drawable(truth["family"])
        check_coefficients_suit([family.name], given="coefficients" in truth, example="[0, 0.1, 1]")
        family = family.with_coefficients(truth.get("coefficients"))
        signed = [definition.name for definition in family.definitions if not definition.positive]
        values = _parameters(truth, family.parameters, signed)
        weights = np.array([[part.location, part.spread] for part in family.definitions])
        sums = [math.log(values[p.name]) if p.positive else values[p.name] for p in family.definitions]
        if family.has_spread:
            location, spread = np.linalg.solve(weights, sums)
        else:
            location = sums[0] / weights[0, 0]
            spread = location if family.spread_is_location else 0.0
        law = cls(family, float(location), float(spread))
        if law.hazard_at_zero > MOST_BELOW_ZERO:
            raise InputError(
                f"{-math.expm1(-law.hazard_at_zero):.2%} of these lives would be below zero. "
                "Lower sigma, or choose a family of positive lives."
            )
        return law

    @cached_property
    def hazard_at_zero(self) -> float:
        return 0.0 if self.family.log_time else -math.log(max(self.reliability(0.0), 1e-300))

    @property
    def parameters(self) -> dict[str, float]:
        sums = {p: p.location * self.location + p.spread * self.spread for p in self.family.definitions}
        return {p.name: math.exp(value) if p.positive else value for p, value in sums.items()}

    @property
    def mean(self) -> float:
        return self.family.to_time(self.location + self.family.mean_offset(np.array([self.spread])))[0]

    @np.errstate(all="ignore")
    def age_at(self, hazard: np.ndarray) -> np.ndarray:
        """The age at which the cumulative hazard reaches this value."""
        offset = self.family.offset(self.family.standard.score(-hazard), np.full(hazard.shape, self.spread))
        return self.family.to_time(self.location + offset)

    def lives(self, exponentials: np.ndarray) -> np.ndarray:
        return self.age_at(self.hazard_at_zero + exponentials).clip(1e-300, 1e300)

    def b_life(self, percent: float) -> float:
        return self.age_at(-np.log1p([-percent / 100]))[0]

    @np.errstate(all="ignore")
    def reliability(self, age: float) -> float:
        return np.exp(self.family.log_survival(*self._at(age)))[0]

    def density(self, age: float) -> float:
        return np.exp(self.family.log_density(*self._at(age)))[0] / (age if self.family.log_time else 1)

    def _at(self, age: float) -> tuple[np.ndarray, np.ndarray]:
        return self.family.to_axis([age]) - self.location, np.array([self.spread])


@dataclass(frozen=True)
class PowerLaw:
    """A repairable system that expects (age / scale) ** shape failures by each age."""

    shape: float
    scale: float

    @classmethod
    def of(cls, truth: Mapping[str, Any]) -> Self:
        # The power law is also known as the Weibull process, and has the same shape and scale.
        if truth["family"] not in (POWER_LAW, "weibull"):
            raise InputError(f'the family of a growth study is {POWER_LAW}, not "{truth["family"]}".')
        values = _parameters(truth, ("shape", "scale" if "scale" in truth else "lambda"))
        with np.errstate(over="ignore"):
            scale = values.get("scale") or np.power(values["lambda"], -1 / values["shape"])
        if not 0 < scale < math.inf:
            raise InputError("with this shape and lambda, the ages are beyond what a number can hold.")
        return cls(values["shape"], float(scale))

    def expected(self, age: Any) -> Any:
        return np.power(age / self.scale, self.shape)

    def age_at(self, expected: np.ndarray) -> np.ndarray:
        return (self.scale * expected ** (1 / self.shape)).clip(1e-300, 1e300)

    def mtbf(self, age: Any) -> Any:
        return age / (self.shape * self.expected(age))


def drawable(name: Any) -> Family:
    if name in COMPOUND_NAMES:
        raise InputError(
            f'a study can fit {name}, but not draw from it. Name a "family" with one or two parameters, such '
            'as weibull; "contamination" mixes in a second.'
        )
    if name not in FAMILY_NAMES:
        raise InputError(f'unknown family "{name}". {did_you_mean(name, FAMILY_NAMES)}')
    return family_named(name)


def alike(values: Sequence[Any]) -> bool:
    """Equal, but for the rounding of the sums that they came from."""
    return bool(np.allclose(values, values[0], rtol=1e-9, atol=0))


def _parameters(
    truth: Mapping[str, Any], names: Sequence[str], signed: Sequence[str] = ()
) -> dict[str, float]:
    if truth.keys() - {"family", "coefficients"} != set(names):
        given = ", ".join(name for name in truth if name not in ("family", "coefficients")) or "none"
        raise InputError(f"{truth['family']} takes {' and '.join(names)}, but was given {given}.")
    values = {name: number(name, truth[name]) for name in names}
    for name, value in values.items():
        if value <= 0 and name not in signed:
            raise InputError(f'"{name}" should be above 0, and {value:g} is not.')
    return values


def number(name: str, given: Any) -> float:
    try:
        value = math.nan if isinstance(given, bool) else float(given)
    except (TypeError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'"{name}" should be a number, and "{given}" is not.')
    return value
