"""Studies of `kind: rate`. Each group is one record of a sample."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.rate.options import ESTIMATE, RateOptions
from wearout.analyses.rate.pools import NO_SCATTER, Pools
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance, outlying, planned_ends, run_trial
from wearout.analyses.study.groups import Group
from wearout.analyses.study.laws import Law, alike, number
from wearout.analyses.study.subjects.lives import check_trial
from wearout.analyses.study.subjects.subject import POWER, Drawn, Key, Subject, size_if
from wearout.analyses.validation import checked
from wearout.errors import InputError
from wearout.estimation.merged_records import gamma_shape

MOST_RECORDS = 1000


class Rate(Subject):
    kind = "rate"
    default_family = "exponential"
    checks = ("equal_rates",)

    @classmethod
    def settled(cls, design: Design) -> tuple[Any, list[Group]]:
        options, groups = super().settled(design)
        # A total does not show how many units it came from, so its failures alone are a design.
        return options, [replace(group, n=group.n or group.failures) for group in groups]

    @classmethod
    def keeps_size(cls, copied: Design, design: Design) -> bool:
        # Totals do not say how many units there were, so a new end to the test starts afresh.
        is_restated = design.censoring not in ((), copied.censoring) and len(copied.n) == 1
        return super().keeps_size(copied, design) and not is_restated

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = checked(RateOptions, {k: v for k, v in given.of.items() if k != "kind"}, "of")
        totals = Pools.of(records, with_labels=False).totals
        failures, exposure = totals.total_failures[0], totals.total_exposure[0]
        shape = gamma_shape(totals)[0] if options.shape == ESTIMATE else options.shape
        if not given.truth and (not failures or np.isnan(shape)):
            why = NO_SCATTER if failures else 'there are no failures. Give "truth".'
            raise InputError(f"the data give no truth to simulate from: {why}")
        rate = shape * failures / exposure
        truth = {"family": "exponential"} if shape == 1 else {"family": "gamma", "shape": shape}
        found = {} if given.truth else {"truth": truth | {"rate": rate}}
        if not options.stopped_at_failure:
            return found | {"n": 1, "censoring": {"time": exposure}}
        is_merged = options.shape != ESTIMATE or len(totals.failures) > MOST_RECORDS
        return found | {"n": int(failures) if is_merged else totals.failures.astype(int)}

    def prepare(self) -> None:
        self.laws = self.truths(_law)
        for group, laws in zip(self.groups, self.laws, strict=True):
            if group.inspections or group.lost:
                raise InputError('censoring: totals have no "inspections" or "lost" times. Leave them out.')
            if not group.is_timed:
                check_trial(group)
            elif group.failures or any(law.family.name != "exponential" for law in laws if law):
                raise InputError(
                    'censoring: with a fixed "time", failed units are replaced and the truth is exponential. '
                    'For another family, or a set number of "failures", leave "time" out.'
                )
        self.noun = "unit" if any(group.is_censored for group in self.groups) else "failure"
        self.means = [law.mean for law, _ in self.laws]
        if not alike(self.means):
            self.options = self.options.model_copy(update={"goodness_tests": True})

    def scorable(self) -> list[str]:
        if not alike(self.means):
            return ["equal_rates"]
        tests = ["rate_test"] if self.options.rate else []
        return [*tests, "mtbf", "rate", *(["shape"] if self.options.shape == ESTIMATE else [])]

    def preferred(self) -> list[Any]:
        return ["student", "exact_lr", "poisson", "equal_tailed"]

    def draw(self, chance: Chance) -> Drawn:
        drawn = [_totals(chance, group, *laws) for group, laws in zip(self.groups, self.laws, strict=True)]
        failures, hours = np.array(drawn, dtype=float).transpose(1, 2, 0).reshape(2, -1)
        blank = pd.Categorical([""] * len(hours))
        groups = chance.groups(np.arange(len(chance)).repeat(len(drawn)))
        return Drawn(
            pd.DataFrame(
                {"group": groups, "failures": failures, "hours": hours, "label": blank, "unit": blank}
            )
        )

    def true_value(self, key: Key, drawn: Drawn) -> Any:
        return self._values().get(key.quantity)

    def hypothesis(self, key: Key) -> str:
        if key.quantity == "rate_test":
            rate = self._values().get("rate")
            return size_if(alike([rate, self.options.rate])) if rate else POWER
        return size_if(alike(self.means)) if key.quantity == "equal_rates" else ""

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        return self.means[0] >= self.options.requirement.mtbf * (1 - 1e-12) if alike(self.means) else None

    def seconds(self) -> float:
        return 3e-4 + 2e-7 * self.rows_per_sample + 1e-6 * self.options.replicates * (len(self.groups) > 1)

    def _values(self) -> dict[str, float]:
        if not alike(self.means):
            return {}
        law, mean, shape = self.laws[0][0], self.means[0], self.options.shape
        if shape != ESTIMATE:
            return {"mtbf": mean, "rate": shape / mean}
        if law.family.name not in ("gamma", "exponential"):
            return {"mtbf": mean}
        shape = law.parameters.get("shape", 1.0)
        return {"mtbf": mean, "rate": shape / mean, "shape": shape}


def _law(truth: Mapping[str, Any]) -> Law:
    """This kind speaks of a gamma's rate and of an MTBF, so a truth may too."""
    entries = dict(truth)
    for family, name, own in (("gamma", "rate", "scale"), ("exponential", "mtbf", "rate")):
        if entries["family"] == family and own not in entries and number(name, entries.get(name, 0)) > 0:
            entries[own] = 1 / number(name, entries.pop(name))
    return Law.of(entries)


def _totals(chance: Chance, group: Group, law: Law, outliers: Law | None) -> tuple[Any, np.ndarray]:
    if not group.is_timed:
        trial = run_trial(chance, group, law, outliers)
        return trial.failed.sum(axis=1), trial.seen.sum(axis=1)
    units = group.n or 1
    hours = planned_ends(chance, group, units)
    means = np.where(outlying(chance, group, units), (outliers or law).mean, law.mean)
    expected = np.minimum((hours / means).sum(axis=1), 1e18)
    return [rng.poisson(mean) for rng, mean in zip(chance.streams, expected, strict=True)], hours.sum(axis=1)
