"""How often the forecast, the replacement advice and the alarm on worsening parts are wrong, by simulation.

Run with any of: forecast, replacement, worsening. Every sample is a group of one fleet.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats

from wearout.analyses.kind import Version
from wearout.analyses.life import KIND
from wearout.analyses.life.decisions import decision_rows
from wearout.analyses.life.follow_up import follow_up
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.results import stack

WEIBULL = stats.weibull_min(2)


@dataclass(frozen=True)
class Design:
    """The units are watched until `failures` are expected. The horizon is a multiple of that age."""

    name: str
    units: int
    horizon: float
    failures: float = 10
    family: str = "weibull"
    law: Any = WEIBULL
    # "age", "failure", "staggered", "inspected", "inspected once" or "late".
    watch: str = "age"
    samples: int = 4000


FORECASTS = [
    Design("100 units, stopped at an age", 100, 1),
    Design("100 units, stopped at the 10th failure", 100, 1, watch="failure"),
    Design("20 units", 20, 0.5),
    Design("10,000 units", 10_000, 3),
    Design("10,000 units, stopped at the 10th failure", 10_000, 3, watch="failure"),
    Design("10,000 units, shape 0.6", 10_000, 10, law=stats.weibull_min(0.6)),
    Design("1,000 units in 10 cohorts", 1000, 1, watch="staggered"),
    Design("1,000 units, inspected 5 times", 1000, 1, watch="inspected"),
    Design("1,000 units in 10 cohorts, inspected once", 1000, 1, watch="inspected once"),
    Design("1,000 units in 10 cohorts, late entry", 1000, 1, watch="late"),
    Design("1,000 units, 3 failures", 1000, 1, failures=3),
    Design("1,000 units, 100 failures", 1000, 1, failures=100, samples=2000),
    *(
        Design(f"1,000 units, {family}", 1000, 2, family=family, law=law, samples=1500)
        for family, law in {
            "exponential": stats.expon(),
            "lognormal": stats.lognorm(1),
            "loglogistic": stats.fisk(2),
            "gamma": stats.gamma(2),
            "inverse_gaussian": stats.invgauss(0.25),
            "birnbaum_saunders": stats.fatiguelife(0.5),
        }.items()
    ),
]


def drawn(design: Design, rng: np.random.Generator) -> tuple[pd.DataFrame, float]:
    """Counted records, and the horizon."""
    law, cohorts = design.law, 10 if design.watch in ("staggered", "inspected once", "late") else 1
    shares, size = np.arange(1, cohorts + 1) / cohorts, design.units // cohorts
    entered = shares / 2 * (design.watch == "late")

    def chance(age: float) -> np.ndarray:
        return 1 - law.sf(age * shares) / law.sf(age * entered)

    age = optimize.brentq(lambda age: size * chance(age).sum() - design.failures, 1e-9, law.isf(1e-3))
    group = np.arange(design.samples).repeat(cohorts)
    end, entry = np.tile(age * shares, design.samples), np.tile(age * entered, design.samples)
    failed = rng.binomial(size, np.tile(chance(age), design.samples))
    if design.watch == "failure":
        failed[:], end = (
            design.failures,
            law.ppf(rng.beta(design.failures, size - design.failures + 1, len(end))),
        )
    of = np.arange(len(end)).repeat(failed)
    time = law.ppf(rng.uniform(law.cdf(entry[of]), law.cdf(end[of])))
    if design.watch == "failure":
        time[failed.cumsum() - 1] = end
    found = {"time": time, "status": "failed"}
    if design.watch.startswith("inspected"):
        step = end[of] if cohorts > 1 else age / 5
        found = {"time": time // step * step, "time_end": (time // step + 1) * step, "status": "interval"}
    parts = [
        pd.DataFrame({"group": group[of], **found, "entry": entry[of], "count": 1.0}),
        pd.DataFrame(
            {"group": group, "time": end, "status": "suspended", "entry": entry, "count": size - failed}
        ),
    ]
    return labelled(pd.concat(parts, ignore_index=True).query("count > 0")), age * design.horizon


def labelled(records: pd.DataFrame) -> pd.DataFrame:
    groups = records["group"].astype("category").cat.rename_categories("{:06}".format)
    return records.assign(group=groups)


def decided(records: pd.DataFrame, family: str, **asked: object) -> Callable[[str], pd.DataFrame]:
    """Each quantity's rows, for the groups that the family could be fitted to."""
    labels, data = Lifetimes.from_records(records)
    fits = maximum_likelihood(family_named(family), data)
    results = stack(decision_rows(records, fits, labels, KIND.options(**asked), leads=True))
    results = results[results["group"].isin(labels[fits.exists])]
    return lambda quantity: results[results["quantity"] == quantity].set_index("group")


