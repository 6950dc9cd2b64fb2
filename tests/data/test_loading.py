import bz2
import gzip
import lzma
import zipfile
from io import BytesIO

import pandas as pd
import pytest

from tests.data.files import column, read, warnings, workbook
from wearout import InputError
from wearout.data import decoding, delimited

CLEAN = "time,status\n5,F\n7,S\n"
TABLE = [["time", "status"], [5, "F"], [7, "S"]]


def zipped(text):
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("fans.csv", text)
    return packed.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compressed_files_are_known_by_their_bytes(pack):
    assert read(pack(CLEAN.encode())).records.equals(read(CLEAN).records)


def test_unpacking_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_UNPACKED_BYTES", 10)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(gzip.compress(CLEAN.encode()))


@pytest.mark.parametrize(
    "data",
    [gzip.compress(CLEAN.encode()), workbook(a=TABLE), pd.DataFrame({"time": [5]}).to_parquet()],
    ids=["gzip", "workbook", "parquet"],
)
def test_a_file_cut_short_is_refused(data):
    with pytest.raises(InputError, match=r"a\.csv: .* again"):
        read(data[:-12])


def test_an_unnamed_code_page_is_warned_of():
    assert "`encoding" in warnings(read("time,g\n5,Насос\n".encode("cp1251"), by="g"))


def test_a_named_code_page_is_used():
    assert column(read("time,g\n5,Насос\n".encode("cp1251"), by="g", encoding="cp1251"), "group") == ["Насос"]


@pytest.mark.parametrize("last", ["7,x", "7", '7, "x,y"'], ids=["regular", "short row", "padded quote"])
def test_rows_count_blank_lines_but_not_line_breaks_in_cells(last):
    assert column(read(f'time,note\n5,"two\nlines"\n\n{last}\n'), "row") == [2, 4]


def test_rows_stay_right_across_the_blocks_of_a_large_file():
    text = "time,note\n" + '5,"two\nlines"\n\n' * 150_000 + "-1,x\n"
    with pytest.raises(InputError, match="row 300002,"):
        read(text)


@pytest.mark.parametrize("rest", ["7,x\n8,y\n", '7,x\n8,"y\n9,z\n'])
def test_an_unclosed_quote_cannot_swallow_rows(rest):
    with pytest.raises(InputError, match="row 2: a cell opens a quotation mark"):
        read(f'time,note\n5,"big\n{rest}')


def test_ditto_marks_that_swallow_a_row_are_warned_of():
    assert "In row 3" in warnings(read('time,note\n4,big\n5,"\n7,"\n'))


def test_a_cell_beyond_the_headers_is_refused():
    with pytest.raises(InputError, match=r'row 3: "F" stands beyond the last header'):
        read("time,status\n5,F\n7,5,F\n")


def test_the_one_sheet_with_records_is_found():
    assert read(workbook(Notes=[["Read me"]], Fans=TABLE)).records.equals(read(CLEAN).records)


def test_several_sheets_with_records_are_asked_about():
    with pytest.raises(InputError, match='`sheet: "May"`'):
        read(workbook(May=TABLE, June=TABLE))


@pytest.mark.parametrize("sheet", ["june", 2])
def test_a_sheet_is_chosen_by_name_or_number(sheet):
    assert column(read(workbook(May=TABLE, June=[["time"], [9]]), sheet=sheet), "time") == [9]


def test_a_spreadsheet_error_is_not_an_empty_cell():
    with pytest.raises(InputError, match=r'row 3, column "entry": "#REF!"'):
        read(workbook(a=[[], [None, "time", "entry"], [None, 5, "#REF!"], [None, 7, 1]]))


def test_rows_stay_right_across_the_pieces_of_a_huge_file(monkeypatch):
    monkeypatch.setattr(delimited, "_PIECE_BYTES", 3)
    assert column(read("time,status\r\n5,F\r\n\r\n\r\n7,S\r\n8,F\r\n"), "row") == [2, 5, 6]
