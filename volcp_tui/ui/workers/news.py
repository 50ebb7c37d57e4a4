"""What to tell the user when the files have changed."""

import time
from itertools import compress

from volcp_tui.recency import ALARM_CHANCE
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.market import Market
from volcp_tui.text import counted, listed

_LONGEST_PAUSE_IN_A_DOWNLOAD_SECONDS = 10.0
_MOST_CHANGES_NAMED = 12


class _LastDate:
    """The little of a market's last date that the news compares."""

    def __init__(self, market: Market) -> None:
        section = CrossSection(market, len(market.calendar) - 1)
        self.since_days = dict(zip(section.names, section.since_days.tolist(), strict=True))
        # The likeliest single date may be recent while most of the mass is spread over older ones.
        is_believed = section.is_recent & (section.p_recent >= ALARM_CHANCE)
        self.recently_changed = list(compress(section.names, is_believed))
        self.tickers = set(market.names)
        self.skipped_count = len(market.dataset.skipped)

    def changed_after(self, before: "_LastDate") -> list[str]:
        return [
            ticker
            for ticker in self.recently_changed
            if ticker not in before.since_days or self.since_days[ticker] > before.since_days[ticker]
        ]


class News:
    """Files arrive one by one, so each message covers everything since the download began."""

    def __init__(self) -> None:
        self._before_download: _LastDate | None = None
        self._told_at = 0.0

    def describe(self, old: Market, new: Market) -> str:
        has_paused = time.monotonic() - self._told_at > _LONGEST_PAUSE_IN_A_DOWNLOAD_SECONDS
        if self._before_download is None or has_paused:
            self._before_download = _LastDate(old)
        self._told_at = time.monotonic()
        differences = _differences(self._before_download, _LastDate(new))
        return ". ".join([f"Prices up to {new.calendar.date(-1)}", *differences])


def _differences(before: _LastDate, now: _LastDate) -> list[str]:
    changed = now.changed_after(before)
    sentences = [f"Changed regime: {listed(changed, _MOST_CHANGES_NAMED)}" if changed else "No new change of regime"]
    if added := now.tickers - before.tickers:
        sentences.append(f"Added: {listed(sorted(added))}")
    if gone := before.tickers - now.tickers:
        sentences.append(f"Gone: {listed(sorted(gone))}")
    newly_skipped = now.skipped_count - before.skipped_count
    if newly_skipped > 0:
        sentences.append(f"{counted(newly_skipped, 'more file')} skipped; see the data view")
    return sentences
