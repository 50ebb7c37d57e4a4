"""The top line: what is open, the date, the model, warnings, and a tab for each view."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from textual import events
from textual.message import Message

from volcp_tui.text import counted
from volcp_tui.ui.drawing.lines import Line, blank, line_width, text_width
from volcp_tui.ui.state.status import DateSummary, Status
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.bar import Bar
from volcp_tui.ui.widgets.click_targets import ClickTargets

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_WIDTHS_WHERE_TABS_ONLY_JUST_FIT = range(110, 151)


class _Priority(IntEnum):
    """A narrow bar finds room for the last of these first."""

    ROW_NUMBER = auto()
    ACTIVE = auto()
    NOTES = auto()
    TABS = auto()
    DECORATION = auto()
    TITLE = auto()
    MODEL = auto()
    WARNING = auto()
    SPEED = auto()
    DATE = auto()


class _Part(NamedTuple):
    priority: _Priority
    line: Line


def _part(priority: _Priority, text: str, style: str) -> _Part:
    return _Part(priority, [(f" {text} ", style)] if text else [])


def _tight_part(priority: _Priority, text: str, style: str) -> _Part:
    """It has no space after it, which leaves room for the count of active tickers at 120 columns."""
    return _Part(priority, [(f" {text}", style)])


def _those_that_fit(parts: list[_Part], width: int) -> list[_Part]:
    kept: list[_Part] = []
    for part in sorted(parts, key=lambda part: -part.priority):
        if not kept or line_width(part.line) <= width:
            kept.append(part)
            width -= line_width(part.line)
    return kept


class TopBar(Bar):
    @dataclass
    class TabClicked(Message):
        view_name: str

    def __init__(self, status: Status, appearance: Appearance) -> None:
        super().__init__(status, appearance)
        self._tab_targets: ClickTargets[str] = ClickTargets()

    def on_click(self, event: events.Click) -> None:
        if view_name := self._tab_targets.at(event.x):
            self.post_message(self.TabClicked(view_name))

    def line(self, width: int) -> Line:
        shown = self.status.shown
        tabs = self._tabs()
        left_parts = self._left_parts()
        right_parts = [tabs, *(_counts(shown, width) if shown else [])]
        kept = _those_that_fit([*left_parts, *right_parts], width)
        left = [span for part in left_parts if part in kept for span in part.line]
        right = [span for part in right_parts if part in kept for span in part.line]
        right_x = width - line_width(right)
        self._tab_targets.clear()
        if tabs in kept:
            self._record_tabs(tabs.line, right_x)
        return [*left, blank(right_x - line_width(left)), *right]

    def _left_parts(self) -> list[_Part]:
        status = self.status
        parts = [
            _tight_part(_Priority.DECORATION, "volcp", "accent bold"),
            _part(_Priority.TITLE, status.title, "text"),
        ]
        if shown := status.shown:
            parts.append(
                _part(_Priority.DATE, f"{_WEEKDAYS[shown.date.weekday()]} {shown.date}", "text bold on cursor")
            )
            model = f"{shown.model_name}, relative" if shown.is_relative else shown.model_name
            parts.append(_part(_Priority.MODEL, model, "accent"))
            parts.append(_part(_Priority.ROW_NUMBER, f"day {shown.row + 1}/{shown.market.row_count}", "dim"))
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

    def _tabs(self) -> _Part:
        """The line has one span for each tab."""
        line = [
            (f" {tab.keys} {tab.label} ", "accent bold on cursor" if tab.label == self.status.view_name else "dim")
            for tab in self.status.tabs
        ]
        return _Part(_Priority.TABS, line)

    def _record_tabs(self, line: Line, x: int) -> None:
        for tab, (text, _) in zip(self.status.tabs, line, strict=True):
            self._tab_targets.add(x, text_width(text), tab.label)
            x += text_width(text)


def _counts(shown: DateSummary, width: int) -> list[_Part]:
    make_part = _tight_part if shown.market.note_count else _part
    parts = [make_part(_Priority.ACTIVE, f"{shown.active_count}/{shown.market.ticker_count} active", "text")]
    if shown.market.note_count:
        noun = "note" if width in _WIDTHS_WHERE_TABS_ONLY_JUST_FIT else "data note"
        parts.append(_part(_Priority.NOTES, counted(shown.market.note_count, noun), "warn"))
    return parts
