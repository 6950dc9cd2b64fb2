"""Inputs beyond the limits are refused in a process that has too little memory and time to read them."""

import gzip
import subprocess
import sys
import zipfile
from io import BytesIO

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest

from tests.data.files import column, read

# The libraries reserve addresses as they load, so the cap is on what comes after that.
CAPPED = """
import resource, sys
from pathlib import Path
from wearout import InputError
from wearout.data import lifetime_records
from wearout.data.formats import workbook
from wearout.data.dataset import Source
from wearout.data.options import ReadOptions
from wearout.pipeline.config import load_config
from wearout.pipeline.in_process import sources_of

lifetime_records.read([Source("first", b"time\\n1\\n")], ReadOptions())
in_use = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (in_use + 2**29 + 2**27,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in sorted(Path().iterdir()):
    try:
        if path.suffix == ".yaml":
            load_config([path])
        lifetime_records.read(sources_of(path), ReadOptions())
    except InputError as error:
        print(str(error).splitlines()[0], flush=True)
"""
MESSAGES = {
    "aliases.yaml": "over 200,000 entries",
    "merges.yaml": "over 200,000 entries",
    "nested.yaml": "nested too deeply",
    "loop.yaml": "nested too deeply",
    "long.yaml": "larger than 1 MB",
    "replicates.yaml": "less than or equal to 1000000",
    "huge.csv": "larger than 2 GB",
    "packed.gz": "unpacks to more than 1 GB",
    "packed.xlsx": "unpacks to more than 1 GB",
    "rows.gz": "over 50,000,000 rows",
    "columns.csv": "over 2,000 columns",
    "cells.csv": "over 250,000,000 cells",
    "cell.csv": 'row 3, column "note": the cell is longer than 131,072',
    "line.csv": "row 1: is longer than",
    "corner.xlsx": "spans more than 30,000,000 cells",
    "far.xlsx": "spans more than 30,000,000 cells",
    "wide.xlsx": "spans more than 30,000,000 cells",
    "rows.parquet": "over 50,000,000 rows",
}


def with_cells(*addresses):
    book, saved = openpyxl.Workbook(), BytesIO()
    for address in addresses:
        book.active[address] = 1
    book.save(saved)
    return saved.getvalue()


def declaring_two_gigabytes():
    saved = BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr("xl/sharedStrings.xml", "")
        archive.filelist[1].file_size = 2 * 10**9
    return saved.getvalue()


def doubling(entry):
    return "a0: &a0 {x: 1}\n" + "".join(f"a{n + 1}: &a{n + 1} {entry.format(n)}\n" for n in range(12))


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    contents = {
        "aliases.yaml": doubling("[" + "*a{0}, " * 9 + "]"),
        "merges.yaml": doubling("{{<<: [" + "*a{0}, " * 9 + "]}}"),
        "nested.yaml": "[" * 100_000,
        "loop.yaml": "analyses: &a {fans: *a}",
        "long.yaml": "# " * 2**20,
        "replicates.yaml": "analyses: {fans: {kind: life, data: a.csv, replicates: 1e12}}",
        "packed.gz": gzip.compress(bytes(2**22), 1) * 1000,
        "packed.xlsx": declaring_two_gigabytes(),
        "rows.gz": gzip.compress(b"time\n") + gzip.compress(b"1\n" * 10**6, 1) * 51,
        "columns.csv": "time" + ",x" * 2000 + "\n1\n",
        "cells.csv": "time" + ",x" * 1999 + "\n" + "1\n" * 10**6,
        "cell.csv": "time,note\n1,a\n2," + "x" * 200_000,
        "line.csv": "x" * 10**6,
        "corner.xlsx": with_cells("A1", "XFD1048576"),
        "far.xlsx": with_cells("XFD1048576"),
        "wide.xlsx": with_cells("A1", "CV900000"),
    }
    for name, content in contents.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with (folder / "huge.csv").open("wb") as sparse:
        sparse.truncate(2**31 + 1)
    empty = pa.table({"time": pa.chunked_array([pa.nulls(10**6)] * 51)})
    pyarrow.parquet.write_table(empty, folder / "rows.parquet")
    done = subprocess.run([sys.executable, "-c", CAPPED], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()


@pytest.mark.skipif(sys.platform != "linux", reason="the cap needs /proc")
@pytest.mark.parametrize(("name", "message"), MESSAGES.items())
def test_an_input_beyond_a_limit_is_refused_under_a_cap(refusals, name, message):
    assert message in next(line for line in refusals if line.startswith(name))


def test_a_file_at_the_limits_of_width_and_cell_length_is_read():
    header = "time" + "".join(f",x{at}" for at in range(1999))
    assert column(read(f"{header}\n5{',' * 1999}{'é' * 100_000}\n"), "time") == [5]
