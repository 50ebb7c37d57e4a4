"""The days of the week on which dates fall, and what looks wrong in a column of dates."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated

MONDAY, FRIDAY, SATURDAY, SUNDAY = 0, 4, 5, 6

_WEEKDAY_OF_1970 = 3
_FEWEST_TELLING_DAYS = 10
_LAST_DAY_OF_MISREAD_EPOCHS = 25  # seconds that were taken for milliseconds reach 25 January 1970 in 2038

# Each odd week, with the day of the weekend that it has and the weekday that it lacks.
_ODD_WEEKS = {
    "Sunday to Thursday, as on some exchanges; if this market's do not, the dates are a day early": (SUNDAY, FRIDAY),
    "Tuesday to Saturday, so the dates may be a day late": (SATURDAY, MONDAY),
}


def weekdays_of(days: Ints) -> Ints:
    return (days + _WEEKDAY_OF_1970) % 7


def count_on(days: Ints, *weekdays: int) -> int:
    counts = np.bincount(weekdays_of(days), minlength=7)
    return int(counts[list(weekdays)].sum())


def odd_week_remark(days: Ints) -> str | None:
    if count_on(days, SATURDAY, SUNDAY) <= 1:
        return None
    distinct = np.unique(days)
    if len(distinct) < _FEWEST_TELLING_DAYS or np.median(np.diff(distinct)) > 1:
        return None
    allowed = tolerated(len(distinct))
    for description, (present, lacking) in _ODD_WEEKS.items():
        if count_on(distinct, lacking) < allowed < count_on(distinct, present):
            return f"the dates were kept, though their weeks run {description}"
    return None


def refuse_misread_epochs(days: Ints, seconds: Floats | None) -> None:
    """A program that took epoch times for a finer unit has crowded them all into the first days of 1970."""
    if len(days) < FEWEST_ORDINARY_ROWS or days.max() > _LAST_DAY_OF_MISREAD_EPOCHS or days.min() < 0:
        return
    is_crowded = len(np.unique(days)) <= len(days) / 2
    if is_crowded and (seconds is not None or not days.any()):
        raise InputError("the dates all fall in January 1970: epoch times were converted in the wrong unit")
