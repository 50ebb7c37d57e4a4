"""Next month's volatility and tomorrow's tail, from moving averages alone. docs/outlook.md gives the method."""

from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np
import scipy

from volcp_tui.arrays import Flags, Floats
from volcp_tui.model.averages import ewma

MONTH = 21
"""Trading days. An outlook also needs this many returns."""
_INTERVAL = (0.61, 1.32)
"""Next month's volatility lies between these multiples of the outlook in eight months of ten."""
TAIL = 0.01
DEGREES = 5.5
"""Of the Student's t that tomorrow's return is taken to follow."""

_HALF_LIVES = (1, 5, 22, 100)
_LONG_HALF_LIFE = 500
_TREND_HALF_LIFE = 10
_FLOOR = 0.05
"""The share of the 100-day average that every other has, so that a few days without a move do not read as no risk."""
_LARGEST_SWING = 1.0
_TAIL_NODES = 12
_NODE_POWER = 4  # crowds the nodes into the far tail

_Volatility = TypeVar("_Volatility", float, Floats)


class Weights(NamedTuple):
    """One for each of `signals`. The benchmark's `outlook` section fits them, on US shares up to 2005."""

    month: tuple[float, ...]
    day: tuple[float, ...]


FROM_CLOSES = Weights(
    month=(0.02, 0.04, 0.6, 0.26, -0.56, 0.33, 0.14, 0.23, 0.19),
    day=(0.08, 0.15, 0.6, 0.07, -0.49, 0.37, 0.18, -0.25, 0.09),
)
FROM_RANGES = Weights(
    month=(0.11, 0.03, 0.71, 0.1, -0.38, 0.32, 0.13, 0.17, 0.22),
    day=(0.35, 0.02, 0.69, -0.16, -0.38, 0.28, 0.17, -0.22, 0.08),
)


def _average(values: Floats, half_life: float) -> Floats:
    return ewma(values, 0.5 ** (1 / half_life))


@np.errstate(all="ignore")  # a price that has never moved has no signals
def signals(returns: Floats, sizes: Floats, is_level: bool) -> tuple[Floats, Floats]:
    """Give the log of the usual size at each step, and (9, steps) of what moves a forecast away from it."""
    floor = _FLOOR * _average(sizes, _HALF_LIVES[-1])
    usual, *others = (
        np.log((_average(sizes, each) + floor) / (1 + _FLOOR)) for each in (_LONG_HALF_LIFE, *_HALF_LIVES)
    )
    day, week, month, season = (each - usual for each in others)
    trend = np.nan_to_num(_average(returns, _TREND_HALF_LIFE) / np.sqrt(_average(returns**2, _TREND_HALF_LIFE)))
    signed_trend = np.zeros(len(trend)) if is_level else trend  # a rate's fall is no worse news than its rise
    swing = np.minimum(np.abs(week - season), _LARGEST_SWING) ** 2
    tails = np.log(_average(returns**2, _LONG_HALF_LIFE)) / 2 - np.log(_average(sizes, _LONG_HALF_LIFE))
    return usual, np.array([day, week, month, season, signed_trend, np.abs(trend), swing, tails, np.ones(len(trend))])


def forecast(returns: Floats, sizes: Floats, has_ranges: Flags, is_level: bool) -> tuple[Floats, Floats]:
    """After each step: the root mean square of the next month's returns, and the scale of the next one.

    A day's size is its scaled range or else its absolute return. `has_ranges` says where recent days had ranges.
    """
    usual, rows = signals(returns, sizes, is_level)
    has_moved = np.isfinite(usual) & np.isfinite(rows).all(axis=0)
    rows[:, ~has_moved] = 0
    logs = np.zeros((2, len(returns)))
    for row, from_closes, from_ranges in zip(rows, np.transpose(FROM_CLOSES), np.transpose(FROM_RANGES), strict=True):
        logs += row * np.where(has_ranges, from_ranges[:, None], from_closes[:, None])
    scales = np.where(has_moved, np.exp(usual + logs), 0.0)
    scales[:, : MONTH - 1] = np.nan
    return scales[0], scales[1]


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
