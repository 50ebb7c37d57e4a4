"""What the workers work out for the screen. What they hand over is never changed, so threads may share it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.continuity import Membership, Move
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import Settings

_PAGE_ROWS = 128


@dataclass(frozen=True, eq=False)
class DateResult:
    """One date's regimes and, once they are ready, that same date's clusters, so that the screen cannot mix dates."""

    section: CrossSection
    settings: Settings
    briefing: Briefing
    clustering: Clustering | None = None
    membership: Membership | None = None
    moves: dict[int, Move] | None = None
    """For each cluster's id, who joined and left since the row before."""
    why_no_clusters: str = "Clusters pending…"


@dataclass(frozen=True, eq=False)
class HistoryResult:
    """One ticker's history in one market. A ticker with too few prices has none."""

    market: Market
    ticker: str
    history: History | None
    has_failed: bool = False


def rows_of_page(page: int) -> range:
    return range(page * _PAGE_ROWS, (page + 1) * _PAGE_ROWS)


class ChangePages:
    """The feed as far as it has been worked out, a page of calendar rows at a time. Every list is newest first."""

    def __init__(self) -> None:
        self._pages: set[int] = set()
        self._by_row: dict[int, list[Change]] = {}
        self._repeats: dict[int, list[Change]] = {}
        """By page, the entries that a reader is spared: a possible call that was likely on the same day."""

    def __len__(self) -> int:
        return len(self._pages)

    def add(self, page: int, changes: Sequence[Change], repeats: list[Change]) -> None:
        self._pages.add(page)
        self._repeats[page] = repeats
        self._by_row |= {row: list(of_row) for row, of_row in groupby(changes, key=lambda change: change.row)}

    def missing_page(self, rows: range) -> int | None:
        """The latest page of these rows that is not here yet."""
        return next((page for page in _pages_of(rows) if page not in self._pages), None)

    def on(self, rows: range) -> list[Change] | None:
        """The entries of these rows, once they are all here."""
        if self.missing_page(rows) is not None:
            return None
        return [change for row in reversed(rows) for change in self._by_row.get(row, ())]

    def with_repeats_on(self, rows: range) -> list[Change] | None:
        """Every entry of these rows, as the commands have them, in no order."""
        changes = self.on(rows)
        return changes and changes + [
            each for page in _pages_of(rows) for each in self._repeats[page] if each.row in rows
        ]

    def days_of(self, rows: range) -> list[tuple[int, list[Change]]]:
        """Each of these rows that is known to have entries, with them."""
        return [(row, self._by_row[row]) for row in reversed(rows) if row in self._by_row]

    def known_rows(self, last_row: int) -> range:
        """The unbroken run of rows that are here, and that ends with `last_row`."""
        missing = self.missing_page(range(last_row + 1))
        first_row = 0 if missing is None else rows_of_page(missing).stop
        return range(min(first_row, last_row + 1), last_row + 1)


def _pages_of(rows: range) -> range:
    return range(rows[-1] // _PAGE_ROWS, rows[0] // _PAGE_ROWS - 1, -1) if rows else range(0)
