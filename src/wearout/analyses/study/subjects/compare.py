"""Studies of `kind: compare`."""

from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.compare.comparisons import unmistakable
from wearout.analyses.compare.equality import p_value_rows
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.analyses.compare.result_rows import RATIO, RECOMMENDED
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance, lifetime_records, run_trial
from wearout.analyses.study.laws import Law, alike
from wearout.analyses.study.studied import studied_options
from wearout.analyses.study.subjects import lives
from wearout.analyses.study.subjects.subject import Drawn, Key, Subject, size_if
from wearout.data.labelled_records import label_meant
from wearout.errors import InputError
from wearout.goodness.distance import TESTS

_OF_EQUALITY = {
    WEIBULL: ["equal_scales", "equal_distributions", "log_rank"],
    INVERSE_GAUSSIAN: ["equal_means"],
    TOTALS: ["equal_scales"],
}
_OTHERS = {
    WEIBULL: ["b_life_ratio", "shape", "scale", "b_life", "mean_life"],
    INVERSE_GAUSSIAN: ["mu", "shape"],
    TOTALS: ["scale", "mean_life"],
}
# The share failed at a Weibull's scale, whatever its shape.
_AT_SCALE = -100 * np.expm1(-1)


class Compare(Subject):
    kind = "compare"
    checks = ("equal_shapes", *TESTS)

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = studied_options(given)
        family = lives.family_to_fit(
            given, INVERSE_GAUSSIAN if options.model == INVERSE_GAUSSIAN else WEIBULL
        )
        labels = sorted(records["label"].unique())
        samples = [records[records["label"] == label] for label in labels]
        return lives.fitted_lives(samples, [family] * len(labels), given) | {"labels": labels}

    def prepare(self) -> None:
        options, self.labels = self.options, [group.label for group in self.groups]
        if len(self.groups) < 2:
            raise InputError('a comparison needs groups. List their sizes, as in "n: [10, 10]".')
        self.laws = self.truths(Law.of)
        for group in self.groups:
            lives.check_trial(group)
            if group.is_censored and options.model != WEIBULL:
                raise InputError(f'the model {options.model} takes no "censoring". Leave it out.')
        for label in filter(None, [options.reference, *options.predict_from]):
            if label_meant(label, self.labels) is None:
                raise InputError(f'of: the groups are {", ".join(self.labels)}, not "{label}". See "labels".')
        # The truths of the group, or of the pair, that each part is about.
        named = {unmistakable(label): law for label, (law, _) in zip(self.labels, self.laws, strict=True)}
        self.parts = {"": list(named.values())} | {name: [law] for name, law in named.items()}
        self.parts |= {f"{one} vs {other}": [named[one], named[other]] for one in named for other in named}

    def scorable(self) -> list[str]:
        model = self.options.model
        predicted = ["predicted_total"] if self.options.predict else []
        return [*_OF_EQUALITY[model], RATIO[model], *_OTHERS[model], *predicted]

    def scored(self) -> list[str]:
        checks = self.checks if self.options.goodness_tests else ()
        predicted = ["predicted_total"] if self.options.predict else []
        return list(self.asked or [*_OF_EQUALITY[self.options.model], *predicted, *checks])

    def preferred(self) -> list[Any]:
        return [
            RECOMMENDED[self.options.model][1],
            "cat_wald",
            "cat_score",
            "generalised_p",
            "parametric_bootstrap",
        ]

    def draw(self, chance: Chance) -> Drawn:
        trials = [run_trial(chance, group, *laws) for group, laws in zip(self.groups, self.laws, strict=True)]
        future = None
        if self.options.predict:
            labels = [label_meant(label, self.labels) for label in self.options.predict_from] or self.labels
            if len(laws := {self.parts[unmistakable(str(label))][0] for label in labels}) == 1:
                future = laws.pop().lives(chance.exponential(self.options.predict)).sum(axis=1)
        return Drawn(lifetime_records(chance, trials, self.labels), future)

    @property
    def rows_per_sample(self) -> int:
        return super().rows_per_sample + (self.options.predict or 0)

    def analyse(self, records: pd.DataFrame) -> pd.DataFrame:
        if not self._wants_only_equality:
            return super().analyse(records)
        return p_value_rows(records, SimpleNamespace(**dict(self.options), series=self.options.series))

    def true_value(self, key: Key, drawn: Drawn) -> Any:
        laws = self.parts[key.part]
        if key.quantity == "predicted_total":
            return drawn.hidden
        if key.quantity in ("scale_ratio", "mean_ratio", "b_life_ratio"):
            return self._life(laws[0], key) / self._life(laws[1], key)
        if len(laws) > 1 or key.estimator not in ("mle", "total"):
            return None
        is_true = lives.is_family(laws[0], WEIBULL if key.model == TOTALS else key.model)
        return lives.life_value(laws[0], key, has_parameters=is_true)

    def hypothesis(self, key: Key) -> str:
        laws = self.parts[key.part]
        if key.quantity in ("equal_scales", "equal_means", "scale_ratio", "mean_ratio"):
            return size_if(alike([self._life(law, key) for law in laws]))
        if key.quantity in ("equal_distributions", "log_rank"):
            return size_if(len(set(self.laws)) == 1)
        if key.quantity == "equal_shapes":
            return size_if(alike([law.parameters.get("shape", law.spread) for law in laws]))
        if key.quantity in TESTS:
            return size_if(lives.includes(key.model, laws[0]) and not any(odd for _, odd in self.laws))
        return ""

    def seconds(self) -> float:
        options, groups = self.options, len(self.groups)
        each_replicate = {WEIBULL: 3e-5 + 2e-6 * self.rows_per_sample, INVERSE_GAUSSIAN: 5e-7 * groups}
        tests = 2e-3 + options.replicates * each_replicate.get(options.model, 0)
        return tests if self._wants_only_equality else 0.03 + tests * groups

    @property
    def _wants_only_equality(self) -> bool:
        return set(self.scored()) <= set(_OF_EQUALITY[self.options.model])

    def _life(self, law: Law, key: Key) -> float:
        """What the model compares the groups by."""
        if key.quantity == "b_life_ratio":
            return law.b_life(key.at)
        return law.b_life(_AT_SCALE) if self.options.model == WEIBULL else law.mean
