"""A pandas DataFrame as input: dates down the index, and a ticker in each column.

Highs and lows may come with it, as frames of their own or under a second level of the header.
"""

import datetime as dt
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import Dates, dates_from_moments, read_dates
from volcp_tui.prices.cells.dates import NO_DAY
from volcp_tui.prices.cells.headings import Side, field_of, is_date_heading, is_marked_adjusted, side_of
from volcp_tui.prices.cells.vocabulary import FACTOR_HEADINGS, Field, normalise
from volcp_tui.prices.cells.zones import utc_offsets
from volcp_tui.prices.extract.adjustment import Factors
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.extract.unadjusting import traced_back
from volcp_tui.prices.extract.value_kinds import looks_like_returns
from volcp_tui.prices.files.binary import stored_cell
from volcp_tui.prices.series import Bars, bars_of
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import printable, quoted

_SOURCE = "DataFrame"  # in place of a file's name
_NUMERIC_DTYPE_KINDS = ("f", "i", "u")
_NOT_PRICES = (bool, np.bool_, complex, dt.date, dt.timedelta, np.datetime64, np.timedelta64, pd.Period)

Frame: TypeAlias = "pd.DataFrame | pd.Series[float]"


class _BarFrames(NamedTuple):
    """All have the same dates. A ticker without bars is missing from all but the first."""

    prices: pd.DataFrame
    closes: pd.DataFrame
    """The prices on the scale of the highs and lows."""
    highs: pd.DataFrame
    lows: pd.DataFrame
    raw_closes: pd.DataFrame | None = None
    """Those beside an adjusted close."""
    factors: tuple[tuple[str, pd.DataFrame], ...] = ()
    """With their headings."""


def dataframe_series(
    prices: Frame, reading: Reading, highs: "Frame | None" = None, lows: "Frame | None" = None
) -> list[RawSeries]:
    """Make a raw series of each column that has any value."""
    frames = _frames_of(prices, highs, lows)
    tickers = _tickers_of(frames.prices)
    if frames.prices.empty:
        return []
    dates, offsets = _dates_of(frames.prices.index, reading)
    found = []
    for label, ticker, column in zip(frames.prices, tickers, _columns_of(frames.prices, tickers), strict=True):
        values, kind = _of_given_kind(ticker, column, reading.kind_of(ticker))
        bars = _bars_of(frames, label, ticker)
        series = RawSeries((_SOURCE,), ticker, [ticker], dates.days, values, kind, dates.seconds, bars=bars)
        series = _with_traded(series, frames, label)
        if reading.timezone and not dates.is_in_given_zone and series.is_intraday:
            series = series.in_zone(reading.timezone, offsets)
        found.append(series.where(~np.isnan(values)))
    return [series for series in found if len(series)]


def _frames_of(prices: Frame, highs: "Frame | None", lows: "Frame | None") -> _BarFrames:
    frame = _indexed_by_date(prices, "prices")
    if frame.columns.nlevels > 1:
        if highs is not None or lows is not None:
            raise InputError("a table with two levels of columns brings its own highs and lows")
        return _from_two_levels(frame)
    if (highs is None) != (lows is None):
        raise InputError("give both highs and lows, or neither")
    if highs is None or lows is None or frame.empty:
        return _without_bars(frame)
    if all(isinstance(each, pd.Series) and not _is_one_row(each) for each in (prices, highs, lows)):
        highs, lows = (pd.DataFrame(each).set_axis(frame.columns, axis=1) for each in (highs, lows))  # of one ticker
    highs, lows = _indexed_by_date(highs, "highs"), _indexed_by_date(lows, "lows")
    return _BarFrames(frame, frame, _aligned(highs, frame, "highs"), _aligned(lows, frame, "lows"))


def _bars_of(frames: _BarFrames, label: Hashable, ticker: str) -> Bars | None:
    bar = (frames.closes, frames.highs, frames.lows)
    if not all(label in frame for frame in bar):
        return None
    return bars_of(*(_values_of(ticker, frame[label]) for frame in bar))


def _with_traded(series: RawSeries, frames: _BarFrames, label: Hashable) -> RawSeries:
    if not series.holds_prices:
        return series
    if frames.raw_closes is not None and label in frames.raw_closes:
        series = series.with_traded(_numbers_of(frames.raw_closes[label]))
    factors = [Factors(name, _numbers_of(each[label])) for name, each in frames.factors if label in each]
    return traced_back(series, factors, is_marked_adjusted=False)[0]


def _numbers_of(column: "pd.Series[float]") -> Floats:
    """A column that the model does not use is no reason to refuse the table."""
    return pd.to_numeric(column, errors="coerce").to_numpy(np.float64, na_value=np.nan)


def _of_given_kind(ticker: str, values: Floats, kind: ValueKind) -> tuple[Floats, ValueKind]:
    if kind == ValueKind.GROSS_RETURNS:
        return values - 1, ValueKind.RETURNS
    if kind == ValueKind.PRICES and looks_like_returns(values):
        advice = "pass values='returns', or values='levels' for a rate or a spread"
        raise InputError(f"{_SOURCE}: {quoted(ticker)} holds returns, not prices; {advice}")
    return values, kind


def _is_one_row(values: "pd.Series[float]") -> bool:
    return isinstance(values.name, dt.date)  # as from frame.iloc[-1]


