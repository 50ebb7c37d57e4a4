"""Volatility and the forecast, which average over every date on which the regime may have begun.

Their intervals are quantiles of the posterior of the state, and of the mixture of Student laws for the next return.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
import scipy

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.model.interface import INTERVAL, Estimates
from volcp_tui.model.robust import backward
from volcp_tui.model.robust.grid import DEGREES, SCALE_TO_SIGMA, STATES, Prior, prior_for, scales_of
from volcp_tui.settings.values import ModelSettings

_OVERHANG = 48
"""The table of tails reaches this many states past each end of the grid."""
_NEIGHBOURS = 4


def volatilities_of(states: Floats, variance_factors: Floats) -> Floats:
    """Per return: the state's scale · √(5/3) · √(variance factor), the standard deviation of its Student t."""
    return scales_of(states) * SCALE_TO_SIGMA * np.sqrt(variance_factors)


class RobustEstimates(Estimates):
    def __init__(self, settings: ModelSettings, summaries: Floats, find_weights: Callable[[], Floats]) -> None:
        """`find_weights` gives the posterior of the state for each row of `summaries`. Only intervals need it."""
        self._settings = settings
        self._summaries = summaries
        self._find_weights = find_weights
        self._states = summaries[:, backward.MEAN_STATE]
        self._variance_factors = summaries[:, backward.VARIANCE_FACTOR]
        self.returns = summaries[:, backward.RETURN]
        self.ages = summaries[:, backward.MAP_AGE].astype(np.int64)
        self.p_recent = summaries[:, backward.P_RECENT]
        self.p_rise = summaries[:, backward.P_RISE]
        self.volatilities = volatilities_of(self._states, self._variance_factors)
        states_before = summaries[:, backward.STATE_BEFORE]
        self.volatilities_before = volatilities_of(states_before, summaries[:, backward.VARIANCE_FACTOR_BEFORE])

    @cached_property
    def _weights(self) -> Floats:
        return self._find_weights()

    def parameters(self) -> dict[str, Floats]:
        low, high = (_state_quantiles(self._weights, probability) for probability in INTERVAL)
        # A small chance of a far state can pull the mean just past a quantile.
        return {
            "sigma": self.volatilities,
            "sigma_low": volatilities_of(np.minimum(low, self._states), self._variance_factors),
            "sigma_high": volatilities_of(np.maximum(high, self._states), self._variance_factors),
        }

    def next_returns(self) -> Floats:
        return np.zeros(len(self.ages))

    def next_scales(self) -> Floats:
        return self._with_factor(scales_of(self._states))

    def next_margins(self, coverage: float) -> Floats:
        centres = self._summaries[:, backward.NEXT_CENTRE].astype(np.int64)
        return self._with_factor(_predictive_margins(self._weights, centres, prior_for(self._settings), coverage))

    def _with_factor(self, sizes: Floats) -> Floats:
        """A price that has never moved has no state yet, and is expected to stay where it is."""
        has_moved = self._variance_factors > 0
        return np.where(has_moved, sizes / np.sqrt(self._summaries[:, backward.NEXT_PRECISION]), 0.0)


def _state_quantiles(weights: Floats, probability: float) -> Floats:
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


def _predictive_margins(weights: Floats, centres: Ints, prior: Prior, coverage: float) -> Floats:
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
