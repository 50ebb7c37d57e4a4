"""When a ticker that has stopped trading counts as stale: once it has missed two of its usual days."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.frequency import TRADING_DAYS

MISSED_DAYS = 2
NEVER = np.iinfo(np.int32).max

_WEEK = 7
_DAYS_A_YEAR = 365
_PRICES_FOR_HABIT = 20
_LEAST_SIGHTINGS = 2
"""One stray price on a Sunday does not make Sundays usual."""


def find_stale_rows(calendar_days: Ints, rows: Ints, periods: Ints) -> Ints:
    """For each of a ticker's prices, the row from which it is stale, if that comes before its next price."""
    stale_rows = np.full(len(rows), NEVER, np.int32)
    next_rows = np.append(rows[1:], len(calendar_days))
    days = calendar_days[rows]
    is_daily = periods >= TRADING_DAYS
    skips_enough_rows = next_rows - rows > MISSED_DAYS

    daily = np.flatnonzero(skips_enough_rows & is_daily)
    for price in daily.tolist():
        latest_days = days[max(price + 1 - _PRICES_FOR_HABIT, 0) : price + 1]
        missed = _usual_among(calendar_days[rows[price] + 1 : next_rows[price]], latest_days)
        if len(missed) >= MISSED_DAYS:
            stale_rows[price] = rows[price] + 1 + missed[MISSED_DAYS - 1]

    slow = np.flatnonzero(skips_enough_rows & ~is_daily)
    due_days = days[slow] + MISSED_DAYS * (_DAYS_A_YEAR // periods[slow].astype(np.int64))
    due_rows = np.maximum(np.searchsorted(calendar_days, due_days), rows[slow] + MISSED_DAYS)
    stale_rows[slow] = np.where(due_rows < next_rows[slow], due_rows, NEVER)
    return stale_rows


def _usual_among(days: Ints, latest_days: Ints) -> Ints:
    """The places in `days` of those that fall on a weekday on which the ticker has lately had prices."""
    sightings = np.bincount(latest_days % _WEEK, minlength=_WEEK)
    has_habit = len(latest_days) == _PRICES_FOR_HABIT
    is_usual = sightings >= (_LEAST_SIGHTINGS if has_habit else 1)
    return np.flatnonzero(is_usual[days % _WEEK])
