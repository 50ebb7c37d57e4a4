"""What the workers tell the screen."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from textual.message import Message

from volcp_tui.errors import InputError
from volcp_tui.settings.values import Settings
from volcp_tui.support import bugs
from volcp_tui.ui.state.status import Activity

if TYPE_CHECKING:
    from volcp_tui.replay.book.book import Book
    from volcp_tui.replay.changes.entries import Change
    from volcp_tui.replay.evaluation.fitting import Calibration
    from volcp_tui.replay.market.market import Market
    from volcp_tui.replay.market.watched import Watched
    from volcp_tui.ui.state.results import HistoryResult

Post = Callable[[Message], object]
"""A widget's `post_message`, which any thread may call."""


@dataclass
class ActivityChanged(Message):
    activity: Activity | None


@dataclass
class MarketReady(Message):
    market: Market
    settings: Settings
    watched: Watched
    book: Book | None
    news: str = ""


@dataclass
class FilesChecked(Message):
    remark: str
    is_stale: bool


@dataclass
class PriorFitted(Message):
    calibration: Calibration


class DateReady(Message):
    """It carries no result. The screen takes the newest from the worker, so a backlog of these costs nothing."""


@dataclass
class HistoryReady(Message):
    result: HistoryResult


@dataclass
class ChangesReady(Message):
    market: Market
    page: int
    changes: list[Change]
    repeats: list[Change]


class EpisodesSeen(Message):
    """More dates are in the log of episodes."""


class BookReviewed(Message):
    """More of the portfolio's past has been worked out."""


@dataclass
class PlaceNotSaved(Message):
    remark: str


@dataclass
class ExportEnded(Message):
    remark: str
    has_failed: bool = False


class WorkerFailed(Message):
    """If the error is a bug, making this message logs its traceback."""

    def __init__(self, error: Exception) -> None:
        super().__init__()
        self.explanation = bugs.explain(error)
        self.is_bad_input = isinstance(error, InputError)
