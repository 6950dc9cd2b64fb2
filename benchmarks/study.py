"""A study on two cores against one, as whole Snakemake runs from an empty cache. Run it on an idle machine.

With --papers, the CPU time of the published tables' largest cells instead.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import wearout
from wearout.runner.project import init

TARGET = 1.7
CONFIG = """\
analyses:
  plan:
    kind: study
    of: {kind: life, intervals: [calibrated, wald]}
    truth: {family: weibull, shape: 2, scale: 1000}
    censoring: {time: 600}
    samples: 40000
    grid: {n: [20, 40, 80, 160]}
"""
INVERSE_GAUSSIAN = {"of": "compare", "n": 8, "samples": 5000, "replicates": 5000}
PUBLISHED = {
    ("Growth, MTBF coverage: 6 cells of 10,000", "mtbf"): {
        "of": "growth",
        "samples": 10_000,
        "grid": [
            {"truth": {"lambda": rate, "shape": shape}, "n": n, "censoring": {"lost": lost}}
            for rate, shape in ((0.5, 1), (0.2, 0.8))
            for n, lost in ((20, 0), (30, 3), (40, 1))
        ],
    },
    ("Growth, ratio coverage: 2 cells of 10,000", "mtbf_ratio"): {
        "of": "growth",
        "truth": {"lambda": [0.5, 0.2], "shape": [1, 1.5]},
        "samples": 10_000,
        "grid": [{"n": [40, 30], "censoring": {"lost": [2, 1]}}, {"n": [30, 30]}],
    },
    ("Inverse Gaussian size: 5,000 samples of 5,000 replicates", "equal_means"): {
        **INVERSE_GAUSSIAN,
        "truth": {"family": "inverse_gaussian", "mu": 2, "shape": [10, 11, 12]},
    },
}


def run_on(cores: int, config: str = CONFIG) -> tuple[float, bytes]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "config.yaml").write_text(config)
        init(folder)
        started = time.perf_counter()
        command = [sys.executable, "-m", "snakemake", "--cores", str(cores)]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if run.returncode:
            sys.exit(run.stdout + run.stderr)
        return time.perf_counter() - started, (folder / "reports/plan/results.csv").read_bytes()


def cores() -> None:
    (one, results), (two, same) = run_on(1), run_on(2)
    if results != same:
        sys.exit("The results differ between one core and two.")
    print(f"A study on 1 core: {one:.1f} s; on 2: {two:.1f} s; the same results.")
    # Starting, planning and drawing the page use one core, so a shorter study gains less.
    print(f"With only 2 samples a cell: {run_on(2, CONFIG.replace('40000', '2'))[0]:.1f} s.")
    print(f"{one / two:.2f} times faster (target {TARGET}): {'met' if one / two >= TARGET else 'MISSED'}")


def papers() -> None:
    for (title, answer), options in PUBLISHED.items():
        started = time.process_time()
        results = wearout.analyse(None, kind="study", **options)
        print(f"\n{title}: {time.process_time() - started:.0f} CPU seconds")
        is_asked = results["group"].str.endswith(answer)
        rates = results[is_asked & results["quantity"].isin(["coverage", "rejection_rate"])]
        print(rates[["group", "method", "estimate", "se"]].round(4).to_string(index=False))


if __name__ == "__main__":
    papers() if "--papers" in sys.argv else cores()
