"""Reading clean lifetimes, beside pandas.read_csv in the same run. The data is invented.

Run `python benchmarks/reading.py`. Add `--memory` for the peak memory of ten million rows (Linux).
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
import pandas as pd

from wearout.data import lifetime_records
from wearout.data.dataset import Source
from wearout.data.options import ReadOptions

ROWS, GROUPS, REPEATS = 1_000_000, 10_000, 7
BY_GROUP = ReadOptions(by=("group",))


def fleet() -> pd.DataFrame:
    rng = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "time": 1000 * rng.weibull(2, ROWS),
            "status": np.where(rng.random(ROWS) < 0.5, "failed", "suspended"),
            "group": np.repeat([f"part {number}" for number in range(GROUPS)], ROWS // GROUPS),
        }
    )


def best_times(*tasks: Callable[[], object]) -> np.ndarray:
    """The tasks take turns, so that a busy machine slows them alike. Elapsed, then CPU time."""
    seconds = np.empty((REPEATS, len(tasks), 2))
    for repeat, position in np.ndindex(REPEATS, len(tasks)):
        start = np.array([perf_counter(), process_time()])
        tasks[position]()
        seconds[repeat, position] = [perf_counter(), process_time()] - start
    return seconds.min(axis=0)


def pandas_read(content: bytes) -> pd.DataFrame:
    return pd.read_csv(BytesIO(content))


def compare_speed(words: pd.DataFrame) -> None:
    codes = words.assign(
        status=(words["status"] == "failed").astype(int), group=words["group"].factorize()[0]
    )
    named = words.assign(id=[f"SN{number:07}" for number in range(ROWS)])
    frames = {
        "words": words,
        "words, shuffled": words.sample(frac=1, random_state=1),
        "ids": named,
        "ids, shuffled": named.sample(frac=1, random_state=1),
        "integer codes": codes,
        "all integers": codes.assign(time=np.ceil(codes["time"]).astype(int)),
    }
    print(f"{ROWS:,} rows in {GROUPS:,} groups, best of {REPEATS}")
    for name, frame in frames.items():
        content = frame.to_csv(index=False).encode()
        peer, from_file, from_frame = best_times(
            partial(pandas_read, content),
            partial(lifetime_records.read, [Source("fleet.csv", content)], BY_GROUP),
            partial(lifetime_records.read, frame, BY_GROUP),
        )
        print(
            f"{name:16} pandas.read_csv {1000 * peer[1]:4.0f} ms of CPU | elapsed and CPU ratios: "
            f"CSV {(from_file / peer).round(2)}, DataFrame {(from_frame / peer).round(2)}"
        )


def measure_memory(frame: pd.DataFrame) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fleet.csv")
        header, body = frame.to_csv(index=False).encode().split(b"\n", 1)
        path.write_bytes(header + b"\n" + body * 10)
        subprocess.run([sys.executable, __file__, "--peak-of", path], check=True)


def print_peak(path: Path) -> None:
    content = path.read_bytes()
    records = lifetime_records.read([Source(path.name, content)], BY_GROUP).records
    # getrusage would count the parent's peak too.
    kilobytes = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    print(
        f"{len(records):,} rows, a file of {len(content) / 1e6:.0f} MB: peak {kilobytes * 1024 / 1e6:.0f} MB"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", action="store_true")
    parser.add_argument("--peak-of", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peak_of:
        print_peak(arguments.peak_of)
    elif arguments.memory:
        measure_memory(fleet())
    else:
        compare_speed(fleet())
