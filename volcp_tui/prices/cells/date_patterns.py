"""Patterns that the dates of prices tend to have, and that a wrong order of day and month tends to break."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Ints, as_dates

_LONGEST_BREAK = 6  # calendar days from one trading day to the next
_LARGEST_STEP_RATIO = 1.5


@dataclass(frozen=True)
class DatePattern:
    description: str
    suspects: Callable[[Ints], list[int]]
    """This lists no row if the days have the pattern, and otherwise the rows at its first breach."""
    fewest_dates: int = 3
    spares_one_from: int | None = None
    """Among this many dates or more, one may break the pattern."""

    def fits(self, days: Ints, may_spare_one: bool) -> bool:
        if len(days) < self.fewest_dates:
            return False
        suspects = self.suspects(days)
        has_enough_dates = self.spares_one_from is not None and len(days) >= self.spares_one_from
        if suspects and may_spare_one and has_enough_dates:
            return any(self.fits(np.delete(days, row), may_spare_one=False) for row in suspects)
        return not suspects


def is_monthly(days: Ints) -> bool:
    """Say whether the days are the same day, or the first weekday, of months that follow each other."""
    dates = as_dates(np.sort(days))
    months = dates.astype("datetime64[M]")
    are_consecutive = (np.diff(months.astype(np.int64)) == 1).all()
    are_first_weekdays = (dates == np.busday_offset(months.astype(dates.dtype), 0, roll="forward")).all()
    return bool(are_consecutive and (are_first_weekdays or len(np.unique(dates - months)) == 1))


def are_firsts_of_months(days: Ints) -> bool:
    dates = as_dates(days)
    return bool((dates == dates.astype("datetime64[M]")).all())


def _out_of_order(days: Ints) -> list[int]:
    rises = np.diff(days) > 0
    if rises.all() or not rises.any():
        return []
    turn = int(np.argmax(rises != rises[0]))
    return [turn - 1, turn, turn + 1]


def _on_weekend(days: Ints) -> list[int]:
    rows: list[int] = np.flatnonzero(~np.is_busday(as_dates(days))).tolist()
    return rows[:1]


def _outside_run_of_weekdays(days: Ints) -> list[int]:
    rows = np.argsort(days)
    steps = np.diff(days[rows])
    if steps.max() <= _LONGEST_BREAK:
        return _on_weekend(days)
    return _either_side(rows, int(steps.argmax()))


def _unevenly_spaced(days: Ints) -> list[int]:
    rows = np.argsort(days)
    steps = np.diff(days[rows])
    if steps.max() <= _LARGEST_STEP_RATIO * steps.min():
        return []
    return _either_side(rows, int(steps.argmax())) + _either_side(rows, int(steps.argmin()))


def _either_side(rows: Ints, step: int) -> list[int]:
    return [int(rows[step]), int(rows[step + 1])]


# The most telling comes first. A pattern that spares a row keeps that row from turning the verdict, but among few
# dates it is fitted by chance too often: the firsts of four months may pass for three weekdays and a stray.
DATE_PATTERNS = (
    DatePattern("in order", _out_of_order, spares_one_from=4),
    DatePattern("a run of weekdays", _outside_run_of_weekdays, spares_one_from=6),
    DatePattern("evenly spaced", _unevenly_spaced),
    DatePattern("a run of weekdays", _outside_run_of_weekdays, spares_one_from=4),
    DatePattern("evenly spaced", _unevenly_spaced, spares_one_from=4),
    DatePattern("in order", _out_of_order),
    DatePattern("all weekdays", _on_weekend, fewest_dates=6, spares_one_from=20),
)
