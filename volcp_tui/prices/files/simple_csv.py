"""The fast path: columns sliced from unquoted, rectangular, comma-separated ASCII, without splitting its lines."""

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Ints
from volcp_tui.prices.cells.bulk import byte_matrix
from volcp_tui.prices.cells.columns import ByteColumn

_WIDEST_CELL = 64
_KEEP_FIRST_BYTES = np.tri(_WIDEST_CELL + 1, _WIDEST_CELL, -1, np.uint8) * np.uint8(0xFF)
"""Row n is a mask that keeps a cell's first n bytes."""


def slice_columns(text: bytes, skipped_lines: int, width: int, wanted: list[int]) -> dict[int, ByteColumn] | None:
    """Answer None if the text is not that simple."""
    if b'"' in text:
        return None
    data = _padded_bytes(text, skipped_lines)
    cell_ends = _cell_ends(data, width)
    if cell_ends is None:
        return None
    columns = {}
    for column in wanted:
        starts = _cell_starts(cell_ends, column)
        lengths = cell_ends[:, column] - starts
        size = max(int(lengths.max()), 1)
        if size > _WIDEST_CELL:
            return None
        columns[column] = _gather(data, starts, lengths, size)
    return columns


def _padded_bytes(text: bytes, skipped_lines: int) -> NDArray[np.int8]:
    """Every cell is copied at the width of the widest, so the last one needs room after it."""
    start = 0
    for _ in range(skipped_lines):
        start = text.index(b"\n", start) + 1
    last_line_end = b"" if text.endswith(b"\n") else b"\n"
    padding = last_line_end + b"x" * _WIDEST_CELL
    return np.frombuffer(text + padding, np.int8)[start:]


def _cell_ends(data: NDArray[np.int8], width: int) -> Ints | None:
    """Give the position after each cell, as a matrix in the shape of the table."""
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
    lines = np.count_nonzero(is_line_end)
    is_rectangular = len(positions) == lines * width and is_line_end[width - 1 :: width].all()
    return positions.reshape(lines, width) if is_rectangular else None


def _cell_starts(cell_ends: Ints, column: int) -> Ints:
    if column == 0:
        return np.concatenate([[0], cell_ends[:-1, -1] + 1])
    return cell_ends[:, column - 1] + 1


def _gather(data: NDArray[np.int8], starts: Ints, lengths: Ints, size: int) -> ByteColumn:
    string_at_every_byte: ByteColumn = np.ndarray(len(data) - size, f"S{size}", buffer=data, strides=1)
    cells: ByteColumn = string_at_every_byte[starts]
    if lengths.min() < size:
        masks = np.ascontiguousarray(_KEEP_FIRST_BYTES[: size + 1, :size])
        byte_matrix(cells)[:] &= masks.take(lengths, axis=0)
    return cells
