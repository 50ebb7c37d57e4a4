"""W1 and total variation, which are both city-block distances: between CDFs times their gaps, or half the masses.

The distance between two vectors is what each has beyond their overlap, the sum of their smaller entries. That takes
fewer instructions than a difference, and nothing at all where either is zero.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.distances import Filler, pair_index
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, smaller
from volcp_tui.compiled.memory import lane_matrix

_TILE = 8
"""Vectors that stay in the first-level cache while all earlier ones stream past them."""
_BLOCK = 4
"""Vectors that are compared with an earlier one at once. The sums of more would not fit in AVX2's registers."""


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


def w1_filler(posteriors: Posteriors) -> Filler:
    """W1(p, q) = Σ |P(t) - Q(t)| over the calendar's rows t, where P and Q are the distribution functions."""
    return partial(_fill, _lay_out(posteriors, as_masses=False))


def total_variation_filler(posteriors: Posteriors) -> Filler:
    """TV(p, q) = ½ Σ |p(t) - q(t)|."""
    return partial(_fill, _lay_out(posteriors, as_masses=True))


def _lay_out(posteriors: Posteriors, as_masses: bool) -> Vectors:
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
    values = posteriors.masses if as_masses else posteriors.cumulative
    _spread(posteriors.offsets, posteriors.rows, columns_by_row, values, as_masses, vectors)
    return vectors


@kernel
def _mark(places: Ints, is_marked: Flags) -> None:
    for place in places:
        is_marked[np.uint32(place)] = True


@kernel
def _spread(offsets: Ints, rows: Ints, columns_by_row: Ints, values: Floats, as_masses: bool, vectors: Vectors) -> None:
    """A mass stands in its own column. A CDF's value holds up to the next one's."""
    entries, weights, starts, origins, sums, order = vectors
    width = weights.shape[1]
    for vector in range(len(order)):
        origin = origins[vector]
        next_column = width
        for at in range(offsets[order[vector] + 1] - 1, offsets[order[vector]] - 1, -1):
            column = columns_by_row[np.uint32(rows[at])]
            entries[0, np.uint64(origin + column)] = values[at]
            if not as_masses:
                for later in range(column + 1, next_column):
                    entries[0, np.uint64(origin + later)] = values[at]
            next_column = column
        # Added in the same order as an overlap, so that no distance is below zero, and that of twins is exactly zero.
        total = lanes.spread(0.0)
        for column in range(starts[vector], width, WIDTH):
            total = total + load(weights, 0, column) * load(entries, 0, origin + column)
        sums[vector] = lanes.total(total)


@kernel
def _fill(vectors: Vectors, part: int, parts: int, result: Floats) -> None:
    sums, order = vectors.sums, vectors.order
    count = len(order)
    for tile in range(part * _TILE, count, parts * _TILE):
        end = min(tile + _TILE, count)
        for earlier in range(end - 1):
            for block in range(max(tile, (earlier + 1) // _BLOCK * _BLOCK), end, _BLOCK):
                overlaps = _overlaps(vectors, earlier, block)
                for later in range(max(block, earlier + 1), min(block + _BLOCK, count)):
                    overlap = overlaps[later - block]
                    low = min(order[earlier], order[later])
                    high = max(order[earlier], order[later])
                    result[pair_index(low, high, count)] = (sums[earlier] - overlap) + (sums[later] - overlap)


@inlined
def _overlaps(vectors: Vectors, earlier: int, block: int) -> tuple[float, float, float, float]:
    """Of one vector with each in a block that starts no earlier. Weighing is free: it puts multipliers to adding."""
    entries, weights, starts, origins, _, _ = vectors
    first = second = third = fourth = lanes.spread(0.0)
    for column in range(starts[block], weights.shape[1], WIDTH):
        weight = load(weights, 0, column)
        own = load(entries, 0, origins[earlier] + column)
        first = first + weight * smaller(own, load(entries, 0, origins[block] + column))
        second = second + weight * smaller(own, load(entries, 0, origins[block + 1] + column))
        third = third + weight * smaller(own, load(entries, 0, origins[block + 2] + column))
        fourth = fourth + weight * smaller(own, load(entries, 0, origins[block + 3] + column))
    return lanes.total(first), lanes.total(second), lanes.total(third), lanes.total(fourth)
