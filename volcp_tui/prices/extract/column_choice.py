"""Which columns hold a series' price, high and low, where the headings leave it to the numbers.

Several columns may have equally good headings, or no heading may explain them. Rows from all over the table settle it.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import factorise, texts_of
from volcp_tui.prices.cells.date_columns import Dates
from volcp_tui.prices.cells.dates import parse_times_of_day
from volcp_tui.prices.cells.headings import is_marked_adjusted, is_marked_unadjusted
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, nearly_all_true, tolerated
from volcp_tui.prices.cells.vocabulary import CRSP_PRICE_WORDS, ENDING_AS_TRADED_STEMS, Field, normalise
from volcp_tui.prices.extract.adjustment import SMALLEST_SPLIT, rounding_errors
from volcp_tui.prices.extract.data_rows import DataRows
from volcp_tui.prices.extract.price_values import CLEARLY_MORE, PriceValues
from volcp_tui.prices.layout.bars import BAR_WIDTH, Bar, Numbers, find_bar, is_adjusted_close, positive_or_nan
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import PriceColumn, numbered_column
from volcp_tui.prices.layout.series_columns import BarColumns, SeriesColumns
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.series import Bars, are_outside, bars_of
from volcp_tui.support.text import listed, quoted

_NEGLIGIBLE_STEP = 1e-4
_ROWS_PER_ADJUSTMENT = 10
_SETTLEMENT_STEM = "sett"

_COST_OF_MISFIT = 0.25
"""A bar that misses its close counts as one this wide, in shares of the close."""

_SAMPLED_RUNS = 12
_ROWS_IN_A_RUN = 8
_LEAST_VOLUME_PER_PRICE = 100
_NO_HEADER = (
    "there is no header to say which column is the price; "
    "give its number with --price-column, or read them all with --layout wide"
)


class RivalChoice(NamedTuple):
    column: PriceColumn
    remark: str | None = None
    unadjusted: PriceColumn | None = None


class _DifferingReturns(NamedTuple):
    first: Floats
    second: Floats


def choose_among_rivals(
    candidates: list[PriceColumn],
    structure: TableStructure,
    values_of: Callable[[PriceColumn], Floats],
    is_newest_first: bool,
) -> RivalChoice:
    """Take the first, unless another of its rank is plainly the same prices adjusted. Refuse different prices.

    Two columns count as the same prices if their returns differ on at most one row in ten. A sparse one is no rival.
    """
    rivals = [one for one in candidates if _rank(one) == _rank(candidates[0]) and structure.cells(one.index)]
    if len(rivals) > 1:
        rivals = _without_sparse(rivals, values_of)
    if len(rivals) <= 1:
        return RivalChoice(candidates[0])
    choice = RivalChoice(rivals[0])
    for rival in rivals[1:]:
        steps = _differing_returns(values_of(choice.column), values_of(rival))
        if steps is None and structure.cells(rival.index) != structure.cells(rivals[0].index):
            return _settlement_among(rivals)
        if steps is None:
            choice = RivalChoice(
                choice.column, f"{_described(choice.column)} was read, and not {_described(rival)}; see --price-column"
            )
        elif len(steps.first):
            choice = _adjusted_one(choice.column, rival, steps, is_newest_first)
    return choice


def read_bars(layout: Layout, series: SeriesColumns, price: PriceColumn, values: PriceValues) -> Bars | None:
    """Take the high, low and close that make the narrowest bars about the close.

    Answer None if there are none, or if an adjusted close misses raw bars and no raw close gives the factor.
    """
    if not series.bars:
        return None
    closes = [price.index]
    closes += [column for column in series.bars.raw_closes if _stands_for(price, column, values)]
    choices = product(closes, series.bars.highs, series.bars.lows)
    readings = {choice: bars_of(*map(values.at, choice)) for choice in choices}
    best = min(readings, key=lambda choice: _misfit(readings[choice])) if len(readings) > 1 else min(readings)
    _, high, _ = best
    bars = readings[best]
    header = layout.structure.header
    has_raw_close = any(not is_marked_adjusted(header[each]) and np.isfinite(values.at(each)).any() for each in closes)
    is_on_one_scale = has_raw_close or is_marked_adjusted(header[high]) or nearly_all_true(~are_outside(bars))
    return bars if is_on_one_scale else None


def read_traded(series: SeriesColumns, price: PriceColumn, values: PriceValues) -> tuple[PriceColumn, Floats] | None:
    """Find the column beside the price that is nearest to what one share cost."""
    twin = series.unadjusted_twin
    for column in filter(None, [twin, *sorted(series.prices, key=_distance_from_traded)]):
        if column.index != price.index and (column is twin or _may_be_traded(column, price, values)):
            prices = values.of(column)
            prices = np.abs(prices) if normalise(column.heading) in CRSP_PRICE_WORDS else prices
            if (prices > 0).any():
                return column, prices
    return None


def with_unnamed_columns_placed(layout: Layout, rows: DataRows, values: PriceValues, dates: Dates) -> Layout:
    if len(layout.unnamed_columns) < BAR_WIDTH and not layout.is_price_undecided:
        return layout
    if not layout.unnamed_columns or not len(rows):
        raise InputError(_NO_HEADER)
    (series,) = layout.series
    numbers = _sampled_numbers(layout, rows, values, dates)
    bar = find_bar(numbers, trusts_order=not layout.structure.has_header)
    if bar is None and not layout.structure.has_header:
        bar = find_bar(dict(reversed(numbers.items())), BAR_WIDTH - 1)  # from the right, where a close is likeliest
    if layout.is_price_undecided:
        price = _close_of(bar, numbers) if bar else _price_beside_volume(numbers)
        series = replace(series, candidates=[numbered_column(price)])
    if bar is None:
        return replace(layout, series=(series,))
    if layout.is_price_undecided and not bar.is_in_usual_order:
        remark = f"column {bar.close + 1} was taken for the close, by how the columns bound each other"
        layout = replace(layout, remarks=(*layout.remarks, f"{remark}; see --price-column"))
    if (time_column := _possible_time_column(layout, dates)) is not None and time_column < min(bar):
        layout = replace(layout, time_column=time_column)
    bars = BarColumns([bar.high], [bar.low], [bar.close])
    return replace(layout, series=(replace(series, bars=bars, prices=[*series.prices, numbered_column(bar.close)]),))


def _distance_from_traded(column: PriceColumn) -> tuple[bool, bool, int]:
    return not is_marked_unadjusted(column.heading), column.field is Field.ADJUSTED, column.field or 0


def _may_be_traded(column: PriceColumn, price: PriceColumn, values: PriceValues) -> bool:
    if is_marked_unadjusted(column.heading):
        return not is_marked_unadjusted(price.heading)
    if price.field is Field.RETURN:
        return column.field is not Field.VALUE  # which may be that of the whole company
    if column.field is Field.ADJUSTED:
        return price.field is Field.ADJUSTED and any(stem in column.heading.lower() for stem in ENDING_AS_TRADED_STEMS)
    if price.field is Field.ADJUSTED and column.field in (Field.CLOSE, Field.LAST, Field.PRICE):
        return True
    may_be_adjusted = price.field in (Field.ADJUSTED, None)
    return may_be_adjusted and is_adjusted_close(positive_or_nan(values.of(price)), positive_or_nan(values.of(column)))


def _without_sparse(rivals: list[PriceColumn], values_of: Callable[[PriceColumn], Floats]) -> list[PriceColumn]:
    """Some vendors write a zero for a day without a trade."""
    counts = [np.count_nonzero(np.abs(values_of(rival)) > 0) for rival in rivals]
    return [rival for rival, count in zip(rivals, counts, strict=True) if CLEARLY_MORE * count >= max(counts)]


def _settlement_among(rivals: list[PriceColumn]) -> RivalChoice:
    """A future is marked at its settlement, and not at its last trade. Other rivals are refused."""
    settlements = [rival for rival in rivals if _SETTLEMENT_STEM in normalise(rival.heading)]
    if len(settlements) != 1:
        names = listed(list(map(_described, rivals)))
        raise InputError(f"{names} could each be the price; choose one with --price-column")
    others = listed([_described(rival) for rival in rivals if rival not in settlements])
    return RivalChoice(settlements[0], f"{_described(settlements[0])} was read, and not {others}; see --price-column")


def _rank(column: PriceColumn) -> tuple[object, bool]:
    return column.field, is_marked_unadjusted(column.heading)


def _described(column: PriceColumn) -> str:
    return f"{quoted(column.heading)} (column {column.index + 1})"


def _differing_returns(first: Floats, second: Floats) -> _DifferingReturns | None:
    """Give the few log returns that differ by more than rounding, or None if many do."""
    if np.array_equal(first, second, equal_nan=True):
        return _DifferingReturns(np.empty(0), np.empty(0))
    is_shared = np.isfinite(first) & np.isfinite(second) & (first > 0) & (second > 0)
    first, second = first[is_shared], second[is_shared]
    if len(first) <= FEWEST_ORDINARY_ROWS:
        return None
    returns = _DifferingReturns(np.diff(np.log(first)), np.diff(np.log(second)))
    rounding = rounding_errors(first) + rounding_errors(second)
    differs = np.abs(returns.first - returns.second) > rounding[1:] + rounding[:-1] + _NEGLIGIBLE_STEP
    if np.count_nonzero(differs) > max(tolerated(len(first)), len(first) // _ROWS_PER_ADJUSTMENT):
        return None
    return _DifferingReturns(returns.first[differs], returns.second[differs])


def _adjusted_one(
    first: PriceColumn, second: PriceColumn, steps: _DifferingReturns, is_newest_first: bool
) -> RivalChoice:
    """The adjusted column does not leap at a split, and gains more on the day of a dividend."""
    if np.abs(steps.first - steps.second).max() > SMALLEST_SPLIT:
        is_first = np.abs(steps.first).sum() <= np.abs(steps.second).sum()
    else:
        is_first = (steps.first.sum() > steps.second.sum()) != is_newest_first
    chosen, other = (first, second) if is_first else (second, first)
    return RivalChoice(
        chosen,
        f"{_described(chosen)} was read, since {_described(other)} is the same unadjusted; see --price-column",
        other,
    )


def _stands_for(price: PriceColumn, raw_close: int, values: PriceValues) -> bool:
    """Whether the price is that close adjusted, or its returns."""
    if raw_close == price.index:
        return False
    if price.field in (Field.ADJUSTED, Field.CLOSE, Field.RETURN):
        return True
    return is_adjusted_close(positive_or_nan(values.of(price)), positive_or_nan(values.at(raw_close)))


def _misfit(bars: Bars) -> float:
    widths = bars[:, 0] - bars[:, 1]
    fits = ~are_outside(bars) & (widths < _COST_OF_MISFIT)
    return float(np.where(fits, widths, _COST_OF_MISFIT).sum())


def _sampled_numbers(layout: Layout, rows: DataRows, values: PriceValues, dates: Dates) -> dict[int, Floats]:
    sampled = _in_order(_runs_of_rows(len(rows)), layout, rows, dates)
    return dict(
        zip(layout.unnamed_columns, positive_or_nan(values.block(layout.unnamed_columns, sampled)), strict=True)
    )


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
    adjusted = [column for column in numbers if column not in bar and is_adjusted_close(numbers[column], closes)]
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
