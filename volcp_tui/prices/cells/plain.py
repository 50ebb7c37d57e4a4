"""The fast path: plain CSV sliced and converted in bulk, with no Python object per cell.

Each function answers None for anything unusual, which the general code then reads.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.cells.date_cells import FIRST_YEAR, LAST_YEAR

RawCells = NDArray[np.bytes_]

_WIDEST_CELL = 64
_EXACT_DIGITS = 15
_POWERS_OF_TEN = 10.0 ** np.arange(_EXACT_DIGITS + 1)
_KEEP_FIRST = np.tri(_WIDEST_CELL + 1, _WIDEST_CELL, -1, np.uint8)


def slice_columns(text: bytes, skipped_lines: int, width: int, wanted: list[int]) -> dict[int, RawCells] | None:
    """For an unquoted, rectangular, comma-separated ASCII table."""
    if b'"' in text:
        return None
    start = 0
    for _ in range(skipped_lines):
        start = text.index(b"\n", start) + 1
    data = np.frombuffer(text + b"\n" * (text[-1:] != b"\n") + b"x" * _WIDEST_CELL, np.int8)[start:]
    ends = np.flatnonzero(data <= ord(","))  # one pass finds commas, line ends and, as negatives, all that is not ASCII
    marks = data[ends]
    if marks.min() < 0:
        return None
    is_line_end = marks == ord("\n")
    if not (is_end := is_line_end | (marks == ord(","))).all():
        ends, is_line_end = ends[is_end], is_line_end[is_end]
    if len(ends) != width * np.count_nonzero(is_line_end) or not is_line_end[width - 1 :: width].all():
        return None

    columns = {}
    for column in wanted:
        starts = ends[column - 1 :: width] + 1 if column else np.concatenate([[0], ends[width - 1 : -1 : width] + 1])
        lengths = ends[column::width] - starts
        size = max(int(lengths.max()), 1)
        if size > _WIDEST_CELL:
            return None
        cells = as_strided(data[:size].view(f"S{size}"), (len(data) - size,), (1,))[starts]
        if lengths.min() < size:
            letters(cells)[:] *= np.ascontiguousarray(_KEEP_FIRST[: size + 1, :size]).take(lengths, axis=0)
        columns[column] = cells
    return columns


def letters(cells: RawCells) -> NDArray[np.uint8]:
    """A row of bytes for each cell, padded with zeros."""
    return cells.view(np.uint8).reshape(len(cells), cells.itemsize)


def plain_numbers(cells: RawCells) -> Floats | None:
    if (values := _short_decimals(cells)) is not None:
        return values
    if b"_" in cells.tobytes():  # NumPy would read 1_0 as ten
        return None
    try:
        return np.where((cells == b"") | (cells == b"null"), b"nan", cells).astype(np.float64)
    except ValueError:
        return None


def _short_decimals(cells: RawCells) -> Floats | None:
    """Up to 15 digits and a power of ten are both exact doubles, so their quotient is correctly rounded."""
    if cells.itemsize > _EXACT_DIGITS:
        return None
    places = np.ascontiguousarray(letters(cells).T)
    digits = places - np.uint8(ord("0"))
    is_digit, is_point = digits < 10, places == ord(".")
    if not (is_digit | is_point | (places == 0)).all() or not is_digit[0].all():
        return None
    digits *= is_digit
    factors = is_digit * np.uint8(9) + np.uint8(1)
    whole = np.zeros(len(cells))
    points, decimals = np.zeros((2, len(cells)), np.uint8)
    for place in range(cells.itemsize):
        whole *= factors[place]
        whole += digits[place]
        decimals += is_digit[place] * points
        points += is_point[place]
    return whole / _POWERS_OF_TEN.take(decimals) if points.max() <= 1 else None


def plain_days(cells: RawCells) -> Ints | None:
    """For a column that is all 2009-07-16 or all 20090716."""
    places = letters(cells)
    if cells.itemsize == 10 and (places[:, [4, 7]] == ord("-")).all():
        places = places[:, [0, 1, 2, 3, 5, 6, 8, 9]]
    digits = places - np.uint8(ord("0"))
    if digits.shape[1] != 8 or digits.max() > 9:
        return None
    pairs = (digits[:, 0::2] * 10 + digits[:, 1::2]).astype(np.int32).T
    year, month, day = pairs[0] * 100 + pairs[1], pairs[2], pairs[3]
    if year.min() < FIRST_YEAR or year.max() > LAST_YEAR or month.min() < 1 or month.max() > 12 or day.min() < 1:
        return None
    months = (year - 1970) * 12 + month - 1
    first = int(months.min())
    starts = np.arange(first, months.max() + 2).astype("datetime64[M]").astype("datetime64[D]").astype(np.int32)
    days: Ints = starts[months - first] + day - 1
    return days if (days < starts[months - first + 1]).all() else None
