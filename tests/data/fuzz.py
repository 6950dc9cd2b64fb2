"""Damaged and scrambled inputs must give records or an InputError, and nothing else.

Run `python tests/data/fuzz.py [--seconds 600] [--seed 1]`. It ends with status 1 if anything else was raised.
"""

import argparse
import gzip
import random
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from io import BytesIO
from pathlib import Path

import openpyxl
import pandas as pd

from wearout import InputError
from wearout.data import labelled_records, population, repair_records, series_records, total_records
from wearout.data.dataset import Source
from wearout.data.options import PopulationOptions
from wearout.pipeline.config import load_config

ROOT = Path(__file__).resolve().parents[2]
# Invented. Each table goes to its own reader more often than to another.
TABLES = [
    (population, "id,time,status,count,group\nA,5,F,1,x\nB,7.5,S,2,y\nA,9,F,1,x"),
    (population, "time,status,time_end,entry,removed\n5,interval,8,1,2\n7,left,,0,0\n9,F,,2,"),
    (population, "Serial,Install date,Failure date,group\nA,31/01/2024,01/03/2024,x\nB,2024-01-01,,y"),
    (population, "id,Failure date\nA,2024-03-01\nB,2024-04-01"),
    (population, "Start,End,Frequency\n*,30,2\n30,60,3\n60,*,9"),
    (population, "Number in State,Last Inspected,State F or S,State End Time\n2,0,F,30\n9,60,S,60"),
    (population, "id,Failure time,Suspension time\nA,50,\nB,,1200\nC,70,"),
    (population, "Hours,Failures,Suspensions\n50,2,\n70,1,5"),
    (population, "id,Hours\nA,50\nB,1200+\nC,<70"),
    (population, "Month,Shipped,2024-02,2024-03,2024-04\n2024-01,100,3,3,5\n2024-02,140,,2,4"),
    (population, "Period,Shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,"),
    (labelled_records, "id,time,status,group\n1,5,F,x\n1,7,S,y\n2,8,F,y"),
    (repair_records, "system,time,event\nA,,failure\nA,5,failure\nA,9,end\nB,4,failure"),
    (repair_records, "system,time,count\nA,5,2\nA,9,0"),
    (repair_records, "system,Installed,Failure date\nA,2024-01-01,2024-02-01\nA,,2024-03-01\nB,2024-01-05,"),
    (repair_records, "system,Date,event,count\nA,2024-01-01,start,\nA,2024-02-01,F,2\nB,2024-01-05,start,"),
    (population, "Installed,Failure date,Removal date\n2024-01-01,9999-12-31,2024-03-01\n2024-01-01,0,"),
    (population, "group,Hours\nx,5 h\nx,8 h\nx Total,13 h\ny,4 h\ny,7 h\ny Total,11 h"),
    (population, "id,Hours,Runout\nA,5:30,x\nB,8,\nC,9,\nMin,5.5,\nMax,9,"),
    (total_records, "id,failures,hours\nA,2,70\nB,0,9\nC,1,5\n,3,84"),
    (total_records, "group,failures,hours\nx,2,7200\ny,0,900\nTotal,2,8100"),
    (series_records, "period,value,group\n2024Q1,5,x\n2024Q2,7,x\n2024Q3,6,x"),
    (series_records, "Year,Month,Claims\n2024,Jan,5\n2024,Feb,7\n2024,Mar,6"),
]
BASES = ["id,start,group\nA,2023-01-13,x\nB,2023-02-01,y\nC,2023-03-01,y", "id,Hours,group\nA,9,x\nZ,80,y"]
ODD = [
    *(
        "",
        " ",
        "*",
        "+",
        ">",
        "-1",
        "0",
        "1e999",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "1,234",
        "9" * 30,
        "²",
        "٣",
    ),
    *(
        "\0",
        '"',
        "\n",
        "é",
        "ポ",
        "Total",
        "45322",
        "0000-00-00",
        "9999-12-31",
        "01/02/03",
        "Jan",
        "2024-W60",
    ),
]
CELLS = sorted({cell for _, text in TABLES for cell in text.replace("\n", ",").split(",")}) + 3 * ODD
OPTIONS = [
    *({"by": "group"}, {"where": {"group": "x"}}, {"date_order": "mdy"}, {"decimal": "comma"}),
    *({"encoding": "cp932"}, {"sheet": "1"}, {"statuses": {"failed": "x"}}, {"return_ages": "exact"}),
    *(
        {"columns": {role: header}}
        for role in ("time", "status", "failures", "shipped")
        for header in ("id", None)
    ),
]
YAML = [*"[]{}:,&*!|>'\"\\#\t\n%?", "<<: ", "&a ", "*a ", "!!set ", "!!binary ", "1e999", "null", "- ", "\0"]


