"""Distances between all pairs of posteriors, in SciPy's condensed order."""

from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.cluster.transport import fill_w2
from volcp_tui.compiled import lanes
from volcp_tui.compiled.cores import core_count
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, Lanes, absolute, load
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.compiled.threads import run_parts

_TILE = 32
"""Rows that stay in cache while all earlier rows stream past them."""
_LEAST_FOR_THREADS = 200
_Four = tuple[Lanes, Lanes, Lanes, Lanes]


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
    run_parts(fill, core_count() if count >= _LEAST_FOR_THREADS else 1)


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
def _gaps_to_four(dense: Floats, i: int, j: int, at: int, sums: _Four) -> _Four:
    row = load(dense, i, at)
    return (
        sums[0] + absolute(row - load(dense, j, at)),
        sums[1] + absolute(row - load(dense, j + 1, at)),
        sums[2] + absolute(row - load(dense, j + 2, at)),
        sums[3] + absolute(row - load(dense, j + 3, at)),
    )


@kernel
def _fill_l1(dense: Floats, before: Floats, starts: Ints, order: Ints, part: int, parts: int, result: Floats) -> None:
    """Rows are sorted by where they start. Ahead of the later one's start, the distance is the earlier one's sum.

    Pairs are taken four by four, so that each load serves four differences.
    """
    count, zero = len(order), lanes.spread(0.0)
    for tile in range(part * _TILE, count, parts * _TILE):
        end = min(tile + _TILE, count)
        for i in range(0, end, 4):
            for j in range(max(tile, i), end, 4):
                first = second = third = fourth = (zero, zero, zero, zero)
                for at in range(starts[j], dense.shape[1], WIDTH):
                    first = _gaps_to_four(dense, i, j, at, first)
                    second = _gaps_to_four(dense, i + 1, j, at, second)
                    third = _gaps_to_four(dense, i + 2, j, at, third)
                    fourth = _gaps_to_four(dense, i + 3, j, at, fourth)
                block = (_totals(first), _totals(second), _totals(third), _totals(fourth))
                for earlier in range(i, min(i + 4, count)):
                    ahead = before[earlier, starts[j] // WIDTH]
                    for later in range(max(j, earlier + 1), min(j + 4, count)):
                        low, high = min(order[earlier], order[later]), max(order[earlier], order[later])
                        result[low * (2 * count - low - 3) // 2 + high - 1] = ahead + block[earlier - i][later - j]


@inlined
def _totals(sums: _Four) -> tuple[float, float, float, float]:
    return lanes.total(sums[0]), lanes.total(sums[1]), lanes.total(sums[2]), lanes.total(sums[3])


def between(condensed: Floats, count: int, rows: Ints, columns: Ints) -> Floats:
    """A block of the square matrix, without making the whole of it."""
    if count < 2:
        return np.zeros((len(rows), len(columns)))
    low, high = np.minimum.outer(rows, columns).astype(np.int64), np.maximum.outer(rows, columns)
    block: Floats = condensed.take(low * (2 * count - low - 3) // 2 + high - 1)
    block[low == high] = 0.0
    return block
