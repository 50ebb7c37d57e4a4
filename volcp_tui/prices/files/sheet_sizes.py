"""The size of a workbook's sheets, judged before they are opened.

Calamine makes room for every cell between a sheet's corners, and aborts the process if it cannot. The corners are taken
from the filled cells themselves, since some writers record wrong ones. Whatever cannot be made out is passed over,
since it is for calamine to say that a workbook is damaged.
"""

import html
import posixpath
import re
import struct
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files.binary import ZipArchive
from volcp_tui.support.text import printable

_CellPlace = tuple[int, int]
"""A row and a column, each counted from 1."""


class _Sheet(NamedTuple):
    title: str
    filled: Iterator[_CellPlace]
    """To be read before the next sheet is asked for."""


class _Size(NamedTuple):
    title: str
    area: int = 0
    filled: int = 0
    outermost_cell: str = ""

    @property
    def excess(self) -> int:
        return self.area - limits.CELLS_PER_FILLED_CELL * self.filled


def check_packed_sheets(archive: ZipArchive) -> None:
    parts = _PackedParts(archive)
    _check(chain(_xlsx_sheets(parts), _xlsb_sheets(parts), _ods_sheets(parts)))


def check_xls_sheets(data: bytes) -> None:
    _check(_xls_sheets(data))


def _check(sheets: Iterable[_Sheet]) -> None:
    """The sheets count together, since all are in memory at once."""
    sizes = [_size_of(sheet) for sheet in sheets]
    area = sum(size.area for size in sizes)
    excess = sum(size.excess for size in sizes)
    if excess > limits.SPARE_CELLS:
        worst = max(sizes, key=lambda size: size.excess)
        raise InputError(
            f"cell {worst.outermost_cell} of sheet '{printable(worst.title)}' lies far out, so the workbook spans "
            f"{area:,} cells where the limit for its content is {area - excess + limits.SPARE_CELLS:,}; "
            "delete any stray cells"
        )
    limits.check_cell_count(area, limits.WORKBOOK_CELLS)


