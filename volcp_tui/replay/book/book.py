"""The holdings, summed over accounts and matched to a market's series."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.model.book import HoldingReturns
from volcp_tui.prices.lists.holdings import Holdings, read_holdings
from volcp_tui.replay.book.days import book_rows, holding_returns
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import index_of_tickers
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.values import Reading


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

    def values_on(self, row: int) -> Floats:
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
        return book_rows(self.market.calendar, self.indices[~self.market.is_level[self.indices]])

    @cached_property
    def returns(self) -> HoldingReturns:
        return holding_returns(self.market, self.indices, self.rows)


def read_book(market: Market, table: HoldingsTable, reading: Reading) -> Book:
    return Book(market, read_holdings(table, index_of_tickers(market.dataset), reading))
