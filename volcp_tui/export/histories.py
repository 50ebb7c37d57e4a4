"""Every ticker's history as one CSV, written as it is worked out."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import TextIO

import numpy as np

from volcp_tui.arrays import Columns, Flags, Ints, as_dates
from volcp_tui.export.records import select_rows, write_csv
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.tables import membership_columns
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.columns import ticker_columns
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.days import to_day
from volcp_tui.support.progress import Progress

_ROWS_WHILE_CLUSTERING = 25
"""Clustering is slow, so until it is done rows go out a few at a time."""


class _Memberships:
    """Each date is clustered when it is first needed."""

    def __init__(self, market: Market, settings: ClusterSettings, date_count: int, progress: Progress) -> None:
        self._market = market
        self._settings = settings
        self._date_count = date_count
        self._progress = progress
        self._by_row: dict[int, tuple[Ints, Columns]] = {}
        """The active tickers' indices, and their columns."""

    @property
    def is_complete(self) -> bool:
        return len(self._by_row) == self._date_count

    def fill(self, table: Columns, index: int, rows: Ints) -> None:
        """Write in the clusters of the market's series number `index` on these calendar rows."""
        for place, row in enumerate(rows.tolist()):
            indices, columns = self._on(row)
            position = indices.searchsorted(index)
            for name, values in columns.items():
                table[name][place] = values[position]

    def _on(self, row: int) -> tuple[Ints, Columns]:
        if row not in self._by_row:
            self._progress("Clustering", len(self._by_row), self._date_count)
            section = CrossSection(self._market, row)
            self._by_row[row] = section.indices, membership_columns(Clustering(section, self._settings))
        return self._by_row[row]


def write_history(
    stream: TextIO,
    market: Market,
    indices: Sequence[int],
    start: dt.date | None,
    end: dt.date | None,
    clustering: ClusterSettings | None,
    progress: Progress,
) -> None:
    """Ticker by ticker, each in date order. With `clustering`, it has `cluster`, and fills in `episode`."""
    days = market.calendar.days
    is_wanted = (days >= to_day(start or dt.date.min)) & (days <= to_day(end or dt.date.max))
    memberships = _Memberships(market, clustering, int(is_wanted.sum()), progress) if clustering else None
    needs_header = True
    for done, index in enumerate(indices):
        if not market.series[index].is_usable:
            continue
        progress("Writing", done, len(indices))
        for chunk in _chunks(market, index, is_wanted, memberships):
            write_csv(stream, chunk, header=needs_header)
            stream.flush()
            needs_header = False


def _chunks(market: Market, index: int, is_wanted: Flags, memberships: _Memberships | None) -> Iterator[Columns]:
    history = History(market, index)
    count = len(history.days)
    own_columns = history.own_columns()
    if memberships:
        own_columns["cluster"] = np.zeros(count, np.int64)  # holds the column's place, and is filled chunk by chunk
    columns: Columns = {"date": as_dates(history.days), "ticker": np.full(count, history.ticker, object)}
    columns |= ticker_columns(history, own_columns)

    entries = np.flatnonzero(is_wanted[history.rows])
    is_slow = memberships is not None and not memberships.is_complete
    chunk_count = len(entries) // _ROWS_WHILE_CLUSTERING + 1 if is_slow else 1
    for part in np.array_split(entries, chunk_count):
        chunk = select_rows(columns, part)
        if memberships:
            memberships.fill(chunk, index, history.rows[part])
        yield chunk
