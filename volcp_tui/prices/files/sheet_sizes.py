"""The size of a workbook's sheets, judged before they are opened.

Calamine makes room for every cell between a sheet's corners, and aborts the process if it cannot. The corners are taken
from the cells themselves, since some writers record wrong ones.
"""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files.archives import ZipArchive
from volcp_tui.prices.files.surveys.ods import ods_sheets
from volcp_tui.prices.files.surveys.parts import Parts, Sheet
from volcp_tui.prices.files.surveys.xls import xls_sheets
from volcp_tui.prices.files.surveys.xlsb import xlsb_sheets
from volcp_tui.prices.files.surveys.xlsx import LETTERS, xlsx_sheets
from volcp_tui.support.text import printable


class _Size(NamedTuple):
    title: str
    area: int = 0
    filled: int = 0
    outermost_cell: str = ""

    @property
    def excess(self) -> int:
        return self.area - limits.CELLS_PER_FILLED_CELL * self.filled


def check_packed_sheets(archive: ZipArchive) -> None:
    parts = Parts(archive)
    _check(chain(xlsx_sheets(parts), xlsb_sheets(parts), ods_sheets(parts)))


def check_xls_sheets(data: bytes) -> None:
    _check(xls_sheets(data))


def _check(sheets: Iterable[Sheet]) -> None:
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


def _size_of(sheet: Sheet) -> _Size:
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
        number, letter = divmod(number - 1, LETTERS)
        letters = chr(ord("A") + letter) + letters
    return letters
