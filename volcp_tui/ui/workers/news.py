"""What to tell the user when the files have changed."""

import time

from volcp_tui.recency import RECENT
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.market import Market
from volcp_tui.text import counted, listed

_DOWNLOAD_PAUSE_SECONDS = 10.0


class _Latest:
    def __init__(self, market: Market) -> None:
        section = CrossSection(market, len(market.calendar) - 1)
        self.since = dict(zip(section.names, market.calendar.days[section.since_rows].tolist(), strict=True))
        self.young = [
            name for at, name in enumerate(section.names) if section.ages[at] <= RECENT and not section.from_start[at]
        ]
        self.names, self.skipped = set(market.names), len(market.dataset.skipped)


class News:
    """Files arrive one by one, so each message covers everything since the download began."""

    def __init__(self) -> None:
        self._before: _Latest | None = None
        self._told_at = 0.0

    def of(self, old: Market, new: Market) -> str:
        if self._before is None or time.monotonic() - self._told_at > _DOWNLOAD_PAUSE_SECONDS:
            self._before = _Latest(old)
        before, now, self._told_at = self._before, _Latest(new), time.monotonic()
        changed = [name for name in now.young if name not in before.since or now.since[name] > before.since[name]]
        parts = [f"Prices up to {new.calendar.date(-1)}"]
        parts.append(f"Changed regime: {listed(changed, 12)}" if changed else "No new change of regime")
        for verb, names in (("Added", now.names - before.names), ("Gone", before.names - now.names)):
            if names:
                parts.append(f"{verb}: {listed(sorted(names))}")
        if now.skipped > before.skipped:
            parts.append(f"{counted(now.skipped - before.skipped, 'more file')} skipped; see the data view")
        return ". ".join(parts)
