"""The filled cells of an xlsb workbook. [MS-XLSB] gives the records."""

import struct
from collections.abc import Iterator
from contextlib import suppress

from volcp_tui.prices.files.surveys.parts import Parts, Position, Sheet

_ROW = 0x00
_FILLED_CELLS = range(0x02, 0x0C)
_END_OF_CELLS = 0x92
_SHEET = 0x9C
_SHEET_ID_OFFSET = 8
_MORE_FOLLOWS = 0x80
_WORD = struct.Struct("<I")


def xlsb_sheets(parts: Parts) -> Iterator[Sheet]:
    paths = parts.paths_by_id("workbook.bin")
    book = parts.read("xl/workbook.bin")
    for kind, start in _records(book):
        if kind == _SHEET:
            sheet_id, title_start = _text(book, start + _SHEET_ID_OFFSET)
            title, _ = _text(book, title_start)
            if path := paths.get(sheet_id):
                yield Sheet(title, _filled(parts.read(path)))


def _filled(sheet: bytes) -> Iterator[Position]:
    row = 1
    with suppress(struct.error):
        for kind, start in _records(sheet):
            if kind in _FILLED_CELLS:
                yield row, _WORD.unpack_from(sheet, start)[0] + 1
            elif kind == _ROW:
                row = _WORD.unpack_from(sheet, start)[0] + 1
            elif kind == _END_OF_CELLS:
                return


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each, and where its content starts."""
    offset = 0
    with suppress(IndexError):
        while True:
            kind, size = data[offset], data[offset + 1]
            if kind < _MORE_FOLLOWS and size < _MORE_FOLLOWS:  # as for nearly every cell
                offset += 2
            else:
                kind, offset = _packed_number(data, offset, most_bytes=2)
                size, offset = _packed_number(data, offset, most_bytes=4)
            yield kind, offset
            offset += size


def _packed_number(data: bytes, offset: int, most_bytes: int) -> tuple[int, int]:
    """A number of seven bits a byte, and where it ends."""
    number = 0
    for place in range(most_bytes):
        byte = data[offset + place]
        number += byte % _MORE_FOLLOWS * _MORE_FOLLOWS**place
        if byte < _MORE_FOLLOWS:
            break
    return number, offset + place + 1


def _text(data: bytes, offset: int) -> tuple[str, int]:
    """A text that follows its length, and where it ends."""
    start = offset + _WORD.size
    end = start + 2 * int.from_bytes(data[offset:start], "little")
    return data[start:end].decode("utf-16-le", errors="replace"), end
