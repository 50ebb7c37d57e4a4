"""A titled box that draws part of the state."""

from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.geometry import Offset
from textual.message import Message

from volcp_tui.ui.drawing.lines import EDGE_HEIGHT, SIDE_WIDTH, BoxContent, Line, draw_box
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.canvas import Canvas

_LEAST_WIDTH = 16
_LEAST_HEIGHT = 3
_LINES_KEPT_ON_PAGING = 2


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
