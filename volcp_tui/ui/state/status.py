"""What the bars above and below the views show. These are plain values, since the bars are drawn before NumPy loads."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from volcp_tui.replay.changes.entries import Change
from volcp_tui.support.text import printable

_LONGEST_TEXT = 2000


@dataclass
class Prompt:
    """A line to type into. Textual's Input takes keys late, which scrambles a burst such as "g2008<enter>2"."""

    label: str
    placeholder: str
    on_close: Callable[[str], None]
    """Gets the text, which is empty if the user backed out."""
    on_change: Callable[[str], None] | None = None
    text: str = ""

    def type(self, typed: str) -> None:
        self._change_to(self.text + printable(typed))

    def delete_last(self) -> None:
        self._change_to(self.text[:-1])

    def clear(self) -> None:
        self._change_to("")

    def _change_to(self, text: str) -> None:
        self.text = text[:_LONGEST_TEXT]
        if self.on_change:
            self.on_change(self.text)


class KeyHint(NamedTuple):
    """A label, such as a view's name, with the keys that lead to it."""

    keys: str
    label: str


@dataclass(frozen=True, eq=False)
class Toast:
    text: str
    is_error: bool = False


@dataclass(frozen=True)
class Activity:
    """What the data worker is busy with. Without a total, nobody knows how long it will take."""

    stage: str
    done: int = 0
    total: int = 0


@dataclass(frozen=True)
class MarketSummary:
    first_year: int
    last_year: int
    changed_shares: Sequence[float]
    """For each calendar row, the share of tickers that had changed recently."""
    event_share: float
    """The least such share that makes an event."""
    ticker_count: int
    note_count: int

    @property
    def row_count(self) -> int:
        return len(self.changed_shares)


@dataclass(frozen=True)
class DateSummary:
    market: MarketSummary
    date: dt.date
    row: int
    active_count: int
    model_name: str
    """The preset's, if the settings amount to one."""
    cluster_noun: str
    is_relative: bool
    has_seen_future: bool
    """Whether the prior was fitted to data after this date."""
    todays_changes: Sequence[Change] | None
    """The date's entries in the feed, once they are known."""
    is_only_watched: bool
    book_news: Sequence[str] = ()
    """The kinds of the date's news of the book as a whole."""


@dataclass
class Status:
    title: str
    is_following: bool
    tabs: Sequence[KeyHint]
    view_name: str
    activity: Activity | None = None
    shown: DateSummary | None = None
    """None until the first date is on the screen."""
    is_stale: bool = False
    is_playing: bool = False
    speed: int = 0
    was_speed_changed: bool = False
    hints: Sequence[KeyHint] = ()
    """What the footer offers, most useful first."""
    fixed_hints: Sequence[KeyHint] = ()
    """What the footer offers however narrow it is."""
    prompt: Prompt | None = None
    toasts: Sequence[Toast] = ()
