"""Excel and OpenDocument workbooks."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from wearout.data.columns.headers import LIST_OF_SURVIVORS, Mapped, Shape, find_header, plain_words
from wearout.data.formats.decoding import UNPACKING_ERRORS, ZIP
from wearout.data.formats.layout import HEAD_ROWS, header_row, headers_at
from wearout.data.formats.table import Column, Origin, Table, cell_text, clean, row_numbers
from wearout.data.limits import MAX_WORKBOOK_CELLS
from wearout.data.options import ReadOptions
from wearout.data.wording import all_quoted, quoted
from wearout.errors import InputError, did_you_mean


@dataclass(frozen=True)
class Sheet:
    name: str
    # From cell A1, so that positions are row numbers.
    cells: list[list[Any]]

    @property
    def head(self) -> list[list[str]]:
        return [[clean(cell_text(value)) for value in row] for row in self.cells[:HEAD_ROWS]]

    def holds(self, shape: Shape, mapped: Mapped) -> bool:
        head = self.head
        position = header_row(head, shape, mapped)
        return 0 <= position < len(head) - 1 and shape.is_met_by(shape.claims(head[position], mapped))


def read_workbook(content: bytes, origin: Origin, shape: Shape, options: ReadOptions) -> Table:
    sheets = filled_sheets(content, origin.name, options.sheet)
    fitting = [sheet for sheet in sheets if sheet.holds(shape, options.columns)]
    if len(fitting) > 1:
        raise InputError(
            f"{origin.name}: the sheets {all_quoted(sheet.name for sheet in fitting)} all hold records. "
            f"Choose one, as in `sheet: {quoted(fitting[0].name)}`."
        )
    sheet = max(fitting or sheets, key=lambda sheet: len(sheet.cells), default=Sheet("", []))
    origin.form = f"workbook, sheet {quoted(sheet.name)}"
    if others := [other.name for other in sheets if other is not sheet]:
        origin.notes.append(f"Sheets not read: {all_quoted(others)}.")
    for name in (name for name in others if re.search(LIST_OF_SURVIVORS, plain_words(name))):
        origin.warnings.append(
            f"The sheet {quoted(name)} was not read. If it lists more units, put them in one table with the "
            f"rest, with a status column. If not, add `sheet: {quoted(sheet.name)}`."
        )
    _restore_errors(sheet, content)

    head = sheet.head
    position = header_row(head, shape, options.columns)
    body = sheet.cells[position + 1 :]
    rows = row_numbers(position + 2, len(body))
    columns = (
        Column.of_values(origin, header, [row[at] for row in body], rows)
        for at, header in enumerate(headers_at(head, position, origin))
    )
    return Table(origin, tuple(columns), rows)


def filled_sheets(content: bytes, file: str, wanted: str | None = None) -> list[Sheet]:
    """The sheet that is wanted, or else every visible one. Empty ones are left out."""
    try:
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
        if wanted is None:
            names = [tab.name for tab in tabs if tab.visible == SheetVisibleEnum.Visible]
        else:
            names = [_sheet_named(wanted, [tab.name for tab in tabs], file)]
        if any(_has_far_cells(content, name) for name in names):
            raise _too_large(file)
        sheets = [_sheet(book, name, file) for name in names]
    except BaseException as error:
        # A damaged file can make the Rust library panic, which arrives as a class that cannot be imported.
        if not isinstance(error, CalamineError | OSError) and type(error).__name__ != "PanicException":
            raise
        if "limit exceeded" in str(error):
            raise _too_large(file) from None
        raise InputError(
            f"{file}: cannot be opened as a workbook ({error}). Save it again without a password, or "
            "unpack it if it is an archive of several files."
        ) from None
    return [sheet for sheet in sheets if sheet.cells]


def _sheet(book: CalamineWorkbook, name: str, file: str) -> Sheet:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    if (last_row + 1) * (last_column + 1) > MAX_WORKBOOK_CELLS:
        raise _too_large(file)
    return Sheet(name, sheet.to_python(skip_empty_area=False))


def _has_far_cells(content: bytes, name: str) -> bool:
    """calamine takes the memory for a sheet's whole span before it can be asked how large that is."""
    with suppress(KeyError, StopIteration, ElementTree.ParseError, *UNPACKING_ERRORS):
        archive = zipfile.ZipFile(BytesIO(content))
        with archive.open(_sheet_part(archive, name)) as part:
            top = part.read(4096)
            span = re.search(rb'dimension ref="(?:\w+:)?([A-Z]{1,3})(\d{1,9})"', top)
            if span and _column_number(span[1].decode()) * int(span[2]) <= MAX_WORKBOOK_CELLS:
                return False
            # The declared span includes cells that are only formatted, so it proves nothing if it is large.
            rows = columns = 0
            while top:
                cells = re.findall(rb'c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*><[^/]', top)
                rows = max([rows, *(int(row) for _, row in cells)])
                columns = max([columns, *(_column_number(at.decode()) for at in {at for at, _ in cells})])
                if rows * columns > MAX_WORKBOOK_CELLS:
                    return True
                more = part.read(2**22)
                top = more and top[-200:] + more
    return False


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(letters[::-1]))


def _too_large(file: str) -> InputError:
    return InputError(
        f"{file}: a sheet spans more than {MAX_WORKBOOK_CELLS:,} cells. Delete any stray cell far from the "
        "table (Ctrl+End finds it), name the one `sheet` to read, or save it as CSV."
    )


def _sheet_named(wanted: str, names: list[str], file: str) -> str:
    if found := find_header(wanted, names):
        return names[found[0]]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"{file}: has no sheet {quoted(wanted)}. {did_you_mean(wanted, names)}")


def _restore_errors(sheet: Sheet, content: bytes) -> None:
    """Put back the likes of #DIV/0!, which calamine gives as empty cells. Empty can mean "still running"."""
    if not content.startswith(ZIP):
        return
    # Only .xlsx has these parts.
    with suppress(KeyError, StopIteration, ElementTree.ParseError, *UNPACKING_ERRORS):
        archive = zipfile.ZipFile(BytesIO(content))
        for row, column, text in _error_cells(archive.read(_sheet_part(archive, sheet.name))):
            if row < len(sheet.cells) and column < len(sheet.cells[row]):
                sheet.cells[row][column] = text


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str:
    tabs = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    tab = next(tab for tab in tabs if tab.get("name") == name)
    link = next(value for key, value in tab.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(item.attrib["Target"] for item in links if item.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _error_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    if b't="e"' not in xml:
        return
    for cell in ElementTree.fromstring(xml).iterfind(".//{*}c[@t='e']"):
        if address := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "")):
            yield int(address[2]) - 1, _column_number(address[1]) - 1, cell.findtext("{*}v") or "#ERROR"
