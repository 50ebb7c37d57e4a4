"""Wasserstein distances as integrals over two quantile functions."""

import math
from functools import partial

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.distances import Filler, pair_index
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.compiled.jit import inlined, kernel


def w2_filler(posteriors: Posteriors) -> Filler:
    """W2(p, q)² = ∫ (P⁻¹(u) - Q⁻¹(u))² du over u from 0 to 1, where P⁻¹ and Q⁻¹ are the quantile functions."""
    return partial(_fill_w2, posteriors.offsets, posteriors.rows.astype(float), posteriors.cumulative)


@inlined
def _cost(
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
            cost = _cost(places, cdf, offsets[i], offsets[i + 1], places, cdf, offsets[j], offsets[j + 1], True)
            result[pair_index(i, j, count)] = math.sqrt(cost)


@kernel
def fill_costs(
    offsets: Ints, places: Floats, cdf: Floats, to_places: Floats, to_cdf: Floats, is_squared: bool, costs: Floats
) -> None:
    """Fill `costs` with W1, or with W2 squared, from every distribution to one more."""
    for i in range(len(offsets) - 1):
        costs[i] = _cost(places, cdf, offsets[i], offsets[i + 1], to_places, to_cdf, 0, len(to_cdf), is_squared)
