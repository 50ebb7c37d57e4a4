"""The fast path: simple CSV to numbers and days, with no Python object for each cell.

Columns are sliced from unquoted, rectangular, comma-separated ASCII without splitting its lines, and are converted in
bulk. Each step answers None for anything unusual, which the general code then reads.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.cells.columns import ByteColumn
from volcp_tui.prices.cells.dates import FIRST_YEAR, LAST_YEAR

_WIDEST_CELL = 64
_KEEP_FIRST_BYTES = np.tri(_WIDEST_CELL + 1, _WIDEST_CELL, -1, np.uint8) * np.uint8(0xFF)
"""Row n is a mask that keeps a cell's first n bytes."""

_EXACT_DIGITS = 15
_DIGITS_IN_32_BITS = 9  # most prices fit, and are then converted faster
_POWERS_OF_TEN = 10.0 ** np.arange(_EXACT_DIGITS + 1)
_ISO_DASHES = [4, 7]
_ISO_DIGITS = [0, 1, 2, 3, 5, 6, 8, 9]


class SlicedColumns(dict[int, ByteColumn]):
    """A column is sliced when it is first asked for, since of some only a few rows are needed."""

    def __init__(self, data: NDArray[np.int8], edges: Ints, width: int) -> None:
        """`edges` are the positions of the commas and line ends, one of which comes before the first cell."""
        super().__init__()
        self._data = data
        self._before = edges[:-1].reshape(-1, width)
        self._ends = edges[1:].reshape(-1, width)

    def __missing__(self, column: int) -> ByteColumn:
        self[column] = _gather(self._data, self._before[:, column] + 1, self._ends[:, column])
        return self[column]

    @property
    def row_count(self) -> int:
        return len(self._ends)

    def block(self, columns: Sequence[int], rows: Ints) -> ByteColumn:
        """Give these cells, column after column."""
        cells = np.ix_(rows, np.array(columns))
        return _gather(self._data, self._before[cells].T.ravel() + 1, self._ends[cells].T.ravel())

    def are_narrow(self, columns: Sequence[int]) -> bool:
        widest_line = (self._ends[:, -1] - self._before[:, 0]).max()
        return bool(widest_line <= _WIDEST_CELL or (self._ends - self._before)[:, columns].max() <= _WIDEST_CELL + 1)


def slice_columns(text: bytes, skipped_lines: int, width: int, wanted: list[int]) -> SlicedColumns | None:
    """Answer None if the text is not that simple."""
    if b'"' in text:
        return None
    data = _padded_bytes(text, skipped_lines)
    edges = _cell_edges(data, width)
    if edges is None:
        return None
    columns = SlicedColumns(data, edges, width)
    return columns if columns.are_narrow(wanted) else None


def bulk_numbers(column: ByteColumn) -> Floats | None:
    """Convert a column in which every cell is blank or a number as Python writes it."""
    if (values := _short_decimals(column)) is not None:
        return values
    if b"_" in column.tobytes():  # NumPy would read 1_0 as ten
        return None
    is_blank = (column == b"") | (column == b"null")
    try:
        return np.where(is_blank, b"nan", column).astype(np.float64)
    except ValueError:
        return None


def bulk_days(column: ByteColumn) -> Ints | None:
    """Convert a column that is all like 2009-07-16 or all like 20090716."""
    characters = byte_matrix(column)
    if column.itemsize == len("2009-07-16") and (characters[:, _ISO_DASHES] == ord("-")).all():
        characters = characters[:, _ISO_DIGITS]
    digits = _digit_values(characters)
    if digits.shape[1] != len(_ISO_DIGITS) or digits.max() > 9:
        return None
    pairs = digits[:, 0::2] * 10 + digits[:, 1::2]
    century, short_year, month, day_of_month = pairs.astype(np.int32).T
    return _days_of(century * 100 + short_year, month, day_of_month)


def byte_matrix(column: ByteColumn) -> NDArray[np.uint8]:
    """View the column as a row of bytes for each cell, padded with zeros."""
    return column.view(np.uint8).reshape(len(column), column.itemsize)


