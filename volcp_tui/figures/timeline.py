"""The share of tickers with a recent change, date by date: rises above the line and falls below it."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from volcp_tui.arrays import Floats
from volcp_tui.figures.chart import BLUE, INK, RED, Chart, Size, date_numbers, draw_bars, show_dates, tidy
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.market import Market

_MOST_BARS = 400
_LEAST_RANGE = 0.1
"""So that a few tickers on a quiet stretch do not look like a crisis."""
_ROOM_FOR_WORDS = 0.22
_OUTLINE = 0.4
"""Without one, a peak of a single bar would be too thin to see."""


def timeline_chart(market: Market, first_row: int, row: int, size: Size) -> Chart:
    rows = slice(first_row, row + 1)
    breadth = market.breadth
    days = market.calendar.days[rows]
    active = np.maximum(breadth.active[rows], 1)
    rose = breadth.rose[rows] / active
    fell = (breadth.changed[rows] - breadth.rose[rows]) / active

    chart = Chart(size, layout="tight")
    axes = chart.subplots()
    tidy(axes)
    show_dates(axes, int(days[0]), int(days[-1]))
    # A bar that stands for several dates has their peak, so that no event is thinned away.
    starts = np.arange(0, len(days), math.ceil(len(days) / _MOST_BARS))
    edges = date_numbers(np.append(days[starts], days[-1] + 1)) - 0.5
    draw_bars(axes, edges, np.maximum.reduceat(rose, starts), RED, outline=_OUTLINE)
    draw_bars(axes, edges, -np.maximum.reduceat(fell, starts), BLUE, outline=_OUTLINE)
    _label_sides(axes, rose, fell)
    axes.set_title(
        f"Tickers that changed in the last {RECENT} trading days", loc="left", fontsize="small", y=1.0, pad=4
    )
    return chart


def _label_sides(axes: Axes, rose: Floats, fell: Floats) -> None:
    top = max(float(rose.max()), _LEAST_RANGE)
    bottom = float(fell.max())
    room = _ROOM_FOR_WORDS * (top + bottom)
    axes.set_ylim(-bottom - room, top + room)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{abs(share):.0%}" if abs(share) <= 1 else ""))
    axes.text(0.01, 0.98, "▲ volatility rose", transform=axes.transAxes, va="top", color=RED, fontsize="small")
    axes.text(0.01, 0.02, "▼ volatility fell", transform=axes.transAxes, va="bottom", color=BLUE, fontsize="small")
