"""The options of `kind: regression`."""

import math
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.life.questions import LifeQuestions, LifeRequirement
from wearout.analyses.option_types import DISTINCT, Age, Percent
from wearout.data.covariate_options import CovariateOptions
from wearout.data.options import ONE_OR_MORE, Label
from wearout.errors import did_you_mean

FAMILIES = ("weibull", "lognormal", "loglogistic", "birnbaum_saunders")
CRITERIA = ("aic", "bic", "ordinary_aic", "ordinary_bic")


def _known_smoothing(value: Any) -> Any:
    """One plain message, where each alternative of the type would give its own."""
    if isinstance(value, dict):
        return {name: _weight(weight) for name, weight in value.items()}
    if value not in CRITERIA:
        raise ValueError(
            f'"{value}" is neither a criterion nor {{column: λ}}. {did_you_mean(value, CRITERIA)}'
        )
    return value


def _weight(given: Any) -> float:
    """YAML reads 1e3 as text."""
    with suppress(TypeError, ValueError):
        if 0 <= (weight := float(given)) < math.inf:
            return weight
    raise ValueError("each λ must be a number from 0 up, as in {load: 10}.")


Smoothing = Annotated[
    Literal["aic", "bic", "ordinary_aic", "ordinary_bic"] | dict[Label, float],
    BeforeValidator(_known_smoothing),
]
Intervals = Annotated[
    tuple[Literal["calibrated", "likelihood", "wald"], ...], Field(min_length=1), ONE_OR_MORE, DISTINCT
]


class RegressionOptions(LifeQuestions, CovariateOptions, Options):
    family: Literal["weibull", "lognormal", "loglogistic", "birnbaum_saunders"] = Field(
        "weibull", description="The distribution of life at any one condition."
    )
    link: Literal["log", "sqrt", "identity"] = Field(
        "log", description="For `birnbaum_saunders`: the function of the mean life that the terms add up to."
    )
    reference: dict[Label, Label] = Field(
        {}, description="`{column: level}` that the other levels are set against. Default: the first by name."
    )
    smoothing: Smoothing = Field("aic", description="The criterion that picks each λ, or `{column: λ}`.")
    edf: Annotated[float, Field(ge=1)] | dict[Label, Annotated[float, Field(ge=1)]] = Field(
        {}, description="Degrees of freedom for every spline, or `{column: edf}`. 1 is a straight line."
    )
    at: Annotated[tuple[Annotated[dict[Label, Label], Field(min_length=1)], ...], ONE_OR_MORE] = Field(
        (), description="Use conditions, each `{column: value}` for every covariate. The first is the answer."
    )
    b_lives: Annotated[tuple[Percent, ...], ONE_OR_MORE, DISTINCT] = Field(
        (10.0,), description="Percentages failed whose ages are wanted at the use conditions."
    )
    times: Annotated[tuple[Age, ...], ONE_OR_MORE, DISTINCT] = Field(
        (), description="Ages at which reliability is wanted at the use conditions."
    )
    requirement: LifeRequirement | None = Field(
        None,
        description="`{b_life, at_least}` or `{time, reliability}`: gets a verdict at each use condition.",
    )
    intervals: Intervals = Field(
        ("calibrated",), description="The interval methods; the first gives the answer and the verdict."
    )
    diagnostics: bool | None = Field(
        None,
        description="Other families, residuals and influence. Default: yes, but not with `by`. "
        "`false` also skips the checks of shape and fit.",
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.link != "log" and self.family != "birnbaum_saunders":
            raise ValueError(
                f'the link {self.link} needs "family: birnbaum_saunders". The others model log life.'
            )
        for other in ("linear", "categorical"):
            if both := [name for name in self.smooth if name in (getattr(self, other) or ())]:
                raise ValueError(f'"{both[0]}" is under both "{other}" and "smooth". Keep it under one.')
        if both := [name for name in self.transform if name in self.categorical]:
            raise ValueError(f'"{both[0]}" is categorical, so it can have no "transform".')
        if self.requirement and not self.at:
            raise ValueError('a "requirement" needs the use conditions, as in "at: {temp: 130}".')
        self._check_splines()
        if self.linear is not None:
            terms = (*self.linear, *self.smooth)
            for name in (name for name in self.transform if name not in terms):
                advice = did_you_mean(name, terms) if terms else ""
                raise ValueError(
                    f'"transform" names "{name}", which is not under "linear" or "smooth". {advice}'
                )
        return self

    def _check_splines(self) -> None:
        named = {option: getattr(self, option) for option in ("smoothing", "edf")}
        named = {option: names for option, names in named.items() if isinstance(names, dict)}
        for option, names in named.items():
            for name in (name for name in names if name not in self.smooth):
                raise ValueError(f'"{option}" names "{name}", which is not under "smooth".')
        if self.edf and not self.smooth:
            raise ValueError('"edf" is for splines, and "smooth" names none.')
        for name in named.get("smoothing", ()):
            if name in named.get("edf", self.smooth):
                raise ValueError(f'"smoothing" and "edf" both set how smooth "{name}" is. Keep one.')

    @property
    def wants_diagnostics(self) -> bool:
        return not self.by if self.diagnostics is None else self.diagnostics

    @property
    def wants_shape_checks(self) -> bool:
        return self.diagnostics is not False

    @property
    def other_families(self) -> tuple[str, ...]:
        """Fitted beside the chosen one. The normal is the Gaussian additive model."""
        if not self.wants_diagnostics:
            return ()
        rivals = () if self.smooth or self.link != "log" else tuple(f for f in FAMILIES if f != self.family)
        return (*rivals, "normal") if self.family == "birnbaum_saunders" else rivals
