"""The events view: the market-wide changes up to the date shown."""

from __future__ import annotations

import math

import numpy as np
from textual.geometry import Size

from volcp_tui.display.wording import length_text, percent, sector_text, vol_heading
from volcp_tui.recency import LEAST_CHANGED, RECENT
from volcp_tui.replay.clusters.links import NO_LINK
from volcp_tui.replay.clusters.past import EpisodeLog, PastEpisode, with_other_events
from volcp_tui.replay.market.events import LEAST_SHARE, Event
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.charts import GUTTER, Curve, Scale, Stroke, date_line, plot, with_scale
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    Span,
    blank,
    line_width,
    message_box,
    pad,
    title_line,
    words_within,
)
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.view_state import ALL_HISTORY, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel, ItemList

# The chart
_LOWEST_TOP = 0.2
_CELLS_BETWEEN_THRESHOLD_DOTS = 2
_LEAST_HEIGHT_FOR_CHART = 16

_Item = Event | PastEpisode

# The list
_HEADINGS = "Peak        Share  Volatility     Tickers  "
_BEGAN_HEADING = "Began       "
_LEAST_WIDTH_FOR_BEGAN = 72
_UNDER_WAY = " under way"

_LEAST_WIDTH_FOR_SECTORS = 100
_AROUND_SUBTITLE = 6
_KEY = "Peak: the day of most calls · Lasted: until volatility was halfway back"
_VOL_WIDTH = len("▲ 100→100% ")
_LENGTH_WIDTH = len("11 months so far ")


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
            self.state.select(self._events.ranked_tickers(event)[0])
            return Destination("cluster", day)
        return Destination("overview", day)


class BreadthChart(ChartPanel):
    """The share of tickers that had just changed, with a mark for each event."""

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom, events: EventList) -> None:
        super().__init__(state, appearance, zoom)
        self._events = events

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        title = title_line(f"Share changed within {RECENT} days", self.span_label)
        axis = self.time_axis(int(shown.calendar.days[0]), width)
        beneath = [self._event_marks(axis), date_line(axis)]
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
            line += [blank(GUTTER + cell - line_width(line)), (_event_arrow(event), style)]
        return line


def _up_to_a_tenth(share: float) -> float:
    return math.ceil(10 * share) / 10


def _event_arrow(item: _Item) -> str:
    return "▲" if item.direction == "up" else "▼"


