"""Axes of dates, percentages and plain numbers."""

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from volcp_tui.arrays import Floats, Ints, as_dates

_FEWEST_DAYS = 7
"""Over fewer, Matplotlib would put ticks on hours."""
_RIGHT_MARGIN = 0.015
_DATE_FORMATS = ["%Y", "%b", "%b %d", "%H:%M", "%H:%M", "%S"]
_FORMATS_AT_A_TURN = ["", "%Y", "%b %d", "%b %d", "%H:%M", "%H:%M"]
_MULTIPLES = ((1e9, "G"), (1e6, "M"))
_WIDEST_LINEAR_RATIO = 4
_WIDEST_RATIO_WITH_STEPS = 100


def date_numbers(days: Ints) -> Floats:
    """Matplotlib's own numbers for these days, whatever epoch the user has set."""
    return np.asarray(dates.date2num(as_dates(days)), np.float64)  # type: ignore[no-untyped-call]


def show_dates(axes: Axes, first_day: int, last_day: int) -> None:
    first, last = date_numbers(np.array([min(first_day, last_day - _FEWEST_DAYS), last_day])).tolist()
    axes.xaxis_date()
    axes.set_xlim(first, last + max(_RIGHT_MARGIN * (last - first), 0.5))
    locator = dates.AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
    # Steps of 2 or 4 days would put the 1st of a month on top of the tick before it.
    locator.intervald[dates.DAILY] = [1, 7, 14]
    formatter = dates.ConciseDateFormatter(  # type: ignore[no-untyped-call]
        locator, formats=_DATE_FORMATS, zero_formats=_FORMATS_AT_A_TURN, show_offset=False
    )
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(formatter)


def show_percents(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:,.6g}%"))


def show_numbers(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(plain_numbers())


def plain_numbers() -> FuncFormatter:
    return FuncFormatter(lambda value, _: _plain_number(value))


def _plain_number(value: float) -> str:
    for size, suffix in _MULTIPLES:
        if abs(value) >= size:
            return f"{value / size:,.8g}{suffix}"
    return f"{value:,.8g}"


def show_prices(axes: Axes, prices: Floats) -> None:
    """On a log scale if they range so widely that the low ones would look calm."""
    ratio = prices.max() / prices.min()
    if ratio <= _WIDEST_LINEAR_RATIO:
        show_numbers(axes.yaxis)
        return
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ratio <= _WIDEST_RATIO_WITH_STEPS else (1,)))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(plain_numbers())
