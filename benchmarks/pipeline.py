"""What the workflow costs when little has changed, and how it grows with the data.

The fleets are invented: Weibull lives with a shape and scale for each part, about 70% of them censored.
"""

import os
import shutil
import subprocess
import sys
import time
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa
from pyarrow import csv

from wearout.runner.project import init

CORES = 2
REPEATS = 3
PARTS_AT_A_TIME = 500
CONFIG = """\
analyses:
  fleet: {kind: life, data: fleet.csv, by: part, unit: hours, requirement: {b_life: 10, at_least: 300}}
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    # Of Snakemake and all its jobs. Other work on the machine hardly changes it.
    cpu_seconds: float
    # Of the largest process: a job, or Snakemake itself.
    gigabytes: float


def snakemake(folder: Path) -> Cost:
    started = time.perf_counter()
    with (folder / "terminal.txt").open("w") as terminal:
        command = [sys.executable, "-m", "snakemake", "--cores", str(CORES)]
        process = subprocess.Popen(command, cwd=folder, stdout=terminal, stderr=terminal)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit((folder / "terminal.txt").read_text())
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    seconds = time.perf_counter() - started
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_per_unit / 1e9)


def typical(costs: list[Cost]) -> Cost:
    return Cost(*map(median, zip(*map(astuple, costs), strict=True)))


def append_records(file: Path, parts: range, rows_each: int, rng: np.random.Generator) -> None:
    part = np.repeat(parts, rows_each)
    shape, scale = 1 + part % 7 / 3, 1000 + 40 * (part % 101)
    life, observed = scale * rng.weibull(shape), scale * rng.uniform(0.05, 1.2, len(part))
    records = {
        "part": pa.array([f"P{number:06}" for number in parts]).take(part - parts.start),
        "time": (np.minimum(life, observed) + 0.1).round(1),
        "status": pa.array(["failed", "suspended"]).take((life > observed).astype(int)),
    }
    is_new = not file.exists()
    with file.open("ab") as stream:
        csv.write_csv(
            pa.table(records), stream, csv.WriteOptions(include_header=is_new, quoting_style="none")
        )


def fleet_project(folder: Path, parts: int, rows_each: int) -> Path:
    folder.mkdir()
    (folder / "config.yaml").write_text(CONFIG)
    init(folder)
    rng = np.random.default_rng(1)
    for first in range(0, parts, PARTS_AT_A_TIME):
        append_records(folder / "fleet.csv", range(first, first + PARTS_AT_A_TIME), rows_each, rng)
    return folder


def show(what: str, ratio: float, target: float, detail: str) -> None:
    verdict = "met" if ratio <= target else "MISSED"
    print(f"  {what:<24} {ratio:6.2f}  at most {target:<5.3g} {verdict:<7} {detail}", flush=True)


def compare(what: str, cost: Cost, base: Cost, target: float) -> None:
    print(what)
    for clock, spent, base_spent in (
        ("elapsed", cost.seconds, base.seconds),
        ("CPU", cost.cpu_seconds, base.cpu_seconds),
    ):
        show(f"{clock} time", spent / base_spent, target, f"{spent:.1f} s and {base_spent:.1f} s")


def main(scratch: Path) -> None:
    (scratch / "Snakefile").touch()
    snakemake(scratch)
    fleet = fleet_project(scratch / "million", parts=10_000, rows_each=100)
    first = snakemake(fleet)

    empty, idle, one_part = [], [], []
    for repeat in range(REPEATS):
        empty.append(snakemake(scratch))
        idle.append(snakemake(fleet))
        append_records(fleet / "fleet.csv", range(repeat, repeat + 1), 20, np.random.default_rng(repeat))
        one_part.append(snakemake(fleet))
    compare("Nothing to do / an empty Snakefile", typical(idle), typical(empty), 2)
    compare("One part's new rows / the first run", typical(one_part), first, 1 / 3)
    compare("Or else: one part's new rows / nothing to do", typical(one_part), typical(idle), 6)
    print("The page for 10,000 groups")
    show("size in MB", (fleet / "reports/fleet/index.html").stat().st_size / 1e6, 5, "")

    for parts, rows_each in ((10_000, 1000), (100_000, 100)):
        large = snakemake(fleet_project(scratch / "large", parts, rows_each))
        compare(f"Ten million rows in {parts:,} groups / one million", large, first, 12)
        show("largest job in GB", large.gigabytes, 2, "")
        shutil.rmtree(scratch / "large")
    print(f"Load average over the last five minutes: {os.getloadavg()[1]:.1f}")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(folder))
