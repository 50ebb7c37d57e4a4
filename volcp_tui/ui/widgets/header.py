"""The lines above the views: a tab for each view, the top bar, and the timeline."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from textual import events
from textual.message import Message

from volcp_tui.display.wording import weekday_and_date
from volcp_tui.recency import RECENT
from volcp_tui.replay.changes.entries import CALL_KINDS, Change, Kind
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import Line, blank, join_runs, line_width, text_width
from volcp_tui.ui.state.status import Activity, DateSummary, KeyHint, Status
from volcp_tui.ui.widgets.canvas import Appearance, Bar, ClickTargets

_SHORT_NAME_LETTERS = 3

LEAST_WIDTH_FOR_TABS = 180
"""Below it, the tabs have a line of their own."""

_LEAST_ROOM_FOR_THE_REST = len(" Fri 2008-10-10  analyst  ")

# The timeline
_BARS = "▁▂▃▄▅▆▇█"
_BAR_GAIN = 9
_BAR_EXPONENT = 0.65
"""An exponent below 1 lets the small shares of a quiet year be told apart."""

_FIRST_BAR_X = len(" 1999 ")
_AROUND_BARS = len(" 1999 " + " 2024   ")
_LEAST_BARS = 4
_LEAST_WIDTH_FOR_LONG_CAPTION = 100
_LEAST_WIDTH_FOR_MEDIUM_CAPTION = 70

_MARGINS = 2
_WIDEST_PROGRESS_BESIDE_BARS = 52
_LONGEST_PROGRESS_BAR = 60


@dataclass
class TabClicked(Message):
    view_name: str


class BarWithTabs(Bar):
    def __init__(self, status: Status, appearance: Appearance) -> None:
        super().__init__(status, appearance)
        self._tab_targets: ClickTargets[str] = ClickTargets()

    def on_click(self, event: events.Click) -> None:
        if view_name := self._tab_targets.at(event.x):
            self.post_message(TabClicked(view_name))

    def tabs(self, width: int) -> Line:
        """The line has one span for each tab. Without room they close up, and then only the open one keeps its name."""
        for gap, letters in ((" ", None), ("", None), ("", _SHORT_NAME_LETTERS)):
            line = [self._tab(tab, gap, letters) for tab in self.status.tabs]
            if line_width(line) <= width:
                break
        return line

    def record_tabs(self, tabs: Line, x: int) -> None:
        """Note where they were drawn. With no spans, they were not."""
        self._tab_targets.clear()
        for tab, (text, _) in zip(self.status.tabs, tabs, strict=False):
            self._tab_targets.add(x, text_width(text), tab.label)
            x += text_width(text)

    def _tab(self, tab: KeyHint, gap: str, letters: int | None) -> tuple[str, str]:
        if tab.label == self.status.view_name:
            return f" {tab.keys} {tab.label} ", "accent bold on cursor"
        return f" {tab.keys} {tab.label[:letters]}{gap}", "dim"


class TabBar(BarWithTabs):
    """The tabs on a line of their own, where the top bar has no room for them."""

    def line(self, width: int) -> Line:
        tabs = self.tabs(width)
        self.record_tabs(tabs, 0)
        return tabs


class _Priority(IntEnum):
    """A narrow bar finds room for the last of these first."""

    ROW_NUMBER = auto()
    ACTIVE = auto()
    NOTES = auto()
    DECORATION = auto()
    TITLE = auto()
    TODAY = auto()
    TABS = auto()
    MODEL = auto()
    WARNING = auto()
    SPEED = auto()
    DATE = auto()


class _Part(NamedTuple):
    priority: _Priority
    line: Line


def _part(priority: _Priority, text: str, style: str) -> _Part:
    return _Part(priority, [(f" {text} ", style)] if text else [])


def _those_that_fit(parts: list[_Part], width: int) -> list[_Part]:
    kept: list[_Part] = []
    for part in sorted(parts, key=lambda part: -part.priority):
        if not kept or line_width(part.line) <= width:
            kept.append(part)
            width -= line_width(part.line)
    return kept


class TopBar(BarWithTabs):
    """What is open, the date, the model, what is new that day, and warnings."""

    def line(self, width: int) -> Line:
        shown = self.status.shown
        tabs = _Part(_Priority.TABS, self.tabs(width) if width >= LEAST_WIDTH_FOR_TABS else [])
        left_parts = [*self._left_parts(), *([_today(shown, width)] if shown else [])]
        right_parts = [tabs, *(_counts(shown) if shown else [])]
        kept = _those_that_fit([*left_parts, *right_parts], width)
        left = [span for part in left_parts if part in kept for span in part.line]
        right = [span for part in right_parts if part in kept for span in part.line]
        right_x = width - line_width(right)
        self.record_tabs(tabs.line if tabs in kept else [], right_x)
        return [*left, blank(right_x - line_width(left)), *right]

    def _left_parts(self) -> list[_Part]:
        status = self.status
        parts = [
            _Part(_Priority.DECORATION, [(" volcp", "accent bold")]),
            _part(_Priority.TITLE, status.title, "text"),
        ]
        if shown := status.shown:
            parts.append(_part(_Priority.DATE, weekday_and_date(shown.date), "text bold on cursor"))
            model = f"{shown.model_name}, relative" if shown.is_relative else shown.model_name
            parts.append(_part(_Priority.MODEL, model, "accent"))
        if status.is_playing:
            parts.append(_part(_Priority.SPEED, f"▶ {status.speed}/s", "accent bold"))
        elif status.was_speed_changed:
            parts.append(_part(_Priority.SPEED, f"{status.speed}/s", "dim"))
        if shown and shown.has_seen_future:
            parts.append(_part(_Priority.WARNING, "prior has seen the future", "warn bold"))
        if status.is_stale:
            parts.append(_part(_Priority.WARNING, "stale", "warn bold"))
        elif status.is_following:
            parts.append(_part(_Priority.DECORATION, "● live", "accent"))
        return parts


def _today(shown: DateSummary, width: int) -> _Part:
    label = " watched today: " if shown.is_only_watched else " today: "
    if shown.todays_changes is None:
        news = "…", "dim"
    elif not (shown.todays_changes or shown.book_news):
        news = "nothing new", "dim"
    else:
        of_book = [f"book {'+'.join(shown.book_news)}"] if shown.book_news else []
        words = ", ".join(filter(None, [*of_book, _kinds_counted(shown.todays_changes)]))
        is_roomy = len(label + words) <= width - _LEAST_ROOM_FOR_THE_REST
        count = len(shown.todays_changes) + len(shown.book_news)
        brief = f"book {shown.book_news[0]} +{count - 1:,}" if shown.book_news else f"{count:,} in changes"
        news = words if is_roomy else brief.removesuffix(" +0"), "warn bold"
    return _Part(_Priority.TODAY, [(label, "dim"), news, blank(1)])


def _kinds_counted(changes: Sequence[Change]) -> str:
    """An alert that comes of a jump counts as both, since the list marks it as both."""
    counts = Counter("new" if change.kind in CALL_KINDS else change.kind for change in changes)
    counts.update(Kind.JUMP for change in changes if change.is_jump and change.kind != Kind.JUMP)
    return ", ".join(
        counted(count, word) if word == Kind.JUMP else f"{count:,} {word}" for word, count in counts.items()
    )


def _counts(shown: DateSummary) -> list[_Part]:
    notes = counted(shown.market.note_count, "data note") if shown.market.note_count else ""
    return [
        _part(_Priority.ROW_NUMBER, f"day {shown.row + 1}/{shown.market.row_count}", "dim"),
        _part(_Priority.ACTIVE, f"{shown.active_count}/{shown.market.ticker_count} active", "text"),
        _part(_Priority.NOTES, notes, "warn"),
    ]


class Timeline(Bar):
    """The share of tickers that changed recently, up to the date shown, and any work in progress."""

    @dataclass
    class RowClicked(Message):
        row: int

    _rows_by_cell: tuple[int, ...] = ()
    """The calendar row that a click on each bar leads to, as last drawn."""

    def on_click(self, event: events.Click) -> None:
        cell = event.x - _FIRST_BAR_X
        if 0 <= cell < len(self._rows_by_cell):
            self.post_message(self.RowClicked(self._rows_by_cell[cell]))

    def line(self, width: int) -> Line:
        shown = self.status.shown
        caption = self._caption(width)
        cells = width - line_width(caption) - _AROUND_BARS
        if shown is None or cells < _LEAST_BARS:
            self._rows_by_cell = ()
            return [blank(1), *caption]
        market = shown.market
        self._rows_by_cell = tuple(math.ceil(cell * market.row_count / cells) for cell in range(cells))
        today_cell = shown.row * cells // market.row_count
        return [
            (f" {market.first_year} ", "dim"),
            *self._past(shown, today_cell),
            ("┃", "text bold"),
            ("·" * (cells - today_cell - 1), "faint"),
            (f" {market.last_year}  ", "dim"),
            *caption,
        ]

    def _past(self, shown: DateSummary, today_cell: int) -> Line:
        """Each bar is the peak of its rows. With more cells than rows, several bars show the same row."""
        peaks = []
        for cell in range(today_cell):
            first_row = self._rows_by_cell[cell]
            stop_row = max(self._rows_by_cell[cell + 1], first_row + 1)
            peaks.append(max(shown.market.changed_shares[first_row:stop_row]))
        styles = ["up" if peak >= shown.market.event_share else "band" for peak in peaks]
        return join_runs("".join(map(_bar, peaks)), styles)

    def _caption(self, width: int) -> Line:
        shown = self.status.shown
        if activity := self.status.activity:
            room = width - _MARGINS
            return _progress(activity, min(room, _WIDEST_PROGRESS_BESIDE_BARS) if shown else room)
        if shown is None:
            return []
        share = shown.market.changed_shares[shown.row]
        return [(f"{share:4.0%}", "text bold"), (f" {_changed_in(width)}", "dim")]


def _bar(share: float) -> str:
    return _BARS[min(int(_BAR_GAIN * share**_BAR_EXPONENT), len(_BARS) - 1)]


def _changed_in(width: int) -> str:
    if width >= _LEAST_WIDTH_FOR_LONG_CAPTION:
        return f"changed in the last {RECENT} days"
    return f"changed in {RECENT} days" if width >= _LEAST_WIDTH_FOR_MEDIUM_CAPTION else "changed"


def _progress(activity: Activity, width: int) -> Line:
    if not activity.total:
        return [(f"{activity.stage}…", "accent")]
    stage = f"{activity.stage} "
    count = f" {activity.done:,}/{activity.total:,}".rjust(len(f" {activity.total:,}/{activity.total:,}"))
    cells = max(min(width - len(stage) - len(count), _LONGEST_PROGRESS_BAR), 0)
    filled = cells * activity.done // activity.total
    return [(stage + "━" * filled, "accent"), ("─" * (cells - filled), "faint"), (count, "dim")]
