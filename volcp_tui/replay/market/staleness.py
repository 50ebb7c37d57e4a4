"""When a ticker that has stopped trading counts as stale, and when it is only on holiday.

It is stale once it has missed two days on which its companions traded, or once it has been silent for longer than any
holiday. Its companions are the tickers that share its calendar, judged from the dates up to its last price. In its
first year that judgement is weak, so a short pause that several of them share counts as a holiday.
"""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.replay.market.calendar import DAYS_A_YEAR, TRADING_DAYS, WEEK, Calendar

_MISSED_DAYS = 2
_LONGEST_HOLIDAY = 13
"""In calendar days from one price to the next, as at Taiwan's new year of 2023."""
_DAYS_COMPARED = 400
"""Enough to hold last year's Easter, whenever it fell."""
# A stray price or a halt should not part a ticker from its market. Two exchanges' holidays differ by more than these.
_MOST_STRAY_PRICES = 1
_MOST_HALTS = 2
_MOST_HOLIDAYS = 25
"""A ticker with more gaps than this is thinly traded."""
_LEAST_ON_HOLIDAY = 3

_PRICES_FOR_HABIT = 20
_LEAST_SIGHTINGS = 2
"""One stray price on a Sunday does not make Sundays usual."""


class Staleness:
    """A price is given by its index among its ticker's own. Each gap is judged when it is first asked about."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        self._stale_rows: dict[tuple[int, int], int | None] = {}

    def are_stale(self, indices: Ints, price_indices: Ints, seen_rows: Ints) -> Flags:
        """Whether each series is stale on its row in `seen_rows`, given the index of its latest price by then."""
        calendar = self._calendar
        rows = calendar.joined.rows[calendar.starts(indices) + price_indices]
        is_stale = np.zeros(len(indices), np.bool_)
        for at in np.flatnonzero(seen_rows - rows >= _MISSED_DAYS).tolist():
            stale_row = self._stale_row(int(indices[at]), int(price_indices[at]))
            is_stale[at] = stale_row is not None and stale_row <= seen_rows[at]
        return is_stale

    def gaps(self, index: int, rows: range) -> list[tuple[int, int]]:
        """Of the ticker's gaps that touch these rows, each that made it stale: the price before, and the stale row."""
        own_rows = self._calendar.schedule(index).rows
        next_rows = np.append(own_rows[1:], len(self._calendar))
        is_candidate = (next_rows - own_rows > _MISSED_DAYS) & (next_rows >= rows.start) & (own_rows < rows.stop)
        judged = [
            (price_index, self._stale_row(index, price_index)) for price_index in np.flatnonzero(is_candidate).tolist()
        ]
        return [(price_index, stale_row) for price_index, stale_row in judged if stale_row is not None]

    def _stale_row(self, index: int, price_index: int) -> int | None:
        """The row from which the ticker is stale, if that comes before its next price."""
        gap = int(self._calendar.schedule_numbers[index]), price_index
        if gap not in self._stale_rows:
            self._stale_rows[gap] = self._judge(index, price_index)
        return self._stale_rows[gap]

    def _judge(self, index: int, price_index: int) -> int | None:
        days = self._calendar.days
        schedule = self._calendar.schedule(index)
        past_rows = schedule.rows[: price_index + 1]
        next_row = schedule.rows[price_index + 1] if price_index + 1 < len(schedule.rows) else len(days)
        missed_rows = np.arange(past_rows[-1] + 1, next_row)
        periods = int(schedule.periods[price_index])
        is_daily = periods >= TRADING_DAYS
        if is_daily:
            missed_rows = missed_rows[_are_usual(days[missed_rows], days[past_rows])]
        if len(missed_rows) < _MISSED_DAYS:
            return None

        silences = days[missed_rows] - days[past_rows[-1]]
        if periods == TRADING_DAYS:
            companions = self._companions(index, past_rows)
            have_traded = self._has_price[np.ix_(missed_rows, companions)]
            is_stale = (have_traded.any(axis=1).cumsum() >= _MISSED_DAYS) | (silences >= _LONGEST_HOLIDAY)
            if days[past_rows[-1]] - days[past_rows[0]] < DAYS_A_YEAR:
                others_paused = (have_traded.cumsum(axis=0) == 0) @ self._other_tickers(index)[companions]
                is_stale &= (others_paused + 1 < _LEAST_ON_HOLIDAY) | (silences >= WEEK)
        else:  # a series that trades at weekends keeps no holidays, and a slow one is not held up by them
            is_stale = silences >= _MISSED_DAYS * (DAYS_A_YEAR // periods)
        is_stale[: _MISSED_DAYS - 1] = False
        return int(missed_rows[is_stale][0]) if is_stale.any() else None

    def _companions(self, index: int, past_rows: Ints) -> Ints:
        """The schedules of other tickers that are most like this one's, if any is near enough.

        Another ticker is ruled out if it lacks two or more of this one's dates, or trades on other weekdays. It is also
        ruled out if it traded through 3 to 25 of this one's gaps, since it then seems to have other holidays. With more
        gaps than that, this ticker is thinly traded, and the gaps rule nobody out.
        """
        calendar = self._calendar
        last_row = past_rows[-1]
        own_rows = past_rows[calendar.days[past_rows] > calendar.days[last_row] - _DAYS_COMPARED]
        absent_rows = np.setdiff1d(np.arange(own_rows[0], last_row), own_rows)
        is_usual = _are_usual(calendar.days[absent_rows], calendar.days[past_rows])
        dates_lacked = len(own_rows) - self._has_price[own_rows].sum(axis=0)
        stray_prices = dates_lacked + self._has_price[absent_rows[~is_usual]].sum(axis=0)
        gaps = self._gaps_traded_through(own_rows, absent_rows[is_usual])

        has_other_holidays = (gaps > _MOST_HALTS) & (gaps <= _MOST_HOLIDAYS)
        is_near = (stray_prices <= _MOST_STRAY_PRICES) & ~has_other_holidays & self._has_price[last_row]
        candidates = np.flatnonzero(is_near & (self._other_tickers(index) > 0))
        differences = (stray_prices + gaps)[candidates]
        return candidates[differences == differences.min()] if len(candidates) else candidates

    def _other_tickers(self, index: int) -> Ints:
        """For each schedule, how many tickers but this one have it."""
        return np.bincount(np.delete(self._calendar.schedule_numbers, index), minlength=self._has_price.shape[1])

    def _gaps_traded_through(self, own_rows: Ints, missed_rows: Ints) -> Ints:
        """For each schedule, the number of a ticker's gaps in which it has a price."""
        gap_numbers = np.searchsorted(own_rows, missed_rows)
        counts = np.zeros(self._has_price.shape[1], np.int64)
        for number in np.unique(gap_numbers).tolist():
            counts += self._has_price[missed_rows[gap_numbers == number]].any(axis=0)
        return counts

    @cached_property
    def _has_price(self) -> Flags:
        """A row for each of the calendar's, and a column for each distinct schedule."""
        calendar = self._calendar
        numbers, indices = np.unique(calendar.schedule_numbers, return_index=True)
        has_price = np.zeros((len(calendar), len(numbers)), np.bool_)
        for number, index in enumerate(indices.tolist()):
            has_price[calendar.schedule(index).rows, number] = True
        return has_price


def _are_usual(days: Ints, own_days: Ints) -> Flags:
    """Whether each of `days` falls on a weekday on which the ticker has lately had prices."""
    latest_days = own_days[-_PRICES_FOR_HABIT:]
    sightings = np.bincount(latest_days % WEEK, minlength=WEEK)
    has_habit = len(latest_days) == _PRICES_FOR_HABIT
    is_usual: Flags = sightings >= (_LEAST_SIGHTINGS if has_habit else 1)
    return is_usual[days % WEEK]
