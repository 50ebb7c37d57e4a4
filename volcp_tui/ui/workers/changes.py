"""The worker behind the feed of changes."""

import time
from typing import NamedTuple

from volcp_tui.replay.changes.digest import newest_first
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import changes_of, in_order
from volcp_tui.replay.market.market import Market
from volcp_tui.ui.state.change_pages import rows_of_page
from volcp_tui.ui.workers.latest_request import LatestRequestThread
from volcp_tui.ui.workers.messages import ChangesReady, Post

_KEY_REST_SECONDS = 0.1
_SECONDS_GIVEN_TO_A_KEY = 0.07


class _PageRequest(NamedTuple):
    market: Market
    page: int


class ChangeWorker:
    """It keeps to one thread, which leaves a core for the keys."""

    def __init__(self, post: Post) -> None:
        self._post = post
        self._requested: _PageRequest | None = None
        self._resume_at = 0.0
        self._thread = LatestRequestThread("changes", self._handle, post)

    @property
    def is_idle(self) -> bool:
        return self._thread.is_idle

    def request(self, market: Market, page: int) -> None:
        request = _PageRequest(market, page)
        if request != self._requested:
            self._requested = request
            self._thread.submit(request)

    def give_way(self) -> None:
        """Leave the GIL to the date that has just been asked for."""
        self._resume_at = time.monotonic() + _SECONDS_GIVEN_TO_A_KEY

    def stop(self) -> None:
        self._thread.stop()

    def _handle(self, request: _PageRequest) -> None:
        self._thread.pause(_KEY_REST_SECONDS)
        market, page = request
        changes: list[Change] = []
        for index in range(len(market.series)):
            self._thread.pause(max(self._resume_at - time.monotonic(), 0))
            changes += changes_of(market, index, rows_of_page(page))
        self._post(ChangesReady(market, page, newest_first(in_order(changes))))
