"""The chart of the share of tickers that had changed recently, with the events marked beneath it."""

import math

import numpy as np

from volcp_tui.display.wording import percent
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.events import LEAST_SHARE
from volcp_tui.ui.drawing.boxes import BoxContent, title_line
from volcp_tui.ui.drawing.charts import Curve, Stroke, plot
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line, blank
from volcp_tui.ui.drawing.scales import GUTTER, Scale, with_scale
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom
from volcp_tui.ui.views.events.event_list import EventList, event_arrow
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.chart_panel import ChartPanel

_LOWEST_TOP = 0.2
_CELLS_BETWEEN_THRESHOLD_DOTS = 2


class BreadthChart(ChartPanel):
    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom, events: EventList) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._events = events

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        title = title_line(f"Share changed within {RECENT} days", f"{self._zoom.span.name} to {shown.date}")
        axis = TimeAxis.ending(shown.day, self._zoom.span.days, int(shown.calendar.days[0]), width - GUTTER)
        beneath = [self._event_marks(axis), [(" " * GUTTER + date_labels(axis), "dim")]]
        return BoxContent(title, [*self._chart(axis, max(height - len(beneath), 1)), *beneath])

    def _chart(self, axis: TimeAxis, height: int) -> list[Line]:
        days = self.shown.calendar.days
        rows = slice(int(np.searchsorted(days, axis.start_day)), self.shown.row + 1)
        shares = self.shown.market.breadth.shares[rows]
        top = _up_to_a_tenth(max(float(shares.max()), _LOWEST_TOP))
        dots = np.arange(0.0, axis.width, _CELLS_BETWEEN_THRESHOLD_DOTS)
        threshold = Curve(dots, np.full(len(dots), LEAST_SHARE), "faint", Stroke.DOTS)
        breadth = Curve(axis.x_of(days[rows]), shares, "accent")
        scale = Scale(0, top, percent)
        return with_scale(plot([threshold, breadth], scale, axis.width, height).lines(), scale)

    def _event_marks(self, axis: TimeAxis) -> Line:
        """Of events that share a cell, the earliest is marked."""
        selected = self._events.selected_item()
        line = [blank(GUTTER)]
        next_free_cell = 0
        for event in reversed(self._events.items()):
            cell = axis.cell(self.shown.calendar.days[event.row])
            if cell >= next_free_cell:
                style = f"{event.direction} bold on cursor" if event == selected else event.direction
                line += [blank(cell - next_free_cell), (event_arrow(event), style)]
                next_free_cell = cell + 1
        return line


def _up_to_a_tenth(share: float) -> float:
    return math.ceil(10 * share) / 10
