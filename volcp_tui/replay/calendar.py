"""The union of all tickers' dates, and where each ticker stands on any row of it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.days import iso, to_date, to_day
from volcp_tui.errors import InputError

STALE_ROWS = 10
_WINDOW = 14
_PACES = ((4.5, 252), (10, 52), (20, 26), (45, 12), (135, 4), (270, 2))
"""Median days between prices up to which a series has so many prices a year."""


def _looking_back(values: Ints, steps: int) -> tuple[Ints, Ints]:
    """How far `values` rose over the last `steps` steps, or over as many as there are, and how many that is."""
    positions = np.arange(len(values))
    earlier = np.maximum(positions - steps, 0)
    return values - values[earlier], np.maximum(positions - earlier, 1)


def periods_per_year(days: Ints) -> Ints:
    """The frequency on each day, judged from that day and the ones before it alone."""
    span, steps = _looking_back(days, _WINDOW)
    periods = np.where((span <= steps + 1) & (steps > 6 + (span - steps) * 6), 365, 252)
    gaps = np.diff(days, prepend=days[0] - 10**6)
    # One gap of a few days among the latest marks a daily series, however long its holidays.
    short_gaps = np.cumsum((gaps <= 3).astype(np.int64))
    slow = np.flatnonzero(_looking_back(short_gaps, _WINDOW)[0] == 0)
    slow = slow[slow > 0]
    if len(slow):
        window = np.maximum(slow[:, None] - np.arange(5), 1)
        paces = np.searchsorted([limit for limit, _ in _PACES], np.median(gaps[window], axis=1))
        periods[slow] = np.array([*(count for _, count in _PACES), 1])[paces]
    return periods


@dataclass(frozen=True, eq=False)
class Schedule:
    """One ticker's price dates. Tickers with the same dates share one."""

    rows: Ints
    periods: Ints
    last_active_rows: Ints
    """How long each price keeps the ticker in play if no other follows."""


class Calendar:
    def __init__(self, ticker_days: Sequence[Ints]) -> None:
        numbers: dict[bytes, int] = {}
        self._numbers = np.array(
            [numbers.setdefault(days.astype(np.int32).tobytes(), len(numbers)) for days in ticker_days], np.int64
        )
        distinct = [np.frombuffer(raw, np.int32) for raw in numbers]
        self.days: Ints = np.unique(np.concatenate(distinct)).astype(np.int64)
        parts = [self._schedule(days) for days in distinct]
        sizes = [len(part.rows) for part in parts]
        self._starts = np.cumsum([0, *sizes])
        self.joined = Schedule(
            *(np.concatenate([getattr(part, name) for part in parts]) for name in Schedule.__annotations__)
        )
        # One sorted array serves a search in every schedule at once.
        self._keys = np.repeat(np.arange(len(parts)) * len(self.days), sizes) + self.joined.rows

    def _schedule(self, days: Ints) -> Schedule:
        rows, periods = np.searchsorted(self.days, days), periods_per_year(days)
        span, steps = _looking_back(rows, 4)
        allowance = np.where(periods >= 252, STALE_ROWS, STALE_ROWS * span // steps)
        return Schedule(rows.astype(np.int32), periods.astype(np.int16), (rows + allowance).astype(np.int32))

    def __len__(self) -> int:
        return len(self.days)

    def date(self, row: int) -> dt.date:
        return to_date(self.days[row])

    def row_at_or_before(self, day: int) -> int:
        """-1 before the first date."""
        return int(np.searchsorted(self.days, day, side="right")) - 1

    def row_of(self, date: dt.date | None) -> int:
        row = len(self) - 1 if date is None else self.row_at_or_before(to_day(date))
        if row < 0:
            raise InputError(f"{date} is before the data, whose first date is {iso(self.days[0])}")
        return row

    def schedule(self, ticker: int) -> Schedule:
        span = slice(*self._starts[self._numbers[ticker] : self._numbers[ticker] + 2])
        return Schedule(self.joined.rows[span], self.joined.periods[span], self.joined.last_active_rows[span])

    def starts(self, tickers: Ints) -> Ints:
        """Where each ticker's prices begin in the arrays of `joined`."""
        return self._starts[self._numbers[tickers]]

    def positions(self, tickers: Ints, row: int) -> tuple[Ints, Flags]:
        """Each ticker's latest price on `row`, counted in its own rows, and whether that is fresh enough."""
        found = np.searchsorted(self._keys, self._numbers[tickers] * len(self) + row, side="right") - 1
        positions = found - self.starts(tickers)
        return positions, (positions >= 0) & (self.joined.last_active_rows[found] >= row)