def _size_of(sheet: _Sheet) -> _Size:
    cells = np.fromiter(chain.from_iterable(sheet.filled), float).reshape(-1, 2)
    if not len(cells):
        return _Size(sheet.title)
    height, width = map(int, cells.max(axis=0))
    # The lowest cell or the one farthest to the right, whichever is less like the rest.
    remoteness = cells / (np.median(cells, axis=0) + 1)
    row, column = map(int, cells[remoteness.argmax() // 2])
    return _Size(sheet.title, height * width, len(cells), f"{_column_letters(column)}{row}")


def _column_letters(number: int) -> str:
    letters = ""
    while number:
        number, letter = divmod(number - 1, _LETTERS)
        letters = chr(ord("A") + letter) + letters
    return letters


# The parts of a packed workbook. XML tags are found by pattern, since a parser is slower than calamine, and stricter.

_XML_PREFIX = rb"(?:[\w.-]++:)?+"
_ATTRIBUTE = re.compile(rb"""([\w.-]++)\s*=\s*(["'])(.*?)\2""", re.DOTALL)


class _PackedParts:
    def __init__(self, archive: ZipArchive) -> None:
        self._archive = archive
        self._members = {_plain_path(member.filename): member for member in archive.members}

    def read(self, path: str) -> bytes:
        """A missing part is empty."""
        member = self._members.get(_plain_path(path))
        return self._archive.read(member) if member else b""

    def read_in_pieces(self, path: str) -> Iterator[bytes]:
        member = self._members.get(_plain_path(path))
        return self._archive.read_in_pieces(member) if member else iter(())

    def paths_by_id(self, workbook: str) -> dict[str, str]:
        """Where an Excel workbook keeps its sheets, which need not be in xl/worksheets."""
        links = _xml_elements(b"Relationship", self.read(f"xl/_rels/{workbook}.rels"))
        return {link.get("Id", ""): self._path_of(link.get("Target", "")) for link in links}

    def _path_of(self, target: str) -> str:
        beside_workbook = posixpath.join("xl", target)
        return beside_workbook if _plain_path(beside_workbook) in self._members else target


def _plain_path(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def _xml_elements(name: bytes, xml: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each element of this name."""
    tag = rb"""<%b%b\s(?:[^<>"']++|"[^"]*+"|'[^']*+')*+""" % (_XML_PREFIX, name)
    return map(_xml_attributes, re.findall(tag, xml))


def _xml_attributes(tag: bytes) -> dict[str, str]:
    """Their names are without prefixes."""
    return {name.decode(): html.unescape(value.decode(errors="replace")) for name, _, value in _ATTRIBUTE.findall(tag)}


# xlsx and xlsm.

_LETTERS = 26
_XLSX_ROW_OR_CELL = re.compile(
    rb"""
    <%(prefix)b (?: (?P<is_row>row) | c ) (?=[\s/>])
    (?: [^>]*? (?<=\s) r \s*=\s* ["'] (?P<letters>[A-Za-z]{0,9}) (?P<digits>\d{1,12}) )?
    [^>]*+ >
    (?: (?<!/>) \s*+ (?P<has_content><) %(prefix)b (?:v|f|is) \b )?
    (?: [^<]*+ </v></c> )?  # only to get past the usual ending sooner
    """
    % {b"prefix": _XML_PREFIX},
    re.VERBOSE,
)


def _xlsx_sheets(parts: _PackedParts) -> Iterator[_Sheet]:
    paths = parts.paths_by_id("workbook.xml")
    for sheet in _xml_elements(b"sheet", parts.read("xl/workbook.xml")):
        if path := paths.get(sheet.get("id", "")):
            yield _Sheet(sheet.get("name", ""), _xlsx_cells(parts.read(path)))


def _xlsx_cells(xml: bytes) -> Iterator[_CellPlace]:
    """A row or cell that does not say where it is follows the one before."""
    row = column = 0
    for tag in _XLSX_ROW_OR_CELL.finditer(xml):
        is_row, letters, digits, has_content = tag.groups()
        if is_row:
            row = int(digits) if digits else row + 1
            column = 0
            continue
        column = _column_number(letters) if letters else column + 1
        if has_content:
            yield int(digits) if digits else row, column


@lru_cache(maxsize=1 << 14)
def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = number * _LETTERS + letter - ord("A") + 1
    return number


# xlsb. [MS-XLSB] gives the records.

_XLSB_ROW = 0x00
_XLSB_FILLED_CELLS = range(0x02, 0x0C)
_XLSB_END_OF_CELLS = 0x92
_XLSB_SHEET = 0x9C
_XLSB_SHEET_ID_OFFSET = 8
_MORE_FOLLOWS = 0x80
_WORD = struct.Struct("<I")


def _xlsb_sheets(parts: _PackedParts) -> Iterator[_Sheet]:
    paths = parts.paths_by_id("workbook.bin")
    book = parts.read("xl/workbook.bin")
    for kind, start in _xlsb_records(book):
        if kind == _XLSB_SHEET:
            sheet_id, title_start = _xlsb_text(book, start + _XLSB_SHEET_ID_OFFSET)
            title, _ = _xlsb_text(book, title_start)
            if path := paths.get(sheet_id):
                yield _Sheet(title, _xlsb_cells(parts.read(path)))


def _xlsb_cells(sheet: bytes) -> Iterator[_CellPlace]:
    row = 1
    with suppress(struct.error):
        for kind, start in _xlsb_records(sheet):
            if kind in _XLSB_FILLED_CELLS:
                yield row, _WORD.unpack_from(sheet, start)[0] + 1
            elif kind == _XLSB_ROW:
                row = _WORD.unpack_from(sheet, start)[0] + 1
            elif kind == _XLSB_END_OF_CELLS:
                return


def _xlsb_records(data: bytes) -> Iterator[tuple[int, int]]:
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


def _xlsb_text(data: bytes, offset: int) -> tuple[str, int]:
    """A text that follows its length, and where it ends."""
    start = offset + _WORD.size
    end = start + 2 * int.from_bytes(data[offset:start], "little")
    return data[start:end].decode("utf-16-le", errors="replace"), end


# ods. It is read a row at a time, being several times the size of an xlsx.

_ODS_SHEET, _ODS_SHEET_END, _ODS_ROW = b"<table:table", b"</table:table", b"<table:table-row"
_ODS_CELLS = (b"<table:table-cell", b"<table:covered-table-cell")
_ODS_VALUE, _ODS_FORMULA = b"office:value-type", b"table:formula"
_SECTION_START = re.compile(rb"(</?table:table(?:-row)?)(?=[\s/>])")
_ROW_REPEATS = re.compile(rb"""rows-repeated\s*=\s*["'](\d{1,12})""")
_COLUMN_REPEATS = re.compile(rb"""columns-repeated\s*=\s*["'](\d{1,12})""")


def _ods_sheets(parts: _PackedParts) -> Iterator[_Sheet]:
    sections = _ods_sections(parts.read_in_pieces("content.xml"))
    for tag, xml in sections:
        if tag == _ODS_SHEET:
            own_attributes, _, _ = xml.partition(b"<")
            yield _Sheet(_xml_attributes(own_attributes).get("name", ""), _ods_cells(sections))


def _ods_cells(sections: Iterator[tuple[bytes, bytes]]) -> Iterator[_CellPlace]:
    """All of a row's cells are put at its last. A repeated one counts once, or a few bytes could pass for a sheet."""
    row = 0
    for tag, xml in sections:
        if tag == _ODS_SHEET_END:
            return
        if tag != _ODS_ROW:
            continue
        repeats = _ROW_REPEATS.search(xml)
        row += int(repeats[1]) if repeats else 1
        if count := xml.count(_ODS_VALUE) or xml.count(_ODS_FORMULA):
            yield from repeat((row, _last_filled_column(xml)), count)


def _last_filled_column(row: bytes) -> int:
    last_content = max(row.rfind(_ODS_VALUE), row.rfind(_ODS_FORMULA))
    cells = row[: row.find(b">", last_content)]
    copies = sum(int(repeats) - 1 for repeats in _COLUMN_REPEATS.findall(cells))
    return sum(map(cells.count, _ODS_CELLS)) + max(copies, 0)


def _ods_sections(pieces: Iterable[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The opening of each tag of a sheet or a row, and all that follows up to the next."""
    for xml in _whole_rows(pieces):
        _, *split = _SECTION_START.split(xml)
        yield from zip(split[::2], split[1::2], strict=True)


def _whole_rows(pieces: Iterable[bytes]) -> Iterator[bytes]:
    held: list[bytes] = []
    for piece in pieces:
        before, row_start, after = piece.rpartition(_ODS_ROW)
        if row_start:
            yield b"".join([*held, before])
            held = [row_start]
        held.append(after)
    yield b"".join(held)


# xls. [MS-XLS] gives its records, and [MS-CFB] the compound file that holds them.

_XLS_END = 0x0A
_XLS_PASSWORD = 0x2F
_XLS_SHEET = 0x85
_XLS_RUN_OF_NUMBERS = 0xBD
_XLS_FILLED_CELLS = frozenset({0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})
_BYTES_A_NUMBER = 6
_PAIR = struct.Struct("<HH")

_COMPOUND_HEADER = struct.Struct("<30xH16xI8xI4xI4x436s")
_DIRECTORY_ENTRY = struct.Struct("<64s52xII4x")
_SECTOR_SHIFTS = (9, 12)
_SMALL_SECTOR_BYTES = 64
_SMALL_STREAM_BYTES = 4096


def _xls_sheets(data: bytes) -> Iterator[_Sheet]:
    for book in _read_streams(data, ("workbook", "book")):
        for kind, start, size in _xls_records(book, 0):
            if kind == _XLS_PASSWORD:  # what follows is scrambled
                break
            if kind == _XLS_SHEET:
                offset = int.from_bytes(book[start : start + 4], "little")
                yield _Sheet(_xls_title(book[start + 7 : start + size]), _xls_cells(book, offset))


def _xls_title(text: bytes) -> str:
    """Since Excel 97, a first byte says whether the characters are wide."""
    if text.startswith(b"\1"):
        return text[1:].decode("utf-16-le", errors="replace")
    return text.removeprefix(b"\0").decode("latin-1")


def _xls_cells(book: bytes, offset: int) -> Iterator[_CellPlace]:
    with suppress(struct.error):
        for kind, start, size in _xls_records(book, offset):
            if kind in _XLS_FILLED_CELLS:
                row, column = _PAIR.unpack_from(book, start)
                yield row + 1, column + 1
            elif kind == _XLS_RUN_OF_NUMBERS:
                row, column = _PAIR.unpack_from(book, start)
                for step in range(1, size // _BYTES_A_NUMBER):  # its row and two columns take the room of one
                    yield row + 1, column + step


def _xls_records(book: bytes, offset: int) -> Iterator[tuple[int, int, int]]:
    """The kind of each up to the end of the sheet, where its content starts, and its size."""
    with suppress(struct.error):
        while True:
            kind, size = _PAIR.unpack_from(book, offset)
            if kind == _XLS_END:
                return
            offset += _PAIR.size
            yield kind, offset, size
            offset += size


def _read_streams(data: bytes, names: Sequence[str]) -> Iterator[bytes]:
    if len(data) < _COMPOUND_HEADER.size:
        return
    shift, directory_start, small_links_start, index_start, first_index = _COMPOUND_HEADER.unpack_from(data)
    if shift not in _SECTOR_SHIFTS:
        return
    sectors = _cut(data, 1 << shift)[1:]
    links = _read_links(sectors, first_index, index_start)
    directory = _cut(_stream_from(sectors, links, directory_start), _DIRECTORY_ENTRY.size)
    entries = [_DIRECTORY_ENTRY.unpack(entry) for entry in directory]
    for raw_name, start, size in entries:
        name = raw_name.decode("utf-16-le", errors="replace").partition("\0")[0]
        if name.lower() not in names:
            continue
        if size >= _SMALL_STREAM_BYTES:
            yield _stream_from(sectors, links, start)[:size]
        else:
            _, root_start, _ = entries[0]
            small_sectors = _cut(_stream_from(sectors, links, root_start), _SMALL_SECTOR_BYTES)
            small_links = _integers_in(_stream_from(sectors, links, small_links_start))
            yield _stream_from(small_sectors, small_links, start)[:size]


def _read_links(sectors: list[bytes], first_index: bytes, next_index: int) -> list[int]:
    """For each sector, the next of its stream. An index says which sectors hold these links."""
    index = _integers_in(first_index)
    while next_index < len(sectors) and len(index) < len(sectors):
        *more, next_index = _integers_in(sectors[next_index])
        index += more
    return _integers_in(b"".join(sectors[number] for number in index if number < len(sectors)))


def _stream_from(sectors: list[bytes], links: list[int], number: int) -> bytes:
    found: dict[int, bytes] = {}
    while number < min(len(sectors), len(links)) and number not in found:
        found[number] = sectors[number]
        number = links[number]
    return b"".join(found.values())


def _cut(data: bytes, size: int) -> list[bytes]:
    """The last piece is padded, since some writers leave it short."""
    return [data[start : start + size].ljust(size, b"\0") for start in range(0, len(data), size)]


def _integers_in(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))
