"""How large an input may be. Each is checked before the memory for it is taken."""

from wearout.errors import InputError

MAX_FILE_BYTES = 2**31
MAX_UNPACKED_BYTES = 2**30
MAX_ROWS = 50_000_000
MAX_COLUMNS = 2000
MAX_CELLS = 250_000_000
# A workbook's cells each become a Python object.
MAX_WORKBOOK_CELLS = 30_000_000
# The csv module's own limit, and four times Excel's.
MAX_CELL_LENGTH = 131_072


def check_size(name: str, rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"{name}: has over {MAX_COLUMNS:,} columns. Give one row to each record.")
    if rows > MAX_ROWS:
        raise InputError(
            f"{name}: has over {MAX_ROWS:,} rows. Give like units one row with a count, or split the file."
        )
    if rows * columns > MAX_CELLS:
        raise InputError(f"{name}: has over {MAX_CELLS:,} cells. Export only the columns that are needed.")
