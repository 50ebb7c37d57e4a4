"""The events view: the share of tickers that had just changed, and the list of market-wide events."""

import math

import numpy as np
from textual.geometry import Size

from volcp_tui.display.wording import percent
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.events import LEAST_SHARE, Event
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.charts import Curve, Stroke, plot
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line, blank, line_width
from volcp_tui.ui.drawing.scales import GUTTER, Scale, with_scale
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import ALL_HISTORY, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.chart_panel import ChartPanel
from volcp_tui.ui.widgets.list_panel import ItemList

_LOWEST_TOP = 0.2
_CELLS_BETWEEN_THRESHOLD_DOTS = 2

_HEADINGS = "Peak        Share  Volatility     Tickers  "
_BEGAN_HEADING = "Began       "
_LEAST_WIDTH_FOR_BEGAN = 72
_UNDER_WAY = " under way"

_LEAST_HEIGHT_FOR_CHART = 16


def event_arrow(event: Event) -> str:
    return "▲" if event.direction == "up" else "▼"


class EventList(ItemList[Event]):
    def items(self) -> list[Event]:
        return self.shown.market.breadth.events(self.shown.row)[::-1]

    def content(self, width: int, height: int) -> BoxContent:
        events = self.items()
        title = title_line(counted(len(events), "event"), f"up to {self.shown.date}", "latest first")
        if not events:
            return message_box(title, self._why_none(), width)
        headings = _HEADINGS + _BEGAN_HEADING if width >= _LEAST_WIDTH_FOR_BEGAN else _HEADINGS
        window = self.scroll_window(height - self.header_height)
        lines = [self.with_cursor(self._event_line(events[index], width), index, width) for index in window]
        return BoxContent(title, [[(headings, "dim")], *lines], self.window_label())

    def _why_none(self) -> str:
        return (
            f"None so far. An event is a change in {LEAST_SHARE:.0%} of the tickers within {RECENT} days. "
            f"Press {self.appearance.key_for('next_event')} for the next one."
        )

    def _event_line(self, event: Event, width: int) -> Line:
        """The palette has a style named after each direction."""
        calendar = self.shown.calendar
        tickers = f"{event.changed:,} of {event.active:,}"
        line = [
            (f"{calendar.date(event.row)}  {percent(event.share):>5}  ", "text bold"),
            (f"{event_arrow(event)} {event.direction:<7}", event.direction),
            (f"{tickers:>13}  ", "text"),
        ]
        if width >= _LEAST_WIDTH_FOR_BEGAN:
            line.append((f"{calendar.date(event.first_row)}  ", "text"))
        longest_bar = max(width - line_width(line) - len(f"{_UNDER_WAY} "), 0)
        line.append(("━" * round(longest_bar * event.share), event.direction))
        if not event.is_over:
            line.append((_UNDER_WAY, "warn"))
        return line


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


class EventsView(View):
    DEFAULT_CSS = """
    EventsView.with-chart EventList { dock: bottom; height: 40%; min-height: 9; max-height: 18; }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ALL_HISTORY)
        self._events = EventList(state, appearance)
        super().__init__(state, self._events, BreadthChart(state, appearance, zoom, self._events), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.height >= _LEAST_HEIGHT_FOR_CHART:
            return Arrangement(self.panels, "with-chart")
        return Arrangement([self._events])

    def open_selection(self) -> Destination | None:
        event = self._events.selected_item()
        if event is None:
            return None
        self._events.choose(0)  # on its own date, it is the latest
        return Destination("overview", int(self.state.shown.calendar.days[event.row]))
