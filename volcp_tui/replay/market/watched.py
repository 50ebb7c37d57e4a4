"""The tickers to list: those of the watchlist or, without one, of the holdings."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from volcp_tui.prices.lists.holdings import read_holdings
from volcp_tui.prices.lists.names import Quote, TickerIndex
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.prices.lists.watchlist import match_watchlist, read_watchlist, require_a_match
from volcp_tui.prices.series import Dataset
from volcp_tui.settings.values import Settings


class Watched(NamedTuple):
    tickers: frozenset[str]
    faults: Sequence[str] = ()
    """One for each name that is unknown or ambiguous."""
    file: Path | None = None

    @property
    def warnings(self) -> list[str]:
        return [f"{self.file or 'watch'}: {fault}" for fault in self.faults]


_INDEXES: WeakKeyDictionary[Dataset, TickerIndex] = WeakKeyDictionary()


def index_of_tickers(dataset: Dataset) -> TickerIndex:
    if dataset not in _INDEXES:
        quotes = {
            series.ticker: Quote(series.traded_price(len(series.days) - 1), dataset.labels[series.ticker].unit)
            for series in dataset.series
        }
        _INDEXES[dataset] = TickerIndex(dataset.labels, dataset.former_names, dataset.codes, quotes)
    return _INDEXES[dataset]


def watched_among(dataset: Dataset, settings: Settings, tickers: Iterable[str] | None = None) -> Watched:
    """With neither, that is all of them. A file in which nothing matches the dataset is an error."""
    index = index_of_tickers(dataset)
    among = index if tickers is None else TickerIndex(tickers, dataset.former_names, dataset.codes)
    if settings.watch:
        watchlist = read_watchlist(settings.watch, index, settings.reading.encoding)
        require_a_match(watchlist, index)
        found, faults = match_watchlist(watchlist, among)
        return Watched(among.tickers & found, faults, watchlist.file)
    if settings.holdings:
        positions = read_holdings(settings.holdings, index, settings.reading, settings.currency).positions
        shares = [each for each in positions if each.kind is RowKind.SECURITY]
        held = (each.ticker or (None if index.candidates(each.name) else among.find(each.name)) for each in shares)
        return Watched(among.tickers.intersection(held))
    return Watched(among.tickers)
