"""A titled box that draws part of the session, and one that scrolls through a list."""

import time
from dataclasses import dataclass, field

from textual import events
from textual.message import Message
from textual.timer import Timer

from volcp_tui.ui.drawing.boxes import BoxContent, draw_box
from volcp_tui.ui.drawing.lines import Line, fit, with_background
from volcp_tui.ui.drawing.wrapping import wrapped
from volcp_tui.ui.session import Session
from volcp_tui.ui.widgets.canvas import Canvas

_REST_SECONDS = 0.07
_STALEST_SECONDS = 0.4


@dataclass
class Page:
    title: Line
    body: list[Line]
    subtitle: Line = field(default_factory=list)


def heading(name: str, *details: str) -> Line:
    return [(name, "text bold"), ("".join(f" · {detail}" for detail in details if detail), "dim")]


def message_page(title: Line, text: str, width: int) -> Page:
    return Page(title, wrapped(text, width, "dim"))


class Panel(Canvas):
    class Touched(Message):
        """The mouse changed the session through this panel."""

        def __init__(self, panel: "Panel", opens: bool = False) -> None:
            super().__init__()
            self.panel, self.opens = panel, opens

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.is_active = False

    def page(self, width: int, height: int) -> Page:
        """The sizes are those inside the box."""
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        if width < 16 or height < 3:
            return []
        page = self.page(width - 4, height - 2)
        return draw_box(
            BoxContent(page.title, page.body, page.subtitle), width, height, "band" if self.is_active else "faint"
        )

    def follow(self) -> None:
        """The session has changed."""
        self.redraw()

    def move(self, steps: int) -> None:
        """Move the cursor, if the panel has one."""

    @property
    def page_steps(self) -> int:
        return max(self.size.height - 4, 1)

    def _wheel(self, steps: int) -> None:
        self.move(steps)
        self.post_message(self.Touched(self))

    def on_mouse_scroll_down(self) -> None:
        self._wheel(1)

    def on_mouse_scroll_up(self) -> None:
        self._wheel(-1)


class ChartPanel(Panel):
    """Too slow to draw on every key, so it follows once the keys rest. Its title names the date that it shows."""

    _timer: Timer | None = None
    _stale_since = 0.0

    @property
    def is_waiting(self) -> bool:
        return self._timer is not None

    def follow(self) -> None:
        if self._timer is None:
            self._stale_since = time.monotonic()
        elif time.monotonic() - self._stale_since < _STALEST_SECONDS:
            self._timer.stop()
        else:
            return
        self._timer = self.set_timer(_REST_SECONDS, self._catch_up)

    def _catch_up(self) -> None:
        self._timer = None
        self.redraw()


class ListPanel(Panel):
    """Subclasses say how many items there are and which is selected, and draw only the visible ones."""

    header_lines = 1
    item_lines = 1
    top = 0
    _shown = 1
    _drawn_cursor: int | None = None

    def count(self) -> int:
        raise NotImplementedError

    def cursor(self) -> int | None:
        raise NotImplementedError

    def choose(self, index: int) -> None:
        raise NotImplementedError

    def window(self, lines: int, follows_cursor: bool = True) -> range:
        """The visible items, scrolled no more than it takes to show the cursor."""
        self._shown, cursor = max(lines // self.item_lines, 1), self.cursor()
        self._drawn_cursor = cursor
        if cursor is not None and follows_cursor:
            self.top = min(max(self.top, cursor - self._shown + 1), cursor)
        self.top = max(min(self.top, self.count() - self._shown), 0)
        return range(self.top, min(self.top + self._shown, self.count()))

    def highlighted(self, line: Line, index: int, width: int) -> Line:
        if index != self._drawn_cursor:
            return line
        return with_background(fit(line, width), "cursor" if self.is_active else "shade")

    def position(self, window: range) -> Line:
        return [(f"{window.start + 1}-{window.stop} of {self.count():,}", "dim")] if len(window) < self.count() else []

    @property
    def page_steps(self) -> int:
        return self._shown

    def move(self, steps: int) -> None:
        if self.count():
            cursor = self.cursor()
            start = self.top - (steps > 0) if cursor is None else cursor
            self.choose(min(max(start + steps, 0), self.count() - 1))

    def on_click(self, event: events.Click) -> None:
        offset = (event.y - 1 - self.header_lines) // self.item_lines
        is_item = 0 <= offset < self._shown and self.top + offset < self.count()
        if is_item:
            self.choose(self.top + offset)
        self.post_message(self.Touched(self, opens=is_item and event.chain > 1))


class IndexedList(ListPanel):
    """A list whose cursor is no more than a position."""

    _index = 0

    def cursor(self) -> int | None:
        return min(self._index, self.count() - 1) if self.count() else None

    def choose(self, index: int) -> None:
        self._index = index
