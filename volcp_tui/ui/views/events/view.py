"""The events view: the share of tickers that had just changed, above the list of events."""

import math

import numpy as np
from textual.geometry import Size

from volcp_tui.display.wording import percent
from volcp_tui.recency import RECENT
from volcp_tui.replay.clusters.past import EpisodeLog, PastEpisode
from volcp_tui.replay.market.events import LEAST_SHARE
from volcp_tui.ui.drawing.charts import GUTTER, Curve, Scale, Stroke, plot, with_scale
from volcp_tui.ui.drawing.lines import BoxContent, Line, blank, line_width, title_line
from volcp_tui.ui.drawing.time_axis import TimeAxis, date_labels
from volcp_tui.ui.state.view_state import ALL_HISTORY, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.events.event_list import EventList, event_arrow
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel

_LOWEST_TOP = 0.2
_CELLS_BETWEEN_THRESHOLD_DOTS = 2

_LEAST_HEIGHT_FOR_CHART = 16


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
        """Of events that share a cell, the selected one is marked, or else the earliest."""
        selected = self._events.selected_item()
        events = [*self._events.items(), selected] if selected else []
        by_cell = {axis.cell(self.shown.calendar.days[event.row]): event for event in events}
        line = [blank(GUTTER)]
        for cell in sorted(cell for cell in by_cell if cell >= 0):
            event = by_cell[cell]
            style = f"{event.direction} bold on cursor" if event == selected else event.direction
            line += [blank(GUTTER + cell - line_width(line)), (event_arrow(event), style)]
        return line


def _up_to_a_tenth(share: float) -> float:
    return math.ceil(10 * share) / 10


class EventsView(View):
    DEFAULT_CSS = """
    EventsView.with-chart EventList { dock: bottom; height: 40%; min-height: 9; max-height: 18; }
    EventsView.with-chart.with-episodes EventList { height: 60%; max-height: 100%; }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ALL_HISTORY)
        self._events = EventList(state, appearance)
        super().__init__(state, self._events, BreadthChart(state, appearance, zoom, self._events), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.height >= _LEAST_HEIGHT_FOR_CHART:
            return Arrangement(self.panels, "with-chart with-episodes" if self.state.episode_log else "with-chart")
        return Arrangement([self._events])

    def state_changed(self, is_same_subject: bool = False) -> None:
        if self.has_class("with-chart") and self.has_class("with-episodes") != bool(self.state.episode_log):
            self.fit_to(self.size)
        super().state_changed(is_same_subject and self.state.episode_log is None)  # its chart marks each new find

    def rows_of_episodes(self, log: EpisodeLog) -> list[int]:
        return log.rows_for_past(self.state.shown.row)

    def open_selection(self) -> Destination | None:
        event = self._events.selected_item()
        if event is None:
            return None
        self._events.choose(0)  # on its own date, it is the latest
        day = int(self.state.shown.calendar.days[event.row])
        if isinstance(event, PastEpisode):
            self.state.select(event.peak.tickers[0])
            return Destination("cluster", day)
        return Destination("overview", day)
