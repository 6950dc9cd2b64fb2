"""Bytes as they were saved, unpacked and turned into UTF-8."""

import bz2
import codecs
import gzip
import lzma
import re
import zipfile
import zlib
from io import BytesIO
from typing import IO

import numpy as np
import pyarrow as pa

from wearout.data.dataset import Source
from wearout.data.formats.code_pages import as_western, as_windows_saves
from wearout.data.formats.table import Origin
from wearout.data.limits import MAX_UNPACKED_BYTES
from wearout.data.wording import quoted
from wearout.errors import InputError

_KEPT_AT_ONCE = 2**28
ZIP = b"PK\x03\x04"
# zipfile raises RuntimeError for a password and for a method that it lacks.
UNPACKING_ERRORS = (
    OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile
)  # fmt: skip

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def unpack(source: Source) -> bytes:
    """The content itself, or what it holds if it is one compressed file."""
    try:
        stream = _packed_stream(source)
        if stream is None:
            return source.content
        unpacked, size = BytesIO(), 0
        while block := stream.read(2**24):
            _check_size(source.name, size := size + len(block))
            # Past this, the size is settled first, so that a file beyond the limit costs little memory.
            if size <= _KEPT_AT_ONCE:
                unpacked.write(block)
        if size > _KEPT_AT_ONCE:
            stream.seek(0)
            return stream.read(size)
    except InputError:
        raise
    except UNPACKING_ERRORS as error:
        raise InputError(f"{source.name}: cannot be unpacked ({error}). Save or copy it again.") from None
    return unpacked.getvalue()


def _packed_stream(source: Source) -> IO[bytes] | gzip.GzipFile | None:
    content = source.content
    if content.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=BytesIO(content))
    if content.startswith(b"BZh") and content[4:10] == b"1AY&SY":
        return bz2.BZ2File(BytesIO(content))
    if content.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(BytesIO(content))
    if content.startswith(ZIP):
        archive = zipfile.ZipFile(BytesIO(content))
        _check_size(source.name, sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not re.search(r"^__MACOSX/|/$", name)]
        # A workbook is a zip of many files.
        if len(names) == 1:
            return archive.open(names[0])
    return None


def _check_size(name: str, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(f"{name}: unpacks to more than 1 GB. Save it as plain CSV or as Parquet.")


def as_utf8(content: bytes, origin: Origin, code_page: str | None) -> bytes:
    encoding = _wide_encoding(content)
    if encoding is None:
        content = content.removeprefix(codecs.BOM_UTF8)
        if _is_utf8(content):
            return content
        encoding = code_page
    if encoding is None:
        return as_western(content, origin)
    origin.form += f", {encoding}"
    try:
        return content.decode(as_windows_saves(encoding)).encode()
    except UnicodeError:
        raise InputError(f'{origin.name}: is not valid {encoding}. Save it as "CSV UTF-8".') from None
    except (LookupError, ValueError):
        raise InputError(f"encoding: {quoted(encoding)} is unknown. Name one such as cp1251.") from None


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each digit and Latin letter.
    even, odd = content[0:400:2], content[1:400:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _is_utf8(content: bytes) -> bool:
    # Arrow checks the bytes in place, where decoding would copy a large file.
    offsets = pa.py_buffer(np.array([0, len(content)], np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, offsets, pa.py_buffer(content)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True
