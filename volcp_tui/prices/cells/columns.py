"""The forms in which cells and columns are passed around."""

import datetime as dt
from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Ints

Cell = str | int | float | dt.datetime
"""A cell is text, or the number or date that a workbook or Parquet file stored. A blank is the empty string."""

ByteColumn = NDArray[np.bytes_]
"""A column that was sliced from simple CSV stays bytes, which NumPy converts in bulk."""

Column = ByteColumn | list[Cell]

_PADDING = " \t\xa0\u3000\ufeff\u200b\x1a"
_Item = TypeVar("_Item", bound=Hashable)


def trim(text: str) -> str:
    return text.strip(_PADDING)


def trimmed(cell: Cell) -> Cell:
    return cell.strip(_PADDING) if isinstance(cell, str) else cell


def as_text(cell: Cell) -> str:
    """Spell a cell out, to find a table's layout or to quote the cell in a message."""
    if isinstance(cell, str):
        return trim(cell)
    return cell.isoformat() if isinstance(cell, dt.datetime) else str(cell)


def as_texts(cells: Iterable[Cell]) -> list[str]:
    return [cell.strip(_PADDING) if isinstance(cell, str) else as_text(cell) for cell in cells]


def cells_of(column: Column) -> list[Cell]:
    if isinstance(column, list):
        return column
    return [cell.decode().strip() for cell in column.tolist()]


def texts_of(column: Column) -> list[str]:
    return as_texts(cells_of(column))


def factorise(items: Iterable[_Item]) -> tuple[list[_Item], Ints]:
    """Return the distinct items in order of appearance, and each item's index among them."""
    positions: dict[_Item, int] = {}
    codes = [positions.setdefault(item, len(positions)) for item in items]
    return list(positions), np.array(codes, np.int32)
