"""The bar, and so the price, among columns that no heading explains. Rows from all over the table settle it."""

from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import factorise, texts_of
from volcp_tui.prices.cells.date_columns import Dates
from volcp_tui.prices.cells.dates import parse_times_of_day
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.prices.extract.data_rows import DataRows
from volcp_tui.prices.extract.price_values import PriceValues
from volcp_tui.prices.layout.bar_columns import BarColumns
from volcp_tui.prices.layout.bars import BAR_WIDTH, Bar, Numbers, find_bar, is_adjusted, positive
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import numbered_column

_SAMPLED_RUNS = 12
_ROWS_IN_A_RUN = 8
_LEAST_VOLUME_PER_PRICE = 100
_NO_HEADER = (
    "there is no header to say which column is the price; "
    "give its number with --price-column, or read them all with --layout wide"
)


def with_unnamed_columns_placed(layout: Layout, rows: DataRows, values: PriceValues, dates: Dates) -> Layout:
    if len(layout.unnamed_columns) < BAR_WIDTH and not layout.is_price_open:
        return layout
    if not layout.unnamed_columns or not len(rows):
        raise InputError(_NO_HEADER)
    (series,) = layout.series
    numbers = _sampled_numbers(layout, rows, values, dates)
    bar = find_bar(numbers, trusts_order=not layout.structure.has_header)
    if bar is None and not layout.structure.has_header:
        bar = find_bar(dict(reversed(numbers.items())), BAR_WIDTH - 1)  # from the right, where a close is likeliest
    if layout.is_price_open:
        price = _close_of(bar, numbers) if bar else _price_beside_volume(numbers)
        series = replace(series, candidates=[numbered_column(price)])
    if bar is None:
        return replace(layout, series=(series,))
    if layout.is_price_open and not bar.is_in_usual_order:
        remark = f"column {bar.close + 1} was taken for the close, by how the columns bound each other"
        layout = replace(layout, remarks=(*layout.remarks, f"{remark}; see --price-column"))
    if (time_column := _possible_time_column(layout, dates)) is not None and time_column < min(bar):
        layout = replace(layout, time_column=time_column)
    return replace(layout, series=(replace(series, bars=BarColumns([bar.high], [bar.low], [bar.close])),))


def _sampled_numbers(layout: Layout, rows: DataRows, values: PriceValues, dates: Dates) -> dict[int, Floats]:
    sampled = _in_order(_runs_of_rows(len(rows)), layout, rows, dates)
    return dict(zip(layout.unnamed_columns, positive(values.block(layout.unnamed_columns, sampled)), strict=True))


def _runs_of_rows(row_count: int) -> Ints:
    """Short runs, evenly spread from the first row to the last."""
    if row_count <= _SAMPLED_RUNS * _ROWS_IN_A_RUN:
        return np.arange(row_count)
    starts = np.arange(_SAMPLED_RUNS) * (row_count - _ROWS_IN_A_RUN) // (_SAMPLED_RUNS - 1)
    return np.add.outer(starts, np.arange(_ROWS_IN_A_RUN)).ravel()


def _in_order(sampled: Ints, layout: Layout, rows: DataRows, dates: Dates) -> Ints:
    """By ticker, date and time."""
    days = dates.days[sampled]
    tickers = np.zeros(len(sampled), np.int32)
    seconds = np.zeros(len(sampled)) if dates.seconds is None else dates.seconds[sampled]
    if layout.ticker_column is not None:
        _, tickers = factorise(texts_of(rows.block([layout.ticker_column], sampled)))
    time_column = _possible_time_column(layout, dates)
    if time_column is not None and not np.diff(days).all():
        seconds = parse_times_of_day(texts_of(rows.block([time_column], sampled)))
    return sampled[np.lexsort((seconds, days, tickers))]


def _possible_time_column(layout: Layout, dates: Dates) -> int | None:
    """Without a header, a number just after a bare date may be the time of day."""
    if layout.time_column is not None or layout.structure.has_header or dates.seconds is not None:
        return layout.time_column
    column = (layout.structure.date_column or 0) + 1
    return column if column in layout.unnamed_columns else None


def _close_of(bar: Bar, numbers: Numbers) -> int:
    """An adjusted close is better. Of an adjusted bar, it is the column that follows the close most closely."""
    closes = numbers[bar.close]
    adjusted = [column for column in numbers if column not in bar and is_adjusted(numbers[column], closes)]
    return min(adjusted, key=lambda column: _unsteadiness(numbers[column] / closes), default=bar.close)


def _unsteadiness(ratios: Floats) -> float:
    return float(np.nansum(np.abs(np.diff(np.log(ratios)))))


def _price_beside_volume(numbers: Numbers) -> int:
    filled = {column: values[values > 0] for column, values in numbers.items() if (values > 0).any()}
    if len(filled) == 2:
        prices, volumes = filled.values()
        are_volumes = nearly_all_true(volumes % 1 == 0) and (prices % 1 != 0).any()
        if are_volumes and volumes.max() > _LEAST_VOLUME_PER_PRICE * prices.max():
            return min(filled)
    raise InputError(_NO_HEADER)
