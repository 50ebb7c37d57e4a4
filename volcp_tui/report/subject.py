"""What a report is about."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from volcp_tui.api.snapshot import Snapshot
from volcp_tui.arrays import Flags
from volcp_tui.prices.series import Label
from volcp_tui.replay.book.book import read_book
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import Watched, watched_among
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.trades import Trade
from volcp_tui.support.progress import Progress, silent
from volcp_tui.support.text import listed


@dataclass(frozen=True)
class Subject:
    snapshot: Snapshot
    paths: Sequence[Path]
    since: dt.date | None = None
    """The changes are those after it. By default, they are the last day's."""
    progress: Progress = silent
    trades: Sequence[Trade] = ()

    @cached_property
    def briefing(self) -> Briefing:
        market, section, settings = self.market, self.section, self.snapshot.settings
        book = read_book(market, settings)
        return Briefing(market, section.row, settings, book, self.watched, self.since, self.progress, section)

    @property
    def section(self) -> CrossSection:
        return self.snapshot.section

    @property
    def market(self) -> Market:
        return self.section.market

    @property
    def today(self) -> int:
        return int(self.market.calendar.days[self.section.row])

    @property
    def clustering(self) -> Clustering | None:
        return self.snapshot.clustering if self.snapshot.is_clustered else None

    @property
    def source(self) -> str:
        """Names alone, since the page may be mailed and a path tells of its owner."""
        return listed([path.absolute().name or str(path) for path in self.paths], limit=3)

    @property
    def has_watchlist(self) -> bool:
        return self.snapshot.settings.has_watchlist

    @cached_property
    def watched(self) -> Flags:
        """A flag for each of the market's series. Without a watchlist, all that have begun are watched."""
        return self.market.flags_of(self._watched.tickers)

    @property
    def watch_warnings(self) -> list[str]:
        """They leave out the file, whose path tells of its owner."""
        return self._watched._replace(file=None).warnings

    @cached_property
    def _watched(self) -> Watched:
        """A ticker whose prices start later is as unknown as it was on the day."""
        begun = [series.ticker for series in self.market.series if series.days[0] <= self.today]
        return watched_among(self.market.dataset, self.snapshot.settings, begun)

    def label(self, ticker: str) -> Label:
        return self.market.label(ticker)
