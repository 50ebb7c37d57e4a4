"""Dates whose day and month a program swapped wherever it could, which is on the days 1 to 12."""

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Ints, as_dates
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated
from volcp_tui.prices.cells.weeks import SATURDAY, SUNDAY, count_on

SWAP_REMARK = (
    "day and month were swapped on the days 1 to 12, and have been swapped back; "
    "--date-format ymd keeps the dates as written"
)

_MONTHS = 12
_WEEK = 7
_SHORTEST_TELLING_RUN = 6
_OVER_WEEKEND = 3
_FEWEST_WEEKEND_DAYS = 2
_SHORTEST_LEAP = 20  # days from one row to the next
_CLEARLY_FEWER = 2  # times


def swapped_back(days: Ints) -> Ints | None:
    """Give the mended days, in the order of the rows, if they make far more sense than those that are written."""
    if _count_leaps(days) < FEWEST_ORDINARY_ROWS and count_on(days, SATURDAY, SUNDAY) < _FEWEST_WEEKEND_DAYS:
        return None
    mended, could_swap = _swapped(days)
    fixed = np.unique(days[~could_swap])
    if could_swap.all():
        return mended if _is_run_of_weekdays(np.unique(mended)) else None
    if min(len(fixed), len(np.unique(days[mended != days]))) < FEWEST_ORDINARY_ROWS:
        return None
    is_better = _restores_order(days, mended) or _restores_weekdays(np.unique(days), np.unique(mended), fixed)
    return mended if is_better else None


def _swapped(days: Ints) -> tuple[Ints, Flags]:
    """Also flag the days that can be swapped."""
    months = as_dates(days).astype("datetime64[M]")
    days_into_month = days - _first_days(months)
    months_into_year = months.astype(np.int64) % _MONTHS
    could_swap = days_into_month < _MONTHS
    swapped = _first_days(months + (days_into_month - months_into_year).astype("timedelta64[M]")) + months_into_year
    return np.where(could_swap, swapped, days).astype(days.dtype), could_swap


def _first_days(months: NDArray[np.datetime64]) -> Ints:
    return months.astype("datetime64[D]").astype(np.int64)


def _restores_order(days: Ints, mended: Ints) -> bool:
    """A long table still turns back, and leaps, once for each ticker."""
    leaps = _count_leaps(days)
    leaps_left = _count_leaps(mended)
    if leaps < FEWEST_ORDINARY_ROWS or leaps <= _CLEARLY_FEWER * leaps_left:
        return False
    turns = count_turns(days)
    turns_left = count_turns(mended)
    has_fewer_turns = turns >= FEWEST_ORDINARY_ROWS and turns > _CLEARLY_FEWER * turns_left
    return has_fewer_turns or (leaps_left <= turns_left <= turns)


def _is_run_of_weekdays(days: Ints) -> bool:
    """Monthly dates would hardly lack just the two months that make a weekend."""
    steps = set(np.diff(days).tolist())
    return len(days) >= _SHORTEST_TELLING_RUN and steps == {1, _OVER_WEEKEND} and not count_on(days, SATURDAY, SUNDAY)


def _restores_weekdays(days: Ints, mended: Ints, fixed: Ints) -> bool:
    """This shows even if the rows have since been sorted."""
    on_weekends = count_on(days, SATURDAY, SUNDAY)
    left_on_weekends = count_on(mended, SATURDAY, SUNDAY)
    has_five_day_week = len(fixed) > _WEEK and left_on_weekends <= min(tolerated(len(days)), on_weekends // _WEEK)
    is_no_longer = bool(np.ptp(mended) <= np.ptp(days))
    return has_five_day_week and on_weekends >= _FEWEST_WEEKEND_DAYS and is_no_longer


def _count_leaps(days: Ints) -> int:
    return int(np.count_nonzero(np.abs(np.diff(days)) >= _SHORTEST_LEAP))


def count_turns(days: Ints) -> int:
    """Count the rows that go against the order of most, which may be newest first."""
    steps = np.diff(days)
    return int(min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)))
