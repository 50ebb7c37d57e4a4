"""Distances between all pairs of posteriors, in SciPy's condensed order."""

from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.cluster.transport import fill_w2
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, absolute, load
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.compiled.threads import core_count, map_threaded

_TILE = 32
"""Rows that stay in cache while all earlier rows stream past them."""
_LEAST_FOR_THREADS = 200


def pairwise(posteriors: Posteriors, metric: str) -> Floats:
    count = len(posteriors)
    result = np.empty(count * (count - 1) // 2)
    if count < 2:
        return result
    if metric == "w2":
        rows = posteriors.rows.astype(np.float64)
        _share_out(
            count, lambda part, parts: fill_w2(posteriors.offsets, rows, posteriors.cumulative, part, parts, result)
        )
        return result

    # W1 and total variation are both L1 distances between rows: of CDFs times the gaps, or of half the masses.
    # Only days on which some posterior has mass need a column.
    is_used = np.zeros(posteriors.rows.max() + 1, np.bool_)
    is_used[posteriors.rows] = True
    columns = (np.cumsum(is_used) - 1)[posteriors.rows]
    used = np.flatnonzero(is_used)
    gaps = np.diff(used, append=used[-1]).astype(np.float64)
    firsts = columns[posteriors.offsets[:-1]]
    order = np.argsort(firsts, kind="stable")
    starts = firsts[order] // WIDTH * WIDTH
    dense = lane_matrix(count + 3, len(used))
    before = np.zeros((count, dense.shape[1] // WIDTH))
    levels = posteriors.masses if metric == "tv" else posteriors.cumulative
    _spread(posteriors.offsets, columns, levels, gaps, metric == "tv", order, dense, before)
    _share_out(count, lambda part, parts: _fill_l1(dense, before, starts, order, part, parts, result))
    return result


def _share_out(count: int, fill: Callable[[int, int], None]) -> None:
    parts = core_count() if count >= _LEAST_FOR_THREADS else 1
    list(map_threaded(lambda part: fill(part, parts), range(parts)))


@kernel
def _spread(
    offsets: Ints, columns: Ints, levels: Floats, gaps: Floats, is_tv: bool, order: Ints, dense: Floats, before: Floats
) -> None:
    """Fill `dense` in `order`, and `before` with each row's sum ahead of every lane."""
    for row in range(len(order)):
        first, end = offsets[order[row]], offsets[order[row] + 1]
        for at in range(first, end):
            if is_tv:
                dense[row, columns[at]] = levels[at] / 2
            else:
                for column in range(columns[at], columns[at + 1] if at + 1 < end else len(gaps)):
                    dense[row, np.uint32(column)] = levels[at] * gaps[np.uint32(column)]
        for lane in range(columns[first] // WIDTH + 1, before.shape[1]):
            before[row, lane] = before[row, lane - 1] + lanes.total(load(dense, row, (lane - 1) * WIDTH))


@inlined
def _put(result: Floats, order: Ints, earlier: int, later: int, distance: float) -> None:
    if earlier < later < len(order):
        low, high = min(order[earlier], order[later]), max(order[earlier], order[later])
        result[low * (2 * len(order) - low - 3) // 2 + high - 1] = distance


@kernel
def _fill_l1(dense: Floats, before: Floats, starts: Ints, order: Ints, part: int, parts: int, result: Floats) -> None:
    """Rows are sorted by where they start. Ahead of the later one's start, the distance is the earlier one's sum."""
    count = len(order)
    for tile in range(part * _TILE, count, parts * _TILE):
        end = min(tile + _TILE, count)
        for i in range(end - 1):
            for j in range(max(tile, (i + 1) // 4 * 4), end, 4):
                first = second = third = fourth = lanes.spread(0.0)
                for at in range(starts[j], dense.shape[1], WIDTH):
                    row = load(dense, i, at)
                    first = first + absolute(row - load(dense, j, at))
                    second = second + absolute(row - load(dense, j + 1, at))
                    third = third + absolute(row - load(dense, j + 2, at))
                    fourth = fourth + absolute(row - load(dense, j + 3, at))
                ahead = before[i, starts[j] // WIDTH]
                _put(result, order, i, j, ahead + lanes.total(first))
                _put(result, order, i, j + 1, ahead + lanes.total(second))
                _put(result, order, i, j + 2, ahead + lanes.total(third))
                _put(result, order, i, j + 3, ahead + lanes.total(fourth))


def between(condensed: Floats, count: int, rows: Ints, columns: Ints) -> Floats:
    """A block of the square matrix, without making the whole of it."""
    if count < 2:
        return np.zeros((len(rows), len(columns)))
    low, high = np.minimum.outer(rows, columns).astype(np.int64), np.maximum.outer(rows, columns)
    block: Floats = condensed.take(low * (2 * count - low - 3) // 2 + high - 1)
    block[low == high] = 0.0
    return block
