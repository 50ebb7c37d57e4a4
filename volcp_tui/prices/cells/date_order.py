"""Whether a column's dates are day first, month first or year first.

The order that makes dates of the most cells wins. A tie is broken by the patterns that the dates of prices tend to
have, such as being in order or on weekdays, and that a wrong order tends to break.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Ints, as_dates
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell, as_text
from volcp_tui.prices.cells.dates import NO_DAY, DateOrder
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS
from volcp_tui.support.days import iso
from volcp_tui.support.text import quoted

DaysByOrder = dict[DateOrder, Ints]

_DESCRIPTIONS = {
    DateOrder.YMD: "year first",
    DateOrder.DMY: "day first",
    DateOrder.MDY: "month first",
    DateOrder.YM: "year and month",
}

_LONGEST_BREAK = 6  # calendar days from one trading day to the next
_LARGEST_STEP_RATIO = 1.5


class AmbiguousDates(InputError):
    """Day first and month first both fit. Other files of the same layout may settle it."""


class ChosenOrder(NamedTuple):
    order: DateOrder
    is_proven: bool = False
    """No other order makes as many dates of the cells."""
    remark: str | None = None
    unclear_row: int | None = None
    """All the other cells mean the same under any order that fits, so this one is best left unread."""


class _Verdict(NamedTuple):
    """The orders whose dates have a pattern that those of the others lack. They all read the cells alike."""

    orders: list[DateOrder]
    pattern: str

    @property
    def remark(self) -> str:
        return f"dates read {_DESCRIPTIONS[self.orders[0]]}, since only then are they {self.pattern}; see --date-format"


def choose_order(cells: list[Cell], days: DaysByOrder, given: DateOrder | None) -> ChosenOrder:
    """Take the order that makes the most dates of the distinct `cells`, and break a tie by the dates' pattern."""
    counts = {order: int(np.count_nonzero(days[order] != NO_DAY)) for order in DateOrder}
    most = max(counts.values())
    fitting = [order for order in DateOrder if counts[order] == most]
    # A flag that is meant for other files must not spoil one whose dates are year first.
    if given and (given in fitting or counts[given] > counts[DateOrder.YMD]):
        return ChosenOrder(given)

    conflict = None if DateOrder.YMD in fitting else _conflict_of_orders(cells, days)
    nearly_fitting = [order for order in DateOrder if counts[order] >= most - 1]
    if conflict or (nearly_fitting != fitting and not _is_monthly(_distinct(days[fitting[0]]))):
        # The lead rests on a single row, which does not overrule the pattern of all the others.
        verdict = _judge_by_pattern(nearly_fitting, _in_shared_rows(nearly_fitting, days), may_spare_one=False)
        if verdict and (conflict or set(verdict.orders).isdisjoint(fitting)):
            return ChosenOrder(verdict.orders[0], remark=verdict.remark)
    if conflict:
        raise InputError(f"{conflict}; mend the file, or keep one kind with --date-format dmy|mdy")
    if _all_agree(fitting, days):
        return ChosenOrder(fitting[0], is_proven=len(fitting) == 1)
    return _break_tie(cells, days, fitting)


def _conflict_of_orders(cells: list[Cell], days: DaysByOrder) -> str | None:
    """Describe a mix of day-first and month-first cells, unless it is just one odd row."""
    fits_day_first = days[DateOrder.DMY] != NO_DAY
    fits_month_first = days[DateOrder.MDY] != NO_DAY
    day_first = np.flatnonzero(fits_day_first & ~fits_month_first)
    month_first = np.flatnonzero(fits_month_first & ~fits_day_first)
    fewer, more = sorted([len(day_first), len(month_first)])
    is_one_odd_row = fewer == 1 and more >= FEWEST_ORDINARY_ROWS
    if fewer == 0 or is_one_odd_row:
        return None
    one, other = (quoted(as_text(cells[rows[0]])) for rows in (day_first, month_first))
    return f"{one} is day-first but {other} is month-first"


def _in_shared_rows(orders: list[DateOrder], days: DaysByOrder) -> DaysByOrder:
    is_shared = np.all([days[order] != NO_DAY for order in orders], axis=0)
    return {order: days[order][is_shared] for order in orders}


def _all_agree(orders: list[DateOrder], days: DaysByOrder) -> bool:
    return all(np.array_equal(days[order], days[orders[0]]) for order in orders)


