"""How often the forecast and the saving's bounds miss under a compound family listed first, by simulation."""

import numpy as np
import pandas as pd
from scipy import integrate

import wearout

SAMPLES, HORIZON, RATIO = 300, 400, 0.1
MIXTURE = {"fraction": 0.15, "shape_1": 1.2, "scale_1": 100, "shape_2": 4, "scale_2": 1000}
# The family, its truth, the units, and the oldest age watched.
DESIGNS = [
    ("weibull_mixture", MIXTURE, 100, 1200),
    ("weibull_mixture", MIXTURE, 60, 700),
    ("weibull3", {"shape": 2, "scale": 1000, "threshold": 300}, 100, 900),
    ("weibull_defective", {"shape": 1.5, "scale": 400, "fraction": 0.1}, 200, 800),
]


def measured(family: str, truth: dict[str, float], units: int, oldest: float) -> str:
    law, rng = getattr(wearout.distributions, family)(**truth), np.random.default_rng(0)
    lives, ends = (
        law.ppf(rng.random((SAMPLES, units))),
        oldest * np.ceil(np.arange(1, units + 1) * 5 / units) / 5,
    )
    data = pd.DataFrame(
        {
            "sample": np.arange(SAMPLES).repeat(units),
            "time": np.minimum(lives, ends).ravel(),
            "status": (lives <= ends).ravel(),
        }
    )
    costs = {"planned": RATIO, "unplanned": 1}
    results = wearout.analyse(data, by="sample", families=family, horizon=HORIZON, periods=1, costs=costs)
    results = results[results["model"] == family]
    total, spares, age, saving = (
        results[results["quantity"] == name].set_index("group").rename(index=int).sort_index()
        for name in ("expected_failures", "spares", "replacement_age", "saving")
    )
    failed = ((lives > ends) & (lives <= ends + HORIZON)).sum(axis=1)
    bounded, priced = total[["lower", "upper"]].notna().all(axis=1), saving["lower"].notna()
    below, above = (failed < total["lower"])[bounded].mean(), (failed > total["upper"])[bounded].mean()
    covered = ""
    if priced.any():
        grid = np.linspace(0, 20_000, 100_001)
        run = integrate.cumulative_trapezoid(law.sf(grid), grid)
        true = np.interp(age["estimate"], grid[1:], 1 - (1 - (1 - RATIO) * law.sf(grid[1:])) * run[-1] / run)
        covered = f"{(~((true < saving['lower']) | (true > saving['upper'])))[priced].mean():.1%}"
    return (
        f"| `{family}` | {units} | {data['status'].sum() / SAMPLES:.0f} | {bounded.mean():.0%} | "
        f"{below:.1%} | {above:.1%} | {(failed <= spares['estimate'])[bounded].mean():.1%} | {covered} |"
    )


if __name__ == "__main__":
    print("| Family | Units | Failures | With bounds | Below | Above | Spares suffice | Saving covered |")
    print("|-|-|-|-|-|-|-|-|")
    for design in DESIGNS:
        print(measured(*design), flush=True)
