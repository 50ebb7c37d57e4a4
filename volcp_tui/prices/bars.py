"""Each row's high and low, held as shares of its close so that whatever rescales the close carries them along."""

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats

Bars = NDArray[np.float32]
"""(rows, 2): high / close - 1 and low / close - 1, or NaN where a row has none."""

_WILDEST_FACTOR = 5
"""A high or low that is further from its close is a code for "missing", or in another unit."""
_ROUNDING = 1e-6


def bars_of(closes: Floats, highs: Floats, lows: Floats) -> Bars:
    bars = np.empty((len(closes), 2), np.float32, order="F")
    with np.errstate(all="ignore"):  # a bad cell leaves a bar that is not used
        bars[:, 0] = highs / closes - 1
        bars[:, 1] = lows / closes - 1
    bars[np.isinf(bars)] = np.nan
    return bars


def no_bars(row_count: int) -> Bars:
    return np.full((row_count, 2), np.nan, np.float32)


def extremes(closes: Floats, bars: Bars, is_level: bool) -> tuple[Floats, Floats]:
    """Give the highs and lows on the scale of `closes`. A wild one is NaN. A level may be anywhere, so none is wild."""
    if not is_level:
        bars = np.where((bars > 1 / _WILDEST_FACTOR - 1) & (bars < _WILDEST_FACTOR - 1), bars, np.nan)
    return closes + closes * bars[:, 0], closes + closes * bars[:, 1]


def are_outside(bars: Bars) -> Flags:
    """Whether each close, if above zero, lies outside its bar by more than rounding."""
    return (bars[:, 0] < -_ROUNDING) | (bars[:, 1] > _ROUNDING)


def are_usable(closes: Floats, highs: Floats, lows: Floats) -> Flags:
    """A bar is usable if its high exceeds its low and its close lies between them."""
    rounding = _ROUNDING * np.abs(closes)
    return (highs > lows) & (lows - rounding <= closes) & (closes <= highs + rounding)
