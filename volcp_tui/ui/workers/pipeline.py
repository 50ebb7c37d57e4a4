"""The date, market and settings that the user wants, and the workers that turn them into something to show."""

import datetime as dt
import time
from dataclasses import replace
from typing import NamedTuple

from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import changes_of, in_order
from volcp_tui.replay.changes.selection import newest_first
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.ui.state.navigation import Navigator
from volcp_tui.ui.state.results import HistoryResult, rows_of_page
from volcp_tui.ui.workers.dates import DateWorker
from volcp_tui.ui.workers.messages import ChangesReady, EpisodesSeen, HistoryReady, MarketReady, Post
from volcp_tui.ui.workers.worker import Worker

_HISTORY_REST_SECONDS = 0.035
"""Time for the key's own drawing, and for the next repeat of a key that is held down."""

_CHANGES_REST_SECONDS = 0.1
_SECONDS_GIVEN_TO_A_KEY = 0.07

_EPISODES_REST_SECONDS = 0.05
_SECONDS_BETWEEN_REDRAWS = 0.25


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


class HistoryRequest(NamedTuple):
    market: Market
    ticker: str


class HistoryWorker(Worker[HistoryRequest]):
    """It works out the history behind a ticker's charts, which takes a whole run of its filter."""

    def __init__(self, post: Post) -> None:
        super().__init__(
            "history", self._find_history, post, rest_seconds=_HISTORY_REST_SECONDS, on_failure=self._give_up
        )

    def _find_history(self, request: HistoryRequest) -> HistoryReady:
        return self._answer(request, _history_of(*request))

    def _give_up(self, request: HistoryRequest) -> HistoryReady:
        return self._answer(request, None, has_failed=True)

    def _answer(self, request: HistoryRequest, history: History | None, has_failed: bool = False) -> HistoryReady:
        if self._last_new is request:  # the screen keeps only the selected ticker's, so it may ask for this one again
            self._last_new = None
        return HistoryReady(HistoryResult(*request, history, has_failed))


def _history_of(market: Market, ticker: str) -> History | None:
    index = market.indices.get(ticker)
    if index is None or not market.series[index].is_usable:
        return None
    history = History(market, index)
    # These are worked out on first use, which must not be on the screen's thread.
    history.estimate("sigma")
    history.is_jump.any()
    history.moves.any()
    history.realised_vols.any()
    return history


class PageRequest(NamedTuple):
    market: Market
    page: int


class ChangeWorker(Worker[PageRequest]):
    """It works out a page of the feed. It keeps to one thread, which leaves a core for the keys."""

    def __init__(self, post: Post) -> None:
        super().__init__("changes", self._find_changes, post, rest_seconds=_CHANGES_REST_SECONDS)
        self._resume_at = 0.0

    def give_way(self) -> None:
        """Leave the GIL to the date that has just been asked for."""
        self._resume_at = time.monotonic() + _SECONDS_GIVEN_TO_A_KEY

    def _find_changes(self, request: PageRequest) -> ChangesReady:
        market, page = request
        changes: list[Change] = []
        for index in range(len(market.series)):
            self.pause(max(self._resume_at - time.monotonic(), 0))
            changes += changes_of(market, index, rows_of_page(page))
        listed = newest_first(in_order(changes))
        listed_ids = set(map(id, listed))
        return ChangesReady(market, page, listed, [change for change in changes if id(change) not in listed_ids])


class EpisodeRequest(NamedTuple):
    log: EpisodeLog
    rows: list[int]
    shown_row: int


class EpisodeWorker(Worker[EpisodeRequest]):
    """It adds other dates' episodes to the log. It answers after a short spell, and is then asked for the rest."""

    def __init__(self, post: Post) -> None:
        super().__init__("episodes", self._look, post, rest_seconds=_EPISODES_REST_SECONDS, on_failure=self._give_up)
        self.has_failed = False
        """Keys may wait for this worker, so they must know when to give up."""

    def _look(self, request: EpisodeRequest) -> EpisodesSeen | None:
        due = time.monotonic() + _SECONDS_BETWEEN_REDRAWS
        for row in request.rows:
            self.pause()
            request.log.on(row)
            if time.monotonic() > due:
                break
        # An end and a peak's figures are worked out on first use, which should not be on the screen's thread.
        for episode in request.log.past(request.shown_row):
            self.pause()
            _ = episode.end_day, episode.peak.cluster, episode.peak.lacks_link
        return None if self.is_superseded else EpisodesSeen()

    def _give_up(self, _: EpisodeRequest) -> EpisodesSeen:
        self.has_failed = True
        return EpisodesSeen()
