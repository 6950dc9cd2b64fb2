"""Whatever the form of a file, it reads back as written. Whatever its bytes, only InputError is raised."""

import csv
import gzip
from contextlib import suppress
from io import StringIO

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.data.files import read, source, workbook
from wearout import InputError
from wearout.data import lifetime_records, repair_records, total_records

HEADERS = ["time", "status", "count", "group"]
ROWS = st.lists(
    st.tuples(
        st.floats(1e-9, 1e12),
        st.sampled_from(["failed", "suspended", "left"]),
        st.integers(2, 10**6),
        st.sampled_from(["007", "NA", "Zoë", "a,b;c", 'say "x"', "two\nlines", "=1+1", "1.50"]),
    ),
    min_size=1,
    max_size=8,
)


def read_back(data, **options):
    return [tuple(row) for row in read(data, by="group", **options).records[HEADERS].to_numpy()]


@settings(max_examples=150)
@given(
    rows=ROWS,
    order=st.permutations(range(4)),
    delimiter=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    title=st.booleans(),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_text_in_any_form_reads_back_exactly(
    rows, order, delimiter, mark, line_end, quoting, encoding, title, pack
):
    # Seventeen digits round-trip only if they are parsed with correct rounding.
    cells = [HEADERS, *([f"{time:.16e}".replace(".", mark), *rest] for time, *rest in rows)]
    lines = ["Fleet report, May", ""] if title else []
    for row in cells:
        line = StringIO()
        csv.writer(line, delimiter=delimiter, quoting=quoting).writerow([row[at] for at in order])
        lines.append(line.getvalue().removesuffix("\r\n"))
    assert read_back(pack(line_end.join(lines).encode(encoding))) == rows


@given(ROWS)
def test_every_format_gives_equal_records(rows):
    # openpyxl keeps 16 digits, and takes "=1+1" for a formula.
    rows = [(float(f"{time:.12g}"), status, count, group.lstrip("=")) for time, status, count, group in rows]
    frame = pd.DataFrame(rows, columns=HEADERS)
    expected = read(frame.to_csv(index=False), by="group").records.drop(columns="file")
    for data in (frame, frame.to_parquet(), workbook(a=[HEADERS, *rows])):
        pd.testing.assert_frame_equal(
            read(data, by="group").records.drop(columns="file"), expected, check_exact=True
        )


NAMES = st.sampled_from(
    [
        *HEADERS,
        "time",
        "time_end",
        "entry",
        "removed",
        "id",
        "start",
        "end",
        "system",
        "event",
        "failures",
        "hours",
        "x",
        "",
    ]
)
CELLS = st.sampled_from(
    [
        "",
        "",
        "0",
        "1",
        "1",
        "2",
        "5.5",
        "1,234",
        "-1",
        "1e999",
        "1e308",
        "nan",
        "F",
        "S",
        "interval",
        "left",
        "end",
        "Total",
        "h",
        '"',
        "2024-01-31",
        "01/02/03",
        "45322",
        "\0",
        "é",
        " ",
    ]
)
GRIDS = st.integers(1, 4).flatmap(
    lambda width: st.tuples(
        st.lists(NAMES, min_size=width, max_size=width),
        st.lists(st.lists(CELLS, min_size=width, max_size=width), max_size=4),
    )
)


@st.composite
def odd_files(draw):
    headers, rows = draw(GRIDS)
    text = "\n".join(map(draw(st.sampled_from(",;\t")).join, [headers, *rows])).encode()
    at = draw(st.integers(0, len(text)))
    return text[:at] + draw(st.just(b"") | st.binary(max_size=4)) + text[at:]


@settings(max_examples=200)
@given(
    files=st.lists(odd_files(), min_size=1, max_size=2),
    options=st.sampled_from([{}, {"by": "group"}, {"where": {"x": 1}}, {"as_of": "2025-01-01"}]),
)
def test_odd_files_give_records_or_an_input_error(files, options):
    for reader in (lifetime_records, repair_records, total_records):
        assert reader.recognises(source(files[0])) in (True, False)
        with suppress(InputError):
            assert len(read(*files, reader=reader, **options).records) > 0
