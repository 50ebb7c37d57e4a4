"""Rows as they were read, before they are cleaned and joined."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self
from weakref import WeakValueDictionary

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.cells.columns import factorise
from volcp_tui.prices.cells.zones import Moments, in_zone
from volcp_tui.prices.series import Adjustment, Bars, PriceSeries, TradedPrices, as_traded, bars_of, extremes, no_bars
from volcp_tui.settings.values import ValueKind

_INDEX_START = 100
_LEAST_INTRADAY_SHARE = 1 / 3
_LARGEST_LOG_INDEX = 700.0  # a double overflows beyond this
_SAME_VALUE = 1e-4

DatedSymbols = tuple[int, list[str]]
"""The last day on which a permanent id had a symbol, and the spellings of that symbol."""

_DAYS_IN_USE: WeakValueDictionary[int, Ints] = WeakValueDictionary()


def _shared(days: Ints) -> Ints:
    """One array serves all series with the same dates, which in a large market are most of them."""
    known = _DAYS_IN_USE.setdefault(hash(days.tobytes()), days)
    return known if known.dtype == days.dtype and np.array_equal(known, days) else days


@dataclass(frozen=True, eq=False)
class RawSeries:
    """One column of dated values in the order of its file, for one ticker or, in a long table, for several."""

    files: tuple[str, ...]
    column: str
    tickers: list[str]
    days: Ints
    values: Floats
    kind: ValueKind = ValueKind.PRICES
    seconds: Floats | None = None
    ticker_codes: Ints | None = None
    """Each row has an index into `tickers`, if those come from a column."""
    file_codes: Ints | None = None
    """Each row has an index into `files`, if several were put together."""
    adjustment: Adjustment = Adjustment.UNSTATED
    bars: Bars | None = None
    is_timed: bool = False
    has_idle_hours: bool = False
    traded: TradedPrices | None = None
    are_values_traded: bool = False
    """The source says that the values are the traded prices, so those are not kept twice."""
    symbols: dict[str, DatedSymbols] = field(default_factory=dict)
    """By ticker, where that is a permanent id."""

    def __post_init__(self) -> None:
        if self.ticker_codes is None:
            object.__setattr__(self, "days", _shared(self.days))

    @classmethod
    def of(cls, series: PriceSeries) -> Self:
        """The inverse of `finished`."""
        raw = cls(series.files, series.column, [series.ticker], series.days, series.prices)
        raw = replace(raw, bars=series.bars, is_timed=series.is_timed, traded=series.traded)
        if series.is_level:
            return replace(raw, kind=ValueKind.LEVELS)
        if series.given_returns is None:
            return replace(raw, adjustment=series.adjustment, are_values_traded=series.traded is None)
        return replace(raw, values=series.given_returns, kind=ValueKind.LOG_RETURNS)

    def finished(self, ticker: str) -> PriceSeries:
        """This is for a series that has been cleaned."""
        files = self.files
        if self.file_codes is not None:
            files = tuple(files[code] for code in np.unique(self.file_codes).tolist())
        series = PriceSeries(ticker, self.days, self.values, files, self.column, bars=self.bars, is_timed=self.is_timed)
        if self.kind == ValueKind.LEVELS:
            return replace(series, is_level=True)
        series = replace(series, traded=self.traded)
        if self.holds_prices:
            return replace(series, adjustment=self.adjustment)
        index = _INDEX_START * np.exp(np.clip(np.cumsum(self.values), -_LARGEST_LOG_INDEX, _LARGEST_LOG_INDEX))
        # Vendors allow for splits in their returns.
        return replace(series, prices=index, given_returns=self.values, adjustment=Adjustment.ADJUSTED)

    def __len__(self) -> int:
        return len(self.days)

    @property
    def ticker(self) -> str:
        """This is for a series that has only one."""
        return self.tickers[0]

    @property
    def holds_prices(self) -> bool:
        return self.kind == ValueKind.PRICES

    @property
    def tells_traded(self) -> bool:
        return self.are_values_traded or self.traded is not None

    @property
    def has_increasing_days(self) -> bool:
        return bool((self.days[1:] > self.days[:-1]).all())

    @property
    def is_intraday(self) -> bool:
        """Many rows share a ticker and a date with another, and differ in their time."""
        if self.seconds is None or self.seconds.max(initial=0) < 1:  # such times only order the rows
            return False
        return self.count_repeats() - self.count_repeats(self.seconds) > _LEAST_INTRADAY_SHARE * len(self)

    def count_repeats(self, *columns: Ints | Floats) -> int:
        """Count the rows that have the date, ticker and `columns` of an earlier row."""
        if self.ticker_codes is None and self.has_increasing_days:
            return 0
        combined = self.days
        for column in (self.ticker_codes_or_zeros(), *columns):
            ranks = _ranks(column)
            combined = _ranks(combined) * (int(ranks.max()) + 1) + ranks
        return len(combined) - len(np.unique(combined))

    def count_clashes(self) -> int:
        """Count the rows that have the ticker and moment of an earlier row, and another price."""
        times = self.seconds_or_zeros()
        return self.count_repeats(times) - self.count_repeats(times, self.values)

    def file_of(self, row: int) -> str:
        return self.files[0 if self.file_codes is None else self.file_codes[row]]

    def seconds_or_zeros(self) -> Floats:
        return np.zeros(len(self)) if self.seconds is None else self.seconds

    def ticker_codes_or_zeros(self) -> Ints:
        return np.zeros(len(self), np.int32) if self.ticker_codes is None else self.ticker_codes

    def file_codes_or_zeros(self) -> Ints:
        return np.zeros(len(self), np.int32) if self.file_codes is None else self.file_codes

    def traded_or_nan(self) -> TradedPrices:
        if self.traded is not None:
            return self.traded
        return as_traded(self.values) if self.are_values_traded else np.full(len(self), np.nan, np.float32)

    def with_traded(self, prices: Floats) -> Self:
        traded = as_traded(prices)
        if np.isnan(traded).all():
            return self
        are_values = self.holds_prices and np.array_equal(traded, as_traded(self.values), equal_nan=True)
        return replace(self, traded=None if are_values else traded, are_values_traded=are_values)

    def with_traded_from(self, other: Self) -> Self:
        """Take its traded prices on the days that both have. Each must have one row for a day."""
        _, rows, other_rows = np.intersect1d(self.days, other.days, assume_unique=True, return_indices=True)
        traded = self.traded_or_nan().copy()
        offered = other.traded_or_nan()[other_rows]
        traded[rows] = np.where(np.isnan(offered), traded[rows], offered)
        return replace(self, traded=traded, are_values_traded=False)

    def in_place_of(self, earlier: Self) -> Self:
        """If it tells no traded price, the earlier ones still hold wherever the value is the same."""
        if self.tells_traded or earlier.traded is None:
            return self
        _, rows, old_rows = np.intersect1d(self.days, earlier.days, assume_unique=True, return_indices=True)
        is_same = np.isclose(self.values[rows], earlier.values[old_rows], rtol=_SAME_VALUE)
        return self.with_traded_from(earlier.take(old_rows[is_same]))

    def take(self, rows: Ints | Flags) -> Self:
        return replace(
            self,
            days=self.days[rows],
            values=self.values[rows],
            seconds=None if self.seconds is None else self.seconds[rows],
            ticker_codes=None if self.ticker_codes is None else self.ticker_codes[rows],
            file_codes=None if self.file_codes is None else self.file_codes[rows],
            bars=None if self.bars is None else self.bars[rows],
            traded=None if self.traded is None else self.traded[rows],
        )

    def where(self, is_kept: Flags) -> Self:
        """If every row is kept nothing is copied, so that series go on sharing their days."""
        return self if is_kept.all() else self.take(is_kept)

    def in_zone(self, zone: str, offsets: Floats | float) -> Self:
        """Move the times to `zone`. `offsets` are those of the times as they are written, in seconds east of UTC."""
        local = in_zone(Moments(self.days, self.seconds_or_zeros()), zone, offsets)
        return replace(self, days=local.days, seconds=local.seconds)

    def merged_by_day(self) -> Self:
        """Make one row of each day's, which must be in order: the last price in a bar that spans them all."""
        firsts = np.unique(self.days, return_index=True)[1]
        daily = self.take(np.append(firsts[1:], len(self)) - 1)
        if self.kind == ValueKind.LOG_RETURNS:
            return replace(daily, values=np.add.reduceat(self.values, firsts), bars=None)
        if self.bars is None:
            return daily
        highs, lows = extremes(self.values, self.bars, is_level=not self.holds_prices)
        has_bar = highs >= lows
        highs = np.maximum.reduceat(np.where(has_bar, highs, self.values), firsts)
        lows = np.minimum.reduceat(np.where(has_bar, lows, self.values), firsts)
        highs[~np.logical_or.reduceat(has_bar, firsts)] = np.nan
        return replace(daily, bars=bars_of(daily.values, highs, lows))

    def rows_by_ticker(self) -> list[Ints]:
        codes = self.ticker_codes_or_zeros()
        order = np.argsort(codes, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)

    def by_ticker(self) -> Iterator[Self]:
        if self.ticker_codes is None:
            yield self
            return
        for rows in self.rows_by_ticker():
            ticker = self.tickers[self.ticker_codes[rows[0]]]
            symbols = {ticker: self.symbols[ticker]} if ticker in self.symbols else {}
            yield replace(self.take(rows), tickers=[ticker], ticker_codes=None, symbols=symbols)


