"""Next month's volatility and tomorrow's tail, from moving averages alone. docs/outlook.md gives the method."""

import math
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np
import scipy

from volcp_tui.arrays import Flags, Floats
from volcp_tui.compiled.jit import kernel
from volcp_tui.model.averages import ewma, ewma_step, is_move
from volcp_tui.model.interface import SURGE_UNIT, Observations
from volcp_tui.model.ranges import day_sizes
from volcp_tui.recency import RECENT

MONTH = 21
"""Trading days. An outlook also needs this many returns."""
_INTERVAL = (0.61, 1.32)
"""Next month's volatility lies between these multiples of the outlook in eight months of ten."""
TAIL = 0.01
DEGREES = 5.5
"""Of the Student's t that tomorrow's return is taken to follow."""

_DAY_HALF_LIFE = 1
_WEEK_HALF_LIFE = 5
_MONTH_HALF_LIFE = 22
_SEASON_HALF_LIFE = 100
_LONG_HALF_LIFE = 500
_TREND_HALF_LIFE = 10
_FLOOR = 0.05
"""The share of the 100-day average that every other has, so that a few days without a move do not read as no risk."""
_LARGEST_SWING = 1.0
_LARGEST_TIMES_USUAL = 15
"""In the slow averages, where one crash or misprint would otherwise linger for years."""

_LEVERAGE_HALF_LIFE = 2000
_LEVERAGE_PRIOR_DAYS = 250
_CLEAR_CORRELATION = 0.04
_LARGEST_SURPRISE = 5

_TAIL_NODES = 12
_NODE_POWER = 4  # crowds the nodes into the far tail

_Volatility = TypeVar("_Volatility", float, Floats)


class Weights(NamedTuple):
    """One for each of `signals`. The benchmark's `outlook` section fits them, on US shares up to 2005."""

    month: tuple[float, ...]
    day: tuple[float, ...]


class Evidence(NamedTuple):
    """What a series' recent days came with."""

    has_ranges: bool
    has_peers: bool


WEIGHTS = {
    Evidence(has_ranges=False, has_peers=False): Weights(
        month=(0.02, 0.04, 0.6, 0.27, 0.64, 0.34, 0.14, 0.3, 0.17, 0.0, 0.0),
        day=(0.08, 0.19, 0.5, 0.24, 0.54, 0.45, 0.23, 0.33, -0.13, 0.0, 0.0),
    ),
    Evidence(has_ranges=False, has_peers=True): Weights(
        month=(0.02, -0.09, 0.7, 0.37, 0.45, 0.36, 0.08, 0.27, 0.2, 0.25, 0.04),
        day=(0.09, 0.0, 0.57, 0.36, 0.48, 0.44, 0.19, 0.34, -0.12, 0.15, 0.32),
    ),
    Evidence(has_ranges=True, has_peers=False): Weights(
        month=(0.11, 0.04, 0.69, 0.12, 0.39, 0.32, 0.14, 0.25, 0.19, 0.0, 0.0),
        day=(0.34, 0.05, 0.57, 0.01, 0.36, 0.34, 0.23, 0.28, -0.11, 0.0, 0.0),
    ),
    Evidence(has_ranges=True, has_peers=True): Weights(
        month=(0.05, -0.03, 0.8, 0.14, 0.34, 0.3, 0.12, 0.24, 0.2, 0.43, -0.21),
        day=(0.33, -0.16, 0.73, 0.08, 0.32, 0.33, 0.19, 0.28, -0.1, 0.27, 0.11),
    ),
}


def _decay(half_life: float) -> float:
    return float(0.5 ** (1 / half_life))


def _average(values: Floats, half_life: float) -> Floats:
    return ewma(values, _decay(half_life))


@np.errstate(all="ignore")  # a price that has never moved has no signals
def signals(observations: Observations) -> tuple[Floats, Floats]:
    """Give the log of the usual size at each step, and (11, steps) of what moves a forecast away from it."""
    returns = observations.returns
    sizes = day_sizes(returns, observations.log_ranges)
    caps = np.empty(len(sizes))
    _fill_caps(sizes, _decay(_MONTH_HALF_LIFE), caps)
    capped_sizes = np.minimum(sizes, caps)
    capped_squares = np.minimum(np.abs(returns), caps) ** 2

    short_means = [_average(sizes, each) for each in (_DAY_HALF_LIFE, _WEEK_HALF_LIFE, _MONTH_HALF_LIFE)]
    season_mean = _average(capped_sizes, _SEASON_HALF_LIFE)
    long_mean = _average(capped_sizes, _LONG_HALF_LIFE)
    logs = np.log((np.array([long_mean, *short_means, season_mean]) + _FLOOR * season_mean) / (1 + _FLOOR))
    usual = logs[0]
    day, week, month, season = logs[1:] - usual

    trend = np.nan_to_num(_average(returns, _TREND_HALF_LIFE) / np.sqrt(_average(returns**2, _TREND_HALF_LIFE)))
    leverage = trend * _learned_leverage(trend, sizes, short_means[-1])
    swing = np.minimum(np.abs(week - season), _LARGEST_SWING) ** 2
    tails = np.log(np.sqrt(_average(capped_squares, _LONG_HALF_LIFE)) / long_mean)
    surges = np.zeros(len(sizes))
    surges[: len(observations.peer_surges)] = observations.peer_surges * SURGE_UNIT
    peers = surges, _average(surges, _WEEK_HALF_LIFE)
    return usual, np.array(
        [day, week, month, season, leverage, np.abs(trend), swing, tails, np.ones(len(sizes)), *peers]
    )


