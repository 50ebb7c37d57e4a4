"""The fast path: columns sliced from unquoted, rectangular, comma-separated ASCII, without splitting its lines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Ints
from volcp_tui.prices.cells.bulk import byte_matrix
from volcp_tui.prices.cells.columns import ByteColumn

_WIDEST_CELL = 64
_KEEP_FIRST_BYTES = np.tri(_WIDEST_CELL + 1, _WIDEST_CELL, -1, np.uint8) * np.uint8(0xFF)
"""Row n is a mask that keeps a cell's first n bytes."""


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
