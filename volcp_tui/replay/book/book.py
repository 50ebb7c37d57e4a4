"""The holdings, summed over accounts and matched to a market's series, and what they are worth on a date."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.model.book import HoldingReturns
from volcp_tui.prices.lists.holdings import Holdings, read_holdings
from volcp_tui.prices.lists.positions import Guess, Position
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.prices.lists.values import is_far_from
from volcp_tui.replay.book.exchange import find_routes, rate_on
from volcp_tui.replay.book.returns import Source, book_rows, holding_returns
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import index_of_tickers
from volcp_tui.settings.values import Settings

_LEAST_NET_SHARE = 0.1


class Valuation(NamedTuple):
    """A book's size and weights on one date. Its amounts of money are NaN if the file gives only weights."""

    value: float
    """What the weights are shares of."""
    whole: float
    """The same in the file's own terms, which may be weights."""
    is_hedged: bool
    """Whether that is the gross value, since shorts or loans leave too little of the net."""
    weights: Floats
    """For each holding. It is NaN for one of unknown value."""
    net_weight: float
    gross_weight: float
    """Of the longs and the shorts together, without cash or loans."""
    cash_weight: float
    by_ticker: dict[str, float]
    """The weights of the holdings that are tickers, with 0 for an unknown one."""


class _Key(NamedTuple):
    """Lots with the same key are one holding. Holdings are in the order of their keys."""

    lacks_ticker: bool
    lacks_rate: bool
    name: str


