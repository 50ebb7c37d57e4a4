"""W1 and total variation, which are both city-block distances: between CDFs times their gaps, or half the masses.

The distance between two vectors is what each has beyond their overlap, the sum of their smaller entries. That takes
fewer instructions than a difference, and nothing at all where either is zero.
"""

from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.condensed import pair_index
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, Lanes, load, smaller
from volcp_tui.compiled.memory import lane_matrix

_TILE = 32
"""Vectors that stay in cache while all earlier ones stream past them."""
_BLOCK = 4
"""Pairs are taken four by four, so that each load serves four of them."""
_Four = tuple[Lanes, Lanes, Lanes, Lanes]


class Vectors(NamedTuple):
    """A vector for each posterior, sorted by where it stops being zero. Vectors of zeros fill up the last block."""

    entries: Floats
    """One row, in which the vectors lie end to end, each from its start on."""
    weights: Floats
    """One row, with what each column counts for: the days up to the next, or a half."""
    starts: Ints
    """The first column of the first group of lanes in which any vector of the same block is not zero."""
    origins: Ints
    """Where in `entries` each vector's column 0 would lie."""
    sums: Floats
    order: Ints
    """The posterior that each vector stands for."""


def lay_out(posteriors: Posteriors, as_masses: bool) -> Vectors:
    # Only rows on which some posterior has mass need a column.
    is_used = np.zeros(posteriors.rows[posteriors.offsets[1:] - 1].max() + 1, np.bool_)
    _mark(posteriors.rows, is_used)
    used_rows = np.flatnonzero(is_used)
    columns_by_row = np.cumsum(is_used) - 1
    weights = lane_matrix(1, len(used_rows))
    weights[0, : len(used_rows)] = 0.5 if as_masses else np.diff(used_rows, append=used_rows[-1])
    width = weights.shape[1]

    first_columns = columns_by_row[posteriors.rows[posteriors.offsets[:-1]]]
    order = np.argsort(first_columns, kind="stable")
    starts = np.repeat(first_columns[order[::_BLOCK]] // WIDTH * WIDTH, _BLOCK)
    ends = np.cumsum(width - starts)
    vectors = Vectors(lane_matrix(1, int(ends[-1])), weights, starts, ends - width, np.empty(len(order)), order)
    levels = posteriors.masses if as_masses else posteriors.cumulative
    _spread(posteriors.offsets, posteriors.rows, columns_by_row, levels, as_masses, vectors)
    return vectors


@kernel
def _mark(places: Ints, is_marked: Flags) -> None:
    for place in places:
        is_marked[np.uint32(place)] = True


@kernel
def _spread(offsets: Ints, rows: Ints, columns_by_row: Ints, levels: Floats, as_masses: bool, vectors: Vectors) -> None:
    """A mass stands in its own column. A CDF's level holds up to the next one's."""
    entries, weights, starts, origins, sums, order = vectors
    width = weights.shape[1]
    for vector in range(len(order)):
        origin = origins[vector]
        next_column = width
        for at in range(offsets[order[vector] + 1] - 1, offsets[order[vector]] - 1, -1):
            column = columns_by_row[np.uint32(rows[at])]
            entries[0, np.uint64(origin + column)] = levels[at]
            if not as_masses:
                for later in range(column + 1, next_column):
                    entries[0, np.uint64(origin + later)] = levels[at]
            next_column = column
        # Added in the same order as an overlap, so that no distance is below zero, and that of twins is exactly zero.
        total = lanes.spread(0.0)
        for column in range(starts[vector], width, WIDTH):
            total = total + load(weights, 0, column) * load(entries, 0, origin + column)
        sums[vector] = lanes.total(total)


@kernel
def fill(vectors: Vectors, part: int, parts: int, result: Floats) -> None:
    sums, order = vectors.sums, vectors.order
    count = len(order)
    for tile in range(part * _TILE, count, parts * _TILE):
        end = min(tile + _TILE, count)
        for i in range(0, end, _BLOCK):
            for j in range(max(tile, i), end, _BLOCK):
                overlaps = _overlaps(vectors, i, j)
                for earlier in range(i, min(i + _BLOCK, count)):
                    for later in range(max(j, earlier + 1), min(j + _BLOCK, count)):
                        overlap = overlaps[earlier - i][later - j]
                        low = min(order[earlier], order[later])
                        high = max(order[earlier], order[later])
                        result[pair_index(low, high, count)] = (sums[earlier] - overlap) + (sums[later] - overlap)


@inlined
def _overlaps(vectors: Vectors, i: int, j: int) -> tuple[tuple[float, float, float, float], ...]:
    """Of each vector in the block from i with each in the block from j, which starts no earlier."""
    zero = lanes.spread(0.0)
    first = second = third = fourth = (zero, zero, zero, zero)
    for column in range(vectors.starts[j], vectors.weights.shape[1], WIDTH):
        weight = load(vectors.weights, 0, column)
        earlier = _load_block(vectors, i, column)
        later = _load_block(vectors, j, column)
        first = _add_smaller(first, earlier[0], later, weight)
        second = _add_smaller(second, earlier[1], later, weight)
        third = _add_smaller(third, earlier[2], later, weight)
        fourth = _add_smaller(fourth, earlier[3], later, weight)
    return _totals(first), _totals(second), _totals(third), _totals(fourth)


@inlined
def _load_block(vectors: Vectors, first: int, column: int) -> _Four:
    entries, origins = vectors.entries, vectors.origins
    return (
        load(entries, 0, origins[first] + column),
        load(entries, 0, origins[first + 1] + column),
        load(entries, 0, origins[first + 2] + column),
        load(entries, 0, origins[first + 3] + column),
    )


@inlined
def _add_smaller(sums: _Four, one: Lanes, others: _Four, weight: Lanes) -> _Four:
    """Weighing here is free: it puts idle multipliers to adding."""
    return (
        sums[0] + weight * smaller(one, others[0]),
        sums[1] + weight * smaller(one, others[1]),
        sums[2] + weight * smaller(one, others[2]),
        sums[3] + weight * smaller(one, others[3]),
    )


@inlined
def _totals(sums: _Four) -> tuple[float, float, float, float]:
    return lanes.total(sums[0]), lanes.total(sums[1]), lanes.total(sums[2]), lanes.total(sums[3])
