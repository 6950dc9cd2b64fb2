"""Small invented files for the readers' tests."""

from io import BytesIO
from types import ModuleType

import openpyxl
import pandas as pd

from wearout.data import lifetime_records
from wearout.data.dataset import PLACE, Dataset, Source
from wearout.data.options import ReadOptions


def source(content: str | bytes, name: str = "a.csv") -> Source:
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(*contents: str | bytes | pd.DataFrame, reader: ModuleType = lifetime_records, **options) -> Dataset:
    """Read one DataFrame, or files named a.csv, b.csv and so on."""
    if isinstance(contents[0], pd.DataFrame):
        return reader.read(contents[0], ReadOptions(**options))
    sources = [source(content, f"{letter}.csv") for letter, content in zip("abcd", contents, strict=False)]
    return reader.read(sources, ReadOptions(**options))


def column(dataset: Dataset, name: str) -> list:
    return dataset.records[name].tolist()


def content(dataset: Dataset) -> pd.DataFrame:
    return dataset.records.drop(columns=list(PLACE))


def notes(dataset: Dataset) -> str:
    return " ".join(dataset.reading.notes)


def warnings(dataset: Dataset) -> str:
    return " ".join(dataset.reading.warnings)


def workbook(**sheets: list[list]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = BytesIO()
    book.save(saved)
    return saved.getvalue()
