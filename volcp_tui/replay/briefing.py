"""A date's briefing: what is new, the episodes that it belongs to, what it means for the book, and the headline.

The commands, the Python API, the report and the app all read it from here, so that they cannot disagree.
"""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Flags
from volcp_tui.recency import LEAST_CHANGED
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.changes.book_news import BookNews, book_news
from volcp_tui.replay.changes.calls import OPEN_STEPS
from volcp_tui.replay.changes.digest import Story, digest
from volcp_tui.replay.changes.entries import CALL_KINDS, NEW_REGIME_KINDS, Change, Joining
from volcp_tui.replay.changes.feed import find_changes
from volcp_tui.replay.changes.headline import headline
from volcp_tui.replay.changes.selection import largest_first, latest_standing_calls
from volcp_tui.replay.changes.span import Span
from volcp_tui.replay.changes.table import change_columns
from volcp_tui.replay.clusters.past import EpisodeLog, Sighting
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso
from volcp_tui.support.progress import Progress, silent

Feed = Callable[[range], list[Change] | None]
"""Gives the entries of some calendar rows, or None while they are not known."""


@dataclass(eq=False)
class Briefing:
    """Each part is worked out when it is first asked for, and rests on no price after `row`."""

    market: Market
    row: int
    settings: Settings
    book: Book | None = None
    watched: Flags | None = None
    """For each of the market's series, whether its changes are listed. By default, all are."""
    since: dt.date | None = None
    """The changes are those after it. By default, they are those of each market's newest day."""
    progress: Progress = silent
    known_section: CrossSection | None = None
    """The row's cross-section, if the caller has it already."""

    @cached_property
    def section(self) -> CrossSection:
        return CrossSection(self.market, self.row) if self.known_section is None else self.known_section

    @cached_property
    def portfolio(self) -> Portfolio | None:
        return Portfolio(self.book, self.section, self.settings.clustering) if self.book else None

    @cached_property
    def weights(self) -> dict[str, float]:
        """Each held ticker's. They need no cross-section, so they are cheap to get for any date."""
        return self.book.valuation(self.row).by_ticker if self.book else {}

    @cached_property
    def indices(self) -> list[int]:
        """Of the watched series."""
        return list(range(len(self.market.series))) if self.watched is None else np.flatnonzero(self.watched).tolist()

    @cached_property
    def span(self) -> Span:
        return Span.of(self.market, self.since, self.row)

    @cached_property
    def changes(self) -> list[Change]:
        """What became known in the span, oldest first."""
        return self.span.changes(self.market, self.indices, self.progress)

    @cached_property
    def book_news(self) -> list[BookNews]:
        """What happened in the span to the book as a whole, newest first."""
        portfolio = self.portfolio
        return book_news(portfolio, self.span.of_all(portfolio.book.indices).rows) if portfolio else []

    @property
    def has_news(self) -> bool:
        return bool(self.changes or self.book_news)

    @property
    def covered_span(self) -> Span:
        """The span to name beside the changes. It reaches further back than `span` if one of them does."""
        of_book = [self.market.calendar.row_at_or_before(news.entry.day) for news in self.book_news]
        return self.span.covering([*of_book, *(change.row for change in self.changes)])

    def on(self, row: int) -> "Briefing":
        return replace(self, row=row, known_section=None)

    def with_changes(self, changes: Sequence[Change], book_news: list[BookNews] | None = None) -> "Briefing":
        """The same briefing with other entries, such as those that a state file has not yet told."""
        other = replace(self)
        other.changes = list(changes)
        for name in vars(self).keys() & {"portfolio", "book_news"}:  # they do not depend on the tickers' entries
            setattr(other, name, getattr(self, name))
        if book_news is not None:
            other.book_news = book_news
        return other

    def read_from(self, feed: Feed) -> "Briefing | None":
        """For a caller that keeps the feed itself. It is None until that has all that the headline needs."""
        entries = feed(self.span.all_rows)
        if entries is None:
            return None
        indices = self.market.indices
        other = self.with_changes(
            [each for each in entries if each.row in self.span.of_series(indices[each.ticker]).rows]
        )
        lately = [] if other.has_call else feed(self.rows_of_open_calls)
        if lately is None:
            return None
        other._lately = lately
        return other

    @cached_property
    def has_call(self) -> bool:
        return any(change.kind in CALL_KINDS for change in latest_standing_calls(self.changes))

    @property
    def headline(self) -> str:
        """It is no cached_property, whose one lock would make the screen wait for a report's headline."""
        today = int(self.market.calendar.days[self.row])
        return headline(self.changes, self._lately, self.market.dataset.labels, self.portfolio, today, self.book_news)

    @cached_property
    def _lately(self) -> list[Change]:
        """The entries among which the open calls are counted, which the headline does only if none is new."""
        return [] if self.has_call else find_changes(self.market, self.rows_of_open_calls, self.indices)

    @property
    def rows_of_open_calls(self) -> range:
        return range(max(self.row - OPEN_STEPS, 0), self.row + 1)

    @cached_property
    def columns(self) -> Columns:
        """The changes for programs: every entry, the largest exposure first."""
        in_order = largest_first(self.changes, self.weights)
        return change_columns(in_order, self.market, self.settings.clustering, self.progress)

    @cached_property
    def stories(self) -> list[Story]:
        """The changes for people: alike entries on one line, each with the episode that it joins."""
        return self.stories_with(self._episode_log)

    def stories_with(self, log: EpisodeLog | None) -> list[Story]:
        """For a caller that cannot wait. They name episodes only if the log has all of `rows_for_episodes`."""
        return digest(_with_episodes(self.changes, log), self.market.dataset.labels, self.weights)

    @cached_property
    def new_regimes(self) -> list[Change]:
        """Each ticker's latest call or late find that still stands, the largest exposure first and late falls last."""
        standing = largest_first(_with_episodes(latest_standing_calls(self.changes), self._episode_log), self.weights)
        return sorted(standing, key=lambda change: change.is_late_fall)

    @cached_property
    def _episode_log(self) -> EpisodeLog | None:
        if self.settings.clustering.cuts_tree:
            return None
        log = EpisodeLog(self.market, self.settings.clustering)
        log.look_at(rows_for_episodes(self.changes), self.progress)
        return log


