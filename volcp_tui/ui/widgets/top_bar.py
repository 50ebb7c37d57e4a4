"""The top line: what is open, the date, the model, what is new that day, and warnings."""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from volcp_tui.display.wording import weekday_and_date
from volcp_tui.replay.changes.entries import NEW_REGIME_KINDS, Change, Kind
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import Line, blank, line_width
from volcp_tui.ui.state.status import DateSummary
from volcp_tui.ui.widgets.tabs import BarWithTabs

LEAST_WIDTH_FOR_TABS = 180
"""Below it, the tabs have a line of their own."""

_LEAST_ROOM_FOR_THE_REST = len(" Fri 2008-10-10  analyst  ")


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
    elif not shown.todays_changes:
        news = "nothing new", "dim"
    else:
        words = _kinds_counted(shown.todays_changes)
        is_roomy = len(label + words) <= width - _LEAST_ROOM_FOR_THE_REST
        news = words if is_roomy else f"{len(shown.todays_changes):,} in changes", "warn bold"
    return _Part(_Priority.TODAY, [(label, "dim"), news, blank(1)])


def _kinds_counted(changes: Sequence[Change]) -> str:
    """A call that comes of a jump counts as both, since the list marks it as both."""
    counts = Counter("new" if change.kind in NEW_REGIME_KINDS else change.kind for change in changes)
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
