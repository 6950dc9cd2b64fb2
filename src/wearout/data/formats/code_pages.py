"""Text that is not Unicode. Its code page cannot be told for certain, so it is named or warned of."""

import codecs
import re
from contextlib import suppress

from wearout.data.formats.table import Origin
from wearout.data.wording import listed, quoted

_ESCAPED_TO_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(128, 256)
}
# Windows saves more characters than the standard that its users name.
_AS_WINDOWS_SAVES = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
    "iso8859-1": "cp1252",
}
_LIKELY = ("cp1251", "cp932", "gbk", "cp949", "cp950", "cp1250", "cp1253")
# Western languages put accents among plain letters. Other scripts come as runs of high bytes, or as pairs
# whose second byte may be any letter, or have bytes that Windows-1252 leaves unused.
_NOT_WESTERN = re.compile(
    "[\udc80-\udcff]{3}|(?:[\udc81-\udcbf][@-~\udc80-\udcff]){2}|[\udc81\udc8d\udc8f\udc90\udc9d]"
    "|(?<![A-Za-z])[\udc81-\udcff]{2}(?![A-Za-z])"
)
_CELL = re.compile(rb'[^,;\t\r\n"]{0,20}[\x80-\xff][^,;\t\r\n"]{0,40}')


def as_windows_saves(code_page: str) -> str:
    return _AS_WINDOWS_SAVES.get(codecs.lookup(code_page).name, code_page)


def as_western(content: bytes, origin: Origin) -> bytes:
    """Read whatever is not UTF-8 as Windows-1252. A wrong guess can garble a label, but no number."""
    origin.form += ", cp1252"
    text = content.decode(errors="surrogateescape")
    if foreign := _NOT_WESTERN.search(text):
        start = len(text[: foreign.start()].encode(errors="surrogateescape"))
        origin.garbled = _choices(content[max(start - 20, 0) : start + 60])
        origin.warnings.append(
            f"The text is neither Unicode nor Western European, so labels may be garbled. {origin.garbled}"
        )
    else:
        origin.notes.append("The text was read as Western European. If labels look wrong, set `encoding`.")
    return text.translate(_ESCAPED_TO_WESTERN).encode()


def _choices(sample: bytes) -> str:
    """One cell in each code page that can read it, so that its owner can tell which is right."""
    cell, choices = max(_CELL.findall(sample), key=len, default=b""), []
    for code_page in _LIKELY:
        with suppress(UnicodeError):
            word = codecs.getincrementaldecoder(code_page)().decode(cell)
            choices.append(f"`encoding: {code_page}` gives {quoted(word)}")
    return f"Name its code page in `encoding`{': ' if choices else ''}{listed(choices)}."
