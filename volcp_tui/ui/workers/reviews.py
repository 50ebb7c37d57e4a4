"""The thread that works through a portfolio's past, which the replay then remembers."""

from volcp_tui.replay.book.attribution import find_causes
from volcp_tui.replay.book.backtest import run_backtest
from volcp_tui.replay.changes.book_news import book_news
from volcp_tui.ui.state.book_review import ReviewRequest
from volcp_tui.ui.workers.messages import BookReviewed, Post
from volcp_tui.ui.workers.worker import Worker

_REST_SECONDS = 0.02
_ROWS_BETWEEN_REDRAWS = 64


class ReviewWorker(Worker[ReviewRequest]):
    """A job that is dropped loses nothing, so each redraw may ask again."""

    def __init__(self, post: Post) -> None:
        super().__init__("reviews", self._review, post, rest_seconds=_REST_SECONDS)

    def _review(self, request: ReviewRequest) -> BookReviewed:
        book_news(request.portfolio, request.rows_of_news[-_ROWS_BETWEEN_REDRAWS:], self.pause)
        run_backtest(request.portfolio, self.pause)
        if request.with_causes:
            find_causes(request.portfolio, self.pause)
        return BookReviewed()
