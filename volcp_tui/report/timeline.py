"""The report's view of the whole market through time."""

from dataclasses import dataclass

from volcp_tui.display.wording import percent
from volcp_tui.figures.timeline import timeline_chart
from volcp_tui.replay.market.events import Breadth, Event
from volcp_tui.report.pictures import CARD_WIDTH, as_data_uri
from volcp_tui.report.subject import Subject
from volcp_tui.support.days import iso

_HEIGHT = 2.6
_YEAR_DAYS = 365
_MOST_EVENTS = 5


@dataclass(frozen=True)
class EventRow:
    start: str
    peak: str
    share: str
    direction: int
    is_over: bool


@dataclass(frozen=True)
class Timeline:
    changed: int
    share: str
    pictures: dict[str, str]
    """By their captions."""
    events: list[EventRow]


def describe_timeline(subject: Subject, breadth: Breadth) -> Timeline:
    market = subject.market
    row = subject.section.row
    first_rows = {f"Since {market.calendar.date(0)}": 0}
    year_ago = market.calendar.row_at_or_before(subject.today - _YEAR_DAYS)
    if year_ago > 0:
        first_rows["The last year"] = year_ago
    pictures = {
        caption: as_data_uri(timeline_chart(market, first_row, row, (CARD_WIDTH, _HEIGHT)))
        for caption, first_row in first_rows.items()
    }
    events = [_event_row(subject, event) for event in reversed(breadth.events(row)[-_MOST_EVENTS:])]
    return Timeline(int(breadth.changed[row]), percent(breadth.shares[row]), pictures, events)


def _event_row(subject: Subject, event: Event) -> EventRow:
    days = subject.market.calendar.days
    share = f"{percent(event.share)} ({event.changed:,} of {event.active:,})"
    direction = 1 if event.direction == "up" else -1
    return EventRow(iso(days[event.first_row]), iso(days[event.row]), share, direction, event.is_over)
