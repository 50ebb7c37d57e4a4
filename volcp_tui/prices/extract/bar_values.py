"""A series' highs and lows, from whichever of its table's columns fit its closes best."""

from itertools import product

import numpy as np

from volcp_tui.prices.bars import Bars, are_outside, bars_of
from volcp_tui.prices.cells.headings import is_marked_adjusted
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract.price_values import PriceValues
from volcp_tui.prices.layout.bars import is_adjusted, positive
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.series_columns import SeriesColumns

_COST_OF_MISFIT = 0.25
"""A bar that misses its close counts as one this wide, in shares of the close."""


def read_bars(layout: Layout, series: SeriesColumns, price: PriceColumn, values: PriceValues) -> Bars | None:
    """Take the high, low and close that make the narrowest bars about the close."""
    if not series.bars:
        return None
    closes = [price.index]
    closes += [column for column in series.bars.raw_closes if _stands_for(price, column, values)]
    choices = product(closes, series.bars.highs, series.bars.lows)
    readings = {choice: bars_of(*map(values.at, choice)) for choice in choices}
    best = min(readings, key=lambda choice: _misfit(readings[choice])) if len(readings) > 1 else min(readings)
    close, high, _ = best
    bars = readings[best]
    header = layout.structure.header
    has_no_raw_close = is_marked_adjusted(header[close]) and not is_marked_adjusted(header[high])
    if has_no_raw_close and not nearly_all_true(~are_outside(bars)):
        return None  # nothing says how far the close was adjusted
    return bars


def _stands_for(price: PriceColumn, raw_close: int, values: PriceValues) -> bool:
    """Whether the price is that close adjusted, or its returns."""
    if raw_close == price.index:
        return False
    if price.field in (Field.ADJUSTED, Field.CLOSE, Field.RETURN):
        return True
    return is_adjusted(positive(values.of(price)), positive(values.at(raw_close)))


def _misfit(bars: Bars) -> float:
    widths = bars[:, 0] - bars[:, 1]
    fits = ~are_outside(bars) & (widths < _COST_OF_MISFIT)
    return float(np.where(fits, widths, _COST_OF_MISFIT).sum())