def rows_for_episodes(changes: Iterable[Change]) -> list[int]:
    """Each new regime's own row, and the one before it, which shows who is new to an episode."""
    calls = (change for change in changes if change.kind in NEW_REGIME_KINDS)
    return list(dict.fromkeys(row for call in calls for row in (call.row, call.row - 1)))


def _with_episodes(changes: list[Change], log: EpisodeLog | None) -> list[Change]:
    if log is None or log.unseen(rows_for_episodes(changes)):
        return changes
    return [_with_episode(change, log) for change in changes]


def _with_episode(change: Change, log: EpisodeLog) -> Change:
    """The episode is as it looked on the entry's own date."""
    if change.kind not in NEW_REGIME_KINDS:
        return change
    index = log.market.indices[change.ticker]
    today, before = (_holding(log.on(row), index) for row in (change.row, change.row - 1))
    if today is None or today.episode.is_rise != (change.direction > 0):
        return change
    was_member = before is not None and today.episode.continues(before.episode)
    episode = _episode_words(today, log.on(change.row - 1))
    return replace(change, joining=Joining(episode, today.size_in_words, is_new=not was_member))


def _episode_words(today: Sighting, before: list[Sighting]) -> str:
    """An episode is named by its likeliest day, which can move. It must not then pass for a second event."""
    continued = [each for each in before if today.episode.continues(each.episode)]
    earlier = max(continued, key=lambda each: each.changed, default=None)
    if earlier is None or earlier.changed < LEAST_CHANGED or earlier.episode.day == today.episode.day:
        return today.episode.in_words
    return f"{today.episode.in_words} (formerly {iso(earlier.episode.day)})"


def _holding(sightings: list[Sighting], index: int) -> Sighting | None:
    return next((sighting for sighting in sightings if index in sighting.indices), None)
