"""Studies of `kind: life`."""

from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance, lifetime_records, run_trial, withdrawals_of
from wearout.analyses.study.laws import Law, alike
from wearout.analyses.study.studied import studied_options
from wearout.analyses.study.subjects import lives
from wearout.analyses.study.subjects.subject import Drawn, Key, Subject, size_if
from wearout.distributions import COMPOUND_NAMES
from wearout.distributions.known_shape import KnownShapeWeibull
from wearout.errors import InputError
from wearout.estimation.unbiased import as_bmoppe, reliability_variance
from wearout.goodness.distance import TESTS


class Life(Subject):
    kind = "life"
    takes_groups = False
    checks = TESTS

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = studied_options(given)
        family = lives.family_to_fit(given, options.fitted_families, options.coefficients)
        if options.shape and family.name == "weibull":
            family = KnownShapeWeibull(options.shape)
        return lives.fitted_lives([records], [family], given)

    def prepare(self) -> None:
        (self.group,) = self.groups
        ((self.law, self.outliers),) = self.truths(Law.of)
        lives.check_trial(self.group)
        if self.options.costs:
            raise InputError('of: a study cannot score a replacement age. Leave out "costs".')
        leaving = {} if self.group.time else withdrawals_of(self.group)
        for unit in self.options.withdrawn:
            if unit.rank > leaving.get(unit.stage, 0):
                raise InputError(
                    f'of, withdrawn: "censoring" withdraws {leaving.get(unit.stage, 0):,} units at stage '
                    f"{unit.stage:,}, so there is no rank {unit.rank:,}. Change one of them."
                )

    def scorable(self) -> list[str]:
        options = self.options
        predicted = [unit.quantity for unit in options.withdrawn]
        at_times = ["reliability", "failure_probability", "density", "reliability_variance"]
        own = self.law.family
        known = {"shape"} if options.shape and own.name == "weibull" else set()
        return [
            *([options.lead[0]] if options.requirement else []),
            *predicted,
            options.lead[0],
            *(["b_life"] if options.asked_b_lives else []),
            *(at_times if options.asked_times else []),
            *(name for name in own.parameters if self._is_true(own.name) and name not in known),
            "mean_life",
            *(["expected_failures"] if options.horizon else []),
            *(["sigma_test"] if options.known_sigma else []),
        ]

    def preferred(self) -> list[Any]:
        options = self.options
        ranks = [unit.rank for unit in options.withdrawn]
        names = [*options.fitted_families, "mle", *options.estimators, *options.intervals, "calibrated"]
        return [*names, options.lead[1], *ranks]

    def draw(self, chance: Chance) -> Drawn:
        trial = run_trial(chance, self.group, self.law, self.outliers)
        return Drawn(lifetime_records(chance, [trial]), trial)

    def analyse(self, records: pd.DataFrame) -> pd.DataFrame:
        results, options = super().analyse(records), self.options
        # Each sample has one verdict. Those that counts settle, for want of a fit, are scored with the rest.
        lead = [options.fitted_families[0], "mle", options.intervals[0]]
        results.loc[results["quantity"] == "requirement", ["model", "estimator", "method"]] = lead
        # Samples without a fit get exponential bounds instead. They are no fair test of that method.
        has_own = {
            "calibrated": "exponential" in options.fitted_families and "calibrated" in options.intervals,
            "predictive": lead[0] == "exponential",
        }
        is_fallback = (results["model"] == "exponential") & results["method"].isin(
            [method for method, is_own in has_own.items() if not is_own]
        )
        return results[~is_fallback | results["quantity"].str.startswith("withdrawn")]

    def true_value(self, key: Key, drawn: Drawn) -> Any:
        if key.model not in self.options.fitted_families:
            return None
        for unit in self.options.withdrawn:
            if (unit.quantity, unit.rank) == (key.quantity, key.at):
                return drawn.hidden.withdrawn_life(unit.stage, unit.rank)
        if key.quantity == "expected_failures":
            return drawn.hidden.failures_within(key.at)
        if key.quantity == "reliability_variance":
            family = as_bmoppe(self.law.family)
            if not (family and self._is_true(key.model)) or self.outliers:
                return None
            return reliability_variance(family, self.group.n, np.exp(-self.law.location), key.at)
        return lives.life_value(self.law, key, has_parameters=self._is_true(key.model))

    def hypothesis(self, key: Key) -> str:
        if key.quantity == "sigma_test":
            return size_if(self._is_true(key.model) and alike([key.at, self.law.parameters["sigma"]]))
        if key.quantity not in TESTS:
            return ""
        shape = self.options.shape if key.model == "weibull" else None
        holds = lives.includes(key.model, self.law, self.options.coefficients, shape)
        return size_if(holds and not self.outliers)

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        return lives.meets(self.law, self.options.requirement)

    def seconds(self) -> float:
        options, units = self.options, self.group.n
        simulations = ("bootstrap" in options.intervals) + bool(options.goodness_tests)
        refits = options.replicates * simulations + 30 * len(options.tunings)
        each_family = (4e-4 + 2e-6 * units) * len(options.intervals) + refits * (1e-5 + 5e-7 * units)
        predictions = 5e-4 * len(options.withdrawn) + 5e-3 * bool(options.horizon)
        compounds = 0.03 * len(set(options.fitted_families) & set(COMPOUND_NAMES))
        return each_family * len(options.fitted_families) + predictions + compounds

    def _is_true(self, model: str) -> bool:
        options = self.options
        if model not in options.fitted_families or not lives.is_family(self.law, model, options.coefficients):
            return False
        return not (options.shape and model == "weibull") or alike(
            [options.shape, self.law.parameters["shape"]]
        )
