"""The streams of a compound file, in which an xls workbook is kept. [MS-CFB] gives the layout."""

import struct
from collections.abc import Iterator, Sequence

_HEADER = struct.Struct("<30xH16xI8xI4xI4x436s")
_ENTRY = struct.Struct("<64s52xII4x")
_SECTOR_SHIFTS = (9, 12)
_SMALL_SECTOR_BYTES = 64
_SMALL_STREAM_BYTES = 4096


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
