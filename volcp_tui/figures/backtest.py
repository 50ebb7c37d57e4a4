"""A portfolio's daily returns against the value at risk of the day before."""

import numpy as np

from volcp_tui.figures.chart import BLUE, MUTED, RED, Chart, Size, date_numbers, show_dates, show_percents, tidy
from volcp_tui.replay.book.backtest import Backtest


def backtest_chart(backtest: Backtest, size: Size) -> Chart:
    outcomes = backtest.outcomes
    dates = date_numbers(np.array([each.day for each in outcomes]))
    returns = np.array([each.day_return for each in outcomes])
    is_breach = np.array([each.is_breach for each in outcomes])
    chart = Chart(size, layout="tight")
    axes = chart.subplots()
    tidy(axes)
    axes.vlines(dates, 0, returns, color=MUTED, linewidth=1.2, label="daily return")
    axes.plot(dates, [-each.var for each in outcomes], color=BLUE, linewidth=1.2, label="99% value at risk")
    axes.plot(dates[is_breach], returns[is_breach], "x", color=RED, markeredgewidth=2, label="breach")
    show_dates(axes, outcomes[0].day, outcomes[-1].day)
    show_percents(axes.yaxis)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, fontsize="small", borderpad=0)
    return chart
