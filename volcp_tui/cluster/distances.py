"""Distances between all pairs of posteriors, in SciPy's condensed form: the upper triangle, row after row."""

from collections.abc import Callable
from typing import Any

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.catalogue import METRICS, function_named
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled.cores import core_count
from volcp_tui.compiled.jit import also_in_kernels, kernel
from volcp_tui.compiled.threads import run_parts

Filler = Callable[[int, int, Floats], None]
_LEAST_FOR_THREADS = 200


def pairwise(posteriors: Posteriors, metric: str) -> Floats:
    """The n (n - 1) / 2 distances between n posteriors."""
    make_filler = function_named(METRICS[metric].kernel)
    count = len(posteriors)
    condensed = np.empty(count * (count - 1) // 2)
    if count >= 2:
        fill = make_filler(posteriors)
        run_parts(lambda part, parts: fill(part, parts, condensed), core_count() if count >= _LEAST_FOR_THREADS else 1)
    return condensed


@also_in_kernels
def pair_index(low: Any, high: Any, count: int) -> Any:
    """Where the distance between two of `count` items lies."""
    return low * (2 * count - low - 3) // 2 + high - 1


def between(condensed: Floats, count: int, rows: Ints, columns: Ints) -> Floats:
    """A block of the square matrix, without making the whole of it."""
    block = np.empty((len(rows), len(columns)))
    _fill_block(condensed, count, _checked(rows, count), _checked(columns, count), block)
    return block


def _checked(items: Ints, count: int) -> Ints:
    """Kernels check no bounds."""
    if ((items < 0) | (items >= count)).any():
        raise IndexError("an item lies outside the matrix")
    return items.astype(np.int64)


@kernel
def _fill_block(condensed: Floats, count: int, rows: Ints, columns: Ints, block: Floats) -> None:
    for y, row in enumerate(rows):
        for x, column in enumerate(columns):
            block[y, x] = 0.0 if row == column else condensed[pair_index(min(row, column), max(row, column), count)]
