"""How often a regression's bounds miss, and its checks reject a right model, in small invented tests."""

import argparse
from dataclasses import dataclass

import numpy as np
import pandas as pd

import wearout
from wearout.distributions import family_named

METHODS = ["calibrated", "likelihood", "wald"]
# Log life falls by 1 for each unit of load, and the use condition is a load of 0.
SPREAD, SLOPE = np.log(0.5), -1.0


@dataclass(frozen=True)
class Design:
    family: str
    loads: tuple[float, ...]
    each: int
    # At the median load this share is expected to fail before the test stops. 1 is no censoring.
    failing: float = 1.0
    # Each load stops at this failure.
    stop_at: int = 0
    inspections: int = 0
    idle_terms: int = 0

    def __str__(self) -> str:
        words = [f"{len(self.loads)} × {self.each} units"]
        words += [f"stopped when {self.failing:.0%} would fail at the middle load"] * (self.failing < 1)
        words += [f"each load stopped at failure {self.stop_at}"] * bool(self.stop_at)
        words += [f"{self.inspections} inspections"] * bool(self.inspections)
        return ", ".join(words + [f"{self.idle_terms + 1} terms"] * bool(self.idle_terms))


LOADS = (1, 1.5, 2)
DESIGNS = (
    Design("weibull", LOADS, 3),
    Design("weibull", LOADS, 2, idle_terms=1),
    Design("weibull", LOADS, 5, idle_terms=3),
    Design("weibull", LOADS, 8, stop_at=3),
    Design("weibull", LOADS, 6, failing=0.5),
    Design("weibull", (2, 2.5, 3, 3.5), 10, failing=0.5),
    Design("weibull", LOADS, 40, failing=0.05),
    Design("weibull", LOADS, 10, failing=0.7, inspections=4),
    Design("lognormal", LOADS, 6, failing=0.5),
    Design("loglogistic", LOADS, 10, failing=0.5),
    Design("birnbaum_saunders", LOADS, 5, failing=0.8),
)


def quantile(design: Design, load: np.ndarray | float, share: np.ndarray | float) -> np.ndarray:
    family = family_named(design.family)
    return np.exp(SLOPE * load + family.offset(family.standard.score(np.log1p(-share)), SPREAD))


def simulated(design: Design, samples: int, rng: np.random.Generator) -> pd.DataFrame:
    shape = (samples, len(design.loads), design.each)
    load = np.broadcast_to(np.array(design.loads, float)[:, None], shape)
    life, end = quantile(design, load, rng.random(shape)), np.inf
    if design.stop_at:
        end = np.sort(life, axis=2)[:, :, [design.stop_at - 1]]
    elif design.failing < 1:
        end = quantile(design, np.median(design.loads), design.failing)
    columns = {
        "time": np.minimum(life, end),
        "status": np.where(life > end, "suspended", "failed"),
        "load": load,
    }
    if design.inspections:
        gap = end / design.inspections
        columns["time"] = np.where(life > end, end, np.floor(life / gap) * gap)
        columns["time_end"] = np.where(life > end, np.nan, columns["time"] + gap)
        columns["status"] = np.where(life > end, "suspended", "interval")
    columns |= {f"idle{term}": rng.normal(size=shape) for term in range(design.idle_terms)}
    sample = np.arange(samples).repeat(life[0].size)
    return pd.DataFrame({"sample": sample, **{name: values.ravel() for name, values in columns.items()}})


def line(design: Design, samples: int, rng: np.random.Generator) -> str:
    at = {"load": 0} | {f"idle{term}": 0 for term in range(design.idle_terms)}
    options = {"family": design.family, "linear": list(at), "at": at, "intervals": METHODS, "by": "sample"}
    results = wearout.analyse(simulated(design, samples, rng), kind="regression", **options)

    def rows(quantity: str, method: str) -> pd.DataFrame:
        return results.query("quantity == @quantity and method == @method").dropna(subset="estimate")

    def misses(quantity: str, method: str, truth: float) -> str:
        found = rows(quantity, method)
        return f"{100 * (found['lower'] > truth).mean():.1f} / {100 * (found['upper'] < truth).mean():.1f}"

    def rejections(quantity: str, method: str) -> str:
        p_values = rows(quantity, method)["p_value"]
        return f"{100 * (p_values < 0.05).mean():.1f}" if len(p_values) else "–"

    lives = rows("b_life", METHODS[0])
    cells = [
        *(design.family, str(design)),
        *(misses("b_life", method, quantile(design, 0, 0.1)) for method in METHODS),
        misses("coefficient:load", METHODS[0], SLOPE),
        *(rejections(*test) for test in (("common_shape", "bartlett"), ("lack_of_fit", "f_test"))),
        f"{samples - len(lives)}, {lives[['lower', 'upper']].isna().any(axis=1).sum()}",
    ]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000)
    samples = parser.parse_args().samples
    print(
        "| Family | Test | B10, calibrated | Likelihood ratio | Wald | Slope, calibrated | Shape check | "
        "Fit check | No estimate, no bound |\n" + "|-" * 9 + "|"
    )
    for number, design in enumerate(DESIGNS):
        print(line(design, samples, np.random.default_rng([2, number])), flush=True)
