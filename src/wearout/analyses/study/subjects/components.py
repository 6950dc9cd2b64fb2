"""Studies of `kind: components`. The truth is a component's, and the units are systems."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.components.fits import system_family
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance, lifetime_records, run_trial
from wearout.analyses.study.laws import Law
from wearout.analyses.study.studied import studied_options
from wearout.analyses.study.subjects import lives
from wearout.analyses.study.subjects.subject import Drawn, Key, Subject, size_if
from wearout.distributions.signature import Signature
from wearout.goodness.distance import TESTS


@dataclass(frozen=True)
class _OfSystems(Law):
    signature: Signature

    def lives(self, exponentials: np.ndarray) -> np.ndarray:
        return super().lives(-self.signature.component_log_survival(-exponentials))


class Components(Subject):
    kind = "components"
    takes_groups = False
    checks = TESTS
    noun = "system"

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = studied_options(given)
        of_truth = options.model_copy(update={"family": lives.family_to_fit(given, options.family).name})
        return lives.fitted_lives([records], [system_family(of_truth)], given)

    def prepare(self) -> None:
        (self.group,) = self.groups
        ((self.law, self.outliers),) = self.truths(Law.of)
        lives.check_trial(self.group)

    def scorable(self) -> list[str]:
        options = self.options
        return [
            options.lead[0],
            *(["b_life"] if options.asked_b_lives else []),
            *(["reliability"] if options.asked_times else []),
            "mean_life",
            *(self.law.family.parameters if lives.is_family(self.law, options.family) else []),
        ]

    def preferred(self) -> list[Any]:
        options = self.options
        return [*options.estimators, "calibrated", "bootstrap", "sandwich", options.lead[1], *options.tuning]

    def draw(self, chance: Chance) -> Drawn:
        signature = system_family(self.options).signature
        law, outliers = (
            _OfSystems(own.family, own.location, own.spread, signature)
            for own in (self.law, self.outliers or self.law)
        )
        return Drawn(lifetime_records(chance, [run_trial(chance, self.group, law, outliers)]))

    def true_value(self, key: Key, drawn: Drawn) -> Any:
        return lives.life_value(self.law, key, has_parameters=lives.is_family(self.law, key.model))

    def hypothesis(self, key: Key) -> str:
        is_right = lives.includes(key.model, self.law) and not self.outliers
        return size_if(is_right) if key.quantity in TESTS else ""

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        return lives.meets(self.law, self.options.requirement)

    def seconds(self) -> float:
        options, units = self.options, self.group.n
        refits = options.replicates * (bool(options.simulation) + bool(options.goodness_tests))
        return 4e-3 + 1e-4 * units + len(options.fitted) * (1 + refits) * (3e-4 + 4e-6 * units)