def _ranks(values: Ints | Floats) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def concatenate(parts: list[RawSeries]) -> RawSeries:
    """Put the rows of several series of one kind end to end. The first gives the column's name."""
    tickers, merged_codes = factorise(ticker for part in parts for ticker in part.tickers)
    ticker_codes = []
    file_codes = []
    tickers_before = 0
    files_before = 0
    for part in parts:
        ticker_codes.append(merged_codes[part.ticker_codes_or_zeros() + tickers_before])
        file_codes.append(part.file_codes_or_zeros() + files_before)
        tickers_before += len(part.tickers)
        files_before += len(part.files)
    has_seconds = any(part.seconds is not None for part in parts)
    bars = None
    if any(part.bars is not None for part in parts):
        bars = np.concatenate([no_bars(len(part)) if part.bars is None else part.bars for part in parts])
    has_traded = any(part.traded is not None for part in parts)
    by_day = sorted((entry for part in parts for entry in part.symbols.items()), key=lambda entry: entry[1])
    return replace(
        parts[0],
        files=tuple(file for part in parts for file in part.files),
        tickers=tickers,
        days=np.concatenate([part.days for part in parts]),
        values=np.concatenate([part.values for part in parts]),
        seconds=np.concatenate([part.seconds_or_zeros() for part in parts]) if has_seconds else None,
        ticker_codes=np.concatenate(ticker_codes),
        file_codes=np.concatenate(file_codes),
        adjustment=max(part.adjustment for part in parts),
        bars=bars,
        traded=np.concatenate([part.traded_or_nan() for part in parts]) if has_traded else None,
        are_values_traded=not has_traded and all(part.are_values_traded for part in parts),
        symbols=dict(by_day),
    )
