"""What to tell the user when the files have changed: what `volcp changes --state` would, in one line."""

import time

from volcp_tui.model.interface import FilteredSeries
from volcp_tui.replay.changes.bookmark import Bookmark
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.ledger import Ledger, TickerToday
from volcp_tui.replay.changes.selection import latest_standing_calls, newest_first
from volcp_tui.replay.market.market import Market
from volcp_tui.support.text import counted, listed

_LONGEST_PAUSE_IN_A_DOWNLOAD_SECONDS = 10.0
_MOST_NAMED = 12
_HEADINGS = {Kind.JUMP: "Jumped", Kind.WITHDRAWN: "Withdrawn"}
"""A ticker is named once, under the first that applies."""


class _Download:
    """The little that the news needs of the market before a download, and the entries since."""

    def __init__(self, market: Market) -> None:
        self._tickers = set(market.names)
        self._skipped_count = len(market.dataset.skipped)
        self._date = market.calendar.date(-1)
        self._ledgers: dict[str, Ledger] = {}
        self._changes: dict[str, list[Change]] = {}

    def take_in(self, old: Market, new: Market) -> None:
        renewed = []
        for index, name in enumerate(new.names):
            old_index = old.indices.get(name)
            if old_index is not None and old.filtered[old_index] is new.filtered[index]:
                continue
            if old_index is not None and name not in self._ledgers:
                self._ledgers[name] = _ledger_of_all_shown(old, old_index, new.filtered[index])
            renewed.append(index)
            self._changes[name] = []
        changes, _ = Bookmark(self._date, self._date, self._ledgers).advance(new, renewed, len(new.calendar) - 1)
        for change in changes:
            self._changes[change.ticker].append(change)

    def sentences(self, market: Market) -> list[str]:
        changes = newest_first([change for name in market.names for change in self._changes.get(name, [])])
        alerted = [change.ticker for change in latest_standing_calls(changes)]
        sentences = [f"Changed regime: {listed(alerted, _MOST_NAMED)}" if alerted else "No new change of regime"]
        named = set(alerted)
        for kind, heading in _HEADINGS.items():
            if tickers := {change.ticker for change in changes if change.kind == kind} - named:
                sentences.append(f"{heading}: {listed(sorted(tickers), _MOST_NAMED)}")
                named |= tickers
        if added := set(market.names) - self._tickers:
            sentences.append(f"Added: {listed(sorted(added))}")
        if gone := self._tickers - set(market.names):
            sentences.append(f"Gone: {listed(sorted(gone))}")
        newly_skipped = len(market.dataset.skipped) - self._skipped_count
        if newly_skipped > 0:
            sentences.append(f"{counted(newly_skipped, 'more file')} skipped; see the data view")
        return sentences


def _ledger_of_all_shown(market: Market, index: int, renewed: FilteredSeries) -> Ledger:
    """Where prices were only added, no earlier entry can differ, so none need be worked out."""
    last_day = int(market.series[index].days[-1])
    if market.filtered[index].is_start_of(renewed.observations, renewed.settings) or not market.series[index].is_usable:
        return Ledger(last_day)
    _, ledger = TickerToday(market, index, len(market.calendar) - 1).settle(Ledger(last_day, last_day))
    return ledger


class News:
    """Files arrive one by one, so each message covers everything since the download began."""

    def __init__(self) -> None:
        self._download: _Download | None = None
        self._told_at = 0.0

    def describe(self, old: Market, new: Market) -> str:
        has_paused = time.monotonic() - self._told_at > _LONGEST_PAUSE_IN_A_DOWNLOAD_SECONDS
        if self._download is None or has_paused:
            self._download = _Download(old)
        self._download.take_in(old, new)
        self._told_at = time.monotonic()
        return ". ".join([f"Prices up to {new.calendar.date(-1)}", *self._download.sentences(new)])
