"""SciPy's condensed form of a distance matrix: the upper triangle, row after row."""

from typing import Any

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import also_in_kernels


@also_in_kernels
def pair_index(low: Any, high: Any, count: int) -> Any:
    """Where the distance between two of `count` items lies. It takes numbers or arrays."""
    return low * (2 * count - low - 3) // 2 + high - 1


def between(condensed: Floats, count: int, rows: Ints, columns: Ints) -> Floats:
    """A block of the square matrix, without making the whole of it."""
    if count < 2:
        return np.zeros((len(rows), len(columns)))
    low = np.minimum.outer(rows, columns).astype(np.int64)
    high = np.maximum.outer(rows, columns)
    block: Floats = condensed.take(pair_index(low, high, count))
    block[low == high] = 0.0
    return block
