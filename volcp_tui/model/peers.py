"""Who each series' peers are, and how large their days have lately been. docs/peers.md gives the method.

Sizes and moves are small whole numbers. That saves memory, and it makes the products of their matrices exact, so no
result depends on the order in which BLAS adds up or on how many other series there are.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Floats, Ints, Shares
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.model.averages import ewma_step, is_move
from volcp_tui.model.interface import SURGE_UNIT

Sizes = NDArray[np.uint8]
"""Days' sizes as multiples of the usual size, times USUAL_SIZE. A day that is no evidence has 0."""
FullSizes = NDArray[np.uint16]
"""The same before they are capped. A peer counts for no more than `Sizes` holds, so that one giant day is no surge."""
Moves = NDArray[np.int8]
"""Returns as multiples of the usual absolute return, times _USUAL_MOVE."""

USUAL_SIZE = 50
_SMALLEST_SIZE = 0.2
_LARGEST_SIZE = 5
_LARGEST_FULL_SIZE = 1000.0
_USUAL_MOVE = 30
_LARGEST_MOVE = 4.0
USUAL_SIZE_DECAY = 0.5 ** (1 / 35)
_LEAST_EARLIER_DAYS = 20
_LONGEST_SPAN = 2
"""In trading days. A return that spans more is catching up on a gap."""

_LEAST_DAYS = 126
_LEAST_CORRELATION = 0.3
NEAR_PEERS = 10
NOBODY = -1
_WEIGHT_POWER = 8
"""So steep that three banks among ten shares are judged by each other."""
_PRIOR_PEERS = 0.5
"""Each mean counts so many more peers with a usual day, so that one peer says less than ten."""

_SURGE_DECAY = 0.5 ** (1 / 1.5)
_NEAR_DISCOUNT = 0.1
"""A few peers have large days by chance more often than many do."""
_LOG_SIZES = np.log(np.append(USUAL_SIZE, np.arange(1, 256)) / USUAL_SIZE)
"""For each value of `Sizes`. No evidence counts as 0."""

_MOST_FOR_ALL_PAIRS = 640
_BLOCK = 192
_PIVOTS = 64
_ROUNDS = 4


@kernel
def measure_days(
    returns: Floats, day_sizes: Floats, rows: Ints, trading_days: Ints, sizes: FullSizes, moves: Moves
) -> None:
    """Fill in one series' `sizes` and `moves` on the calendar rows of its steps.

    `trading_days` is a running count of those, with an entry for each row.
    """
    usual_size = usual_move = weight = 0.0
    count = 0
    last_move_day = trading_days[rows[0]] - 1 if len(rows) else 0
    for step, row in enumerate(rows):
        if not is_move(returns[step]):
            continue
        span = trading_days[row] - last_move_day
        last_move_day = trading_days[row]
        if span > _LONGEST_SPAN:
            continue
        if count >= _LEAST_EARLIER_DAYS:
            multiple = day_sizes[step] / usual_size
            sizes[row] = np.rint(USUAL_SIZE * min(max(multiple, _SMALLEST_SIZE), _LARGEST_FULL_SIZE))
            moves[row] = np.rint(_USUAL_MOVE * min(max(returns[step] / usual_move, -_LARGEST_MOVE), _LARGEST_MOVE))
        usual_size, _ = ewma_step(usual_size, weight, day_sizes[step], USUAL_SIZE_DECAY)
        usual_move, weight = ewma_step(usual_move, weight, abs(returns[step]), USUAL_SIZE_DECAY)
        count += 1


def capped(sizes: FullSizes) -> Sizes:
    return np.minimum(sizes, _LARGEST_SIZE * USUAL_SIZE).astype(np.uint8)


class PeerDays(NamedTuple):
    """One quarter. Each array has a row for each series."""

    near_peers: Ints
    """The closest first, and then NOBODY."""
    near_sizes: Sizes
    """The near peers' mean size on each day."""
    wide_sizes: Sizes


def peer_days(earlier_moves: Moves, sizes: Sizes) -> PeerDays:
    """Choose peers by `earlier_moves`, and average their `sizes`. Both are (series, days)."""
    near_peers = np.full((len(sizes), NEAR_PEERS), NOBODY, np.int32)
    correlations = np.zeros(near_peers.shape, np.float32)
    evidence = np.hstack([sizes, sizes > 0]).astype(np.float32)
    wide_totals = np.zeros(evidence.shape, np.float32)

    members = np.flatnonzero(np.count_nonzero(earlier_moves, axis=1) >= _LEAST_DAYS)
    moves = earlier_moves[members].astype(np.float32)
    scales = 1 / np.sqrt(np.einsum("sd,sd->s", moves, moves))
    for block in _blocks(moves, scales):
        block_moves = moves[block]
        products = block_moves @ block_moves.T
        _pick_peers(products, scales[block], members[block], near_peers, correlations)
        wide_totals[members[block]] += products @ evidence[members[block]]

    near_totals = np.zeros(evidence.shape, np.float32)
    _add_up_near_peers(near_peers, correlations, evidence, near_totals)
    return PeerDays(near_peers, _mean_sizes(near_totals), _mean_sizes(wide_totals))


