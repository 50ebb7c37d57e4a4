"""The filled cells of an xls workbook. [MS-XLS] gives its records, and [MS-CFB] the compound file that holds them."""

import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress

from volcp_tui.prices.files.surveys.parts import Position, Sheet

_END = 0x0A
_PASSWORD = 0x2F
_SHEET = 0x85
_RUN_OF_NUMBERS = 0xBD
_FILLED_CELLS = frozenset({0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})
_BYTES_A_NUMBER = 6
_PAIR = struct.Struct("<HH")

_HEADER = struct.Struct("<30xH16xI8xI4xI4x436s")
_ENTRY = struct.Struct("<64s52xII4x")
_SECTOR_SHIFTS = (9, 12)
_SMALL_SECTOR_BYTES = 64
_SMALL_STREAM_BYTES = 4096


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


def read_streams(data: bytes, names: Sequence[str]) -> Iterator[bytes]:
    if len(data) < _HEADER.size:
        return
    shift, directory_start, small_links_start, index_start, first_index = _HEADER.unpack_from(data)
    if shift not in _SECTOR_SHIFTS:
        return
    sectors = _cut(data, 1 << shift)[1:]
    links = _read_links(sectors, first_index, index_start)
    directory = _cut(_chain(sectors, links, directory_start), _ENTRY.size)
    entries = [_ENTRY.unpack(entry) for entry in directory]
    for raw_name, start, size in entries:
        name = raw_name.decode("utf-16-le", errors="replace").partition("\0")[0]
        if name.lower() not in names:
            continue
        if size >= _SMALL_STREAM_BYTES:
            yield _chain(sectors, links, start)[:size]
        else:
            _, root_start, _ = entries[0]
            small_sectors = _cut(_chain(sectors, links, root_start), _SMALL_SECTOR_BYTES)
            small_links = _numbers(_chain(sectors, links, small_links_start))
            yield _chain(small_sectors, small_links, start)[:size]


def _read_links(sectors: list[bytes], first_index: bytes, next_index: int) -> list[int]:
    """For each sector, the next of its stream. An index says which sectors hold these links."""
    index = _numbers(first_index)
    while next_index < len(sectors) and len(index) < len(sectors):
        *more, next_index = _numbers(sectors[next_index])
        index += more
    return _numbers(b"".join(sectors[number] for number in index if number < len(sectors)))


def _chain(sectors: list[bytes], links: list[int], number: int) -> bytes:
    chain: dict[int, bytes] = {}
    while number < min(len(sectors), len(links)) and number not in chain:
        chain[number] = sectors[number]
        number = links[number]
    return b"".join(chain.values())


def _cut(data: bytes, size: int) -> list[bytes]:
    """The last piece is padded, since some writers leave it short."""
    return [data[start : start + size].ljust(size, b"\0") for start in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))
