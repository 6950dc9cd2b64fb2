"""How often the bounds for failure modes, and Weibayes bounds, miss: for docs/modes.md and docs/weibayes.md.

python benchmarks/modes_coverage.py [SAMPLES]
"""

import sys
import time

import numpy as np
import pandas as pd
from _lives import misses
from scipy import optimize

import wearout
from wearout.numerics.streams import stream

# Each mode's Weibull shape and scale.
MODES = {"seal": (0.8, 1500), "wear": (4, 300), "crack": (2, 900)}
# The modes at work, units, the age at which the test stops, and the time between inspections.
DESIGNS = ((2, 15, 400, 0), (2, 40, 300, 0), (2, 200, 150, 0), (3, 40, 300, 0), (2, 100, 300, 100))
AGE = 150


def analysed(lives: np.ndarray, end: float, step: float = 0, **options: object) -> pd.DataFrame:
    """`lives` has an axis for the modes, the samples and the units."""
    life, mode = lives.min(axis=0).ravel(), np.array(list(MODES))[lives.argmin(axis=0).ravel()]
    lot = np.arange(lives.shape[1]).repeat(lives.shape[2])
    data = pd.DataFrame(
        {"lot": lot, "time": life.clip(max=end), "status": np.where(life < end, "failed", "suspended")}
    )
    if step:
        data["time"] = data["time"] // step * step
        data["time_end"] = (data["time"] + step).where(life < end)
        data["status"] = data["status"].replace("failed", "interval")
    return wearout.analyse(data.assign(mode=mode) if len(lives) > 1 else data, by="lot", **options)


def hazard(age: float, modes: list[tuple[float, float]]) -> float:
    return sum((age / scale) ** shape for shape, scale in modes)


def b10(modes: list[tuple[float, float]]) -> float:
    return optimize.brentq(lambda age: hazard(age, modes) + np.log(0.9), 0, 1e4)


def modes_table(samples: int) -> None:
    print(
        "| Modes | Units | Failures | Inspected | B10 | Reliability | Gain | Single fit's B10 | ms a group |"
        f"\n|{'-|' * 9}"
    )
    for number, units, end, step in DESIGNS:
        modes, rng = list(MODES.values())[:number], stream(1, "modes", number, units)
        lives = np.array([scale * rng.weibull(shape, (samples, units)) for shape, scale in modes])
        started = time.process_time()
        results = analysed(lives, end, step, times=[AGE]).set_index(["model", "quantity"]).sort_index()
        cost = 1000 * (time.process_time() - started) / samples
        truths = {
            ("all modes", "b_life"): b10(modes),
            ("all modes", "reliability"): np.exp(-hazard(AGE, modes)),
            ("without: seal", "life_gain"): b10(modes[1:]) / b10(modes),
            ("weibull", "b_life"): b10(modes),
        }
        cells = [
            misses(*results.loc[key, ["lower", "upper"]].to_numpy().T, true) for key, true in truths.items()
        ]
        failures = (lives.min(axis=0) < end).sum() / samples
        print(
            f"| {number} | {units} | {failures:.0f} | {'yes' if step else 'no'} | "
            f"{' | '.join(cells)} | {cost:.0f} |",
            flush=True,
        )


def weibayes_table(samples: int) -> None:
    print("\n| Failures expected | True shape 2 | True shape 1.5 | True shape 3 |\n|-|-|-|-|")
    for expected in (0.5, 3.2, 10):
        cells = []
        for shape in (2, 1.5, 3):
            lives = stream(1, "weibayes", str(expected)).weibull(shape, (1, samples, 20))
            results = analysed(lives, (-np.log1p(-expected / 20)) ** (1 / shape), shape=2)
            lower = results.query("quantity == 'answer_at_shape' and at == 2")["lower"]
            cells.append(f"{(lower > b10([(shape, 1)])).mean():.1%}")
        print(f"| {expected} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    modes_table(count)
    weibayes_table(count)
