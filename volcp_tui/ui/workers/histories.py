"""The worker behind the charts. A ticker's history takes a whole run of its filter."""

from typing import NamedTuple

from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.ui.state.results import HistoryResult
from volcp_tui.ui.workers.latest_request import LatestRequestThread
from volcp_tui.ui.workers.messages import HistoryReady, Post

_KEY_REST_SECONDS = 0.035
"""Time for the key's own drawing, and for the next repeat of a key that is held down."""


class _HistoryRequest(NamedTuple):
    market: Market
    ticker: str


class HistoryWorker:
    def __init__(self, post: Post) -> None:
        self._post = post
        self._unanswered: _HistoryRequest | None = None
        self._thread = LatestRequestThread("history", self._handle, post)

    @property
    def is_idle(self) -> bool:
        return self._thread.is_idle

    def request(self, market: Market, ticker: str) -> None:
        """The latest request is always answered by a `HistoryReady`, even if it fails, since keys may wait for it."""
        request = _HistoryRequest(market, ticker)
        if request != self._unanswered:
            self._unanswered = request
            self._thread.submit(request)

    def stop(self) -> None:
        self._thread.stop()

    def _handle(self, request: _HistoryRequest) -> None:
        self._thread.pause(_KEY_REST_SECONDS)
        market, ticker = request
        result = HistoryResult(market, ticker, None, has_failed=True)
        try:
            result = HistoryResult(market, ticker, _history_of(market, ticker))
        finally:
            if self._unanswered is request:
                self._unanswered = None
            self._post(HistoryReady(result))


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
