"""Tables as CSV files that are safe to open in a spreadsheet."""

import io

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
# A label such as -40 is a number to a spreadsheet, and must still match its group.
_SIGNED_NUMBER = r"^[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8 CSV with every digit. Text that would run as a formula gets a leading apostrophe."""
    table = pa.table({str(name): _cells(column) for name, column in frame.items()})
    # Arrow would put every header in quotes.
    output = io.BytesIO()
    output.write(frame.head(0).to_csv(index=False, lineterminator="\n").encode())
    pyarrow.csv.write_csv(table, output, pyarrow.csv.WriteOptions(include_header=False))
    return output.getvalue()


def _cells(column: pd.Series) -> pa.Array:
    if pd.api.types.is_numeric_dtype(column):
        return pa.array(column, from_pandas=True)
    text = pa.array(column.astype("str"), from_pandas=True).cast(pa.string())
    runs = pc.and_not(
        pc.match_substring_regex(text, _FORMULA), pc.match_substring_regex(text, _SIGNED_NUMBER)
    )
    defused = pc.if_else(runs, pc.binary_join_element_wise("'", text, ""), text)
    return pc.if_else(pc.equal(text, ""), None, defused)
