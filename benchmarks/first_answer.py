"""How long one small data set keeps its owner waiting: in Python, and from the command line."""

import resource
import subprocess
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from _timing import print_heading, print_ratio, timed
from reliability.Fitters import Fit_Everything

import wearout

FANS = Path(__file__).resolve().parents[1] / "data" / "genfan.csv"
NO_OUTPUT = dict.fromkeys(
    (
        "print_results",
        "show_histogram_plot",
        "show_PP_plot",
        "show_probability_plot",
        "show_best_distribution_probability_plot",
    ),
    False,
)


def beside_fit_everything(name: str, ends: np.ndarray) -> None:
    lives = 1000 * np.random.default_rng(1).weibull(1.8, len(ends))
    failed = lives <= ends
    records = pd.DataFrame({"time": np.minimum(lives, ends), "status": failed * 1})
    ours, results = timed(lambda: wearout.analyse(records), 3)
    suspended = ends[~failed] if not failed.all() else None
    theirs, fits = timed(lambda: Fit_Everything(lives[failed], suspended, **NO_OUTPUT), 3)
    shape = results.query("model == 'weibull' and quantity == 'shape'")["estimate"].iloc[0]
    difference = abs(shape / fits.Weibull_2P_beta - 1)
    print_ratio(f"analyse, n = 200, {name}", "reliability, Fit_Everything", (ours, theirs), 1, difference)
    if not difference < 1e-3:
        sys.exit("The answers do not agree.")


def cpu_seconds(*arguments: str) -> float:
    """The least of five runs of a new Python, each in an empty folder."""
    times = []
    for _ in range(5):
        with TemporaryDirectory() as folder:
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
            times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


def main() -> None:
    warnings.simplefilter("ignore")
    print_heading()
    beside_fit_everything("70% suspended", np.random.default_rng(2).uniform(10, 1100, 200))
    beside_fit_everything("complete", np.full(200, np.inf))
    imports = cpu_seconds("-c", "import pandas, scipy.stats, matplotlib.pyplot")
    report = cpu_seconds("-m", "wearout", "report", str(FANS))
    print(f"\nA report on 70 rows takes {report / imports:.2f} times the imports (at most 2).")


if __name__ == "__main__":
    main()
