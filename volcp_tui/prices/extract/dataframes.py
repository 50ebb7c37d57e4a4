"""A pandas DataFrame as input: dates down the index, and a ticker in each column."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import Dates, dates_from_moments, read_dates
from volcp_tui.prices.cells.dates import NO_DAY
from volcp_tui.prices.cells.headings import is_date_heading
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.extract.returns import looks_like_returns
from volcp_tui.prices.files.libraries import stored_cell
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import printable, quoted

_SOURCE = "DataFrame"  # in place of a file's name
_NUMERIC_DTYPE_KINDS = ("f", "i", "u")
_NOT_PRICES = (bool, np.bool_, complex, dt.date, dt.timedelta, np.datetime64, np.timedelta64, pd.Period)


def dataframe_series(prices: "pd.DataFrame | pd.Series[float]", reading: Reading) -> list[RawSeries]:
    """Make a raw series of each column that has any value."""
    frame = _indexed_by_date(prices)
    tickers = _tickers_of(frame)
    if frame.empty:
        return []
    dates = _dates_of(frame.index, reading)
    found = []
    for ticker, column in zip(tickers, _columns_of(frame, tickers), strict=True):
        values, kind = _of_given_kind(ticker, column, reading.kind_of(ticker))
        series = RawSeries((_SOURCE,), ticker, [ticker], dates.days, values, kind, dates.seconds)
        found.append(series.where(~np.isnan(values)))
    return [series for series in found if len(series)]


def _of_given_kind(ticker: str, values: Floats, kind: ValueKind) -> tuple[Floats, ValueKind]:
    if kind == ValueKind.GROSS_RETURNS:
        return values - 1, ValueKind.RETURNS
    if kind == ValueKind.PRICES and looks_like_returns(values):
        advice = "pass values='returns', or values='levels' for a rate or a spread"
        raise InputError(f"{_SOURCE}: {quoted(ticker)} holds returns, not prices; {advice}")
    return values, kind


def _indexed_by_date(prices: "pd.DataFrame | pd.Series[float]") -> pd.DataFrame:
    if isinstance(prices, pd.Series):
        is_one_row = isinstance(prices.name, dt.date)  # as from frame.iloc[-1]
        prices = prices.to_frame().T if is_one_row else prices.to_frame()
    if not isinstance(prices, pd.DataFrame) or prices.columns.nlevels > 1 or prices.index.nlevels > 1:
        raise InputError("prices must be a DataFrame with dates as its index and one column for each ticker")
    starts_with_dates = len(prices.columns) > 0 and is_date_heading(str(prices.columns[0]))
    if starts_with_dates and isinstance(prices.index, pd.RangeIndex):
        return prices.set_index(prices.columns[0])
    return prices


def _tickers_of(frame: pd.DataFrame) -> list[str]:
    tickers = [printable(str(name)) for name in frame.columns]
    for ticker, count in Counter(tickers).most_common(1):
        if count > 1:
            raise InputError(f"{_SOURCE}: two columns are named {quoted(ticker)}")
    if {"open", "close"} <= set(map(normalise, tickers)):
        raise InputError(f"{_SOURCE}: these columns are one ticker's open and close; give a column for each ticker")
    return tickers


def _dates_of(index: pd.Index, reading: Reading) -> Dates:
    if isinstance(index, pd.DatetimeIndex):
        if reading.timezone and str(index.tz) == "UTC" and not index.is_normalized:
            index = index.tz_convert(reading.timezone)
        dates = dates_from_moments(index.tz_localize(None).to_numpy())
    else:
        dates = read_dates(
            ["" if label is pd.NaT else stored_cell(label) for label in index], reading.date_format, reading.timezone
        )
    undated = np.flatnonzero(dates.days == NO_DAY)
    if len(undated):
        raise InputError(f"{_SOURCE}: {quoted(str(index[int(undated[0])]))} in the index is not a date")
    return dates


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
