"""Filtering that begins while the files are still being read, on the cores that reading leaves idle.

It guesses that each series will be used as it stands in its file. A wrong guess costs nothing but the wasted work,
since a model takes over an earlier pass only if its observations are the right ones.
"""

from collections.abc import Iterable
from concurrent.futures import Future
from functools import partial
from typing import Self

import numpy as np

from volcp_tui.compiled.cores import core_count
from volcp_tui.compiled.threads import Pool
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import FilteredSeries
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.replay.market.observations import observe
from volcp_tui.settings.values import ModelSettings

_LEAST_PRICES = 3


class HeadStart:
    """Leaving its `with` block drops the work that has not begun."""

    def __init__(self, settings: ModelSettings, for_events: bool = False) -> None:
        """Events need each series' recent changes, which a model may take long to find and then keeps."""
        self._for_events = for_events
        self._model = model_for(settings)
        self._is_of_use = core_count() > 1 and not settings.relative
        self._pool = Pool(max(core_count() - 1, 1))
        self._passes: dict[str, Future[FilteredSeries]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._is_of_use = False
        self._pool.drop_waiting_jobs()

    def offer(self, series: Iterable[RawSeries]) -> None:
        for raw in series:
            if self._is_of_use and _is_ready_to_filter(raw) and raw.ticker not in self._passes:
                future = self._pool.submit(partial(self._filter, raw))
                if future is not None:
                    self._passes[raw.ticker] = future

    def take_passes(self) -> dict[str, FilteredSeries]:
        """Those that are done, by ticker."""
        passes, self._passes = self._passes, {}
        finished = {ticker: future for ticker, future in passes.items() if future.done() and not future.cancelled()}
        return {ticker: future.result() for ticker, future in finished.items() if future.exception() is None}

    def _filter(self, raw: RawSeries) -> FilteredSeries:
        filtered = self._model.filter(observe(raw.finished(raw.ticker), uses_ranges=self._model.settings.uses_ranges))
        if self._for_events:
            filtered.recent_changes()
        return filtered


def _is_ready_to_filter(raw: RawSeries) -> bool:
    is_one_price_series = raw.holds_prices and raw.ticker_codes is None and len(raw) >= _LEAST_PRICES
    return is_one_price_series and raw.has_increasing_days and bool((np.isfinite(raw.values) & (raw.values > 0)).all())
