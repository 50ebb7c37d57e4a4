"""The date, market and settings that the user wants, and the workers that turn them into something to show."""

import datetime as dt
from dataclasses import replace

from volcp_tui.ui.state.navigation import Navigator
from volcp_tui.ui.workers.changes import ChangeWorker
from volcp_tui.ui.workers.dates import DateWorker
from volcp_tui.ui.workers.episodes import EpisodeWorker
from volcp_tui.ui.workers.histories import HistoryWorker
from volcp_tui.ui.workers.messages import MarketReady, Post


class Pipeline:
    def __init__(self, first: MarketReady, post: Post, left_on: dt.date | None = None) -> None:
        """This raises InputError if the settings name a date before the data. Such a `left_on` is passed over."""
        market, settings = first.market, first.settings
        is_left_on_usable = left_on is not None and left_on >= market.calendar.date(0)
        date = left_on if is_left_on_usable else settings.date
        self.navigator = Navigator(market.calendar, market.calendar.row_of(date))
        self.settings = settings
        """The settings as the user last set them. The market may still be that of earlier ones."""
        self.dates = DateWorker(post)
        self.histories = HistoryWorker(post)
        self.changes = ChangeWorker(post)
        self.episodes = EpisodeWorker(post)
        self.use_market(first)

    def use_market(self, ready: MarketReady) -> None:
        self.market = ready.market
        self.watched = ready.watched
        self._book = ready.book
        self._market_settings = ready.settings
        self.navigator.change_calendar(ready.market.calendar)
        self.request_date()

    def request_date(self) -> bool:
        """Ask for what is wanted now, and say whether that differs from what was last asked for."""
        # A new cut needs no new market, so it applies even while a new prior is still being filtered.
        settings = replace(self._market_settings, clustering=self.settings.clustering)
        is_new = self.dates.request(self.market, self.navigator.row, settings, self._book)
        if is_new and not self.navigator.is_playing:
            self.changes.give_way()
        return is_new

    def stop(self) -> None:
        self.dates.stop()
        self.histories.stop()
        self.changes.stop()
        self.episodes.stop()
