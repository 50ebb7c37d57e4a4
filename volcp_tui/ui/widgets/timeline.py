"""The second line: the share of tickers that changed recently, up to the date shown, and any work in progress."""

import math
from dataclasses import dataclass

from textual import events
from textual.message import Message

from volcp_tui.recency import RECENT
from volcp_tui.ui.drawing.lines import Line, blank, join_runs, line_width
from volcp_tui.ui.state.status import Activity, DateSummary
from volcp_tui.ui.widgets.bar import Bar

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


class Timeline(Bar):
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
