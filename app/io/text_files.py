"""Text files as Windows, spreadsheets and vendors save them."""

import codecs
import locale
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..model.errors import IctonetError
from .reading import cannot_read

_LARGEST_BYTES = 256 * 2**20
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Text(NamedTuple):
    content: str
    warnings: tuple[str, ...] = ()


def read_text(path: Path) -> Text:
    """A file's text, with a warning if its encoding had to be guessed."""
    try:
        if path.stat().st_size > _LARGEST_BYTES:
            raise IctonetError(f"{path.name} is too large to be read as text")
        data = path.read_bytes()
    except OSError as error:
        raise cannot_read(path, error) from error
    if data.startswith(_WORKBOOKS):
        raise IctonetError(f"{path.name} is a workbook: save it as CSV or tab-separated text")
    with suppress(UnicodeDecodeError):
        return Text(data.decode(_unicode_encoding(data)))
    if not data.startswith(tuple(mark for mark, _ in _MARKS)):
        # A file in a code page was most likely saved on a computer set up like this one.
        for page in (locale.getencoding(), "cp1252", "latin-1"):
            with suppress(UnicodeDecodeError):
                guess = f"{path.name} is not Unicode and was read as {page}"
                return Text(
                    data.decode(page), (f"{guess}: if letters are wrong, save it as UTF-8.",)
                )
    raise IctonetError(f"{path.name} holds damaged text: save it again as UTF-8")


def decode_field(field: bytes) -> str:
    """The text of a binary header's field, which may be padded and names no encoding."""
    data = bytes(field).replace(b"\0", b"")
    for encoding in ("utf-8", locale.getencoding()):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding).strip()
    return data.decode("cp1252", errors="replace").strip()


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else "utf-8"
