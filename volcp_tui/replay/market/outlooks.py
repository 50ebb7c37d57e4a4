"""Each series' outlook after every step, worked out when it is first asked for and kept while the series lives."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats
from volcp_tui.model.outlook import forecast
from volcp_tui.model.ranges import day_sizes, log_pure_ranges
from volcp_tui.prices.series import PriceSeries
from volcp_tui.recency import RECENT

Outlook = NDArray[np.float32]
"""(2, steps): the root mean square of the next month's returns, and the scale of the next return."""

_KNOWN: dict[bool, WeakKeyDictionary[PriceSeries, Outlook]] = {False: WeakKeyDictionary(), True: WeakKeyDictionary()}


def outlook_of(series: PriceSeries, uses_ranges: bool) -> Outlook:
    """It is of the returns as they were traded, and so the same under any model."""
    known = _KNOWN[uses_ranges and series.bars is not None]
    outlook = known.get(series)
    if outlook is None:
        returns = series.log_returns()
        scales = forecast(returns, *sizes_of(series, returns, uses_ranges), series.is_level)
        outlook = known[series] = np.array(scales, np.float32)
    return outlook


def sizes_of(series: PriceSeries, returns: Floats, uses_ranges: bool) -> tuple[Floats, Flags]:
    """Give each day's size, and whether any of the recent ones is a range."""
    log_ranges = np.empty(0)
    if uses_ranges and series.bars is not None:
        log_ranges = log_pure_ranges(returns, series.true_ranges(returns))
    sizes = day_sizes(returns, log_ranges)
    if not len(log_ranges):
        return sizes, np.zeros(len(returns), np.bool_)
    recent_ranges = np.convolve(log_ranges > -np.inf, np.ones(RECENT))[: len(returns)]
    return sizes, recent_ranges > 0
