"""The size of a packed workbook's sheets, judged before they are opened.

Calamine makes room for every cell between a sheet's corners, and aborts the process if it cannot. An xls sheet is too
small for that, and calamine has a limit of its own for ods.
"""

import re
import struct

from volcp_tui.prices import limits
from volcp_tui.prices.files.archives import ZipArchive

_SHEETS = "xl/worksheets/"
_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Z]{1,9})(\d{1,12})["'][^>]*(?<!/)>""")
_LETTERS = 26
_BINARY_CORNERS = re.compile(rb"\x94\x01\x10(.{16})", re.DOTALL)  # the record BrtWsDim
_BINARY_HEAD_BYTES = 4096


def check_sheet_sizes(archive: ZipArchive) -> None:
    for member in archive.members:
        if not member.filename.startswith(_SHEETS):
            continue
        if member.filename.endswith(".xml"):
            limits.check_cell_count(_cells_in_xml(archive.read(member)))
        elif member.filename.endswith(".bin"):
            limits.check_cell_count(_cells_in_binary(archive.read_start(member, _BINARY_HEAD_BYTES)))


def _cells_in_xml(sheet: bytes) -> int:
    """Go by the cells themselves, since some writers record wrong corners."""
    columns = set()
    height = 0
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * _LETTERS + letter - ord("A") + 1
    return number


def _cells_in_binary(head: bytes) -> int:
    corners = _BINARY_CORNERS.search(head)
    if corners is None:
        return 0
    _, last_row, _, last_column = struct.unpack("<4i", corners[1])
    return int((last_row + 1) * (last_column + 1))
