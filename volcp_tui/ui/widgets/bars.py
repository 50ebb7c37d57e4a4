"""The lines above and below the views: date, timeline or progress, notice and keys."""

import math
from collections.abc import Callable

from textual import events
from textual.message import Message

from volcp_tui.ui.commands import FOOTERS, HINTS, VIEWS
from volcp_tui.ui.drawing.lines import Line, fit, join_runs, line_width, spread_out, text_width
from volcp_tui.ui.status import Status
from volcp_tui.ui.widgets.canvas import Canvas

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_HEIGHTS = "▁▂▃▄▅▆▇█"


def _within(parts: list[tuple[int, Line]], width: int) -> list[Line]:
    """Drop the parts with the highest numbers until the rest fit."""
    kept = list(parts)
    while len(kept) > 1 and sum(line_width(line) for _, line in kept) > width:
        kept.remove(max(kept, key=lambda part: part[0]))
    return [line if (rank, line) in kept else [] for rank, line in parts]


class Bar(Canvas):
    def __init__(self, status: Status) -> None:
        super().__init__()
        self.status = status


class DateBar(Bar):
    class Picked(Message):
        def __init__(self, view: str) -> None:
            super().__init__()
            self.view = view

    def on_click(self, event: events.Click) -> None:
        x = event.x
        for text, _ in self.lines[0]:
            view = text.strip().partition(" ")[2]
            if 0 <= x < text_width(text) and view in VIEWS:
                self.post_message(self.Picked(view))
            x -= text_width(text)

    def draw(self, width: int, height: int) -> list[Line]:
        status, date = self.status, self.status.date
        speed = f"▶ {status.speed}/s" if status.is_playing else f"{status.speed}/s" * status.shows_speed
        hindsight = "prior has seen the future" * status.has_seen_future
        notes = f"{status.notes:,} {'data ' * (width > 150 or width < 110)}note{'s' * (status.notes > 1)}" * bool(
            status.notes
        )
        tabs: Line = [
            (
                f" {self.volcp.keymap.hint('show_' + view)} {view} ",
                "accent bold on cursor" if view == status.view else "dim",
            )
            for view in VIEWS
        ]

        def part(text: str, ink: str) -> Line:
            return [(f" {text} ", ink)] if text else []

        parts = _within(
            [
                (4, part("volcp", "accent bold")),
                (3, part(status.title, "text")),
                (0, part(f"{_WEEKDAYS[date.weekday()]} {date}" if date else "", "text bold on cursor")),
                (8, part(f"day {status.row + 1}/{status.rows}" if date else "", "dim")),
                (1, part(speed, "accent bold" if status.is_playing else "dim")),
                (2, part(hindsight, "warn bold")),
                (2, part("stale", "warn bold"))
                if status.is_stale
                else (4, part("● live" * status.is_following, "accent")),
                (7, tabs),
                (5, part(f"{status.active}/{status.tickers} active" if date else "", "text")),
                (6, part(notes, "warn")),
            ],
            width,
        )
        first, last = ([span for line in side for span in line] for side in (parts[:7], parts[7:]))
        return [fit(spread_out(first, last, width, least_gap=0), width)]


class Timeline(Bar):
    """The share of tickers that changed recently, up to the current date only."""

    class Picked(Message):
        def __init__(self, row: int) -> None:
            super().__init__()
            self.row = row

    _row_at: Callable[[int], int | None] | None = None

    def draw(self, width: int, height: int) -> list[Line]:
        status = self.status
        if status.stage:
            caption = progress_line(status, min(width - 2, 52) if status.date else width - 2)
        elif status.date:
            days = " in the last 21 days" if width >= 100 else " in 21 days" * (width >= 70)
            caption = [(f"{status.shares[status.row]:4.0%}", "text bold"), (f" changed{days}", "dim")]
        else:
            caption = []
        cells = width - line_width(caption) - 14
        if not status.date or cells < 4:
            self._row_at = None
            return [fit([(" ", "text"), *caption], width)]

        rows, now = status.rows, status.row * cells // status.rows
        starts = [-(-cell * rows // cells) for cell in range(cells + 1)]
        self._row_at = lambda x: min(starts[x - 6], rows - 1) if 0 <= x - 6 < cells else None
        peaks = [max(status.shares[min(starts[c], status.row) : max(starts[c + 1], starts[c] + 1)]) for c in range(now)]
        bars = "".join(_HEIGHTS[min(int(9 * math.sqrt(peak) * peak**0.15), 7)] for peak in peaks)
        past = join_runs(bars, ["up" if peak >= status.event_share else "band" for peak in peaks])
        line = [(f" {status.years[0]} ", "dim"), *past, ("┃", "text bold"), ("·" * (cells - now - 1), "faint")]
        return [fit([*line, (f" {status.years[1]}  ", "dim"), *caption], width)]

    def on_click(self, event: events.Click) -> None:
        if self._row_at and (row := self._row_at(event.x)) is not None:
            self.post_message(self.Picked(row))


def progress_line(status: Status, width: int) -> Line:
    if not status.total:
        return [(f"{status.stage}…", "accent")]
    count = f" {status.done:,}/{status.total:,}".rjust(2 * len(f"{status.total:,}") + 2)
    cells = max(min(width - len(status.stage) - len(count) - 1, 60), 0)
    filled = cells * status.done // status.total
    return [(f"{status.stage} " + "━" * filled, "accent"), ("─" * (cells - filled), "faint"), (count, "dim")]


class Notice(Bar):
    def draw(self, width: int, height: int) -> list[Line]:
        about = "euro exchange rates from the ECB" if width >= 80 else "ECB rates"
        line = [(f" Sample data: {about}. Open your own with ", "dim"), ("volcp PATH", "text bold")]
        return [fit(line, width)]


class KeyBar(Bar):
    def draw(self, width: int, height: int) -> list[Line]:
        def hint(label: str) -> Line:
            label = "pause" if label == "play" and self.status.is_playing else label
            keys = self.volcp.keymap.hint(HINTS.get(label, label))
            return [(f" {keys}", "accent bold"), (f" {label} ", "dim")] if keys else []

        if prompt := self.status.prompt:
            typed = prompt.text[-max(width - len(prompt.label) - 4, 1) :]
            line = [(f" {prompt.label} ", "accent bold"), (typed, "text bold"), ("█", "text")]
            return [fit([*line, (f" {prompt.hint}" * (not typed), "dim")], width)]
        offered = [*FOOTERS[self.status.view].split(", "), "commands"] if self.status.date else []
        parts = [(rank, hint(label)) for rank, label in enumerate(offered, 1)]
        lines = _within([*parts, (0, hint("help") + hint("quit"))], width)
        return [fit([span for line in lines for span in line], width)]