def forecast(rng: np.random.Generator) -> None:
    print("| Design | Samples | Covered | Below | Above | Spares suffice | No bounds |\n|-|-|-|-|-|-|-|")
    for design in FORECASTS:
        records, horizon = drawn(design, rng)
        rows = decided(records, design.family, horizon=horizon, periods=1)
        running = records[records["status"] == "suspended"]
        chance = 1 - design.law.sf(running["time"] + horizon) / design.law.sf(running["time"])
        future = running.assign(failed=rng.binomial(running["count"].astype(int), chance))
        total = rows("expected_failures").dropna(subset="upper")
        failed = future.groupby("group")["failed"].sum().reindex(total.index, fill_value=0)
        below, above = (failed < total["lower"]).mean(), (failed > total["upper"]).mean()
        enough = (failed <= rows("spares")["estimate"][total.index]).mean()
        missing = len(rows("spares")) - len(total)
        shares = " | ".join(f"{share:.1%}" for share in (1 - below - above, below, above, enough))
        print(f"| {design.name} | {len(total):,} | {shares} | {missing} |", flush=True)


def replacement(rng: np.random.Generator) -> None:
    print("| Shape | Units | Age covered | Saving covered | Said to pay | And did not |\n|-|-|-|-|-|-|")
    for shape, units in ((1, 12), (1, 100), (1.5, 12), (1.5, 100), (3, 12), (3, 100)):
        law, ages = stats.weibull_min(shape), np.linspace(0, 30 ** (1 / shape), 300_001)[1:]
        running = integrate.cumulative_trapezoid(law.sf(ages), ages, initial=0) + ages[0]
        savings = 1 - (0.1 + 0.9 * law.cdf(ages)) / running * law.mean()
        best = ages[savings.argmax()] if shape > 1 else np.inf
        records, _ = drawn(
            Design("", units, 0, law=law, watch="failure" if units == 12 else "age", samples=2000), rng
        )
        rows = decided(records, "weibull", costs={"planned": 1, "unplanned": 10})
        age, saving = rows("replacement_age").fillna({"lower": np.inf, "upper": np.inf}), rows("saving")
        true_saving = np.interp(age["estimate"], ages, savings)
        is_sure = rows("chance_of_saving")["estimate"] >= 0.95
        shares = (
            ((age["lower"] <= best) & (best <= age["upper"])).mean(),
            1 - ((true_saving < saving["lower"] - 1e-6) | (true_saving > saving["upper"] + 1e-6)).mean(),
            is_sure.mean(),
            (is_sure & (true_saving <= 0)).mean(),
        )
        print(f"| {shape} | {units} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)


def worsening(rng: np.random.Generator, fleets: int = 200, groups: int = 25, units: int = 100) -> None:
    """Units start at random dates. In a worse group the hazard is four times as high from the first look."""
    print("| Failures before | Groups worse | False discovery rate | Found |\n|-|-|-|-|")
    options = KIND.options(by="part")
    for scale, worse in ((3.9, 0), (3.9, 5), (1.7, 0), (1.7, 5)):
        group = np.arange(fleets * groups).repeat(units)
        age, hazard = rng.uniform(-0.1, 1, len(group)), rng.exponential(size=len(group))
        reached = np.minimum((np.maximum(age, 0) / scale) ** 2, hazard)
        life = scale * np.sqrt(reached + (hazard - reached) / np.where(group % groups < worse, 4, 1))
        versions = []
        for seen in (age, age + 0.25):
            status = np.where(life <= seen, "failed", "suspended")
            records = pd.DataFrame({"group": group, "time": np.minimum(life, seen), "status": status})
            versions.append(Version(labelled(records[seen > 0]), options, stack([])))
        # All fleets are tested in one batch, and then each is adjusted on its own.
        p_values = follow_up(*versions)[1].query("quantity == 'new_failures'")["p_value"].fillna(1)
        flagged = stats.false_discovery_control(p_values.to_numpy().reshape(fleets, groups), axis=1) <= 0.05
        false = flagged[:, worse:].sum(axis=1) / np.maximum(flagged.sum(axis=1), 1)
        rate = f"{false.mean():.1%} ± {stats.sem(false):.1%}"
        power = f"{flagged[:, :worse].mean():.0%}" if worse else ""
        print(f"| {(life <= age).sum() / fleets / groups:.0f} | {worse} | {rate} | {power} |", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (forecast, replacement, worsening)}
    for name in sys.argv[1:] or parts:
        parts[name](np.random.default_rng(1))
