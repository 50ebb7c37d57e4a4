"""The feed of changes, as far as it has been worked out. That is done a page of calendar rows at a time."""

from collections.abc import Sequence
from itertools import groupby

from volcp_tui.replay.changes.entries import Change

PAGE_ROWS = 128


def rows_of_page(page: int) -> range:
    return range(page * PAGE_ROWS, (page + 1) * PAGE_ROWS)


class ChangePages:
    """Every list is newest first."""

    def __init__(self) -> None:
        self._pages: set[int] = set()
        self._by_row: dict[int, list[Change]] = {}

    def __len__(self) -> int:
        return len(self._pages)

    def add(self, page: int, changes: Sequence[Change]) -> None:
        self._pages.add(page)
        self._by_row |= {row: list(of_row) for row, of_row in groupby(changes, key=lambda change: change.row)}

    def missing_page(self, rows: range) -> int | None:
        """The latest page of these rows that is not here yet."""
        return next((page for page in _pages_of(rows) if page not in self._pages), None)

    def on(self, rows: range) -> list[Change] | None:
        """The entries of these rows, once they are all here."""
        if self.missing_page(rows) is not None:
            return None
        return [change for row in reversed(rows) for change in self._by_row.get(row, ())]

    def days_of(self, rows: range) -> list[tuple[int, list[Change]]]:
        """Each of these rows that is known to have entries, with them."""
        return [(row, self._by_row[row]) for row in reversed(rows) if row in self._by_row]

    def known_rows(self, last_row: int) -> range:
        """The unbroken run of rows that are here, and that ends with `last_row`."""
        missing = self.missing_page(range(last_row + 1))
        first_row = 0 if missing is None else rows_of_page(missing).stop
        return range(min(first_row, last_row + 1), last_row + 1)


def _pages_of(rows: range) -> range:
    return range(rows[-1] // PAGE_ROWS, rows[0] // PAGE_ROWS - 1, -1) if rows else range(0)