def scrambled(text: str, rng: random.Random) -> list[list[str]]:
    grid = [line.split(",") for line in text.splitlines()]
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        row, at = rng.choice(grid), rng.randrange(len(grid[0]))
        match rng.randrange(7):
            case 0:
                grid.insert(rng.randrange(len(grid) + 1), list(row))
            case 1 if len(grid) > 1:
                grid.remove(row)
            case 2:
                grid = [[*line, rng.choice(CELLS)] for line in grid]
            case 3:
                cell = rng.choice(CELLS)
                grid[1:] = [[*line[:at], cell, *line[at + 1 :]] for line in grid[1:]]
            case _:
                row[at] = rng.choice(CELLS)
    return grid


def damaged(content: bytes, rng: random.Random) -> bytes:
    at = rng.randrange(len(content) + 1)
    patch = rng.randbytes(rng.randrange(4))
    return content[:at] + patch + content[at + rng.choice([len(patch), len(patch), 0, 9, len(content)]) :]


def typed(cell: str) -> object:
    for parse in (float, pd.Timestamp.fromisoformat):
        with suppress(ValueError):
            return parse(cell)
    return cell.replace("\0", "") or None


def as_workbook(grid: list[list[str]], rng: random.Random) -> bytes:
    book, saved, changed = openpyxl.Workbook(), BytesIO(), BytesIO()
    for row in grid:
        book.active.append([*map(typed, row)])
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), rng) if rng.random() < 0.05 else old.read(name))
    return changed.getvalue()


def saved(text: str, name: str, rng: random.Random) -> Source:
    grid, form = scrambled(text, rng), rng.random()
    if form < 0.05:
        content = as_workbook(grid, rng)
    elif form < 0.1:
        headers = [name + " " * at for at, name in enumerate(grid[0])]
        frame = pd.DataFrame(grid[1:], columns=headers)
        content = frame.loc[:, ~frame.columns.duplicated()].to_parquet()
    elif form < 0.13:
        content = damaged(rng.choice(sorted((ROOT / "tests/data/workbooks").iterdir())).read_bytes(), rng)
    else:
        lines = rng.choice(["\n", "\r\n", "\r"]).join(map(rng.choice(",,;\t").join, grid))
        content = lines.encode(rng.choice(["utf-8", "utf-8", "utf-16", "cp932"]), "replace")
        content = gzip.compress(content) if form < 0.18 else content
    return Source(name, damaged(content, rng) if rng.random() < 0.15 else content)


def reading(rng: random.Random) -> Callable[[], object]:
    reader, text = rng.choice(TABLES)
    reader = reader if rng.random() < 0.85 else rng.choice(TABLES)[0]
    files = [saved(text, f"{name}.csv", rng) for name in "abc"[: rng.choice([1, 1, 2, 3])]]
    options = {"as_of": "2025-01-01", **(rng.choice(OPTIONS) if rng.random() < 0.3 else {})}
    if (way := rng.random()) < 0.05:
        return partial(reader.recognises, files[0])
    if way < 0.15:
        header, *rows = scrambled(text, rng)
        files = pd.DataFrame([[*map(typed, row)] for row in rows], columns=header)
    if reader is population and rng.random() < 0.25:
        base = [saved(rng.choice(BASES), "base.csv", rng)]
        return partial(reader.read, files, PopulationOptions(population="base.csv", **options), base)
    if reader is population and rng.random() < 0.1:
        options["population"] = {"total": 50, "age": 9, "group": "x" if "by" in options else None}
    return partial(reader.read, files, PopulationOptions(**options))


def configuring(rng: random.Random, path: Path) -> Callable[[], object]:
    text = (ROOT / "config.yaml").read_text()
    for _ in range(rng.randint(1, 3)):
        at = rng.choice([rng.randrange(len(text)), text.find(": ", rng.randrange(len(text))) + 2])
        text = text[:at] + rng.choice(YAML + ODD) + text[at + rng.choice([0, 1, 5]) :]
    path.write_text(text)
    return partial(load_config, [path])


def fuzz(seconds: float, seed: int, config: Path) -> Counter[str]:
    outcomes: Counter[str] = Counter()
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        rng = random.Random(f"{seed} {outcomes.total()}")
        attempt = configuring(rng, config) if rng.random() < 0.04 else reading(rng)
        try:
            attempt()
            outcomes["read"] += 1
        except InputError:
            outcomes["refused"] += 1
        except Exception as error:
            frame = [
                frame for frame in traceback.extract_tb(error.__traceback__) if "wearout" in frame.filename
            ][-1]
            fault = f"{type(error).__name__} in {Path(frame.filename).name}:{frame.lineno}"
            if fault not in outcomes:
                print(
                    f"Input {outcomes.total()}: {fault}: {str(error)[:200]}\n  {str(attempt)[:900]}",
                    flush=True,
                )
            outcomes[fault] += 1
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        outcomes = fuzz(arguments.seconds, arguments.seed, Path(folder, "config.yaml"))
    print(f"{outcomes.total():,} inputs in {time.process_time():.0f} s of CPU time: {dict(outcomes)}")
    raise SystemExit(bool(outcomes.keys() - {"read", "refused"}))
