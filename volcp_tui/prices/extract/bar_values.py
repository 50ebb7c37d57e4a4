"""A series' highs and lows, and the price of a table without a header. Rows from all over the table settle both."""

from dataclasses import replace
from itertools import product

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.bars import Bars, are_outside, bars_of
from volcp_tui.prices.cells.headings import is_marked_adjusted
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract.price_values import PriceValues
from volcp_tui.prices.layout.bar_columns import BarColumns
from volcp_tui.prices.layout.bars import BAR_WIDTH, Bar, Numbers, find_bar, is_adjusted, positive
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import PriceColumn, numbered_column
from volcp_tui.prices.layout.series_columns import SeriesColumns

_LEAST_VOLUME_PER_PRICE = 100
_COST_OF_MISFIT = 0.25
"""A bar that misses its close counts as one this wide, in shares of the close."""
_NO_HEADER = (
    "there is no header to say which column is the price; "
    "give its number with --price-column, or read them all with --layout wide"
)


def with_unnamed_columns_placed(layout: Layout, values: PriceValues, is_newest_first: bool) -> Layout:
    """Find the bar among the columns that no heading explains, and the price too if it is still open."""
    if len(layout.unnamed_columns) < BAR_WIDTH and not layout.is_price_open:
        return layout
    (series,) = layout.series
    order = slice(None, None, -1 if is_newest_first else 1)
    numbers = {column: positive(values.sampled(column))[order] for column in layout.unnamed_columns}
    bar = find_bar(numbers, trusts_order=not layout.structure.has_header)
    if layout.is_price_open:
        price = _close_of(bar, numbers) if bar else _price_beside_volume(numbers)
        series = replace(series, candidates=[numbered_column(price)])
    if layout.is_price_open and bar and not bar.is_in_usual_order:
        remark = (
            f"column {bar.close + 1} was taken for the close, by how the columns bound each other; see --price-column"
        )
        layout = replace(layout, remarks=(*layout.remarks, remark))
    if bar:
        series = replace(series, bars=BarColumns([bar.high], [bar.low], [bar.close]))
        layout = _with_time_before(bar, layout)
    return replace(layout, series=(series,))


def _close_of(bar: Bar, numbers: Numbers) -> int:
    """An adjusted close is better. Of an adjusted bar, it is the column that follows the close most closely."""
    closes = numbers[bar.close]
    adjusted = [column for column in numbers if column not in bar and is_adjusted(numbers[column], closes)]
    return min(adjusted, key=lambda column: _unsteadiness(numbers[column] / closes), default=bar.close)


def _unsteadiness(ratios: Floats) -> float:
    return float(np.nansum(np.abs(np.diff(np.log(ratios)))))


def _price_beside_volume(numbers: Numbers) -> int:
    if len(numbers) == 2:
        prices, volumes = (values[~np.isnan(values)] for values in numbers.values())
        are_volumes = nearly_all_true(volumes % 1 == 0) and (prices % 1 != 0).any()
        if are_volumes and volumes.max(initial=0) > _LEAST_VOLUME_PER_PRICE * prices.max():
            return min(numbers)
    raise InputError(_NO_HEADER)


def _with_time_before(bar: Bar, layout: Layout) -> Layout:
    """Without a header, a number between the date and the bar is the time of day."""
    column = min(bar) - 1
    is_time = column in layout.unnamed_columns and column > (layout.structure.date_column or 0)
    has_room = layout.time_column is None and not layout.structure.has_header
    return replace(layout, time_column=column) if is_time and has_room else layout


def read_bars(layout: Layout, series: SeriesColumns, price: PriceColumn, values: PriceValues) -> Bars | None:
    """Take the high, low and close that make the narrowest bars about the close."""
    if not series.bars:
        return None
    closes = [price.index]
    closes += [column for column in series.bars.raw_closes if _stands_for(price, column, values)]
    choices = product(closes, series.bars.highs, series.bars.lows)
    readings = {choice: bars_of(*map(values.at, choice)) for choice in choices}
    if len(readings) > 1:
        readings = dict([min(readings.items(), key=lambda reading: _misfit(reading[1]))])
    (close, high, _), bars = readings.popitem()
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
