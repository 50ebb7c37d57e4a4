"""Whether a column's dates are day first, month first or year first."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Ints, as_dates
from volcp_tui.days import iso
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell, as_text
from volcp_tui.prices.cells.dates import NO_DAY, DateOrder
from volcp_tui.text import quoted

DaysByOrder = dict[DateOrder, Ints]

_DESCRIPTIONS = {
    DateOrder.YMD: "year first",
    DateOrder.DMY: "day first",
    DateOrder.MDY: "month first",
    DateOrder.YM: "year and month",
}


class AmbiguousDates(InputError):
    """Day first and month first both fit. Other files of the same layout may settle it."""


class ChosenOrder(NamedTuple):
    order: DateOrder
    is_proven: bool = False
    """No other order makes as many dates of the cells."""
    remark: str | None = None


def choose_order(cells: list[Cell], days: DaysByOrder, given: DateOrder | None) -> ChosenOrder:
    """Take the order that makes the most dates of the distinct `cells`, and break a tie by the dates' pattern."""
    counts = {order: int(np.count_nonzero(days[order] != NO_DAY)) for order in DateOrder}
    fitting = [order for order in DateOrder if counts[order] == max(counts.values())]
    # A flag that is meant for other files must not spoil one whose dates are year first.
    if given and (given in fitting or counts[given] > counts[DateOrder.YMD]):
        return ChosenOrder(given)
    if DateOrder.YMD not in fitting:
        _refuse_mixed_orders(cells, days)
    if _all_agree(fitting, days):
        return ChosenOrder(fitting[0], is_proven=len(fitting) == 1)
    return _break_tie(cells, days, fitting)


def _refuse_mixed_orders(cells: list[Cell], days: DaysByOrder) -> None:
    fits_day_first = days[DateOrder.DMY] != NO_DAY
    fits_month_first = days[DateOrder.MDY] != NO_DAY
    day_first = np.flatnonzero(fits_day_first & ~fits_month_first)
    month_first = np.flatnonzero(fits_month_first & ~fits_day_first)
    if len(day_first) and len(month_first):
        raise InputError(
            f"{quoted(as_text(cells[day_first[0]]))} is day-first but {quoted(as_text(cells[month_first[0]]))} is "
            "month-first; mend the file, or keep one kind with --date-format dmy|mdy"
        )


def _all_agree(orders: list[DateOrder], days: DaysByOrder) -> bool:
    return all(np.array_equal(days[order], days[orders[0]]) for order in orders)


def _on_weekdays(days: Ints) -> bool:
    return bool(np.is_busday(as_dates(days)).all())


_TIE_BREAKS: tuple[tuple[Callable[[Ints], bool], str], ...] = (
    (lambda d: len(d) >= 3 and len(set(np.sign(np.diff(d)).tolist())) == 1, "in order"),
    (lambda d: len(d) >= 3 and _on_weekdays(d) and np.diff(np.sort(d)).max() <= 6, "a run of weekdays"),
    (lambda d: len(d) >= 3 and np.diff(np.sort(d)).max() <= 1.5 * np.diff(np.sort(d)).min(), "evenly spaced"),
    (lambda d: len(d) >= 6 and _on_weekdays(d), "all weekdays"),
)


def _break_tie(cells: list[Cell], days: DaysByOrder, orders: list[DateOrder]) -> ChosenOrder:
    has_month_names = _starts_with_month_name(cells[0])
    is_close_call = DateOrder.DMY in orders and DateOrder.MDY in orders and not has_month_names
    for test, reason in _TIE_BREAKS:
        orders = [order for order in orders if test(_distinct(days[order]))] or orders
        if _all_agree(orders, days):
            remark = f"dates read {_DESCRIPTIONS[orders[0]]}, since only then are they {reason}; see --date-format"
            return ChosenOrder(orders[0], remark=remark if is_close_call else None)
    if has_month_names:
        return ChosenOrder(DateOrder.DMY)
    raise _ambiguity(cells, days, orders)


def _distinct(days: Ints) -> Ints:
    """Keep each day once, in the order of the file."""
    return np.array(list(dict.fromkeys(days[days != NO_DAY].tolist())), np.int64)


def _starts_with_month_name(cell: Cell) -> bool:
    return any(map(str.isalpha, as_text(cell)[: len("31-Jan")]))


def _ambiguity(cells: list[Cell], days: DaysByOrder, orders: list[DateOrder]) -> AmbiguousDates:
    one = days[orders[0]]
    other = next(days[order] for order in orders if not np.array_equal(days[order], one))
    row = int(((one != other) & (one != NO_DAY) & (other != NO_DAY)).argmax())
    readings = " or ".join(iso(day) for day in (one[row], other[row]) if day != NO_DAY)
    flags = "|".join("%Y%m" if order is DateOrder.YM else order for order in orders)
    example = quoted(as_text(cells[row]))
    return AmbiguousDates(f"the date {example} could be {readings}; say which with --date-format {flags}")
