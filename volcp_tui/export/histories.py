"""Every ticker's history as one CSV, written as it is worked out."""

import datetime as dt
from typing import TextIO

import numpy as np

from volcp_tui.arrays import Ints, as_dates
from volcp_tui.days import to_day
from volcp_tui.export.records import write_csv
from volcp_tui.progress import Progress
from volcp_tui.replay.clustering import Clustering
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.history import History
from volcp_tui.replay.market import Market
from volcp_tui.settings.values import ClusterSettings

_ROWS_WHILE_CLUSTERING = 25


def write_history(
    stream: TextIO,
    market: Market,
    start: dt.date | None,
    end: dt.date | None,
    grouping: ClusterSettings | None,
    progress: Progress,
) -> None:
    """Ticker by ticker, each in date order. With a `grouping`, each date is clustered when it is first needed."""
    first_day, last_day = to_day(start or dt.date.min), to_day(end or dt.date.max)
    date_count = int(((market.calendar.days >= first_day) & (market.calendar.days <= last_day)).sum())
    ids_by_row: dict[int, Ints] = {}

    def cluster_ids(row: int, grouping: ClusterSettings) -> Ints:
        if row not in ids_by_row:
            progress("Clustering", len(ids_by_row), date_count)
            section = CrossSection(market, row)
            ids_by_row[row] = np.zeros(len(market.series), np.int16)
            ids_by_row[row][section.indices] = Clustering(section, grouping).ids
        return ids_by_row[row]

    needs_header = True
    for index, series in enumerate(market.series):
        if not series.is_usable:
            continue
        progress("Writing", index, len(market.series))
        history = History(market, index)
        columns = {"date": as_dates(history.days), "ticker": np.full(len(history.days), series.ticker, object)}
        wanted = np.flatnonzero((history.days >= first_day) & (history.days <= last_day))
        is_slow = grouping is not None and len(ids_by_row) < date_count
        for part in np.array_split(wanted, len(wanted) // _ROWS_WHILE_CLUSTERING + 1 if is_slow else 1):
            chunk = {name: values[part] for name, values in (columns | history.columns).items()}
            if grouping:
                chunk["cluster"] = np.array([cluster_ids(row, grouping)[index] for row in history.rows[part].tolist()])
            write_csv(stream, chunk, header=needs_header)
            stream.flush()
            needs_header = False
