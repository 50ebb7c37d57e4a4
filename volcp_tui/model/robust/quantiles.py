"""Quantiles of the posterior of the state, and of the mixture of Student laws that forecasts the next return."""

import math
from functools import cache

import numpy as np
import scipy

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.model.robust.grid import DEGREES, STATES, Prior, scales_of

_OVERHANG = 48
"""The table of tails reaches this many states past each end of the grid."""
_NEIGHBOURS = 4


def state_quantiles(weights: Floats, probability: float) -> Floats:
    """For each row of `weights`, (n, STATES), the quantile. A state's weight is spread evenly over its cell."""
    states = np.empty(len(weights))
    _fill_state_quantiles(weights, probability, states)
    return states


@kernel
def _fill_state_quantiles(weights: Floats, probability: float, states: Floats) -> None:
    for row in range(len(weights)):
        below = 0.0
        state = 0
        while state < STATES - 1 and below + weights[row, state] < probability:
            below += weights[row, state]
            state += 1
        states[row] = state - 0.5 + (probability - below) / weights[row, state]


def predictive_margins(weights: Floats, centres: Ints, prior: Prior, coverage: float) -> Floats:
    """For each row of `weights`, (n, STATES), the m for which P(|next return| ≤ m) = `coverage`, if g is 1.

    The next return is a mixture of Student laws, with the weights (1 - hazard) · weights + hazard · new-state prior.
    """
    rows = np.empty(len(weights))
    _fill_margin_rows(weights, centres, prior, _tails(), 1 - coverage, lane_matrix(2, STATES), rows)
    return scales_of(rows - _OVERHANG)


@cache
def _tails() -> Floats:
    """For sizes spaced as the states are, a row each: the chance at each state of a larger return."""
    sizes = scales_of(np.arange(-_OVERHANG, STATES + _OVERHANG, dtype=np.float64))
    tails = lane_matrix(len(sizes), STATES)
    tails[:] = 2 * scipy.special.stdtr(DEGREES, -np.divide.outer(sizes, scales_of(np.arange(STATES, dtype=np.float64))))
    return tails


@kernel
def _fill_margin_rows(
    weights: Floats, centres: Ints, prior: Prior, tails: Floats, tail: float, scratch: Floats, result: Floats
) -> None:
    """Find where between two rows of `tails` each mixture has this `tail`. `scratch` has two rows of states."""
    mixture = scratch[:1]
    log_tails = scratch[1, :_NEIGHBOURS]
    for row in range(len(weights)):
        for at in range(0, STATES, WIDTH):
            new = prior.hazard * load(prior.new_states, centres[row], at)
            store(mixture, 0, at, (1.0 - prior.hazard) * load(weights, row, at) + new)
        low = 1
        high = len(tails) - 2
        while high - low > 1:
            middle = (low + high) // 2
            if _mixture_tail(mixture, tails, middle) >= tail:
                low = middle
            else:
                high = middle
        for neighbour in range(_NEIGHBOURS):
            log_tails[neighbour] = math.log(_mixture_tail(mixture, tails, low - 1 + neighbour))
        place = low - 1 + _place_among(log_tails, math.log(tail))
        result[row] = min(max(place, low), high)


@inlined
def _mixture_tail(mixture: Floats, tails: Floats, row: int) -> float:
    totals = lanes.spread(0.0)
    for at in range(0, STATES, WIDTH):
        totals = totals + load(mixture, 0, at) * load(tails, row, at)
    return float(lanes.total(totals))


@inlined
def _place_among(values: Floats, wanted: float) -> float:
    """The index at which a smooth curve through `values` has the wanted value, by Lagrange's formula."""
    place = 0.0
    for index in range(len(values)):
        term = float(index)
        for other in range(len(values)):
            if other != index:
                term *= (wanted - values[other]) / (values[index] - values[other])
        place += term
    return place