def _blocks(moves: Shares, scales: Shares) -> Iterator[Ints]:
    """Groups within which every pair is compared. Among many series, their size is fixed.

    Each round then sorts the series by the pivot that they follow best, which brings correlated ones together.

    A block has about 192 series, and there are four rounds with different pivots. The work thus grows linearly with the
    number of series, but a close peer can be missed.
    """
    count = len(moves)
    if count <= _MOST_FOR_ALL_PAIRS:
        yield np.arange(count)
        return
    for first in range(_ROUNDS):
        pivots = slice(first, None, count // _PIVOTS)
        likeness = np.abs(moves @ moves[pivots].T) * (scales[:, None] * scales[pivots])
        order = np.argsort((likeness - likeness.mean(axis=0)).argmax(axis=1), kind="stable")
        yield from np.array_split(order, math.ceil(count / _BLOCK))


@kernel
def _pick_peers(products: Shares, scales: Shares, members: Ints, near_peers: Ints, correlations: Shares) -> None:
    """Bring each member's near peers up to date, and turn `products` into 1 for a wide peer and 0 for any other."""
    for own, member in enumerate(members):
        row = products[own]
        row[own] = 0
        for other in range(len(row)):
            row[other] = abs(row[other]) * (scales[own] * scales[other])
        least = max(correlations[member, -1], _LEAST_CORRELATION)
        for other in range(len(row)):
            if row[other] > least:
                _insert(near_peers[member], correlations[member], members[other], row[other])
                least = max(correlations[member, -1], _LEAST_CORRELATION)
        for other in range(len(row)):
            row[other] = row[other] > _LEAST_CORRELATION


@inlined
def _insert(peers: Ints, correlations: Shares, peer: int, correlation: float) -> None:
    """Into a list that is sorted by correlation, whose last entry makes room."""
    for known in peers:
        if known == peer:  # from an earlier round
            return
    place = NEAR_PEERS - 1
    while place > 0 and correlations[place - 1] < correlation:
        peers[place] = peers[place - 1]
        correlations[place] = correlations[place - 1]
        place -= 1
    peers[place] = peer
    correlations[place] = correlation


@kernel
def _add_up_near_peers(near_peers: Ints, correlations: Shares, evidence: Shares, totals: Shares) -> None:
    """The closest two count in full, so that a second class of the same share cannot speak for all."""
    for own in range(len(near_peers)):
        total = totals[own]
        for place, peer in enumerate(near_peers[own]):
            if peer == NOBODY:
                break
            closeness = correlations[own, place] / correlations[own, 1] if place > 1 else 1.0
            weight = np.float32(closeness**_WEIGHT_POWER)
            peers_days = evidence[peer]
            for day in range(len(total)):
                total[day] += weight * peers_days[day]


def _mean_sizes(totals: Shares) -> Sizes:
    """`totals` has each day's sum of sizes, and then each day's count of peers."""
    sums, counts = np.hsplit(totals, 2)
    means = (sums + _PRIOR_PEERS * USUAL_SIZE) / (counts + _PRIOR_PEERS)
    sizes: Sizes = np.rint(means).astype(np.uint8) * (counts > 0)
    return sizes


def surges_of(near_sizes: Sizes, wide_sizes: Sizes, rows: Ints) -> Ints:
    """G = max(ewma(log wide), ewma(log near) - 0.1) on these rows, as observations have it."""
    surges = np.empty(len(rows), np.int16)
    _fill_surges(near_sizes, wide_sizes, rows, surges)
    return surges if surges.any() else surges[:0].copy()


@kernel
def _fill_surges(near_sizes: Sizes, wide_sizes: Sizes, rows: Ints, surges: Ints) -> None:
    near = wide = 0.0
    for step, row in enumerate(rows):
        near = _SURGE_DECAY * near + (1 - _SURGE_DECAY) * _LOG_SIZES[near_sizes[row]]
        wide = _SURGE_DECAY * wide + (1 - _SURGE_DECAY) * _LOG_SIZES[wide_sizes[row]]
        surges[step] = np.rint(max(wide, near - _NEAR_DISCOUNT) * (1 / SURGE_UNIT))