@kernel
def _fill_caps(sizes: Floats, decay: float, caps: Floats) -> None:
    """The most that each day may count for: a multiple of the mean of the earlier moves, each within its own cap."""
    mean = weight = 0.0
    for step, size in enumerate(sizes):
        caps[step] = _LARGEST_TIMES_USUAL * mean if weight > 0 else math.inf
        if is_move(size):
            mean, weight = ewma_step(mean, weight, min(size, caps[step]), decay)


def _learned_leverage(trend: Floats, sizes: Floats, month_means: Floats) -> Floats:
    """From -1, where falls have so far been followed by larger days, to 1, where gains have."""
    ratios = np.append(1.0, sizes[1:] / month_means[:-1])
    surprises = np.nan_to_num(np.log(np.clip(ratios, 1 / _LARGEST_SURPRISE, _LARGEST_SURPRISE)))
    surprises -= _average(surprises, _LONG_HALF_LIFE)
    trend_before = np.append(0.0, trend[:-1])
    products = trend_before * surprises, trend_before**2, surprises**2
    covariance, trend_variance, surprise_variance = (_average(each, _LEVERAGE_HALF_LIFE) for each in products)
    correlations = np.nan_to_num(covariance / np.sqrt(trend_variance * surprise_variance))
    counts = np.arange(len(trend))
    learned: Floats = np.tanh(correlations * counts / (counts + _LEVERAGE_PRIOR_DAYS) / _CLEAR_CORRELATION)
    return learned


def forecast(observations: Observations) -> tuple[Floats, Floats]:
    """After each step: the root mean square of the next month's returns, and the scale of the next one."""
    usual, rows = signals(observations)
    has_moved = np.isfinite(usual) & np.isfinite(rows).all(axis=0)
    rows[:, ~has_moved] = 0
    has_ranges = _is_any_recent(observations.log_ranges > -np.inf, len(usual))
    has_peers = _is_any_recent(observations.peer_surges != 0, len(usual))
    logs = np.zeros((2, len(usual)))
    for evidence, weights in WEIGHTS.items():
        applies = (has_ranges == evidence.has_ranges) & (has_peers == evidence.has_peers)
        if applies.any():
            logs += applies * sum(np.outer(pair, row) for pair, row in zip(np.transpose(weights), rows, strict=True))
    scales = np.where(has_moved, np.exp(usual + logs), 0.0)
    scales[:, : MONTH - 1] = np.nan
    return scales[0], scales[1]


def _is_any_recent(flags: Flags, count: int) -> Flags:
    """For each of `count` steps. `flags` may be empty."""
    if not len(flags):
        return np.zeros(count, np.bool_)
    return np.convolve(flags, np.ones(RECENT))[:count] > 0


def with_interval(outlook: _Volatility) -> tuple[_Volatility, _Volatility, _Volatility]:
    """Give the outlook, and the low and the high end of its interval."""
    low, high = _INTERVAL
    return outlook, low * outlook, high * outlook


def value_at_risk(scales: Floats, is_level: Flags | bool) -> Floats:
    """The loss that is passed on one day in a hundred: a fraction of the price, or a level's own units."""
    return _loss(scales * _tail()[0], is_level)


def expected_shortfall(scales: Floats, is_level: Flags | bool) -> Floats:
    """The mean loss beyond the value at risk."""
    _, falls, shares = _tail()
    losses = np.array([share * _loss(scales * fall, is_level) for fall, share in zip(falls, shares, strict=True)])
    total: Floats = losses.sum(axis=0)
    return total


def _loss(falls: Floats, is_level: Flags | bool) -> Floats:
    return np.where(is_level, falls, -np.expm1(-falls))


@cache
def _tail() -> tuple[float, Floats, Floats]:
    """In scales: the fall at which the tail begins, and Gauss's nodes beyond it with the share that each stands for."""
    nodes, weights = np.polynomial.legendre.leggauss(_TAIL_NODES)
    places = (nodes + 1) / 2
    shares = weights / 2 * _NODE_POWER * places ** (_NODE_POWER - 1)
    falls = -np.asarray(scipy.special.stdtrit(DEGREES, TAIL * places**_NODE_POWER), np.float64)
    return -float(scipy.special.stdtrit(DEGREES, TAIL)), falls, shares
