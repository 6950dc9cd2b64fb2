"""Studies of `kind: growth`."""

from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import Samples
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import LABEL_DIGITS, Chance, planned_ends
from wearout.analyses.study.groups import Group, groups_of
from wearout.analyses.study.laws import POWER_LAW, PowerLaw, alike
from wearout.analyses.study.studied import studied_options
from wearout.analyses.study.subjects.lives import ages_and_shares
from wearout.analyses.study.subjects.subject import MIXED, Drawn, Key, Subject, size_if
from wearout.data.repair_records import EVENTS
from wearout.errors import InputError

MOST_FAILURES = 1_000_000


class Growth(Subject):
    kind = "growth"
    default_family = POWER_LAW
    checks = ("laplace", "cramer_von_mises", "common_shape", "common_rate")

    @classmethod
    def settled(cls, design: Design) -> tuple[Any, list[Group]]:
        named = [str(name) for name in design.of.get("ratio") or ()]
        groups = groups_of(design, () if all(map(str.isdigit, named)) else named, POWER_LAW)
        if len(groups) > 1 and not design.of.keys() & {"ratio", "pool"}:
            is_pair = len(groups) == 2 and all(_systems(group) == 1 for group in groups)
            is_fleet = all(group.truth == groups[0].truth for group in groups)
            implied = {"ratio": [group.label for group in groups]} if is_pair else {"pool": is_fleet}
            design = design.overlaid(Design(of=implied))
        return studied_options(design), groups

    @classmethod
    def keeps_size(cls, copied: Design, design: Design) -> bool:
        # One system's failures must not become so many systems.
        return _counts_systems(copied) or not _counts_systems(design)

    @classmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        options = studied_options(given)
        if "count" in records:
            raise InputError(
                'a study needs failure times, not counts. Give "truth" and "n" instead of "data".'
            )
        names = options.ratio or ()
        if missing := set(names) - set(records["system"]):
            raise InputError(f'of, ratio: the data have no system "{min(missing)}".')
        parts = [records[records["system"] == name] for name in names] or [records]
        found = [_fitted_system(part, options.truncation) for part in parts]
        parameters = ("shape",) if "lambda" in given.truth else ("shape", "scale")
        truth = {name: [part[name] for part in found] for name in parameters}
        sizes, schemes = ([part[name] for part in found] for name in ("n", "censoring"))
        return {"truth": {"family": POWER_LAW, **truth}, "n": sizes, "censoring": schemes, "labels": names}

    def prepare(self) -> None:
        self.laws = self.truths(PowerLaw.of)
        for group in self.groups:
            if group.removed or group.inspections or (group.failures and group.time):
                raise InputError('censoring: a growth test ends at a "time" or after so many "failures".')
            if group.fixed_share:
                raise InputError('contamination: each system is an outlier by chance. Leave "fixed" out.')
            if self.options.truncation == "time" and not group.is_timed:
                raise InputError('"truncation: time" needs the end of the test: "censoring: {time: 1000}".')
            if not group.is_timed and _failures(group) < group.lost + 2:
                raise InputError(
                    'a growth test needs two failures at known times. Give their number as "n", '
                    'or the end of the test as "censoring: {time: 1000}".'
                )
        if self.rows_per_sample > MOST_FAILURES:
            raise InputError(f"this truth gives over {MOST_FAILURES:,} failures a sample. Check its unit.")
        # The group of each system, by its name.
        self.systems = {
            group.label if _systems(group) == 1 else f"{group.label}.{number + 1}": place
            for place, group in enumerate(self.groups)
            for number in range(_systems(group))
        }
        for name in self.options.ratio or ():
            if name not in self.systems:
                raise InputError(f'of, ratio: the systems are {", ".join(self.systems)}, not "{name}".')
        self.noun = "system" if any(group.is_timed or group.failures for group in self.groups) else "failure"
        if not self.options.fits_systems and len({law for law, _ in self.laws}) > 1:
            raise InputError('systems with different truths have no pooled one. Add "pool: false" to "of".')

    @property
    def rows_per_sample(self) -> int:
        total = 0.0
        for group, laws in zip(self.groups, self.laws, strict=True):
            end = max([group.time, *group.ages])
            each = max(law.expected(end) for law in laws if law) + 1 if end else _failures(group)
            total += each * _systems(group)
        return int(min(total, 1e18))

    def scorable(self) -> list[str]:
        options = self.options
        return [
            *(["mtbf_ratio", "mtbf_ratio_test"] if options.ratio else []),
            "mtbf",
            *(["mtbf_test"] if options.required_mtbf else []),
            *("shape", "lambda", "mtbf_bias_corrected", "shape_bias_corrected"),
            *(["expected_failures", "projected_mtbf", "reliability"] if options.times else []),
        ]

    def preferred(self) -> list[Any]:
        return ["equal_tailed", "crow", "chi_square", "likelihood", "shortest", "equal_height"]

    def draw(self, chance: Chance) -> Drawn:
        times, is_end, ends = [], [], {}
        for name, place in self.systems.items():
            group, (law, outliers) = self.groups[place], self.laws[place]
            laws = [outliers if odd and outliers else law for odd in chance.uniform(1)[:, 0] < group.share]
            planned = planned_ends(chance, group, 1)[:, 0]
            drawn = [_history(*sample, group) for sample in zip(chance.streams, laws, planned, strict=True)]
            ignores_end = group.is_timed and self.options.truncation == "failure"
            ends[name] = np.array([ages[-2 if ignores_end and len(ages) > 1 else -1] for ages in drawn])
            times += drawn
            is_end += [group.is_timed] * len(chance)
        sizes = [len(ages) for ages in times]
        system, sample = np.divmod(np.arange(len(sizes)).repeat(sizes), len(chance))
        event = np.zeros(len(system), dtype=np.int8)
        event[np.cumsum(sizes) - 1] = is_end
        records = {
            "group": chance.groups(sample),
            "system": pd.Categorical.from_codes(system, pd.Index(list(self.systems))),
            "time": np.concatenate(times),
            "event": pd.Categorical.from_codes(event, pd.Index(EVENTS)),
        }
        return Drawn(pd.DataFrame(records), ends)

    def analyse(self, records: pd.DataFrame) -> pd.DataFrame:
        results = super().analyse(records)
        if len(self.systems) > 1 and any(group.ages or (group.time and group.lost) for group in self.groups):
            # A pool's method then depends on how its ends and failures fell. They are scored as one.
            is_pool = results["group"].str.len() == LABEL_DIGITS
            is_chosen = results["method"].isin(["crow", "chi_square", "likelihood"])
            results.loc[is_pool & is_chosen, "method"] = "default"
        return results

    @np.errstate(all="ignore")
    def true_value(self, key: Key, drawn: Drawn) -> Any:
        quantity = key.quantity.removesuffix("_bias_corrected")
        if quantity == "mtbf_ratio":
            first, second = (self._law(name).mtbf(drawn.hidden[name]) for name in self.options.ratio)
            return second / first
        if not key.part and len({law for law, _ in self.laws}) > 1:
            return None
        law = self._law(key.part)
        # The achieved MTBF is that at the end of the test, so it is as random as that end is.
        mtbf = law.mtbf(drawn.hidden[key.part] if key.part else np.fmax.reduce([*drawn.hidden.values()]))
        values = {
            "mtbf": mtbf,
            "shape": law.shape,
            "lambda": law.expected(1.0),
            "expected_failures": law.expected(key.at),
            "projected_mtbf": law.mtbf(key.at),
            "reliability": np.exp(-key.at / mtbf),
        }
        return values.get(quantity)

    def hypothesis(self, key: Key) -> str:
        laws = [self._law(key.part)] if key.part else [law for law, _ in self.laws]
        is_pure = not any(group.share for group in self.groups)
        if key.quantity in ("mtbf_test", "mtbf_ratio_test"):
            names = self.options.ratio if key.quantity == "mtbf_ratio_test" else [key.part]
            mtbfs = [self._fixed_mtbf(name) for name in names]
            value = mtbfs[-1] / (mtbfs[0] if len(mtbfs) == 2 else 1)
            return MIXED if np.isnan(value) else size_if(alike([value, key.at]))
        nulls = {
            "laplace": all(law.shape == 1 for law in laws),
            "cramer_von_mises": alike([law.shape for law in laws]) and is_pure,
            "common_shape": alike([law.shape for law in laws]) and is_pure,
            "common_rate": len(set(laws)) == 1 and is_pure,
        }
        return size_if(nulls[key.quantity]) if key.quantity in nulls else ""

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        ratio = self.options.required_ratio
        value = self.true_value(key._replace(quantity="mtbf_ratio" if ratio else "mtbf"), drawn)
        return None if value is None else value >= (ratio or self.options.required_mtbf)

    def seconds(self) -> float:
        tests = bool(self.options.ratio) + bool(self.options.requirement)
        return 5e-4 + 2e-3 * tests + 1e-5 * self.rows_per_sample

    def _law(self, system: str) -> PowerLaw:
        return self.laws[self.systems.get(system, 0)][0]

    def _fixed_mtbf(self, system: str) -> float:
        """The true MTBF at the end of the test, or NaN if that differs among the samples."""
        law, groups = self._law(system), [self.groups[self.systems[system]]] if system else self.groups
        # A pool's test ends with that of its last system.
        is_fixed = self.options.truncation != "failure" and all(group.time for group in groups)
        end = max(group.time for group in groups) if is_fixed else 0
        return law.mtbf(end or 1.0) if end or law.shape == 1 else np.nan


