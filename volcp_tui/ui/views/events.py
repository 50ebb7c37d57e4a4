"""View 5: the market-wide changes up to the current date."""

import numpy as np
from textual.geometry import Region

from volcp_tui.days import iso
from volcp_tui.recency import RECENT
from volcp_tui.replay.events import LEAST_SHARE, Event
from volcp_tui.text import counted
from volcp_tui.ui.drawing.charts import GUTTER, Curve, plot, with_scale
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.session import Session
from volcp_tui.ui.views.base import Destination, View, Zoom
from volcp_tui.ui.widgets.panel import ChartPanel, IndexedList, Page, Panel, heading, message_page
from volcp_tui.wording import percent


class EventList(IndexedList):
    def events(self) -> list[Event]:
        return self.session.market.breadth.events(self.session.section.row)[::-1]

    def count(self) -> int:
        return len(self.events())

    def selected(self) -> Event | None:
        cursor = self.cursor()
        return None if cursor is None else self.events()[cursor]

    def page(self, width: int, height: int) -> Page:
        events, calendar = self.events(), self.session.market.calendar
        title = heading(counted(len(events), "event"), f"up to {iso(self.session.today)}", "latest first")
        if not events:
            text = f"None so far. An event is a change in {LEAST_SHARE:.0%} of the tickers within {RECENT} days."
            return message_page(title, f"{text} Press {self.volcp.keymap.hint('next_event')} for the next one.", width)
        is_wide = width >= 72
        header = "Peak        Share  Volatility     Tickers  " + "Began       " * is_wide
        window, body = self.window(height - 1), [[(header, "dim")]]
        for index in window:
            event = events[index]
            mark = "▲" if event.direction == "up" else "▼"
            line: Line = [
                (f"{calendar.date(event.row)}  {percent(event.share):>5}  ", "text bold"),
                (f"{mark} {event.direction:<7}", event.direction),
                (
                    f"{event.changed:,} of {event.active:,}".rjust(13)
                    + "  "
                    + f"{calendar.date(event.first_row)}  " * is_wide,
                    "text",
                ),
                ("━" * round(max(width - len(header) - 11, 0) * event.share), event.direction),
                (" under way" * (not event.is_over), "warn"),
            ]
            body.append(self.highlighted(line, index, width))
        return Page(title, body, self.position(window))


class BreadthChart(ChartPanel):
    def __init__(self, session: Session, zoom: Zoom, events: EventList) -> None:
        super().__init__(session)
        self._zoom, self._events = zoom, events

    def page(self, width: int, height: int) -> Page:
        session, days = self.session, self.session.market.calendar.days
        title = heading(f"Share changed within {RECENT} days", f"{self._zoom.name} to {iso(session.today)}")
        axis = TimeAxis.ending(session.today, self._zoom.days, int(days[0]), width - GUTTER)
        shown = slice(int(np.searchsorted(days, axis.start_day)), session.section.row + 1)
        x, shares = axis.x_of(days[shown]), session.market.breadth.shares[shown]
        top = float(np.ceil(10 * max(shares.max(), 0.2)) / 10)
        dashes = np.arange(0.0, axis.width, 2)
        curves = [
            Curve(dashes, np.full(len(dashes), LEAST_SHARE), "faint", is_joined=False),
            Curve(x, shares, "accent"),
        ]
        marks: Line = [(" " * GUTTER, "dim")]
        reached, selected = 0, self._events.selected()
        for event in self._events.events()[::-1]:
            if (cell := axis.cell(days[event.row])) >= reached:
                ink = f"{event.direction} bold on cursor" if event == selected else event.direction
                marks += [(" " * (cell - reached), "dim"), ("▲" if event.direction == "up" else "▼", ink)]
                reached = cell + 1
        rows = with_scale(plot(curves, 0, top, axis.width, max(height - 2, 1)), 0, top, percent)
        return Page(title, [*rows, marks, [(" " * GUTTER + date_labels(axis), "dim")]])


class EventsView(View):
    def __init__(self, session: Session) -> None:
        self.zoom = Zoom("all history")
        self.events = EventList(session)
        self.chart = BreadthChart(session, self.zoom, self.events)
        super().__init__(session, self.events, self.chart)

    def places(self, width: int, height: int) -> dict[Panel, Region]:
        whole = Region(0, 0, width, height)
        if height < 16:
            return {self.events: whole}
        chart, events = whole.split_horizontal(height - min(max(height * 2 // 5, 9), 18))
        return {self.chart: chart, self.events: events}

    def activate(self, panel: Panel) -> None:
        super().activate(self.events)

    def do_open(self) -> Destination | None:
        event = self.events.selected()
        if event is None:
            return None
        self.events.choose(0)  # on its own date, it is the latest
        return Destination("overview", event.row)
