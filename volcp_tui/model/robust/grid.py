"""The grid of volatility states, and the tables that the kernels read.

A state is a number on the grid. It stands for the scale of a Student t with five degrees of freedom.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.settings.values import ModelSettings

DEGREES = 5
"""`inverse_likelihoods` relies on this value, for which Student's density is a plain cube."""
SCALE_TO_SIGMA = math.sqrt(DEGREES / (DEGREES - 2))

_STATES_PER_DECADE = 24
STATE_STEP = math.log(10) / _STATES_PER_DECADE
_LOWEST_SCALE = 1e-7
_LOG_LOWEST_SCALE = math.log(_LOWEST_SCALE)
STATES = 9 * _STATES_PER_DECADE
"""Up to a scale of 100, which leaves room for pegged currencies and returns in percent. It is a multiple of 24."""

CENTRES_PER_STATE = 4
"""The centre of a new state is rounded this finely, so that its prior can come from a table."""

USUAL_DECAY = 0.998
"""The decay of the averages that say what is usual for a ticker: they look back about two years."""

_RANGE_BIAS = 0.15
_RANGE_SPREAD = 0.38
"""The log of a scaled range lies about this far from the log of the state's scale, once the bias is added."""
_RANGE_ROWS_PER_STATE = 16

_SHARED_CHANGE_SIZE = 0.25
"""The peers say how far volatility has risen, so this is narrower than `change_size`."""

# The rows of `Prior.grid`.
STATE, _OFFSET, _SLOPE = range(3)


class Prior(NamedTuple):
    hazard: float
    grid: Floats
    new_states: Floats
    """A row for each centre, with the probability of each state for a new regime."""
    shared_states: Floats
    """The same for a regime that begins with the ticker's peers."""
    range_weights: Floats


def scales_of(states: Floats) -> Floats:
    """1e-7 · 10^(state / 24). A mean state need not be whole."""
    return _LOWEST_SCALE * np.exp(STATE_STEP * states)


def prior_for(settings: ModelSettings) -> Prior:
    new_states = _tabulate_new_states(settings.change_size, settings.change_bias)
    shared_states = _tabulate_new_states(_SHARED_CHANGE_SIZE, 0.0)
    return Prior(settings.hazard, _tabulate_grid(), new_states, shared_states, _tabulate_ranges())


@cache
def _tabulate_ranges() -> Floats:
    """The weight of a state, by its distance from a range.

    It is only the root of Student's density, since neighbouring ranges are far from independent.
    Column STATES is the state just under the range, and each row moves the range on by a fraction of a state.
    The filter interpolates linearly between two rows.
    """
    fractions = np.arange(_RANGE_ROWS_PER_STATE + 1) / _RANGE_ROWS_PER_STATE
    distances = np.subtract.outer(fractions, np.arange(-STATES, STATES)) * STATE_STEP / _RANGE_SPREAD
    weights = lane_matrix(*distances.shape)
    weights[:] = (1 + distances**2 / DEGREES) ** -((DEGREES + 1) / 4)
    return weights


@cache
def _tabulate_grid() -> Floats:
    """The rows of the likelihood's constants, (3, STATES)."""
    states = np.arange(STATES, dtype=np.float64)
    scales = scales_of(states)
    unit_peak = math.gamma((DEGREES + 1) / 2) / (math.gamma(DEGREES / 2) * math.sqrt(DEGREES * math.pi))
    grid = lane_matrix(3, STATES)
    grid[STATE] = states
    grid[_OFFSET] = np.cbrt(scales / unit_peak)
    grid[_SLOPE] = grid[_OFFSET] / (DEGREES * scales**2)
    return grid


@lru_cache(maxsize=5)
def _tabulate_new_states(change_size: float, change_bias: float) -> Floats:
    """The prior of a new state, (centres, STATES).

    A new log scale is Student's t on 5 degrees, with the location centre + change_bias and the scale change_size.
    """
    states = np.arange(STATES, dtype=np.float64)
    centres = np.arange(STATES * CENTRES_PER_STATE) / CENTRES_PER_STATE
    log_changes = (states[None, :] - centres[:, None]) * STATE_STEP
    distances = (log_changes - change_bias) / change_size
    new_states = lane_matrix(len(centres), STATES)
    new_states[:] = (1 + distances**2 / DEGREES) ** -((DEGREES + 1) / 2)
    new_states /= new_states.sum(axis=1, keepdims=True)
    return new_states


@inlined
def inverse_likelihoods(grid: Floats, at: int, observed: float) -> lanes.Lanes:
    """One over the likelihood of a return, given as y² / g, at the eight states from `at`.

    With y the return, g the variance factor and s the state's scale, the likelihood is Student's density of y / √g:
    c / s · (1 + y² / (5 g s²))⁻³. It is left to the caller to divide, which is the slow part.
    """
    base = lanes.load(grid, _OFFSET, at) + observed * lanes.load(grid, _SLOPE, at)
    return base * base * base


Observed = tuple[float, int, int, float]
"""All that the likelihood needs of a step.

That is y² / g or, for a range, a row of `Prior.range_weights`, its first column, and how far it is to the next row.
The row is -1 for a return.
"""


@inlined
def observed_return(square: float) -> Observed:
    return square, -1, 0, 0.0


@inlined
def observed_range(log_range: float) -> Observed:
    """A range beyond the grid counts as one at its end."""
    state = min(max((log_range + _RANGE_BIAS - _LOG_LOWEST_SCALE) * (1 / STATE_STEP), 0.0), STATES - 1.0)
    place = state * _RANGE_ROWS_PER_STATE
    whole = int(place)
    return 0.0, whole % _RANGE_ROWS_PER_STATE, STATES - whole // _RANGE_ROWS_PER_STATE, place - whole


@inlined
def is_range(observed: Observed) -> bool:
    return observed[1] >= 0


@inlined
def range_likelihoods(prior: Prior, at: int, observed: Observed) -> lanes.Lanes:
    _, row, first, fraction = observed
    nearer = lanes.load(prior.range_weights, row, first + at)
    return nearer + fraction * (lanes.load(prior.range_weights, row + 1, first + at) - nearer)


@inlined
def times_likelihoods(factor: float, prior: Prior, at: int, observed: Observed) -> lanes.Lanes:
    if is_range(observed):
        return factor * range_likelihoods(prior, at, observed)
    return factor / inverse_likelihoods(prior.grid, at, observed[0])