class EventList(ItemList[_Item]):
    """The market-wide events and, if the method finds them, the past episodes."""

    def items(self) -> list[_Item]:
        log = self.state.episode_log
        episodes = log.past(self.shown.row, self.state.only_watched_flags) if log else []
        return with_other_events(episodes, self.shown.market.breadth.events(self.shown.row))[::-1]

    def ranked_tickers(self, episode: PastEpisode) -> list[str]:
        return episode.peak.ranked_tickers(self.shown.market.flags_of(self.state.picks.watched))

    def content(self, width: int, height: int) -> BoxContent:
        items = self.items()
        log = self.state.episode_log
        unseen = log.rows_for_past(self.shown.row) if log else []
        search = f"looking for episodes before {self.shown.calendar.date(unseen[0]).year + 1}…" if unseen else ""
        title = title_line(self._counts(), search, "each at its peak", f"up to {self.shown.date}")
        if not items:
            return message_box(title, "" if unseen else self._why_none(), width)
        window = self.scroll_window(height - self.header_height)
        lines = [self.with_cursor(self._line(items[index], width), index, width) for index in window]
        return BoxContent(title, [[(self._headings(width), "dim")], *lines], self._subtitle(width))

    def _subtitle(self, width: int) -> Line:
        """A narrow list has little room for members, so it gives the selected episode's here."""
        item = self.selected_item()
        label = self.window_label()
        if not isinstance(item, PastEpisode):
            return label
        if width >= _LEAST_WIDTH_FOR_SECTORS:
            return [(_KEY, "dim"), blank(2 if label else 0), *label]
        members = self._members(item, width - line_width(label) - _AROUND_SUBTITLE)
        return [*members, blank(2), *label] if label else members

    def _counts(self) -> str:
        items = self.items()
        events = sum(isinstance(item, Event) for item in items)
        if self.state.episode_log is None:
            return counted(events, "event")
        watched = " with a watched ticker" if self.state.picks.only_watched else ""
        market_wide = sum(isinstance(item, Event) or bool(item.events) for item in items)
        return f"{counted(len(items) - events, 'episode')}{watched}, {market_wide:,} market-wide"

    def _why_none(self) -> str:
        episodes = f"An episode is listed once {LEAST_CHANGED} of its tickers are called. "
        return (
            f"None so far. An event is a change in {LEAST_SHARE:.0%} of the tickers within {RECENT} days. "
            f"{episodes if self.state.episode_log else ''}"
            f"Press {self.appearance.key_for('next_event')} for the next one."
        )

    def _headings(self, width: int) -> str:
        if self.state.episode_log is None:
            return _HEADINGS + _BEGAN_HEADING if width >= _LEAST_WIDTH_FOR_BEGAN else _HEADINGS
        vol = pad(vol_heading(self.shown.is_relative), _VOL_WIDTH)
        name = pad("Episode", self.shown.tag_width)
        size = "  Size" if width >= _LEAST_WIDTH_FOR_SECTORS else ""
        return f"Peak       {name}Called{size} Market {vol}{pad('Lasted', _LENGTH_WIDTH)}Members"

    def _line(self, item: _Item, width: int) -> Line:
        if isinstance(item, PastEpisode):
            return self._episode_line(item, width)
        return self._event_among_episodes(item, width) if self.state.episode_log else self._event_line(item, width)

    def _event_line(self, event: Event, width: int) -> Line:
        """The palette has a style named after each direction."""
        calendar = self.shown.calendar
        tickers = f"{event.changed:,} of {event.active:,}"
        line = [
            (f"{calendar.date(event.row)}  {percent(event.share):>5}  ", "text bold"),
            (f"{_event_arrow(event)} {event.direction:<7}", event.direction),
            (f"{tickers:>13}  ", "text"),
        ]
        if width >= _LEAST_WIDTH_FOR_BEGAN:
            line.append((f"{calendar.date(event.first_row)}  ", "text"))
        longest_bar = max(width - line_width(line) - len(f"{_UNDER_WAY} "), 0)
        line.append(("━" * round(longest_bar * event.share), event.direction))
        if not event.is_over:
            line.append((_UNDER_WAY, "warn"))
        return line

    def _start_of_line(self, item: _Item, name: Span, counts: tuple[int, str], share: float, width: int) -> Line:
        changed, size = counts
        return [
            (f"{self.shown.calendar.date(item.row)} ", "text bold"),
            (pad(name[0], self.shown.tag_width), name[1]),
            (f"{changed:>6,}" + (f"{size:>6}" if width >= _LEAST_WIDTH_FOR_SECTORS else ""), "text"),
            (f"{'' if math.isnan(share) else percent(share):>7} ", f"{item.direction} bold"),
        ]

    def _event_among_episodes(self, event: Event, width: int) -> Line:
        return [
            *self._start_of_line(event, ("market-wide", "dim"), (event.changed, ""), event.share, width),
            (f"{_event_arrow(event)} ", event.direction),
            (f"from {self.shown.calendar.date(event.first_row)}", "dim"),
            ("" if event.is_over else _UNDER_WAY, "warn"),
        ]

    def _episode_line(self, episode: PastEpisode, width: int) -> Line:
        peak = episode.peak
        name = (f"{peak.episode.name}?", "dim") if peak.lacks_link else (peak.episode.name, episode.direction)
        vols, vol_style = phrases.vol_change(peak.cluster.vol, peak.cluster.vol_before, peak.cluster.is_level)
        is_over = episode.end_day is not None
        line = [
            *self._start_of_line(episode, name, (peak.changed, f"{len(peak.indices):,}"), episode.market_share, width),
            (pad(vols, _VOL_WIDTH), vol_style),
            (pad(length_text(episode.length, is_over), _LENGTH_WIDTH), "text" if is_over else "warn"),
        ]
        return line + self._members(episode, width - line_width(line), has_remark=width >= _LEAST_WIDTH_FOR_SECTORS)

    def _members(self, episode: PastEpisode, room: int, has_remark: bool = True) -> Line:
        peak = episode.peak
        remark = NO_LINK if peak.lacks_link else sector_text(peak.sectors)
        line = [(f"{remark}  ", "text")] if remark and has_remark else []
        watched = self.state.picks.watched
        words = [(ticker, "accent" if ticker in watched else "dim") for ticker in self.ranked_tickers(episode)[:room]]
        return line + words_within(words, room - line_width(line))
