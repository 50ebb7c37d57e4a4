"""The part of the selected ticker's history that its plots show."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.replay.tickers.chart_data import Band, ChartData
from volcp_tui.replay.tickers.history import History
from volcp_tui.ui.drawing.charts import GUTTER, Chart, Curve, Scale, Stroke, limits, plot
from volcp_tui.ui.drawing.lines import Grid
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.view_state import ViewState, Zoom

_BULK_OF_A_BAND = (0.1, 0.9)
_CELLS_FOR_OUTLOOK = 6


def bulk_of(band: Band) -> Floats:
    """A scale holds only this much of a band, since that of a day-old regime is vast."""
    known_edges = [edge[np.isfinite(edge)] for edge in band]
    return np.array([np.quantile(edge, _BULK_OF_A_BAND) for edge in known_edges if len(edge)]).ravel()


class PlotOptions(NamedTuple):
    has_shades: bool
    compares: bool = False
    """Whether the marked tickers are drawn too."""
    has_future: bool = False
    """Whether the axis runs on past the date, to make room for the outlook."""


class HistoryWindow(ChartData):
    def __init__(self, state: ViewState, history: History, zoom: Zoom, width: int, options: PlotOptions) -> None:
        self.shown = shown = state.shown
        self.has_shades = options.has_shades
        marked = state.picks.marked if options.compares else []
        self.compared = [ticker for ticker in marked if ticker != history.ticker and ticker in shown.market.names]
        """The other tickers that are drawn over it."""
        self.axis = TimeAxis.ending(shown.day, zoom.span.days, int(history.days[0]), width - GUTTER)
        if options.has_future and not self.compared and not shown.is_relative:
            self.axis = self.axis.with_future(_CELLS_FOR_OUTLOOK)
        super().__init__(history, self.axis.start_day, shown.row)
        self.x = self.axis.x_of(self.days)

    @classmethod
    def of_selection(cls, state: ViewState, zoom: Zoom, width: int, options: PlotOptions) -> Self | None:
        """Give None if the history has not arrived, or has no date in the window."""
        if state.history is None:
            return None
        window = cls(state, state.history, zoom, width, options)
        return window if len(window.x) else None

    def cell_of(self, row: int) -> int:
        """It is negative before the window."""
        return self.axis.cell(self.shown.calendar.days[row])

    def curve(self, values: Floats, style: str = "text", stroke: Stroke = Stroke.LINE) -> Curve:
        return Curve(self.x, values, style, stroke)

    def band_curves(self, band: Band) -> list[Curve]:
        return [self.curve(edge, "band") for edge in band]

    def chart(
        self,
        curves: Sequence[Curve],
        *,
        height: int,
        label: Callable[[float], str],
        in_view: Sequence[Floats],
        is_log: bool = False,
    ) -> Chart:
        """The scale holds the values of `in_view`. The current regime is shaded."""
        scale = Scale(*limits(*in_view), label, is_log)
        grid = plot(curves, scale, self.axis.width, height)
        self.shade_current_regime(grid)
        return Chart(grid, scale)

    def shade_current_regime(self, grid: Grid) -> None:
        if not self.regimes[-1].from_start:
            self.tint_from(grid, self.regimes[-1].first_row, "shade")

    def tint_from(self, grid: Grid, row: int, background: str) -> None:
        """Up to the date shown."""
        grid.tint(range(max(self.cell_of(row), 0), self.axis.first_future_cell), range(grid.height), background)
