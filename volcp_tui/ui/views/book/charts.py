"""The portfolio through time: its outlook, and its returns against the value at risk."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.ui.drawing.charts import (
    Curve,
    Scale,
    Stroke,
    date_line,
    limits,
    percent_label,
    plot,
    signed_percent_label,
    with_scale,
)
from volcp_tui.ui.drawing.lines import BoxContent, Line, message_box, title_line
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.widgets.panels import ChartPanel

_BREACH_MARK = "x"


class OutlookChart(ChartPanel):
    def content(self, width: int, height: int) -> BoxContent:
        portfolio = self.state.review.portfolio if self.state.review else None
        title = title_line("Volatility outlook")
        if portfolio is None or not len(portfolio.risk.days) or not portfolio.risk.outlooks[-1] > 0:
            return message_box(title, "There is no outlook on this date.", width)
        days = portfolio.risk.days
        axis = self.time_axis(int(days[0]), width)
        lines = [*_chart(portfolio, days, axis, max(height - 1, 1)), date_line(axis)]
        return BoxContent(title, lines, [(self.span_label, "dim")])


def _chart(portfolio: Portfolio, days: Ints, axis: TimeAxis, height: int) -> list[Line]:
    """The book's current regime is shaded, as a ticker's is."""
    is_drawn = (days >= min(axis.start_day, days[-1])) & (portfolio.risk.outlooks > 0)
    logs = np.log(portfolio.risk.outlooks[is_drawn])
    scale = Scale(*limits(logs), percent_label, is_log=True)
    grid = plot([Curve(axis.x_of(days[is_drawn]), logs, "accent")], scale, axis.width, height)
    if portfolio.regime and not portfolio.regime.from_start:
        grid.tint(range(max(axis.cell(portfolio.regime.since_day), 0), axis.width), range(height), "shade")
    return with_scale(grid.lines(), scale)


class BacktestChart(ChartPanel):
    def content(self, width: int, height: int) -> BoxContent:
        title = title_line("Daily returns", "value at risk", f"{_BREACH_MARK} breach")
        backtest = self.state.review.backtest if self.state.review else None
        if backtest is None:
            return message_box(title, "Working it out…", width)
        if not backtest.outcomes:
            return message_box(title, "There is no value at risk to judge.", width)
        axis = self.time_axis(backtest.outcomes[0].day, width)
        drawn = [each for each in backtest.outcomes if each.day >= axis.start_day]
        if not drawn:
            return message_box(title, "The book has no day in this span.", width)
        days = np.array([each.day for each in drawn])
        returns = np.array([each.day_return for each in drawn])
        floors = np.array([-each.var for each in drawn])
        height = max(height - 1, 1)
        scale = Scale(*limits(returns, floors, np.zeros(1)), signed_percent_label)
        curves = [Curve(axis.x_of(days), floors, "accent"), Curve(axis.x_of(days), returns, "dim", Stroke.BARS)]
        grid = plot(curves, scale, axis.width, height)
        for breach in (each for each in drawn if each.is_breach):
            cell = min(max(axis.cell(breach.day), 0), axis.width - 1)
            grid.write(cell, scale.line_of(breach.day_return, height), _BREACH_MARK, "warn bold")
        lines = [*with_scale(grid.lines(), scale), date_line(axis)]
        return BoxContent(title, lines, [(f"{len(drawn):,} days to {self.shown.date}", "dim")])
