"""Panels that scroll through a list, and draw only the items in sight."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from textual import events

from volcp_tui.ui.drawing.lines import Line, fit, with_background
from volcp_tui.ui.widgets.panel import Panel, offset_in_box

Item = TypeVar("Item")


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
