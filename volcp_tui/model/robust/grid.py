"""The grid of volatility levels, and the tables that the kernels read.

A level is a number on the grid. It stands for the scale of a Student t with five degrees of freedom.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import also_in_kernels, inlined
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.settings.values import ModelSettings

DEGREES = 5
"""`density` relies on this value, for which Student's density is a plain cube."""
SCALE_TO_SIGMA = math.sqrt(DEGREES / (DEGREES - 2))

_LEVELS_PER_DECADE = 24
LEVEL_STEP = math.log(10) / _LEVELS_PER_DECADE
_LOWEST_SCALE = 1e-7
LEVELS = 9 * _LEVELS_PER_DECADE
"""Up to a scale of 100, which leaves room for pegged currencies and returns in percent. It is a multiple of 24."""

CENTRES_PER_LEVEL = 4
"""The centre of a new level is rounded this finely, so that its prior can come from a table."""

USUAL_DECAY = 0.998
"""The decay of the averages that say what is usual for a ticker: they look back about two years."""

_LEAST_MOVE = 1e-12
"""A smaller return is the rounding error of an adjusted price that did not move."""

# The rows of `Prior.grid`.
LEVEL, _OFFSET, _SLOPE = range(3)


class Prior(NamedTuple):
    hazard: float
    grid: Floats
    new_levels: Floats
    """A row for each centre, with the probability of each level for a new regime."""


def scales_of(levels: Floats) -> Floats:
    return _LOWEST_SCALE * np.exp(LEVEL_STEP * levels)


def prior_for(settings: ModelSettings) -> Prior:
    return Prior(settings.hazard, *_tabulate(settings.change_size, settings.change_bias))


@lru_cache(maxsize=4)
def _tabulate(change_size: float, change_bias: float) -> tuple[Floats, Floats]:
    levels = np.arange(LEVELS, dtype=np.float64)
    scales = scales_of(levels)
    unit_peak = math.gamma((DEGREES + 1) / 2) / (math.gamma(DEGREES / 2) * math.sqrt(DEGREES * math.pi))
    grid = lane_matrix(3, LEVELS)
    grid[LEVEL] = levels
    grid[_OFFSET] = np.cbrt(scales / unit_peak)
    grid[_SLOPE] = grid[_OFFSET] / (DEGREES * scales**2)

    centres = np.arange(LEVELS * CENTRES_PER_LEVEL) / CENTRES_PER_LEVEL
    log_changes = (levels[None, :] - centres[:, None]) * LEVEL_STEP
    distances = (log_changes - change_bias) / change_size
    new_levels = lane_matrix(len(centres), LEVELS)
    new_levels[:] = (1 + distances**2 / DEGREES) ** -((DEGREES + 1) / 2)
    new_levels /= new_levels.sum(axis=1, keepdims=True)
    return grid, new_levels


@inlined
def density(grid: Floats, at: int, square: float) -> lanes.Lanes:
    """The density of a return with this square, at the eight levels from `at`."""
    return 1.0 / _cube(_base(grid, at, square))


@inlined
def three_densities(grid: Floats, at: int, square: float) -> tuple[lanes.Lanes, lanes.Lanes, lanes.Lanes]:
    """At three groups of levels. Two share a division, which leaves dividers and multipliers equally busy."""
    first = _base(grid, at, square)
    second = _base(grid, at + lanes.WIDTH, square)
    inverse_of_both = 1.0 / (first * second)
    return _cube(inverse_of_both * second), _cube(inverse_of_both * first), density(grid, at + 2 * lanes.WIDTH, square)


@inlined
def _base(grid: Floats, at: int, square: float) -> lanes.Lanes:
    return lanes.load(grid, _OFFSET, at) + square * lanes.load(grid, _SLOPE, at)


@inlined
def _cube(values: lanes.Lanes) -> lanes.Lanes:
    return values * values * values


@also_in_kernels
def is_move(returns: Any) -> Any:
    """A holiday, a frozen price or a coarse tick gives a return of zero, which says nothing of the level."""
    return np.abs(returns) > _LEAST_MOVE
