"""What happened to the book as a whole: a breach, a change of its own regime, or a surge of its outlook.

A day's news rests on the figures that `volcp risk` gave on that day and the ones before.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from volcp_tui.arrays import Columns, Floats
from volcp_tui.display.wording import direction
from volcp_tui.recency import EVEN_CHANCE, RECENT
from volcp_tui.replay.book.backtest import outcomes_of
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.weighting import Weighting
from volcp_tui.replay.market.calendar import WEEK

_LEAST_SURGE = 1.5
_SAME_CHANGE_DAYS = 2 * WEEK
"""A change that is dated up to this much later than another is the same one."""


class BookKind(StrEnum):
    BREACH = "breach"
    REGIME = "regime"
    SURGE = "surge"


class BookEntry(NamedTuple):
    """What is remembered of a piece of news."""

    day: int
    kind: BookKind
    direction: int
    since_day: int

    @property
    def earliest_alike(self) -> int:
        """The first day on which the same could have been said."""
        if self.kind is BookKind.REGIME:
            return self.since_day - _SAME_CHANGE_DAYS
        return self.day - WEEK if self.kind is BookKind.SURGE else self.day

    def repeats(self, other: "BookEntry") -> bool:
        if (self.kind, self.direction) != (other.kind, other.direction):
            return False
        if self.kind is BookKind.BREACH:
            return self.day == other.day
        return (other.since_day if self.kind is BookKind.REGIME else other.day) >= self.earliest_alike


class BookNews(NamedTuple):
    entry: BookEntry
    value: float
    """What its figures are shares of."""
    before: float
    """The value at risk, the volatility before the change, or the outlook a week ago."""
    after: float
    """The loss, the volatility since the change, or the outlook."""
    chance: float = math.nan
    age: int = 0


_SIGNS: WeakKeyDictionary[Book, dict[int, list[BookNews]]] = WeakKeyDictionary()
"""By the book's day, all that could be said of it, whether new or not."""


def book_news(now: Weighting, rows: range, pause: Callable[[], None] = lambda: None) -> list[BookNews]:
    """Of the book's days among these calendar rows, the newest first. `pause` is called between them."""
    news = []
    for day in reversed(_days_among(now.book, rows)):
        pause()
        news += [each for each in _signs_on(now, day) if not _is_old(now, day, each.entry)]
    return news


def rows_to_work_out(now: Weighting, rows: range) -> range:
    """These rows, up to the latest whose news is not known yet."""
    known = _SIGNS.get(now.book, {})
    unknown = (int(now.book.rows[day]) for day in reversed(_days_among(now.book, rows)) if day not in known)
    return range(rows.start, next(unknown, rows.start - 1) + 1)


def _days_among(book: Book, rows: range) -> range:
    first, stop = np.searchsorted(book.rows, [rows.start, rows.stop]).tolist()
    return range(max(first, 1), stop)


def _is_old(now: Weighting, day: int, entry: BookEntry) -> bool:
    first = max(int(np.searchsorted(now.days, entry.earliest_alike)), 1)
    earlier = (each for before in reversed(range(first, day)) for each in _signs_on(now, before))
    return any(entry.repeats(each.entry) for each in earlier)


def _signs_on(now: Weighting, day: int) -> list[BookNews]:
    known = _SIGNS.setdefault(now.book, {})
    if day not in known:
        known[day] = list(_signs_of(now.on_day(day)))
    return known[day]


def _signs_of(then: Weighting) -> Iterator[BookNews]:
    today, value, risk = then.today, then.valuation.value, then.risk
    (outcome,) = outcomes_of(then, range(len(then.days) - 1, len(then.days)))
    if outcome.is_breach:
        yield BookNews(BookEntry(today, BookKind.BREACH, 0, today), outcome.value, outcome.var, -outcome.day_return)
    outlook = risk.figures["outlook"]
    if math.isnan(outlook):
        return
    if (regime := then.regime) and regime.p_recent >= EVEN_CHANCE and regime.age <= RECENT and not regime.from_start:
        entry = BookEntry(today, BookKind.REGIME, direction(regime.vol, regime.vol_before), regime.since_day)
        yield BookNews(entry, value, regime.vol_before, regime.vol, regime.p_recent, regime.age)
    if outlook >= _LEAST_SURGE * risk.outlook_week_ago > 0:
        entry = BookEntry(today, BookKind.SURGE, 1, int(risk.days[-1 - risk.days_a_week]))
        yield BookNews(entry, value, risk.outlook_week_ago, outlook)


def book_news_columns(news: Sequence[BookNews]) -> Columns:
    """Oldest first, as the tickers' entries are. A figure that belongs to another kind is missing."""
    news = sorted(news, key=lambda each: each.entry.day)
    kinds = np.array([str(each.entry.kind) for each in news], object)
    rows = [(each.value, each.before, each.after, each.chance) for each in news]
    values, befores, afters, chances = np.array(rows).reshape(-1, 4).T

    def of(kind: BookKind, figures: Floats) -> Floats:
        return np.where(kinds == kind, figures, np.nan)

    shares = {
        "day_return": of(BookKind.BREACH, -afters),
        "var_99_before": of(BookKind.BREACH, befores),
        "vol": of(BookKind.REGIME, afters),
        "vol_before": of(BookKind.REGIME, befores),
        "outlook": of(BookKind.SURGE, afters),
        "outlook_week_ago": of(BookKind.SURGE, befores),
    }
    return {
        "kind": kinds,
        "date": np.array([each.entry.day for each in news], "M8[D]"),
        "since": np.array([each.entry.since_day for each in news], "M8[D]"),
        "p_recent": chances,
        **shares,
        **{f"{name}_value": share * values for name, share in shares.items()},
    }
