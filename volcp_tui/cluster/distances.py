"""Distances between all pairs of posteriors, in SciPy's condensed form: the upper triangle, row after row.

W1 and total variation are both city-block distances: between CDFs times their gaps, or half the masses. The distance
between two vectors is what each has beyond their overlap, the sum of their smaller entries. That takes fewer
instructions than a difference, and nothing at all where either is zero. W2 is an integral over two quantile functions.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.catalogue import METRICS, function_named
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled import lanes
from volcp_tui.compiled.cores import core_count
from volcp_tui.compiled.jit import also_in_kernels, inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, smaller
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.compiled.threads import run_parts

_Filler = Callable[[int, int, Floats], None]
_LEAST_FOR_THREADS = 200

_TILE = 8
"""Vectors that stay in the first-level cache while all earlier ones stream past them."""
_BLOCK = 4
"""Vectors that are compared with an earlier one at once. The sums of more would not fit in AVX2's registers."""


class _Vectors(NamedTuple):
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
def _pair_index(low: Any, high: Any, count: int) -> Any:
    """Where the distance between two of `count` items lies."""
    return low * (2 * count - low - 3) // 2 + high - 1


def between(condensed: Floats, count: int, rows: Ints, columns: Ints) -> Floats:
    """A block of the square matrix, without making the whole of it."""
    block = np.empty((len(rows), len(columns)))
    _fill_between(condensed, count, _checked(rows, count), _checked(columns, count), block)
    return block


def w1_filler(posteriors: Posteriors) -> _Filler:
    """W1(p, q) = Σ |P(t) - Q(t)| over the calendar's rows t, where P and Q are the distribution functions."""
    return partial(_fill_city_block, _lay_out(posteriors, as_masses=False))


def total_variation_filler(posteriors: Posteriors) -> _Filler:
    """TV(p, q) = ½ Σ |p(t) - q(t)|."""
    return partial(_fill_city_block, _lay_out(posteriors, as_masses=True))


def w2_filler(posteriors: Posteriors) -> _Filler:
    """W2(p, q)² = ∫ (P⁻¹(u) - Q⁻¹(u))² du over u from 0 to 1, where P⁻¹ and Q⁻¹ are the quantile functions."""
    return partial(_fill_w2, posteriors.offsets, posteriors.rows.astype(float), posteriors.cumulative)


def _checked(items: Ints, count: int) -> Ints:
    """Kernels check no bounds."""
    if ((items < 0) | (items >= count)).any():
        raise IndexError("an item lies outside the matrix")
    return items.astype(np.int64)


@kernel
def _fill_between(condensed: Floats, count: int, rows: Ints, columns: Ints, block: Floats) -> None:
    for y, row in enumerate(rows):
        for x, column in enumerate(columns):
            block[y, x] = 0.0 if row == column else condensed[_pair_index(min(row, column), max(row, column), count)]


def _lay_out(posteriors: Posteriors, as_masses: bool) -> _Vectors:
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
    vectors = _Vectors(lane_matrix(1, int(ends[-1])), weights, starts, ends - width, np.empty(len(order)), order)
    values = posteriors.masses if as_masses else posteriors.cumulative
    _spread(posteriors.offsets, posteriors.rows, columns_by_row, values, as_masses, vectors)
    return vectors


@kernel
def _mark(places: Ints, is_marked: Flags) -> None:
    for place in places:
        is_marked[np.uint32(place)] = True


@kernel
def _spread(
    offsets: Ints, rows: Ints, columns_by_row: Ints, values: Floats, as_masses: bool, vectors: _Vectors
) -> None:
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
def _fill_city_block(vectors: _Vectors, part: int, parts: int, result: Floats) -> None:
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
                    result[_pair_index(low, high, count)] = (sums[earlier] - overlap) + (sums[later] - overlap)


@inlined
def _overlaps(vectors: _Vectors, earlier: int, block: int) -> tuple[float, float, float, float]:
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


@inlined
def _transport_cost(
    places: Floats,
    cdf: Floats,
    i: int,
    i_end: int,
    other_places: Floats,
    other_cdf: Floats,
    j: int,
    j_end: int,
    is_squared: bool,
) -> float:
    """The cost of moving one distribution onto another. Each is a span of places, with the CDF at each."""
    total = reached = 0.0
    while i < i_end and j < j_end:
        share = cdf[i]
        other_share = other_cdf[j]
        step = min(share, other_share)
        gap = abs(places[i] - other_places[j])
        total += (step - reached) * (gap * gap if is_squared else gap)
        reached = step
        i += share <= other_share
        j += other_share <= share
    return total


@kernel
def _fill_w2(offsets: Ints, places: Floats, cdf: Floats, part: int, parts: int, result: Floats) -> None:
    count = len(offsets) - 1
    for i in range(part, count, parts):
        for j in range(i + 1, count):
            cost = _transport_cost(
                places, cdf, offsets[i], offsets[i + 1], places, cdf, offsets[j], offsets[j + 1], True
            )
            result[_pair_index(i, j, count)] = math.sqrt(cost)


@kernel
def fill_transport_costs(
    offsets: Ints, places: Floats, cdf: Floats, to_places: Floats, to_cdf: Floats, is_squared: bool, costs: Floats
) -> None:
    """Fill `costs` with W1, or with W2 squared, from every distribution to one more."""
    for i in range(len(offsets) - 1):
        costs[i] = _transport_cost(
            places, cdf, offsets[i], offsets[i + 1], to_places, to_cdf, 0, len(to_cdf), is_squared
        )
