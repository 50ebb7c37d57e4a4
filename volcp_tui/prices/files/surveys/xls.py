"""The filled cells of an xls workbook. [MS-XLS] gives the records."""

import struct
from collections.abc import Iterator
from contextlib import suppress

from volcp_tui.prices.files.surveys.compound_file import read_streams
from volcp_tui.prices.files.surveys.sheet import Position, Sheet

_END = 0x0A
_PASSWORD = 0x2F
_SHEET = 0x85
_RUN_OF_NUMBERS = 0xBD
_FILLED_CELLS = frozenset({0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})
_BYTES_A_NUMBER = 6
_PAIR = struct.Struct("<HH")


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    for book in read_streams(data, ("workbook", "book")):
        for kind, start, size in _records(book, 0):
            if kind == _PASSWORD:  # what follows is scrambled
                break
            if kind == _SHEET:
                offset = int.from_bytes(book[start : start + 4], "little")
                yield Sheet(_title(book[start + 7 : start + size]), _filled(book, offset))


def _title(text: bytes) -> str:
    """Since Excel 97, a first byte says whether the characters are wide."""
    if text.startswith(b"\1"):
        return text[1:].decode("utf-16-le", errors="replace")
    return text.removeprefix(b"\0").decode("latin-1")


def _filled(book: bytes, offset: int) -> Iterator[Position]:
    with suppress(struct.error):
        for kind, start, size in _records(book, offset):
            if kind in _FILLED_CELLS:
                row, column = _PAIR.unpack_from(book, start)
                yield row + 1, column + 1
            elif kind == _RUN_OF_NUMBERS:
                row, column = _PAIR.unpack_from(book, start)
                for step in range(1, size // _BYTES_A_NUMBER):  # its row and two columns take the room of one
                    yield row + 1, column + step


def _records(book: bytes, offset: int) -> Iterator[tuple[int, int, int]]:
    """The kind of each up to the end of the sheet, where its content starts, and its size."""
    with suppress(struct.error):
        while True:
            kind, size = _PAIR.unpack_from(book, offset)
            if kind == _END:
                return
            offset += _PAIR.size
            yield kind, offset, size
            offset += size
