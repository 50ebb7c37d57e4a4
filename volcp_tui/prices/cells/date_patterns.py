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
    fewest_dates: int
    suspects: Callable[[Ints], list[int]]
    """This lists no row if the days have the pattern, and otherwise the rows at its first breach."""

    def fits(self, days: Ints, but_for_one_row: bool) -> bool:
        if len(days) < self.fewest_dates:
            return False
        suspects = self.suspects(days)
        if suspects and but_for_one_row:
            return any(self.fits(np.delete(days, row), but_for_one_row=False) for row in suspects)
        return not suspects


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


# The most telling comes first.
DATE_PATTERNS = (
    DatePattern("in order", 3, _out_of_order),
    DatePattern("a run of weekdays", 3, _outside_run_of_weekdays),
    DatePattern("evenly spaced", 3, _unevenly_spaced),
    DatePattern("all weekdays", 6, _on_weekend),
)