class Book:
    """Arrays have an entry for each holding: first the tickers, then what only an exchange rate moves, then the others.

    Cash is no holding, unless it is in a foreign currency.
    """

    def __init__(self, market: Market, holdings: Holdings, currency: str | None = None) -> None:
        self.market = market
        self.holdings = holdings
        self.is_money = holdings.is_money
        self.remarks = holdings.remarks
        self.currency = currency
        self._routes = routes = find_routes(market.dataset, holdings, currency)
        lots = holdings.positions
        self.may_be_in_pence = list(dict.fromkeys(lot.ticker or "" for lot in lots if Guess.POUNDS in lot.steps))
        self._priced_lots = [lot for lot in lots if lot.ticker and lot.comparable_price > 0]
        lot_keys = [self._key_of(lot) for lot in lots]
        by_key = dict(sorted({key: lot for key, lot in zip(lot_keys, lots, strict=True) if key}.items()))
        self.names = [key.name for key in by_key]
        self.indices: Ints = np.array([market.indices[lot.ticker] for lot in by_key.values() if lot.ticker], np.int64)
        """Of the holdings that are tickers, among the market's series."""
        self.sources = [
            Source(market.indices[lot.ticker] if lot.ticker else None, routes.get(lot.exposed_to or "", ()))
            for key, lot in by_key.items()
            if not (key.lacks_ticker and key.lacks_rate)
        ]
        """For each holding that has returns."""
        self.all_series: Ints = np.array([index for each in self.sources for index in each.all_series], np.int64)
        self.is_cash: Flags = np.array([lot.is_cash for lot in by_key.values()], np.bool_)
        self.is_security: Flags = np.array([lot.kind is RowKind.SECURITY for lot in by_key.values()], np.bool_)
        """Whether it is no cash, and no bond or derivative without prices."""

        places = {key: place for place, key in enumerate(by_key)}
        self._lot_holdings = np.array([places[key] if key else len(places) for key in lot_keys], np.int64)
        """The place after the last holding's is that of the cash."""
        self._lot_values = np.array([lot.value for lot in lots])
        self._lot_quantities = np.array([_quantity_to_value(lot) for lot in lots])
        self._lot_currencies = np.array([lot.currency for lot in lots], object)
        is_blank = np.array([math.isnan(lot.value) and math.isnan(lot.quantity) for lot in lots])
        self.has_amount: Flags = self._by_holding(is_blank)[:-1] == 0
        """Whether each of its lots has."""
        self.own_outlooks: dict[tuple[int, bool], Floats] = {}
        """By holding and whether it is long, those that `attribution` has worked out."""

    def with_holdings(self, holdings: Holdings) -> "Book":
        """What does not depend on the amounts is shared, since it is slow to work out."""
        other = Book(self.market, holdings, self.currency)
        if other.sources == self.sources:
            other.rows, other.returns, other.own_outlooks = self.rows, self.returns, self.own_outlooks
        return other

    @cached_property
    def unused_base(self) -> str | None:
        """The one currency of the file's values, if some holding is in another and no exchange rate is counted."""
        lots = self.holdings.positions
        bases = {lot.currency for lot in lots}
        is_mixed = bool({lot.exposed_to for lot in lots} - bases - {None})
        return bases.pop() if is_mixed and len(bases) == 1 and self.is_money and not self.currency else None

    def name_of(self, lot: Position) -> str | None:
        """That of its holding. Cash has none."""
        key = self._key_of(lot)
        return key.name if key else None

    def _key_of(self, lot: Position) -> _Key | None:
        if lot.ticker:
            return _Key(False, False, lot.ticker)
        if lot.exposed_to in self._routes:
            return _Key(True, False, f"{lot.exposed_to} cash" if lot.is_cash else lot.name)
        return None if lot.is_cash else _Key(True, True, lot.name)

    def _by_holding(self, by_lot: Floats | Flags) -> Floats:
        return np.bincount(self._lot_holdings, by_lot, len(self.names) + 1).astype(np.float64)

    def valuation(self, row: int) -> Valuation:
        lot_values = self._lot_values_on(row)
        is_known = ~np.isnan(lot_values)
        sums = self._by_holding(np.where(is_known, lot_values, 0))
        values = np.where(self._by_holding(is_known) > 0, sums, np.nan)[:-1]
        net = math.fsum(sums)
        gross = float(np.abs(sums[:-1][~self.is_cash]).sum())
        cash = float(sums[-1] + sums[:-1][self.is_cash].sum())
        is_hedged = net < _LEAST_NET_SHARE * gross
        total = (gross if is_hedged else net) or math.nan
        weights = np.where(values == 0, 0, values / total)
        by_ticker = dict(zip(self.names, np.nan_to_num(weights[: len(self.indices)]).tolist(), strict=False))
        value = total if self.is_money else math.nan
        return Valuation(value, total, is_hedged, weights, net / total, gross / total, cash / total, by_ticker)

    def _lot_values_on(self, row: int) -> Floats:
        """A quantity is valued at its latest traded price by then. Without that, or its rate, a value is NaN."""
        values = self._lot_values.copy()
        counted = np.flatnonzero(~np.isnan(self._lot_quantities))
        indices = self.indices[self._lot_holdings[counted]]
        values[counted] = self._lot_quantities[counted] * self._traded_prices(indices, row)
        for currency, route in self._routes.items():
            values[self._lot_currencies == currency] *= rate_on(self.market, route, row)
        return values

    def far_priced(self, row: int) -> list[str]:
        """The tickers for which the file gives a price that is far from that of the row."""
        indices = np.array([self.market.indices[lot.ticker or ""] for lot in self._priced_lots], np.int64)
        pairs = zip(self._priced_lots, self._traded_prices(indices, row), strict=True)
        return list(dict.fromkeys(lot.ticker or "" for lot, price in pairs if is_far_from(lot, price)))

    def _traded_prices(self, indices: Ints, row: int) -> list[float]:
        places, _ = self.market.calendar.latest_price_indices(indices, row)
        pairs = zip(indices.tolist(), places.tolist(), strict=True)
        return [self.market.series[index].traded_price(place) if place >= 0 else math.nan for index, place in pairs]

    def lacking_rates(self, row: int) -> list[str]:
        """The currencies whose exchange rate begins after the row."""
        return [currency for currency, route in self._routes.items() if math.isnan(rate_on(self.market, route, row))]

    @cached_property
    def rows(self) -> Ints:
        """The calendar row of each of the book's days. Exchange rates give them only if nothing else does."""
        indices = self.indices if len(self.indices) else np.array([each.all_series[0] for each in self.sources])
        return book_rows(self.market.calendar, indices[~self.market.is_level[indices]])

    @cached_property
    def returns(self) -> HoldingReturns:
        return holding_returns(self.market, self.sources, self.rows)


def _quantity_to_value(lot: Position) -> float:
    """What its ticker's price is to be multiplied by, or NaN if it has a value already."""
    if not (lot.ticker and math.isnan(lot.value)):
        return math.nan
    return lot.quantity * lot.multiplier * (lot.quoted_in.size if lot.quoted_in else 1)


def read_book(market: Market, settings: Settings) -> Book | None:
    """The book of the `holdings` setting, if there is one."""
    if settings.holdings is None:
        return None
    holdings = read_holdings(settings.holdings, index_of_tickers(market.dataset), settings.reading, settings.currency)
    return Book(market, holdings, settings.currency)
