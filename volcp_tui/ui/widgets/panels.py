"""Titled boxes that draw part of the state: plain ones, lists that draw only the items in sight, and charts."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from textual import events
from textual.geometry import Offset
from textual.message import Message
from textual.timer import Timer

from volcp_tui.ui.drawing.charts import GUTTER
from volcp_tui.ui.drawing.lines import EDGE_HEIGHT, SIDE_WIDTH, BoxContent, Line, draw_box, fit, with_background
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.widgets.canvas import Appearance, Canvas

_LEAST_WIDTH = 16
_LEAST_HEIGHT = 3
_LINES_KEPT_ON_PAGING = 2

Item = TypeVar("Item")

_KEY_REST_SECONDS = 0.07
_WRITING_SECONDS = 0.002
"""Textual's thread that writes to the terminal gets this long to itself, or it would wait for the GIL."""
_STALEST_SECONDS = 0.4
_LEAST_SECONDS_BETWEEN_TAPS = 0.15
"""Keys that come faster are being held down."""


class Panel(Canvas):
    # A panel is hidden until its view has been fitted to the screen.
    DEFAULT_CSS = "Panel { width: 1fr; height: 1fr; display: none; }"

    HAS_CURSOR: ClassVar[bool] = False
    """Whether it can be its view's active panel, which takes the cursor keys."""
    IS_SLOW: ClassVar[bool] = False
    """A slow panel shows nothing of clusters or of the feed, so it is spared a redraw when only those arrive."""

    @dataclass
    class MouseUsed(Message):
        """The mouse has been used on this panel, which may have changed the selection or the order."""

        panel: "Panel"
        opens_selection: bool = False

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.state = state
        self.is_active = False

    @property
    def shown(self) -> ShownDate:
        return self.state.shown

    @property
    def steps_per_page(self) -> int:
        return max(self.size.height - 2 * EDGE_HEIGHT - _LINES_KEPT_ON_PAGING, 1)

    def content(self, width: int, height: int) -> BoxContent:
        """The sizes are those inside the box."""
        raise NotImplementedError

    def move_cursor(self, steps: int) -> None:
        """Positive steps go down. A panel without a cursor ignores them."""

    def state_changed(self) -> None:
        self.redraw()

    def history_arrived(self) -> None:
        """A panel that draws from the selected ticker's history overrides this."""

    def draw(self, width: int, height: int) -> list[Line]:
        if width < _LEAST_WIDTH or height < _LEAST_HEIGHT:
            return []
        content = self.content(width - 2 * SIDE_WIDTH, height - 2 * EDGE_HEIGHT)
        return draw_box(content, width, height, "band" if self.is_active else "faint")

    def on_mouse_scroll_down(self) -> None:
        self._turn_wheel(1)

    def on_mouse_scroll_up(self) -> None:
        self._turn_wheel(-1)

    def _turn_wheel(self, steps: int) -> None:
        self.move_cursor(steps)
        self.post_message(self.MouseUsed(self))


def offset_in_box(event: events.MouseEvent) -> Offset:
    """Give the mouse's place counted from the first cell of a panel's content."""
    return Offset(event.x - SIDE_WIDTH, event.y - EDGE_HEIGHT)