def _break_tie(cells: list[Cell], days: DaysByOrder, orders: list[DateOrder]) -> ChosenOrder:
    has_month_names = _mostly_have_month_names(cells)
    is_close_call = DateOrder.DMY in orders and DateOrder.MDY in orders and not has_month_names
    if verdict := _judge_tie(orders, days):
        return ChosenOrder(verdict.orders[0], remark=verdict.remark if is_close_call else None)
    if has_month_names:
        return ChosenOrder(DateOrder.DMY)
    is_unclear = np.any([days[order] != days[orders[0]] for order in orders], axis=0)
    if np.count_nonzero(is_unclear) == 1 and len(cells) > FEWEST_ORDINARY_ROWS:
        return ChosenOrder(orders[0], unclear_row=int(is_unclear.argmax()))
    raise _ambiguity(cells, days, orders)


def _judge_tie(orders: list[DateOrder], days: DaysByOrder) -> _Verdict | None:
    """Read the other way, a few monthly dates are often a run of weekdays but for one, so none is spared at first."""
    monthly = list(filter(_is_monthly, (_distinct(days[order]) for order in orders)))
    if monthly:
        verdict = _judge_by_pattern(orders, days, may_spare_one=False)
        if verdict or any(map(_are_firsts_of_months, monthly)):
            return verdict
    return _judge_by_pattern(orders, days, may_spare_one=True)


def _judge_by_pattern(orders: list[DateOrder], days: DaysByOrder, may_spare_one: bool) -> _Verdict | None:
    if _all_agree(orders, days):
        return None
    distinct = {order: _distinct(days[order]) for order in orders}
    for pattern in _DATE_PATTERNS:
        orders = [order for order in orders if pattern.fits(distinct[order], may_spare_one)] or orders
        if _all_agree(orders, days):
            return _Verdict(orders, pattern.description)
    return None


def _distinct(days: Ints) -> Ints:
    """Keep each day once, in the order of the file."""
    return np.array(list(dict.fromkeys(days[days != NO_DAY].tolist())), np.int64)


def _mostly_have_month_names(cells: list[Cell]) -> bool:
    starts = [as_text(cell)[: len("31-Jan")] for cell in cells[:FEWEST_ORDINARY_ROWS]]
    return sum(any(map(str.isalpha, start)) for start in starts) > len(starts) / 2


def _ambiguity(cells: list[Cell], days: DaysByOrder, orders: list[DateOrder]) -> AmbiguousDates:
    one = days[orders[0]]
    other = next(days[order] for order in orders if not np.array_equal(days[order], one))
    row = int(((one != other) & (one != NO_DAY) & (other != NO_DAY)).argmax())
    readings = " or ".join(iso(day) for day in (one[row], other[row]) if day != NO_DAY)
    flags = "|".join("%Y%m" if order is DateOrder.YM else order for order in orders)
    example = quoted(as_text(cells[row]))
    return AmbiguousDates(f"the date {example} could be {readings}; say which with --date-format {flags}")


@dataclass(frozen=True)
class _DatePattern:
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


def _is_monthly(days: Ints) -> bool:
    """Say whether the days are the same day, or the first weekday, of months that follow each other."""
    dates = as_dates(np.sort(days))
    months = dates.astype("datetime64[M]")
    are_consecutive = (np.diff(months.astype(np.int64)) == 1).all()
    are_first_weekdays = (dates == np.busday_offset(months.astype(dates.dtype), 0, roll="forward")).all()
    return bool(are_consecutive and (are_first_weekdays or len(np.unique(dates - months)) == 1))


def _are_firsts_of_months(days: Ints) -> bool:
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
_DATE_PATTERNS = (
    _DatePattern("in order", _out_of_order, spares_one_from=4),
    _DatePattern("a run of weekdays", _outside_run_of_weekdays, spares_one_from=6),
    _DatePattern("evenly spaced", _unevenly_spaced),
    _DatePattern("a run of weekdays", _outside_run_of_weekdays, spares_one_from=4),
    _DatePattern("evenly spaced", _unevenly_spaced, spares_one_from=4),
    _DatePattern("in order", _out_of_order),
    _DatePattern("all weekdays", _on_weekend, fewest_dates=6, spares_one_from=20),
)
