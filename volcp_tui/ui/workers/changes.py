"""The worker behind the feed of changes."""

import time
from typing import NamedTuple

from volcp_tui.replay.changes.digest import newest_first
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import changes_of, in_order
from volcp_tui.replay.market.market import Market
from volcp_tui.ui.state.change_pages import rows_of_page
from volcp_tui.ui.workers.messages import ChangesReady, Post
from volcp_tui.ui.workers.worker import Worker

_KEY_REST_SECONDS = 0.1
_SECONDS_GIVEN_TO_A_KEY = 0.07


class PageRequest(NamedTuple):
    market: Market
    page: int


class ChangeWorker(Worker[PageRequest]):
    """It works out a page of the feed. It keeps to one thread, which leaves a core for the keys."""

    def __init__(self, post: Post) -> None:
        super().__init__("changes", self._find_changes, post, rest_seconds=_KEY_REST_SECONDS)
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
        return ChangesReady(market, page, newest_first(in_order(changes)))
