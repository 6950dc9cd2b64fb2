"""Studies of `kind: stress_strength`. The first group is the stress, and the second the strength."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from wearout.analyses.stress_strength.sides import SIDES, side_records
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance, lifetime_records, run_trial
from wearout.analyses.study.groups import Group, groups_of
from wearout.analyses.study.laws import Law
from wearout.analyses.study.studied import studied_options
from wearout.analyses.study.subjects import lives
from wearout.analyses.study.subjects.subject import Drawn, Key, Subject
from wearout.distributions.bmoppe_total import Total
from wearout.distributions.interference import Interference
from wearout.errors import InputError
from wearout.estimation.unbiased import as_bmoppe
from wearout.estimation.unbiased_interference import true_variance


class StressStrength(Subject):
    kind = "stress_strength"

    @classmethod
    def settled(cls, design: Design) -> tuple[Any, list[Group]]:
        options = studied_options(design)
        groups = groups_of(design.model_copy(update={"labels": ()}), SIDES, cls.default_family)
        return options.model_copy(update={side: side for side in SIDES}), groups

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = studied_options(given)
        sides = side_records(records, options)
        if sides["stress"].empty:
            raise InputError(
                f'the data need the groups "{options.stress}" and "{options.strength}". '
                'Name them with "stress" and "strength" in "of".'
            )
        bare = given.model_copy(update={"truth": {k: v for k, v in given.truth.items() if k == "family"}})
        families = [
            lives.family_to_fit(bare, options.family, getattr(options.coefficients, side, None))
            for side in SIDES
        ]
        return lives.fitted_lives([sides[side] for side in SIDES], families, given)

    def prepare(self) -> None:
        self.laws = self.truths(Law.of)
        self.sides = {side: law for side, (law, _) in zip(SIDES, self.laws, strict=True)}
        for group in self.groups:
            lives.check_trial(group)
        if len({law.family.log_time for law in self.sides.values()}) > 1:
            raise InputError("truth: normal and gumbel can be paired only with each other.")

    def scorable(self) -> list[str]:
        parameters = [f"{side}_{name}" for side, law in self.sides.items() for name in law.family.parameters]
        return ["reliability", "reliability_variance", *parameters]

    def preferred(self) -> list[Any]:
        return ["mle", "calibrated"]

    def draw(self, chance: Chance) -> Drawn:
        trials = [run_trial(chance, group, *laws) for group, laws in zip(self.groups, self.laws, strict=True)]
        return Drawn(lifetime_records(chance, trials, SIDES))

    def true_value(self, key: Key, drawn: Drawn) -> Any:
        side, _, parameter = key.quantity.partition("_")
        if key.quantity == "reliability_variance":
            return self._unbiased_variance
        if side in SIDES:
            return self.sides[side].parameters.get(parameter) if self._is_true(side) else None
        return self._reliability

    def hypothesis(self, key: Key) -> str:
        return ""

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        return self._reliability >= self.options.requirement.reliability

    def seconds(self) -> float:
        return 0.02 + 1e-4 * self.rows_per_sample

    def _is_true(self, side: str) -> bool:
        coefficients = getattr(self.options.coefficients, side, None)
        return lives.is_family(self.sides[side], self.options.family, coefficients)

    @cached_property
    def _reliability(self) -> float:
        stress, strength = self.sides.values()
        point = np.array([[stress.location, stress.spread, strength.location, strength.spread]])
        return expit(Interference(stress.family, strength.family).log_odds(point)[0][0])

    @cached_property
    def _unbiased_variance(self) -> float | None:
        totals = [
            Total(family, group.n)
            for group, (side, law) in zip(self.groups, self.sides.items(), strict=True)
            if (family := as_bmoppe(law.family)) and self._is_true(side) and not group.share and group.n > 2
        ]
        if len(totals) < 2:
            return None
        stress_rate, strength_rate = (np.exp(-law.location) for law in self.sides.values())
        return true_variance(totals[0], totals[1], stress_rate, strength_rate)
