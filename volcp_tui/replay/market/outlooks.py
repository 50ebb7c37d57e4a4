"""Each series' outlook after every step, worked out when it is first asked for and kept while the series lives."""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Ints
from volcp_tui.model.interface import Observations
from volcp_tui.model.outlook import forecast
from volcp_tui.model.ranges import log_pure_ranges
from volcp_tui.prices.series import PriceSeries

Outlook = NDArray[np.float32]
"""(2, steps): the root mean square of the next month's returns, and the scale of the next return."""


class _Known(NamedTuple):
    outlook: Outlook
    peer_surges: Ints | None
    """Those that it rests on, which change with other tickers' prices."""


_KNOWN: dict[bool, WeakKeyDictionary[PriceSeries, _Known]] = {False: WeakKeyDictionary(), True: WeakKeyDictionary()}


def outlook_of(series: PriceSeries, uses_ranges: bool, peer_surges: Ints | None = None) -> Outlook:
    """It is of the returns as they were traded, and so the same under any model."""
    by_series = _KNOWN[uses_ranges and series.bars is not None]
    known = by_series.get(series)
    if known is None or known.peer_surges is not peer_surges:
        scales = forecast(observe_for_outlook(series, uses_ranges, peer_surges))
        known = by_series[series] = _Known(np.array(scales, np.float32), peer_surges)
    return known.outlook


def observe_for_outlook(series: PriceSeries, uses_ranges: bool, peer_surges: Ints | None) -> Observations:
    """Unlike the filter's, these ranges have no share of the return."""
    observations = Observations(series.log_returns())
    if uses_ranges and series.bars is not None:
        true_ranges = series.true_ranges(observations.returns)
        observations = replace(observations, log_ranges=log_pure_ranges(observations.returns, true_ranges))
    return observations if peer_surges is None else replace(observations, peer_surges=peer_surges)