class ListPanel(Panel):
    """A subclass says how many items there are and which is selected, and calls `scroll_window` as it draws."""

    HAS_CURSOR = True

    header_height = 1
    item_height = 1
    window = range(0)
    """The indices of the items in sight, as last drawn."""
    _capacity = 1
    _drawn_cursor: int | None = None

    def item_count(self) -> int:
        raise NotImplementedError

    def cursor(self) -> int | None:
        """Give the index of the selected item, if it is in the list."""
        raise NotImplementedError

    def choose(self, index: int) -> None:
        raise NotImplementedError

    @property
    def steps_per_page(self) -> int:
        return self._capacity

    def move_cursor(self, steps: int) -> None:
        count = self.item_count()
        if not count:
            return
        start = self.cursor()
        if start is None:  # one step down then lands on the first item in sight
            start = self.window.start - 1 if steps > 0 else self.window.start
        self.choose(min(max(start + steps, 0), count - 1))

    def scroll_window(self, height: int, follows_cursor: bool = True) -> range:
        """Fit the window to `height` lines, scrolling no more than it takes to show the cursor, or else to the top."""
        count = self.item_count()
        self._capacity = max(height // self.item_height, 1)
        self._drawn_cursor = cursor = self.cursor()
        top = self.window.start
        if not follows_cursor:
            top = 0
        elif cursor is not None:
            top = min(max(top, cursor - self._capacity + 1), cursor)
        top = max(min(top, count - self._capacity), 0)
        self.window = range(top, min(top + self._capacity, count))
        return self.window

    def with_cursor(self, line: Line, index: int, width: int) -> Line:
        """Highlight an item's line if the cursor is on it."""
        if index != self._drawn_cursor:
            return line
        return with_background(fit(line, width), "cursor" if self.is_active else "shade")

    def window_label(self) -> Line:
        """Say which items are in sight, unless all of them are."""
        count = self.item_count()
        if len(self.window) >= count:
            return []
        return [(f"{self.window.start + 1}-{self.window.stop} of {count:,}", "dim")]

    def index_in_slot(self, slot: int) -> int | None:
        """Give the index of the item that was drawn in this place from the top."""
        return self.window[slot] if slot in range(len(self.window)) else None

    def on_click(self, event: events.Click) -> None:
        index = self.index_in_slot((offset_in_box(event).y - self.header_height) // self.item_height)
        is_on_item = False
        if index is not None and index < self.item_count():
            is_on_item = True
            self.choose(index)
        is_double_click = event.chain > 1
        self.post_message(self.MouseUsed(self, opens_selection=is_on_item and is_double_click))


class ItemList(ListPanel, Generic[Item]):
    """A list with a cursor of its own, which leaves the selected ticker alone."""

    _index = 0

    def items(self) -> Sequence[Item]:
        raise NotImplementedError

    def item_count(self) -> int:
        return len(self.items())

    def cursor(self) -> int | None:
        count = self.item_count()
        return min(self._index, count - 1) if count else None

    def choose(self, index: int) -> None:
        self._index = index

    def selected_item(self) -> Item | None:
        cursor = self.cursor()
        return None if cursor is None else self.items()[cursor]


class ChartPanel(Panel):
    """A panel that is too slow to draw on every key, so it must name the ticker and date that it shows.

    It follows the rest of the screen at once after a single key, and only now and then while one is held down.
    """

    IS_SLOW = True

    is_waiting = False
    _timer: Timer | None = None
    _changed_at = 0.0
    _stale_since = 0.0

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self.zoom = zoom

    @property
    def span_label(self) -> str:
        return f"{self.zoom.span.name} to {self.shown.date}"

    def time_axis(self, first_day: int, width: int) -> TimeAxis:
        """It ends on the date shown, and leaves room in `width` for the scale."""
        return TimeAxis.ending(self.shown.day, self.zoom.span.days, first_day, width - GUTTER)

    def state_changed(self) -> None:
        now = time.monotonic()
        is_tap = now - self._changed_at >= _LEAST_SECONDS_BETWEEN_TAPS
        self._changed_at = now
        if not self.is_waiting:
            self.is_waiting = True
            self._stale_since = now
            if is_tap:
                self.call_after_refresh(self.set_timer, _WRITING_SECONDS, self._catch_up)
            else:
                self._timer = self.set_timer(_KEY_REST_SECONDS, self._catch_up)
        elif self._timer and now - self._stale_since < _STALEST_SECONDS:
            self._timer.stop()
            self._timer = self.set_timer(_KEY_REST_SECONDS, self._catch_up)

    def history_arrived(self) -> None:
        if not self.is_waiting:
            self.redraw()

    def _catch_up(self) -> None:
        self.is_waiting = False
        self._timer = None
        self.redraw()