def _padded_bytes(text: bytes, skipped_lines: int) -> NDArray[np.int8]:
    """It starts with a line end. Every cell is copied at the width of the widest, so the last needs room after it."""
    start = 0
    for _ in range(skipped_lines):
        start = text.index(b"\n", start) + 1
    last_line_end = b"" if text.endswith(b"\n") else b"\n"
    padding = last_line_end + b"x" * _WIDEST_CELL
    return np.frombuffer(b"".join([b"\n", text, padding]), np.int8)[start:]


def _cell_edges(data: NDArray[np.int8], width: int) -> Ints | None:
    """Give the position of each comma and line end, if every line has `width` cells."""
    # One comparison finds commas, line ends and, as negative bytes, all that is not ASCII.
    positions = np.flatnonzero(data <= ord(","))
    found = data.take(positions)
    if found.min() < 0:
        return None
    is_line_end = found == ord("\n")
    is_cell_end = is_line_end | (found == ord(","))
    if not is_cell_end.all():
        positions = positions[is_cell_end]
        is_line_end = is_line_end[is_cell_end]
    lines = np.count_nonzero(is_line_end) - 1
    is_rectangular = len(positions) == 1 + lines * width and is_line_end[::width].all()
    return positions if is_rectangular else None


def _gather(data: NDArray[np.int8], starts: Ints, ends: Ints) -> ByteColumn:
    lengths = ends - starts
    size = max(int(lengths.max()), 1)
    string_at_every_byte: ByteColumn = np.ndarray(len(data) - size, f"S{size}", buffer=data, strides=1)
    cells: ByteColumn = string_at_every_byte[starts]
    if lengths.min() < size:
        masks = np.ascontiguousarray(_KEEP_FIRST_BYTES[: size + 1, :size])
        byte_matrix(cells)[:] &= masks.take(lengths, axis=0)
    return cells


def _digit_values(characters: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Any other character comes out above nine, since the subtraction wraps round."""
    return characters - np.uint8(ord("0"))


def _short_decimals(column: ByteColumn) -> Floats | None:
    """Up to 15 digits and a power of ten are both exact doubles, so their quotient is correctly rounded."""
    if column.itemsize > _EXACT_DIGITS:
        return None
    characters = np.ascontiguousarray(byte_matrix(column).T)
    digits = _digit_values(characters)
    is_digit = digits <= 9
    is_point = characters == ord(".")
    is_padding = characters == 0
    if not (is_digit | is_point | is_padding).all() or not is_digit[0].all():
        return None
    if is_point.sum(axis=0, dtype=np.uint8).max() > 1:
        return None

    # Horner's rule, for all cells at once. A point or padding multiplies by one and adds nothing.
    digit_masks = np.negative(is_digit.view(np.uint8))  # all bits or none, which is far quicker than np.where
    factors = (digit_masks & 9) + 1
    addends = digit_masks & digits
    mantissas: NDArray[Any] = np.zeros(len(column), np.uint32 if column.itemsize <= _DIGITS_IN_32_BITS else np.uint64)
    decimals = np.zeros(len(column), np.uint8)
    is_past_point = np.zeros(len(column), bool)
    for place in range(column.itemsize):
        mantissas *= factors[place]
        mantissas += addends[place]
        decimals += is_digit[place] & is_past_point
        is_past_point |= is_point[place]
    values: Floats = mantissas / _POWERS_OF_TEN.take(decimals)
    return values


def _days_of(year: Ints, month: Ints, day_of_month: Ints) -> Ints | None:
    if year.min() < FIRST_YEAR or year.max() > LAST_YEAR:
        return None
    if month.min() < 1 or month.max() > 12 or day_of_month.min() < 1:
        return None
    # NumPy's calendar is slow, so it is asked once for each month and not for each row.
    months = (year - 1970) * 12 + month - 1
    all_months = np.arange(months.min(), months.max() + 2)
    month_starts = all_months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int32)
    positions = months - months.min()
    days: Ints = month_starts[positions] + day_of_month - 1
    return days if (days < month_starts[positions + 1]).all() else None
