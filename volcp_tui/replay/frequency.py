"""How many prices a year a series has, judged on each of its dates from the dates up to it."""

import numpy as np

from volcp_tui.arrays import Flags, Ints

TRADING_DAYS = 252
_ALL_DAYS = 365
_WEEK = 7
_WINDOW = 14
_LONGEST_DAILY_GAP = 3
"""From Friday to Monday."""
_GAPS_FOR_MEDIAN = 5
_SLOW_GAP_LIMITS = (4.5, 10, 20, 45, 135, 270)
_SLOW_PERIODS = (TRADING_DAYS, 52, 26, 12, 4, 2, 1)
"""Prices a year for a median gap up to each of the limits, and then for any longer one."""


def periods_per_year(days: Ints) -> Ints:
    periods = np.where(_trades_at_weekends(days), _ALL_DAYS, TRADING_DAYS)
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
    has_full_week: Flags = (missed == 0) & (steps >= _WEEK)
    has_nearly_full_fortnight: Flags = (missed == 1) & (steps >= _WINDOW - 1)
    return has_full_week | has_nearly_full_fortnight


def _is_slower_than_daily(gaps: Ints) -> Flags:
    """One short gap among the latest marks a daily series, however long its holidays."""
    short_gaps_so_far = np.cumsum(gaps <= _LONGEST_DAILY_GAP, dtype=np.int64)
    short_gaps, _ = rise_over_last(short_gaps_so_far, _WINDOW)
    has_gap = np.arange(len(gaps)) > 0
    is_slow: Flags = (short_gaps == 0) & has_gap
    return is_slow
