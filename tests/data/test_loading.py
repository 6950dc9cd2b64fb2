import bz2
import gzip
import lzma
import zipfile
from io import BytesIO
from pathlib import Path

import pandas as pd
import pytest

from tests.data.files import column, content, read, warnings, workbook
from wearout import InputError
from wearout.data.formats import decoding, delimited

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


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_older_and_open_workbooks_are_read(suffix):
    # Invented, and written with xlwt and odfpy: two sheets, a title, typed dates and a total.
    saved = (Path(__file__).parent / "workbooks" / f"invented_pumps.{suffix}").read_bytes()
    clean = "id,time,status,count\n007,10,F,1\nNA,5,S,2\n"
    dataset = read(saved, as_of="2024-01-26")
    assert content(dataset).equals(content(read(clean)))
    assert column(dataset, "row") == [4, 5]


EAST_ASIAN = [("cp932", "ポンプ"), ("cp932", "ソ表"), ("gbk", "泵"), ("cp949", "펌프"), ("cp950", "許功")]


@pytest.mark.parametrize(("code_page", "label"), EAST_ASIAN)
def test_the_warning_about_a_code_page_offers_the_one_that_works(code_page, label):
    saved = f"time,g\n5,{label}\n".encode(code_page)
    assert f'`encoding: {code_page}` gives "{label}"' in warnings(read(saved, by="g"))
    assert column(read(saved, by="g", encoding=code_page), "group") == [label]


def test_a_header_that_is_not_found_in_garbled_text_leads_to_the_code_page():
    with pytest.raises(InputError, match='`encoding: cp932` gives "稼働時間"'):
        read("稼働時間,g\n5,a\n".encode("cp932"), columns={"time": "稼働時間"})


def test_shift_jis_includes_what_windows_adds_to_it():
    assert column(read("time,g\n5,①号\n".encode("cp932"), by="g", encoding="Shift-JIS"), "group") == ["①号"]


@pytest.mark.parametrize("label", ["Größe", "São João", "Æbleø", "5 µm", "20°C", "l’été"])
def test_western_text_raises_no_doubt(label):
    dataset = read(f"time,g\n5,{label}\n".encode("cp1252"), by="g")
    assert (column(dataset, "group"), warnings(dataset)) == ([label], "")
