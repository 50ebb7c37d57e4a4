"""The holdings, summed over accounts and matched to a market's series, with their returns on the book's own days."""

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints, as_dates
from volcp_tui.model.averages import ewma
from volcp_tui.model.book import Absences, HoldingReturns, Lags
from volcp_tui.model.outlook import MONTH
from volcp_tui.prices.lists.holdings import Holdings, read_holdings
from volcp_tui.replay.market.calendar import TRADING_DAYS, Calendar
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import index_of_tickers
from volcp_tui.settings.values import Settings

_LEAST_NET_SHARE = 0.1
_LEAST_SHARE_ON_A_WEEKDAY = 0.25
_LEAST_SHARE_AT_A_WEEKEND = 0.9
"""Beside shares, a coin's weekend counts with Monday."""
_LEAST_DAYS_APART_IF_SLOW = 5
_SIZE_DECAY = 0.5 ** (1 / MONTH)
_LARGEST_LOG_RETURN = 20


class Valuation(NamedTuple):
    """A book's size and weights on one date."""

    value: float
    """What the weights are shares of, in the file's money. It is NaN if the file gives only weights."""
    is_hedged: bool
    """Whether that is the gross value, since shorts leave too little of the net."""
    weights: Floats
    """For each holding. It is NaN for one of unknown value."""
    cash_weight: float
    by_ticker: dict[str, float]
    """The weights of the holdings that are tickers, with 0 for an unknown one."""


class Book:
    """Arrays have an entry for each holding but cash: first those that are tickers, and then the others."""

    def __init__(self, market: Market, holdings: Holdings) -> None:
        self.market = market
        self.is_money = holdings.is_money
        self.remarks = holdings.remarks
        self.cash = sum(each.value for each in holdings.positions if each.is_cash and not math.isnan(each.value))
        groups = defaultdict(list)
        for position in holdings.positions:
            if not position.is_cash:
                groups[position.ticker is None, position.ticker or position.name].append(position)
        keys = sorted(groups)
        self.names = [name for _, name in keys]
        self.indices: Ints = np.array([market.indices[name] for is_unknown, name in keys if not is_unknown], np.int64)
        """Of the holdings that are tickers, among the market's series."""
        self._values = np.zeros(len(keys))
        self._quantities = np.zeros(len(keys))
        """Of the positions that the file gives no value for."""
        for holding, key in enumerate(keys):
            for position in groups[key]:
                if math.isnan(position.value):
                    self._quantities[holding] += position.quantity
                else:
                    self._values[holding] += position.value
        self.has_amount = ~np.isnan(self._quantities)

    def valuation(self, row: int) -> Valuation:
        values = self._values_on(row)
        net = float(np.nansum(values)) + self.cash
        gross = float(np.nansum(np.abs(values))) + abs(self.cash)
        is_hedged = net < _LEAST_NET_SHARE * gross
        total = (gross if is_hedged else net) or math.nan
        weights = values / total
        by_ticker = dict(zip(self.names, np.nan_to_num(weights[: len(self.indices)]).tolist(), strict=False))
        return Valuation(total if self.is_money else math.nan, is_hedged, weights, self.cash / total, by_ticker)

    def _values_on(self, row: int) -> Floats:
        """A quantity is valued at its latest price by then. Without one, its value is NaN."""
        prices = np.full(len(self.names), np.nan)
        counted = np.flatnonzero(self._quantities[: len(self.indices)])
        price_indices, _ = self.market.calendar.latest_price_indices(self.indices[counted], row)
        for holding, price_index in zip(counted.tolist(), price_indices.tolist(), strict=True):
            series = self.market.series[self.indices[holding]]
            if price_index >= 0 and series.given_returns is None and not series.is_level:
                prices[holding] = series.prices[price_index]
        return self._values + np.where(self._quantities == 0, 0, self._quantities * prices)

    @cached_property
    def rows(self) -> Ints:
        """The calendar row of each of the book's days."""
        return _book_rows(self.market.calendar, self.indices[~self.market.is_level[self.indices]])

    @cached_property
    def returns(self) -> HoldingReturns:
        return _holding_returns(self.market, self.indices, self.rows)


