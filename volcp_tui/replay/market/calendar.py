"""The union of all tickers' dates, where each ticker stands on any row of it, and how often it has a price."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.errors import InputError
from volcp_tui.support.days import iso, to_date, to_day

ACTIVE_ROWS = 10
"""A daily ticker is active for this many rows after its last price, and a slower one for as many of its own gaps."""
_GAPS_FOR_PACE = 4

TRADING_DAYS = 252
DAYS_A_YEAR = 365
WEEK = 7
_WINDOW = 14
_LONGEST_DAILY_GAP = 3
"""From Friday to Monday."""
_GAPS_FOR_MEDIAN = 5
_SLOW_GAP_LIMITS = (4.5, 10, 20, 45, 135, 270)
_SLOW_PERIODS = (TRADING_DAYS, 52, 26, 12, 4, 2, 1)
"""Prices a year for a median gap up to each of the limits, and then for any longer one."""


@dataclass(frozen=True, eq=False)
class Schedule:
    """One ticker's price dates. Tickers with the same dates share one."""

    rows: Ints
    periods: Ints
    """Prices a year."""
    last_active_rows: Ints
    """How long each price keeps the ticker in play if no other follows."""


class Calendar:
    def __init__(self, ticker_days: Sequence[Ints]) -> None:
        distinct_days, self.schedule_numbers = _distinct(ticker_days)
        first_day = min(days[0] for days in distinct_days)
        is_used = np.bincount(np.concatenate(distinct_days) - first_day) > 0
        self.days: Ints = first_day + np.flatnonzero(is_used)
        rows_by_day = np.cumsum(is_used) - 1
        schedules = [_schedule_of(days, rows_by_day[days - first_day]) for days in distinct_days]
        sizes = [len(schedule.rows) for schedule in schedules]
        self._starts = np.cumsum([0, *sizes])
        self.joined = Schedule(
            np.concatenate([schedule.rows for schedule in schedules]),
            np.concatenate([schedule.periods for schedule in schedules]),
            np.concatenate([schedule.last_active_rows for schedule in schedules]),
        )
        """All schedules, end to end."""
        # Offsetting each schedule by a whole calendar makes one sorted array, which serves a search in all at once.
        self._search_keys = np.repeat(np.arange(len(schedules)) * len(self.days), sizes) + self.joined.rows

    def __len__(self) -> int:
        return len(self.days)

    def date(self, row: int) -> dt.date:
        return to_date(self.days[row])

    def row_at_or_before(self, day: int) -> int:
        """It is -1 before the first date."""
        return int(np.searchsorted(self.days, day, side="right")) - 1

    def row_of(self, date: dt.date | None) -> int:
        """The last row up to `date`, or the last of all."""
        row = len(self) - 1 if date is None else self.row_at_or_before(to_day(date))
        if row < 0:
            raise InputError(f"{date} is before the data, whose first date is {iso(self.days[0])}")
        return row

    def schedule(self, index: int) -> Schedule:
        number = self.schedule_numbers[index]
        span = slice(self._starts[number], self._starts[number + 1])
        return Schedule(self.joined.rows[span], self.joined.periods[span], self.joined.last_active_rows[span])

    def starts(self, indices: Ints) -> Ints:
        """Where each ticker's prices begin in the arrays of `joined`."""
        return self._starts[self.schedule_numbers[indices]]

    def latest_price_indices(self, indices: Ints, row: int) -> tuple[Ints, Flags]:
        """The index of each ticker's latest price on `row` among its own prices, and whether that is fresh enough."""
        keys = self.schedule_numbers[indices] * len(self) + row
        found = np.searchsorted(self._search_keys, keys, side="right") - 1
        price_indices = found - self.starts(indices)
        return price_indices, (price_indices >= 0) & (self.joined.last_active_rows[found] >= row)


def _schedule_of(days: Ints, rows: Ints) -> Schedule:
    periods = periods_per_year(days)
    span, gaps = rise_over_last(rows, _GAPS_FOR_PACE)
    allowances = np.full(len(rows), ACTIVE_ROWS)
    is_slow = periods < TRADING_DAYS
    allowances[is_slow] = ACTIVE_ROWS * span[is_slow] // gaps[is_slow]
    return Schedule(rows.astype(np.int32), periods.astype(np.int16), (rows + allowances).astype(np.int32))


def _distinct(ticker_days: Sequence[Ints]) -> tuple[list[Ints], Ints]:
    """The distinct arrays, and each ticker's number among them."""
    numbers_by_content: dict[bytes, int] = {}
    numbers = []
    for days in ticker_days:
        content = days.astype(np.int32).tobytes()
        numbers.append(numbers_by_content.setdefault(content, len(numbers_by_content)))
    return [np.frombuffer(content, np.int32) for content in numbers_by_content], np.array(numbers, np.int64)


def periods_per_year(days: Ints) -> Ints:
    """For each of a series' days, its prices a year as judged from the days up to it: 252, 365, 52 and so on."""
    periods = np.where(_trades_at_weekends(days), DAYS_A_YEAR, TRADING_DAYS)
    gaps = np.diff(days, prepend=days[0])
    slow = np.flatnonzero(_is_slower_than_daily(gaps))
    if len(slow):
        latest_gaps = gaps[np.maximum(slow[:, None] - np.arange(_GAPS_FOR_MEDIAN), 1)]
        paces = np.searchsorted(_SLOW_GAP_LIMITS, np.median(latest_gaps, axis=1))
        periods[slow] = np.array(_SLOW_PERIODS)[paces]
    return periods


def rise_over_last(values: Ints, steps: int) -> tuple[Ints, Ints]:
    """How far `values` rose over the last `steps` steps, or over as many as there are, and how many that is."""
    rises = values - values[:1]
    rises[steps:] = values[steps:] - values[:-steps]
    return rises, np.arange(len(values)).clip(1, steps)


def _trades_at_weekends(days: Ints) -> Flags:
    """A week without a missed day shows it, and so does nearly a fortnight with one."""
    span, steps = rise_over_last(days, _WINDOW)
    missed = span - steps
    has_full_week: Flags = (missed == 0) & (steps >= WEEK)
    has_nearly_full_fortnight: Flags = (missed == 1) & (steps >= _WINDOW - 1)
    return has_full_week | has_nearly_full_fortnight


def _is_slower_than_daily(gaps: Ints) -> Flags:
    """One short gap among the latest marks a daily series, however long its holidays."""
    short_gaps_so_far = np.cumsum(gaps <= _LONGEST_DAILY_GAP, dtype=np.int64)
    short_gaps, _ = rise_over_last(short_gaps_so_far, _WINDOW)
    has_gap = np.arange(len(gaps)) > 0
    is_slow: Flags = (short_gaps == 0) & has_gap
    return is_slow
