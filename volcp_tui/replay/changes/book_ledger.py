"""What has been told of the book, so that each piece of its news is told once."""

import hashlib
from dataclasses import dataclass

from volcp_tui.replay.book.weighting import Weighting
from volcp_tui.replay.changes.book_news import BookEntry, BookNews, book_news
from volcp_tui.replay.changes.entries import DAYS_MOVED
from volcp_tui.replay.market.calendar import TRADING_DAYS, WEEK
from volcp_tui.settings.options import model_signature
from volcp_tui.settings.values import Settings

_REMEMBERED_DAYS = 9 * WEEK


@dataclass(frozen=True)
class BookLedger:
    after_day: int
    """The days after it are looked at again, since a price that comes late may yet make a breach."""
    last_day: int
    """The latest of the book's days that has been looked at with all its prices."""
    basis: str | None = None
    """A digest of the holdings and the model. Under others, a day that has been looked at brings no news."""
    told: frozenset[BookEntry] = frozenset()

    def settle(self, now: Weighting, settings: Settings, reported_day: int) -> tuple[list[BookNews], "BookLedger"]:
        """What to tell, and the ledger once that is told. `reported_day` is the date of the last run."""
        basis = _basis_of(settings)
        # The book's market may have been behind the others at the last run.
        after_day = self.after_day if basis == self.basis else max(self.last_day, reported_day - DAYS_MOVED)
        found = book_news(now, range(now.book.market.calendar.row_at_or_before(after_day) + 1, now.row + 1))
        news = [each for each in found if not any(map(each.entry.repeats, self.told))]
        last_day = max(self.last_day, _last_whole_day(now))
        told = self.told.union(each.entry for each in news)
        kept = frozenset(entry for entry in told if entry.day > last_day - _REMEMBERED_DAYS)
        return news, BookLedger(max(after_day, last_day - WEEK), last_day, basis, kept)


def _last_whole_day(now: Weighting) -> int:
    """A daily holding's price for a later day may yet come."""
    calendar = now.book.market.calendar
    indices = now.book.indices[now.is_counted[: len(now.book.indices)]]
    places = calendar.starts(indices) + calendar.latest_price_indices(indices, now.row)[0]
    last_rows = calendar.joined.rows[places][calendar.joined.periods[places] >= TRADING_DAYS]
    return int(calendar.days[last_rows].min(initial=now.days.max(initial=0)))


def _basis_of(settings: Settings) -> str:
    holdings = settings.holdings.data if settings.holdings else b""
    others = f"{model_signature(settings.model)} {settings.currency} "
    return hashlib.sha256(others.encode() + holdings).hexdigest()