def _indexed_by_date(frame: Frame, name: str) -> pd.DataFrame:
    if isinstance(frame, pd.Series):
        frame = frame.to_frame().T if _is_one_row(frame) else frame.to_frame()
    if not isinstance(frame, pd.DataFrame) or frame.columns.nlevels > 2 or frame.index.nlevels > 1:
        raise InputError(f"{name} must be a DataFrame with dates as its index and one column for each ticker")
    starts_with_dates = len(frame.columns) > 0 and is_date_heading(str(frame.columns.get_level_values(0)[0]))
    if starts_with_dates and isinstance(frame.index, pd.RangeIndex):
        return frame.set_index(frame.columns[0])
    return frame


def _tickers_of(frame: pd.DataFrame) -> list[str]:
    tickers = [printable(str(name)) for name in frame.columns]
    for ticker, count in Counter(tickers).most_common(1):
        if count > 1:
            raise InputError(f"{_SOURCE}: two columns are named {quoted(ticker)}")
    if {"open", "close"} <= set(map(normalise, tickers)):
        raise InputError(f"{_SOURCE}: these columns are one ticker's open and close; give a column for each ticker")
    return tickers


def _dates_of(index: pd.Index, reading: Reading) -> tuple[Dates, Floats | float]:
    """Also give the offsets of their times, in seconds east of UTC."""
    offsets: Floats | float = 0.0
    if isinstance(index, pd.DatetimeIndex):
        if reading.timezone and str(index.tz) == "UTC" and not index.is_normalized:
            index = index.tz_convert(reading.timezone)
        dates = dates_from_moments(index.tz_localize(None).to_numpy())
        if index.tz:
            offsets = (index.tz_localize(None) - index.tz_convert(None)).total_seconds().to_numpy()
    else:
        cells = ["" if label is pd.NaT else stored_cell(label) for label in index]
        dates = read_dates(cells, reading.date_format, reading.timezone)
        offsets = utc_offsets(cells)
    undated = np.flatnonzero(dates.days == NO_DAY)
    if len(undated):
        raise InputError(f"{_SOURCE}: {quoted(str(index[int(undated[0])]))} in the index is not a date")
    return dates, offsets


def _columns_of(frame: pd.DataFrame, tickers: list[str]) -> Iterator[Floats]:
    """Each is a copy."""
    if (frame.dtypes == np.float64).all():  # pandas is slow to hand out columns one by one
        return (column.copy() for column in frame.to_numpy().T)
    return (_values_of(ticker, column) for ticker, (_, column) in zip(tickers, frame.items(), strict=True))


def _values_of(ticker: str, column: "pd.Series[float]") -> Floats:
    not_numeric = InputError(f"{_SOURCE}: the column {quoted(ticker)} is not numeric")
    if _only_passes_for_numbers(column):
        raise not_numeric
    try:
        return np.array(column.to_numpy(np.float64, na_value=np.nan), np.float64)
    except (TypeError, ValueError):
        raise not_numeric from None


def _only_passes_for_numbers(column: "pd.Series[float]") -> bool:
    """Asked for floats, pandas would give a date as a count of ticks, and True as one."""
    if column.dtype.kind in _NUMERIC_DTYPE_KINDS:
        return False
    return any(isinstance(value, _NOT_PRICES) for value in column.dropna())


def _aligned(frame: pd.DataFrame, prices: pd.DataFrame, name: str) -> pd.DataFrame:
    if frame.columns.nlevels > 1 or not frame.columns.is_unique:
        raise InputError(f"{name} must have one column for each ticker")
    if not frame.columns.isin(prices.columns).any():
        raise InputError(f"{name} has no column for any ticker of the prices, such as {quoted(str(prices.columns[0]))}")
    if frame.index.equals(prices.index):
        return frame
    if not frame.index.is_unique or not frame.index.isin(prices.index).any():
        raise InputError(f"{name} must have the dates of the prices, each once")
    return frame.reindex(prices.index)


def _from_two_levels(table: pd.DataFrame) -> _BarFrames:
    """One level names the tickers and the other the fields, in either order, as yfinance gives them."""
    level = max((0, 1), key=lambda level: _count_fields(table.columns.unique(level)))
    by_heading = {str(each): pd.DataFrame(table.xs(each, axis=1, level=level)) for each in table.columns.unique(level)}
    fields = {field: heading for heading in by_heading if (field := field_of(heading)) is not None and field.is_price}
    if not fields:
        raise InputError("neither level of the DataFrame's columns has a close; give a column for each ticker")
    best = by_heading[fields[min(fields)]]
    closes = by_heading[fields.get(Field.CLOSE, fields[min(fields)])]
    # yfinance leaves the adjusted close empty for some tickers.
    prices = best.dropna(axis=1, how="all")
    prices = pd.concat([prices, closes.loc[:, ~closes.columns.isin(prices.columns)]], axis=1)
    sides = {side_of(heading): frame for heading, frame in by_heading.items() if not is_marked_adjusted(heading)}
    has_bars = Side.HIGH in sides and Side.LOW in sides and set(fields) != {Field.ADJUSTED}
    frames = _BarFrames(prices, closes, sides[Side.HIGH], sides[Side.LOW]) if has_bars else _without_bars(prices)
    factors = tuple((heading, frame) for heading, frame in by_heading.items() if normalise(heading) in FACTOR_HEADINGS)
    return frames._replace(raw_closes=None if closes is best else closes, factors=factors)


def _without_bars(prices: pd.DataFrame) -> _BarFrames:
    return _BarFrames(prices, prices, pd.DataFrame(), pd.DataFrame())


def _count_fields(headings: pd.Index) -> tuple[bool, int]:
    """A ticker such as LOW or MA may pass for a field too."""
    fields = [field for heading in headings if (field := field_of(str(heading))) is not None]
    return any(field.is_closing_price for field in fields), len(fields)
