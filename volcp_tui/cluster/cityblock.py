"""W1 and total variation, which are both city-block distances: between CDFs times their gaps, or half the masses."""

from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.condensed import pair_index
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, Lanes, absolute, load
from volcp_tui.compiled.memory import lane_matrix

_TILE = 32
"""Vectors that stay in cache while all earlier ones stream past them."""
_BLOCK = 4
"""Pairs are taken four by four, so that each load serves four differences."""
_Four = tuple[Lanes, Lanes, Lanes, Lanes]


class Vectors(NamedTuple):
    """A vector for each posterior, sorted by where it stops being zero."""

    dense: Floats
    weights: Floats
    """One row, with what each column counts for: the days up to the next, or a half."""
    sums_ahead: Floats
    """Each vector's weighted sum ahead of every group of lanes."""
    starts: Ints
    """The first column of each vector's first group of lanes that is not all zero."""
    order: Ints
    """The posterior that each vector stands for."""


def lay_out(posteriors: Posteriors, as_masses: bool) -> Vectors:
    # Only rows on which some posterior has mass need a column.
    is_used = np.zeros(posteriors.rows.max() + 1, np.bool_)
    is_used[posteriors.rows] = True
    columns = (np.cumsum(is_used) - 1)[posteriors.rows]
    used_rows = np.flatnonzero(is_used)
    weights = lane_matrix(1, len(used_rows))
    weights[0, : len(used_rows)] = 0.5 if as_masses else np.diff(used_rows, append=used_rows[-1])

    first_columns = columns[posteriors.offsets[:-1]]
    order = np.argsort(first_columns, kind="stable")
    dense = lane_matrix(len(posteriors) + _BLOCK - 1, len(used_rows))
    sums_ahead = np.zeros((len(posteriors), dense.shape[1] // WIDTH))
    vectors = Vectors(dense, weights, sums_ahead, first_columns[order] // WIDTH * WIDTH, order)
    levels = posteriors.masses if as_masses else posteriors.cumulative
    _spread(posteriors.offsets, columns, levels, as_masses, vectors)
    return vectors


@kernel
def _spread(offsets: Ints, columns: Ints, levels: Floats, as_masses: bool, vectors: Vectors) -> None:
    dense, weights, sums_ahead, _, order = vectors
    for row in range(len(order)):
        first = offsets[order[row]]
        end = offsets[order[row] + 1]
        for at in range(first, end):
            if as_masses:
                dense[row, columns[at]] = levels[at]
                continue
            next_column = columns[at + 1] if at + 1 < end else dense.shape[1]
            for column in range(columns[at], next_column):
                dense[row, np.uint32(column)] = levels[at]
        for lane in range(columns[first] // WIDTH + 1, sums_ahead.shape[1]):
            weighted = load(dense, row, (lane - 1) * WIDTH) * load(weights, 0, (lane - 1) * WIDTH)
            sums_ahead[row, lane] = sums_ahead[row, lane - 1] + lanes.total(weighted)


@kernel
def fill(vectors: Vectors, part: int, parts: int, result: Floats) -> None:
    """Ahead of the later vector's start, a pair's distance is just the earlier one's sum."""
    dense, weights, sums_ahead, starts, order = vectors
    count = len(order)
    zero = lanes.spread(0.0)
    for tile in range(part * _TILE, count, parts * _TILE):
        end = min(tile + _TILE, count)
        for i in range(0, end, _BLOCK):
            for j in range(max(tile, i), end, _BLOCK):
                first = second = third = fourth = (zero, zero, zero, zero)
                for at in range(starts[j], dense.shape[1], WIDTH):
                    weight = load(weights, 0, at)
                    first = _add_gaps(dense, i, j, at, weight, first)
                    second = _add_gaps(dense, i + 1, j, at, weight, second)
                    third = _add_gaps(dense, i + 2, j, at, weight, third)
                    fourth = _add_gaps(dense, i + 3, j, at, weight, fourth)
                block = (_totals(first), _totals(second), _totals(third), _totals(fourth))
                for earlier in range(i, min(i + _BLOCK, count)):
                    ahead = sums_ahead[earlier, starts[j] // WIDTH]
                    for later in range(max(j, earlier + 1), min(j + _BLOCK, count)):
                        low = min(order[earlier], order[later])
                        high = max(order[earlier], order[later])
                        result[pair_index(low, high, count)] = ahead + block[earlier - i][later - j]


@inlined
def _add_gaps(dense: Floats, i: int, j: int, at: int, weight: Lanes, sums: _Four) -> _Four:
    """From vector i to vector j and the three after it. Weighing here is free: it puts idle multipliers to adding."""
    row = load(dense, i, at)
    return (
        sums[0] + weight * absolute(row - load(dense, j, at)),
        sums[1] + weight * absolute(row - load(dense, j + 1, at)),
        sums[2] + weight * absolute(row - load(dense, j + 2, at)),
        sums[3] + weight * absolute(row - load(dense, j + 3, at)),
    )


@inlined
def _totals(sums: _Four) -> tuple[float, float, float, float]:
    return lanes.total(sums[0]), lanes.total(sums[1]), lanes.total(sums[2]), lanes.total(sums[3])