def read_book(market: Market, settings: Settings) -> Book | None:
    """The book of the `holdings` setting, if there is one."""
    if settings.holdings is None:
        return None
    return Book(market, read_holdings(settings.holdings, index_of_tickers(market.dataset), settings.reading))


def _book_rows(calendar: Calendar, indices: Ints) -> Ints:
    """The rows on which enough of the daily holdings have a price. Without any of those, one a week at most."""
    has_price = np.zeros(len(calendar), np.bool_)
    priced = np.zeros(len(calendar))
    turnover = np.zeros(len(calendar) + 1)
    _, places, counts = np.unique(calendar.schedule_numbers[indices], return_index=True, return_counts=True)
    for index, count in zip(indices[places].tolist(), counts.tolist(), strict=True):
        schedule = calendar.schedule(index)
        has_price[schedule.rows] = True
        daily_counts = count * (schedule.periods >= TRADING_DAYS)
        stops = np.minimum(np.append(schedule.rows[1:], len(calendar)), schedule.last_active_rows + 1)
        priced[schedule.rows] += daily_counts
        turnover[schedule.rows] += daily_counts
        turnover[stops] -= daily_counts
    active = np.cumsum(turnover)[:-1]
    least = np.where(np.is_busday(as_dates(calendar.days)), _LEAST_SHARE_ON_A_WEEKDAY, _LEAST_SHARE_AT_A_WEEKEND)
    rows: list[int] = []
    for row in np.flatnonzero(has_price & (priced >= least * active)).tolist():
        if active[row] or not rows or calendar.days[row] - calendar.days[rows[-1]] >= _LEAST_DAYS_APART_IF_SLOW:
            rows.append(row)
    return np.array(rows, np.int64)


def _holding_returns(market: Market, indices: Ints, rows: Ints) -> HoldingReturns:
    """A return counts on the next of the book's days."""
    returns = np.zeros((len(indices), len(rows)), np.float32)
    firsts = np.zeros(len(indices), np.int64)
    first_ends = np.zeros(len(indices), np.int64)
    absences = [Absences(firsts[:0], firsts[:0], firsts[:0], np.empty(0))]
    lags = [Lags(firsts[:0], firsts[:0], firsts[:0])]
    next_days = np.searchsorted(rows, np.arange(len(market.calendar)))
    for holding, index in enumerate(indices.tolist()):
        series = market.series[index]
        days = next_days[market.step_rows(index)]
        sums = np.bincount(days, series.log_returns(), len(rows) + 1)[:-1].astype(np.float64)
        returns[holding] = np.expm1(np.minimum(sums, _LARGEST_LOG_RETURN))
        ends = np.append(np.flatnonzero(np.bincount(days, minlength=len(rows) + 1)[:-1]), len(rows))
        first_price_row = market.calendar.schedule(index).rows[0] + series.first_return_price - 1
        firsts[holding] = np.searchsorted(rows, first_price_row, side="right")
        first_ends[holding] = ends[0]
        if len(ends) > 1:
            absences.append(_absences_of(holding, sums, np.append(firsts[holding], ends[:-1] + 1), ends))
            lags.append(_lags_of(holding, rows, market.step_rows(index), ends[:-1]))
    all_absences = Absences(*map(np.concatenate, zip(*absences, strict=True)))
    all_lags = Lags(*map(np.concatenate, zip(*lags, strict=True)))
    return HoldingReturns(returns, firsts, first_ends, all_absences, all_lags)


def _lags_of(holding: int, rows: Ints, price_rows: Ints, counted_days: Ints) -> Lags:
    lagging = np.flatnonzero(~np.isin(rows[counted_days[:-1]], price_rows, kind="table"))
    return Lags(np.full(len(lagging), holding), counted_days[lagging], counted_days[lagging + 1])


def _absences_of(holding: int, log_returns: Floats, firsts: Ints, ends: Ints) -> Absences:
    """Each of its returns covers the days from a first to an end. The last pair stands for a return yet to come."""
    sizes_per_day = np.abs(log_returns[ends[:-1]]) / np.sqrt(ends - firsts + 1)[:-1]
    spells = np.flatnonzero(ends > firsts)
    usual_sizes = ewma(sizes_per_day, _SIZE_DECAY)[np.maximum(spells - 1, 0)]
    return Absences(np.full(len(spells), holding), firsts[spells], ends[spells], usual_sizes)