def _counts_systems(design: Design) -> bool:
    return any(scheme.time or scheme.ages or scheme.failures for scheme in design.censoring)


def _systems(group: Group) -> int:
    return group.n or 1 if group.is_timed or group.failures else 1


def _failures(group: Group) -> int:
    return group.failures or group.n


def _history(rng: np.random.Generator, law: PowerLaw, end: float, group: Group) -> np.ndarray:
    """One system's failure times, and then the end of its test if that was planned."""
    if group.is_timed:
        total = law.expected(end)
        ages = np.minimum(law.age_at(total * np.sort(1 - rng.random(rng.poisson(total)))), end)
    else:
        ages = law.age_at(np.cumsum(rng.standard_exponential(_failures(group))))
    ages[: group.lost] = np.nan
    return np.append(ages, end) if group.is_timed else ages


def _fitted_system(records: pd.DataFrame, truncation: str) -> dict[str, Any]:
    """Of one system, or of a pool."""
    fits = Samples.of(
        records, SimpleNamespace(truncation=truncation, fits_pools=True, fits_systems=False)
    ).fit()
    if not fits.exists[0]:
        raise InputError(f'the data give no truth to simulate from. {fits.reasons[0]} Give "truth" instead.')
    data, shape = fits.data, fits.shape[0]
    systems, failures = int(data.systems[0]), int(data.failures[0])
    scheme: dict[str, Any] = {"lost": int(failures - data.timed_failures[0]) // systems}
    if not data.all_end_at_failures[0]:
        scheme |= ages_and_shares(*np.unique(data.end[data.end > 0], return_counts=True))
    elif systems > 1:
        scheme["failures"] = max(2, round(failures / systems))
    scale = data.last_end[0] * fits.expected_at_end[0] ** (-1 / shape)
    n = failures if data.is_failure_truncated[0] else systems
    return {"shape": shape, "scale": scale, "n": n, "censoring": scheme}
