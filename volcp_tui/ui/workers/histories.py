"""The worker behind the charts. A ticker's history takes a whole run of its filter."""

from typing import NamedTuple

from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.ui.state.results import HistoryResult
from volcp_tui.ui.workers.messages import HistoryReady, Post
from volcp_tui.ui.workers.worker import Worker

_KEY_REST_SECONDS = 0.035
"""Time for the key's own drawing, and for the next repeat of a key that is held down."""


class HistoryRequest(NamedTuple):
    market: Market
    ticker: str


class HistoryWorker(Worker[HistoryRequest]):
    """It works out the history behind a ticker's charts, which takes a whole run of its filter."""

    def __init__(self, post: Post) -> None:
        super().__init__("history", self._find_history, post, rest_seconds=_KEY_REST_SECONDS, on_failure=self._give_up)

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
