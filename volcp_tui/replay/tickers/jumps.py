"""Which returns were jumps: those that lay far outside the forecast of the day before."""

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.replay.market.market import Market

JUMP_COVERAGE = 0.999

_LEAST_JUMP_SCALES = 3
"""Even a normal forecast puts a jump further out, so smaller returns are spared the slow, exact test."""


def are_jumps(market: Market, indices: Ints, steps: Ints, returns: Floats) -> Flags:
    """For each pair of a series and a step, whose return is given as the model saw it."""
    steps_before = np.maximum(steps - 1, 1)
    centres, scales = market.filtered_set.forecasts(indices, steps_before)
    misses = np.abs(returns - centres)
    large = np.flatnonzero((misses > _LEAST_JUMP_SCALES * scales) & (steps > 1))
    is_jump = np.zeros(len(steps), np.bool_)
    if len(large):
        _, estimates = market.filtered_set.rebuild(indices[large], steps_before[large])
        is_jump[large] = misses[large] > estimates.next_margins(JUMP_COVERAGE)
    return is_jump
