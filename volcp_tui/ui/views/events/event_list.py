"""The list of events, latest first."""

from volcp_tui.display.wording import percent
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.events import LEAST_SHARE, Event
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, line_width
from volcp_tui.ui.widgets.list_panel import ItemList

_HEADINGS = "Peak        Share  Volatility     Tickers  "
_BEGAN_HEADING = "Began       "
_LEAST_WIDTH_FOR_BEGAN = 72
_UNDER_WAY = " under way"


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
