"""True ranges put on the scale of the returns, which they exceed by a ratio that differs from market to market."""

import math

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled.jit import kernel
from volcp_tui.model.averages import is_move

_DECAY = 0.5 ** (1 / 250)
_LEAST_EARLIER_BARS = 20
_SHARE_OF_RETURN = 0.3
"""A thinly traded share's range is mostly its bid-ask spread, which can change while its returns do not."""
_WILD_TIMES_USUAL = 10
"""A range so far beyond both the usual one and the day's own move rests on a bad print."""


def log_scaled_ranges(returns: Floats, true_ranges: Floats) -> Floats:
    """log(0.3 |y| + 0.7 r · mean |y| / mean r). The means are over the earlier days that have both a move and a range.

    A day that is left to its return gets minus infinity. If all are, the result is empty.
    """
    return _log_ranges(returns, true_ranges, _SHARE_OF_RETURN, takes_still_days=False)


def log_pure_ranges(returns: Floats, true_ranges: Floats) -> Floats:
    """The same without the return's share, and also on the days that end where they began."""
    return _log_ranges(returns, true_ranges, 0.0, takes_still_days=True)


def _log_ranges(returns: Floats, true_ranges: Floats, share_of_return: float, takes_still_days: bool) -> Floats:
    logs = np.empty(len(returns))
    returns = np.require(returns, np.float64, ["C", "W"])
    count = _fill_log_ranges(returns, true_ranges, share_of_return, takes_still_days, logs)
    return logs if count > _LEAST_EARLIER_BARS else np.empty(0)


@kernel
def _fill_log_ranges(
    returns: Floats, true_ranges: Floats, share_of_return: float, takes_still_days: bool, logs: Floats
) -> int:
    """`true_ranges` has NaN where there is none. It returns the number of those that were taken."""
    sum_of_sizes = sum_of_ranges = weight = 0.0
    count = 0
    for step in range(len(returns)):
        size = abs(returns[step])
        true_range = true_ranges[step]
        logs[step] = -math.inf
        if not ((takes_still_days or is_move(size)) and 0 < true_range < math.inf):
            continue
        if count and true_range > _WILD_TIMES_USUAL * size and true_range * weight > _WILD_TIMES_USUAL * sum_of_ranges:
            continue
        if count >= _LEAST_EARLIER_BARS and sum_of_sizes > 0:
            scaled = true_range * sum_of_sizes / sum_of_ranges
            logs[step] = math.log(share_of_return * size + (1 - share_of_return) * scaled)
        sum_of_sizes = _DECAY * sum_of_sizes + size
        sum_of_ranges = _DECAY * sum_of_ranges + true_range
        weight = _DECAY * weight + 1.0
        count += 1
    return count


def day_sizes(returns: Floats, log_ranges: Floats) -> Floats:
    """Each day's range where it has one, and otherwise its absolute return. `log_ranges` may be empty."""
    sizes = np.abs(returns)
    return np.where(log_ranges > -np.inf, np.exp(log_ranges), sizes) if len(log_ranges) else sizes
